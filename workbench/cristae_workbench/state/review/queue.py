"""What is left to review in each record, the most urgent first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cristae.annotation.result import Annotation
from cristae.curation import Document, Status
from cristae.curation.edits.proposals import not_curated, not_rejected
from cristae.genome import Span
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.marks import mark_title
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.mending import Mending
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.review.entries import Entry, EntryList, paired
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.decoding import Doubt

_FLANK = 30
"""Bases shown on each side of a frameshift: few enough that their letters can be read."""


class Task(NamedTuple):
    """An entry to review. `probability` is the predicted gene's, and `span` its weakest part.

    `record` is the index of its record, if that is not the one shown. If it is `suspected`, the
    weakest part is a frameshift or an in-frame stop. `reason` is what is odd about the gene.
    """

    entry: Entry
    probability: float | None
    weakest: str
    span: Span
    record: int | None = None
    suspected: bool = False
    reason: str = ""


@dataclass(frozen=True, eq=False)
class ReviewQueue:
    """The entries that are not accepted, and the commands that go through them."""

    _shown: Shown
    _selection: Selection
    _entry_list: EntryList
    _certainty: Certainty
    _annotations: RecordAnnotations
    _storage: Storage
    _editor: Editor
    _mending: Mending
    _elsewhere: dict[int, tuple[Document, Annotation, list[Task]]] = field(default_factory=dict)

    @property
    def queue(self) -> list[Task]:
        """That of the shown record."""
        assessment = self._certainty.result
        doubts = assessment.queue if assessment else ()
        return _tasks(self._entry_list.entries, doubts, self._shifts)

    def _shifts(self, entry: Entry) -> list[Frameshift]:
        return [each.shift for each in self._mending.of(entry)]

    @property
    def whole_queue(self) -> list[Task]:
        """Record by record, for each change of record costs an analysis."""
        project, tasks = self._shown.project, []
        for index, document in enumerate(project.documents if project else ()):
            if index == self._shown.record_index:
                tasks += self.queue
            elif annotation := self._annotations.of(index):
                known = self._elsewhere.get(index)
                if not known or known[0] is not document or known[1] is not annotation:
                    proposals = not_curated(document, annotation.proposals)
                    pieced = not_rejected(document, annotation.pieced)
                    entries = paired(document, annotation.genes, proposals, pieced)
                    found = _tasks(
                        entries, annotation.doubts, partial(_predicted_shifts, annotation)
                    )
                    own = [task._replace(record=index) for task in found]
                    known = self._elsewhere[index] = document, annotation, own
                tasks += known[2]
        return tasks

    def row_in(self, tasks: Sequence[Task]) -> int | None:
        """Where the selection is among these, which may be of any record."""
        rows = [row for row, task in enumerate(tasks) if task.record is None]
        row = self._entry_list.row_among([tasks[row].entry for row in rows])
        return None if row is None else rows[row]

    def take_up(self, task: Task) -> None:
        """Select it, in its own record."""
        choose = partial(self._selection.choose, task.entry.subject, reveal=True)
        if task.record is None:
            choose()
        else:
            self._storage.choose_record(task.record, then=choose)

    def review_next(self, by: int) -> None:
        """Go along the queue. From outside it, go to the head of the shown record's part."""
        if not (tasks := self.whole_queue):
            self._shown.told.emit("Nothing is left to review")
        elif (row := self.row_in(tasks)) is None:
            self.take_up(next((task for task in tasks if task.record is None), tasks[0]))
        else:
            self.take_up(tasks[(row + by) % len(tasks)])

    def accept_and_go_on(self) -> None:
        row = self.row_in(self.whole_queue)
        if self._editor.set_status(Status.ACCEPTED) and (tasks := self.whole_queue):
            if row is None:
                self.review_next(1)
            else:
                self.take_up(tasks[row % len(tasks)])


def _predicted_shifts(annotation: Annotation, entry: Entry) -> list[Frameshift]:
    gene = None if entry.feature else entry.predicted
    return [each for each in annotation.frameshifts if gene and each.gene == gene]


def _tasks(
    entries: Sequence[Entry],
    queue: Sequence[Doubt],
    shifts_of: Callable[[Entry], Sequence[Frameshift]],
) -> list[Task]:
    """Frameshifts, genes unlike the prediction, the rest by probability, RNAs and ORFs, doubts.

    A curated feature with no prediction has no probability, and is here only if doubtful. The
    mark of a fragment or of plastid DNA needs no verdict.
    """
    doubts, tasks = {doubt.gene: doubt for doubt in queue}, []
    for entry in (each for each in entries if each.status is not Status.ACCEPTED):
        doubt = doubts.get(entry.predicted) if entry.predicted else None
        if shifts := shifts_of(entry):
            what = "in-frame stop" if shifts[0].kind is ShiftKind.STOP else "frameshift"
            around = Span(shifts[0].place.start - _FLANK, shifts[0].place.end + _FLANK)
            chance = doubt.probability if doubt else None
            tasks.append(Task(entry, chance, what, around, suspected=True))
        elif doubt:
            tasks.append(
                Task(entry, doubt.probability, doubt.weakest, doubt.span, reason=doubt.reason)
            )
        elif entry.pieced and (sure := entry.pieced.confidence):
            first = entry.pieced.local_runs[0].span
            tasks.append(Task(entry, sure.gene, "its first piece", first, reason=sure.reason))
        elif entry.proposed and entry.feature and mark_title(entry.feature):
            continue
        elif entry.predicted or entry.proposed or entry.status is Status.DOUBTFUL:
            tasks.append(Task(entry, None, "", entry.subject.span))

    def urgency(task: Task) -> tuple[float, ...]:
        entry = task.entry
        doubtful = entry.status is Status.DOUBTFUL
        return (
            doubtful,
            not task.suspected,
            not entry.differs,
            entry.proposed and not entry.pieced,
            task.probability or 0,
        )

    return sorted(tasks, key=urgency)
