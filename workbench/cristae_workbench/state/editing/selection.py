"""What is selected: a gene of any track or a curated feature, and one part of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from cristae.curation.edits.proposals import standing_for
from cristae.curation.imported import is_imported
from cristae.curation.renumbering import renumbered_gene, renumbered_member
from cristae.curation.structure import ordinal, whole_index
from cristae.evaluation import shared_bases
from cristae.genome import Feature, Gene, Span, Strand
from cristae.genome.replacement import Replacement
from cristae_workbench.state.events import Event
from cristae_workbench.state.shown import Shown
from cristae_workbench.state.viewport import find_place

_AROUND_AN_EDGE = 36
"""Bases on each side: few enough that their letters can be read."""


class Kind(Enum):
    EXON = "exon"
    INTRON = "intron"
    LEFT = "left edge"
    RIGHT = "right edge"


@dataclass(frozen=True)
class GenePart:
    """`index` counts from the left. An edge has the index of its exon."""

    kind: Kind
    index: int

    @classmethod
    def at(cls, shape: Gene, position: int) -> GenePart | None:
        pieces = (part for part in parts_of(shape) if not part.is_edge)
        return next(
            (p for p in pieces if p.span(shape).start <= position < p.span(shape).end), None
        )

    @property
    def is_edge(self) -> bool:
        return self.kind in (Kind.LEFT, Kind.RIGHT)

    @property
    def left(self) -> bool:
        return self.kind is Kind.LEFT

    def span(self, shape: Gene) -> Span:
        """For an edge, that of its exon."""
        return (shape.introns if self.kind is Kind.INTRON else shape.exons)[self.index]

    def position(self, shape: Gene) -> int:
        """The boundary that an edge is, or else the part's left end."""
        return self.span(shape).end if self.kind is Kind.RIGHT else self.span(shape).start

    def intron(self, shape: Gene) -> int | None:
        """The intron that it is, or is an end of."""
        index = self.index - self.left
        return index if self.kind is not Kind.EXON and 0 <= index < len(shape.introns) else None

    def title(self, shape: Gene, before: int = 0) -> str:
        """`before` counts the exons of the runs before this one."""
        if not self.is_edge:
            return ordinal(shape, self.kind.value, self.index, before)
        end = "5'" if self.left == (shape.strand is Strand.FORWARD) else "3'"
        return f"the {end} end of {ordinal(shape, 'exon', self.index, before)}"


def parts_of(shape: Gene) -> list[GenePart]:
    """From left to right."""
    kinds = Kind.LEFT, Kind.EXON, Kind.RIGHT, Kind.INTRON
    return [GenePart(kind, index) for index in range(len(shape.exons)) for kind in kinds][:-1]


def identity(feature: Feature) -> object:
    """What lasts of it through edits, or of a predicted one through a change of the bonuses."""
    return (feature.kind, feature.strand, feature.span) if feature.predicted else feature.id


class Selection:
    """`gene` is set for a protein gene, and `feature` if it is curated or has a curated twin.

    A predicted RNA, ORF or gene in pieces is a `feature` too, but a `predicted` one. Of one in
    several runs, `shape` and `gene` are the run with the index `run`.

    The selection of a curated feature follows it through edits. Any other follows
    the prediction. `base` is the one that was clicked, unwrapped like the shape.

    `several` has all that are selected, if that is more than one, each as `subject` would have it.
    The last of them is the `subject`, which commands on one feature are for.
    """

    def __init__(self, shown: Shown) -> None:
        self.gene: Gene | None = None
        self.feature: Feature | None = None
        self.several: tuple[Feature | Gene, ...] = ()
        self.run = 0
        self.part: GenePart | None = None
        self.base: int | None = None
        self.part_changed: Event[[]] = Event()
        self.picked: Event[[]] = Event()
        """The curator has chosen a feature or stepped to a part, and the other events follow."""
        self.intron_picked: Event[[Gene, int]] = Event()
        self._shown = shown
        self._id: object = None
        self._chosen: Gene | None = None
        self._awaited: Feature | None = None
        """An RNA or an ORF that was selected before a correction, until it is proposed again."""
        shown.annotation_changed.connect(self._follow_annotation)

    @property
    def subject(self) -> Feature | Gene | None:
        return self.feature or self.gene

    @property
    def subjects(self) -> tuple[Feature | Gene, ...]:
        """All that are selected, however many."""
        return self.several or ((self.subject,) if self.subject else ())

    @property
    def shape(self) -> Gene | None:
        if not self.feature:
            return self.gene
        return self.feature.runs[self.run] if self.feature.runs else None

    @property
    def part_title(self) -> str:
        """As "intron 2", counted from the 5' end of the whole feature."""
        assert self.part and self.shape
        before = self.feature.runs[: self.run] if self.feature else ()
        return self.part.title(self.shape, sum(len(run.exons) for run in before))

    @property
    def part_index(self) -> int:
        """That of the part among the exons or introns of the whole feature, as edits take it."""
        assert self.part
        if not self.feature:
            return self.part.index
        kind = "intron" if self.part.kind is Kind.INTRON else "exon"
        return whole_index(self.feature.runs, self.run, kind, self.part.index)

    @property
    def span(self) -> Span | None:
        runs = self.feature.local_runs if self.feature else ()
        chosen = self.shape or next(iter(runs), self.feature)
        return chosen.span if chosen else None

    def choose(self, chosen: Gene | Feature | None, *, reveal: bool = False) -> None:
        self.several = ()
        self._focus(chosen)
        self._announce()
        if reveal:
            self.reveal()

    def choose_several(self, chosen: Iterable[Feature | Gene]) -> None:
        self._take_several(map(self._subject_for, chosen))
        self._announce()

    def toggle(self, chosen: Feature | Gene) -> None:
        """Add it to those that are selected, or take it out."""
        subject, before = self._subject_for(chosen), self.subjects
        others = [each for each in before if each != subject]
        self.choose_several(others if subject in before else [*others, subject])

    def reveal(self) -> None:
        if span := self.span:
            self._shown.viewport.show(span, margin=True)

    def go_to(self, text: str) -> None:
        """Show a position, a range or a gene. Raises InputError if there is no such place."""
        shown = self._shown
        if shown.study:
            place = find_place(
                text, shown.study.genome, shown.study.clade, shown.known_shapes, self.shape
            )
            if isinstance(place, Gene):
                self.choose(place, reveal=True)
            else:
                shown.viewport.show(place)

    def choose_part(self, part: GenePart | None, base: int | None = None) -> None:
        self.part, self.base = part, base
        if part and self.gene and (intron := part.intron(self.gene)) is not None:
            self.intron_picked.emit(self.gene, intron)
        self.part_changed.emit()

    def take_intron(self, gene: Gene, intron: int) -> None:
        """An intron that is chosen in a panel is the one that the next command is for."""
        if gene == self.gene and not (self.part and self.part.intron(gene) == intron):
            self.part, self.base = GenePart(Kind.INTRON, intron), None
            self.part_changed.emit()

    def step_part(self, step: int, *, edges: bool) -> None:
        """In reading order, over the edges or else over the exons and introns."""
        if not (shape := self.shape):
            return
        order = parts_of(shape)[:: shape.strand * step]
        after = order.index(self.part) + 1 if self.part else 0
        onward = [each for each in order[after:] if each.is_edge == edges]
        if not onward and self.feature and len(runs := self.feature.runs) > 1:
            self.choose(shape := runs[(self.run + step) % len(runs)])
            order = parts_of(shape)[:: shape.strand * step]
        part = next(each for each in (*onward, *order) if each.is_edge == edges)
        self.picked.emit()
        self.choose_part(part)
        at = part.position(shape)
        around = Span(at - _AROUND_AN_EDGE, at + _AROUND_AN_EDGE)
        self._shown.viewport.show(around if edges else part.span(shape), margin=not edges)
        self._shown.told.emit(f"{shape.name}: {self.part_title}")

    def forget(self, *, wholly: bool) -> None:
        """Positions have lost their meaning. An id keeps it, unless the record is another."""
        self.gene = self._chosen = self._awaited = self.part = self.base = None
        self.several = ()
        self._id = None if wholly or not self.feature or self.feature.predicted else self.feature.id

    def follow_correction(self, change: Replacement) -> None:
        """What was selected is found again on the corrected bases, by the next prediction."""
        self.base, self.several = None, ()
        self._chosen = renumbered_gene(self._chosen, change) if self._chosen else None
        if self.feature and self.feature.predicted:
            self._awaited = renumbered_member(self.feature, change)
            self._id = self._chosen = self.feature = self.gene = None

    def follow_edit(self, subject: int | None) -> bool:
        """Tells whether the selection has changed, as `follow_prediction` does."""
        several = self.several
        if subject is not None:
            if self.feature and subject != self.feature.id:
                self.part = self.base = None
            self._id, self.several = subject, ()
        moved = self._update(self.gene if self._id is None else self._successor(self._chosen))
        return moved or several != self.several

    def follow_prediction(self) -> bool:
        return self._update(self._successor(self._chosen))

    def _announce(self) -> None:
        self.picked.emit()
        self._shown.selection_changed.emit()

    def _focus(self, chosen: Gene | Feature | None) -> None:
        run, self._awaited = 0, None
        if isinstance(chosen, Gene):
            chosen, run = self._whole_of(chosen)
        if isinstance(chosen, Feature):
            self._take(self._curated_alike(chosen), run)
        else:
            self._take_gene(chosen, self._twin(chosen))
        self._chosen, self.part, self.base = self.gene, None, None

    def _whole_of(self, gene: Gene) -> tuple[Feature | Gene, int]:
        """The RNA, ORF or gene in pieces that it is a run of, and which. Else the gene itself."""
        if (twin := self._twin(gene)) and not twin.gene:
            return twin, [each.exons for each in twin.local_runs].index(gene.exons)
        if not twin and gene not in self._shown.genes:
            own = (each for each in self._shown.proposals if gene in each.local_runs)
            if proposal := next(own, None):
                return proposal, proposal.local_runs.index(gene)
        return gene, 0

    def _subject_for(self, chosen: Feature | Gene) -> Feature | Gene:
        """What `subject` would be, so that a gene is one, in whichever track it is clicked."""
        whole = self._whole_of(chosen)[0] if isinstance(chosen, Gene) else chosen
        if isinstance(whole, Feature):
            return self._curated_alike(whole)
        return self._twin(whole) or whole

    def _take_several(self, subjects: Iterable[Feature | Gene]) -> None:
        every = tuple(dict.fromkeys(subjects))
        self.several = every if len(every) > 1 else ()
        self._focus(every[-1] if every else None)

    def _follow_several(self) -> bool:
        before = self.several
        now = tuple(map(self._subject_for, filter(None, map(self._present_version, before))))
        if now != before:
            self._take_several(now)
        return now != before

    def _present_version(self, old: Feature | Gene) -> Feature | Gene | None:
        if isinstance(old, Gene):
            return old if old in self._shown.genes else self._successor(old)
        if same := self._find(identity(old), old):
            return same
        # Undo has taken it out of the curated ones, and left its prediction.
        proposal = next((each for each in self._shown.proposals if each.parts == old.parts), None)
        return proposal or (old.gene if old.gene in self._shown.genes else None)

    def _find(self, id: object, chosen: Feature | None) -> Feature | None:
        """By its `identity`. An imported feature is in no list, so the `chosen` one is asked."""
        document = self._shown.document
        own = document.features if document else ()
        imported = document and chosen and chosen.predicted and is_imported(chosen, document)
        features = (*own, *([chosen] if chosen and imported else []), *self._shown.proposals)
        return next((each for each in features if identity(each) == id), None)

    def _update(self, otherwise: Gene | None) -> bool:
        if self.several:
            return self._follow_several()
        before, shape = (self.gene, self.feature), self.shape
        if feature := self._find(self._id, self.feature):
            self._take(self._curated_alike(feature), self.run)
            self._chosen = self.gene
        else:
            self._take_gene(otherwise, self._whole_twin(otherwise))
        if not (shape and self.shape and len(shape.exons) == len(self.shape.exons)):
            self.part = self.base = None
        return before != (self.gene, self.feature)

    def _take(self, feature: Feature, run: int) -> None:
        self._id, self.feature = identity(feature), feature
        self.run = run if run < len(feature.runs) else 0
        self.gene = self.shape if feature.codes else None

    def _take_gene(self, gene: Gene | None, twin: Feature | None) -> None:
        self._id, self.feature, self.gene, self.run = None, twin, gene, 0

    def _follow_annotation(self) -> None:
        if awaited := self._awaited:
            self._awaited = None
            self._take(awaited, 0)
        if self.several or (self.feature and self.feature.predicted):
            self._update(None)
            self._shown.selection_changed.emit()

    def _curated_alike(self, feature: Feature) -> Feature:
        """For a proposal, the curated feature with the same exons, if there is one."""
        document = self._shown.document
        there = standing_for(document, feature) if document and feature.predicted else None
        alike = there and there.shape and feature.shape and there.shape.exons == feature.shape.exons
        return there if there and (alike or there.parts == feature.parts) else feature

    def _whole_twin(self, gene: Gene | None) -> Feature | None:
        twin = self._twin(gene)
        return twin if twin and len(twin.runs) == 1 else None

    def _twin(self, gene: Gene | None) -> Feature | None:
        if not (gene and (document := self._shown.document)):
            return None
        twins = [
            each
            for each in document.features
            for shape in each.local_runs
            if (shape.exons, shape.strand) == (gene.exons, gene.strand)
            and (each.kind == "CDS" or shape.name == gene.name)
        ]
        return max(twins, key=lambda each: any(run is gene for run in each.runs), default=None)

    def _successor(self, chosen: Gene | None) -> Gene | None:
        """The gene that now stands where the chosen one did, so that a selection survives."""
        shown = self._shown
        if chosen is None or shown.study is None:
            return None
        shares = {gene: shared_bases(shown.study.genome, gene, chosen) for gene in shown.genes}
        if any(shares.values()):
            return max(shares, key=shares.__getitem__)
        return chosen if chosen in shown.known_genes else None
