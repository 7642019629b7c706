"""The suspected frameshifts that await the curator, and the commands that correct bases."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from cristae.curation import Change, Document, edits
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.bases import replace_bases
from cristae.curation.edits.frameshifts import with_whole_gene
from cristae.curation.outcomes import Outcome, outcomes
from cristae.curation.remedies import (
    Basis,
    Remedy,
    correction_text,
    placed_to_mend,
    remedy_for,
    support_for,
    well_supported,
)
from cristae.errors import EditError
from cristae.genome import Span, Strand, cds_of
from cristae.genome.correction import Correction
from cristae.genome.frameshift import Frameshift
from cristae.genome.replacement import Replacement
from cristae.genome.search import Stretch
from cristae.genome.sequence import wrapped
from cristae.hints.reads import Mismatch
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.review.entries import Entry
from cristae_workbench.state.review.findings import Finding, Findings
from cristae_workbench.state.shown import Shown


@dataclass(frozen=True)
class Suspect:
    """A frameshift or an in-frame stop on which the curator has not yet decided."""

    finding: Finding
    shift: Frameshift
    remedy: Remedy

    @property
    def advice(self) -> str:
        """What the reads say, and the correction that is proposed."""
        support, basis = self.remedy.support, self.remedy.basis
        support = support[0].upper() + support[1:]
        if basis is Basis.AGAINST_READS:
            return f"{support}."
        if basis is Basis.DIVIDED_READS:
            support = f"Only {support}"
        return f"{support}: {correction_text(self.remedy.change)}."


class Mending:
    """`found` tells of other suspects, and `changed` of those or of another that is `current`."""

    def __init__(
        self,
        shown: Shown,
        journal: Journal,
        selection: Selection,
        marking: Marking,
        findings: Findings,
        annotations: RecordAnnotations,
    ) -> None:
        self.found: Event[[]] = Event()
        self.changed: Event[[]] = Event()
        self.suspects: tuple[Suspect, ...] = ()
        self._shown, self._journal, self._selection = shown, journal, selection
        self._marking, self._findings, self._annotations = marking, findings, annotations
        findings.changed.connect(self._follow_findings)
        for event in (shown.selection_changed, selection.part_changed, marking.changed):
            event.connect(self._tell_of_current)

    @property
    def current(self) -> Suspect | None:
        """The one that is marked, or else the selected gene's that is nearest to the click."""
        if not (self.suspects and (document := self._shown.document)):
            return None
        stretch, chosen, genome = self._marking.stretch, self._selection, document.genome
        if stretch:
            marked = (s for s in self.suspects if genome.overlap(s.shift.place, stretch.span))
            if suspect := next(marked, None):
                return suspect
        own = self.of(Entry(chosen.feature, chosen.gene))
        at = genome.wrap(chosen.base or 0)
        return min(own, key=lambda each: abs(each.shift.position - at), default=None)

    @property
    def marked_mismatch(self) -> Mismatch | None:
        """That which most reads have at exactly the marked bases, as a click on it marks them."""
        document, stretch = self._shown.document, self._marking.stretch
        if not (document and stretch):
            return None
        span, genome = stretch.span, document.genome
        found = [
            each
            for reads in document.reads
            for each in filter(well_supported, reads.mismatches)
            if (each.position, max(len(each.genome_bases), 1))
            == (genome.wrap(span.start), len(span))
        ]
        return max(found, key=lambda each: each.reads, default=None)

    def of(self, entry: Entry) -> list[Suspect]:
        """Those of a curated feature, or else of a predicted gene."""
        if entry.feature and not entry.proposed:
            return [each for each in self.suspects if each.finding.subject == entry.feature.id]
        gene = entry.predicted
        return [each for each in self.suspects if gene and each.shift.gene == gene]

    def visit(self, suspect: Suspect) -> None:
        self._findings.visit(suspect.finding)

    def visit_correction(self, correction: Correction) -> None:
        """Deleted bases are shown by their neighbours."""
        if document := self._shown.document:
            span = wrapped(place_of(correction, document), document.genome)
            self._marking.mark(Stretch((span,), Strand.FORWARD), reveal=True)

    def outcomes(self, change: Replacement, suspect: Suspect | None = None) -> list[Outcome]:
        """What the change would do to the curated genes, and to the predicted ones beside them."""
        document = self._shown.document
        assert document
        if suspect := suspect or self._mended_by(change):
            change = placed_to_mend(suspect.shift, change) or change
            document, _ = with_whole_gene(document, suspect.shift, self._annotations.described)
        near = (g for g in self._shown.genes if not change.distance(g.span.start, g.span.end))
        predicted = (cds_of(g, document.genome) for g in near if not curated_for(document, g))
        return outcomes(document, change, (*document.features, *predicted))

    def correct(self, change: Replacement, suspect: Suspect | None = None) -> bool:
        """The gene of the suspect, or of one that the change mends, is made whole in that step."""
        assert self._shown.document
        reason = support_for(self._shown.document, change)
        if not (suspect := suspect or self._mended_by(change)):
            return self._journal.perform(partial(replace_bases, change=change, reason=reason))
        edit = partial(edits.correct_frameshift, change=change, reason=reason)
        return self._decide(edit, suspect)

    def mark_real(self) -> bool:
        return self._decide(edits.mark_real_frameshift, self.current)

    def mark_pseudogene(self) -> bool:
        return self._decide(edits.mark_pseudogene, self.current)

    def follow_reads(self, mismatch: Mismatch) -> bool:
        """Correct the genome to what the reads have."""
        self._findings.now()
        shifts, described = [each.shift for each in self.suspects], self._annotations.described
        edit = partial(edits.follow_reads, mismatch=mismatch, shifts=shifts, described=described)
        return self._journal.perform(edit)

    def take_back(self, correction: Correction) -> bool:
        return self._journal.perform(partial(edits.take_back_correction, correction=correction))

    def _mended_by(self, change: Replacement) -> Suspect | None:
        return next((each for each in self.suspects if placed_to_mend(each.shift, change)), None)

    def _decide(self, edit: Callable[..., Change], suspect: Suspect | None) -> bool:
        def checked(document: Document) -> Change:
            self._findings.now()
            # Its whole gene must be the one that was found for the document as it now is.
            fresh = (each for each in self.suspects if suspect and each.shift == suspect.shift)
            if not (found := next(fresh, None)):
                raise EditError("that has changed since it was listed")
            return edit(document, found.shift, described=self._annotations.now().described)

        return self._journal.perform(checked)

    def _follow_findings(self) -> None:
        report, before = self._findings.result, self.suspects
        self.suspects = tuple(
            Suspect(each, each.frameshift, remedy_for(report.document, each.frameshift))
            for each in (report.problems if report else ())
            if report and each.frameshift
        )
        if report and before != self.suspects:
            self.found.emit()
        if before or self.suspects:
            self.changed.emit()

    def _tell_of_current(self) -> None:
        if self.suspects:
            self.changed.emit()


def place_of(correction: Correction, document: Document) -> Span:
    """Its bases, or the two that the deleted ones lay between."""
    start, end = correction.position, correction.position + len(correction.now)
    if start < end:
        return Span(start, end)
    if document.genome.circular:
        return Span(start - 1, end + 1)
    return Span(max(start - 1, 0), min(end + 1, len(document.genome)))
