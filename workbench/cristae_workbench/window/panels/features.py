"""Every feature, with its coordinates, lengths and codons."""

from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QLineEdit, QWidget

from cristae.reports.wording import counted
from cristae_workbench.state.review import feature_rows
from cristae_workbench.state.review.entries import doubt_text
from cristae_workbench.state.review.feature_rows import SCORE, FeatureRow
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.tracks.track import MenuTarget
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.context_menu import show_context_menu
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.entry_table import EntryTable
from cristae_workbench.window.widgets.layouts import NO_MARGINS, hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained
from cristae_workbench.window.widgets.table import Row
from cristae_workbench.window.widgets.toolbar import Chooser


class _Column(NamedTuple):
    heading: str
    meaning: str
    number: bool = False


_COLUMNS = {
    "name": _Column("Name", "Click any heading to sort by it"),
    "kind": _Column("Kind", "Its INSDC feature key"),
    "strand": _Column("±", "The strand"),
    "start": _Column("From", "The leftmost base, on either strand", number=True),
    "end": _Column("To", "The rightmost base. Over the origin it is the lesser", number=True),
    "length": _Column("Bases", "Without the introns, and with the stop codon", number=True),
    "residues": _Column("aa", "The residues of the protein", number=True),
    "introns": _Column("Introns", "Their number", number=True),
    "start_codon": _Column("Start", "The first codon, before any editing. Blank at an open end"),
    "stop_codon": _Column("Stop", "The last codon. The poly(A) tail completes T-- and TA-"),
    "anticodon": _Column("Anticodon", "That of a tRNA, from 5' to 3'"),
    SCORE: _Column(
        "Score",
        "A gene or an rRNA: the probability that it is right\n"
        "A tRNA or an ORF: strong or weak, by the bits of its match, or else by E, which is how "
        "many frames as long chance would give",
    ),
    "status": _Column("Status", "Predicted, or curated as unreviewed, accepted or doubtful"),
    "product": _Column("Product", "What it codes for"),
}
_KEYS = list(_COLUMNS)


class _CopyingTable(EntryTable):
    own_keys = (*EntryTable.own_keys, QKeySequence.StandardKey.Copy)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The panel copies whole rows, where Qt would copy one cell."""
        if event.matches(QKeySequence.StandardKey.Copy):
            event.ignore()
        else:
            super().keyPressEvent(event)


class FeatureTable(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._every: list[FeatureRow] = []
        self._listed: list[FeatureRow] = []
        self._kind: str | None = None
        self._seen = False
        self._actions: Mapping[str, QAction] = {}
        self.table = _CopyingTable(
            workspace,
            "The curated and the predicted features",
            {each.heading: each.meaning for each in _COLUMNS.values()},
            numbers=[n for n, each in enumerate(_COLUMNS.values()) if each.number],
        )
        self.words = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        explained(self.words, "List only the features with these words, such as: orf weak")
        self.kinds = Chooser("List only one kind of feature", 9, self._choose_kind)
        self.count = PlainLabel(muted=True)
        self.copy = push_button(
            "Copy all",
            "Copy the listed rows for a spreadsheet. Ctrl+C copies the selected ones",
            lambda: self._copy(self._listed),
        )
        bar = hbox(self.words, self.kinds, (self.count, 1), self.copy, margins=(2, 2, 2, 0))
        vbox(bar, (self.table, 1), on=self, margins=NO_MARGINS, spacing=2)

        header = self.table.header()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        header.setSectionsClickable(True)
        header.setSortIndicator(_KEYS.index("start"), Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._list)
        self.words.textChanged.connect(self._list)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        fill = uncrowded(workspace, self._fill)
        workspace.document_changed.connect(fill)
        workspace.prediction_changed.connect(fill)
        workspace.certainty.changed.connect(fill)
        workspace.annotations.changed.connect(fill)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        self._actions = actions

    def watch(self, seen: bool) -> None:
        """It is filled only while it is in sight, and not behind another tab."""
        self._seen = seen
        self._fill()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy([self._listed[row] for row in self.table.marked_rows] or self._listed)
        else:
            super().keyPressEvent(event)

    def _fill(self) -> None:
        space = self._workspace
        if not (space.study and self._seen):
            return
        self._every = feature_rows.rows_of(space.entry_list.entries, space, space.certainty)
        kinds = sorted({row.facts.kind for row in self._every}, key=str.casefold)
        self._kind = self._kind if self._kind in kinds else None
        self.kinds.offer([("All kinds", None), *((kind, kind) for kind in kinds)], self._kind)
        self._list()

    def _choose_kind(self, kind: str | None) -> None:
        self._kind = kind
        self._list()

    def _list(self) -> None:
        header = self.table.header()
        key = _KEYS[header.sortIndicatorSection()]
        descending = header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        # Qt's own arrow would widen every column.
        arrows = {key: " ▾" if descending else " ▴"}
        self.table.setHeaderLabels([c.heading + arrows.get(k, "") for k, c in _COLUMNS.items()])
        rows = feature_rows.filtered(self._every, self.words.text(), self._kind)
        self._listed = rows = feature_rows.ordered(rows, key, descending=descending)
        self.table.show_entries([row.entry for row in rows], list(map(_shown, rows)))
        every = counted(len(self._every), "feature")
        self.count.setText(every if len(rows) == len(self._every) else f"{len(rows):,} of {every}")

    def _copy(self, rows: list[FeatureRow]) -> None:
        QApplication.clipboard().setText(feature_rows.as_text(rows, _KEYS))
        self._workspace.told.emit(f"Copied {counted(len(rows), 'row')} and the headings")

    def _show_menu(self, point: QPoint) -> None:
        at = self.table.viewport().mapToGlobal(point)
        show_context_menu(self, self._workspace, self._actions, MenuTarget.FEATURE, at)


def _shown(row: FeatureRow) -> Row:
    cells = (f"{v:,}" if isinstance(v, int) else v for v in map(row.value, _KEYS))
    details = filter(None, (row.facts.product, doubt_text(row.sure, row.score)))
    return Row(tuple(cells), "\n".join(details), (_KEYS.index(SCORE),) if row.doubtful else ())
