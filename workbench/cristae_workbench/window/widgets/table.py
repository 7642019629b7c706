"""The plain table that panels share."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cristae_workbench.window.widgets.plain_text import explained, tooltip

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MOST_AT_ONCE, _LATER_MS = 120, 10
"""Rows that are written together, which takes some 15 ms, and the wait before the next."""


class Row(NamedTuple):
    """`details` is its tooltip, and `bold` lists columns."""

    cells: tuple[str, ...]
    details: str = ""
    bold: tuple[int, ...] = ()


class Table(QTreeWidget):
    """`columns` has each heading with its meaning. The `wide` one takes the room that is left."""

    def __init__(
        self,
        purpose: str,
        columns: Mapping[str, str],
        *,
        numbers: Collection[int],
        wide: int = 0,
        padding: int = 4,
    ) -> None:
        super().__init__()
        self._numbers, self._padding = numbers, padding
        self._rows: Sequence[Row] = ()
        self._written: list[Row] = []
        self._later = QTimer(self, singleShot=True, interval=_LATER_MS)
        self._later.timeout.connect(self._write_some)
        explained(self, purpose)
        self.setHeaderLabels(list(columns))
        for column, meaning in enumerate(columns.values()):
            self.headerItem().setToolTip(column, tooltip(meaning))
        for column in numbers:
            self.headerItem().setTextAlignment(column, _RIGHT)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(20)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)

    def replace_rows(self, rows: Sequence[Row]) -> None:
        """A list of other things, so neither the mark nor the scrolling stays."""
        self.clear()
        self._written = []
        self.show_rows(rows)

    def show_rows(self, rows: Sequence[Row]) -> None:
        """Only rows that changed are written, so an edit costs little and the scrolling stays."""
        with QSignalBlocker(self):
            for _ in self._written[len(rows) :]:
                self.takeTopLevelItem(len(rows))
            added = len(rows) - len(self._written)
            self.addTopLevelItems([QTreeWidgetItem() for _ in range(added)])
        self._rows, self._written = rows, [*self._written[: len(rows)], *[Row(())] * added]
        self._write_some()

    def _write_some(self) -> None:
        """From the first row in sight on. The rest follow once the window has had its turn."""
        model, rows, top = self.model(), self._rows, self.indexAt(QPoint()).row()
        changed = [number for number, row in enumerate(rows) if row != self._written[number]]
        if len(changed) > _MOST_AT_ONCE:
            changed = sorted(sorted(changed, key=lambda number: number < top)[:_MOST_AT_ONCE])
            self._later.start()
        # Told of one cell, the view measures its whole column again.
        with QSignalBlocker(self), QSignalBlocker(model):
            for number in changed:
                if item := self.topLevelItem(number):
                    self._write(item, rows[number], self._written[number])
                self._written[number] = rows[number]
        if changed:
            with QSignalBlocker(self):
                last = model.index(changed[-1], self.columnCount() - 1)
                model.dataChanged.emit(model.index(changed[0], 0), last, [])

    def _write(self, item: QTreeWidgetItem, row: Row, old: Row) -> None:
        metrics, tip = self.fontMetrics(), tooltip(row.details) if row.details else ""
        for column, cell in enumerate(row.cells):
            fresh = column >= len(old.cells)
            if fresh or cell != old.cells[column]:
                item.setText(column, cell)
                width = metrics.horizontalAdvance(cell) + 12
                item.setSizeHint(column, QSize(width, metrics.height() + self._padding))
            if fresh and column in self._numbers:
                item.setTextAlignment(column, _RIGHT)
            if fresh or row.details != old.details:
                item.setToolTip(column, tip)
        for column in {*row.bold} ^ {*old.bold}:
            font = item.font(column)
            font.setBold(column in row.bold)
            item.setFont(column, font)

    def keyboardSearch(self, search: str) -> None:
        """Letters are shortcuts. One that does not apply must not move the selection instead."""

    def mirror_row(self, row: int | None) -> None:
        """Mark a row that was chosen elsewhere, without telling of it."""
        if row != self.marked_row:
            with QSignalBlocker(self):
                self.mark_row(row)

    def mark_row(self, row: int | None) -> None:
        if row is not None and (item := self.topLevelItem(row)):
            self.setCurrentItem(item)
        else:
            self.clearSelection()

    @property
    def marked_row(self) -> int | None:
        return next(map(self.indexOfTopLevelItem, self.selectedItems()), None)
