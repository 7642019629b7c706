"""Chains of matches, and the stepping-stone band that follows one."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from cristae.alignment.dna import FIRST, LENGTH, SCORE, SECOND
from cristae.comparison.viterbi import Band
from cristae.genome import Genome

LONGEST_GAP = 12_000
"""Bases between the matches of a chain: the longest intron, or several around short exons."""
GAP, GAP_BASE = 4.0, 0.002
"""Nats, for joining two matches and for each base between them."""
MOST_CHAINED = 400
"""Only the strongest matches are chained, for the time grows with their square."""
SLACK = 45
"""Bases around a stone. It must exceed the longest move, which opens an intron."""
STRIDE, TRIM = 30, 24
"""Bases between stones, and at a match's ends, where it may have run on into an intron."""


def lap_of(genome: Genome) -> int:
    """A circle's length, or 0 for a linear sequence."""
    return len(genome) if genome.circular else 0


def chains(
    matches: np.ndarray, laps: tuple[int, int] = (0, 0)
) -> Iterator[tuple[float, np.ndarray]]:
    """Scores and rows of matches that advance in both sequences, the best first, none twice.

    `laps` has the length of each sequence that is a circle. A chain may run on over its origin.
    """
    matches = matches[np.argsort(-matches[:, SCORE], kind="stable")[:MOST_CHAINED]]
    shifts = list(product(*(sorted({0, lap}) for lap in laps)))
    rows = np.vstack([matches + np.array([*shift, 0, 0, 0]) for shift in shifts])
    owners = np.tile(np.arange(len(matches)), len(shifts))
    order = np.argsort(rows[:, FIRST], kind="stable")
    rows, owners = rows[order], owners[order]
    while len(rows):
        totals, previous = _best_ending_at_each(rows)
        at = last = int(totals.argmax())
        members: list[int] = []
        ends = rows[last, :LENGTH] + rows[last, LENGTH]
        while at >= 0 and owners[at] not in owners[members]:
            if any(0 < lap < ends[side] - rows[at, side] for side, lap in enumerate(laps)):
                break
            members.append(at)
            at = previous[at]
        members = members or [last]
        yield float(totals[last] - (totals[at] if at >= 0 else 0)), rows[members[::-1]]
        unused = ~np.isin(owners, owners[members])
        rows, owners = rows[unused], owners[unused]


def _best_ending_at_each(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    totals, previous = rows[:, SCORE].astype(float), np.full(len(rows), -1)
    ends = rows[:, FIRST] + rows[:, LENGTH], rows[:, SECOND] + rows[:, LENGTH]
    for at, (first, second, length, _, score) in enumerate(rows.tolist()[1:], 1):
        gaps = first - ends[0][:at], second - ends[1][:at]
        overlap, widest = np.maximum(-np.minimum(*gaps), 0), np.maximum(*gaps)
        joined = totals[:at] + score * (1 - overlap / length) - GAP - GAP_BASE * widest
        joined[(2 * overlap > np.minimum(rows[:at, LENGTH], length)) | (widest > LONGEST_GAP)] = 0
        if joined[best := joined.argmax()] > score:
            totals[at], previous[at] = joined[best], best
    return totals, previous


def stones_of(chain: np.ndarray) -> np.ndarray:
    """Cells along each match, away from its ends."""
    stones = [
        (first + along, second + along)
        for first, second, length in chain[:, :3].tolist()
        for along in range(TRIM, length - TRIM, STRIDE)
    ]
    return np.array(stones, np.int64).reshape(-1, 2)


def band_through(stones: np.ndarray, rows: int, columns: int) -> Band:
    """The rectangles from each stone to the next, widened by SLACK on every side."""
    stones = stones[np.argsort(stones[:, 0], kind="stable")]
    across, each = np.concatenate([[0], stones[:, 1], [columns]]), np.arange(rows + 1)
    # Stones that step back widen the band, and never close it.
    lows, highs = np.minimum.accumulate(across[::-1])[::-1], np.maximum.accumulate(across)
    low = lows[np.searchsorted(stones[:, 0], each - SLACK, "right")] - SLACK
    high = highs[np.searchsorted(stones[:, 0], each + SLACK) + 1] + SLACK
    return Band(np.clip(low, 0, columns), np.clip(high, 0, columns))
