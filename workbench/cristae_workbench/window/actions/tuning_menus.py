"""The actions of the Review, Hints and Bonuses menus."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cristae_workbench.window.panels.bonuses import SCALE_MEANINGS

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow

Add = Callable[..., None]
"""`Menus._add`."""
Rule = Callable[[], object]
"""Draws a line in the menu."""


def fill_alternatives(window: MainWindow, add: Add, rule: Rule) -> None:
    """The end of the Review menu."""
    space = window.workspace

    def alternative(step: int) -> None:
        window.show_panel("Why this?")
        space.rivals.choose_next(step)

    for text, keys, purpose, step in (
        ("&Why this?", "Ctrl+/", "Compare the selected gene with its alternatives", 0),
        ("Next alt&ernative", "Ctrl+.", "Draw and explain the next alternative", 1),
        ("Previous a&lternative", "Ctrl+,", "Draw and explain the alternative before", -1),
    ):
        add(text, keys, purpose, partial(alternative, step), lambda: space.selected)
    rule()
    add(
        "Posterior &decoding",
        "Ctrl+D",
        "Predict the most probable sites instead of the best score",
        lambda: space.choose_decoding(not space.by_posterior),
        checked=lambda: space.by_posterior,
    )


def fill_hints(window: MainWindow, add: Add, rule: Rule) -> None:
    choice, browser = window.workspace.hint_choice, window.browser
    add("&Next hint", "Alt+]", "Select the next hint of the group", partial(choice.select_next, 1))
    add("&Previous hint", "Alt+[", "Select the hint before", partial(choice.select_next, -1))
    rule()
    add(
        "&Use this hint",
        "Ctrl+Shift+U",
        "Switch the selected hint on or off",
        choice.switch,
        lambda: choice.hint,
        lambda: choice.weight,
    )
    add(
        "&Respect this hint",
        "Ctrl+Shift+R",
        "Give the selected hint just the weight that it needs",
        choice.respect,
        lambda: choice.least_weight is not None,
    )
    rule()
    add(
        "Show &all hints",
        "Ctrl+Shift+A",
        "Expand every lane, or show only the respected and the heaviest hints",
        lambda: browser.expand_lanes(not browser.lanes_expanded),
        checked=lambda: browser.lanes_expanded,
    )


def fill_bonuses(window: MainWindow, add: Add, rule: Rule) -> None:
    space, tuner, files = window.workspace, window.workspace.tuner, window.files
    add("&Adjust bonuses", "Ctrl+U", "Put the keyboard on the group's slider", window.focus_bonuses)
    for text, keys, purpose, run in (
        ("Next &group", "F2", "Turn to the next group of hints", tuner.choose_next_group),
        ("&Next breakpoint", "F4", "Raise the bonus until a gene changes", partial(tuner.jump, 1)),
        (
            "&Previous breakpoint",
            "Shift+F4",
            "Lower the bonus until a gene changes",
            partial(tuner.jump, -1),
        ),
        ("S&weep", "F5", "Plot accuracy against the bonus", window.show_sweep),
        ("&Fit bonuses…", "Ctrl+Shift+F", "Fit the bonuses to known genes", window.fitting.offer),
    ):
        add(text, keys, purpose, run, lambda: tuner.groups)
    rule()
    add("&Load bonuses…", "Ctrl+Shift+L", "Use the bonuses of a file", files.ask_for_bonuses)
    add("Save &bonuses…", "Ctrl+Shift+B", "Save the bonuses as a preset", files.save_bonuses)
    add("&Reset bonuses", "Ctrl+R", "Put every bonus back", space.reset_bonuses)
    rule()
    for number, (scale, meaning) in enumerate(SCALE_MEANINGS.items(), 1):
        add(
            f"Scale: {scale.value}",
            f"Ctrl+{number}",
            meaning,
            partial(space.choose_scale, scale),
            checked=partial(lambda own: space.bonuses.scale is own, scale),
        )
