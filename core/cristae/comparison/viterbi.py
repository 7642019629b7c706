"""The best path of a pair HMM that is given as a table of moves, in linear memory.

A cell (i, j) has read i bases of the first sequence and j of the second. Scores are integers, so
that every way of adding them up agrees exactly.
"""

from typing import NamedTuple

import numpy as np

from cristae.kernel import kernel
from cristae.progress import Progress, portion, silent

NEVER = -(1 << 29)
"""Three of these add up within 32 bits. Any score under half of it is impossible."""
MOST_STORED = 4_000_000
"""Scores in a matrix that is kept whole: 16 MB. A larger one is split."""
SOURCE, TARGET, DOWN, ACROSS, FIRST, SECOND, TABLE = range(7)
"""A move's columns: its states, the bases that it reads, and where its scores are."""


class Machine(NamedTuple):
    """A move from (i, j) scores first[FIRST, i] + second[SECOND, j] + tables[TABLE, x, y].

    x and y are the codons at i and j, and a TABLE of -1 adds nothing. Moves that stay in a row
    must be listed so that none enters a state that an earlier one has left, loops apart.
    """

    moves: np.ndarray
    first: np.ndarray
    second: np.ndarray
    first_codons: np.ndarray
    second_codons: np.ndarray
    tables: np.ndarray


class Band(NamedTuple):
    """Row i has the cells from low[i] to high[i], both included."""

    low: np.ndarray
    high: np.ndarray


_Node = tuple[int, int, int]
"""i, j and a state."""


def best_path(
    machine: Machine, band: Band, *, most_stored: int = MOST_STORED, progress: Progress = silent
) -> np.ndarray | None:
    """The best path in the band, if any, from state 0 before both sequences to 0 after them.

    It has a row a move: its number, the i and j that it leaves, and its score.
    """
    last = len(machine.first_codons) - 1, len(machine.second_codons) - 1, 0
    return _Solver(machine, band, most_stored).between((0, 0, 0), last, progress)


class _Solver:
    """Hirschberg's method: find the move that crosses the middle row, and solve each side."""

    def __init__(self, machine: Machine, band: Band, most_stored: int) -> None:
        self._machine, self._band, self._most_stored = machine, band, most_stored
        down = machine.moves[:, DOWN]
        self._states, self._depth = int(machine.moves[:, TARGET].max()) + 1, int(down.max()) + 1
        falling, level = np.flatnonzero(down), np.flatnonzero(down == 0)
        self._orders = {step: np.concatenate([falling, level[::step]]) for step in (1, -1)}

    def between(self, start: _Node, end: _Node, progress: Progress) -> np.ndarray | None:
        progress("Aligning", 0.0)
        band = Band(np.maximum(self._band.low, start[1]), np.minimum(self._band.high, end[1]))
        widths = np.maximum(band.high - band.low + 1, 0)[start[0] : end[0] + 1]
        rows, width = len(widths), int(widths.max())
        if rows == 1 or rows * width * self._states <= self._most_stored:
            scores, live = self._swept(band, start, end[0], 1, (rows, width))
            steps = np.empty((rows + end[1] - start[1], 4), np.int64)
            count = _trace(self._machine, band, scores, live, start, end, steps)
            return steps[:count][::-1] if count >= 0 else None
        # Half of the cells, and not of the rows, lie on each side.
        half = int(np.searchsorted(np.cumsum(widths), widths.sum() // 2))
        step = self._crossing(band, start, end, start[0] + min(half, rows - 2), width)
        if step is None:
            return None
        number, i, j, _ = step
        source, target, down, across = self._machine.moves[number, :FIRST].tolist()
        before = self.between(start, (i, j, source), portion(progress, 0.5, 0.75))
        after = self.between((i + down, j + across, target), end, portion(progress, 0.75, 1.0))
        assert before is not None and after is not None
        return np.vstack([before, step, after])

    def _swept(
        self, band: Band, origin: _Node, last: int, step: int, shape: tuple[int, int]
    ) -> tuple[np.ndarray, np.ndarray]:
        scores = np.empty((shape[0], self._states, shape[1]), np.int32)
        live = np.zeros(scores.shape[:2], np.bool_)
        _sweep(self._machine, band, self._orders[step], origin, last, step, scores, live)
        return scores, live

    def _crossing(
        self, band: Band, start: _Node, end: _Node, middle: int, width: int
    ) -> tuple[int, int, int, int] | None:
        machine, depth, (low, high) = self._machine, self._depth, band
        ahead, reached = self._swept(band, start, middle, 1, (depth, width))
        behind, reaching = self._swept(band, end, middle + 1, -1, (depth, width))
        best, found = NEVER // 2, None
        for number, move in enumerate(machine.moves.tolist()):
            source, target, down, across, first, second, table = move
            for i in range(max(middle + 1 - down, start[0]), min(middle, end[0] - down) + 1):
                to = i + down
                if machine.first[first, i] == NEVER or not reached[i % depth, source]:
                    continue
                j = np.arange(max(low[i], low[to] - across), min(high[i], high[to] - across) + 1)
                if not (len(j) and reaching[to % depth, target]):
                    continue
                own = machine.second[second, j].astype(np.int64) + machine.first[first, i]
                if table >= 0:
                    own += machine.tables[table, machine.first_codons[i], machine.second_codons[j]]
                total = own + ahead[i % depth, source, j - low[i]]
                total += behind[to % depth, target, j + across - low[to]]
                if total[at := total.argmax()] > best:
                    best, found = total[at], (number, i, int(j[at]), int(own[at]))
        return found


@kernel
def _sweep(
    machine: Machine,
    band: Band,
    order: np.ndarray,
    origin: _Node,
    last: int,
    step: int,
    scores: np.ndarray,
    live: np.ndarray,
) -> None:
    # V[target, i + down, j + across] = max over moves of V[source, i, j] + the move's score,
    # or its mirror image if step is -1. Each move runs along a whole row, so that it vectorises,
    # and a state that no move reaches in a row is not `live` and costs nothing there.
    moves, depth, low, high = machine.moves, len(scores), band.low, band.high
    for i in range(origin[0], last + step, step):
        slot = i % depth
        live[slot] = False
        if i == origin[0] and low[i] <= origin[1] <= high[i]:
            scores[slot, origin[2]] = NEVER
            scores[slot, origin[2], origin[1] - low[i]] = 0
            live[slot, origin[2]] = True
        for k in order:
            other, shift = i - step * moves[k, DOWN], step * moves[k, ACROSS]
            if (other - origin[0]) * step < 0:
                continue
            old = moves[k, SOURCE if step > 0 else TARGET]
            new = moves[k, TARGET if step > 0 else SOURCE]
            own = machine.first[moves[k, FIRST], min(i, other)]
            if own == NEVER or not live[other % depth, old]:
                continue
            left = max(low[i], low[other] + shift)
            count = min(high[i], high[other] + shift) + 1 - left
            if count <= 0:
                continue
            if not live[slot, new]:
                live[slot, new] = True
                scores[slot, new, : high[i] + 1 - low[i]] = NEVER
            into = scores[slot, new, left - low[i] :]
            out = scores[other % depth, old, left - shift - low[other] :]
            gains = machine.second[moves[k, SECOND], left - max(shift, 0) :]
            if moves[k, TABLE] >= 0:
                pairs = machine.tables[moves[k, TABLE], machine.first_codons[min(i, other)]]
                codons = machine.second_codons[left - max(shift, 0) :]
                for n in range(count):
                    into[n] = max(into[n], np.int32(out[n] + own + gains[n] + pairs[codons[n]]))
            elif other != i or old != new:
                for n in range(count):
                    into[n] = max(into[n], np.int32(out[n] + own + gains[n]))
            else:
                # A loop within the row feeds itself, so it runs in the sweep's direction.
                begin, stride = (0 if step > 0 else count - 1), abs(shift)
                for lane in range(min(stride, count)):
                    place = begin + step * lane
                    carried = np.int64(out[place])
                    for _ in range((count - lane + stride - 1) // stride):
                        at = np.uint64(place)
                        carried = max(np.int64(into[at]), carried + (own + gains[at]))
                        into[at] = carried
                        place += shift


@kernel
def _trace(
    machine: Machine,
    band: Band,
    scores: np.ndarray,
    live: np.ndarray,
    start: _Node,
    end: _Node,
    steps: np.ndarray,
) -> int:
    """Fills `steps` from the last, and gives their count, or -1 if there is no path."""
    moves, depth, low, high = machine.moves, len(scores), band.low, band.high
    (i, j, state), count = end, 0
    if not (live[i % depth, state] and low[i] <= j <= high[i]):
        return -1
    if scores[i % depth, state, j - low[i]] < NEVER // 2:
        return -1
    while i != start[0] or j != start[1] or state != start[2]:
        for k in range(len(moves)):
            row, column, old = i - moves[k, DOWN], j - moves[k, ACROSS], moves[k, SOURCE]
            if moves[k, TARGET] != state or row < start[0] or not live[row % depth, old]:
                continue
            if not low[row] <= column <= high[row]:
                continue
            own = machine.first[moves[k, FIRST], row] + machine.second[moves[k, SECOND], column]
            if moves[k, TABLE] >= 0:
                x, y = machine.first_codons[row], machine.second_codons[column]
                own += machine.tables[moves[k, TABLE], x, y]
            before = scores[row % depth, old, column - low[row]]
            if before + own == scores[i % depth, state, j - low[i]]:
                steps[count, 0], steps[count, 1] = k, row
                steps[count, 2], steps[count, 3] = column, own
                i, j, state, count = row, column, old, count + 1
                break
        else:
            return -1
    return count
