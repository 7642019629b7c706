"""What the tracks and the plots take from pyqtgraph: a view, a chart with axes, a painted item."""

import math
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPalette
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsScene

from cristae_workbench.window.theme import Theme, current_theme
from cristae_workbench.window.widgets.canvas import show_details

MARGIN = 6
"""Pixels beside a chart's frame, into which the label of a tick at its end may reach."""
_OF_CHILDREN = (
    QGraphicsItem.GraphicsItemChange.ItemChildAddedChange,
    QGraphicsItem.GraphicsItemChange.ItemChildRemovedChange,
)

# pyqtgraph would drop a move that comes soon after another, and so take a quick drag for a click.
pg.setConfigOption("mouseRateLimit", 0)


class Plot(pg.GraphicsView):
    """A scene in the theme's colours. It leaves keys, drops and menus to the widgets around it."""

    def __init__(self) -> None:
        super().__init__(background=None)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Base)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
        scene = self.scene()
        scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        scene.setClickRadius(0)
        scene.setMoveDistance(QApplication.startDragDistance() / 2)
        # A slow click is still a click.
        scene.minDragTime = math.inf

    def details(self, point: QPointF) -> str:
        """Plain text about what lies under the pointer. With none, the widget's tooltip shows."""
        return ""

    def recolour(self, theme: Theme) -> None:
        """Give the theme's colours to items that keep their pens."""

    def redraw(self) -> None:
        self.viewport().update()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange) and self.isVisible():
            self.recolour(current_theme())
        return show_details(self, self.details, event) or super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # A menu swallows the release of another button, and the scene would wait for it.
        if event.button() == Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)


class PlainBox(pg.ViewBox):
    """A view box with no menu."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)

    def itemChange(self, change: QGraphicsItem.GraphicsItemChange, value: object) -> object:
        """A child is announced while it is half made, and handing it back to Qt can crash."""
        return None if change in _OF_CHILDREN else super().itemChange(change, value)


class GridAxis(pg.AxisItem):
    """With a grid, pyqtgraph's axis would leave out a label that reaches past its ends."""

    def boundingRect(self) -> QRectF:
        room = MARGIN if self.grid else 0
        return super().boundingRect().adjusted(0, -room, room, room)


class Chart(Plot):
    """A view box, with an axis on its left and one below."""

    def __init__(
        self,
        box: pg.ViewBox | None = None,
        left: pg.AxisItem | None = None,
        bottom: pg.AxisItem | None = None,
    ) -> None:
        self.box = box or PlainBox()
        self.left, self.bottom = left or pg.AxisItem("left"), bottom or pg.AxisItem("bottom")
        super().__init__()
        self.centralLayout.setContentsMargins(0, MARGIN, MARGIN, 0)
        self.centralLayout.setSpacing(0)
        self.centralLayout.addItem(self.box, 0, 1)
        for axis, cell in ((self.left, (0, 0)), (self.bottom, (1, 1))):
            axis.enableAutoSIPrefix(False)
            axis.linkToView(self.box)
            # Under the box, for an axis draws the grid.
            axis.setZValue(self.box.zValue() - 1)
            self.centralLayout.addItem(axis, *cell)

    def recolour(self, theme: Theme) -> None:
        for axis in (self.left, self.bottom):
            axis.setPen(theme.rule)
            axis.setTextPen(theme.muted)


class Painting(pg.GraphicsObject):
    """Fills a view box with what `draw` paints.

    It paints in the widget's pixels, not in the box's values, so that zooming stretches no letter
    or arrowhead, and so that Qt never meets the huge coordinates of a chromosome.
    """

    def __init__(self, box: pg.ViewBox, draw: Callable[[QPainter], None]) -> None:
        self._box, self._draw, self._failed = box, draw, False
        super().__init__()
        self.setParentItem(box)
        box.sigResized.connect(self.prepareGeometryChange)

    def boundingRect(self) -> QRectF:
        return self._box.rect()

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.translate(-self._box.pos())
        try:
            self._draw(painter)
        except Exception as error:
            # One that passes through the scene's painting can crash Qt, and unsaved work with it.
            if not self._failed:
                fault = type(error), error.with_traceback(None), None
                QTimer.singleShot(0, partial(sys.excepthook, *fault))
            self._failed = True


def draw_lines(painter: QPainter, rows: np.ndarray) -> None:
    """Rows of x1, y1, x2, y2, without a Python object for each."""
    _draw_batch(painter.drawLines, QLineF, *rows.T)


def draw_rects(painter: QPainter, lefts: np.ndarray, *sizes: np.ndarray | float) -> None:
    """Lefts, tops, widths and heights, without a Python object for each rectangle."""
    _draw_batch(painter.drawRects, QRectF, lefts, *sizes)


def _draw_batch(
    draw: Callable[..., None], shape: type, first: np.ndarray, *others: np.ndarray | float
) -> None:
    if len(first):
        batch = pg.Qt.internals.PrimitiveArray(shape, 4)
        batch.resize(len(first))
        for field, values in zip(batch.ndarray().T, (first, *others), strict=True):
            field[:] = values
        draw(*batch.drawargs())
