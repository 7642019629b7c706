"""Chains of anchors, and the band of the alignment matrix around each."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.scan import Anchor
from cristae.genome import Genome, Span, Strand
from cristae.kernel import inner

LEAST_LOCUS = 16.0
"""Nats. Low, for a divergent protein gains much once gaps are allowed."""
MOST_LOCI = 24
"""Copies of one gene. Only a repeat has more."""
SURE_ANCHOR = 40.0
"""Nats that chance does not reach. A family's further loci need such an anchor."""
LONGEST_GAP = 20_000
"""Between anchors: two long introns around an exon too short to anchor."""
MARGIN = 24
"""Columns on each side of the chain. Anchors overshoot an exon's end by less."""
INTRON_ROOM = 6000
"""Bases beyond the outer anchors, where a short first or last exon may lie."""
END_ROOM = 450
"""The same where no intron is expected. It holds the longest ends that match nothing."""

_INDEL_COST, _INTRON_COST, _COST_PER_BASE = 6.0, 11.0, 1 / 1500
_LONGEST_INDEL = 150
_RIVAL = 20.0
"""An anchor off the chain that scores this much is taken into the band: introns copy exons."""
_MOST_CHAINED = 200


@dataclass(frozen=True)
class Locus:
    """Positions count along the strand, 5' to 3', and run on past a circle's end."""

    chain: tuple[Anchor, ...]
    rivals: tuple[Anchor, ...]
    score: float

    @property
    def strand(self) -> Strand:
        return self.chain[0].strand

    @property
    def start(self) -> int:
        return self.chain[0].start

    @property
    def end(self) -> int:
        return self.chain[-1].end


def on_genome(genome: Genome, strand: Strand, start: int, end: int) -> Span:
    """The span that positions along a strand cover."""
    span = Span(start, end)
    return span if strand is Strand.FORWARD else span.mirrored(len(genome))


def find_loci(genome: Genome, anchors: Sequence[Anchor], walls: Sequence[Span]) -> list[Locus]:
    """The best chains of one family, best first. No chain jumps a wall, which is another gene."""
    size = len(genome)
    remaining = sorted(anchors, key=lambda anchor: -anchor.score)[:_MOST_CHAINED]
    loci: list[Locus] = []
    while remaining and len(loci) < MOST_LOCI and (not loci or remaining[0].score >= SURE_ANCHOR):
        by_strand = ([each for each in remaining if each.strand is strand] for strand in Strand)
        chains = [_best_chain(genome, own, walls) for own in by_strand if own]
        locus = max(chains, key=lambda locus: locus.score)
        if locus.score < LEAST_LOCUS:
            break
        loci.append(locus)
        span = on_genome(genome, locus.strand, locus.start, locus.end)
        walls = [*walls, span]
        strand, start, end = locus.strand, locus.start, locus.end
        for turn in (-size, 0, size) if genome.circular else (0,):
            remaining = [
                anchor
                for anchor in remaining
                if anchor.strand is not strand
                or anchor.start + turn >= end
                or anchor.end + turn <= start
            ]
    return loci


def wall_positions(genome: Genome, strand: Strand, walls: Sequence[Span]) -> np.ndarray:
    """The middle of each wall along a strand, in order, over several turns of a circle."""
    sums = np.array([wall.start + wall.end for wall in walls], np.int64)
    middles = (sums if strand is Strand.FORWARD else 2 * len(genome) - sums) // 2
    middles = middles % len(genome) if genome.circular else middles
    turns = np.arange(-1, 3) if genome.circular else np.zeros(1, np.int64)
    return np.sort((middles[:, None] + turns * len(genome)).ravel())


class _Chains(NamedTuple):
    """The best that ends in each anchor: its score, the anchor before or -1, and its start."""

    best: np.ndarray
    before: np.ndarray
    origin: np.ndarray


def _best_chain(genome: Genome, anchors: list[Anchor], walls: Sequence[Span]) -> Locus:
    size = len(genome)
    if genome.circular:
        anchors = anchors + [Anchor(a.strand, a.start + size, *a[2:]) for a in anchors]
    anchors = sorted(anchors)
    start, column, length, score = np.array(list(zip(*anchors, strict=True))[1:], float)
    room = np.searchsorted(wall_positions(genome, anchors[0].strand, walls), start + 1.5 * length)
    firsts = np.searchsorted(start, start - (LONGEST_GAP + 3 * (column + length).max()))
    chains = _Chains(score.copy(), np.full(len(start), -1), start.copy())
    _link(start, column, length, score, room, firsts, size, chains)
    best, before, _ = chains
    links = [int(best.argmax())]
    while before[links[-1]] >= 0:
        links.append(before[links[-1]])
    chain = [anchors[link] for link in reversed(links)]
    rivals = [
        anchor
        for anchor in anchors
        if anchor.score >= _RIVAL and chain[0].start < anchor.start < chain[-1].end
    ]
    return Locus(tuple(chain), tuple(rivals), float(best.max()))


@inner
def _link(
    start: np.ndarray,
    column: np.ndarray,
    length: np.ndarray,
    score: np.ndarray,
    room: np.ndarray,
    firsts: np.ndarray,
    size: int,
    chains: _Chains,
) -> None:
    """Lengthen the chains of one anchor each. No anchor before its entry in `firsts` is in reach.

    A link pays for its gap, and for what its two anchors both match. A change of frame costs as an
    intron does. A link stays in one room between walls, and a chain within one turn.
    """
    best, before, origin = chains
    for later in range(len(start)):
        end, gain = start[later] + 3 * length[later], 0.0
        for one in range(firsts[later], later):
            skipped = column[later] - column[one] - length[one]
            between = start[later] - start[one] - 3 * length[one]
            gap = between - 3 * skipped
            if (
                room[one] != room[later]
                or gap >= LONGEST_GAP
                or column[one] >= column[later]
                or min(3 * skipped, between) + 3 * length[later] <= 0
                or end - origin[one] >= size
            ):
                continue
            indel = abs(gap) <= _LONGEST_INDEL and int(gap) % 3 == 0
            cost = (_INDEL_COST if indel else _INTRON_COST) + abs(gap) * _COST_PER_BASE
            rate = max(score[one] / length[one], score[later] / length[later])
            cost += max(-skipped, -between / 3, 0) * rate
            if gap >= -_LONGEST_INDEL and best[one] - cost > gain:
                gain, before[later] = best[one] - cost, one
        if before[later] >= 0:
            best[later], origin[later] = score[later] + gain, origin[before[later]]


def extent(
    genome: Genome, locus: Locus, columns: int, walls: Sequence[Span], rooms: Sequence[int]
) -> tuple[int, int]:
    """The positions along the strand within which the gene must lie, with a room at each end."""
    missing = locus.chain[0].column, columns - locus.chain[-1].end_column
    # Each hundred columns without an anchor may hide another intron.
    before, after = (3 * n + room * (1 + n // 100) for n, room in zip(missing, rooms, strict=True))
    if genome.circular:
        spare = max(len(genome) - (locus.end - locus.start) - 2, 0)
        before, after = min(before, spare // 2), min(after, spare // 2)
    else:
        before, after = min(before, locus.start), min(after, len(genome) - locus.end)
    middles = wall_positions(genome, locus.strand, walls)
    start = int(middles[middles < locus.start].max(initial=locus.start - before))
    return start, int(middles[middles > locus.end].min(initial=locus.end + after))


def band(locus: Locus, start: int, end: int, columns: int) -> tuple[np.ndarray, np.ndarray]:
    """For each position from `start` to `end`, the first column and the one after the last."""

    def envelope(anchors: Sequence[Anchor], rival: bool) -> tuple[np.ndarray, np.ndarray]:
        reached, ahead = np.zeros(end - start + 1, np.int64), np.full(end - start + 1, columns)
        for anchor in anchors:
            at = np.arange(anchor.start, min(anchor.end, end), 3) - start
            matched = anchor.column + np.arange(len(at))
            reached[at] = np.maximum(reached[at], matched)
            ahead[at] = np.minimum(ahead[at], matched)
        reached, ahead = np.maximum.accumulate(reached), np.minimum.accumulate(ahead[::-1])[::-1]
        if rival:
            return ahead, reached
        return np.minimum(reached, ahead), np.maximum(reached, ahead)

    low, high = envelope(locus.chain, rival=False)
    rival_low, rival_high = envelope(locus.rivals, rival=True)
    low = np.maximum(np.minimum(low, rival_low) - MARGIN, 0)
    return low, np.minimum(np.maximum(high, rival_high) + MARGIN, columns)
