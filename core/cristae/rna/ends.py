"""Where an rRNA ends: at its neighbour where genes lie end to end, and else as its profile says."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cristae.genome import Genome, Span, Strand
from cristae.genome.clade import Clade
from cristae.genome.splicing import splicing_rule
from cristae.rna.genes import RibosomalRna

SURE_END = 10
"""An end is matched if the match comes within this many columns of the profile's own."""
AT_NEIGHBOUR, MATCHED, ESTIMATED = 0.93, 0.82, 0.5
"""The chance that an end of each kind is within 30 bases of the record's, from folds 1 to 3."""


class MatchedEnd(NamedTuple):
    """Beyond the outermost anchor: the bases that still match, and the columns that are left."""

    bases: int
    columns: int


class RrnaMatch(NamedTuple):
    """`exons` go from the first anchor to the last. They and `ends` run from left to right."""

    name: str
    strand: Strand
    exons: tuple[Span, ...]
    ends: tuple[MatchedEnd, ...]
    score: float

    @property
    def span(self) -> Span:
        return Span(self.exons[0].start, self.exons[-1].end)


def with_ends(
    genome: Genome, clade: Clade, matches: Sequence[RrnaMatch], neighbours: Sequence[Span]
) -> tuple[RibosomalRna, ...]:
    """From left to right. No rRNA grows into one of the `neighbours`, or into another."""
    rrnas = (
        _grown(genome, clade, each, neighbours, [other for other in matches if other is not each])
        for each in matches
    )
    return tuple(sorted(rrnas, key=lambda rrna: rrna.span))


def _grown(
    genome: Genome,
    clade: Clade,
    match: RrnaMatch,
    neighbours: Sequence[Span],
    others: Sequence[RrnaMatch],
) -> RibosomalRna:
    span, strand, exons = match.span, match.strand, list(match.exons)
    grown, unsure, cut, confidence = [], [], [], 1.0
    for side, end in enumerate(match.ends):
        reach, matched = sum(end), end.columns <= SURE_END
        limits = [_distance(genome, span, other, side) for other in neighbours]
        limits += [_share(genome, match, other, side) for other in others]
        limit = min((each for each in limits if each >= 0), default=None)
        chance = MATCHED if matched else ESTIMATED
        if limit is not None and limit < reach + clade.trna_reach:
            reach, chance = limit, AT_NEIGHBOUR if clade.trna_reach else chance
        room = (len(genome) - len(span)) // 2
        if not genome.circular:
            room = (span.start, len(genome) - span.end)[side]
        grown.append(min(reach, room))
        cut.append(reach > room and not genome.circular)
        unsure.append(chance == ESTIMATED or reach > room)
        confidence *= 1.0 if cut[-1] else chance
    exons[0] = replace(exons[0], start=span.start - grown[0])
    exons[-1] = replace(exons[-1], end=span.end + grown[1])
    distance = genome.wrap(exons[0].start) - exons[0].start
    placed = tuple(exon.shifted(distance) for exon in exons)
    (start, stop), (cut_start, cut_stop) = unsure[::strand], cut[::strand]
    rrna = RibosomalRna(
        match.name, strand, placed, (), start, stop, match.score, cut_start, cut_stop, confidence
    )
    return replace(rrna, groups=tuple(splicing_rule(genome, each, strand) for each in rrna.introns))


def _distance(genome: Genome, span: Span, other: Span, side: int) -> int:
    """The bases between a span and another on its left (0) or right (1). Negative if it is not."""
    return genome.wrap(other.start - span.end if side else span.start - other.end)


def _share(genome: Genome, match: RrnaMatch, other: RrnaMatch, side: int) -> int:
    """Its part of the bases between two rRNAs. The end that matches less takes up the rest."""
    between = _distance(genome, match.span, other.span, side)
    if between < 0:
        return between
    own, theirs = match.ends[side], other.ends[1 - side]
    spare = between - sum(own) - sum(theirs)
    weights = own.columns + SURE_END, theirs.columns + SURE_END
    # The left one rounds down and the right one up, so that they meet.
    part = (spare * weights[0] + (0 if side else sum(weights) - 1)) // sum(weights)
    return min(max(sum(own) + part, 0), between)
