"""The dot plot and the percent-identity plot."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from cristae.genome import Strand
from cristae_workbench.state.viewport import Viewport
from cristae_workbench.window.comparison.linked import LinkedCanvas, strand_colour
from cristae_workbench.window.theme import current_theme, faded

_MOST_LINES = 2500
"""The strongest in view on a strand, so that a frame takes milliseconds. Zooming shows the rest."""
_SPECK_OPACITY = 0.3
"""Matches under a pixel long are drawn too large, and would drown the long ones."""
_NEAR = 5
"""Pixels within which the pointer is on a match."""


class _MatchPlot(LinkedCanvas):
    def pixels(self, lines: np.ndarray) -> Iterator[np.ndarray]:
        """The heights of both ends of each match, once for each turn of the upright axis."""
        raise NotImplementedError

    def ticks(self) -> Iterator[tuple[float, str]]:
        raise NotImplementedError

    def draw(self, painter: QPainter) -> None:
        frame = self.frame
        for y, text in self.ticks():
            self.label(painter, y, text)
            painter.setPen(current_theme().rule)
            painter.drawLine(QLineF(frame.left(), y, frame.right(), y))
        painter.setPen(current_theme().rule)
        painter.drawRect(frame)
        painter.setClipRect(frame.adjusted(0, -2, 0, 2))
        for strand in Strand:
            # The strands differ in width too, so that colour alone need not tell them apart.
            lines, width = self.seen(strand)[:, :4], 2 if strand is Strand.FORWARD else 3
            specks = lines[:, 2] - lines[:, 0] < 1
            for chosen, opacity in ((specks, _SPECK_OPACITY), (~specks, 1.0)):
                painter.setPen(QPen(faded(strand_colour(strand), opacity), width))
                painter.drawLines([QLineF(*line) for line in lines[chosen].tolist()])

    def seen(self, strand: Strand) -> np.ndarray:
        """x1, y1, x2, y2 in pixels, cut to the view's width, and the match's number."""
        assert self.comparer.comparison
        lines, frame, parts = self.comparer.comparison.matches.lines(strand), self.frame, []
        for turn in self.view.turns:
            x = lines[:, [0, 2]] + turn
            numbers = np.flatnonzero((x[:, 1] > self.view.start) & (x[:, 0] < self.view.end))
            x = x[numbers]
            cut = np.clip(x, self.view.start, self.view.end)
            across = self.x_of(self.view.start) + (cut - self.view.start) * (
                frame.width() / self.view.width
            )
            across[:, 1] = np.maximum(across[:, 1], across[:, 0] + 0.5)
            for y in self.pixels(lines[numbers]):
                y = y[:, :1] + (cut - x[:, :1]) * np.diff(y) / np.diff(x)
                inside = (y.max(axis=1) >= frame.top() - 1) & (y.min(axis=1) <= frame.bottom() + 1)
                rows = np.column_stack([across[:, 0], y[:, 0], across[:, 1], y[:, 1], numbers])
                parts.append(rows[inside][:_MOST_LINES])
        return np.vstack(parts)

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
                    f"{comparison.second.genome.name} ({strand.symbol})\n"
                    f"{end - start:,.0f} bases, {line[4]:.0f}% identical"
                )
        return ""


class DotPlot(_MatchPlot):
    foot = 18

    def pixels(self, lines: np.ndarray) -> Iterator[np.ndarray]:
        other, frame = self.comparer.other, self.frame
        for turn in other.turns:
            shares = (lines[:, [1, 3]] + turn - other.start) / other.width
            yield frame.bottom() - shares * frame.height()

    def ticks(self) -> Iterator[tuple[float, str]]:
        frame = self.frame
        for share, text in _positions(self.comparer.other, frame.height() / 30):
            yield frame.bottom() - share * frame.height(), text

    def draw(self, painter: QPainter) -> None:
        frame = self.frame
        for share, text in _positions(self.view, frame.width() / 55):
            x = frame.left() + share * frame.width()
            painter.setPen(current_theme().rule)
            painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
            painter.setPen(current_theme().muted)
            place = QRectF(min(x, self.width() - 24) - 40, frame.bottom(), 80, self.foot)
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
        super().draw(painter)


class IdentityPlot(_MatchPlot):
    foot = 8

    def pixels(self, lines: np.ndarray) -> Iterator[np.ndarray]:
        yield self._heights(lines[:, [4, 4]])

    def ticks(self) -> Iterator[tuple[float, str]]:
        percents = np.array([50, 75, 100])
        return zip(self._heights(percents).tolist(), (f"{p}%" for p in percents), strict=True)

    def _heights(self, percents: np.ndarray) -> np.ndarray:
        # The library's comparison is imported late, for it loads numba.
        from cristae.comparison.axes import LOWEST_IDENTITY

        return self.frame.top() + (100 - percents) / (100 - LOWEST_IDENTITY) * self.frame.height()


def _positions(view: Viewport, most: float) -> Iterator[tuple[float, str]]:
    """Round positions in view: each one's share of the way across, and its label."""
    from cristae.comparison.axes import round_positions

    for turn in view.turns[::2]:
        for at in round_positions(view.start - turn, view.end - turn, most):
            if 0 < at <= view.size:
                yield (at + turn - view.start) / view.width, f"{at:,}"
