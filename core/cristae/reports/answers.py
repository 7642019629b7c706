"""A question and its answers in words, counts and percentages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cristae.curation.checks.conserved import loss_text, lost_residues
from cristae.curation.genome_set.decisions import GeneVerdict
from cristae.curation.genome_set.lineages import known_starts
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.genome_set.questions import NO_GENE, GeneQuestion, Topic
from cristae.curation.genome_set.review import QueueItem
from cristae.curation.genome_set.variants import coding_offset, variation
from cristae.curation.structure import base_at
from cristae.genome import Gene, Genome, Span, Status, Strand, genetic_code
from cristae.genome.runs import is_skip
from cristae.genome.splicing import fitted_rule, rule_title, slid_to_rules
from cristae.models import Profile
from cristae.reports.grades import percent_text, score_sentence
from cristae.reports.wording import change_text, counted, position_text, span_text

_BRIEFS = {Topic.VERSION: "\u2260 prediction", Topic.MARKED: "? doubtful"}
_MOST_NAMED = 6
_NEAR = 100
"""Bases within which the gene before a start is worth telling of."""


class Worded(NamedTuple):
    """An answer. `letter` is where it departs, among the letters of the gene's row.

    `verb` is for its button, and `effect` says what that does.
    """

    title: str
    chance: str
    reasons: str
    letter: int | None = None
    verb: str = ""
    effect: str = ""


def question_text(question: GeneQuestion) -> str:
    copy, words = question.copy, question.topic.value
    if question.topic is Topic.PLAIN and copy.gene.confidence is None:
        words = "to be accepted or rejected"
    elif question.topic is Topic.SPLICING:
        own, other = (each.gene for each in question.answers[:2])
        assert own and other
        if len(own.introns) != len(other.introns):
            words = "is there an intron here?"
        elif number := _intron_at(copy.genome, own, question.span):
            words = f"which junction for intron {number}?"
    return f"{copy.gene.name}: {words}"


def item_words(item: QueueItem, titles: Sequence[str]) -> tuple[str, str]:
    """An item of the queue in a word or two, and in full. `titles` are those of the members."""
    names = [titles[index] for index in item.indices]
    more = f", and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    where = f"In {', '.join(names[:_MOST_NAMED])}{more}" if len(titles) > 1 else ""
    if not item.questions:
        return "\u26a0 missing", f"{item.name}: {item.topic.value}\n{where}".rstrip()
    first = item.questions[0]
    brief = _BRIEFS.get(item.topic, item.topic.value)
    if item.topic is Topic.BROKEN:
        brief = f"\u26a0 {first.remark}"
    elif item.topic is Topic.ODD and first.remark:
        brief = first.remark
    elif item.topic is Topic.PLAIN and item.kind is not GeneKind.PROTEIN:
        brief = item.kind.value if item.kind is not GeneKind.OTHER else first.copy.gene.feature.kind
        brief = f"weak {brief}" if first.copy.gene.weak else brief
    place = where or span_text(first.span, first.copy.genome)
    lines = question_text(first), _remark(first), place
    return brief, "\n".join(filter(None, lines))


def worded_answers(
    question: GeneQuestion, member: Member, profile: Profile | None, *, last: bool
) -> list[Worded]:
    """`member` has the question's gene, and `profile` is that of its family, if it has one.

    It is the `last` question if the gene has no other.
    """
    words, worded = _Words(question, member, profile), []
    then = "and accept the gene" if last else "and go on to the gene's next question"
    for number, answer in enumerate(question.answers):
        if answer is NO_GENE:
            verb, effect = "Reject", "Say that this is no gene"
        elif number:
            verb, effect = "Use this", f"Give the gene this structure, {then}"
        else:
            verb, effect = "Accept", f"Keep this as it is, {then}"
        worded.append(words.answer(number)._replace(verb=verb, effect=effect))
    return worded


def verdict_words(verdict: GeneVerdict) -> tuple[str, str]:
    """What it does to the gene's exons, and to its review."""
    if verdict.rejected:
        return "no gene", "rejected"
    copy, old = verdict.copy, verdict.copy.gene.feature.gene
    change = f"stays, with {counted(copy.gene.length, 'residue' if copy.row.protein else 'base')}"
    if old and verdict.gene:
        lengths = f"{copy.gene.length:,} \u2192 {counted(_residues(verdict.gene), 'residue')}"
        change = f"{change_text(old, verdict.gene, copy.genome)}; {lengths}"
    if verdict.last:
        return change, "accepted"
    return change, "another question is left" if verdict.answered else "still to review"


def change_warning(genome: Genome, profile: Profile | None, old: Gene, new: Gene) -> str:
    """What is wrong with a gene after a change, in a few words. Empty if nothing seems to be."""
    assert genome.code
    code, faults = genetic_code(genome.code), []
    if (new.coding_length - old.coding_length) % 3:
        faults.append("breaks the frame")
    elif new.protein(genome, code).count("*") > old.protein(genome, code).count("*"):
        faults.append("brings in a stop codon")
    if profile and (lost := lost_residues(genome, profile, old, new)):
        faults.append(f"loses {loss_text(len(lost))}")
    return " and ".join(faults)


class _Words:
    def __init__(self, question: GeneQuestion, member: Member, profile: Profile | None) -> None:
        self._question, self._member, self._profile = question, member, profile
        self._copy, self._family = question.copy, question.family
        self._genome = question.copy.genome
        self._kin = self._family.kin(question.row)

    def answer(self, number: int) -> Worded:
        question, own = self._question, self._copy.gene.feature.gene
        gene, chance, _ = question.answers[number]
        if question.answers[number] is NO_GENE:
            return Worded("no gene", "", self._other_copies())
        if not (own and gene and question.rivals):
            remark, length = _remark(question), self._copy.gene.length
            told = f"{length:,} residues" in remark
            reasons = filter(None, (remark, "" if told else self._length(length)))
            title = "as predicted" if self._copy.gene.feature.predicted else "as curated"
            return Worded(title, percent_text(chance), "; ".join(reasons))
        other = question.answers[number or 1].gene
        assert other
        change, first = variation(self._genome, own, other), self._copy.row.first
        if change.new_start:
            letter = first + (own.coding_length - gene.coding_length) // 3
            title = self._codon(gene, 0)
            words = [*self._start(letter), *self._after(gene)]
        else:
            letter = first + coding_offset(own, change) // 3
            title, *words = self._stop(gene) if change.new_stop else self._intron(gene)
        if question.topic is Topic.VERSION:
            title = f"{'predicted' if number else 'curated'}, {title}"
        words += self._comparison(own, gene, other, number)
        return Worded(title, percent_text(chance), "; ".join(filter(None, words)), letter)

    def _other_copies(self) -> str:
        own = self._copy.gene
        others = [e for e in self._member.by_name.get(own.name, ()) if e.feature != own.feature]
        if own.kind is GeneKind.ORF:
            having = {self._family.copies[at].genome.name for at in self._kin}
            return f"it is also in {counted(len(having), 'other genome')}" if having else ""
        if not others:
            return f"the genome has no other {own.name}"
        place = span_text(others[0].feature.span, self._genome)
        return f"the genome has another {own.name} at {place}"

    def _comparison(self, own: Gene, gene: Gene, other: Gene, number: int) -> Iterator[str]:
        if number and (more := len(gene.introns) - len(own.introns)):
            yield f"{counted(abs(more), 'intron')} {'more' if more > 0 else 'fewer'}"
        if number or self._question.topic is Topic.VERSION:
            yield change_warning(self._genome, self._profile, own if number else other, gene)

    def _start(self, letter: int) -> Iterator[str]:
        aligned, row = self._family.aligned, self._question.row
        if self._kin:
            theirs, own = aligned.start_columns[self._kin].tolist(), aligned.column(row, letter)
            alike = [at for at, start in zip(self._kin, theirs, strict=True) if start == own]
            # In residues of its own row, for gaps in it are no length.
            starts = aligned.columns[row].searchsorted(theirs).tolist()
            share, noun = self._share(alike), "relative"
        elif self._profile and (starts := known_starts(self._copy.row, self._profile)):
            count, noun = starts.count(letter), "near gene that the model knows"
            share = f"as in {count} of the model's {len(starts)} nearest genes" if count else ""
        else:
            return
        if share:
            yield share
        elif letter < min(starts):
            yield f"{counted(min(starts) - letter, 'residue')} longer than any {noun}"
        elif letter > max(starts):
            yield f"{counted(letter - max(starts), 'residue')} shorter than any {noun}"
        else:
            yield f"unlike any {noun}"

    def _after(self, gene: Gene) -> Iterator[str]:
        """How the start lies to the gene before it."""
        genome, start = self._genome, (gene.span.start, gene.span.end)[:: gene.strand][0]
        gaps = []
        for other in self._member.genes:
            if other.kind is not GeneKind.ORF and other.name != self._copy.gene.name:
                span = other.feature.span
                end = span.end if gene.strand is Strand.FORWARD else span.start
                gaps.append((genome.wrap((start - end) * gene.strand + _NEAR) - _NEAR, other.name))
        gap, name = min(gaps, key=lambda each: abs(each[0]), default=(_NEAR, ""))
        if 0 < gap < _NEAR:
            yield f"{counted(gap, 'base')} after {name}"
        elif -_NEAR < gap <= 0:
            yield f"overlaps {name} by {counted(-gap, 'base')}" if gap else f"right after {name}"

    def _stop(self, gene: Gene) -> list[str]:
        return [self._codon(gene, gene.coding_length - 3), self._length(_residues(gene))]

    def _intron(self, gene: Gene) -> list[str]:
        genome, gene = self._genome, slid_to_rules(self._genome, gene)
        if not (number := _intron_at(genome, gene, self._question.span)):
            return ["no intron", self._length(_residues(gene))]
        intron = gene.introns[:: gene.strand][number - 1]
        rule = fitted_rule(genome, intron, gene.strand)
        reads = sum(e.junction_at(intron, genome).reads for e in self._member.document.reads)
        return [
            f"intron {span_text(intron, genome)}",
            f"as in {counted(reads, 'read')}" if reads else "",
            f"fits {rule_title(rule)}" if rule else "fits no splicing rule",
            self._length(_residues(gene)),
        ]

    def _length(self, length: int) -> str:
        unit = "residue" if self._copy.row.protein else "base"
        alike = [at for at in self._kin if self._family.copies[at].gene.length == length]
        lengths = [self._family.copies[at].gene.length for at in self._kin]
        if alike or not lengths:
            return ", ".join(filter(None, (counted(length, unit), self._share(alike))))
        low, high = min(lengths), max(lengths)
        theirs = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        return f"{counted(length, unit)}, where its relatives have {theirs}"

    def _share(self, rows: Sequence[int]) -> str:
        """It tells how many are accepted, for the others may only repeat the model's mistake."""
        if not rows:
            return ""
        accepted = sum(self._family.copies[at].gene.status is Status.ACCEPTED for at in rows)
        text = f"as in {len(rows):,} of {counted(len(self._kin), 'relative')}"
        return f"{text} ({accepted or 'none'} accepted)"

    def _codon(self, gene: Gene, offset: int) -> str:
        codon = gene.cds(self._genome)[offset : offset + 3]
        return f"{codon} {position_text(base_at(gene, offset), self._genome)}"


def _remark(question: GeneQuestion) -> str:
    score = question.copy.gene.score
    return question.remark or (score_sentence(score).removesuffix(".") if score else "")


def _residues(gene: Gene) -> int:
    return (gene.coding_length - gene.phase - (not gene.partial_stop)) // 3


def _intron_at(genome: Genome, gene: Gene, span: Span) -> int:
    """The number, from the 5' end, of the first intron that touches a span. 0 if none does."""
    near = Span(span.start - 1, span.end + 1)
    introns = enumerate(gene.introns[:: gene.strand], 1)
    return next((n for n, each in introns if genome.overlap(each, near) and not is_skip(each)), 0)
