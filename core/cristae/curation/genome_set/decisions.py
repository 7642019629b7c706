"""A decision about one genome's gene, and what it would make of the same gene in the others."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cristae.curation import edits
from cristae.curation.document import Change, Document
from cristae.curation.genome_set.families import Copy
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.genome_set.questions import (
    NO_GENE,
    GeneQuestion,
    Topic,
    keeps_pins,
    mark_of,
    started_in,
)
from cristae.curation.genome_set.review import ReviewedFamily, SetReview
from cristae.curation.genome_set.variants import carried, variation
from cristae.curation.structure import nearest
from cristae.evaluation import same_structure
from cristae.genome import Gene, Span, Status
from cristae.hints import Hint, Pin

_PLACED = (Topic.VERSION, Topic.START, Topic.SPLICING, Topic.END)
"""The questions about one place of a gene, whose answer a pin can keep."""
_PINNED = {Topic.START: "the start", Topic.END: "the end"}


@dataclass(frozen=True)
class GeneVerdict:
    """What is to become of a copy: other exons if `gene` is given, and these questions answered.

    It is accepted if `last`, for then no question is left, unless it is `rejected`.
    """

    copy: Copy
    gene: Gene | None = None
    answered: tuple[GeneQuestion, ...] = ()
    last: bool = False
    rejected: bool = False


@dataclass(frozen=True)
class Offer:
    """It is `advised` where a near relative has the same doubt, or had the same fault."""

    verdict: GeneVerdict
    identity: float
    advised: bool


def verdict_of(reviewed: ReviewedFamily, question: GeneQuestion, answer: int) -> GeneVerdict:
    if question.answers[answer] is NO_GENE:
        return GeneVerdict(question.copy, rejected=True)
    gene = question.answers[answer].gene if answer else None
    return GeneVerdict(question.copy, gene, (question,), len(reviewed.questions[question.row]) == 1)


def decided(member: Member, verdict: GeneVerdict) -> Change:
    """An answer that leaves other questions open is kept as a pin."""
    document, gene = replace(member.document, genome=member.genome), verdict.copy.gene
    feature, id = gene.feature, gene.feature.id
    if verdict.rejected:
        return _rejected(document, gene)
    if feature.predicted and (verdict.gene or verdict.last):
        _, document, subject = edits.adopt(document, feature)
        id = subject or 0
    if verdict.gene and gene.kind is GeneKind.PROTEIN and member.annotation:
        document = edits.promote(document, verdict.gene, member.annotation.described).document
    elif verdict.gene:
        document = edits.reshape(document, id, verdict.gene).document
    if verdict.last:
        document = edits.set_status(document, id, Status.ACCEPTED).document
        verb = "Change and accept" if verdict.gene else "Accept"
        return Change(f"{verb} {gene.name}", document, id)
    for question in verdict.answered:
        if question.topic in _PLACED and (shape := verdict.gene or feature.gene):
            document = edits.add_pin(document, _pin(question, shape)).document
    title = f"Answer a question on {gene.name}" if verdict.answered else f"Change {gene.name}"
    return Change(title, document, id or None)


def decided_for_all(
    members: Sequence[Member], verdicts: Iterable[GeneVerdict]
) -> dict[int, Change]:
    """The changes of one step, by index. One member may have several copies of the gene."""
    changes: dict[int, Change] = {}
    name = ""
    for verdict in verdicts:
        index, name = verdict.copy.index, verdict.copy.gene.name
        assert index is not None
        member = members[index]
        if index in changes:
            member = Member(changes[index].document, member.annotation)
        changes[index] = decided(member, verdict)
    title = f"Decide {name} in {len(changes):,} more genome{'s' if len(changes) > 1 else ''}"
    return {index: change._replace(name=title) for index, change in changes.items()}


@dataclass(frozen=True, eq=False)
class Decision:
    """The gene in this `row` of a family, as it was reviewed before, has become `after`.

    That is None if it was rejected. `pins` are those that the curator added to it meanwhile.
    """

    reviewed: ReviewedFamily
    row: int
    after: StandingGene | None
    pins: tuple[Pin, ...] = ()

    @property
    def before(self) -> Copy:
        return self.reviewed.family.copies[self.row]

    @cached_property
    def correction(self) -> Gene | None:
        """Its new exons, if they make another gene on the same strand."""
        old, new = self.before.gene.feature.gene, self.after.feature.gene if self.after else None
        if not (old and new and old.strand is new.strand):
            return None
        return None if same_structure(self.before.genome, old, new) else new

    @property
    def accepted(self) -> bool:
        return bool(self.after and self.after.status is Status.ACCEPTED)

    def offers(self) -> list[Offer]:
        """For each gene of another genome that it bears on and that is not accepted."""
        family = self.reviewed.family
        if family.kind is GeneKind.OTHER or len(family.copies) == 1:
            return []
        if not self.after:
            return self._rejections()
        if not self._marks:
            return []
        kin, identities = set(family.kin(self.row)), family.aligned.identities(self.row)
        doubts = {each.doubt for each in self.reviewed.questions[self.row]}
        starts, offers = family.aligned.start_columns, []
        for row, questions in enumerate(self.reviewed.questions):
            if not questions or family.copies[row].index == self.before.index:
                continue
            if verdict := self._verdict(row, questions):
                alike = starts[row] == starts[self.row] or not _moves_start(verdict)
                alike = alike or any(each.doubt in doubts for each in verdict.answered)
                offers.append(Offer(verdict, float(identities[row]), bool(row in kin and alike)))
        return sorted(offers, key=lambda each: (not each.verdict.gene, -each.identity))

    def _rejections(self) -> list[Offer]:
        """Of each genome's likest copy. It is advised for an ORF, or with the same doubt.

        Rejecting one of a gene's several copies says nothing against a genome's only one.
        """
        family, questions = self.reviewed.family, self.reviewed.questions
        identities, likest = family.aligned.identities(self.row), dict[int | None, int]()
        counts = Counter(each.index for each in family.copies)
        spare = family.kind is not GeneKind.ORF and counts[self.before.index] > 1
        for row in family.kin(self.row):
            if not spare or counts[family.copies[row].index] > 1:
                likest.setdefault(family.copies[row].index, row)
        doubts = {each.doubt for each in questions[self.row] if each.topic is not Topic.PLAIN}
        return [
            Offer(
                GeneVerdict(family.copies[row], rejected=True),
                float(identities[row]),
                family.kind is GeneKind.ORF or any(q.doubt in doubts for q in questions[row]),
            )
            for row in likest.values()
            if questions[row]
        ]

    @cached_property
    def _marks(self) -> set[Hashable]:
        """Those of the answers that it amounts to."""
        family, copy = self.reviewed.family, self.before
        marks, changed, old = set[Hashable](), None, copy.gene.feature.gene
        if old and self.correction:
            changed = variation(copy.genome, old, self.correction)
            marks.add(mark_of(family, self.row, self.correction))
        if old and self.accepted and not (changed and changed.new_start):
            marks.add(mark_of(family, self.row, old))
        for question in self.reviewed.questions[self.row]:
            pinned = any(_touches(question, pin.pattern.span) for pin in self.pins)
            whole = question.topic not in _PLACED
            outdated = changed and (whole or _touches(question, changed.span))
            if (self.accepted or pinned) and not outdated:
                marks.update(each.mark for each in question.answers[:1])
        return marks

    def _verdict(self, row: int, questions: list[GeneQuestion]) -> GeneVerdict | None:
        copy, gene, answered = self.reviewed.family.copies[row], None, []
        if questions[0].topic in (Topic.BROKEN, Topic.MARKED):
            return None
        for question in questions:
            given = [n for n, each in enumerate(question.answers) if each.mark in self._marks]
            if given and not (given[0] and gene):
                answered.append(question)
                gene = question.answers[given[0]].gene if given[0] else gene
            elif self._vouches_for(question):
                answered.append(question)
        if not gene and (own := copy.gene.feature.gene) and (gene := self._carried(row, own)):
            span = variation(copy.genome, own, gene).span
            answered += [each for each in questions if _touches(each, span)]
        if not (self.accepted or self.pins):
            return GeneVerdict(copy, gene) if gene else None
        last = all(each in answered or each.topic is Topic.PLAIN for each in questions)
        last = last and bool(gene or not copy.flaw or self._vouches_for(questions[0]))
        kept = tuple(q for q in questions if q in answered and (last or q.topic in _PLACED))
        return GeneVerdict(copy, gene, kept, last) if gene or kept else None

    def _vouches_for(self, question: GeneQuestion) -> bool:
        """Whether its gene lines up with the accepted one without a gap, as no rival could."""
        gene, inside = question.copy.gene.feature.gene, self.reviewed.family.aligned.inside
        if not (gene and self.accepted) or self.correction:
            return False
        others = (each.gene for each in question.rivals)
        if any(other and other.coding_length == gene.coding_length for other in others):
            return False
        return bool((inside[question.row] == inside[self.row]).all())

    def _carried(self, row: int, gene: Gene) -> Gene | None:
        """The correction made in another row: a start by its column, and the rest by its bases."""
        family, old, new = self.reviewed.family, self.before.gene.feature.gene, self.correction
        if not (old and new):
            return None
        copy, change = family.copies[row], variation(self.before.genome, old, new)
        lost, spare = divmod(old.coding_length - new.coding_length, 3)
        if change.new_start and len(change.stretches) == 1 and not spare:
            column = family.aligned.column(self.row, self.before.row.first + lost)
            moved = started_in(family, row, column)
        else:
            moved = carried(self.before.genome, old, new, copy.genome, gene)
        if not moved or same_structure(copy.genome, gene, moved):
            return None
        return moved if keeps_pins(copy, moved) else None


def decision_in(review: SetReview, index: int, document: Document) -> Decision | None:
    """What a member's document now says that it did not at the review, if that is of one gene."""
    before = review.members[index]
    if document.genome.sequence != before.genome.sequence:
        return None
    after = Member(document, before.annotation)
    pins = tuple(each for each in document.pins if each not in before.document.pins)
    kept = {each.feature for each in after.genes}
    changed = [each for each in before.genes if each.feature not in kept] or [
        gene
        for gene in before.genes
        for pin in pins[-1:]
        if pin.pattern.name == gene.name
        and before.genome.overlap(pin.pattern.span, gene.feature.span)
    ]
    if len(changed) > 1:  # A gene that takes another end may swallow the ORF that had it.
        changed = [each for each in changed if each.kind is not GeneKind.ORF or each.feature.id]
    if len(changed) != 1 or not (found := review.row_of(index, changed[0])):
        return None
    return Decision(*found, after.standing_for(changed[0].feature), pins)


def without_feature(review: SetReview, index: int, id: int) -> SetReview:
    """The review as it would be if a member's curated feature were still only predicted."""
    members = list(review.members)
    undone = edits.delete(members[index].document, id).document
    members[index] = Member(undone, members[index].annotation)
    return SetReview(members, review.relatives, review)


def _rejected(document: Document, gene: StandingGene) -> Change:
    if not gene.feature.predicted:
        document = edits.delete(document, gene.feature.id).document
    if (prediction := gene.prediction) and prediction.gene and gene.kind is GeneKind.PROTEIN:
        document = edits.reject_gene(document, prediction.gene).document
    elif prediction:
        document = edits.reject_proposal(document, prediction).document
    return Change(f"Reject {gene.name}", document)


def _moves_start(verdict: GeneVerdict) -> bool:
    old, new = verdict.copy.gene.feature.gene, verdict.gene
    return bool(old and new and variation(verdict.copy.genome, old, new).new_start)


def _touches(question: GeneQuestion, span: Span) -> bool:
    near = Span(span.start - 1, span.end + 1)
    return question.topic in _PLACED and bool(question.copy.genome.overlap(question.span, near))


def _pin(question: GeneQuestion, gene: Gene) -> Pin:
    """What the gene has at the question's place, and a codon to each side."""
    old = question.copy.gene.feature.span.start
    span = question.span.shifted(nearest(question.copy.genome, old, gene.span.start) - old)
    pattern = Hint.of_gene(gene, "pins").clipped(Span(span.start - 3, span.end + 3))
    return Pin(f"{_PINNED.get(question.topic, 'the splicing')} of {gene.name}", pattern)
