"""A lane for a labelling of the bases, such as an HMM's, with a named row for each label."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QPainter

from cristae.reports.wording import position_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_rects

MOST_ROWS = 12
"""More would fill a small screen. Beyond this, the labels with the fewest bases share a row."""
_INDENT = 16
_LEAST_BAR = 3
"""Pixels, so that a short run shows in a view of the whole genome."""


class LabelLane(BrowserTrack):
    """`values` has each base's index in `labels`, or NaN."""

    resizable = False

    def __init__(
        self,
        workspace: Workspace,
        axis: Axis,
        title: str,
        labels: Sequence[str],
        values: np.ndarray,
    ) -> None:
        purpose = f"{title}\nA row for each label. A bar's height is its share of a pixel's bases"
        super().__init__(workspace, axis, title, purpose)
        self.labels, self.values = tuple(labels), values
        numbers = np.nan_to_num(values, nan=len(labels)).astype(int).clip(0, len(labels))
        self.rows, row_of = _rows(
            labels, np.bincount(numbers, minlength=len(labels))[: len(labels)]
        )
        # Over two turns, for a view of a circle may run past the origin.
        twice = np.tile(numbers, 2)
        edges = np.flatnonzero(np.diff(twice, prepend=-1, append=-1))
        self._edges, self._runs = edges.astype(float), twice[edges[:-1]]
        lengths = np.diff(self._edges)
        self._sums = [
            np.append(0.0, np.cumsum(lengths * (row_of[self._runs] == row)))
            for row in range(len(self.rows))
        ]
        self.setFixedHeight((len(self.rows) + 1) * self.line_height + 3)

    def shares(self) -> np.ndarray:
        """By row and pixel, how much of the pixel has that label."""
        edges = self.pixel_edges()
        bases = np.diff([np.interp(edges, self._edges, sums) for sums in self._sums])
        return (bases * self.axis.scale).round(6)

    def _top(self, row: int) -> int:
        return (row + 1) * self.line_height

    def draw_title(self, painter: QPainter, theme: Theme) -> None:
        for row, name in enumerate((self.title, *self.rows), -1):
            left = _INDENT if row >= 0 else _INDENT // 2
            area = QRect(left, self._top(row), GUTTER - 4 - left, self.line_height)
            painter.setFont(self.small_font if row >= 0 else self.font())
            painter.setPen(theme.muted if row >= 0 else theme.text)
            text = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        tallest = self.line_height - 4
        for row, shares in enumerate(self.shares()):
            floor = self._top(row + 1) - 2
            painter.setPen(theme.rule)
            painter.drawLine(GUTTER, floor, GUTTER + self.axis.pixels, floor)
            heights = np.maximum(shares * tallest, _LEAST_BAR * (shares > 0)).round().astype(int)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(theme.hint, 0.8))
            xs = np.flatnonzero(heights)
            draw_rects(painter, GUTTER + xs, floor - heights[xs], 1, heights[xs])

    def describe(self, point: QPointF, study: Study) -> str:
        size = len(self.values)
        run = np.searchsorted(self._edges, int(self.position_at(point)) % size, "right") - 1
        first, last = int(self._edges[run]), min(int(self._edges[run + 1]), size) - 1
        label = (*self.labels, "no label")[self._runs[run]]
        ends = (position_text(position, study.genome) for position in (first, last))
        return f"{self.title}: {label}, from base {' to '.join(ends)}"


def _rows(labels: Sequence[str], bases: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The rows' names, and each label's row, followed by -1 for bases with no label."""
    room = len(labels) if len(labels) <= MOST_ROWS else MOST_ROWS - 1
    own = np.sort(np.argsort(-bases, kind="stable")[:room])
    row_of = np.append(np.full(len(labels), room), -1)
    row_of[own] = np.arange(room)
    others = [f"{len(labels) - room} others"] if room < len(labels) else []
    return [*(labels[label] for label in own), *others], row_of
