"""The choice at a suspected frameshift, in words, as each panel that meets one shows it."""

from PySide6.QtWidgets import QBoxLayout, QWidget

from cristae.curation.remedies import Basis
from cristae.genome.frameshift import ShiftKind
from cristae_workbench.state.editing.mending import Suspect
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.bases import ask_for_remedy
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel

CORRECT = "It is an error in the sequence. See the proposed correction and its protein first"
REAL = "The ribosome slips here, or reads through the stop. The gene keeps its whole protein"
PSEUDOGENE = "The gene is broken. It keeps its extent, and is not translated"


class FrameshiftChoice(QWidget):
    """It shows only while it has a suspect. A `wide` one has its words beside its buttons."""

    def __init__(self, workspace: Workspace, *, wide: bool = False) -> None:
        super().__init__()
        self._wide, mending = wide, workspace.mending
        self.words = PlainLabel(wrap=True)
        self.correct = push_button(
            "Correct the base…", f"{CORRECT} (Z)", lambda: ask_for_remedy(self.window(), workspace)
        )
        self.real = push_button("", f"{REAL} (Shift+Z)", mending.mark_real)
        self.pseudogene = push_button(
            "Mark a pseudogene", f"{PSEUDOGENE} (Alt+Z)", mending.mark_pseudogene
        )
        box = hbox if wide else vbox
        layout: QBoxLayout = box((self.words, 1), on=self, margins=(0, 2, 0, 2), spacing=3)
        for button in (self.correct, self.real, self.pseudogene):
            layout.addWidget(button)
        self.hide()

    def present(self, suspect: Suspect | None) -> None:
        self.setVisible(suspect is not None)
        if not suspect:
            return
        # A wide one stands under the row that names the place.
        self.words.setText(
            suspect.advice if self._wide else f"⚠ {suspect.shift.message}. {suspect.advice}"
        )
        stop = suspect.shift.kind is ShiftKind.STOP
        self.real.setText("Mark it read through" if stop else "Mark a real frameshift")
        confirmed = suspect.remedy.basis is Basis.AGAINST_READS
        self.correct.setText("Correct anyway…" if confirmed else "Correct the base…")
