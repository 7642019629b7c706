"""Emission scores by position, and their expected counts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.hmm.model import Emission, Hmm, State
from cristae.kernel import kernel


class Tables(NamedTuple):
    """Every emission in one array of logarithms.

    An emission's cells are a 0 for unknown symbols, then its tables of order 0, 1 and so on up
    to its own. A lower order is the mean over the symbols that are missing from the context.
    Column c on tape k has its cells from `bases[c, k]`, and is read by view `views[c, k]`: a row
    of `shapes`, which has the tape, the size of its alphabet and the order.
    """

    cells: np.ndarray
    starts: np.ndarray
    bases: np.ndarray
    views: np.ndarray
    shapes: np.ndarray


def tables_of(model: Hmm, columns: Sequence[State]) -> Tables:
    tapes = {tape.name: number for number, tape in enumerate(model.tapes)}
    parts = [np.concatenate([[1.0], *map(np.ravel, _orders(e))]) for e in model.emissions]
    starts = np.cumsum([0, *map(len, parts)])
    numbers = {emission.name: number for number, emission in enumerate(model.emissions)}
    bases, views = np.zeros((2, len(columns), len(tapes)), np.int64)
    shapes: dict[tuple[int, int, int], int] = {}
    for column, state in enumerate(columns):
        for number in map(numbers.__getitem__, state.emissions):
            emission = model.emissions[number]
            tape = tapes[emission.tape]
            shape = tape, emission.table.shape[1], emission.order
            bases[column, tape] = starts[number]
            views[column, tape] = shapes.setdefault(shape, len(shapes))
    with np.errstate(divide="ignore"):
        return Tables(np.log(np.concatenate(parts)), starts, bases, views, np.array(list(shapes)))


def _orders(emission: Emission) -> list[np.ndarray]:
    symbols = emission.table.shape[1]
    return [
        emission.table.reshape(-1, symbols**order, symbols).mean(axis=0)
        for order in range(emission.order + 1)
    ]


def table_counts(emission: Emission, cells: np.ndarray) -> np.ndarray:
    """Counts in the shape of the table. A short context is shared among those that it may be."""
    counts, at = np.zeros(emission.table.shape), 1
    for mean in _orders(emission):
        seen = cells[at : at + mean.size].reshape(mean.shape)
        rows = emission.table.reshape(-1, *mean.shape)
        shares = np.divide(rows, mean * len(rows), out=np.zeros(rows.shape), where=mean > 0)
        counts += (shares * seen).reshape(counts.shape)
        at += mean.size
    return counts


@kernel
def _cells(shapes: np.ndarray, symbols: np.ndarray, start: int, stop: int) -> np.ndarray:
    """For each position and view, the cell within an emission."""
    cells = np.zeros((stop - start, len(shapes)), np.int64)
    for view in range(len(shapes)):
        tape, size, order = shapes[view, 0], shapes[view, 1], shapes[view, 2]
        for at in range(start, stop):
            cell, place = 0, 1
            for back in range(min(order, at) + 1):
                if symbols[tape, at - back] < 0:
                    break
                cell += (symbols[tape, at - back] + 1) * place
                place *= size
            cells[at - start, view] = cell
    return cells


@kernel
def score_columns(tables: Tables, symbols: np.ndarray, start: int, stop: int) -> np.ndarray:
    cells = _cells(tables.shapes, symbols, start, stop)
    values, bases, views = tables.cells, tables.bases, tables.views
    scores = np.zeros((stop - start, len(bases)))
    for at in range(stop - start):
        for tape in range(bases.shape[1]):
            for column in range(len(bases)):
                scores[at, column] += values[bases[column, tape] + cells[at, views[column, tape]]]
    return scores


@kernel
def count_columns(
    tables: Tables, symbols: np.ndarray, start: int, shares: np.ndarray, counts: np.ndarray
) -> None:
    """Add each column's share of each position to `counts`, which is laid out as the cells."""
    cells = _cells(tables.shapes, symbols, start, start + len(shares))
    bases, views = tables.bases, tables.views
    for at in range(len(shares)):
        for tape in range(bases.shape[1]):
            for column in range(len(bases)):
                counts[bases[column, tape] + cells[at, views[column, tape]]] += shares[at, column]
