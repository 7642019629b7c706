"""A relative laid over the genome, in local alignments of any order and strand.

Spaced seeds grow into ungapped anchors. From the best anchor down, each grows with gaps into the
bases that are still free. Scores are log-odds in nats against the genome's own composition, so that
runs of A and T count for little.
"""

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode
from cristae.kernel import kernel

_SEED = (0, 1, 3, 4, 6, 7, 9, 10, 12, 13)
"""Skips every third base, where coding DNA changes most."""
_MOST_OCCURRENCES = 16
"""A seed that is commoner in the genome is a repeat."""
_UNCHANGED = 0.6
"""The share of bases that the scores expect never to have changed: about 75% identity."""
_LEAST_ANCHOR, _LEAST_ALIGNMENT = 14.0, 30.0
"""Chance gives two 50-kb genomes an ungapped match of about 22 nats."""
_ANCHOR_DROP, _GAPPED_DROP = 8.0, 20.0
"""An extension ends this far below its best. The second lets it cross a gap as wide as the band."""
_GAP_OPEN, _GAP_EXTEND = 6.0, 0.5
"""About one gap in 200 bases on either side, and short."""
_BAND = 24
"""Bases to each side of an anchor's diagonal. Beyond a longer gap, another anchor takes over."""
_LONGEST_EXTENSION = 10_000
"""Bounds the traceback's memory."""
_WRAP = 300
"""Bases of a circle that are repeated after its end, so that a match may cross the origin."""
_UNALIGNED = 5


def laid_over(genome: Genome, relative: Genome) -> np.ndarray:
    """The relative's base at each of the genome's, or UNKNOWN_BASE."""
    target = encode(genome.fetch(_unrolled(genome)))
    strands = (relative.fetch(_unrolled(relative), strand) for strand in Strand)
    query = encode(("N" * 4 * _BAND).join(strands))
    counts = np.bincount(target, minlength=5)[:4] + 1
    scores = np.full((5, 5), np.log(1 - _UNCHANGED))
    scores[range(4), range(4)] = np.log(_UNCHANGED * counts.sum() / counts + 1 - _UNCHANGED)

    own, theirs = _seeds(target), _seeds(query)
    order = np.argsort(own, kind="stable")
    first, last = (np.searchsorted(own[order], theirs, side) for side in ("left", "right"))
    last = np.where((theirs < 0) | (last - first > _MOST_OCCURRENCES), first, last)
    anchors = _anchors(target, query, scores, order, first, last)
    row = np.full(len(genome), _UNALIGNED, np.uint8)
    for _, at, other in sorted(anchors, reverse=True):
        if row[at % len(row)] == _UNALIGNED:
            right, onward = _extend(target, query, scores, row, at, other, 1)
            left, back = _extend(target, query, scores, row, at - 1, other - 1, -1)
            if left + right >= _LEAST_ALIGNMENT:
                row[np.arange(at - len(back), at + len(onward)) % len(row)] = np.r_[
                    back[::-1], onward
                ]
    return np.minimum(row, UNKNOWN_BASE)


def _unrolled(genome: Genome) -> Span:
    return Span(0, len(genome) + _WRAP * genome.circular)


def _seeds(bases: np.ndarray) -> np.ndarray:
    """The seed that begins at each base, or -1 if it has an unknown one."""
    count = max(len(bases) - _SEED[-1], 0)
    seeds, unknown = np.zeros(count, np.int64), np.zeros(count, bool)
    for offset in _SEED:
        column = bases[offset : offset + count]
        seeds = seeds * 4 + column
        unknown |= column == UNKNOWN_BASE
    return np.where(unknown, -1, seeds)


@kernel
def _anchors(
    target: np.ndarray,
    query: np.ndarray,
    scores: np.ndarray,
    order: np.ndarray,
    first: np.ndarray,
    last: np.ndarray,
) -> list[tuple[float, int, int]]:
    """The score of each good ungapped match, and its middle in the target and in the query."""
    found = []
    explored = np.zeros(len(target) + len(query), np.int64)
    for other in range(len(first)):
        for hit in range(first[other], last[other]):
            shift = order[hit] - other
            if other < explored[shift + len(query)]:
                continue
            total, low, high = 0.0, other, other
            for step in (1, -1):
                score, best, at = 0.0, 0.0, other - (step < 0)
                while 0 <= at < len(query) and 0 <= at + shift < len(target):
                    score += scores[target[at + shift], query[at]]
                    if score > best:
                        best, low, high = score, min(low, at), max(high, at)
                    elif score < best - _ANCHOR_DROP:
                        break
                    at += step
                total += best
            explored[shift + len(query)] = high
            if total >= _LEAST_ANCHOR:
                found.append((total, (low + high) // 2 + shift, (low + high) // 2))
    return found


@kernel
def _extend(
    target: np.ndarray,
    query: np.ndarray,
    scores: np.ndarray,
    row: np.ndarray,
    at: int,
    other: int,
    step: int,
) -> tuple[float, np.ndarray]:
    """The best gapped extension one way, and the query's base for each of the target's in it."""
    # After i bases of the target and j of the query, in cell k = j - i + _BAND:
    #   skip[i, j] = max(best[i - 1, j] - open, skip[i - 1, j] - extend)
    #   add[i, j]  = max(best[i, j - 1] - open, add[i, j - 1] - extend)
    #   best[i, j] = max(best[i - 1, j - 1] + score, skip[i, j], add[i, j])
    width = 2 * _BAND + 1
    most = min(len(target) - at if step > 0 else at + 1, _LONGEST_EXTENSION)
    moves = np.empty((most + 1, width), np.uint8)
    best, skip = np.full(width + 1, -np.inf), np.full(width + 1, -np.inf)
    best[_BAND] = 0.0
    top, top_i, top_k = 0.0, 0, _BAND
    for i in range(1, most + 1):
        here = at + step * (i - 1)
        if row[here % len(row)] != _UNALIGNED:
            break
        add, before, highest = -np.inf, -np.inf, -np.inf
        for k in range(width):
            there = other + step * (i + k - _BAND - 1)
            skips_on = skip[k + 1] - _GAP_EXTEND > best[k + 1] - _GAP_OPEN
            adds_on = add - _GAP_EXTEND > before - _GAP_OPEN
            skip[k] = skip[k + 1] - _GAP_EXTEND if skips_on else best[k + 1] - _GAP_OPEN
            add = add - _GAP_EXTEND if adds_on else before - _GAP_OPEN
            inside = 0 <= there < len(query)
            score, move = best[k] + scores[target[here], query[there]] if inside else -np.inf, 0
            if skip[k] > score:
                score, move = skip[k], 1
            if add > score:
                score, move = add, 2
            best[k] = before = score
            moves[i, k] = move | skips_on << 2 | adds_on << 3
            highest = max(highest, score)
            if score > top:
                top, top_i, top_k = score, i, k
        if highest < top - _GAPPED_DROP:
            break
    return top, _trace(moves, query, other, step, top_i, top_k)


@kernel
def _trace(
    moves: np.ndarray, query: np.ndarray, other: int, step: int, i: int, k: int
) -> np.ndarray:
    bases = np.full(i, 4, np.uint8)
    state = 0
    while i:
        move = moves[i, k]
        state = state if state else move & 3
        if state == 0:
            bases[i - 1] = query[other + step * (i + k - _BAND - 1)]
            i -= 1
        elif state == 1:
            i, k, state = i - 1, k + 1, 1 if move & 4 else 0
        else:
            k, state = k - 1, 2 if move & 8 else 0
    return bases
