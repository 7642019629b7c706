"""How far a gene's ends lie from the genes and tRNAs beside it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from cristae.genome import Genome, Span, Strand

MOST_OVERLAP = 300
"""Bases. An end that lies deeper in a neighbour is not taken to overlap it."""

Neighbour = tuple[Span, Strand]


class Gaps:
    """The gaps to some neighbours, along a strand. One is negative inside its neighbour."""

    def __init__(self, genome: Genome, strand: Strand, neighbours: Sequence[Neighbour]) -> None:
        self._size = len(genome) if genome.circular else 0
        self._sign = int(strand)
        edges = [(span.start, span.end) for span, _ in neighbours]
        mirrored = [(-end, -start) for start, end in edges]
        self._before, self._after = map(self._ordered, (edges, mirrored)[::strand])

    def _ordered(self, edges: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
        """From where on each neighbour counts, and the furthest end of those that count there."""
        rows = [(max(start, end - MOST_OVERLAP), end) for start, end in edges]
        if size := self._size:
            rows = [
                (at % size - turn, at % size - turn + end - at)
                for at, end in rows
                for turn in (0, size)
            ]
        rows.sort()
        return [at for at, _ in rows], list(accumulate((end for _, end in rows), max))

    def before(self, at: int) -> float:
        """From the neighbour before this boundary."""
        return self._gap(self._before, self._sign * at)

    def after(self, at: int) -> float:
        """To the neighbour after it."""
        return self._gap(self._after, -self._sign * at)

    def _gap(self, ordered: tuple[list[int], list[int]], at: int) -> float:
        at = at % self._size if self._size else at
        count = bisect_left(ordered[0], at)
        return at - ordered[1][count - 1] if count else math.inf
