"""A long linear sequence, decoded stretch by stretch in bounded memory.

Each stretch begins between two genes of the one before, well short of that one's end. The best
annotation there no longer depends on what lies beyond, unless a gene is longer than the margin.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cristae.decoding.lattice import Decoding
from cristae.genome import Genome, Span
from cristae.hints import Hint

STRETCH = 400_000
"""Bases decoded at once. Their lattice takes about 250 MB while it is built."""
MARGIN = 40_000
"""Bases at a stretch's end that are decoded again with the next. Few fly genes are longer."""


class DecodedStretch(NamedTuple):
    """A decoding, and the part of its region that no later one will revise."""

    decoding: Decoding
    settled: Span


def stretches(
    genome: Genome,
    hints: Sequence[Hint],
    decode: Callable[[Span], Decoding],
    size: int,
    margin: int,
) -> Iterator[DecodedStretch]:
    """A long sequence, decoded a stretch at a time from left to right.

    `decode` builds and decodes the lattice of a region with these hints.
    """
    spans = np.array([(hint.span.start, hint.span.end) for hint in hints], np.int64).reshape(-1, 2)
    start = 0
    while start < len(genome):
        region = Span(start, min(start + size, len(genome)))
        decoding = decode(region)
        if region.end == len(genome):
            start = region.end
        else:
            unheard = spans[(spans[:, 0] < region.end) & (spans[:, 1] > region.end)]
            start = _resume(decoding, unheard, margin)
        yield DecodedStretch(decoding, Span(region.start, start))


def _resume(decoding: Decoding, unheard: np.ndarray, margin: int) -> int:
    """A boundary in no gene and, if there is one, in no hint that is respected or was left out."""
    region = decoding.lattice.region
    claims = np.zeros(len(region) + 1, np.int8)
    heeded = [(hint.span.start, hint.span.end) for hint in decoding.respected_hints]
    for start, end in np.array([*heeded, *unheard], np.int64).reshape(-1, 2) - region.start:
        claims[max(start + 1, 0) : end] = 1
    for gene in decoding.genes:
        claims[gene.span.start - region.start : gene.span.end - region.start + 1] = 2
    # The second half, so that time stays linear; within the margin only if a gene covers all that.
    first, last = len(region) // 2, len(region) - margin
    if claims[first:last].min() == 2:
        last = len(claims)
    free = np.flatnonzero(claims[first:last] == claims[first:last].min())
    return region.start + first + int(free[-1])
