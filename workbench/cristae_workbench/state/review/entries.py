"""The curated features and the predicted genes as one list, and the review queue over it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cristae.curation import Curated, Document, Status
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import not_curated
from cristae.evaluation import same_structure, shared_bases
from cristae.genome import Gene, Span

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast
    from cristae.decoding import Doubt
    from cristae_workbench.state.workspace import Workspace

MOST_LISTED = 300
"""Curated features of a chromosome. With more, each edit would be slow to list and to map them."""


@dataclass(frozen=True)
class Entry:
    """A curated feature, a predicted gene, or both. `differs` if both, with other exons.

    A predicted RNA or ORF is a `feature` that is `proposed`.
    """

    feature: Curated | None
    predicted: Gene | None
    differs: bool = False

    @property
    def subject(self) -> Curated | Gene:
        """The curator's version comes first, so that accepting it never undoes a correction."""
        subject = self.feature or self.predicted
        assert subject
        return subject

    @property
    def shape(self) -> Gene | None:
        return self.feature.shape if self.feature else self.predicted

    @property
    def status(self) -> Status | None:
        return self.feature.status if self.feature and not self.proposed else None

    @property
    def proposed(self) -> bool:
        return bool(self.feature and self.feature.proposed)


class Task(NamedTuple):
    """An entry to review. `probability` is the predicted gene's, and `span` its weakest part.

    `record` is the index of its record, if that is not the one shown.
    """

    entry: Entry
    probability: float | None
    weakest: str
    span: Span
    record: int | None = None


class Roster:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._listed: object = None
        self._entries: tuple[Entry, ...] = ()
        self._open: tuple[object, list[Curated]] = None, []
        self._elsewhere: dict[int, tuple[Document, Forecast, list[Task]]] = {}

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Along the genome. Of a chromosome with many features, those of the decoded region."""
        document, genes = self._workspace.document, self._workspace.genes
        proposals, study = self.proposals, self._workspace.study
        if (
            document
            and study
            and self._listed != (listed := (document.features, genes, proposals, study.region))
        ):
            if study.regional and len(document.features) > MOST_LISTED:
                start, end = study.region.start, study.region.end
                near = (f for f in document.features if f.span.start < end and start < f.span.end)
                document = replace(document, features=tuple(near))
            self._listed, self._entries = listed, paired(document, genes, proposals)
        return self._entries

    @property
    def proposals(self) -> list[Curated]:
        """The predicted RNAs and ORFs that nothing curated stands for."""
        document, every = self._workspace.document, self._workspace.outlook.proposals
        # Kept apart from the entries, which a drag renews many times a second.
        if document and self._open[0] != (question := (document.features, document.pins, every)):
            self._open = question, not_curated(document, every)
        return self._open[1]

    @property
    def queue(self) -> list[Task]:
        """That of the shown record."""
        assessment = self._workspace.certainty.assessment
        return _tasks(self.entries, assessment.queue if assessment else ())

    @property
    def whole_queue(self) -> list[Task]:
        """Record by record, for each change of record costs an analysis."""
        storage, tasks = self._workspace.storage, []
        for index, document in enumerate(storage.project.documents if storage.project else ()):
            if index == storage.index:
                tasks += self.queue
            elif forecast := self._workspace.outlook.of(index):
                known = self._elsewhere.get(index)
                if not known or known[0] is not document or known[1] is not forecast:
                    entries = paired(
                        document, forecast.genes, not_curated(document, forecast.proposals)
                    )
                    own = [task._replace(record=index) for task in _tasks(entries, forecast.doubts)]
                    known = self._elsewhere[index] = document, forecast, own
                tasks += known[2]
        return tasks

    def row_in(self, tasks: Sequence[Task]) -> int | None:
        """Where the selection is among these, which may be of any record."""
        rows = [row for row, task in enumerate(tasks) if task.record is None]
        row = self.row_among([tasks[row].entry for row in rows])
        return None if row is None else rows[row]

    def take_up(self, task: Task) -> None:
        """Select it, in its own record."""
        choose = partial(self._workspace.selection.choose, task.entry.subject, reveal=True)
        if task.record is None:
            choose()
        else:
            self._workspace.storage.choose_record(task.record, then=choose)

    def row_among(self, entries: list[Entry] | tuple[Entry, ...]) -> int | None:
        """Where the selection is among these."""
        feature, gene = self._workspace.selection.feature, self._workspace.selected
        for row, each in enumerate(entries):
            if (
                (each.feature and each.feature.id == feature.id)
                if feature
                else gene and each.predicted == gene
            ):
                return row
        return None

    @property
    def selected(self) -> Entry | None:
        row = self.row_among(self.entries)
        return None if row is None else self.entries[row]

    def step(self, by: int) -> None:
        """Along the genome."""
        entries = [e for e in self.entries if not e.feature or e.feature.kind != "source"]
        row = self.row_among(entries)
        self._visit(entries, (min(-by, 0) if row is None else row) + by)

    def review_next(self, by: int) -> None:
        """Go along the queue. From outside it, go to the head of the shown record's part."""
        if not (tasks := self.whole_queue):
            self._workspace.told.emit("Nothing is left to review")
        elif (row := self.row_in(tasks)) is None:
            self.take_up(next((task for task in tasks if task.record is None), tasks[0]))
        else:
            self.take_up(tasks[(row + by) % len(tasks)])

    def accept_and_go_on(self) -> None:
        row = self.row_in(self.whole_queue)
        if self._workspace.editor.set_status(Status.ACCEPTED) and (tasks := self.whole_queue):
            if row is None:
                self.review_next(1)
            else:
                self.take_up(tasks[row % len(tasks)])

    def _visit(self, entries: list[Entry], row: int) -> None:
        if entries:
            self._workspace.selection.choose(entries[row % len(entries)].subject, reveal=True)


def _tasks(entries: Sequence[Entry], queue: Sequence[Doubt]) -> list[Task]:
    """Those that differ from the prediction, the rest by probability, RNAs and ORFs, the doubtful.

    A curated feature with no prediction has no probability, and is here only if doubtful.
    """
    doubts, tasks = {doubt.gene: doubt for doubt in queue}, []
    for entry in (each for each in entries if each.status is not Status.ACCEPTED):
        if entry.predicted and (doubt := doubts.get(entry.predicted)):
            tasks.append(Task(entry, doubt.probability, doubt.weakest, doubt.span))
        elif entry.predicted or entry.proposed or entry.status is Status.DOUBTFUL:
            tasks.append(Task(entry, None, "", entry.subject.span))

    def urgency(task: Task) -> tuple[float, ...]:
        entry = task.entry
        doubtful = entry.status is Status.DOUBTFUL
        return doubtful, not entry.differs, entry.proposed, task.probability or 0

    return sorted(tasks, key=urgency)


def paired(
    document: Document, genes: Sequence[Gene], proposals: Sequence[Curated]
) -> tuple[Entry, ...]:
    """Along the genome. `proposals` are those that are not curated."""
    genome = document.genome
    entries = [Entry(each, None) for each in proposals]
    rivals: dict[int, list[Gene]] = {}
    for gene in genes:
        if there := curated_for(document, gene):
            rivals.setdefault(there.id, []).append(gene)
        else:
            entries.append(Entry(None, gene))
    for feature in document.features:
        if (shape := feature.shape) and feature.id in rivals:
            # Where the prediction has a curated gene in pieces, the largest stands for them.
            gene, *pieces = rivals[feature.id]
            if pieces:
                gene = max(gene, *pieces, key=partial(shared_bases, genome, shape))
            alike = gene.exons == shape.exons or same_structure(genome, gene, shape)
            entries.append(Entry(feature, gene, not alike))
        else:
            entries.append(Entry(feature, None))
    return tuple(sorted(entries, key=lambda each: each.subject.span.start))
