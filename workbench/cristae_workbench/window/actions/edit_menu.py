"""The actions that undo, copy and find."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from cristae_workbench.state.editing.marking import Excerpt
from cristae_workbench.window.actions.tuning_menus import Add, Rule
from cristae_workbench.window.dialogs import forms

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow


def fill_edit(window: MainWindow, add: Add, rule: Rule) -> None:
    space, marking, bar = window.workspace, window.workspace.marking, window.find_bar

    def copy(excerpt: Excerpt | None) -> None:
        if excerpt and excerpt.letters:
            QApplication.clipboard().setText(excerpt.letters)
            window.status.showMessage(f"Copied {excerpt.description}", 8000)
        else:
            window.status.showMessage("Nothing was copied: there is no whole codon", 8000)

    def done() -> str:
        return space.history.done[-1] if space.history and space.history.done else ""

    def undone() -> str:
        return space.history.undone[0] if space.history and space.history.undone else ""

    add("&Undo", "Ctrl+Z", "Take back the last step", space.undo, done, detail=done)
    add("&Redo", "Ctrl+Shift+Z Ctrl+Y", "Make that step again", space.redo, undone, detail=undone)
    rule()
    for text, keys, what, read in (
        ("Copy &DNA", "Ctrl+C", "the bases", marking.dna),
        (
            "Copy reverse &complement",
            "Ctrl+Alt+C",
            "the other strand",
            partial(marking.dna, reverse=True),
        ),
        ("Copy &protein", "Ctrl+Shift+C", "the translation", marking.protein),
    ):
        purpose = f"Copy {what} of the marked range, or else of the selected gene"
        add(
            text,
            keys,
            purpose,
            lambda read=read: copy(read()),
            lambda: marking.stretch or space.selection.shape,
        )
    add(
        "&Mark the view",
        "Ctrl+A",
        "Mark the bases in view. Shift+drag marks any",
        marking.mark_view,
    )
    ask = partial(forms.ask_for_range, window, space)
    add("Mark a ran&ge…", "Shift+M", "Type the first and the last base to mark", ask)
    rule()
    add("&Find…", "Ctrl+F", "Search for a name, a DNA motif or a peptide", bar.offer)
    add("Find ne&xt", "F9", "Go to the next hit", partial(bar.step, 1))
    add("Find pre&vious", "Shift+F9", "Go to the hit before", partial(bar.step, -1))
