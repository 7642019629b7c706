"""A table of the shown genome's features, which shares the selection."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QSignalBlocker
from PySide6.QtGui import QKeyEvent, QKeySequence

from cristae_workbench.state.review.entries import Entry
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.table import Row, Table

_Flag = QItemSelectionModel.SelectionFlag


class EntryTable(Table):
    """A click goes to a feature. Ctrl+click, Shift+click and Ctrl+A select several."""

    own_keys: tuple[QKeySequence.StandardKey, ...] = (QKeySequence.StandardKey.SelectAll,)
    """While it has the keyboard, these are not the window's shortcuts."""

    def __init__(
        self,
        workspace: Workspace,
        purpose: str,
        columns: Mapping[str, str],
        *,
        numbers: Collection[int],
        wide: int = 0,
        padding: int = 4,
    ) -> None:
        purpose = f"{purpose}. Choose one to go to it. Ctrl or Shift selects several"
        super().__init__(purpose, columns, numbers=numbers, wide=wide, padding=padding)
        self.workspace = workspace
        self._entries: Sequence[Entry] = ()
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.itemSelectionChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)
        workspace.selection_changed.connect(self._mirror_selection)

    def show_entries(self, entries: Sequence[Entry], rows: Sequence[Row]) -> None:
        self._entries = entries
        self.show_rows(rows)
        self._mirror_selection()

    @property
    def marked_rows(self) -> list[int]:
        """From the top."""
        return sorted(map(self.indexOfTopLevelItem, self.selectedItems()))

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and any(map(event.matches, self.own_keys)):
            event.accept()
            return True
        return super().event(event)

    def _mirror_selection(self) -> None:
        rows = self.workspace.entry_list.rows_among(self._entries)
        if sorted(rows) == self.marked_rows:
            return
        marked, model = QItemSelection(), self.model()
        for row in rows:
            marked.select(model.index(row, 0), model.index(row, 0))
        with QSignalBlocker(self):
            self.mark_row(rows[-1] if rows else None)
            self.selectionModel().select(marked, _Flag.ClearAndSelect | _Flag.Rows)

    def _choose(self) -> None:
        """Rows that were marked already keep their order, so that the newest is the last."""
        selection, marked = self.workspace.selection, self.marked_rows
        if len(marked) == 1:
            selection.choose(self._entries[marked[0]].subject, reveal=True)
        else:
            before = self.workspace.entry_list.rows_among(self._entries)
            rows = dict.fromkeys([*(row for row in before if row in marked), *marked])
            selection.choose_several(self._entries[row].subject for row in rows)
