"""A drawing whose width is the main view, and which pans and zooms it."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QWheelEvent

from cristae.genome import Strand
from cristae_workbench.window.comparison.comparer import Comparer
from cristae_workbench.window.theme import current_theme, sized_font
from cristae_workbench.window.widgets.canvas import Canvas

_GUTTER = 64
"""Pixels on the left, for an axis or the names of tracks."""
_ZOOM_A_NOTCH, _NOTCH = 1.3, 120


class LinkedCanvas(Canvas):
    """A subclass overrides `draw`, which is called only while there is a comparison."""

    foot = 4
    """Pixels under the frame."""

    def __init__(self, comparer: Comparer) -> None:
        super().__init__()
        self.comparer, self.view = comparer, comparer.workspace.viewport
        self._grabbed: float | None = None
        self.setFont(sized_font(self, 0.85))
        self.setMinimumSize(2 * _GUTTER, 40)
        comparer.moved.connect(self.update)

    @property
    def frame(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_GUTTER, 6, -6, -self.foot)

    def x_of(self, position: float) -> float:
        frame = self.frame
        return frame.left() + (position - self.view.start) * frame.width() / self.view.width

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paint(self, painter: QPainter, area: QRectF) -> None:
        if self.comparer.comparison:
            self.draw(painter)

    def label(self, painter: QPainter, y: float, text: str) -> None:
        """In the gutter, centred on a height."""
        painter.setPen(current_theme().muted)
        text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _GUTTER - 6)
        place = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        painter.drawText(QRectF(0, y - 10, _GUTTER - 4, 20), place, text)

    def wheelEvent(self, event: QWheelEvent) -> None:
        anchor = min(max(self._share(event.position()), 0), 1)
        self.view.zoom(_ZOOM_A_NOTCH ** (event.angleDelta().y() / _NOTCH), anchor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        self._grabbed = self._share(event.position()) if left else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is not None:
            before, self._grabbed = self._grabbed, self._share(event.position())
            self.view.pan(before - self._grabbed)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.view.show_all()

    def _share(self, point: QPointF) -> float:
        return (point.x() - self.frame.left()) / self.frame.width()


def strand_colour(strand: Strand) -> QColor:
    return current_theme().predicted if strand is Strand.FORWARD else current_theme().broken
