"""Where to open a circle.

The decoder keeps the two bases at the cut intergenic, and is exact over all such annotations.
The choice depends on the sequence and the hints, never on the origin or the strand.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Label
from cristae.hints.coverage import depth

_FLANK = 24
"""Bases on each side that settle a tie between equally good places."""
_MOST_RIVALS = 64


def choose_cut(
    genome: Genome, hints: Sequence[Hint], pins: Sequence[Hint], avoid: Iterable[Span]
) -> int:
    """The middle of the widest stretch that is least claimed.

    Pins count before the spans to `avoid`, those before hints for genes, and those before any hint.
    """
    genic = [
        part.span for hint in hints for part in hint.intervals if Label.INTERGENIC not in part.label
    ]
    free = np.ones(len(genome), bool)
    for spans in ([pin.span for pin in pins], list(avoid), genic, [hint.span for hint in hints]):
        starts, ends = np.array([(s.start, s.end) for s in spans], np.int64).reshape(-1, 2).T
        claims = depth(starts, ends + 1, len(genome))  # A span touches the boundary after it too.
        free &= claims == claims[free].min()
    places = _middles(free) if not free.all() else _rarest_word(genome)

    def surroundings(place: int) -> str:
        span = Span(place - _FLANK, place + _FLANK)
        return min(genome.fetch(span, strand) for strand in Strand)

    return min(places, key=surroundings)


def _middles(free: np.ndarray) -> list[int]:
    taken = np.flatnonzero(~free)
    gaps = np.diff(taken, append=taken[0] + len(free))
    widest, gap = taken[gaps == gaps.max()], int(gaps.max())
    return (np.concatenate([widest + gap // 2, widest + (gap + 1) // 2]) % len(free)).tolist()


def _rarest_word(genome: Genome) -> list[int]:
    """With nothing to go by: where a hash of the bases around, on both strands, is least."""
    size = len(genome)
    hashes = np.zeros(size + 1, np.uint64)
    for strand in Strand:
        text = genome.fetch(Span(-_FLANK, size + _FLANK), strand)
        letters = np.frombuffer(text.encode(), np.uint8)
        mixed = np.zeros(size + 1, np.uint64)
        for offset in range(2 * _FLANK):
            mixed = (mixed + letters[offset : offset + size + 1]) * np.uint64(0x9E3779B97F4A7C15)
        hashes += mixed[::strand]
    return np.flatnonzero(hashes[:size] == hashes.min())[:_MOST_RIVALS].tolist()
