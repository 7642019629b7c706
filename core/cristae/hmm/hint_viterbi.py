"""Viterbi over pairs of an HMM's state and a node of the hint automaton.

A state is paired only with the nodes of its own class, so far from any hint there is one *cell*
for each state. With n' the node that n steps to on the class of state j,

    v[t, j, n'] = e[t, j] + max over i and n of (v[t-1, i, n] + a[i, j] + earned on leaving n)
"""

from itertools import pairwise

import numpy as np

from cristae.errors import LimitError
from cristae.hmm.chain import BLOCK_CELLS, Chain, EmissionScores, no_path
from cristae.hmm.hint_steps import Steps
from cristae.hmm.viterbi import POINTER_BYTES
from cristae.kernel import kernel

MOST_BLOCK_CELLS = 2**26
"""A block's pointers and the checkpoints of all blocks then take under 1 GB."""
_POINTER = np.dtype(np.uint32)
"""A state in the high half, and a node's rank within its class in the low half."""


def hinted_viterbi(
    chain: Chain, scores: EmissionScores, steps: Steps, letters: np.ndarray, earned: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """The state and the node at each position, and the path's log probability plus its bonuses.

    `letters` is by position modulo 3 and state, and `earned` by node.
    """
    widths = _widths(steps, letters)
    # Blocks of this size hold as many cells as their checkpoints do together.
    size = max(BLOCK_CELLS, int(np.sqrt(np.einsum("t,t->", widths, widths, dtype=float))))
    if size > MOST_BLOCK_CELLS:
        raise LimitError(
            f"the model's states and the hints combine in up to {widths.max():,} ways at a "
            "position, which is too many for a sequence of this length"
        )
    before = np.append(0, np.cumsum(widths))
    cuts = np.searchsorted(before, np.arange(0, before[-1], size))
    spans = list(pairwise(np.unique(np.append(cuts, scores.length)).tolist()))

    def advance(best: np.ndarray, start: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        rows = before[start : stop + 1] - before[start]
        pointers = np.empty(rows[-1], _POINTER)
        block = scores.block(start, stop)
        done, best = _fill(chain, steps, letters, earned, block, start, best, rows, pointers)
        if start + done < stop:
            raise no_path(start + done, scores.length)
        return best, pointers

    kept = before >= before[-1] - POINTER_BYTES // _POINTER.itemsize
    best, saved = np.empty(0), []
    for start, stop in spans:
        after, pointers = advance(best, start, stop)
        saved.append(pointers if kept[start] else best)
        best = after
    score, cell = _finish(chain, steps, letters, earned, best)
    if score == -np.inf:
        raise no_path(scores.length, scores.length)
    path, nodes = np.empty(scores.length, np.uint16), np.empty(scores.length, np.int32)
    for start, stop in reversed(spans):
        pointers = saved.pop() if kept[start] else advance(saved.pop(), start, stop)[1]
        rows = before[start : stop + 1] - before[start]
        cell = _trace(steps, letters, pointers, rows, start, cell, path, nodes)
    return path, nodes, score


@kernel
def _lay_out(steps: Steps, letters: np.ndarray, column: int, at: int, layout: np.ndarray) -> int:
    """For each state: its class, its first node, its count of nodes and its first cell."""
    cells = 0
    for state in range(letters.shape[1]):
        own = steps.classes[column, letters[at % 3, state]]
        first = steps.first_node[steps.first_class[column] + own]
        count = steps.first_node[steps.first_class[column] + own + 1] - first
        layout[state, 0], layout[state, 1] = own, first
        layout[state, 2], layout[state, 3] = count, cells
        cells += count
    return cells


@kernel
def _widths(steps: Steps, letters: np.ndarray) -> np.ndarray:
    """The cells at each position."""
    widths = np.empty(steps.first_base[-1], np.int64)
    layout = np.empty((letters.shape[1], 4), np.int64)
    for column in range(len(steps.classes)):
        first = steps.first_base[column]
        for at in range(first, steps.first_base[column + 1]):
            new = at < first + 3
            widths[at] = _lay_out(steps, letters, column, at, layout) if new else widths[at - 3]
    return widths


@kernel
def _fill(
    chain: Chain,
    steps: Steps,
    letters: np.ndarray,
    earned: np.ndarray,
    scores: np.ndarray,
    start: int,
    last_row: np.ndarray,
    rows: np.ndarray,
    pointers: np.ndarray,
) -> tuple[int, np.ndarray]:
    """How many of the block's positions some path reaches, and the last one's cells."""
    offsets, others, logs = chain.out.offsets, chain.out.others, chain.out.logs
    first_base, stay, onward, emits = steps.first_base, steps.stay, steps.onward, chain.column
    count, room = len(chain.start), max(np.diff(rows).max(), len(last_row))
    values, layouts = np.empty((2, room)), np.empty((3, count, 4), np.int64)
    column = int(np.searchsorted(first_base, max(start - 1, 0), "right")) - 1
    if start:
        _lay_out(steps, letters, column, start - 1, layouts[(start - 1) % 3])
        values[1, : len(last_row)] = last_row
    for t in range(len(scores)):
        at, new, old = start + t, t % 2, 1 - t % 2
        here, there, row = at % 3, (at + 2) % 3, rows[t]
        leaves = at == first_base[column + 1]
        column += leaves
        if t < 3 or at < first_base[column] + 3:
            _lay_out(steps, letters, column, at, layouts[here])
        for cell in range(rows[t + 1] - row):
            values[new, cell] = -np.inf if at else chain.start[cell]
        for state in range(count if at else 0):
            for rank in range(layouts[there, state, 2]):
                value = values[old, layouts[there, state, 3] + rank]
                if value == -np.inf:
                    continue
                node = layouts[there, state, 1] + rank
                if leaves:
                    value += earned[node]
                for edge in range(offsets[state], offsets[state + 1]):
                    target = others[edge]
                    own = layouts[here, target, 0]
                    cell = onward[node, own] if leaves else stay[node, own]
                    cell += layouts[here, target, 3] - layouts[here, target, 1]
                    if value + logs[edge] > values[new, cell]:
                        values[new, cell] = value + logs[edge]
                        pointers[row + cell] = state << 16 | rank
        alive = False
        for state in range(count):
            first = layouts[here, state, 3]
            for cell in range(first, first + layouts[here, state, 2]):
                values[new, cell] += scores[t, emits[state]]
                alive |= values[new, cell] > -np.inf
        if not alive:
            return t, last_row
    return len(scores), values[(len(scores) - 1) % 2, : rows[-1] - rows[-2]].copy()


@kernel
def _finish(
    chain: Chain, steps: Steps, letters: np.ndarray, earned: np.ndarray, best: np.ndarray
) -> tuple[float, int]:
    """The best score, and a pointer to its last cell."""
    layout = np.empty((len(chain.end), 4), np.int64)
    _lay_out(steps, letters, len(steps.classes) - 1, steps.first_base[-1] - 1, layout)
    top, pointer = -np.inf, 0
    for state in range(len(layout)):
        for rank in range(layout[state, 2]):
            value = best[layout[state, 3] + rank] + earned[layout[state, 1] + rank]
            if value + chain.end[state] > top:
                top, pointer = value + chain.end[state], state << 16 | rank
    return top, pointer


@kernel
def _trace(
    steps: Steps,
    letters: np.ndarray,
    pointers: np.ndarray,
    rows: np.ndarray,
    start: int,
    pointer: int,
    path: np.ndarray,
    nodes: np.ndarray,
) -> int:
    """Fill a block's path from a pointer to its last cell, and return that of the block before."""
    layouts, last = np.empty((3, letters.shape[1], 4), np.int64), start + len(rows) - 2
    column = int(np.searchsorted(steps.first_base, last, "right")) - 1
    for at in range(last, start - 1, -1):
        column -= at < steps.first_base[column]
        if at + 3 > min(last, steps.first_base[column + 1] - 1):
            _lay_out(steps, letters, column, at, layouts[at % 3])
        state, rank = pointer >> 16, pointer & 0xFFFF
        path[at], nodes[at] = state, layouts[at % 3, state, 1] + rank
        pointer = int(np.int64(pointers[rows[at - start] + layouts[at % 3, state, 3] + rank]))
    return pointer
