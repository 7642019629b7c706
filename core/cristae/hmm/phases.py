"""Acyclic phase-type distributions fitted to lengths by EM (Munch 2005, chapter 2)."""

import numpy as np

from cristae.errors import LimitError
from cristae.hmm.durations import PhaseType
from cristae.kernel import kernel

MOST_PHASES = 100
MOST_CELLS = 2_000_000
"""The longest length times the phases, which is the work of one round."""
_ROUNDS, _SETTLED = 2000, 1e-8
"""A fit ends when a round gains less log-likelihood than this for each length."""
_STARTS = ((1.0, 1.0), (2.0, 1.0), (2.0, 10.0), (4.0, 100.0))
"""EM finds local optima, so it starts from each of these: the time through all phases, in mean
lengths, and how many times slower the first phase is than the last."""
_LEAST_DWELL = 1.05
"""A phase that starts with no chance to stay could never gain one."""
_CEILING = 1e200
"""For the backward value of a phase that is out of reach, which would overflow."""


def fit_phases(lengths: np.ndarray, phases: int) -> PhaseType:
    """The likeliest of several starts, for lengths from 1."""
    if not 1 <= phases <= MOST_PHASES:
        raise LimitError(f"the phases are from 1 to the limit of {MOST_PHASES}, not {phases}")
    if int(lengths.max()) * phases > MOST_CELLS:
        raise LimitError(f"the longest length times the phases is over the limit of {MOST_CELLS:,}")
    shares, fits = np.bincount(lengths)[1:] / len(lengths), []
    for span, slowing in _STARTS:
        dwell = np.geomspace(slowing, 1, phases)
        dwell = np.maximum(dwell * span * lengths.mean() / dwell.sum(), _LEAST_DWELL)
        entry, stay, score = np.full(phases, 1 / phases), 1 - 1 / dwell, -np.inf
        for _ in range(_ROUNDS):
            before, (entry, stay, score) = score, improve(shares, entry, stay)
            if score - before < _SETTLED:
                break
        fits.append((score, PhaseType(entry, stay)))
    return max(fits, key=lambda fit: fit[0])[1]


# f[t, i] = (f[t-1, i] stay[i] + f[t-1, i-1] (1 - stay[i-1])) / c[t], where each row sums to 1
# b[t, i] = (stay[i] b[t+1, i] + (1 - stay[i]) b[t+1, i+1]) / c[t+1], plus, in the last phase,
# share[t] / f[t, i]: so one backward pass serves all lengths, and f b is the expected occupancy.
@kernel
def improve(
    shares: np.ndarray, entry: np.ndarray, stay: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """One round for the shares of lengths 1, 2, …, and the mean log-likelihood before it."""
    longest, last = len(shares), len(entry) - 1
    forward, scales = np.zeros((longest, last + 1)), np.ones(longest + 1)
    forward[0], reach, score = entry, 0.0, 0.0
    for t in range(longest):
        if t:
            scales[t] = 0.0
            for i in range(last + 1):
                forward[t, i] = forward[t - 1, i] * stay[i]
                if i:
                    forward[t, i] += forward[t - 1, i - 1] * (1 - stay[i - 1])
                scales[t] += forward[t, i]
            for i in range(last + 1):
                share = forward[t, i] / scales[t]
                forward[t, i] = share if share > 1 / _CEILING else 0.0
            reach += np.log(scales[t])
        if shares[t]:
            forward[t, last] = max(forward[t, last], 1 / _CEILING)
            score += shares[t] * (reach + np.log(forward[t, last] * (1 - stay[last])))
    backward, stays, visits = np.zeros(last + 2), np.zeros(last + 1), np.zeros(last + 1)
    for t in range(longest - 1, -1, -1):
        for i in range(last + 1):
            staying = stay[i] * backward[i] / scales[t + 1]
            value = staying + (1 - stay[i]) * backward[i + 1] / scales[t + 1]
            if i == last and shares[t]:
                value += shares[t] / forward[t, i]
            stays[i] += forward[t, i] * staying
            visits[i] += forward[t, i] * value
            backward[i] = min(value, _CEILING) if value > 1 / _CEILING else 0.0
    entered = forward[0] * backward[:-1]
    return entered / entered.sum(), stays / np.maximum(visits, 1 / _CEILING), score
