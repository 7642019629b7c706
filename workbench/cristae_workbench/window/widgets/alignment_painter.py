"""Paints the part of an alignment that is in sight."""

from __future__ import annotations

from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QWidget

from cristae.curation.genome_set.titles import with_short_genus
from cristae.reports.sheet import Shade
from cristae_workbench.state.descriptions import STATUS_MARKS
from cristae_workbench.state.genome_set.cell_words import codons_of
from cristae_workbench.window.theme import current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import letter_font

if TYPE_CHECKING:
    from cristae_workbench.state.genome_set.lineup import Lineup

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CODON_LETTERS = 4
"""Three bases and a space."""
_TITLE_LETTERS, _LENGTH_LETTERS = 24, 5


class Zoom(IntEnum):
    WHOLE = 0
    LETTERS = 1
    CODONS = 2


class SheetPainter:
    """In pixels: a `cell`'s width, the `pitch` of lines, the titles' `gutter` and the `head`."""

    def __init__(self, widget: QWidget) -> None:
        self.lineup: Lineup | None = None
        self.zoom = Zoom.LETTERS
        self._font = letter_font(widget)
        self._titles = sized_font(widget, 0.92), sized_font(widget, 0.92, bold=True)
        metrics = QFontMetricsF(self._font)
        self._letter, self._ascent = metrics.horizontalAdvance("M"), metrics.ascent()
        self._digit = QFontMetricsF(self._titles[0]).horizontalAdvance("0")
        self.pitch = round(metrics.height()) + 1
        self.head = self.pitch + 4
        self.gutter = round((_TITLE_LETTERS + _LENGTH_LETTERS) * self._digit)
        self.cell = self._letter

    @property
    def base_width(self) -> float:
        assert self.lineup
        return self.cell / self.lineup.sheet.lines[0].row.width

    @property
    def _in_codons(self) -> bool:
        return bool(
            self.zoom is Zoom.CODONS and self.lineup and self.lineup.sheet.lines[0].row.protein
        )

    def fit(self, width: int) -> None:
        """Size the cells for the zoom, in a view of this width."""
        assert self.lineup
        self.cell = self._letter * (_CODON_LETTERS if self._in_codons else 1)
        if self.zoom is Zoom.WHOLE:
            self.cell = min(
                max(width - self.gutter, 1) / max(self.lineup.sheet.width, 1), self._letter
            )

    def paint(self, painter: QPainter, size: QSize, top: int, left: int) -> None:
        """The first line, and beneath it those from `top` on."""
        if not self.lineup:
            return
        sheet = self.lineup.sheet
        columns = slice(left, left + int((size.width() - self.gutter) / self.cell) + 1)
        last = min(top + (size.height() - self.head) // self.pitch, len(sheet.lines))
        self._paint_head(painter, columns)
        for slot, line in enumerate((0, *range(top, last))):
            y = self.head + slot * self.pitch
            self._paint_title(painter, line, y)
            if self.zoom is Zoom.WHOLE:
                self._paint_overview(painter, line, columns, y)
            else:
                self._paint_cells(painter, line, columns, y)
                self._paint_letters(painter, line, columns, y)
        rule = current_theme().muted
        painter.fillRect(0, self.head + self.pitch - 1, size.width(), 1, rule)
        painter.fillRect(self.gutter - 2, 0, 1, size.height(), current_theme().rule)

    def paint_drag(self, painter: QPainter, band: QRect) -> None:
        colour = current_theme().changed
        painter.fillRect(band, faded(colour, 0.35))
        painter.setPen(colour)
        painter.drawRect(band)

    def _paint_head(self, painter: QPainter, columns: slice) -> None:
        assert self.lineup
        sheet, theme = self.lineup.sheet, current_theme()
        painter.setFont(self._titles[0])
        painter.setPen(theme.muted)
        painter.drawText(QRectF(4, 0, self.gutter, self.head), _LEFT, "conservation")
        heights = np.rint(sheet.conservation[columns] * (self.head - 4)).astype(int)
        for first, count, height in _runs(heights):
            bar = QRectF(self._x(first), self.head - 1 - height, count * self.cell, height)
            painter.fillRect(bar, faded(theme.muted, 0.3))
        painter.setFont(self._font)
        painter.setPen(theme.text)
        if self._in_codons:
            text = "".join(f" {chr(each)}  " for each in sheet.consensus[columns])
            painter.drawText(QPointF(self._x(0) + self._letter / 2, 2 + self._ascent), text)
        marks: dict[int, str] = {}
        for number, answer in enumerate(self.lineup.answers, 1):
            if answer.letter is not None:
                column = sheet.column_of(0, answer.letter) - columns.start
                marks[column] = f"{marks[column]},{number}" if column in marks else str(number)
        painter.setPen(theme.canvas)
        for column, text in ((c, t) for c, t in marks.items() if c >= 0):
            box = QRectF(self._x(column), 1, self._letter * len(text), self.head - 2)
            painter.fillRect(box, theme.text)
            painter.drawText(QPointF(box.left(), 2 + self._ascent), text)

    def _paint_title(self, painter: QPainter, line: int, y: int) -> None:
        assert self.lineup
        title, row, _, copy = self.lineup.sheet.lines[line]
        theme, own = current_theme(), bool(copy and copy.index is not None)
        painter.setFont(self._titles[not line])
        painter.setPen(theme.text if own else theme.muted)
        mark = STATUS_MARKS.get(copy.gene.status, "") if copy and own else ""
        area = QRectF(4, y, self.gutter - 10, self.pitch)
        painter.drawText(area, _LEFT, mark)
        room = round((_TITLE_LETTERS - 3) * self._digit)
        if painter.fontMetrics().horizontalAdvance(title) > room:
            title = with_short_genus(title)
        text = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(area.adjusted(1.7 * self._digit, 0, 0, 0), _LEFT, text)
        painter.setPen(theme.muted)
        painter.drawText(area, _RIGHT, f"{len(row.own):,}")

    def _paint_overview(self, painter: QPainter, line: int, columns: slice, y: int) -> None:
        """The residues are one stretched picture, as a line has hundreds of runs."""
        assert self.lineup
        theme, cells = current_theme(), self.lineup.sheet.cells[line, columns]
        colours = np.zeros(len(Shade), np.uint32)
        colours[Shade.FLANK] = faded(theme.muted, 0.15).rgba()
        colours[Shade.PLAIN] = faded(theme.changed, 0.7).rgba()
        colours[Shade.CONSERVED] = faded(theme.predicted, 0.45).rgba()
        pixels = colours[cells]
        picture = QImage(pixels.data, len(cells), 1, QImage.Format.Format_ARGB32)
        painter.drawImage(
            QRectF(self._x(0), y + 3, len(cells) * self.cell, self.pitch - 7), picture
        )
        # With no letters to tell them apart, marks are taller than the rest.
        marks = {Shade.START: theme.hint, Shade.STOP: theme.broken, Shade.INTRON: theme.text}
        for column in np.flatnonzero(cells >= Shade.START).tolist():
            box = QRectF(self._x(column), y, max(self.cell, 1), self.pitch - 1)
            painter.fillRect(box, marks[cells[column]])

    def _paint_cells(self, painter: QPainter, line: int, columns: slice, y: int) -> None:
        assert self.lineup
        theme = current_theme()
        fills: dict[int, QColor] = {
            Shade.CONSERVED: faded(theme.predicted, 0.16),
            Shade.START: theme.hint,
            Shade.STOP: theme.broken,
            Shade.INTRON: theme.changed,
        }
        for first, count, kind in _runs(self.lineup.sheet.cells[line, columns]):
            if kind in fills:
                box = QRectF(self._x(first), y, count * self.cell, self.pitch - 1)
                painter.fillRect(box, fills[kind])

    def _paint_letters(self, painter: QPainter, line: int, columns: slice, y: int) -> None:
        assert self.lineup
        sheet, theme = self.lineup.sheet, current_theme()
        cells, letters, x = sheet.cells[line, columns], sheet.letters[line, columns], self._x(0)
        if self._in_codons:
            text = "".join(f"{each:4}" for each in codons_of(sheet, line, columns))
            letters = np.frombuffer(text.encode(), np.uint8)
            cells, x = cells.repeat(_CODON_LETTERS), x + self._letter / 2
        painter.setFont(self._font)
        for colour, shown in (
            (faded(theme.muted, 0.75), cells <= Shade.FLANK),
            (theme.text, (cells == Shade.PLAIN) | (cells == Shade.CONSERVED)),
            (theme.canvas, cells >= Shade.START),
        ):
            if text := np.where(shown, letters, np.uint8(32)).tobytes().decode().rstrip():
                painter.setPen(colour)
                blank = len(text) - len(text.lstrip())
                painter.drawText(QPointF(x + blank * self._letter, y + self._ascent), text[blank:])
        for column in np.flatnonzero(sheet.starts[line, columns]).tolist():
            painter.fillRect(
                QRectF(self._x(column), y + self.pitch - 3, self.cell - 1, 2), theme.hint
            )

    def _x(self, column: int) -> float:
        return self.gutter + column * self.cell


def _runs(values: np.ndarray) -> list[tuple[int, int, int]]:
    """Where each run of equal values begins, its length, and its value."""
    firsts = np.flatnonzero(np.diff(values.astype(int), prepend=-1))
    counts = np.diff(firsts, append=len(values))
    return list(zip(firsts.tolist(), counts.tolist(), values[firsts].tolist(), strict=True))
