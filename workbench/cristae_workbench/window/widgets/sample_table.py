"""The cells of the table of samples, which take typing and pasting as a spreadsheet's do."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from cristae.curation.samples import sample_of
from cristae.formats.cells import table_text, unguarded
from cristae.formats.insdc.sample_fields import FIELDS
from cristae.formats.names import unique_titles
from cristae.reports.wording import sentence
from cristae_workbench.state.publishing.samples import USUAL_FIELDS, Place, Samples
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.plain_text import tooltip

_Role = Qt.ItemDataRole
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_NARROWEST_COLUMN, _WIDEST_COLUMN = 90, 260


class SampleModel(QAbstractTableModel):
    """A text that was refused stays in its cell, marked, until it is mended."""

    def __init__(self, samples: Samples) -> None:
        super().__init__()
        self._samples = samples
        self.keys: list[str] = []
        self.added: set[str] = set()
        self.refused: dict[Place, tuple[str, str]] = {}
        """Each with its text and the cause."""
        self.suggested: dict[Place, str] = {}
        self._names: list[str] = []
        self._rows: list[dict[str, str]] = []

    def refresh(self) -> None:
        documents = self._samples.documents
        rows = list(map(sample_of, documents))
        names = unique_titles([(each.genome.name, each.file_name) for each in documents])
        self.added.update(key for row in rows for key in row)
        keys = [*USUAL_FIELDS, *(key for key in FIELDS if key in self.added - {*USUAL_FIELDS})]
        self.suggested = self._samples.suggestions()
        if (names, keys) == (self._names, self.keys):
            self._rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(keys) - 1))
            return
        self.beginResetModel()
        self.refused = self.refused if names == self._names else {}
        self._names, self.keys, self._rows = names, keys, rows
        self.endResetModel()

    def enter(self, cells: Mapping[Place, str]) -> None:
        faults = self._samples.enter(cells)
        kept = {place: why for place, why in self.refused.items() if place not in cells}
        self.refused = kept | {place: (cells[place], why) for place, why in faults.items()}
        self.refresh()

    def place(self, index: _Index) -> Place:
        return index.row(), self.keys[index.column()]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return self._names[section] if role == _Role.DisplayRole else None
        key = self.keys[section]
        shown = {_Role.DisplayRole: key, _Role.ToolTipRole: tooltip(FIELDS[key].meaning)}
        return shown.get(role)  # type: ignore[call-overload]

    def data(self, index: _Index, role: int = 0) -> Any:
        row, key = place = self.place(index)
        text, cause = self.refused.get(place, (self._rows[row].get(key, ""), ""))
        guess = "" if text else self.suggested.get(place, "")
        if role == _Role.DisplayRole:
            return f"⚠ {text}" if cause else f"{guess}?" if guess else text
        if role == _Role.EditRole:
            return text or guess
        if role == _Role.ToolTipRole:
            return tooltip(sentence(cause) if cause else text or FIELDS[key].meaning)
        if role == _Role.ForegroundRole and (cause or guess):
            return current_theme().broken if cause else current_theme().muted
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.enter({self.place(index): str(value)})
        return True


class SampleView(QTableView):
    def __init__(self, model: SampleModel, space: Workspace) -> None:
        super().__init__()
        self._model, self._space = model, space
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        self.horizontalHeader().setMinimumSectionSize(_NARROWEST_COLUMN)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setMaximumWidth(_WIDEST_COLUMN)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys, model = QKeySequence.StandardKey, self._model
        if event.matches(keys.Paste):
            self.paste(QApplication.clipboard().text())
        elif event.matches(keys.Copy):
            self._copy()
        elif event.matches(keys.Undo):
            self._space.undo()
        elif event.matches(keys.Redo):
            self._space.redo()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            model.enter(dict.fromkeys(map(model.place, self.selectedIndexes()), ""))
        else:
            super().keyPressEvent(event)

    def paste(self, text: str) -> None:
        """A block from the first selected cell on, or one value into each selected cell."""
        model, chosen = self._model, self.selectedIndexes()
        lines = io.StringIO(text[: csv.field_size_limit()], newline=None)
        rows = [list(map(unguarded, row)) for row in csv.reader(lines, delimiter="\t")]
        if not (rows and chosen):
            return
        if len(rows) == 1 and len(rows[0]) == 1:
            model.enter(dict.fromkeys(map(model.place, chosen), rows[0][0]))
            return
        top, left = min(each.row() for each in chosen), min(each.column() for each in chosen)
        if top + len(rows) > model.rowCount() or left + max(map(len, rows)) > len(model.keys):
            self._space.refused.emit("the pasted cells would reach beyond the table")
            return
        cells = (
            (r, c, cell) for r, row in enumerate(rows, top) for c, cell in enumerate(row, left)
        )
        model.enter({(row, model.keys[column]): cell for row, column, cell in cells})

    def _copy(self) -> None:
        cells = {
            (each.row(), each.column()): each.data(_Role.EditRole)
            for each in self.selectedIndexes()
        }
        rows, columns = (sorted({place[axis] for place in cells}) for axis in (0, 1))
        block = ([cells.get((row, column), "") for column in columns] for row in rows)
        QApplication.clipboard().setText(table_text(block))
