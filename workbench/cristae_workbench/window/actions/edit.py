"""The actions that undo, copy, mark and find."""

from functools import partial

from PySide6.QtWidgets import QApplication, QMainWindow

from cristae_workbench.state.editing.marking import Excerpt
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.widgets.find_bar import FindBar


def edit_menu(window: QMainWindow, space: Workspace, bar: FindBar) -> Menu:
    marking, source = space.marking, "of the marked range, or else of the selection"

    def copy(excerpt: Excerpt | None) -> None:
        if excerpt and excerpt.letters:
            QApplication.clipboard().setText(excerpt.letters)
            window.statusBar().showMessage(f"Copied {excerpt.description}", 8000)
        else:
            window.statusBar().showMessage("Nothing was copied: there is no whole codon", 8000)

    def done() -> str:
        return space.journal.name_of(space.project.to_undo) if space.project else ""

    def undone() -> str:
        return space.journal.name_of(space.project.to_redo) if space.project else ""

    def copyable() -> object:
        return marking.stretch or space.selection.shape or space.selection.several

    def select_marked() -> None:
        if marking.stretch:
            space.entry_list.select_within(marking.stretch.span)

    return Menu("&Edit", [
        Action("edit.undo", "&Undo", "Ctrl+Z",
               "Take back the last step", space.undo, done, detail=done),
        Action("edit.redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y",
               "Make that step again", space.redo, undone, detail=undone),
        SEPARATOR,
        Action("edit.copy_dna", "Copy &DNA", "Ctrl+C",
               f"Copy the bases {source}", lambda: copy(marking.dna()), copyable),
        Action("edit.copy_reverse", "Copy reverse &complement", "Ctrl+Alt+C",
               f"Copy the other strand {source}",
               lambda: copy(marking.dna(reverse=True)), copyable),
        Action("edit.copy_protein", "Copy &protein", "Ctrl+Shift+C",
               f"Copy the translation {source}", lambda: copy(marking.protein()), copyable),
        Action("edit.mark_view", "&Mark the view", "Ctrl+A",
               "Mark the bases in view. Shift+drag marks any", marking.mark_view),
        Action("edit.mark_range", "Mark a ran&ge…", "Shift+M",
               "Type the first and the last base to mark",
               partial(forms.ask_for_range, window, space)),
        Action("edit.select_marked", "&Select all in the marked range", "Ctrl+Shift+X",
               "Select every feature that lies wholly in it, to judge or copy them together",
               select_marked, lambda: marking.stretch),
        Action("edit.make_cds", "Ma&ke a CDS of the marked frame", "Shift+K",
               "From its first start codon to its stop. A click in the six frames marks one",
               space.frame_choice.make_cds, lambda: marking.stretch),
        SEPARATOR,
        Action("edit.find", "&Find…", "Ctrl+F",
               "Search for a name, a DNA motif or a peptide", bar.offer),
        Action("edit.find_next", "Find ne&xt", "F9", "Go to the next hit", partial(bar.step, 1)),
        Action("edit.find_previous", "Find pre&vious", "Shift+F9",
               "Go to the hit before", partial(bar.step, -1)),
    ])  # fmt: skip
