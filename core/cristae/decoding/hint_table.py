"""Hints as arrays, in the coordinates of a circle that has been cut open."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.genome import Genome
from cristae.hints import Hint
from cristae.hints.respect import ANY_STATE, INTERGENIC_STATE, STATES, interval_states

INTERGENIC = 1 << INTERGENIC_STATE

_Run = tuple[int, int, int]
"""First base, base after the last, and a bit for each allowed state."""


class HintTable(NamedTuple):
    """Hints sorted by start. Hint h has the runs from first_run[h] up to first_run[h + 1]."""

    place: np.ndarray  # in the caller's list
    start: np.ndarray
    end: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    first_run: np.ndarray
    run_start: np.ndarray
    run_end: np.ndarray
    run_states: np.ndarray


def tabulate(hints: Sequence[Hint], genome: Genome, cut: int) -> HintTable:
    """Leaves out hints that need a gene at the cut, where there is none."""
    rows = []
    for index, hint in enumerate(hints):
        if not genome.holds(hint.span):
            raise InputError(
                f"hint {hint.number} of {hint.group!r} runs from {hint.span.start + 1} to "
                f"{hint.span.end}, past the end of {genome.name} ({len(genome)} bases)"
            )
        shift = genome.wrap(hint.span.start - cut) - hint.span.start
        runs = [
            (part.span.start + shift, part.span.end + shift, interval_states(part, shift))
            for part in hint.intervals
        ]
        if runs[-1][1] > len(genome):
            runs = _over_the_cut(hint, runs, len(genome))
        if runs:
            rows.append((runs[0][0], index, runs))
    rows.sort()
    flat = np.array([run for *_, runs in rows for run in runs], np.int64).reshape(-1, 3)
    first_run = np.cumsum([0] + [len(runs) for *_, runs in rows])
    return HintTable(
        place=np.array([index for _, index, _ in rows], np.int64),
        start=flat[first_run[:-1], 0],
        end=flat[first_run[1:] - 1, 1],
        opens=np.array([hints[index].opens for _, index, _ in rows], bool),
        closes=np.array([hints[index].closes for _, index, _ in rows], bool),
        first_run=first_run,
        run_start=flat[:, 0].copy(),
        run_end=flat[:, 1].copy(),
        run_states=flat[:, 2].copy(),
    )


def _over_the_cut(hint: Hint, runs: list[_Run], size: int) -> list[_Run]:
    """The hint's two halves, joined through the whole genome by a run that allows anything."""
    if any(start <= size <= end and not states & INTERGENIC for start, end, states in runs):
        return []
    if hint.opens or hint.closes:
        raise LimitError(
            f"hints cover the whole circle, and hint {hint.number} of {hint.group!r} demands a "
            "gene's end on the far side of the one place where it can be cut"
        )
    left = [(max(a - size, 0), b - size, _turned(s, -size)) for a, b, s in runs if b > size]
    right = [(a, min(b, size), states) for a, b, states in runs if a < size]
    between = [(left[-1][1], right[0][0], ANY_STATE)] if left[-1][1] < right[0][0] else []
    joined = left + between + right
    assert all(one[1] == other[0] for one, other in pairwise(joined))
    return joined


def _turned(states: int, shift: int) -> int:
    """The same states for bases whose coordinates move by `shift`."""
    turned = states & 0b111
    for first in (3, 6):
        for frame in range(3):
            turned |= (states >> (first + frame) & 1) << (first + (frame + shift) % 3)
    return turned


class PlainHints(NamedTuple):
    """For each state, the hints that one segment of it can respect, sorted by start.

    The lists stand one after another in `hints`, with `keys` to search them by state and start.
    """

    hints: np.ndarray
    keys: np.ndarray

    def before(self, states: np.ndarray, positions: np.ndarray) -> np.ndarray:
        """Where the hints of each state that start at or after each position begin."""
        return np.searchsorted(self.keys, _key(states, positions))


def plain_hints(table: HintTable) -> PlainHints:
    throughout = np.bitwise_and.reduceat(table.run_states, table.first_run[:-1])
    throughout[table.opens | table.closes] = 0
    states, hints = np.nonzero(throughout >> np.arange(STATES)[:, None] & 1)
    return PlainHints(hints, _key(states, table.start[hints]))


def _key(states: np.ndarray, positions: np.ndarray) -> np.ndarray:
    return (states.astype(np.int64) << 40) + positions
