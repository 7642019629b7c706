"""The actions that set what each group of hints is worth."""

from functools import partial

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.dialogs.fit import FitDialog
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.dialogs.presets import ask_for_preset, save_preset
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.bonuses import SCALE_MEANINGS, BonusPanel


def bonuses_menu(
    window: DockedWindow, space: Workspace, chooser: PathChooser, panel: BonusPanel, fit: FitDialog
) -> Menu:
    tuner, journal = space.tuner, space.journal

    def groups() -> object:
        return tuner.groups

    def focus_slider() -> None:
        window.show_panel("Evidence")
        tuner.choose_group(tuner.group)
        if control := panel.controls.get(tuner.group):
            control.slider.setFocus()

    def sweep() -> None:
        window.show_panel("Sweep")
        tuner.survey()

    return Menu("&Bonuses", [
        Action("bonuses.adjust", "&Adjust bonuses", "Ctrl+U",
               "Put the keyboard on the group's slider", focus_slider),
        Action("bonuses.next_group", "Next &group", "F2",
               "Turn to the next group of hints", tuner.choose_next_group, groups),
        Action("bonuses.next_breakpoint", "&Next breakpoint", "F4",
               "Raise the bonus until a gene changes", partial(tuner.jump, 1), groups),
        Action("bonuses.previous_breakpoint", "&Previous breakpoint", "Shift+F4",
               "Lower the bonus until a gene changes", partial(tuner.jump, -1), groups),
        Action("bonuses.sweep", "S&weep", "F5", "Plot accuracy against the bonus", sweep, groups),
        Action("bonuses.fit", "&Fit bonuses…", "Ctrl+Shift+F",
               "Fit the bonuses to known genes", fit.offer, groups),
        Action("bonuses.all_genomes", "Tune all genomes &together", "",
               "A slider, a preset or a fit changes every genome, and not only the shown one",
               lambda: journal.choose_reach(tunes_all=not journal.tunes_all),
               checked=lambda: journal.tunes_all),
        SEPARATOR,
        Action("bonuses.load", "&Load bonuses…", "Ctrl+Shift+L",
               "Use the bonuses of a file, in each genome that is tuned",
               partial(ask_for_preset, window, space, chooser)),
        Action("bonuses.save", "Save &bonuses…", "Ctrl+Shift+B",
               "Save this genome's bonuses as a preset", partial(save_preset, space, chooser)),
        Action("bonuses.reset", "&Reset bonuses", "Ctrl+R",
               "Put every bonus back, in each genome that is tuned", space.reset_bonuses),
        SEPARATOR,
        *(Action(f"bonuses.scale_{scale.value}", f"Scale: {scale.value}", f"Ctrl+{number}",
                 meaning, partial(space.choose_scale, scale),
                 checked=partial(lambda own: space.bonuses.scale is own, scale))
          for number, (scale, meaning) in enumerate(SCALE_MEANINGS.items(), 1)),
    ])  # fmt: skip
