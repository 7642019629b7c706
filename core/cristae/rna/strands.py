"""One strand of a genome as numbers, for searches that read from 5' to 3' only."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from cristae.alignment.dna import composition, words
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode

FREE_BIAS = 2.0
"""Bits. Fitting three frequencies gains about this much on any DNA."""
HABIT_PRIOR = 50.0
"""Bases of the plain composition that each context starts with, so a short contig has no habit."""


def biases(
    bases: np.ndarray, stretches: Sequence[tuple[int, int]], background: np.ndarray
) -> np.ndarray:
    """The bits that each stretch owes to its composition alone, which a match must not count.

    Low-complexity DNA matches, and pairs with itself, by chance.
    """
    rows = [np.bincount(bases[start:end], minlength=5)[:UNKNOWN_BASE] for start, end in stretches]
    counts = np.array(rows).reshape(-1, 4)
    shares = (counts + 1) / (counts + 1).sum(axis=1, keepdims=True)
    return np.asarray(((counts * np.log2(shares / background)).sum(axis=1) - FREE_BIAS).clip(0))


def word_odds(columns: Iterable[np.ndarray]) -> np.ndarray:
    """From the odds of five bases in each column, along the first axis, those of every word."""
    return reduce(
        lambda head, tail: (head[:, None] + tail).reshape(5 * len(head), *tail.shape[1:]), columns
    )


@dataclass(frozen=True)
class RnaStrand:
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

    @cached_property
    def habit(self) -> np.ndarray:
        """For each base, the bits by which the three before it make it likelier on this strand.

        Runs of AT and clusters of GC, which fill some genomes, owe their matches to this.
        """
        numbers = words(np.pad(self.bases, (3, 0), constant_values=UNKNOWN_BASE), 4)
        counts = np.bincount(numbers[self.own.start : self.own.stop], minlength=625).reshape(-1, 5)
        known = counts[:, :4] + HABIT_PRIOR * self.background
        gains = np.log2(known / known.sum(axis=1, keepdims=True) / self.background)
        return np.pad(gains, ((0, 0), (0, 1))).ravel()[numbers]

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
