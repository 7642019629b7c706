"""What is in doubt about each gene of a family, as questions with a few answers."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

from cristae.annotation.result import SURE
from cristae.curation.checks.frameshifts import is_marked
from cristae.curation.genome_set.families import Copy, Homologues
from cristae.curation.genome_set.members import GeneKind
from cristae.curation.genome_set.variants import Variation, coding_offset, variation
from cristae.curation.structure import recut
from cristae.errors import EditError
from cristae.evaluation import same_structure
from cristae.genome import Gene, Span, Status
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.suspicion import suspected_places
from cristae.hints import Labelling

MOST_ANSWERS = 4
_WORTH_ASKING = 0.02
"""The chance of the other answers from which a place gets a question of its own."""
_MOST_KIN, _FEWEST_KIN = 2 / 3, 2
"""A start that so many near relatives have is an answer, however sure the model is of another."""
_AROUND = 30
"""Bases shown on each side of a place: few enough that their letters can be read."""


class Topic(Enum):
    """The value is the question. Those up to ODD are doubts, and the rest only await a verdict."""

    BROKEN = "a real break, or an error of the sequence?"
    MISSING = "not found; is it there?"
    VERSION = "as curated, or as predicted?"
    START = "which start?"
    SPLICING = "which junction?"
    END = "which end?"
    ODD = "is it right?"
    PLAIN = "no doubt"
    MARKED = "marked doubtful"


class Answer(NamedTuple):
    """A structure, and the chance that it is exact if that is known.

    Answers that mean the same in two genomes have the same `mark`.
    """

    gene: Gene | None
    chance: float | None
    mark: Hashable


NO_GENE = Answer(None, None, "no gene")


@dataclass(frozen=True, eq=False)
class GeneQuestion:
    """About the copy in this `row` of a family. The first answer is the gene as it stands.

    `span` is the place at issue, and `remark` tells what is odd there.
    """

    family: Homologues
    row: int
    topic: Topic
    span: Span
    answers: tuple[Answer, ...] = ()
    remark: str = ""

    @property
    def copy(self) -> Copy:
        return self.family.copies[self.row]

    @property
    def rivals(self) -> list[Answer]:
        """The answers that would give the gene other exons."""
        return [each for each in self.answers[1:] if each is not NO_GENE]

    @property
    def doubt(self) -> Hashable:
        """Equal where it is the same in several genomes: the same two answers lead."""
        if not self.answers:
            return self.row
        return self.topic, frozenset(each.mark for each in self.answers[:2])


def questions_of(family: Homologues, row: int) -> list[GeneQuestion]:
    """The worst first. There is none for an accepted gene."""
    copy = family.copies[row]
    gene, feature = copy.gene, copy.gene.feature
    if copy.index is None or gene.status is Status.ACCEPTED:
        return []
    if copy.genome.nuclear and not gene.prediction and gene.status is not Status.DOUBTFUL:
        return []  # A chromosome has thousands, and is reviewed where it is predicted.
    span = (feature.local_runs or [feature])[0].span

    def plain(topic: Topic, remark: str = "", mark: Hashable = None) -> GeneQuestion:
        answer = Answer(feature.shape, gene.confidence, (topic, mark))
        beyond_doubt = topic is Topic.PLAIN and gene.kind is GeneKind.PROTEIN
        answers = (answer,) if beyond_doubt else (answer, NO_GENE)
        return GeneQuestion(family, row, topic, span, answers, remark)

    if gene.status is Status.DOUBTFUL:
        return [plain(Topic.MARKED, mark=row)]
    if shift := _open_break(copy):
        what = "in-frame stop" if shift.kind is ShiftKind.STOP else "frameshift"
        return [GeneQuestion(family, row, Topic.BROKEN, _around(shift.place), (), what)]
    found = _of_the_structure(family, row) if feature.gene else []
    sure = gene.prediction.confidence if gene.prediction and gene.confidence is not None else None
    reason = sure.reason if sure and sure.gene < SURE else ""
    if gene.differs and not found:
        reason = "it differs from the prediction"
    if found and copy.flaw:  # One of the answers may well mend it.
        found[0] = replace(found[0], remark=copy.flaw)
    if (remark := reason or ("" if found else copy.flaw)) or (
        not found and sure and sure.gene < SURE
    ):
        length = gene.length if feature.codes else None
        found.append(plain(Topic.ODD, remark, (bool(remark), length)))
    return found or [plain(Topic.PLAIN)]


def mark_of(family: Homologues, row: int, other: Gene) -> Hashable:
    """That of the answer which gives a row's gene this other structure."""
    copy = family.copies[row]
    gene = copy.gene.feature.gene
    assert gene
    gained = other.coding_length - gene.coding_length
    introns = len(other.introns) - len(gene.introns)
    change = variation(copy.genome, gene, other)
    if change.new_start or not change.stretches:
        return Topic.START, _column(family, row, -gained), introns, change.new_stop
    # What a gene gains by reading on into an intron is a matter of chance.
    place = _column(family, row, coding_offset(gene, change))
    return Topic.SPLICING, place, introns, None if introns else gained


def started_in(family: Homologues, row: int, column: int) -> Gene | None:
    """The row's gene, begun with the start codon in that column. None if there is none."""
    places = family.aligned.places[row]
    return (
        started_at(family.copies[row], int(places[column])) if 0 <= column < len(places) else None
    )


def started_at(copy: Copy, letter: int) -> Gene | None:
    """The same for a letter of its row."""
    gene = copy.gene.feature.gene
    if not gene or letter not in copy.row.starts:
        return None
    offset = 3 * (letter - copy.row.first) + gene.phase
    try:
        moved = recut(copy.genome, gene, offset, gene.coding_length)
    except EditError:
        return None
    return replace(moved, phase=0, partial_start=False)


def _open_break(copy: Copy) -> Frameshift | None:
    """A frameshift or an in-frame stop of which the curator has not yet said what it is."""
    cds, genome = copy.gene.feature, copy.genome
    for shift in copy.frameshifts if cds.codes else ():
        if cds.predicted or suspected_places(cds, genome) or not is_marked(genome, cds, shift):
            return shift
    return None


def _of_the_structure(family: Homologues, row: int) -> list[GeneQuestion]:
    copy = family.copies[row]
    gene, prediction = copy.gene.feature.gene, copy.gene.prediction
    assert gene
    if copy.gene.differs and prediction and (predicted := prediction.gene):
        if predicted.strand is not gene.strand:
            return []
        others, versions = [predicted] if keeps_pins(copy, predicted) else [], True
    else:
        others, versions = [each for each in copy.rivals if keeps_pins(copy, each)], False
    shared = _start_of_kin(family, row)
    if shared and not any(same_structure(copy.genome, shared, each) for each in others):
        others.append(shared)
    questions = [
        _question(family, row, changes, versions and predicted in changes)
        for changes in _by_place(copy, gene, others)
    ]
    return [
        each
        for each in questions
        if each.topic is Topic.VERSION
        or any(answer.chance is None for answer in each.rivals)
        or sum(answer.chance or 0 for answer in each.rivals) >= _WORTH_ASKING
    ]


def _by_place(copy: Copy, gene: Gene, others: list[Gene]) -> Iterator[dict[Gene, Variation]]:
    """The likeliest rival's place first. A rival belongs to the first place that it touches."""
    places: list[dict[Gene, Variation]] = []
    for other in sorted(others, key=lambda each: -(_chance(copy, each) or 0)):
        if not (change := variation(copy.genome, gene, other)).stretches:
            continue
        touched = (p for p in places if _touch(change, next(iter(p.values()))))
        if (place := next(touched, None)) is None:
            places.append(place := {})
        place[other] = change
    return iter(places)


def _touch(one: Variation, other: Variation) -> bool:
    same_end = (one.new_start and other.new_start) or (one.new_stop and other.new_stop)
    return same_end or (one.span.start <= other.span.end and other.span.start <= one.span.end)


def _question(
    family: Homologues, row: int, changes: dict[Gene, Variation], versions: bool
) -> GeneQuestion:
    copy, first = family.copies[row], next(iter(changes.values()))
    gene = copy.gene.feature.gene
    assert gene
    # One that only the relatives speak for has no chance to rank it by, and must not be cut off.
    chances = {each: _chance(copy, each) for each in changes}
    best, *rest = sorted(changes, key=lambda each: chances[each] is not None)[: MOST_ANSWERS - 1]
    ranked = [best, *(each for each in rest if (chances[each] or 1) >= _WORTH_ASKING)]
    answers = [Answer(each, chances[each], mark_of(family, row, each)) for each in ranked]
    topic = Topic.START if first.new_start else Topic.END if first.new_stop else Topic.SPLICING
    kept = mark_of(family, row, gene) if topic is Topic.START else ("not", answers[0].mark)
    spans = [changes[each].span for each in ranked]
    span = Span(min(each.start for each in spans), max(each.end for each in spans))
    answers.insert(0, Answer(gene, _chance(copy, gene), kept))
    return GeneQuestion(family, row, Topic.VERSION if versions else topic, span, tuple(answers))


def _chance(copy: Copy, gene: Gene) -> float | None:
    predicted = copy.gene.prediction.gene if copy.gene.prediction else None
    known = (each for each in (predicted, *copy.rivals) if each and each.confidence)
    alike = next((e for e in known if e is gene or same_structure(copy.genome, e, gene)), None)
    return alike.confidence.gene if alike and alike.confidence else None


def _start_of_kin(family: Homologues, row: int) -> Gene | None:
    """The gene with the start that most of its near relatives have, if that is another."""
    copy = family.copies[row]
    if copy.gene.kind is not GeneKind.PROTEIN or len(family.copies) <= _FEWEST_KIN:
        return None
    starts = family.aligned.start_columns
    if (starts == starts[row]).all() or len(kin := family.kin(row)) < _FEWEST_KIN:
        return None
    ((column, votes),) = Counter(starts[kin].tolist()).most_common(1)
    if column == starts[row] or votes < _MOST_KIN * len(kin):
        return None
    moved = started_in(family, row, column)
    return moved if moved and keeps_pins(copy, moved) else None


def keeps_pins(copy: Copy, gene: Gene) -> bool:
    """A pin is an answer that has been given already."""
    if not (pins := [p for p in copy.pins if copy.genome.overlap(p.pattern.span, gene.span)]):
        return True
    labels = Labelling(copy.genome, [gene])
    return all((labels.first_break(pin.pattern) is None) == pin.required for pin in pins)


def _column(family: Homologues, row: int, offset: int) -> int:
    """That of the codon with the base at this offset in the row's gene."""
    return family.aligned.column(row, family.copies[row].row.first + offset // 3)


def _around(span: Span) -> Span:
    return Span(span.start - _AROUND, span.end + _AROUND)
