"""Genes laid out as a row of segments, against which a hint's every break can be read off."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cristae.genome import Gene, Genome, Span
from cristae.genome.runs import is_skip
from cristae.hints import Hint, Interval, Label
from cristae.hints.reads import same_splices
from cristae.hints.respect import ANY_STATE, INTERGENIC_STATE, interval_states

_SPACER = 1 << INTERGENIC_STATE


class Segment(NamedTuple):
    """Bases that are all in `states`, as part of an exon, an intron or a spacer.

    `number` counts the gene's exons or introns from the left. A spacer has its first base there.
    """

    states: int
    label: Label
    gene: Gene | None
    number: int

    @property
    def part(self) -> object:
        """The same for each segment of one exon, intron or spacer."""
        return self.label, self.gene, self.number


class Meeting(NamedTuple):
    """The bases from `start` up to `end`, which an interval of a hint shares with a segment."""

    start: int
    end: int
    interval: Interval
    segment: Segment
    agrees: bool


class GeneMap:
    """Where genes overlap, a base is in the states of both. A skipped base fits any hint."""

    def __init__(self, genome: Genome, genes: Sequence[Gene]) -> None:
        self.genome, size = genome, len(genome)
        turns = (-size, 0, size) if genome.circular else (0,)
        wholes = [(gene, Hint.of_gene(gene, "")) for gene in genes]
        self._lefts = {genome.wrap(whole.span.start) for _, whole in wholes if whole.opens}
        self._rights = {genome.wrap(whole.span.end) for _, whole in wholes if whole.closes}
        self._introns = {(genome.wrap(i.start), len(i)) for gene in genes for i in gene.introns}
        parts = [
            (part.span.shifted(turn), Segment(_states(part, turn), part.label, gene, number // 2))
            for gene, whole in wholes
            for number, part in enumerate(whole.intervals)
            for turn in turns
        ]
        ends = (edge for span, _ in parts for edge in (span.start, span.end))
        self._edges = edges = sorted({-2 * size, 3 * size, *ends})
        self._segments = [
            Segment(_SPACER, Label.INTERGENIC, None, genome.wrap(start)) for start in edges[:-1]
        ]
        for span, own in parts:
            for at in range(bisect_left(edges, span.start), bisect_left(edges, span.end)):
                old = self._segments[at]
                first = old if old.label is Label.EXON else own
                states = own.states | (old.states if old.gene else 0)
                self._segments[at] = first._replace(states=states)

    def meetings(self, hint: Hint) -> Iterator[Meeting]:
        """From the left."""
        edges = self._edges
        for part in hint.intervals:
            start, end, allowed = part.span.start, part.span.end, interval_states(part)
            for at in range(bisect_right(edges, start) - 1, bisect_left(edges, end)):
                segment = self._segments[at]
                shared = max(start, edges[at]), min(end, edges[at + 1])
                yield Meeting(*shared, part, segment, bool(segment.states & allowed))

    def breaks(self, hint: Hint) -> list[Span]:
        """The bases at which the genes leave a hint. For an end that they lack, its base."""
        found = [Span(each.start, each.end) for each in self.meetings(hint) if not each.agrees]
        if hint.opens and self.genome.wrap(start := hint.span.start) not in self._lefts:
            found.insert(0, Span(start, start + 1))
        if hint.closes and self.genome.wrap(end := hint.span.end) not in self._rights:
            found.append(Span(end - 1, end))
        return found

    def support(self, hint: Hint) -> int:
        """How many bases of the genes agree with a hint."""
        return sum(m.end - m.start for m in self.meetings(hint) if m.agrees and m.segment.gene)

    def splices_alike(self, hint: Hint) -> bool:
        """Whether the genes give the RNA of a hint's introns, which is all that reads can tell."""
        introns = whole_introns(hint)
        return bool(introns) and all(
            any(
                (self.genome.wrap(each.start), len(each)) in self._introns
                for each in same_splices(self.genome, intron)
            )
            for intron in introns
        )


def whole_introns(hint: Hint) -> list[Span]:
    """Those whose two ends a hint states to the base."""
    return [
        part.span
        for (before, part), (_, after) in pairwise(pairwise(hint.intervals))
        if part.label is Label.INTRON and before.label is after.label is Label.EXON
    ]


def _states(part: Interval, turn: int) -> int:
    skipped = part.label is Label.INTRON and is_skip(part.span)
    return ANY_STATE if skipped else interval_states(part, turn)
