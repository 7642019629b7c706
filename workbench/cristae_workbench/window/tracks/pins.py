"""The thin track of what is pinned, forbidden or rejected. It shows only while it has any."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QPainter, QPen
from PySide6.QtWidgets import QMenu

from cristae.curation.edits.proposals import rejected_name
from cristae.hints import Pin
from cristae.reports.wording import span_text
from cristae_workbench.state.pin_words import pin_text, unpinning_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.marks import Mark, labelled_marks, marks_at
from cristae_workbench.window.tracks.track import CENTRED, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plain_text import without_mnemonic

_NARROWEST = 8


class PinTrack(BrowserTrack):
    stays_in_sight = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Solid: what the prediction must have. Struck through: what you forbade or rejected\n"
            "Right-click one to remove it"
        )
        super().__init__(workspace, axis, "Pins", purpose)
        self.fit(self.line_height + 3)
        workspace.document_changed.connect(self.refresh)

    def is_empty(self) -> bool:
        return not (self.workspace.document and self.workspace.document.pins)

    def marks(self) -> list[Mark[Pin]]:
        """The newest are the first to get room for their labels."""
        pins = self.workspace.document.pins[::-1] if self.workspace.document else ()
        labelled = ((pin, pin.pattern.span, pin_text(pin)) for pin in pins)
        return labelled_marks(self, labelled, _NARROWEST)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for box, label, pin in self.marks():
            kept = pin.required and not rejected_name(pin)
            colour, shape = theme.hint if kept else theme.broken, QRectF(box).adjusted(0, 2, 0, -2)
            painter.setPen(QPen(colour, 1.2))
            painter.setBrush(faded(colour, 0.8 if kept else 0.1))
            painter.drawRoundedRect(shape, 3, 3)
            if not kept:
                painter.drawLine(shape.bottomLeft(), shape.topRight())
            if label:
                painter.setPen(theme.text)
                painter.drawText(label, CENTRED, pin_text(pin))

    def describe(self, point: QPointF, study: Study) -> str:
        pins = marks_at(self.marks(), point)
        return "\n".join(f"{pin_text(p)}, {span_text(p.pattern.span, study.genome)}" for p in pins)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not (pins := marks_at(self.marks(), QPointF(event.pos()))):
            super().contextMenuEvent(event)
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for pin in pins:
            title = without_mnemonic(unpinning_text([pin]))
            menu.addAction(title, partial(self.workspace.steering.unpin, pin))
        menu.popup(event.globalPos())
