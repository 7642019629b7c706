"""Where an rRNA profile matches a strand: local alignments, in ungapped pieces, chained."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cristae.genome.bases import UNKNOWN_BASE
from cristae.kernel import inner
from cristae.rna.extension import BAND, Extender
from cristae.rna.library import RibosomalProfile
from cristae.rna.seeds import STEP, find_seeds
from cristae.rna.strands import RnaStrand, biases

LEAST_SEED, LEAST_TRIAL, LEAST_ALIGNMENT = 19.0, 25.0, 30.0
"""Bits for an ungapped match, for its first trial with gaps, and for the whole alignment. The first
two only save time: two bits less finds nothing more. A genome and a profile have about 2**27
pairs of places, so chance seldom gives the third. Short exons are left to the spliced aligner."""
END_CREDIT = 0.1
"""Bits for each match beyond the outermost anchors. The gene does go on there, and one path
understates a weak match that many paths share."""
PIECE = 24
"""The most columns in an anchor, so that one lies near each junction."""
LEAST_PIECE = 8.0
"""Bits against the genome's own composition. An alignment may run on into an intron, below this."""
LONGEST_GAP = 8000
"""Bases between two anchors: a few introns, with exons too short to match between them."""
MOST_TRNAS = 1
"""Between two anchors. An intron may hold one, but what matches beyond a cluster is a copy."""
SHIFT_COST, JUMP_COST = 0.1, 15.0
"""Bits for each base by which two anchors are off one diagonal, and the most that this costs."""


class Point(NamedTuple):
    """A column of the profile and the base that it matches."""

    position: int
    column: int


class RnaAnchor(NamedTuple):
    """An ungapped match."""

    middle: Point
    score: float


def match_odds(profile: RibosomalProfile, background: np.ndarray) -> np.ndarray:
    """Bits by column and base, and 0 for an unknown base."""
    return np.pad(np.log2(profile.emissions / background), ((0, 0), (0, 1)))


def find_anchors(reading: RnaStrand, profile: RibosomalProfile) -> list[RnaAnchor]:
    """Those in the genome's first turn, in order."""
    odds = match_odds(profile, reading.background)
    anchors = set()
    for points in _alignments(reading, odds, np.log2(profile.transitions, dtype=float)):
        starts = _piece_starts(points)
        scores = np.add.reduceat(odds[points[:, 1], reading.bases[points[:, 0]]], starts)
        middles = points[(starts + np.append(starts[1:], len(points))) // 2]
        for (position, column), score in zip(middles.tolist(), scores.tolist(), strict=True):
            if score >= LEAST_PIECE and position in reading.own:
                anchors.add(RnaAnchor(Point(position, column), score))
    return sorted(anchors)


def chain_anchors(
    anchors: Sequence[RnaAnchor], trnas: Sequence[int] = (), longest: int = LONGEST_GAP
) -> tuple[np.ndarray, np.ndarray]:
    """The score of the best run that ends at each anchor, and the index of the one before, or -1.

    Anchors are sorted by position, and a run is in order on both the strand and the profile.
    `trnas` are positions on the strand, and `longest` is the most bases between two anchors.
    """
    middles = np.array([anchor.middle for anchor in anchors], np.int64).reshape(-1, 2)
    totals, before = np.array([anchor.score for anchor in anchors]), np.full(len(anchors), -1)
    _link(middles, np.searchsorted(np.sort(trnas), middles[:, 0]), longest, totals, before)
    return totals, before


def outermost(reading: RnaStrand, profile: RibosomalProfile, point: Point, end: int) -> Point:
    """A gene's first match (end 0) or its last (-1), from its anchor at that end."""
    columns = slice(point.column, None) if end else slice(point.column + 1)
    odds = match_odds(profile, reading.background)[columns]
    room = 2 * len(odds)
    start = point.position if end else point.position + 1 - room
    bases = reading.between(start, start + room)
    moves = np.log2(profile.transitions[columns], dtype=float)
    extender = Extender(bases, -END_CREDIT * (bases != UNKNOWN_BASE), odds, moves)
    corner = np.array([start, columns.start or 0])
    return Point(*(extender.through(point - corner)[1][end] + corner).tolist())


def _alignments(reading: RnaStrand, odds: np.ndarray, moves: np.ndarray) -> Iterator[np.ndarray]:
    """Each has a row for each match, with its position and column."""
    bases = reading.bases
    extender = Extender(bases, reading.habit, odds, moves)
    seeds = find_seeds(bases, odds, reading.habit, LEAST_SEED) + STEP // 2
    aligned = np.full(len(bases), -BAND)
    for seed in extender.promising(seeds, LEAST_TRIAL):
        if abs(aligned[seed[0]] - seed[1]) < BAND // 2:
            continue
        score, points = extender.through(seed)
        own = points[:, 0]
        aligned[own] = points[:, 1]
        (bias,) = biases(bases[own], [(0, len(own))], reading.background)
        unpaid = bias - reading.habit[own].sum()
        if score - max(unpaid, 0.0) >= LEAST_ALIGNMENT:
            yield points


def _piece_starts(points: np.ndarray) -> np.ndarray:
    """Each ungapped run is cut into equal pieces, as few as PIECE allows."""
    gaps = np.flatnonzero(np.diff(points[:, 0] - points[:, 1])) + 1
    starts = []
    for start, end in pairwise((0, *gaps.tolist(), len(points))):
        count = -((start - end) // PIECE)
        starts += [end - (end - start) * left // count for left in range(count, 0, -1)]
    return np.array(starts)


@inner
def _link(
    middles: np.ndarray, passed: np.ndarray, longest: int, totals: np.ndarray, before: np.ndarray
) -> None:
    first = 0
    for k in range(len(totals)):
        while middles[k, 0] - middles[first, 0] > longest or passed[k] - passed[first] > MOST_TRNAS:
            first += 1
        best = 0.0
        for j in range(first, k):
            bases, steps = middles[k, 0] - middles[j, 0], middles[k, 1] - middles[j, 1]
            gain = totals[j] - min(SHIFT_COST * abs(bases - steps), JUMP_COST)
            if min(bases, steps) >= PIECE // 4 and gain > best:
                best, before[k] = gain, j
        totals[k] += best
