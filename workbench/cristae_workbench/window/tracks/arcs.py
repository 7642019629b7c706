"""The part of a track of reads that has their junctions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from cristae_workbench.state.read_layout import Arc
from cristae_workbench.state.read_words import arc_labels
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER
from cristae_workbench.window.widgets.genome_box import Axis

_MOST_DRAWN = 120
"""The strongest in view. Qt is slow on dashed curves, and more could not be told apart."""
_SHOULDER = 14.0
"""Pixels in which an arc rises. It is flat between, so that its label shows at any zoom."""
_DASHES = {True: Qt.PenStyle.SolidLine, False: Qt.PenStyle.DashLine}


class ArcBand:
    """Arcs stand on `floor`. Those of level 0 lie flat at `base`, and each level is `pitch` up."""

    def __init__(self, axis: Axis, pitch: int, base: int, floor: int) -> None:
        self._axis, self._pitch, self._base, self._floor = axis, pitch, base, floor
        self._labels: list[tuple[QRectF, Arc]] = []
        self.present([])

    def present(self, arcs: Sequence[Arc]) -> None:
        self.arcs = arcs
        self._spans = np.array([(arc.span.start, arc.span.end) for arc in arcs]).reshape(-1, 2)

    def height_of(self, arc: Arc) -> float:
        return self._base - arc.level * self._pitch + 0.5

    def _shown(self) -> Iterator[tuple[Arc, float, float]]:
        view, (starts, ends) = self._axis.view, self._spans.T
        found = sorted(
            (int(number), turn)
            for turn in view.turns
            for number in np.flatnonzero((ends + turn > view.start) & (starts + turn < view.end))
        )
        for number, turn in found[:_MOST_DRAWN]:
            yield self.arcs[number], *self._axis.extent(self.arcs[number].span, turn)

    def draw(self, painter: QPainter, theme: Theme) -> None:
        shown = list(self._shown())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for arc, left, right in reversed(shown):
            style = _DASHES[bool(arc.intron)] if arc.level else Qt.PenStyle.DotLine
            painter.setPen(QPen(_colour(arc, theme), 1.4, style))
            painter.drawPath(self._path(arc, left, right))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._labels = []
        taken: dict[int, list[QRectF]] = defaultdict(list)
        for arc, left, right in shown:
            if found := self._label(painter, arc, left, right, taken[arc.level]):
                area, text = found
                taken[arc.level].append(area)
                self._labels.append((area, arc))
                painter.fillRect(area, theme.canvas)
                painter.setPen(theme.text if arc.intron and arc.level else theme.broken)
                painter.drawText(area, int(CENTRED | Qt.TextFlag.TextDontClip), text)

    def _path(self, arc: Arc, left: float, right: float) -> QPainterPath:
        top, shoulder = self.height_of(arc), min(_SHOULDER, (right - left) / 2)
        path = QPainterPath(QPointF(left, self._floor))
        path.quadTo(left, top, left + shoulder, top)
        path.lineTo(right - shoulder, top)
        path.quadTo(right, top, right, self._floor)
        return path

    def _label(
        self, painter: QPainter, arc: Arc, left: float, right: float, taken: Sequence[QRectF]
    ) -> tuple[QRectF, str] | None:
        """The share is given only within the arc. A count may overhang it."""
        edge = GUTTER + self._axis.pixels
        left, right = max(left, GUTTER), min(right, edge)
        labels = arc_labels(arc)
        for text in labels:
            width = painter.fontMetrics().horizontalAdvance(text) + 4
            x = max(min((left + right - width) / 2, edge - width), GUTTER)
            y = self.height_of(arc) - self._pitch / 2
            area = QRectF(x, y + 1, width, self._pitch - 2)
            fits = width + _SHOULDER <= right - left or text is labels[-1]
            if fits and not any(map(area.intersects, taken)):
                return area, text
        return None

    def arc_at(self, point: QPointF) -> Arc | None:
        """The one whose label is there, or else the nearest that passes over the point."""
        for area, arc in self._labels:
            if area.contains(point):
                return arc
        over = (arc for arc, left, right in self._shown() if left - 2 <= point.x() <= right + 2)
        near = min(over, key=lambda arc: abs(self.height_of(arc) - point.y()), default=None)
        return near if near and point.y() <= self._base + self._pitch / 2 else None


def _colour(arc: Arc, theme: Theme) -> QColor:
    if arc.intron:
        return theme.hint if arc.level else theme.broken
    return faded(theme.broken, 0.4) if arc.junction.places > 1 else theme.broken
