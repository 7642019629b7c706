"""The plain table that panels share."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cristae_workbench.window.widgets.plain_text import explained, tooltip

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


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
        self._rows = ()
        self.show_rows(rows)

    def show_rows(self, rows: Sequence[Row]) -> None:
        """Only rows that changed are written, so an edit costs little and the scrolling stays."""
        model, pairs = self.model(), enumerate(zip(rows, self._rows, strict=False))
        changed = [number for number, (row, old) in pairs if row != old]
        with QSignalBlocker(self):
            for _ in self._rows[len(rows) :]:
                self.takeTopLevelItem(len(rows))
            # Told of one cell, the view measures its whole column again.
            with QSignalBlocker(model):
                for number in changed:
                    if item := self.topLevelItem(number):
                        self._write(item, rows[number], self._rows[number])
            if changed:
                last = model.index(changed[-1], self.columnCount() - 1)
                model.dataChanged.emit(model.index(changed[0], 0), last, [])
            if added := rows[len(self._rows) :]:
                self.addTopLevelItems([self._item(row) for row in added])
        self._rows = rows

    def _item(self, row: Row) -> QTreeWidgetItem:
        item = QTreeWidgetItem()
        self._write(item, row, Row(()))
        for column in self._numbers:
            item.setTextAlignment(column, _RIGHT)
        return item

    def _write(self, item: QTreeWidgetItem, row: Row, old: Row) -> None:
        metrics, tip = self.fontMetrics(), tooltip(row.details) if row.details else ""
        for column, cell in enumerate(row.cells):
            fresh = column >= len(old.cells)
            if fresh or cell != old.cells[column]:
                item.setText(column, cell)
                width = metrics.horizontalAdvance(cell) + 12
                item.setSizeHint(column, QSize(width, metrics.height() + self._padding))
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
