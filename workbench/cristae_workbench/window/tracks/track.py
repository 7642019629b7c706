"""What all tracks share: the axis, a title, panning, zooming and details on hover."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QContextMenuEvent, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QApplication

from cristae.genome import Span
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.viewport import Viewport
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import Canvas

GUTTER = 104
"""Pixels on the left for a track's title."""
CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_ZOOM_A_NOTCH = 1.3
_NOTCH = 120

Positions = TypeVar("Positions", float, np.ndarray)


class Target(Enum):
    """What a context menu is for."""

    FEATURE = auto()
    ALTERNATIVE = auto()
    HINT = auto()
    RANGE = auto()
    NOTHING = auto()


@dataclass
class Axis:
    """Turns positions on the genome into pixels, alike for every track."""

    view: Viewport
    pixels: int = 1

    @property
    def scale(self) -> float:
        """Pixels a base."""
        return self.pixels / self.view.width

    def x(self, position: Positions) -> Positions:
        return GUTTER + (position - self.view.start) * self.scale

    def position(self, x: Positions) -> Positions:
        return self.view.start + (x - GUTTER) / self.scale

    def extent(self, span: Span, turn: int = 0) -> tuple[float, float]:
        """A span's edges, kept near the screen, for Qt is slow on shapes that run far beyond."""
        left, right = self.x(float(span.start + turn)), self.x(float(span.end + turn))
        limit = GUTTER + self.pixels + 50.0
        return min(max(left, 0.0), limit), min(max(right, 0.0), limit)


class Track(Canvas):
    """A subclass sets its height and overrides `draw`, and perhaps `describe` and `clicked`."""

    hovered = Signal(object)
    """The position under the pointer, or None."""
    menu_asked = Signal(object, object)
    """A `Target`, and a point on the screen."""
    marks_view = True
    """Whether the selection and the origin are drawn behind the track."""
    regional = False
    """Whether it shows only the decoded region of a chromosome, and is hatched elsewhere."""

    def __init__(self, workspace: Workspace, axis: Axis, title: str, purpose: str) -> None:
        super().__init__()
        self.workspace, self.axis = workspace, axis
        self.title, self.purpose = title, purpose
        self.small_font = sized_font(self, 0.88)
        self.line_height = self.fontMetrics().height()
        self._pressed_at: QPointF | None = None
        self._dragged_to: float | None = None
        self._marking_from: int | None = None
        self.setMouseTracking(True)
        self.setAccessibleName(title)

    def refresh(self) -> None:
        """Catch up with a new prediction. Tracks whose height follows their content set it here."""
        self.update()

    def view_changed(self) -> None:
        """Called for every step of a pan or a zoom, so it must be cheap."""
        self.update(GUTTER, 0, self.width(), self.height())

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        raise NotImplementedError

    def subtitle(self) -> str:
        return ""

    def describe(self, point: QPointF, study: Study) -> str:
        """Plain text about what lies under the pointer."""
        return ""

    def clicked(self, point: QPointF) -> None:
        self.workspace.selection.choose(None)

    def aim(self, point: QPointF) -> Target:
        """Select what a right click is on."""
        return Target.NOTHING

    def double_clicked(self, point: QPointF) -> None:
        self.axis.view.zoom(2, self._share(point))

    def dragged(self, pixels: float) -> None:
        self.axis.view.pan(-pixels / self.axis.pixels)

    def position_at(self, point: QPointF) -> float:
        return self.axis.position(point.x())

    def draw_notice(self, painter: QPainter, theme: Theme, text: str) -> None:
        painter.setPen(theme.muted)
        painter.drawText(QRectF(GUTTER, 0, self.axis.pixels, self.height()), CENTRED, text)

    def paint(self, painter: QPainter, area: QRectF) -> None:
        theme, study = current_theme(), self.workspace.study
        painter.setPen(theme.rule)
        painter.drawLine(0, self.height() - 1, self.width(), self.height() - 1)
        if area.left() < GUTTER:
            self._draw_title(painter, theme)
        painter.setClipRect(GUTTER, 0, self.axis.pixels + 1, self.height() - 1)
        painter.setFont(self.small_font)
        if study:
            if self.marks_view:
                self._draw_marks(painter, theme)
            if self.regional and study.regional:
                self._draw_undecoded(painter, theme, study)
            self.draw(painter, study, theme)

    def _draw_undecoded(self, painter: QPainter, theme: Theme, study: Study) -> None:
        hatch = QBrush(faded(theme.muted, 0.35), Qt.BrushStyle.BDiagPattern)
        for span, brush in (
            (study.trusted, QBrush(faded(theme.muted, 0.08))),
            (study.region, hatch),
        ):
            left, right = self.axis.extent(span)
            for first, last in ((0, left), (right, self.width())):
                painter.fillRect(QRectF(first, 0, max(last - first, 0), self.height()), brush)

    def _draw_title(self, painter: QPainter, theme: Theme) -> None:
        painter.fillRect(0, 0, GUTTER - 1, self.height() - 1, theme.window)
        painter.drawLine(GUTTER - 1, 0, GUTTER - 1, self.height())
        lines = [(self.title, self.font(), theme.text)]
        if self.subtitle():
            lines.append((self.subtitle(), self.small_font, theme.muted))
        top = (self.height() - len(lines) * self.line_height) / 2
        for number, (text, font, colour) in enumerate(lines):
            painter.setFont(font)
            painter.setPen(colour)
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, GUTTER - 12)
            area = QRectF(8, top + number * self.line_height, GUTTER - 10, self.line_height)
            painter.drawText(area, _LEFT, text)

    def _draw_marks(self, painter: QPainter, theme: Theme) -> None:
        if stretch := self.workspace.marking.stretch:
            for turn in self.axis.view.turns_showing(stretch.span):
                for span in stretch.spans:
                    left, right = self.axis.extent(span, turn)
                    band = QRectF(left, 0, right - left, self.height())
                    painter.fillRect(band, faded(theme.changed, 0.2))
                    for x in (left, right - 1):
                        painter.fillRect(QRectF(x, 0, 1, self.height()), theme.changed)
        if gene := self.workspace.edges.preview or self.workspace.selection.shape:
            for turn in self.axis.view.turns_showing(gene.span):
                for exon in gene.exons:
                    left, right = self.axis.extent(exon, turn)
                    band = QRectF(left, 0, max(right - left, 1), self.height())
                    painter.fillRect(band, faded(theme.predicted, 0.11))
        if (edge := self.workspace.edges.position) is not None:
            for turn in self.axis.view.turns_showing(Span(edge - 1, edge + 1)):
                line = QRectF(self.axis.x(float(edge + turn)) - 0.5, 0, 1, self.height())
                painter.fillRect(line, theme.changed)
        if self.axis.view.end > self.axis.view.size:
            x = self.axis.x(float(self.axis.view.size))
            painter.setPen(QPen(theme.muted, 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, 0, x, self.height()))

    def details(self, point: QPointF) -> str:
        study = self.workspace.study
        return self.describe(point, study) if study and point.x() >= GUTTER else self.purpose

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and event.position().x() >= GUTTER:
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._marking_from = math.floor(self.position_at(event.position()))
                self.workspace.marking.mark_between(self._marking_from, self._marking_from)
            else:
                self._pressed_at = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._marking_from is not None:
            base = math.floor(self.position_at(point))
            self.workspace.marking.mark_between(self._marking_from, base)
        elif self._pressed_at is not None:
            moved = abs(point.x() - self._pressed_at.x())
            if self._dragged_to is None and moved >= QApplication.startDragDistance() / 2:
                self._dragged_to = self._pressed_at.x()
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
            if self._dragged_to is not None:
                self.dragged(point.x() - self._dragged_to)
                self._dragged_to = point.x()
        inside = 0 <= self._share(point) < 1
        self.hovered.emit(int(self.position_at(point)) if inside else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None and self._dragged_to is None:
            self.clicked(event.position())
        self._pressed_at = self._dragged_to = self._marking_from = None
        self.unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= GUTTER:
            self.double_clicked(event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point, stretch = QPointF(event.pos()), self.workspace.marking.stretch
        turns = self.axis.view.turns_showing(stretch.span) if stretch and self.marks_view else []
        extents = [self.axis.extent(stretch.span, turn) for turn in turns] if stretch else []
        marked = any(left - 2 <= point.x() <= right + 2 for left, right in extents)
        self.menu_asked.emit(Target.RANGE if marked else self.aim(point), event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        across, along = event.angleDelta().x() / _NOTCH, event.angleDelta().y() / _NOTCH
        if event.position().x() < GUTTER:
            event.ignore()  # Over the titles, the wheel scrolls the lanes.
        elif abs(across) > abs(along) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.axis.view.pan(-0.1 * (across + along))
        else:
            anchor = self._share(event.position()) if self.marks_view else 0.5
            self.axis.view.zoom(_ZOOM_A_NOTCH**along, anchor)

    def _share(self, point: QPointF) -> float:
        return (point.x() - GUTTER) / self.axis.pixels
