"""A complex hint: a run of adjoining labelled intervals."""

import math
from dataclasses import dataclass, replace
from enum import Flag
from itertools import pairwise

from cristae.genome import Gene, Genome, Span, Strand


class Label(Flag):
    """What a base is. An interval may allow several, as `Label.EXON | Label.INTRON`."""

    EXON = 1
    INTRON = 2
    INTERGENIC = 4


@dataclass(frozen=True, slots=True)
class Interval:
    """Bases that must have a label, and perhaps a strand and a frame.

    `phase` counts the bases before the first whole codon, from the 5' end, so it needs a strand.
    Intergenic bases have no strand, and fit any.
    """

    span: Span
    label: Label
    strand: Strand | None = None
    phase: int | None = None

    def __post_init__(self) -> None:
        if not self.label:
            raise ValueError("an interval must allow a label")
        if self.phase is not None and (self.strand is None or Label.EXON not in self.label):
            raise ValueError("only an exon with a strand can have a phase")
        if self.phase not in (None, 0, 1, 2):
            raise ValueError("a phase is 0, 1 or 2")

    @property
    def frame(self) -> int | None:
        """The position, modulo 3, of the boundaries between codons."""
        if self.phase is None:
            return None
        if self.strand is Strand.FORWARD:
            return (self.span.start + self.phase) % 3
        return (self.span.end - self.phase) % 3


@dataclass(frozen=True, slots=True)
class Hint:
    """Evidence that earns its bonus only if an annotation agrees with every interval.

    Intervals run from left to right, unwrapped like a gene's exons. `opens` demands that a gene's
    left end (its start codon, or its stop on the reverse strand) is the hint's left end, and
    `closes` the same on the right. `name` names the genes that the hint supports, and `number`
    identifies the hint in its file.
    """

    intervals: tuple[Interval, ...]
    group: str
    weight: float = 1.0
    opens: bool = False
    closes: bool = False
    name: str = ""
    number: int = 0

    def __post_init__(self) -> None:
        if not self.intervals:
            raise ValueError("a hint needs an interval")
        if any(left.span.end != right.span.start for left, right in pairwise(self.intervals)):
            raise ValueError("the intervals of a hint must adjoin, from left to right")
        if not math.isfinite(self.weight):
            raise ValueError(f"a hint's weight must be a finite number, not {self.weight}")

    @classmethod
    def of_gene(cls, gene: Gene, group: str, *, weight: float = 1.0) -> "Hint":
        """The hint that exactly this gene respects."""
        intervals = [
            Interval(exon, Label.EXON, gene.strand, phase)
            for exon, phase in zip(gene.exons, gene.phases, strict=True)
        ]
        intervals += [Interval(intron, Label.INTRON, gene.strand) for intron in gene.introns]
        intervals.sort(key=lambda interval: interval.span)
        opens, closes = (not gene.partial_start, not gene.partial_stop)[:: gene.strand]
        return cls(tuple(intervals), group, weight, opens, closes, gene.name)

    @property
    def span(self) -> Span:
        return Span(self.intervals[0].span.start, self.intervals[-1].span.end)

    def clipped(self, span: Span) -> "Hint":
        """The part inside `span`. An end that is cut off loses its demand."""
        intervals = []
        for whole in self.intervals:
            if whole.span.start >= span.end:
                break
            if whole.span.end <= span.start:
                continue
            start, end = max(whole.span.start, span.start), min(whole.span.end, span.end)
            forward = whole.strand is Strand.FORWARD
            lost = start - whole.span.start if forward else whole.span.end - end
            phase = None if whole.phase is None else (whole.phase - lost) % 3
            intervals.append(Interval(Span(start, end), whole.label, whole.strand, phase))
        return replace(
            self,
            intervals=tuple(intervals),
            opens=self.opens and span.start <= self.span.start,
            closes=self.closes and span.end >= self.span.end,
        )

    def shifted(self, distance: int, genome: Genome) -> "Hint":
        """Moved along the genome: by minus the new origin, to follow a rotation."""
        distance = genome.wrap(self.span.start + distance) - self.span.start
        if not distance:
            return self
        moved = (replace(part, span=part.span.shifted(distance)) for part in self.intervals)
        return replace(self, intervals=tuple(moved))

    def mirrored(self, genome: Genome) -> "Hint":
        """The same hint on the reverse complement."""
        intervals = tuple(
            replace(
                part,
                span=part.span.mirrored(len(genome)),
                strand=part.strand and part.strand.opposite,
            )
            for part in reversed(self.intervals)
        )
        mirror = replace(self, intervals=intervals, opens=self.closes, closes=self.opens)
        return mirror.shifted(0, genome)
