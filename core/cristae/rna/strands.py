"""One strand of a genome as numbers, for searches that read from 5' to 3' only."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import encode


def composition(bases: np.ndarray) -> np.ndarray:
    """The share of A, C, G and T, none of them 0."""
    counts = np.bincount(bases, minlength=5)[:4] + 1.0
    return counts / counts.sum()


@dataclass(frozen=True)
class Reading:
    """A strand with `margin` more bases at each end: round the circle, or N beyond a linear end."""

    genome: Genome
    strand: Strand
    margin: int

    @cached_property
    def dna(self) -> str:
        return self.genome.fetch(Span(-self.margin, len(self.genome) + self.margin), self.strand)

    @cached_property
    def bases(self) -> np.ndarray:
        return encode(self.dna)

    @property
    def own(self) -> range:
        """The positions that name each base of the genome once."""
        return range(self.margin, self.margin + len(self.genome))

    @cached_property
    def background(self) -> np.ndarray:
        return composition(self.bases[self.own.start : self.own.stop])

    def between(self, start: int, end: int) -> np.ndarray:
        """The bases at these positions, which may lie beyond the margin."""
        (span,) = self.placed(Span(start, end))
        return encode(self.genome.fetch(span, self.strand))

    def placed(self, *spans: Span) -> tuple[Span, ...]:
        """Spans in reading order as spans of the genome, unwrapped from the leftmost."""
        spans = tuple(span.shifted(-self.margin) for span in spans)
        if self.strand is Strand.REVERSE:
            spans = tuple(span.mirrored(len(self.genome)) for span in reversed(spans))
        distance = self.genome.wrap(spans[0].start) - spans[0].start
        return tuple(span.shifted(distance) for span in spans)
