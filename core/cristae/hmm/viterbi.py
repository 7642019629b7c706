"""The most probable path."""

import numpy as np

from cristae.hmm.chain import Arcs, Chain, EmissionScores, blocks, no_path, owners
from cristae.kernel import kernel

POINTER_BYTES = 2**27
"""Back-pointers beyond this are not kept, but found again from checkpoints."""
_DENSE_SHARE, _FEWEST_DENSE = 0.25, 16
"""From this share of all possible edges, and this many states, vector instructions win."""


def viterbi(chain: Chain, scores: EmissionScores) -> tuple[np.ndarray, float]:
    """The flat state at each position, and the log probability of the path with the sequence."""
    count, into = len(chain.start), chain.into
    kind = np.uint8 if count <= 2**8 else np.uint16
    matrix = None
    if count >= _FEWEST_DENSE and len(into.others) >= _DENSE_SHARE * count**2:
        matrix = np.full((count, count), -np.inf)
        matrix[into.others, owners(into)] = into.logs

    def advance(best: np.ndarray, start: int, stop: int) -> np.ndarray:
        block, pointers = scores.block(start, stop), np.zeros((stop - start, count), kind)
        if matrix is None:
            done = _sparse(into, chain.column, block, start == 0, best, pointers)
        else:
            done = _dense(matrix, chain.column, block, start == 0, best, pointers)
        if start + done < stop:
            raise no_path(start + done, scores.length)
        return pointers

    spans, best = blocks(scores.length, count), chain.start.copy()
    kept_from = scores.length - POINTER_BYTES // (count * np.dtype(kind).itemsize)
    saved = []
    for start, stop in spans:
        checkpoint = best.copy()
        pointers = advance(best, start, stop)
        saved.append(pointers if start >= kept_from else checkpoint)
    best += chain.end
    state, path = int(best.argmax()), np.empty(scores.length, kind)
    if best[state] == -np.inf:
        raise no_path(scores.length, scores.length)
    for start, stop in reversed(spans):
        pointers = saved.pop() if start >= kept_from else advance(saved.pop(), start, stop)
        state = _trace(pointers, state, path[start:stop])
    return path, float(best.max())


# v[t, j] = e[t, j] + max_i (v[t-1, i] + a[i, j]), and v[0, j] = e[0, j] + start[j]
# Both kernels leave the last row in `best`, and return how many positions some path reaches.
@kernel
def _sparse(
    into: Arcs,
    column: np.ndarray,
    scores: np.ndarray,
    opens: bool,
    best: np.ndarray,
    pointers: np.ndarray,
) -> int:
    offsets, others, logs = into.offsets, into.others, into.logs
    arriving = best.copy()
    for t in range(len(scores)):
        if t or not opens:
            for j in range(len(best)):
                top, source = -np.inf, np.uint32(0)
                for edge in range(offsets[j], offsets[j + 1]):
                    other = others[edge]
                    value = best[other] + logs[edge]
                    source = other if value > top else source
                    top = max(top, value)
                arriving[j], pointers[t, j] = top, source
        alive = False
        for j in range(len(best)):
            best[j] = arriving[j] + scores[t, column[j]]
            alive |= best[j] > -np.inf
        if not alive:
            return t
    return len(scores)


@kernel
def _dense(
    matrix: np.ndarray,
    column: np.ndarray,
    scores: np.ndarray,
    opens: bool,
    best: np.ndarray,
    pointers: np.ndarray,
) -> int:
    arriving, sources = best.copy(), np.zeros(len(best), np.int64)
    for t in range(len(scores)):
        if t or not opens:
            arriving[:] = -np.inf
            for i in range(len(best)):
                before = best[i]
                for j in range(len(best)):
                    value, top = before + matrix[i, j], arriving[j]
                    sources[j] = i if value > top else sources[j]
                    arriving[j] = value if value > top else top
        alive = False
        for j in range(len(best)):
            best[j], pointers[t, j] = arriving[j] + scores[t, column[j]], sources[j]
            alive |= best[j] > -np.inf
        if not alive:
            return t
    return len(scores)


@kernel
def _trace(pointers: np.ndarray, state: int, path: np.ndarray) -> int:
    """Fill a block's path from its last state, and return the last state of the block before."""
    for t in range(len(path) - 1, -1, -1):
        path[t] = state
        state = np.int64(pointers[t, state])  # type: ignore[assignment]
    return state
