"""What the algorithms see: emitting states, edges between them, and scores by position."""

from collections.abc import Callable
from math import isqrt
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cristae.errors import InputError

BLOCK_CELLS = 2**19
"""Positions times states worked on at once: 4 MiB of scores, which stay in the cache."""


class NoPathError(InputError):
    """The model gives the sequence probability 0."""


class Arcs(NamedTuple):
    """State s has the edges `offsets[s]` to `offsets[s + 1]`, whose far ends are `others`."""

    offsets: np.ndarray
    others: np.ndarray
    logs: np.ndarray
    chances: np.ndarray


class Chain(NamedTuple):
    """`start` and `end` are logarithms. State s takes its scores from column `column[s]`."""

    start: np.ndarray
    end: np.ndarray
    into: Arcs
    out: Arcs
    column: np.ndarray


class EmissionScores(NamedTuple):
    """`block(start, stop)` gives the log scores of those positions: positions by columns."""

    length: int
    block: Callable[[int, int], np.ndarray]


def edges_of(matrix: sparse.sparray | np.ndarray) -> Arcs:
    """The edges of each row of a matrix of probabilities."""
    rows = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    rows.eliminate_zeros()
    rows.sort_indices()
    # Unsigned indices spare the kernels a test for negative ones.
    offsets, others = rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32)
    return Arcs(offsets, others, np.log(rows.data), rows.data)


def owners(edges: Arcs) -> np.ndarray:
    """The near end of each edge."""
    return np.repeat(np.arange(len(edges.offsets) - 1), np.diff(edges.offsets))


def chain_of(
    start: np.ndarray, moves: sparse.sparray | np.ndarray, end: np.ndarray, column: np.ndarray
) -> Chain:
    """A chain in logs, from probabilities with `moves[source, target]`."""
    with np.errstate(divide="ignore"):
        first, last = np.log(start), np.log(end)
    return Chain(first, last, edges_of(moves.T), edges_of(moves), column.astype(np.uint32))


def blocks(length: int, states: int) -> list[tuple[int, int]]:
    """At least √length long, so that a checkpoint for each block takes no more than one block."""
    size = max(BLOCK_CELLS // states, isqrt(length), 1)
    return [(start, min(start + size, length)) for start in range(0, length, size)]


def no_path(position: int, length: int) -> NoPathError:
    """`position` is the first that no path reaches, or the length if none can end."""
    if position < length:
        return NoPathError(f"no path through the model reaches position {position + 1:,}")
    return NoPathError("no path through the model can end where the sequence ends")
