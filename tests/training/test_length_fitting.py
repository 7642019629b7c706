import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from cristae.models import Segment
from cristae.training.lengths import HEADS, SHAPES, fit_lengths, held_out

TAIL = 500
EVERY_LENGTH = np.arange(1, 200_000)
SAMPLES = {
    "none": [],
    "one": [300],
    "equal": [231] * 40,
    "at the edges": [1, TAIL - 1, TAIL],
    "all in the tail": [900, 1500, 7000],
    "many": np.random.default_rng(0).gamma(3, 120, 400).astype(int) + 1,
}


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_probabilities_of_all_lengths_sum_to_one_and_none_is_zero(shape, sample):
    lengths = np.array(SAMPLES[sample], int)
    model = fit_lengths(lengths, np.ones(len(lengths)), shape, TAIL)
    logs = model.log_probabilities(EVERY_LENGTH)
    assert np.isfinite(logs).all()
    assert np.exp(logs).sum() == pytest.approx(1)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_tail_is_the_likeliest_geometric_one(shape):
    """The weights are so large that the prior counts for nothing."""
    rng = np.random.default_rng(1)
    lengths, weights = rng.gamma(2, 300, 300).astype(int) + 1, rng.uniform(1e5, 1e6, 300)
    first = 1 if shape == "geometric" else TAIL
    long = lengths >= first

    def loss(slope):
        return -weights[long] @ (np.log(-np.expm1(slope)) + slope * (lengths[long] - first))

    best = minimize_scalar(loss, bounds=(-0.1, -1e-5), options={"xatol": 1e-10})
    model = fit_lengths(lengths, weights, shape, TAIL)
    assert model.slope == pytest.approx(best.x, rel=1e-4)
    mass = np.exp(model.log_probabilities(EVERY_LENGTH[first - 1 :])).sum()
    assert mass == pytest.approx(weights[long].sum() / weights.sum(), rel=1e-4)


def chosen_shape(lengths):
    lengths = np.asarray(lengths).astype(int) + 1
    sample = lengths, np.ones(len(lengths)), np.arange(len(lengths)) % 3
    return max(SHAPES, key=lambda shape: held_out(sample, shape, HEADS[Segment.INNER_EXON]))


def test_held_out_likelihood_picks_the_shape_that_made_the_lengths():
    rng = np.random.default_rng(2)
    two_humps = np.append(rng.gamma(60, 3, 400), rng.gamma(60, 15, 400))
    assert chosen_shape(two_humps) == "gamma mixture"
    four_humps = rng.choice([12, 60, 300, 1200], 800) * rng.lognormal(0, 0.2, 800)
    assert chosen_shape(four_humps) == "smoothed"
    width = int(np.sqrt(HEADS[Segment.INNER_EXON]))
    plateaus = (rng.choice([16, 25, 34], 3000) + rng.uniform(0, 3, 3000)) * width
    assert chosen_shape(plateaus) == "steps"
    assert chosen_shape(rng.exponential(900, 150)) == "geometric"
