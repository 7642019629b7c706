"""A hidden Markov model with normal emissions, trained on its own signal by Baum-Welch."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.kernel import kernel

LEAST_DEVIATION = 0.25
"""On the log scale. Without a floor, a state collapses onto the bins that have no reads."""
_FIRST_STAY = 0.95
"""Training starts from runs of 20 bins, about a short gene."""
_MOST_ROUNDS, _SETTLED = 100, 1e-6
"""Training ends when a round gains less log-likelihood than this for each bin."""
_TINY = 1e-12
"""Added to expected counts, so that a state that is never visited divides nothing by zero."""


class BinPosterior(NamedTuple):
    """Each bin's probability of each state, and the expected count of each transition."""

    states: np.ndarray
    transitions: np.ndarray
    log_likelihood: float


@dataclass(frozen=True, eq=False)
class ExpressionHmm:
    """Every state is equally likely at first, for a circle has no first bin."""

    transitions: np.ndarray
    means: np.ndarray
    deviations: np.ndarray

    def posterior(self, values: np.ndarray) -> BinPosterior:
        """A value of NaN is a gap in the tiling, and favours no state."""
        scores = -0.5 * ((values[:, None] - self.means) / self.deviations) ** 2
        scores -= np.log(self.deviations * np.sqrt(2 * np.pi))
        scores[np.isnan(values)] = 0.0
        peaks = scores.max(axis=1)
        states, counts, scales = _forward_backward(
            np.exp(scores - peaks[:, None]), self.transitions
        )
        return BinPosterior(states, counts, float(np.log(scales).sum() + peaks.sum()))

    def improved(self, values: np.ndarray, posterior: BinPosterior) -> "ExpressionHmm":
        """One round of Baum-Welch."""
        seen = ~np.isnan(values)
        shares = posterior.states[seen] + _TINY
        shares /= shares.sum(axis=0)
        means = values[seen] @ shares
        variances = ((values[seen, None] - means) ** 2 * shares).sum(axis=0)
        counts = posterior.transitions + _TINY
        return ExpressionHmm(
            counts / counts.sum(axis=1, keepdims=True),
            means,
            np.maximum(np.sqrt(variances), LEAST_DEVIATION),
        )


def train(values: np.ndarray) -> tuple[ExpressionHmm, BinPosterior]:
    """Two states, which start from the values below and above the mean."""
    seen = values[~np.isnan(values)]
    sides = seen[seen <= seen.mean()], seen[seen > seen.mean()]
    model = ExpressionHmm(
        np.where(np.eye(2, dtype=bool), _FIRST_STAY, 1 - _FIRST_STAY),
        np.array([side.mean() if len(side) else seen.mean() for side in sides]),
        np.full(2, max(seen.std(), LEAST_DEVIATION)),
    )
    posterior = model.posterior(values)
    for _ in range(_MOST_ROUNDS):
        before = posterior.log_likelihood
        model = model.improved(values, posterior)
        posterior = model.posterior(values)
        if posterior.log_likelihood - before < _SETTLED * len(values):
            break
    return model, posterior


# f[t, j] = e[t, j] sum_i f[t-1, i] a[i, j] / c[t], where c[t] makes the row sum to 1
# b[t, i] = sum_j a[i, j] e[t+1, j] b[t+1, j] / c[t+1]
@kernel
def _forward_backward(
    emissions: np.ndarray, moves: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    bins, states = emissions.shape
    forward, backward = np.zeros((bins, states)), np.zeros((bins, states))
    scales, counts = np.zeros(bins), np.zeros((states, states))
    for t in range(bins):
        for j in range(states):
            for i in range(states):
                arriving = forward[t - 1, i] * moves[i, j] if t else 1 / states**2
                forward[t, j] += arriving * emissions[t, j]
            scales[t] += forward[t, j]
        for j in range(states):
            forward[t, j] /= scales[t]
            backward[t, j] = t == bins - 1
    for t in range(bins - 2, -1, -1):
        for i in range(states):
            for j in range(states):
                onward = moves[i, j] * emissions[t + 1, j] * backward[t + 1, j] / scales[t + 1]
                backward[t, i] += onward
                counts[i, j] += forward[t, i] * onward
            forward[t, i] *= backward[t, i]
    return forward, counts, scales
