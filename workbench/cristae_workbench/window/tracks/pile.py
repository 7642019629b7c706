"""The part of a track of reads that has the reads themselves."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cristae.genome import Strand
from cristae.hints.reads import AlignedRead, Mismatch
from cristae_workbench.state.read_layout import Pile
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_lines, draw_rects

LETTERS_FROM = 6.5
"""Pixels a base."""
_THIN_PITCH = 4
_USUAL_HEIGHT, _MOST_ROWS = 72, 100
"""The pixels that the rows have until they are expanded, and how many there are then."""
_LETTER = int(CENTRED | Qt.TextFlag.TextDontClip)


class PileBand:
    """Rows of reads from `top` down. Where there is room for letters, a row is `tall`."""

    def __init__(self, axis: Axis, pile: Pile, top: int, tall: int) -> None:
        self.pile, self.expanded = pile, False
        self._axis, self._top, self._tall, self._depth = axis, top, tall, pile.depth

    @property
    def lettered(self) -> bool:
        return self._axis.scale >= LETTERS_FROM

    @property
    def pitch(self) -> int:
        return self._tall if self.lettered else _THIN_PITCH

    @property
    def rows(self) -> int:
        return min(self._depth, _MOST_ROWS if self.expanded else _USUAL_HEIGHT // self.pitch)

    @property
    def hides_rows(self) -> bool:
        return self.rows < min(self._depth, _MOST_ROWS)

    def _seen(self, table: np.ndarray) -> Iterator[tuple[np.ndarray, ...]]:
        """For each turn, the lines in view: their indices, lefts, rights and tops."""
        view, limit = self._axis.view, GUTTER + self._axis.pixels + 20
        listed = np.flatnonzero(table[:, 2] < self.rows)
        starts, ends, rows = table[listed].T
        for turn in view.turns:
            seen = (ends + turn >= view.start) & (starts + turn <= view.end)
            lefts, rights = (self._axis.x(at[seen] + turn).clip(0, limit) for at in (starts, ends))
            yield listed[seen], lefts, rights, self._top + rows[seen] * self.pitch

    def draw(self, painter: QPainter, theme: Theme) -> None:
        height = self.pitch - 1
        painter.setPen(faded(theme.hint, 0.9 if self.lettered else 0.5))
        for _, lefts, rights, tops in self._seen(self.pile.gaps):
            middles = tops + height // 2
            draw_lines(painter, np.column_stack([lefts, middles, rights, middles]))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.muted, 0.3 if self.lettered else 0.55))
        for _, lefts, rights, tops in self._seen(self.pile.blocks):
            draw_rects(painter, lefts, tops, np.maximum(rights - lefts, 1), height)
        painter.setBrush(theme.broken)
        for numbers, lefts, rights, tops in self._seen(self.pile.changes):
            between = rights == lefts
            widths = np.where(between, 1 + self.lettered, np.maximum(rights - lefts, 1))
            draw_rects(painter, lefts - between * self.lettered, tops, widths, height)
            for number, left, top in (
                zip(numbers, lefts, tops, strict=True) if self.lettered else ()
            ):
                self._draw_letters(painter, theme, self.pile.mismatches[number], left, top)
            painter.setPen(Qt.PenStyle.NoPen)
        if self.lettered:
            self._draw_heads(painter, theme)

    def _draw_letters(
        self, painter: QPainter, theme: Theme, mismatch: Mismatch, left: float, top: float
    ) -> None:
        """A read's own bases, or a dash for each that it lacks. Extra ones follow their bar."""
        scale, height, count = self._axis.scale, self.pitch - 1, len(mismatch.genome_bases)
        if not count:
            painter.setPen(theme.text)
            text = f"+{mismatch.read_bases if len(mismatch.read_bases) < 4 else '…'}"
            width = painter.fontMetrics().horizontalAdvance(text)
            painter.drawText(QRectF(left + 2, top, width, height), _LETTER, text)
        painter.setPen(theme.canvas)
        for at, letter in enumerate(mismatch.read_bases.ljust(count, "\u2013")[:count]):
            painter.drawText(QRectF(left + at * scale, top, scale, height), _LETTER, letter)

    def _draw_heads(self, painter: QPainter, theme: Theme) -> None:
        """A tip at each read's 3' end."""
        painter.setBrush(faded(theme.muted, 0.3))
        height = self.pitch - 1
        for numbers, lefts, rights, tops in self._seen(self.pile.spans):
            for number, left, right, top in zip(numbers, lefts, rights, tops, strict=True):
                strand = self.pile.reads[number].strand
                x = right if strand is Strand.FORWARD else left
                corners = (x, top), (x + strand * height / 2, top + height / 2), (x, top + height)
                painter.drawPolygon([QPointF(*corner) for corner in corners])

    def read_at(self, point: QPointF) -> tuple[AlignedRead, Mismatch | None] | None:
        """With its mismatch there, if it has one."""
        if (read := self._line_at(self.pile.spans, point, 0)) is None:
            return None
        change = self._line_at(self.pile.changes, point, 2)
        return self.pile.reads[read], None if change is None else self.pile.mismatches[change]

    def _line_at(self, table: np.ndarray, point: QPointF, reach: int) -> int | None:
        x, y = point.x(), point.y()
        for numbers, lefts, rights, tops in self._seen(table):
            hit = (lefts - reach <= x) & (x <= rights + reach) & (tops <= y)
            if len(found := numbers[hit & (y < tops + self.pitch)]):
                return int(found[0])
        return None
