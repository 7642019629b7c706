"""The list of pins."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from cristae.hints import Pin
from cristae.reports.wording import sentence, span_text
from cristae_workbench.state.pin_words import pin_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import vbox
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {"Pin": "What the prediction must have, or may not. ⚠ marks one that is not in force"}
_IDLE = (
    "A pin tells the prediction what it must have, or may not.\n\n"
    "Select an exon, an intron or an edge, and press R to pin it or F to forbid it."
)


class PinPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_IDLE)
        self._workspace = workspace
        self._pins: tuple[Pin, ...] = ()
        self.table = Table("Choose a pin to go to it", _COLUMNS, numbers=(), padding=8)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.conflict = PlainLabel(wrap=True)
        self.remove = push_button(
            "Remove", "Remove the chosen pin. What it rejected comes back (Del)", self._remove
        )
        vbox((self.table, 1), self.conflict, self.remove, on=self.page, margins=(0, 2, 4, 4))
        self.table.installEventFilter(self)
        self.table.itemSelectionChanged.connect(self._reveal)
        workspace.document_changed.connect(self._fill)
        workspace.prediction_changed.connect(self._fill)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Here Del is for the pin, and not for the selected feature."""
        if not (isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Delete):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._remove()
        return True

    def _fill(self) -> None:
        document, prediction = self._workspace.document, self._workspace.prediction
        if document and prediction and (study := self._workspace.study):
            self._pins, rows = document.pins, []
            for pin in self._pins:
                idle = pin in prediction.document.pins and pin not in prediction.decoding.pins
                text = pin_text(pin)
                details = f"{text}\n{span_text(pin.pattern.span, document.genome)}"
                if not study.decodes(pin.pattern.span):
                    idle, details = False, f"{details}\nOutside the decoded region"
                rows.append(Row((f"⚠ {text}",), details, (0,)) if idle else Row((text,), details))
            self.table.show_rows(rows)
            rest = " Until one is removed, those marked ⚠ are not in force."
            self.conflict.setText(
                sentence(prediction.conflict) + rest if prediction.conflict else ""
            )
            self.conflict.setVisible(bool(prediction.conflict))
            self.remove.setEnabled(self.table.marked_row is not None)
            self.setCurrentIndex(bool(rows))

    def _reveal(self) -> None:
        self.remove.setEnabled(self.table.marked_row is not None)
        if (row := self.table.marked_row) is not None:
            self._workspace.marking.mark_span(self._pins[row].pattern.span, None)

    def _remove(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._workspace.steering.unpin(self._pins[row])
