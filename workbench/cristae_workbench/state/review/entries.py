"""The curated features and the predicted genes as one list."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from cristae.annotation.result import Score, is_pieced, score_of
from cristae.curation import Document, Status
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import standing_for
from cristae.evaluation import same_structure, shared_bases
from cristae.evaluation.accuracy import same_parts
from cristae.genome import Confidence, Feature, Gene, Span
from cristae.reports.grades import score_sentence
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import reason_text
from cristae_workbench.state.editing.selection import Selection, identity
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.shown import Shown

MOST_LISTED = 300
"""Curated features of a chromosome. With more, each edit would be slow to list and to map them."""


@dataclass(frozen=True)
class Entry:
    """A curated feature, a predicted gene, or both. `differs` if both, with other exons.

    A predicted RNA or ORF is a `feature` that is `predicted`. So is a gene in pieces until it is
    curated, and `pieced` has its prediction either way.
    """

    feature: Feature | None
    predicted: Gene | None
    differs: bool = False
    pieced: Feature | None = None

    @property
    def subject(self) -> Feature | Gene:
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
        return bool(self.feature and self.feature.predicted)

    def confidence(self, certainty: Certainty) -> Confidence | None:
        """That of the predicted version, unless the curated one differs."""
        if self.differs:
            return None
        if self.predicted:
            return certainty.of(self.predicted)
        own = self.pieced or self.feature
        return own.confidence if own else None

    def score(self, shown: Shown) -> Score | None:
        return score_of(shown.annotation, self.subject) if shown.annotation else None


def doubt_text(sure: Confidence | None, score: Score | None) -> str:
    """What is odd about a gene, and what the grade of a tRNA or an ORF rests on. Often nothing."""
    sentences = reason_text(sure.reason) if sure else "", score_sentence(score) if score else ""
    return " ".join(filter(None, sentences))


class EntryList:
    """The entries of the shown record, and the place of the selection among them."""

    def __init__(self, shown: Shown, selection: Selection) -> None:
        self._shown, self._selection = shown, selection
        self._listed: object = None
        self._entries: tuple[Entry, ...] = ()

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Along the genome. Of a chromosome with many features, those of the decoded region."""
        document, genes = self._shown.document, self._shown.genes
        proposals, study = self._shown.uncurated_proposals, self._shown.study
        pieced = self._shown.pieced
        if (
            document
            and study
            and self._listed
            != (listed := (document.features, genes, proposals, pieced, study.region))
        ):
            if study.regional and len(document.features) > MOST_LISTED:
                start, end = study.region.start, study.region.end
                near = (f for f in document.features if f.span.start < end and start < f.span.end)
                document = replace(document, features=tuple(near))
            self._listed, self._entries = listed, paired(document, genes, proposals, pieced)
        return self._entries

    def row_among(self, entries: Sequence[Entry]) -> int | None:
        """Where the selection is among these."""
        return _row_of(self._selection.subject, entries)

    def rows_among(self, entries: Sequence[Entry]) -> list[int]:
        """Where all that are selected are, in the order of their selection."""
        rows = (_row_of(each, entries) for each in self._selection.subjects)
        return list(dict.fromkeys(row for row in rows if row is not None))

    @property
    def selected(self) -> Entry | None:
        row = self.row_among(self.entries)
        return None if row is None else self.entries[row]

    def step(self, by: int) -> None:
        """Along the genome."""
        entries = self._without_source()
        row = self.row_among(entries)
        if entries:
            row = (min(-by, 0) if row is None else row) + by
            self._selection.choose(entries[row % len(entries)].subject, reveal=True)

    def select_within(self, span: Span) -> None:
        """All that lie wholly in it, on either strand."""
        assert self._shown.document
        overlap = self._shown.document.genome.overlap
        subjects = (each.subject for each in self._without_source())
        if inside := [each for each in subjects if overlap(each.span, span) == len(each.span)]:
            self._selection.choose_several(inside)
            self._shown.told.emit(f"Selected {counted(len(inside), 'feature')}")
        else:
            self._shown.refused.emit("no feature lies wholly in the marked range")

    def _without_source(self) -> list[Entry]:
        return [e for e in self.entries if not e.feature or e.feature.kind != "source"]


def _row_of(subject: Feature | Gene | None, entries: Sequence[Entry]) -> int | None:
    if isinstance(subject, Feature):
        wanted = identity(subject)
        rows = (n for n, e in enumerate(entries) if e.feature and identity(e.feature) == wanted)
    else:
        rows = (n for n, e in enumerate(entries) if subject and e.predicted == subject)
    return next(rows, None)


def paired(
    document: Document,
    genes: Sequence[Gene],
    proposals: Sequence[Feature],
    pieced: Sequence[Feature] = (),
) -> tuple[Entry, ...]:
    """Along the genome. `proposals` are those that are not curated, and `pieced` not rejected."""
    genome = document.genome
    entries = [Entry(each, None, pieced=each if is_pieced(each) else None) for each in proposals]
    joined = {there.id: cds for cds in pieced if (there := standing_for(document, cds))}
    rivals: dict[int, list[Gene]] = {}
    for gene in genes:
        if there := curated_for(document, gene):
            rivals.setdefault(there.id, []).append(gene)
        else:
            entries.append(Entry(None, gene))
    for feature in document.features:
        if cds := joined.get(feature.id):
            entries.append(Entry(feature, None, not same_parts(genome, feature, cds), cds))
        elif (shape := feature.shape) and feature.id in rivals:
            # Where the prediction has a curated gene in pieces, the largest stands for them.
            gene, *pieces = rivals[feature.id]
            if pieces:
                gene = max(gene, *pieces, key=partial(shared_bases, genome, shape))
            alike = gene.exons == shape.exons or same_structure(genome, gene, shape)
            entries.append(Entry(feature, gene, not alike))
        else:
            entries.append(Entry(feature, None))
    return tuple(sorted(entries, key=lambda each: each.subject.span.start))
