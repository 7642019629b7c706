"""A chart whose width is the main view, and which pans and zooms it."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from cristae.genome import Strand
from cristae_workbench.window.comparison.comparer import Comparer
from cristae_workbench.window.theme import current_theme, sized_font
from cristae_workbench.window.widgets.genome_box import GenomeBox, PositionAxis
from cristae_workbench.window.widgets.plot import Chart, Painting

GUTTER = 64
"""Pixels on the left, for an axis or the names of tracks."""
_PIXELS_A_LABEL = 55


class LinkedChart(Chart):
    """A subclass overrides `draw`, which is called only while there is a comparison."""

    def __init__(
        self, comparer: Comparer, leader: GenomeBox | None, left: pg.AxisItem | None = None
    ) -> None:
        view = comparer.workspace.viewport
        bottom = PositionAxis("bottom", view, _PIXELS_A_LABEL)
        super().__init__(GenomeBox(view, leader), left, bottom)
        self.comparer, self.view = comparer, view
        self.setFont(sized_font(self, 0.85))
        self.setMinimumSize(2 * GUTTER, 40)
        self.left.setWidth(GUTTER)
        for axis in (self.left, bottom):
            axis.setTickFont(self.font())
        Painting(self.box, self._draw_if_compared)
        comparer.moved.connect(self.follow)

    @property
    def frame(self) -> QRectF:
        return self.box.geometry()

    def follow(self) -> None:
        """Catch up with the views of both genomes."""
        self.redraw()

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def _draw_if_compared(self, painter: QPainter) -> None:
        if self.comparer.comparison:
            painter.setFont(self.font())
            self.draw(painter)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.view.show_all()


def strand_colour(strand: Strand) -> QColor:
    return current_theme().predicted if strand is Strand.FORWARD else current_theme().broken
