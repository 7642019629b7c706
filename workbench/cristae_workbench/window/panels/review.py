"""The review queue: the genes that are not yet accepted in any record, least sure first."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from cristae.curation import Curated, Status
from cristae.genome import Genome
from cristae_workbench.state.descriptions import chance_text, class_of, counted
from cristae_workbench.state.predicting.certainty import SURE
from cristae_workbench.state.review.entries import Task
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.finish import FinishPage
from cristae_workbench.window.panels.table import Row, Table
from cristae_workbench.window.widgets.buttons import drop_down
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.plain_text import ElidedLabel, explained, tooltip
from cristae_workbench.wording import span_text

_COLUMNS = {
    "Gene": "Curated genes that differ from the prediction come first, then the least sure",
    "Look at": "A gene's least probable part, where Enter goes. For an RNA or ORF, its kind",
    "Sure": f"The probability that the predicted gene is exact. ! marks those below {SURE}",
    "Record": "The record that has it. Choosing a gene of another record shows that one",
}
_RECORD_COLUMN = 3


class ReviewPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, roster = workspace, workspace.roster
        self._tasks: list[Task] = []
        self._rows: dict[int, tuple[Task, Row]] = {}
        self.summary = ElidedLabel(muted=True)
        self.table = Table("Choose a gene to go to it", _COLUMNS, numbers=(2,), padding=8)
        self.previous = explained(QPushButton("Previous"), "Go back up the queue (Shift+F3)")
        self.next = explained(QPushButton("Next"), "Go to the next gene to review (F3)")
        self.accept = explained(QPushButton("Accept"), "Accept this gene, and go on (Ctrl+Enter)")
        self.accept_all = explained(QPushButton("Accept all…"), "Accept many at once")
        self.finish, self._pages = FinishPage(workspace), QStackedWidget()
        self._pages.addWidget(self.table)
        self._pages.addWidget(self.finish)
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        buttons.setSpacing(3)
        for button in (self.previous, self.next, self.accept, self.accept_all):
            button.setMinimumWidth(self.fontMetrics().horizontalAdvance(button.text()) + 12)
            buttons.addWidget(button)
        column.setContentsMargins(4, 2, 0, 4)
        column.addWidget(self.summary)
        column.addWidget(self._pages, 1)
        column.addLayout(buttons)

        self.previous.clicked.connect(lambda: roster.review_next(-1))
        self.next.clicked.connect(lambda: roster.review_next(1))
        self.accept.clicked.connect(roster.accept_and_go_on)
        self.table.itemSelectionChanged.connect(self._reveal)
        self.table.itemActivated.connect(self._reveal_weakest)
        fill = uncrowded(workspace, self._fill)
        workspace.certainty.changed.connect(fill)
        workspace.outlook.changed.connect(fill)
        workspace.outlook.surveyed.connect(fill)
        workspace.document_changed.connect(fill)
        workspace.selection_changed.connect(self._mirror_selection)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        many = "Accept all confident", "Accept all RNAs and ORFs"
        drop_down(self.accept_all, [actions[name] for name in many])
        self.finish.offer(actions)

    def _fill(self) -> None:
        space, storage = self._workspace, self._workspace.storage
        assert space.study and storage.project
        genomes, self._tasks = (
            [d.genome for d in storage.project.documents],
            space.roster.whole_queue,
        )
        # The other records' rows outnumber the shown one's, and no drag or edit changes them.
        self._rows = {
            id(task): self._rows.get(id(task))
            or (
                task,
                _row(task, space.study.genome if task.record is None else genomes[task.record]),
            )
            for task in self._tasks
        }
        self.table.show_rows([row for _, row in self._rows.values()])
        self.table.setColumnHidden(_RECORD_COLUMN, len(genomes) == 1)
        unsure = sum(t.probability is not None and t.probability < SURE for t in self._tasks)
        left = f"{len(self._tasks):,} to review" + f", {unsure} below {SURE}" * bool(unsure)
        notes = [left if self._tasks else "Nothing is left to review"]
        if waiting := space.outlook.waiting:
            notes.append(f"{counted(len(waiting), 'record')} to come")
        notes += [f"⚠ {cause}" for _, cause in space.outlook.failures.values()]
        self._pages.setCurrentIndex(not (self._tasks or waiting))
        for button in (self.previous, self.next, self.accept_all):
            button.setEnabled(bool(self._tasks))
        self.summary.setText("; ".join(notes))
        self.summary.setToolTip(tooltip("\n".join(notes)))
        self._mirror_selection()

    def _mirror_selection(self) -> None:
        self.table.mirror_row(self._workspace.roster.row_in(self._tasks))
        self.accept.setEnabled(self._workspace.selection.span is not None)

    def _reveal(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._workspace.roster.take_up(self._tasks[row])

    def _reveal_weakest(self) -> None:
        if (row := self.table.marked_row) is not None and self._tasks[row].record is None:
            self._workspace.viewport.show(self._tasks[row].span, margin=True)


def _kind(feature: Curated) -> str:
    kind = class_of(feature) or ("ORF" if feature.gene else feature.kind)
    vague = feature.shape and (feature.shape.partial_start or feature.shape.partial_stop)
    return f"{kind}, open end" if vague else kind


def _row(task: Task, genome: Genome) -> Row:
    entry, chance, part, span, _ = task
    unsure = chance is not None and chance < SURE
    if entry.status is Status.DOUBTFUL:
        note = "? doubtful"
    elif entry.feature and entry.proposed:
        note = _kind(entry.feature)
    elif entry.differs:
        note = "≠ prediction"
    else:
        note = (part if entry.shape and entry.shape.introns else "its ends") * unsure
    cells = entry.subject.name, note, "" if chance is None else chance_text(chance), genome.name
    return Row(cells, f"{part or entry.subject.name}: {span_text(span, genome)}", (2,) * unsure)
