from functools import cache

import numpy as np
import pytest

from cristae.comparison.stones import band_through
from cristae.comparison.viterbi import NEVER, Band, Machine, best_path

# source, target, down, across: loops of two strides, and long jumps over the middle row.
SHAPES = [
    (0, 0, 1, 0), (0, 0, 0, 1), (0, 1, 3, 3), (1, 1, 1, 1), (1, 2, 0, 3), (2, 2, 0, 3),
    (2, 1, 2, 1), (1, 3, 5, 0), (3, 3, 1, 0), (3, 3, 0, 1), (3, 1, 1, 2), (1, 0, 3, 3),
]  # fmt: skip


def random_machine(random, rows, columns):
    def scores(size):
        values = random.integers(-9, 6, (len(SHAPES), size + 1))
        return np.where(random.random(values.shape) < 0.08, NEVER, values).astype(np.int32)

    moves = [(*shape, n, n, n % 2 if shape[2] else -1) for n, shape in enumerate(SHAPES)]
    codons = (random.integers(0, 4, size + 1).astype(np.uint8) for size in (rows, columns))
    tables = random.integers(-5, 9, (2, 4, 4)).astype(np.int32)
    return Machine(np.array(moves), scores(rows), scores(columns), *codons, tables)


def gain(machine, number, i, j):
    table = machine.moves[number, 6]
    parts = [machine.first[number, i], machine.second[number, j]]
    if table >= 0:
        parts.append(machine.tables[table, machine.first_codons[i], machine.second_codons[j]])
    return -np.inf if NEVER in parts else sum(map(int, parts))


def oracle(machine, band):
    """The best way to finish from each cell, by plain recursion."""
    rows, columns = len(machine.first_codons) - 1, len(machine.second_codons) - 1

    @cache
    def rest(i, j, state):
        if i > rows or not band.low[i] <= j <= band.high[i]:
            return -np.inf
        ways = [0 if (i, j, state) == (rows, columns, 0) else -np.inf]
        for number, (source, target, down, across) in enumerate(SHAPES):
            if source == state:
                ways.append(gain(machine, number, i, j) + rest(i + down, j + across, target))
        return max(ways)

    return rest(0, 0, 0)


@pytest.mark.parametrize("most_stored", [10**7, 400, 0], ids=["whole", "split", "split to rows"])
@pytest.mark.parametrize("banded", [False, True])
def test_the_path_is_legal_and_scores_what_plain_recursion_finds(most_stored, banded):
    random, solved = np.random.default_rng(1), 0
    for _ in range(25):
        rows, columns = random.integers(1, 26, 2).tolist()
        machine = random_machine(random, rows, columns)
        band = Band(np.zeros(rows + 1, int), np.full(rows + 1, columns))
        if banded:
            middle = np.arange(rows + 1) * columns // rows
            band = Band(np.maximum(middle - 4, 0), np.minimum(middle + 4, columns))
        path, best = best_path(machine, band, most_stored=most_stored), oracle(machine, band)
        assert (-np.inf if path is None else path[:, 3].sum()) == best
        if path is not None:
            solved, node = solved + 1, (0, 0, 0)
            for number, i, j, score in path.tolist():
                source, target, down, across = SHAPES[number]
                assert (i, j, source) == node and score == gain(machine, number, i, j)
                node = i + down, j + across, target
            assert node == (rows, columns, 0)
    assert solved > 10


def test_a_band_holds_its_stones_and_the_rectangles_between_them():
    band = band_through(np.array([[200, 300], [600, 900]]), 1000, 1200)
    assert (band.low[400], band.high[400]) == (255, 945)
    assert (band.low[0], band.high[0], band.low[1000], band.high[1000]) == (0, 345, 855, 1200)
    low, high = band_through(np.empty((0, 2), int), 9, 9)
    assert (low.tolist(), high.tolist()) == ([0] * 10, [9] * 10)
