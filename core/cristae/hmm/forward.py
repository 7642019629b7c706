"""The forward and backward algorithms, a block at a time from checkpoints.

Rows are logarithms, so a state may fall any distance behind the best and still recover. Sums are
taken over plain numbers all the same, and again in logarithms only where those would underflow.
"""

from collections.abc import Iterator

import numpy as np

from cristae.hmm.chain import Arcs, Chain, EmissionScores, blocks, no_path
from cristae.kernel import kernel

_NEGLIGIBLE = -660.0
"""A logarithm below which a share counts as 0, before it reaches the slow subnormal numbers."""
_TRUSTED = 1e-250
"""A sum above this has lost no digit to the shares that were negligible."""
_HIGHEST_WEIGHT = 300.0
"""A logarithm below which no negligible share is magnified into a count that matters."""


class Forward:
    """One pass over the sequence, which raises NoPathError if its probability is 0."""

    def __init__(self, chain: Chain, scores: EmissionScores) -> None:
        self._chain, self._scores = chain, scores
        self._checkpoints = []
        row, total = chain.start, 0.0
        for start, stop in blocks(scores.length, len(row)):
            self._checkpoints.append((start, stop, row))
            self._last = self._block(start, stop, row)
            row, total = self._last[1][-1].copy(), total + self._last[2].sum()
        self._ending = np.logaddexp.reduce(row + chain.end)
        if self._ending == -np.inf:
            raise no_path(scores.length, scores.length)
        self.log_likelihood = float(total + self._ending)

    def posteriors(self, counts: np.ndarray | None = None) -> Iterator[tuple[int, np.ndarray]]:
        """From the last block to the first: its start, and each state's probability by position.

        The expected uses of each edge of `chain.out` are added to `counts`.
        """
        chain, length = self._chain, self._scores.length
        onward = chain.end - self._ending
        counts = np.zeros(0) if counts is None else counts
        for start, stop, row in reversed(self._checkpoints):
            block = self._last if stop == length else self._block(start, stop, row)
            yield start, _backward(chain, block, stop == length, onward, counts)

    def _block(self, start: int, stop: int, row: np.ndarray) -> tuple[np.ndarray, ...]:
        scores = self._scores.block(start, stop)
        rows, tops = _forward(self._chain, scores, start == 0, row)
        if tops[-1] == -np.inf:
            raise no_path(start + int(tops.argmin()), self._scores.length)
        return scores, rows, tops


@kernel
def _share(row: np.ndarray, shares: np.ndarray) -> float:
    """Fill `shares` with exp(row - top), and return the top."""
    top = -np.inf
    for value in row:
        top = max(top, value)
    for i in range(len(row)):
        shares[i] = np.exp(row[i] - top) if row[i] - top > _NEGLIGIBLE else 0.0
    return top


@kernel
def _sum_edges(
    edges: Arcs, row: np.ndarray, wanted: np.ndarray, shares: np.ndarray, sums: np.ndarray
) -> float:
    """sums[j] = log sum_i a[j, i] exp(row[i]), where wanted[j] is finite. Returns the row's top."""
    offsets, others, logs, chances = edges
    top = _share(row, shares)
    for j in range(len(row)):
        first, last = offsets[j], offsets[j + 1]
        sums[j] = -np.inf
        if wanted[j] == -np.inf:
            continue
        total = 0.0
        if last - first > 1:
            for edge in range(first, last):
                total += shares[others[edge]] * chances[edge]
        if total > _TRUSTED:
            sums[j] = top + np.log(total)
            continue
        for edge in range(first, last):
            value = row[others[edge]] + logs[edge]
            if value > -np.inf:
                sums[j] = value if sums[j] == -np.inf else np.logaddexp(sums[j], value)
    return top


# f[t, j] = e[t, j] sum_i f[t-1, i] a[i, j] / top[t], where top[t] makes the row's greatest 1
@kernel
def _forward(
    chain: Chain, scores: np.ndarray, opens: bool, before: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    count, column = len(before), chain.column
    rows, tops = np.empty((len(scores), count)), np.full(len(scores), -np.inf)
    row, sums, emitted, shares = before.copy(), before.copy(), np.empty(count), np.empty(count)
    for t in range(len(scores)):
        for j in range(count):
            emitted[j] = scores[t, column[j]]
        if t or not opens:
            _sum_edges(chain.into, row, emitted, shares, sums)
        for j in range(count):
            tops[t] = max(tops[t], sums[j] + emitted[j])
        if tops[t] == -np.inf:
            break
        for j in range(count):
            row[j] = rows[t, j] = sums[j] + emitted[j] - tops[t]
    return rows, tops


# b[t, i] = sum_j a[i, j] onward[j], where onward[j] = e[t+1, j] b[t+1, j] / top[t+1]
# State i at t has probability f[t, i] b[t, i], and the edge from it to j, f[t, i] a[i, j] onward[j]
@kernel
def _backward(
    chain: Chain,
    block: tuple[np.ndarray, ...],
    closes: bool,
    onward: np.ndarray,
    counts: np.ndarray,
) -> np.ndarray:
    scores, rows, tops = block
    posterior, column = np.zeros(rows.shape), chain.column
    sums, shares = onward.copy(), np.empty(len(onward))
    for t in range(len(rows) - 1, -1, -1):
        if t < len(rows) - 1 or not closes:
            top = _sum_edges(chain.out, onward, rows[t], shares, sums)
            if len(counts):
                _count_edges(chain.out, rows[t], onward, shares, top, counts)
        for i in range(len(onward)):
            if rows[t, i] + sums[i] > _NEGLIGIBLE:
                posterior[t, i] = np.exp(rows[t, i] + sums[i])
            onward[i] = sums[i] + scores[t, column[i]] - tops[t]
    return posterior


@kernel
def _count_edges(
    out: Arcs, row: np.ndarray, onward: np.ndarray, shares: np.ndarray, top: float, to: np.ndarray
) -> None:
    offsets, others, logs, chances = out
    for i in range(len(row)):
        if row[i] + top > _HIGHEST_WEIGHT:
            for edge in range(offsets[i], offsets[i + 1]):
                to[edge] += np.exp(row[i] + logs[edge] + onward[others[edge]])
        elif row[i] + top > _NEGLIGIBLE:
            weight = np.exp(row[i] + top)
            for edge in range(offsets[i], offsets[i + 1]):
                to[edge] += weight * chances[edge] * shares[others[edge]]
