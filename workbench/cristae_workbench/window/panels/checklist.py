"""The genes that are expected of this genome, and what became of each."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication

from cristae.reports.checklist_tables import source_text, tally_text
from cristae.reports.wording import span_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel, explained
from cristae_workbench.window.widgets.table import Row, Table

if TYPE_CHECKING:
    from cristae.curation.checklist.tally import Item

_COLUMNS = {
    "Gene": "A protein gene, an rRNA, or the tRNAs of an amino acid",
    "Here": "What this genome has of it, curated or else predicted",
    "Expected": "How often the genomes that the model learnt from have it",
}


class ChecklistPanel(NoticePages):
    counted = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.items: tuple[Item, ...] = ()
        self.tally = explained(PlainLabel(wrap=True), "Of the genes that are expected")
        purpose = "Choose one to go there. Another click goes to its next copy or piece"
        self.table = Table(purpose, _COLUMNS, numbers=(), wide=1)
        self.remark = explained(PlainLabel(muted=True, wrap=True), "The chosen row")
        self.search = push_button(
            "Search", "List the free ORFs that match this gene best (Shift+S)", self._search
        )
        foot = hbox((self.remark, 1), self.search)
        vbox(self.tally, (self.table, 1), foot, on=self.page, margins=(2, 2, 2, 2), spacing=3)
        self._just_chosen = False
        self.table.itemSelectionChanged.connect(self._choose)
        self.table.itemClicked.connect(self._click)
        self.table.itemActivated.connect(self.search.click)
        workspace.checklist.changed.connect(self._fill)
        workspace.matching.asked.connect(lambda: self._mark(workspace.matching.sought))

    @property
    def chosen(self) -> Item | None:
        return None if (row := self.table.marked_row) is None else self.items[row]

    def _fill(self) -> None:
        result, chosen = self._workspace.checklist.result, self.chosen
        self.items = result or ()
        self.table.show_rows(list(map(self._row, self.items)))
        self._mark(chosen.name if chosen else None)
        self.tally.setText(tally_text(self.items))
        idle = "Counting…" if result is None else "No gene is expected of this sequence."
        self.notice.setText(idle)
        self.setCurrentIndex(bool(self.items))
        self.counted.emit(sum(each.amiss and each.kind != "tRNA" for each in self.items))

    def _row(self, item: Item) -> Row:
        lines = [f"{item.name}: {item.state}", item.remark, source_text(item)]
        if study := self._workspace.study:
            lines += (span_text(each.span, study.genome) for each in item.features)
        cells = item.name, str(item.state), str(item.expected)
        return Row(cells, "\n".join(filter(None, lines)), bold=(0, 1) if item.amiss else ())

    def _mark(self, name: str | None) -> None:
        names = [each.name for each in self.items]
        self.table.mirror_row(names.index(name) if name in names else None)
        self._mirror_choice()

    def _mirror_choice(self) -> None:
        chosen = self.chosen
        words = filter(None, (source_text(chosen), chosen.remark)) if chosen else ()
        self.remark.setText("; ".join(words))
        self.search.setEnabled(bool(chosen and chosen.kind == "CDS"))

    def _choose(self) -> None:
        self._mirror_choice()
        self._just_chosen = QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
        if chosen := self.chosen:
            self._workspace.checklist.visit(chosen)

    def _click(self) -> None:
        """The press of this click may have chosen the row, and gone to its gene already."""
        if (chosen := self.chosen) and not self._just_chosen:
            self._workspace.checklist.visit(chosen)
        self._just_chosen = False

    def _search(self) -> None:
        if chosen := self.chosen:
            self._workspace.matching.search(chosen.name)
