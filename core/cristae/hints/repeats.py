"""Soft-masked repeats as evidence that their bases do not code."""

from bisect import bisect_left

from cristae.genome import Genome, Span
from cristae.hints import Hint, Interval, Label

REPEATS = "repeats"
REPEATS_BONUS = 4.0
"""For each PIECE, where no training genome is masked: enough to outweigh a transposon's ORF."""
PIECE = 100
"""Bases. A repeat is hinted piece by piece, so that an exon loses only for those it touches."""


def repeat_hints(genome: Genome, region: Span) -> tuple[Hint, ...]:
    """Hints against exons in the repeats that touch the region, numbered by their first base."""
    first = bisect_left(genome.repeats, region.start, key=lambda span: span.end)
    last = bisect_left(genome.repeats, region.end, key=lambda span: span.start)
    pieces = (
        Span(start, min(start + PIECE, repeat.end))
        for repeat in genome.repeats[first:last]
        for start in range(repeat.start, repeat.end, PIECE)
    )
    label = Label.INTRON | Label.INTERGENIC
    return tuple(
        Hint((Interval(piece, label),), REPEATS, len(piece) / PIECE, number=piece.start + 1)
        for piece in pieces
    )
