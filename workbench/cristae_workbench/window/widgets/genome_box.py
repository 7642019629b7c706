"""A view box along a genome, the pixels that it gives to bases, and its axis."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QGraphicsSceneWheelEvent

from cristae.genome import Span
from cristae.reports.scales import PlotScale, Values
from cristae_workbench.state.viewport import FEWEST_BASES, Viewport
from cristae_workbench.window.widgets.plot import GridAxis, PlainBox

_NOTCH = 120
_ZOOM_A_NOTCH, _PAN_A_NOTCH = 1.3, 0.1
_PYQTGRAPH_ZOOM = 1.02
"""What pyqtgraph raises to the wheel's turn, times the box's `wheelScaleFactor`."""
_BEYOND = 50.0
"""Pixels past its right edge at which a shape is cut."""
_MIDDLE = 0.5
"""The base that is counted as n lies from n - 1 to n, and its tick is half way."""


class GenomeBox(PlainBox):
    """Pans and zooms in x, and tells `view`, which has the last word on limits and the origin.

    Of boxes that are linked, one must `mirror` the view whenever that changes.
    """

    def __init__(self, view: Viewport, linked_to: "GenomeBox | None" = None) -> None:
        super().__init__()
        self.view = view
        self.disableAutoRange()
        self.setMouseEnabled(y=False)
        self.state["wheelScaleFactor"] = -math.log(_ZOOM_A_NOTCH, _PYQTGRAPH_ZOOM) / _NOTCH
        self.sigRangeChangedManually.connect(self._tell_view)
        if linked_to:
            self.setXLink(linked_to)
        else:
            self.mirror()

    def mirror(self) -> None:
        self.setRange(xRange=(self.view.start, self.view.end), padding=0, disableAutoRange=False)

    @Slot()
    def prepareForPaint(self) -> None:
        """A `Painting` needs no matrix, so that is left until a gesture or an `Axis` asks."""

    def linkedViewChanged(self, view: pg.ViewBox | None, axis: int) -> None:
        """Take the very range. pyqtgraph would shift it by where the boxes are on the screen."""
        if view and (wanted := view.state["viewRange"][0]) != self.state["viewRange"][0]:
            self.setRange(xRange=wanted, padding=0, disableAutoRange=False)

    def scaleBy(self, s: Sequence[float], center: object = None) -> None:
        """Stop at the view's limits, or the base under the pointer would slide away there."""
        least, most = (bases / self.view.width for bases in (FEWEST_BASES, self.view.size))
        if (factor := max(s[0], least)) < most:
            super().scaleBy(x=factor, center=center)
        else:
            self.setXRange(0, self.view.size, padding=0)

    def wheelEvent(self, event: QGraphicsSceneWheelEvent, axis: int | None = None) -> None:
        shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if shifted or event.orientation() == Qt.Orientation.Horizontal:
            self.view.pan(-_PAN_A_NOTCH * event.delta() / _NOTCH)
            event.accept()
        else:
            self.updateMatrix()
            super().wheelEvent(event, axis)

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.isStart():
            self.getViewWidget().setCursor(Qt.CursorShape.ClosedHandCursor)
        if event.isFinish():
            self.getViewWidget().unsetCursor()
        self.updateMatrix()
        self.drag(event, axis)

    def drag(self, event: Any, axis: int | None) -> None:
        super().mouseDragEvent(event, axis)

    def _tell_view(self) -> None:
        start, end = self.viewRange()[0]
        # Rounding must not make a pan into a zoom, or a view of everything into one of a part.
        panned = math.isclose(end - start, self.view.width, rel_tol=1e-8)
        self.view.move(start, self.view.width if panned else end - start)


class Axis:
    """A box's transform in x, between bases and its widget's pixels, for numbers and for arrays."""

    def __init__(self, box: GenomeBox) -> None:
        self.box, self.view = box, box.view
        self.left, self.pixels, self._first = 0.0, 1, 0.0
        self.scale = 1.0
        """Pixels a base. It is negative if the box is inverted."""
        box.sigStateChanged.connect(self._measure)

    def _measure(self) -> None:
        box = self.box
        if (width := box.width()) >= 1 and box.height():
            self.left, self.pixels, self.scale = box.x(), round(width), box.childTransform().m11()
            self._first = box.state["viewRange"][0][box.xInverted()]

    def x(self, position: Values) -> Values:
        return self.left + (position - self._first) * self.scale

    def position(self, x: Values) -> Values:
        return self._first + (x - self.left) / self.scale

    def extent(self, span: Span, turn: int = 0) -> tuple[float, float]:
        """A span's edges, kept near the screen, for Qt is slow on shapes that run far beyond."""
        left = self.left + (span.start + turn - self._first) * self.scale
        right = self.left + (span.end + turn - self._first) * self.scale
        limit = self.left + self.pixels + _BEYOND
        if left >= 0 and right <= limit:
            return left, right
        return min(max(left, 0.0), limit), min(max(right, 0.0), limit)

    def extents(self, span: Span) -> list[tuple[float, float]]:
        """Its `extent` wherever it is in view, which on a circle may be twice."""
        return [self.extent(span, turn) for turn in self.view.turns_showing(span)]


def scale_of(view: Viewport, pixels: float) -> PlotScale:
    return PlotScale(view.start, view.end, pixels, bases=view.size, circular=view.circular)


class PositionAxis(GridAxis):
    """Counts a genome's bases from 1, and again after the origin. Labels are `gap` pixels apart.

    With `parts`, that many small ticks lead from one label to the next.
    """

    def __init__(self, side: str, view: Viewport, gap: float, parts: int = 1) -> None:
        super().__init__(side)
        self._view, self._gap, self._parts = view, gap, parts
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTextLevel=0, tickAlpha=255)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        scale = replace(scale_of(self._view, pixels), low=low + _MIDDLE, high=high + _MIDDLE)
        step = max(scale.step(self._gap), self._parts)
        small = max(step // self._parts, 1)
        labelled = scale.ticks(step)
        levels = (step, labelled), (small, {*scale.ticks(small)}.difference(labelled))
        return [(apart, [tick - _MIDDLE for tick in ticks]) for apart, ticks in levels]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        label = scale_of(self._view, 1).label
        return [label(value + _MIDDLE) for value in values]
