"""The curated features and the predicted genes as one list, and the review queue over it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cristae.curation import Curated, Document, Status
from cristae.curation.edits.adoption import curated_for
from cristae.evaluation import same_structure, shared_bases
from cristae.genome import Gene, Span

if TYPE_CHECKING:
    from cristae_workbench.window.state.workspace import Workspace


@dataclass(frozen=True)
class Entry:
    """A curated feature, a predicted gene, or both. `differs` if both, with other exons."""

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
        return self.feature.status if self.feature else None


class Task(NamedTuple):
    """An entry to review. `probability` is the predicted gene's, and `span` its weakest part."""

    entry: Entry
    probability: float | None
    weakest: str
    span: Span


class Roster:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._listed: object = None
        self._entries: tuple[Entry, ...] = ()

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Along the genome."""
        document, genes = self._workspace.document, self._workspace.genes
        if document and self._listed != (document.features, genes):
            self._listed, self._entries = (document.features, genes), _paired(document, genes)
        return self._entries

    @property
    def uncurated(self) -> list[Gene]:
        return [each.predicted for each in self.entries if each.predicted and not each.feature]

    @property
    def queue(self) -> list[Task]:
        """Those that differ from the prediction, the rest by probability, then the doubtful.

        A curated feature with no prediction has no probability, and is here only if doubtful.
        """
        assessment = self._workspace.certainty.assessment
        doubts = {doubt.gene: doubt for doubt in assessment.queue} if assessment else {}
        tasks = []
        for entry in (each for each in self.entries if each.status is not Status.ACCEPTED):
            if entry.predicted and (doubt := doubts.get(entry.predicted)):
                tasks.append(Task(entry, doubt.probability, doubt.weakest, doubt.span))
            elif entry.predicted or entry.status is Status.DOUBTFUL:
                tasks.append(Task(entry, None, "", entry.subject.span))
        return sorted(
            tasks,
            key=lambda t: (
                t.entry.status is Status.DOUBTFUL,
                not t.entry.differs,
                t.probability or 0,
            ),
        )

    def row_among(self, entries: list[Entry] | tuple[Entry, ...]) -> int | None:
        """Where the selection is among these."""
        feature, gene = self._workspace.selection.feature, self._workspace.selected
        for row, each in enumerate(entries):
            if each.feature is feature if feature else gene and each.predicted == gene:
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
        """Go along the queue. From outside it, go to its head."""
        entries = [task.entry for task in self.queue]
        row = self.row_among(entries)
        self._visit(entries, 0 if row is None else row + by)
        if not entries:
            self._workspace.told.emit("Nothing is left to review")

    def accept_and_go_on(self) -> None:
        row = self.row_among([task.entry for task in self.queue])
        if self._workspace.editor.set_status(Status.ACCEPTED):
            self._visit([task.entry for task in self.queue], row or 0)

    def _visit(self, entries: list[Entry], row: int) -> None:
        if entries:
            self._workspace.selection.choose(entries[row % len(entries)].subject, reveal=True)


def _paired(document: Document, genes: tuple[Gene, ...]) -> tuple[Entry, ...]:
    genome, entries = document.genome, []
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
