"""The bar above the tracks that searches for a name, a DNA motif or a peptide."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from cristae_workbench.state.finder import Finder, Sought
from cristae_workbench.window.widgets.layouts import hbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel, explained, tooltip

_KINDS = {"Automatic": None, "Name": Sought.NAME, "DNA": Sought.DNA, "Peptide": Sought.PEPTIDE}
_PURPOSE = (
    "Part of a name or product; IUPAC bases, on both strands; or amino acids, in six frames and\n"
    "across introns, with X for any and * for a stop. Enter goes on, and Shift+Enter back"
)


class FindBar(QWidget):
    def __init__(self, finder: Finder, tracks: QWidget) -> None:
        super().__init__()
        self._finder, self._tracks = finder, tracks
        self.text = explained(QLineEdit(placeholderText="Name, DNA motif or peptide"), _PURPOSE)
        self.kind = explained(QComboBox(), "What the text is. Automatic tells from its letters")
        self.kind.addItems(list(_KINDS))
        self.report = ElidedLabel(muted=True)
        self.previous, self.next, self.dismiss = [QToolButton() for _ in range(3)]
        question = PlainLabel("Find", muted=True), (self.text, 2), self.kind
        hits = self.previous, self.next, (self.report, 4)
        hbox(*question, *hits, self.dismiss, on=self, margins=(6, 2, 0, 3), spacing=5)
        for button, text, purpose, run in (
            (self.previous, "◂", "Go to the hit before (Shift+F9)", partial(finder.step, -1)),
            (self.next, "▸", "Go to the next hit (F9)", partial(finder.step, 1)),
            (self.dismiss, "✕", "Close the search (Esc)", self._close),
        ):
            explained(button, purpose).setText(text)
            button.setAutoRaise(True)
            button.clicked.connect(lambda _=False, run=run: run())
        self.text.textChanged.connect(self._ask)
        self.kind.currentIndexChanged.connect(self._ask_again)
        finder.changed.connect(self._mirror)
        self.hide()

    def offer(self) -> None:
        self.show()
        self.text.setFocus()
        self.text.selectAll()

    def step(self, by: int) -> None:
        if self._finder.text:
            self.show()
            self._finder.step(by)
        else:
            self.offer()

    def _ask(self) -> None:
        self._finder.ask(self.text.text(), _KINDS[self.kind.currentText()])

    def _ask_again(self) -> None:
        self._ask()
        self._finder.step(1)

    def _mirror(self) -> None:
        self.report.setText(self._finder.report)
        self.report.setToolTip(tooltip(self._finder.report or "Which hit is shown"))

    def _close(self) -> None:
        self.hide()
        self._tracks.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finder.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape:
            self._close()
        else:
            super().keyPressEvent(event)
