"""Ungapped local matches between residues and a profile.

    run[i, k] = max(0, run[i - 1, k - 1] + scores[residue i, k])

A first pass runs many diagonals at once in bytes, and misses nothing. Only the diagonals that it
marks are run exactly.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from cristae.kernel import kernel

MOST_MATCHES = 20_000
"""For one profile and frame. Only a repeat reaches it."""

_LANES = 64
"""Diagonals at once: two AVX2 registers, or four of SSE or NEON."""
_FLOOR, _CEILING = -128, 127
"""A run counts up from the least byte, so a saturating sum also takes its maximum with 0."""


class Diagonals:
    """`scores` are integers, by residue and column. `least` is at most 255."""

    def __init__(self, scores: np.ndarray, least: int) -> None:
        self._scores, self._least = scores.astype(np.int32), least
        self._coarse = np.full((len(scores), scores.shape[1] + 2 * _LANES), _FLOOR, np.int8)
        self._coarse[:, _LANES:-_LANES] = np.maximum(np.minimum(scores, _CEILING), _FLOOR)

    def matches(self, residues: np.ndarray) -> np.ndarray:
        """Rows of first residue, first column, length and score, in the order that they arise.

        Each stretch of a diagonal on which the run stays at `least` or more gives its best.
        """
        marked = (_peaks(residues, self._coarse) >= self._least + _FLOOR).nonzero()[0]
        if not len(marked):
            return np.empty((0, 4), np.int64)
        found = _matches(residues, self._scores, marked + 1 - len(residues), self._least)
        return found[found[:, 4].argsort(), :4]


@intrinsic
def _run_lanes(_: Any, table: Any, rows: Any, first: Any, last: Any, shift: Any, out: Any) -> Any:
    """The peaks of _LANES runs, whose scores at step i begin at table[rows[i] + shift].

    It is written in LLVM's vectors, for numba would keep the runs in memory and not vectorise them.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, rows, out = (
            context.make_array(signature.args[at])(context, builder, arguments[at]).data
            for at in (0, 1, 5)
        )
        first, last, shift = arguments[2:5]
        vector = ir.VectorType(ir.IntType(8), _LANES)
        add, larger = (
            cgutils.get_or_insert_function(
                builder.module, ir.FunctionType(vector, [vector] * 2), f"llvm.{name}.v{_LANES}i8"
            )
            for name in ("sadd.sat", "smax")
        )
        run, peak = (cgutils.alloca_once_value(builder, vector([_FLOOR] * _LANES)) for _ in "rp")
        with cgutils.for_range(builder, last, start=first) as loop:
            offset = builder.add(builder.load(builder.gep(rows, [loop.index])), shift)
            scores = builder.bitcast(builder.gep(table, [offset]), vector.as_pointer())
            total = builder.call(add, [builder.load(run), builder.load(scores, align=1)])
            builder.store(total, run)
            builder.store(builder.call(larger, [builder.load(peak), total]), peak)
        builder.store(builder.load(peak), builder.bitcast(out, vector.as_pointer()), align=1)

    return types.void(table, rows, types.intp, types.intp, types.intp, out), emit


@kernel
def _peaks(residues: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """For each diagonal, from the one that begins with the last residue."""
    count, columns = len(residues), coarse.shape[1] - 2 * _LANES
    rows = np.empty(count, np.intp)
    for at in range(count):
        rows[at] = residues[at] * coarse.shape[1] + at + _LANES
    peaks = np.full(count + columns + _LANES, _FLOOR, np.int8)
    for diagonal in range(1 - count, columns, _LANES):
        first, last = max(1 - _LANES - diagonal, 0), min(columns - diagonal, count)
        _run_lanes(coarse, rows, first, last, diagonal, peaks[diagonal + count - 1 :])
    return peaks


@kernel
def _matches(
    residues: np.ndarray, scores: np.ndarray, diagonals: np.ndarray, least: int
) -> np.ndarray:
    """With a fifth column, for the order. A diagonal is its column less its residue."""
    found, count, columns = np.empty((MOST_MATCHES, 5), np.int64), 0, scores.shape[1]
    for diagonal in diagonals:
        run, first, best = 0, max(-diagonal, 0), 0
        for at in range(first, min(len(residues), columns - diagonal)):
            run += scores[residues[at], at + diagonal]
            if run <= 0:
                run, first = 0, at + 1
            if run < least:
                best = 0
            elif run > best and (best or count < MOST_MATCHES):
                if not best:
                    found[count, 4], count = at * columns + at + diagonal, count + 1
                found[count - 1, 0], found[count - 1, 1] = first, first + diagonal
                found[count - 1, 2], found[count - 1, 3], best = at + 1 - first, run, run
    return found[:count]
