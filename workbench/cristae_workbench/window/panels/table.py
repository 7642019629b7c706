"""The plain table that panels share."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cristae_workbench.window.plain_text import explained, tooltip

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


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

    def add_row(self, cells: Sequence[str], details: str = "") -> QTreeWidgetItem:
        item = QTreeWidgetItem(list(cells))
        for column in self._numbers:
            item.setTextAlignment(column, _RIGHT)
        for column in range(len(cells) if details else 0):
            item.setToolTip(column, tooltip(details))
        metrics = self.fontMetrics()
        for column, cell in enumerate(cells):
            width = metrics.horizontalAdvance(cell) + 16
            item.setSizeHint(column, QSize(width, metrics.height() + self._padding))
        self.addTopLevelItem(item)
        return item

    def mark_row(self, row: int | None) -> None:
        if row is not None and (item := self.topLevelItem(row)):
            self.setCurrentItem(item)
        else:
            self.clearSelection()

    @property
    def marked_row(self) -> int | None:
        return next(map(self.indexOfTopLevelItem, self.selectedItems()), None)


def embolden(item: QTreeWidgetItem, column: int, bold: bool) -> None:
    font = item.font(column)
    font.setBold(bold)
    item.setFont(column, font)
