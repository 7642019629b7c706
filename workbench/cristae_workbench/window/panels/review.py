"""The review queue: the genes that are not yet accepted in any record, least sure first."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from cristae.annotation.result import SURE
from cristae.curation import Status
from cristae.genome import Feature, Genome
from cristae.reports.wording import counted, span_text
from cristae_workbench.state.descriptions import chance_text, class_of, reason_text
from cristae_workbench.state.review.queue import Task
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.finish import FinishPage
from cristae_workbench.window.widgets.buttons import bind, drop_down
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.frameshift_choice import FrameshiftChoice
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel, explained, tooltip
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "Gene": "First frameshifts, then curated genes unlike the prediction, then the least sure",
    "Look at": "What is odd about a gene, or its least probable part, where Enter goes",
    "Sure": f"The probability that the predicted gene is exact. ! marks those below {SURE}",
    "Record": "The record that has it. Choosing a gene of another record shows that one",
}
_RECORD_COLUMN = 3


class ReviewPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._tasks: list[Task] = []
        self._rows: dict[int, tuple[Task, Row]] = {}
        self.summary = ElidedLabel(muted=True)
        self.table = Table("Choose a gene to go to it", _COLUMNS, numbers=(2,), wide=1, padding=8)
        self.previous, self.next = QPushButton("Previous"), QPushButton("Next")
        self.accept = QPushButton("Accept")
        self.accept_all = explained(QPushButton("Accept all…"), "Accept many at once")
        self.finish, self._pages = FinishPage(workspace), QStackedWidget()
        self._pages.addWidget(self.table)
        self._pages.addWidget(self.finish)
        buttons = self.previous, self.next, self.accept, self.accept_all
        for button in buttons:
            button.setMinimumWidth(self.fontMetrics().horizontalAdvance(button.text()) + 12)
        foot = hbox(*buttons, spacing=3)
        self.choice = FrameshiftChoice(workspace)
        self.reason = PlainLabel(wrap=True)
        self.reason.hide()
        parts = self.summary, (self._pages, 1), self.reason, self.choice, foot
        vbox(*parts, on=self, margins=(4, 2, 0, 4))

        self.table.itemSelectionChanged.connect(self._reveal)
        self.table.itemActivated.connect(self._reveal_weakest)
        fill = uncrowded(workspace, self._fill)
        workspace.certainty.changed.connect(fill)
        workspace.annotations.changed.connect(fill)
        workspace.annotations.surveyed.connect(fill)
        workspace.document_changed.connect(fill)
        workspace.selection_changed.connect(self._mirror_selection)
        workspace.mending.found.connect(fill)
        workspace.mending.changed.connect(lambda: self.choice.present(workspace.mending.current))

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.previous, actions["review.previous"], "Go back up the queue")
        bind(self.next, actions["review.next"], "Go to the next gene to review")
        bind(self.accept, actions["review.accept_and_go_on"], "Accept this gene, and go on")
        many = actions["review.accept_confident"], actions["review.accept_proposals"]
        drop_down(self.accept_all, many)
        self.finish.offer(actions)

    def _fill(self) -> None:
        space = self._workspace
        assert space.study and space.project
        genomes = [document.genome for document in space.project.documents]
        genomes[space.record_index] = space.study.genome
        self._tasks = space.review_queue.whole_queue
        # The other records' rows outnumber the shown one's, and no drag or edit changes them.
        known, self._rows = self._rows, {}
        for task in self._tasks:
            genome = genomes[space.record_index if task.record is None else task.record]
            self._rows[id(task)] = known.get(id(task)) or (task, _row(task, genome))
        self.table.show_rows([row for _, row in self._rows.values()])
        self.table.setColumnHidden(_RECORD_COLUMN, len(genomes) == 1)
        unsure = sum(t.probability is not None and t.probability < SURE for t in self._tasks)
        left = f"{len(self._tasks):,} to review" + (f", {unsure} below {SURE}" if unsure else "")
        notes = [left if self._tasks else "Nothing is left to review"]
        if waiting := space.annotations.waiting:
            notes.append(f"{counted(len(waiting), 'record')} to come")
        notes += [f"⚠ {cause}" for _, cause in space.annotations.failures.values()]
        self._pages.setCurrentIndex(not (self._tasks or waiting))
        for button in (self.previous, self.next, self.accept_all):
            button.setEnabled(bool(self._tasks))
        self.summary.setText("; ".join(notes))
        self.summary.setToolTip(tooltip("\n".join(notes)))
        self._mirror_selection()

    def _mirror_selection(self) -> None:
        row = self._workspace.review_queue.row_in(self._tasks)
        self.table.mirror_row(row)
        self.reason.setText("" if row is None else reason_text(self._tasks[row].reason))
        self.reason.setVisible(bool(self.reason.text()))
        self.accept.setEnabled(self._workspace.selection.span is not None)

    def _reveal(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._workspace.review_queue.take_up(self._tasks[row])

    def _reveal_weakest(self) -> None:
        if (row := self.table.marked_row) is not None and self._tasks[row].record is None:
            self._workspace.viewport.show(self._tasks[row].span, margin=True)


def _kind(feature: Feature) -> str:
    kind = class_of(feature) or ("ORF" if feature.gene else feature.kind)
    vague = feature.shape and (feature.shape.partial_start or feature.shape.partial_stop)
    return f"{kind}, open end" if vague else kind


def _row(task: Task, genome: Genome) -> Row:
    entry, chance, part, span = task[:4]
    unsure = chance is not None and chance < SURE
    if entry.status is Status.DOUBTFUL:
        note = "? doubtful"
    elif task.suspected:
        note = f"⚠ {part}"
    elif entry.feature and entry.proposed and not entry.pieced:
        note = _kind(entry.feature)
    elif entry.differs:
        note = "≠ prediction"
    elif unsure and task.reason:
        note = task.reason
    elif unsure:
        note = part if entry.shape and entry.shape.introns else "its ends"
    else:
        note = ""
    cells = entry.subject.name, note, "" if chance is None else chance_text(chance), genome.name
    tip = f"{part or entry.subject.name}: {span_text(span, genome)}\n{reason_text(task.reason)}"
    return Row(cells, tip.rstrip(), (2,) if unsure else ())
