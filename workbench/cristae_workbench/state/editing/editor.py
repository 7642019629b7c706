"""The curator's commands on features: each turns the selection or the mark into one edit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Change, Document, Status, edits
from cristae.curation.coordinates import parse_coordinates
from cristae.curation.edits.features import insert
from cristae.curation.edits.proposals import not_rejected
from cristae.curation.frames import run_to_stop
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Span, Strand
from cristae.reports.wording import counted
from cristae_workbench.state.editing import verdicts
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Kind, Selection
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.predicting.hint_choice import HintChoice
from cristae_workbench.state.predicting.rivals import Rivals
from cristae_workbench.state.review.entries import EntryList
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.alignment.proteins.junctions import Junction

FeatureEdit = Callable[[Document, int], Change]


@dataclass(frozen=True, eq=False)
class Editor:
    """A gene that is not yet curated is promoted by its first edit, in the same step.

    Verdicts and merging are for all that are selected, and other edits for the last of them.
    """

    _shown: Shown
    _journal: Journal
    _selection: Selection
    _marking: Marking
    _entry_list: EntryList
    _certainty: Certainty
    _annotations: RecordAnnotations
    _rivals: Rivals
    _hint_choice: HintChoice

    def change(self, edit: FeatureEdit, gesture: object = None) -> bool:
        """Edit the selected feature, and tell whether that could be done."""
        return self._journal.perform(lambda document: edit(*self.target(document)), gesture)

    def target(self, document: Document) -> tuple[Document, int]:
        """The document with the selection curated, and its id there."""
        if not (subject := self._selection.subject):
            raise EditError("select a gene or another feature first")
        return verdicts.with_curated(document, subject, self._described(subject))

    def _described(self, *subjects: Feature | Gene) -> tuple[Feature, ...]:
        """Only a decoded gene needs them, so no other edit waits for the annotation."""
        needed = any(isinstance(each, Gene) for each in subjects)
        return self._annotations.now().described if needed else ()

    def set_status(self, status: Status) -> bool:
        subject = self._selection.subject

        def accept(document: Document) -> Change:
            _, document, id = self._promoted(document)
            assert id is not None
            accepted = edits.set_status(document, id, status)
            return accepted._replace(name=f"Accept {document.find(id).name}")

        if several := self._selection.several:
            judge = partial(verdicts.with_status, subjects=several, status=status)
            return self._journal.perform(partial(judge, described=self._described(*several)))
        if status is Status.ACCEPTED and subject and not verdicts.is_curated(subject):
            return self._journal.perform(accept)
        return self.change(partial(edits.set_status, status=status))

    def accept_confident(self) -> None:
        study = self._shown.study
        genes = [g for g in self._certainty.genes() if study and study.trusts(g.span)]
        annotation = self._annotations.now()
        # However well the rest of it fits, a frameshift needs the curator's own choice.
        genes = [g for g in genes if all(g != shift.gene for shift in annotation.frameshifts)]
        accept = partial(edits.accept_confident, genes=genes, pieced=self._shown.pieced)
        self._journal.perform(partial(accept, described=annotation.described))

    def accept_proposals(self) -> None:
        proposals = self._annotations.now().proposals
        self._journal.perform(partial(edits.accept_proposals, proposals=proposals))

    def promote_selection(self) -> None:
        if new := [each for each in self._selection.several if not verdicts.is_curated(each)]:
            keep = partial(verdicts.with_status, subjects=new, status=Status.UNREVIEWED)
            self._journal.perform(partial(keep, described=self._described(*new)))
        else:
            self._journal.perform(self._promoted)

    def _promoted(self, document: Document) -> Change:
        subject = self._selection.subject
        assert subject
        return verdicts.promoted(document, subject, self._described(subject))

    def promote(self, gene: Gene | Feature | None) -> None:
        if gene:
            described = self._described(gene)
            self._journal.perform(partial(verdicts.promoted, subject=gene, described=described))

    def promote_alternative(self) -> None:
        rival, entry = self._rivals.chosen, self._entry_list.selected
        if rival and rival.gene and entry and entry.feature and not entry.proposed:
            # It may share neither name nor stop with the gene whose place it takes.
            title = f"Use {rival.phrase} of {entry.feature.name}"
            edit = partial(edits.reshape, id=entry.feature.id, shape=rival.gene, title=title)
            self._journal.perform(edit)
        elif rival:
            self.promote(rival.gene)

    def promote_hint(self) -> None:
        if not (hint := self._hint_choice.hint):
            return

        def edit(document: Document) -> Change:
            try:
                return edits.promote_hint(document, hint)
            except EditError:
                # With no strand and no gene beneath, it starts forward; Details can turn it.
                return edits.promote_hint(document, hint, strand=Strand.FORWARD)

        self._journal.perform(edit)

    def take_junction(self, gene: Gene, junction: Junction) -> None:
        if gene == self._selection.gene:
            title = f"Choose another junction for {gene.name}"
            self.change(
                partial(edits.reshape, shape=junction.gene, title=title, run=self._selection.run)
            )

    def delete(self) -> None:
        """Those of the selection that are curated."""
        self._discard(list(filter(verdicts.is_curated, self._selection.subjects)), "not curated")

    @property
    def rejectable(self) -> list[Feature | Gene]:
        """The predictions among what is selected."""
        shown = self._shown
        offered = not_rejected(shown.document, shown.proposals) if shown.document else []
        return [
            each
            for each in self._selection.subjects
            if each in (shown.genes if isinstance(each, Gene) else offered)
        ]

    def reject(self) -> None:
        self._discard(self.rejectable, "no prediction")

    def reject_or_delete(self) -> None:
        """A prediction is rejected, for if it were deleted it would only be made again."""
        own = filter(verdicts.is_curated, self._selection.subjects)
        otherwise = "rejected already, or only imported or in the reference"
        self._discard([*own, *self.rejectable], otherwise)

    def _discard(self, subjects: list[Feature | Gene], otherwise: str) -> None:
        if not self._selection.subject:
            self._shown.refused.emit("select a gene or another feature first")
        elif not subjects:
            self._shown.refused.emit(f"the selection is {otherwise}")
        elif self._journal.perform(partial(verdicts.discarded, subjects=subjects)):
            self._selection.choose(None)

    def remove_part(self) -> None:
        if part := self._selection.part:
            remove = edits.remove_intron if part.kind is Kind.INTRON else edits.remove_exon
            index = self._selection.part_index
            self.change(lambda document, id: remove(document, id, index))

    def add_part(self, kind: Kind) -> None:
        """The marked bases become an exon or an intron of the selection, or of what they lie in."""
        add = edits.add_intron if kind is Kind.INTRON else edits.add_exon
        if stretch := self._marking.stretch:
            if not self._selection.span:
                self._selection.choose(self._host(stretch.span))
            done = self.change(partial(add, span=stretch.span))
            self._marking.mark(None if done else stretch)

    def split(self) -> None:
        """At the selected intron, or else before the marked or the clicked base."""
        part, shape = self._selection.part, self._selection.shape
        stretch, position = self._marking.stretch, self._selection.base
        if stretch:
            position = stretch.span.start
        elif part and shape and part.kind is not Kind.EXON:
            position = part.position(shape)
        if position is None:
            self._shown.refused.emit("click or mark the place to split at, or select an intron")
        else:
            self.change(partial(edits.split, position=position))

    def partners(self) -> list[Feature | Gene]:
        """What the selection could be merged with, the nearest first."""
        shape, feature = self._selection.shape, self._selection.feature
        if not (shape and self._shown.document):
            return []
        genome, own = self._shown.document.genome, self._entry_list.selected

        def gap(other: Feature | Gene) -> int:
            ways = other.span.start - shape.span.end, shape.span.start - other.span.end
            near = min(genome.wrap(way) for way in ways) if genome.circular else max(ways)
            return 0 if genome.overlap(shape.span, other.span) else near

        found = (
            each.subject
            for each in self._entry_list.entries
            if each is not own
            and each.shape
            and each.shape.strand is shape.strand
            and (each.feature.kind if each.feature else "CDS")
            == (feature.kind if feature else "CDS")
        )
        return sorted(found, key=gap)

    def merge(self, other: Feature | Gene) -> None:
        self.change(partial(_merged, other=other))

    def merge_selection(self) -> None:
        """Several features become one, under the name of the first that was selected."""
        first, *others = several = self._selection.several

        def edit(document: Document) -> Change:
            document, id = verdicts.with_curated(document, first, self._described(first))
            for other in others:
                document = _merged(document, id, other).document
            return Change(f"Merge {counted(len(several), 'feature')}", document, id)

        self._journal.perform(edit)

    def run_to_stop(self) -> None:
        def edit(document: Document, id: int) -> Change:
            cds = document.find(id)
            gene = cds.runs[-1] if cds.codes and cds.runs else None
            if not (gene and (ended := run_to_stop(document.genome, gene, document.code))):
                raise EditError("no stop codon follows in this frame")
            return edits.reshape(document, id, ended, f"End {gene.name} at its first stop", -1)

        self.change(edit)

    def toggle_edited_base(self) -> None:
        """The marked base of the selected gene, or else the clicked one."""
        stretch = self._marking.stretch
        position = stretch.span.start if stretch else self._selection.base
        if position is None or (stretch and len(stretch.span) > 1):
            self._shown.refused.emit("click or mark the one base that is edited")
        else:
            self.change(partial(edits.toggle_edited_base, position=position))

    def create(self, kind: str, name: str, strand: Strand, coordinates: str) -> None:
        """Raises EditError if the words make no feature, so that a form can stay open."""
        assert self._shown.document
        document, blank = self._shown.document, Gene(name or kind, strand, (Span(0, 1),))
        shape = replace(parse_coordinates(coordinates, document.genome, blank), name=name)
        change = edits.create(document, kind, shape)
        if self._journal.perform(lambda _: change):
            self._selection.choose(self._selection.feature)

    def _host(self, span: Span) -> Feature | Gene | None:
        """The shortest feature or gene that has all of a span."""
        assert self._shown.document
        overlap = self._shown.document.genome.overlap
        hosts = (
            each.subject
            for each in self._entry_list.entries
            if overlap(each.subject.span, span) == len(span)
            and not (each.feature and each.feature.kind == "source")
        )
        return min(hosts, key=lambda each: len(each.span), default=None)


def _merged(document: Document, id: int, other: Feature | Gene) -> Change:
    if isinstance(other, Gene):
        return edits.merge(edits.create(document, "CDS", other).document, id, document.next_id)
    if other.predicted:
        return edits.merge(insert(document, other).document, id, document.next_id)
    return edits.merge(document, id, other.id)
