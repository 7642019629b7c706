"""ESTs and reads on a nuclear genome, whose untranslated parts are intergenic to the model.

An untranslated end or intron would break a hint for the whole transcript. So a transcript gives
its chain of introns as a complex hint, each of those introns alone, and the cover of its exons.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from cristae.formats.evidence.match import EXON, INTERGENIC, INTRON, Piece

TILE = 50
"""Bases. Covered tiles lie on a grid, so thousands of transcripts pile no deeper than one."""
TILE_WEIGHT = 0.25
"""Of a tile beside an intron. A read may as well come from RNA that is not yet spliced."""


def damped(count: float) -> float:
    """Depth tells how much a gene is expressed, far more than how likely it is to be there."""
    return 1 + math.log(count) if count > 1 else count


def intron_chains(pieces: tuple[Piece, ...]) -> Iterator[tuple[Piece, ...]]:
    """All the introns together and then each alone, with an exon base at both ends."""
    last = len(pieces) - 1
    introns = [at for at in range(1, last) if pieces[at][2] is INTRON]
    runs = [(at, at) for at in introns]
    for first, final in [(introns[0], introns[-1]), *runs] if len(introns) > 1 else runs:
        start, end = pieces[first][0], pieces[final][1]
        yield (start - 1, start, EXON, None), *pieces[first : final + 1], (end, end + 1, EXON, None)


class Cover:
    """The exons of one source on one sequence, tile by tile."""

    def __init__(self) -> None:
        self._edges: defaultdict[int, float] = defaultdict(float)

    def add(self, pieces: tuple[Piece, ...], weight: float) -> None:
        for start, end, label, _ in pieces:
            if EXON in label and INTRON not in label and end - start > 1:
                self._edges[start] += weight
                self._edges[end] -= weight

    def tiles(self) -> Iterator[tuple[Piece, float]]:
        """The tiles that are covered throughout, as no intron, each with its least depth."""
        edges = sorted(self._edges)
        depths = np.cumsum([self._edges[edge] for edge in edges]).round(9).tolist()
        least: dict[int, float] = {}
        covered: defaultdict[int, int] = defaultdict(int)
        for start, end, depth in zip(edges, edges[1:], depths, strict=False):
            for tile in range(start - start % TILE, end, TILE) if depth > 0 else ():
                least[tile] = min(least.get(tile, depth), depth)
                covered[tile] += min(end, tile + TILE) - max(start, tile)
        for tile, depth in least.items():
            if covered[tile] == TILE:
                yield (tile, tile + TILE, EXON | INTERGENIC, None), depth
