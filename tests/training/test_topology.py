"""Topologies against a dynamic programme over subsets of positions."""

from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from itertools import combinations
from math import log

import numpy as np
import pytest

from cristae.training import topology

WIDTH = 6


def tangled_windows(seed):
    """Each base is mostly the sum of up to two others, in a random order of positions."""
    rng = np.random.default_rng(seed)
    windows = rng.integers(4, size=(500, WIDTH))
    for child in range(1, WIDTH):
        parents = rng.choice(child, min(child, rng.integers(1, 3)), replace=False)
        bound = rng.random(len(windows)) < rng.uniform(0.3, 0.8)
        windows[bound, child] = windows[bound][:, parents].sum(axis=1) % 4
    return windows[:, rng.permutation(WIDTH)], rng.uniform(0.3, 1, len(windows))


def random_costs(seed):
    rng = np.random.default_rng(seed)
    return {
        (child, parents): rng.uniform(0, 10) if parents else 10.0
        for child in range(WIDTH)
        for size in range(3)
        for parents in combinations(sorted(set(range(WIDTH)) - {child}), size)
    }


def least_cost(costs):
    """Some position of each set is nobody's parent in it."""

    @cache
    def among(positions):
        return min(
            (
                cost + among(positions - {child})
                for (child, parents), cost in costs.items()
                if child in positions and positions.issuperset(parents)
            ),
            default=0.0,
        )

    return among(frozenset(range(WIDTH)))


def cost_of(found, costs):
    """Raises if the topology has a cycle."""
    order = TopologicalSorter(dict(enumerate(found))).static_order()
    assert len(found) == WIDTH
    return sum(costs[child, found[child]] for child in order)


def test_a_cost_is_minus_the_weighted_log_likelihood_plus_one_for_each_parameter():
    windows, weights = tangled_windows(0)
    costs = topology.family_costs(windows, weights, 2)
    assert costs.keys() == random_costs(0).keys()
    for (child, parents), cost in costs.items():
        joint, contexts = Counter(), Counter()
        for row, weight in zip(windows.tolist(), weights.tolist(), strict=True):
            context = tuple(row[parent] for parent in parents)
            joint[context, row[child]] += weight
            contexts[context] += weight
        likelihood = sum(n * log(n / contexts[context]) for (context, _), n in joint.items())
        assert cost == pytest.approx(3 * 4 ** len(parents) - likelihood)


@pytest.mark.parametrize("seed", range(12))
def test_the_greedy_tree_is_the_best_tree(seed):
    costs = topology.family_costs(*tangled_windows(seed), 1)
    assert cost_of(topology.greedy(costs), costs) == pytest.approx(least_cost(costs))


@pytest.mark.parametrize("seed", range(8))
def test_given_every_set_of_parents_the_integer_program_finds_the_best(seed, monkeypatch):
    monkeypatch.setattr(topology, "MOST_PARENT_SETS", 2**WIDTH)
    for costs in (random_costs(seed), topology.family_costs(*tangled_windows(seed), 2)):
        assert cost_of(topology.optimal(costs), costs) == pytest.approx(least_cost(costs))


def test_with_few_sets_of_parents_it_never_loses_to_greedy_and_sometimes_wins():
    gains = [
        cost_of(topology.greedy(costs), costs) - cost_of(topology.optimal(costs), costs)
        for costs in map(random_costs, range(8))
    ]
    assert min(gains) >= -1e-9
    assert max(gains) > 0.1


def test_out_of_rounds_it_falls_back_on_greedy(monkeypatch):
    monkeypatch.setattr(topology, "MOST_ROUNDS", 1)
    assert topology.optimal(random_costs(0)) == topology.greedy(random_costs(0))
