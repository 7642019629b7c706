"""Ungapped matches of a profile to a strand, found on every diagonal at three bases a step."""

import numpy as np

from cristae.alignment.dna import words
from cristae.kernel import inner
from cristae.rna.strands import word_odds

STEP = 3
"""Bases. A match loses about one at each end, and the scan takes a third of the time."""
UNITS, MOST_UNITS, MOST_TOLL = 2, 55, 16
"""Scores are whole half bits. Two and a toll fit a byte, so one instruction takes 32 columns."""
_LANES = 128
"""Columns in one turn of the compiler's unrolled loop. It would take a remainder one by one."""


def find_seeds(bases: np.ndarray, odds: np.ndarray, costs: np.ndarray, least: float) -> np.ndarray:
    """Rows of a position and a column: the last step of each match as it reaches `least` bits.

    A match then starts afresh. Each step gives at most its best, so a repeat cannot flood them.
    `odds` is by column and base, and `costs` are taken off at each position whatever the column.
    """
    count = max(len(odds) - STEP + 1, 0)
    units = np.array(UNITS * odds.T, np.float32, order="C")
    sums = word_odds(units[:, offset : offset + count] for offset in range(STEP))
    table = np.full((len(sums), count + -count % _LANES), -MOST_UNITS, np.int8)
    table[:, :count] = np.rint(sums, out=sums).clip(-MOST_UNITS, MOST_UNITS, out=sums)
    steps = words(bases, STEP)[::STEP].copy()
    tolls = UNITS * sum(costs[offset::STEP][: len(steps)] for offset in range(STEP))
    tolls = np.rint(tolls).clip(-MOST_TOLL, MOST_TOLL).astype(np.int8)
    diagonals = np.zeros(STEP * len(steps) + table.shape[1], np.int8)
    columns = np.full(len(steps), -1)
    _scan(steps, tolls, table, round(UNITS * least), diagonals, columns)
    found = np.flatnonzero(columns >= 0)
    return np.column_stack((STEP * found, columns[found]))


@inner
def _scan(
    steps: np.ndarray,
    tolls: np.ndarray,
    table: np.ndarray,
    least: int,
    diagonals: np.ndarray,
    columns: np.ndarray,
) -> None:
    # S[step, column] = max(0, S[step - 1, column - STEP] + table[word, column]), kept by diagonal.
    for step in range(len(steps)):
        scores = diagonals[STEP * (len(steps) - step) :]
        best = _advance(scores, table[steps[step]], tolls[step])
        if best >= least:
            column = 0
            while scores[column] != best:
                column += 1
            scores[column], columns[step] = 0, column


@inner
def _advance(scores: np.ndarray, gains: np.ndarray, toll: np.int8) -> np.int8:
    best = zero = np.int8(0)
    for column in range(len(gains)):
        score = min(max(np.int8(scores[column] + gains[column] - toll), zero), np.int8(MOST_UNITS))
        scores[column], best = score, max(best, score)
    return best
