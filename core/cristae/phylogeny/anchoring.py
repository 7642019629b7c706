"""A relative laid over the genome, in local alignments of any order and strand.

Spaced seeds grow into ungapped anchors. From the best anchor down, each grows with gaps into the
bases that are still free. Scores are log-odds in nats against the genome's own composition, so that
runs of A and T count for little.
"""

import numpy as np

from cristae.alignment.dna import FIRST, LENGTH, SECOND, SeedIndex, Seeding
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode
from cristae.kernel import kernel

_SEEDING = Seeding((0, 1, 3, 4, 6, 7, 9, 10, 12, 13), commonest=16, disjoint=False)
"""The seed skips every third base, where coding DNA changes most."""
_UNCHANGED = 0.6
"""The share of bases that the scores expect never to have changed: about 75% identity."""
_LEAST_ANCHOR, _LEAST_ALIGNMENT = 14.0, 30.0
"""Chance gives two 50-kb genomes an ungapped match of about 22 nats."""
_GAPPED_DROP = 20.0
"""A gapped extension ends this far below its best, so it can cross a gap as wide as the band."""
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

    anchors = SeedIndex(target, _SEEDING).matches(query, scores, _LEAST_ANCHOR)
    middles = anchors.rows[:, [SECOND, FIRST]] + (anchors.rows[:, [LENGTH]] - 1) // 2
    row = np.full(len(genome), _UNALIGNED, np.uint8)
    for at, other in middles[np.lexsort((*middles.T[::-1], anchors.scores))[::-1]].tolist():
        if row[at % len(row)] == _UNALIGNED:
            right, onward = _extend(target, query, scores, row, at, other, 1)
            left, back = _extend(target, query, scores, row, at - 1, other - 1, -1)
            if left + right >= _LEAST_ALIGNMENT:
                places = np.arange(at - len(back), at + len(onward)) % len(row)
                row[places] = np.append(back[::-1], onward)
    return np.minimum(row, UNKNOWN_BASE)


def _unrolled(genome: Genome) -> Span:
    return Span(0, len(genome) + _WRAP if genome.circular else len(genome))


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
