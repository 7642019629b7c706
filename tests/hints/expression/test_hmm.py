from itertools import pairwise, product
from statistics import NormalDist

import numpy as np
import pytest

from cristae.hints.expression.hmm import ExpressionHmm, train


@pytest.mark.parametrize(("states", "bins"), [(2, 1), (2, 8), (3, 5)])
def test_the_posterior_is_that_of_summing_over_paths(states, bins):
    rng = np.random.default_rng(bins)
    moves = rng.dirichlet(np.ones(states), states)
    model = ExpressionHmm(moves, rng.normal(size=states), rng.uniform(0.5, 2, states))
    values = rng.normal(size=bins)
    values[2:3] = np.nan
    densities = list(map(NormalDist, model.means, model.deviations))
    visits, counts = np.zeros((bins, states)), np.zeros((states, states))
    for path in product(range(states), repeat=bins):
        emitted = [densities[s].pdf(v) for s, v in zip(path, values, strict=True)]
        chance = np.nanprod(emitted) * np.prod([moves[step] for step in pairwise(path)]) / states
        visits[range(bins), path] += chance
        for step in pairwise(path):
            counts[step] += chance
    total, found = visits[0].sum(), model.posterior(values)
    assert found.log_likelihood == pytest.approx(np.log(total))
    assert found.states == pytest.approx(visits / total)
    assert found.transitions == pytest.approx(counts / total)


def test_training_recovers_the_levels_and_run_lengths():
    hidden = np.tile(np.repeat([0, 1], [50, 10]), 30)
    model, _ = train(np.random.default_rng(2).normal(1 + 3 * hidden, 0.6))
    assert model.means == pytest.approx([1, 4], abs=0.1)
    assert model.deviations == pytest.approx([0.6, 0.6], abs=0.1)
    assert np.diag(model.transitions) == pytest.approx([0.98, 0.9], abs=0.01)
