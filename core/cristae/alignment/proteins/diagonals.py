"""Ungapped local matches between residues and a profile.

    run[i, k] = max(0, run[i - 1, k - 1] + scores[residue i, k])

A first pass runs many diagonals at once in bytes, and misses nothing. Only the diagonals that it
marks are run exactly.
"""

import numpy as np

from cristae.kernel import inner, intrinsics

MOST_MATCHES = 20_000
"""For one profile and frame. Only a repeat reaches it."""

LANES = 64
"""Diagonals at once: two AVX2 registers, or four of SSE or NEON."""
FLOOR, _CEILING = -128, 127
"""A run counts up from the least byte, so a saturating sum also takes its maximum with 0."""

[run_lanes] = intrinsics("cristae.alignment.proteins.byte_runs", "run_lanes")


class Diagonals:
    """`scores` are integers, by residue and column. `least` is at most 255."""

    def __init__(self, scores: np.ndarray, least: int) -> None:
        self._scores, self._least = scores.astype(np.int32), least
        self._coarse = np.full((len(scores), scores.shape[1] + 2 * LANES), FLOOR, np.int8)
        self._coarse[:, LANES:-LANES] = np.maximum(np.minimum(scores, _CEILING), FLOOR)

    def matches(self, residues: np.ndarray) -> np.ndarray:
        """Rows of first residue, first column, length and score, in the order that they arise.

        Each stretch of a diagonal on which the run stays at `least` or more gives its best.
        """
        count, columns = len(residues), self._scores.shape[1]
        rows, peaks = np.empty(count, np.intp), np.empty(count + columns + LANES, np.int8)
        found = np.empty((MOST_MATCHES, 5), np.int64)
        total = _scan(residues, self._coarse, self._scores, self._least, rows, peaks, found)
        return found[found[:total, 4].argsort(), :4]


@inner
def _scan(
    residues: np.ndarray,
    coarse: np.ndarray,
    scores: np.ndarray,
    least: int,
    rows: np.ndarray,
    peaks: np.ndarray,
    found: np.ndarray,
) -> int:
    """Returns the number of matches, which have a fifth column for their order.

    A diagonal is its column less its residue. `peaks` begin with that of the last residue.
    """
    size, columns, count = len(residues), scores.shape[1], 0
    for at in range(size):
        rows[at] = residues[at] * coarse.shape[1] + at + LANES
    for diagonal in range(1 - size, columns, LANES):
        first, last = max(1 - LANES - diagonal, 0), min(columns - diagonal, size)
        run_lanes(coarse, rows, first, last, diagonal, peaks[diagonal + size - 1 :])
    for index in range(size - 1 + columns):
        if peaks[np.uint64(index)] < least + FLOOR:
            continue
        diagonal = index + 1 - size
        run, first, best = 0, max(-diagonal, 0), 0
        for at in range(first, min(size, columns - diagonal)):
            run += scores[residues[at], at + diagonal]
            if run <= 0:
                run, first = 0, at + 1
            if run < least:
                best = 0
            elif run > best and (best or count < len(found)):
                if not best:
                    found[count, 4], count = at * columns + at + diagonal, count + 1
                found[count - 1, 0], found[count - 1, 1] = first, first + diagonal
                found[count - 1, 2], found[count - 1, 3], best = at + 1 - first, run, run
    return count
