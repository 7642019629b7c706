from itertools import product

import numpy as np
import pytest

from cristae.training.signals import TOPOLOGIES, Sample

WIDTH = 5


def sample_with(links, count=900):
    """Bases are independent, but for each child in `links`: mostly the sum of its parents."""
    rng = np.random.default_rng(0)
    windows = rng.integers(4, size=(count, WIDTH))
    for child, parents in links.items():
        bound = rng.random(count) < 0.8
        windows[bound, child] = windows[bound][:, parents].sum(axis=1) % 4
    return Sample(windows, np.ones(count), np.arange(count) % 3, np.full((WIDTH, 4), 0.25))


@pytest.mark.parametrize("count", [0, 1, 300])
@pytest.mark.parametrize("name", TOPOLOGIES)
def test_the_probabilities_of_all_windows_sum_to_one_and_none_is_zero(name, count):
    parents, tables = sample_with({3: [0], 4: [1, 2]}, count).fit(name, np.ones(count, bool))
    logs = [
        sum(tables[k, window[a], window[b], window[k]] for k, (a, b) in enumerate(parents))
        for window in product(range(4), repeat=WIDTH)
    ]
    assert np.isfinite(logs).all()
    assert np.exp(logs).sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("links", "able"),
    [
        ({4: [0], 3: [0]}, ("tree", "HOT")),
        ({4: [0, 1]}, ("HOT",)),
        ({2: [0, 1], 3: [1, 2], 4: [2, 3]}, ("PWM 2", "HOT")),
        ({1: [0], 2: [1], 3: [2], 4: [3]}, ("PWM 1", "tree", "HOT", "PWM 2")),
    ],
)
def test_held_out_likelihood_prefers_topologies_that_can_hold_the_dependencies(links, able):
    scores = {name: sample_with(links).held_out(name) for name in TOPOLOGIES}
    fit = [score for name, score in scores.items() if name.startswith(able)]
    unfit = [score for name, score in scores.items() if not name.startswith(able)]
    assert min(fit) > max(unfit) + 0.1


def test_held_out_likelihood_punishes_parents_that_the_data_does_not_have():
    sample = sample_with({}, 300)
    assert sample.held_out("PWM 0") > sample.held_out("PWM 1") > sample.held_out("PWM 2")
