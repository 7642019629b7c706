"""The one queue of the project, the worst doubt first."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView, QPushButton, QStackedWidget, QWidget

from cristae.annotation.result import SURE
from cristae.reports.grades import chance_text
from cristae.reports.wording import counted
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.finish import FinishPage
from cristae_workbench.window.widgets.buttons import bind, drop_down
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, explained, tooltip
from cristae_workbench.window.widgets.table import Row, Table

if TYPE_CHECKING:
    from cristae.curation.genome_set.review import QueueItem

_COLUMNS = {
    "Gene": "First frameshifts and missing genes, then the least sure, then those with no doubt",
    "Question": "What is in doubt. Enter shows its place in the tracks",
    "Sure": f"The least chance that one of these genes is exact. ! marks those below {SURE:.0%}",
    "In": "How many genomes have this doubt",
}
_GENOMES_COLUMN = 3
_NAME = "trnM(cat)"
"""The first column is as wide as this. A longer name must not push the question out of sight."""


class ReviewPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._rows: dict[QueueItem, Row] = {}
        self._titles: list[str] = []
        self.summary = ElidedLabel(muted=True)
        self.table = Table("Choose a gene to go to it", _COLUMNS, numbers=(2, 3), wide=1, padding=8)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.table.setColumnWidth(0, self.fontMetrics().horizontalAdvance(_NAME) + 10)
        self.previous, self.next = QPushButton("Previous"), QPushButton("Next")
        self.accept = QPushButton("Accept")
        self.accept_all = explained(QPushButton("Accept all…"), "Accept many at once")
        self.finish, self._pages = FinishPage(workspace), QStackedWidget()
        self._pages.addWidget(self.table)
        self._pages.addWidget(self.finish)
        buttons = self.previous, self.next, self.accept, self.accept_all
        for button in buttons:
            button.setMinimumWidth(self.fontMetrics().horizontalAdvance(button.text()) + 12)
        parts = self.summary, (self._pages, 1), hbox(*buttons, spacing=3)
        vbox(*parts, on=self, margins=(4, 2, 0, 4))

        self.table.itemSelectionChanged.connect(self._take_up)
        self.table.itemActivated.connect(self._reveal_place)
        workspace.review_queue.changed.connect(self._fill)
        workspace.review_queue.turned.connect(self._mirror_selection)
        workspace.annotations.surveyed.connect(self._summarise)
        workspace.selection_changed.connect(self._mirror_selection)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.previous, actions["review.previous"], "Go back up the queue")
        bind(self.next, actions["review.next"], "Go to the next gene to review")
        bind(
            self.accept,
            actions["review.accept_and_go_on"],
            "Accept this gene, or that it is absent, and go on",
        )
        many = (
            actions["review.accept_confident"],
            actions["review.accept_proposals"],
            actions["set.bulk"],
        )
        drop_down(self.accept_all, many)
        self.finish.offer(actions)

    def _fill(self) -> None:
        queue = self._workspace.review_queue
        titles = queue.result.titles if queue.result else []
        known = self._rows if titles == self._titles else {}
        self._rows = {item: known.get(item) or _row(item, titles) for item in queue.items}
        self._titles = titles
        self.table.show_rows(list(self._rows.values()))
        self.table.setColumnHidden(_GENOMES_COLUMN, len(titles) < 2)
        self._summarise()
        self._mirror_selection()

    def _summarise(self) -> None:
        space, items = self._workspace, list(self._rows)
        doubts = sum(item.is_doubt for item in items)
        notes = [counted(doubts, "doubt")] if doubts else []
        if others := len(items) - doubts:
            notes.append(f"{others:,} {'more ' if doubts else ''}to accept")
        if waiting := space.annotations.waiting:
            notes.append(f"{counted(len(waiting), 'genome')} to come")
        done = not notes and space.review_queue.result is not None
        notes = notes or ["Nothing is left to review" if done else "Comparing the genes…"]
        notes += [f"⚠ {cause}" for _, cause in space.annotations.failures.values()]
        self._pages.setCurrentWidget(self.finish if done else self.table)
        for button in (self.previous, self.next, self.accept_all):
            button.setEnabled(bool(items))
        self.summary.setText("; ".join(notes))
        self.summary.setToolTip(tooltip("\n".join(notes)))

    def _mirror_selection(self) -> None:
        self.table.mirror_row(self._workspace.review_queue.position)
        missing = self._workspace.review_queue.missing
        self.accept.setText("Absent" if missing else "Accept")
        self.accept.setEnabled(bool(missing or self._workspace.selection.span))

    def _take_up(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._workspace.review_queue.take_up(list(self._rows)[row])

    def _reveal_place(self) -> None:
        if question := self._workspace.review_queue.question:
            self._workspace.viewport.show(question.span, margin=True)


def _row(item: QueueItem, titles: list[str]) -> Row:
    from cristae.reports.answers import item_words

    unsure = item.chance is not None and item.chance < SURE
    chance = chance_text(item.chance)
    brief, details = item_words(item, titles)
    return Row((item.name, brief, chance, str(len(item.indices))), details, (2,) if unsure else ())
