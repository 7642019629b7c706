"""The dot plot and the percent-identity plot."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPen

from cristae.genome import Strand
from cristae.reports.compare_plots import DOT_COLUMNS, IDENTITY_COLUMNS, LOWEST_IDENTITY
from cristae.reports.scales import PlotScale, lines_within
from cristae_workbench.window.comparison.comparer import Comparer
from cristae_workbench.window.comparison.linked import LinkedChart, strand_colour
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.widgets.genome_box import GenomeBox, PositionAxis, scale_of
from cristae_workbench.window.widgets.plot import MARGIN, GridAxis, draw_lines

_MOST_LINES = 2500
"""The strongest in view on a strand, so that a frame takes milliseconds. Zooming shows the rest."""
_SPECK_OPACITY = 0.3
"""Matches under a pixel long are drawn too large, and would drown the long ones."""
_NEAR = 5
"""Pixels within which the pointer is on a match."""
_PIXELS_A_ROW = 30
_PERCENTS = LOWEST_IDENTITY, 102
"""The identity plot's range, with room for the width of a line at 100%."""


class _MatchPlot(LinkedChart):
    columns: tuple[int, ...]

    def __init__(self, comparer: Comparer, leader: GenomeBox | None, left: pg.AxisItem) -> None:
        super().__init__(comparer, leader, left)
        for axis in (self.left, self.bottom):
            axis.setGrid(255)
            axis.setStyle(tickAlpha=255)

    def upright(self) -> PlotScale:
        raise NotImplementedError

    def recolour(self, theme: Theme) -> None:
        super().recolour(theme)
        self.box.setBorder(theme.rule)

    def draw(self, painter: QPainter) -> None:
        for strand in Strand:
            # The strands differ in width too, so that colour alone need not tell them apart.
            lines, width = self.seen(strand)[:, :4], 2 if strand is Strand.FORWARD else 3
            specks = lines[:, 2] - lines[:, 0] < 1
            for chosen, opacity in ((specks, _SPECK_OPACITY), (~specks, 1.0)):
                painter.setPen(QPen(faded(strand_colour(strand), opacity), width))
                draw_lines(painter, lines[chosen])

    def seen(self, strand: Strand) -> np.ndarray:
        """x1, y1, x2, y2 in pixels, cut to the frame, and the match's number."""
        assert self.comparer.comparison
        lines, frame = self.comparer.comparison.matches.lines(strand), self.frame
        across = scale_of(self.view, frame.width())
        cut, numbers = lines_within(lines[:, self.columns], across, self.upright())
        cut += [frame.left(), frame.top()] * 2
        cut[:, 2] = np.maximum(cut[:, 2], cut[:, 0] + 0.5)
        return np.column_stack([cut, numbers])[np.argsort(numbers, kind="stable")[:_MOST_LINES]]

    def details(self, point: QPointF) -> str:
        if not (comparison := self.comparer.comparison):
            return ""
        for strand in Strand:
            x1, y1, x2, y2, numbers = self.seen(strand).T
            along = np.clip((point.x() - x1) / (x2 - x1), 0, 1)
            away = np.hypot(x1 + along * (x2 - x1) - point.x(), y1 + along * (y2 - y1) - point.y())
            if len(away) and away.min() <= _NEAR:
                line = comparison.matches.lines(strand)[int(numbers[away.argmin()])]
                (start, end), (low, high) = line[[0, 2]], sorted(line[[1, 3]])
                return (
                    f"{start + 1:,.0f}-{end:,.0f} matches {low + 1:,.0f}-{high:,.0f} of "
                    f"{self.comparer.title} ({strand.symbol})\n"
                    f"{end - start:,.0f} bases, {line[4]:.0f}% identical"
                )
        return ""


class DotPlot(_MatchPlot):
    """Its box mirrors the main view, and the other charts link to it."""

    columns = DOT_COLUMNS

    def __init__(self, comparer: Comparer) -> None:
        super().__init__(comparer, None, PositionAxis("left", comparer.other, _PIXELS_A_ROW))

    def follow(self) -> None:
        self.box.mirror()
        self.box.setYRange(self.comparer.other.start, self.comparer.other.end, padding=0)
        super().follow()

    def upright(self) -> PlotScale:
        return scale_of(self.comparer.other, self.frame.height())


class IdentityPlot(_MatchPlot):
    columns = IDENTITY_COLUMNS

    def __init__(self, comparer: Comparer, leader: GenomeBox) -> None:
        super().__init__(comparer, leader, GridAxis("left"))
        self.centralLayout.setContentsMargins(0, MARGIN, MARGIN, MARGIN)
        self.bottom.hide()
        self.box.setYRange(*_PERCENTS, padding=0)
        self.left.setTicks([[(percent, f"{percent}%") for percent in (50, 75, 100)]])

    def upright(self) -> PlotScale:
        return PlotScale(*_PERCENTS, self.frame.height())
