"""The actions that choose, weigh and draw hints."""

from functools import partial

from cristae.hints import Label
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need, Needs
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.tracks.browser import Browser


def hints_menu(space: Workspace, browser: Browser) -> Menu:
    choice, needs = space.hint_choice, Needs(space)

    def draws(word: str, keys: str, label: Label) -> Action:
        purpose = f"Add evidence that the marked bases are {word}. Shift+drag or Shift+M marks"
        run = partial(space.steering.draw_hint, label)
        return Action(f"hints.draw_{word}", f"Draw {word} hint", keys, purpose, run, needs.marked)

    def show_all() -> None:
        if expanding := not browser.lanes_expanded:
            space.fold(False)
        browser.expand_lanes(expanding)

    return Menu("Hints", [
        Action("hints.built_in", "Show the bu&ilt-in hints", "Ctrl+Alt+F",
               "Give each group that Cristae makes its own lane and slider, or fold them away",
               lambda: space.fold(not space.folded), checked=lambda: not space.folded),
        Action("hints.show_all", "Show all hints", "Ctrl+Shift+A",
               "Expand every lane, or show only the followed and the heaviest hints",
               show_all, checked=lambda: browser.lanes_expanded),
        Menu("&One hint", [
            Action("hints.next", "&Next hint", "Alt+]",
                   "Select the next hint of the group", partial(choice.select_next, 1)),
            Action("hints.previous", "&Previous hint", "Alt+[",
                   "Select the hint before", partial(choice.select_next, -1)),
            SEPARATOR,
            Action("hints.promote", "&Use this hint", "Ctrl+Alt+P",
                   "Make your gene agree with the selected hint, or make a gene of it",
                   space.editor.promote_hint, needs.hint, also="promote"),
            Action("hints.respect", "&Give it enough weight", "Ctrl+Shift+R",
                   "Raise the selected hint's weight just until the prediction follows it",
                   choice.respect,
                   Need("click a hint that the prediction could follow, and does not",
                        lambda: choice.least_weight is not None),
                   also="respect this hint"),
            Action("hints.use", "Hint is &on", "Ctrl+Shift+U", "Switch the selected hint on or off",
                   choice.switch, needs.hint, checked=lambda: choice.weight),
            Action("hints.remove", "Remo&ve the hint", "Ctrl+Del",
                   "Delete a hint that you drew or loaded", space.steering.remove_hint, needs.hint),
        ]),
        Menu("&Draw a hint", [
            draws("exon", "H", Label.EXON),
            draws("intron", "Shift+H", Label.INTRON),
            draws("intergenic", "Alt+Shift+H", Label.INTERGENIC),
        ]),
    ])  # fmt: skip
