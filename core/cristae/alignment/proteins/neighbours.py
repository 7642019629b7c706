"""How far a gene's ends lie from the genes and tRNAs beside it."""

import math
from collections.abc import Sequence

from cristae.genome import Genome, Span, Strand

MOST_OVERLAP = 300
"""Bases. An end that lies deeper in a neighbour is not taken to overlap it."""

Neighbour = tuple[Span, Strand]


def gap_before(genome: Genome, at: int, strand: Strand, neighbours: Sequence[Neighbour]) -> float:
    """From the neighbour before a boundary of a strand. It is negative inside that neighbour."""
    least, forward = math.inf, strand is Strand.FORWARD
    turn = len(genome) if genome.circular else 0
    for span, _ in neighbours:
        gap = at - span.end if forward else span.start - at
        depth = min(span.end - span.start, MOST_OVERLAP)
        gap = (gap + depth) % turn - depth if turn else gap
        if -depth < gap < least:
            least = gap
    return least


def gap_after(genome: Genome, at: int, strand: Strand, neighbours: Sequence[Neighbour]) -> float:
    """The same, to the neighbour after it."""
    return gap_before(genome, at, strand.opposite, neighbours)
