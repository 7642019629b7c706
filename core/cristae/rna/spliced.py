"""Aligning a stretch of an rRNA profile, end to end, to DNA that may hold introns."""

from typing import NamedTuple

import numpy as np

from cristae.kernel import inner

SHORTEST_INTRON = 150
"""A self-splicing core needs about this many bases."""
INTRON_COST = 14.0
"""Bits at a column where no training genome has an intron."""
NO_RULE_COST = 12.0
"""Bits more for ends that fit neither group. Six wrong bases would cost about as much."""

_MATCH, _INSERT, _DELETE, _INTRON = range(4)


class ColumnRun(NamedTuple):
    """Bits by column: for each base, for HMMER's seven moves, and for an intron after it."""

    matches: np.ndarray
    moves: np.ndarray
    introns: np.ndarray


class Splice(NamedTuple):
    """An intron's bases, and the column of the base after it."""

    start: int
    end: int
    column: int


class _Room(NamedTuple):
    """The traceback by column and base, two columns of scores, and each rule's best open intron."""

    came: np.ndarray
    gaps: np.ndarray
    donors: np.ndarray
    rows: np.ndarray
    opened: np.ndarray
    opened_at: np.ndarray


def align_spliced(bases: np.ndarray, stretch: ColumnRun) -> tuple[float, list[Splice]]:
    """The score and introns of the best path that matches the first bases and the last."""
    shape = len(stretch.matches), len(bases)
    came, gaps, donors = (np.zeros(shape, kind) for kind in (np.uint8, np.uint8, np.int32))
    rows = np.full((2, 3, len(bases)), -np.inf)
    room = _Room(came, gaps, donors, rows, np.empty(3), np.zeros(3, np.int32))
    score = _fill(bases, stretch, *intron_signals(bases), room)
    splices = []
    column, at, state = len(stretch.matches) - 1, len(bases) - 1, _MATCH
    while column > 0 and score > -np.inf:
        if state == _INSERT:
            state, at = (_INSERT if gaps[column, at] & 1 else _MATCH), at - 1
        elif state == _DELETE:
            state, column = (_DELETE if gaps[column, at] & 2 else _MATCH), column - 1
        elif came[column, at] == _INTRON:
            splices.append(Splice(int(donors[column, at]), at, column))
            column, at = column - 1, splices[-1].start - 1
        else:
            state, column, at = came[column, at], column - 1, at - 1
    return score, splices[::-1]


def intron_signals(bases: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For group I, group II and neither: bits for an intron that starts or ends at each base."""
    a, c, g, t = (np.pad(bases == base, 4) for base in range(4))
    at = np.arange(len(bases)) + 4
    anywhere = np.ones(len(bases), bool)
    starts = t[at - 1], g[at] & g[at + 2] & (c | t)[at + 3] & g[at + 4], anywhere
    ends = g[at - 1], a[at - 2] & (c | t)[at - 1], anywhere
    costs = np.array([[0.0], [0.0], [-NO_RULE_COST]])
    return np.where(starts, costs, -np.inf), np.where(ends, 0.0, -np.inf)


@inner
def _fill(
    bases: np.ndarray, stretch: ColumnRun, starts: np.ndarray, ends: np.ndarray, room: _Room
) -> float:
    # M[c, i] = match + max(M, I or D[c-1, i-1] + move, M[c-1, d-1] + intron from d to i)
    # I[c, i] = max(M or I[c, i-1] + move);  D[c, i] = max(M or D[c-1, i] + move)
    came, gaps, donors, rows, opened, opened_at = room
    shape, old, new = came.shape, rows[0], rows[1]
    for column in range(shape[0]):
        old, new = new, old
        new[_MATCH, 0] = opened[0] = opened[1] = opened[2] = -np.inf
        into, out = stretch.moves[column - 1], stretch.moves[column]
        if column == 0:
            new[_MATCH, 0] = stretch.matches[0, bases[0]]
        for at in range(shape[1]):
            fresh, longer = old[_MATCH, at] + into[2], old[_DELETE, at] + into[6]
            new[_DELETE, at], gaps[column, at] = max(fresh, longer), 2 * (longer > fresh)
            if at == 0:
                continue
            fresh, longer = new[_MATCH, at - 1] + out[1], new[_INSERT, at - 1] + out[4]
            new[_INSERT, at] = max(fresh, longer)
            gaps[column, at] |= longer > fresh
            best, state = old[_MATCH, at - 1] + into[0], _MATCH
            if old[_INSERT, at - 1] + into[3] > best:
                best, state = old[_INSERT, at - 1] + into[3], _INSERT
            if old[_DELETE, at - 1] + into[5] > best:
                best, state = old[_DELETE, at - 1] + into[5], _DELETE
            donor = at - SHORTEST_INTRON
            for rule in range(3 if donor > 0 else 0):
                score = old[_MATCH, donor - 1] + starts[rule, donor] + stretch.introns[column - 1]
                if score > opened[rule]:
                    opened[rule], opened_at[rule] = score, donor
                if opened[rule] + ends[rule, at] > best:
                    best, state = opened[rule] + ends[rule, at], _INTRON
                    donors[column, at] = opened_at[rule]
            new[_MATCH, at], came[column, at] = best + stretch.matches[column, bases[at]], state
    return new[_MATCH, -1]
