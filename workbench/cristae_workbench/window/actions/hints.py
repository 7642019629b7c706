"""The actions that choose, weigh and draw hints."""

from functools import partial

from cristae.hints import Label
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.tracks.browser import Browser


def hints_menu(space: Workspace, browser: Browser) -> Menu:
    choice = space.hint_choice

    def draws(word: str, keys: str, label: Label) -> Action:
        purpose = f"Add evidence that the marked bases are {word}. Shift+drag or Shift+M marks"
        run, marked = partial(space.steering.draw_hint, label), lambda: space.marking.stretch
        return Action(f"hints.draw_{word}", f"Draw {word} hint", keys, purpose, run, marked)

    def show_all() -> None:
        if expanding := not browser.lanes_expanded:
            space.fold(False)
        browser.expand_lanes(expanding)

    return Menu("H&ints", [
        Action("hints.next", "&Next hint", "Alt+]",
               "Select the next hint of the group", partial(choice.select_next, 1)),
        Action("hints.previous", "&Previous hint", "Alt+[",
               "Select the hint before", partial(choice.select_next, -1)),
        SEPARATOR,
        Action("hints.use", "&Use this hint", "Ctrl+Shift+U", "Switch the selected hint on or off",
               choice.switch, lambda: choice.hint, checked=lambda: choice.weight),
        Action("hints.respect", "&Respect this hint", "Ctrl+Shift+R",
               "Give the selected hint just the weight that it needs",
               choice.respect, lambda: choice.least_weight is not None),
        SEPARATOR,
        Action("hints.show_all", "Show &all hints", "Ctrl+Shift+A",
               "Expand every lane, or show only the respected and the heaviest hints",
               show_all, checked=lambda: browser.lanes_expanded),
        Action("hints.built_in", "Show the &built-in groups", "Ctrl+Alt+F",
               "Give each group that Cristae makes its own lane and slider, or fold them away",
               lambda: space.fold(not space.folded), checked=lambda: not space.folded),
        SEPARATOR,
        draws("exon", "H", Label.EXON),
        draws("intron", "Shift+H", Label.INTRON),
        draws("intergenic", "Alt+Shift+H", Label.INTERGENIC),
        Action("hints.promote", "Pro&mote the hint", "Ctrl+Alt+P",
               "Make the curated gene agree with the selected hint, or make a gene of it",
               space.editor.promote_hint, lambda: choice.hint),
        Action("hints.remove", "Remo&ve the hint", "Ctrl+Del",
               "Delete a hint that you drew or loaded",
               space.steering.remove_hint, lambda: choice.hint),
    ])  # fmt: skip
