"""Choosing all the bonuses at once, from known genes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from cristae.errors import InputError
from cristae.evaluation import Accuracy
from cristae.genome.splicing import slid_to_rules
from cristae.hints.bonuses import LARGEST_BONUS
from cristae.progress import Progress, portion, silent
from cristae.tuning.ranges import inside, reach
from cristae.tuning.sweep import sweep
from cristae.tuning.targets import Scope, Target

PRIOR_WIDTH = 10.0
"""Nats. Without a prior, a group whose hints are all right would get an endless bonus."""
MOST_ITERATIONS = 60
MOST_ROUNDS = 5
_CLEARANCE = 2.0
"""Nats to keep from the edge of the best step, where one gene is about to go wrong."""


class Objective(Enum):
    LIKELIHOOD = "likelihood"
    """Of the known genes: smooth, and what makes confidences honest."""
    ACCURACY = "accuracy"
    """The mean of gene sensitivity and precision."""


@dataclass(frozen=True)
class Standing:
    """Bonuses, and how they do on the known genes."""

    groups: Mapping[str, float]
    accuracy: Accuracy
    log_likelihood: float


@dataclass(frozen=True)
class Fit:
    """`left_out` counts the known genes that no lattice holds, which the likelihood omits."""

    before: Standing
    after: Standing
    left_out: int


def fit(
    targets: Sequence[Target],
    objective: Objective = Objective.LIKELIHOOD,
    *,
    progress: Progress = silent,
) -> Fit:
    """One bonus for each group that is on, shared by all targets. Scale and weights stay.

    Where the targets' own bonuses differ, the fit starts from the first that has the group.
    """
    start: dict[str, float] = {}
    for target in targets:
        for group in target.lattice.groups:
            if group not in target.bonuses.off:
                start.setdefault(group, target.bonuses.groups[group])
    if not start:
        raise InputError("there are no hints that are switched on, so there is no bonus to fit")
    if not any(target.trusted for target in targets):
        raise InputError("there is no known gene to fit the bonuses to")
    likelihood = _JointLikelihood(targets, list(start), portion(progress, 0, 0.1))

    def standing(groups: Mapping[str, float]) -> Standing:
        accuracy = sum((target.accuracy(groups) for target in targets), Accuracy())
        value = likelihood.evaluate(np.array(list(groups.values())), silent)[0]
        return Standing(groups, accuracy, value)

    rest = portion(progress, 0.1, 1)
    if objective is Objective.ACCURACY:
        return Fit(standing(start), standing(_climb(targets, start, rest)), likelihood.left_out)
    if not likelihood.used:
        raise InputError("none of the known genes is among the candidates, so none can be fitted")
    return Fit(standing(start), standing(_maximise(likelihood, start, rest)), likelihood.left_out)


def merit(accuracy: Accuracy) -> tuple[float, float]:
    """The mean of sensitivity and precision for genes, and to settle ties, for exons."""
    gene, exon = (
        round(((level.sensitivity or 0) + (level.precision or 0)) / 2, 12)
        for level in (accuracy.gene, accuracy.exon)
    )
    return gene, exon


class _JointLikelihood:
    """Pins are left aside: a gene that is pinned would say nothing about the bonuses."""

    def __init__(
        self, targets: Sequence[Target], groups: Sequence[str], progress: Progress
    ) -> None:
        # Imported here, so that the window can name objectives before numba has loaded.
        from cristae.decoding import CONSERVATION
        from cristae.decoding.likelihood import Likelihood

        self._parts, self.used, self.left_out = [], 0, 0
        for number, target in enumerate(targets):
            progress("Placing the known genes", number / len(targets))
            lattice, bonuses = target.lattice, target.bonuses
            genes = [
                g if all(g.groups) else slid_to_rules(lattice.genome, g) for g in target.trusted
            ]
            own = Likelihood(lattice, genes, () if target.scope is Scope.ALL else None)
            slopes = np.array([lattice.slopes(bonuses, g) for g in groups])
            if lattice.odds is not None:
                slopes = np.column_stack([slopes, [g == CONSERVATION for g in groups]])
            slopes[[g in bonuses.off for g in groups]] = 0
            self._parts.append((own, lattice.model.weights, slopes))
            self.used += len(own.genes)
            self.left_out += len(genes) - len(own.genes)

    def evaluate(self, values: np.ndarray, progress: Progress) -> tuple[float, np.ndarray]:
        total, gradient = 0.0, np.zeros(len(values))
        for number, (likelihood, weights, slopes) in enumerate(self._parts):
            progress("Fitting by likelihood", number / len(self._parts))
            value, _, by_hint = likelihood.evaluate(weights, values @ slopes)
            total, gradient = total + value, gradient + slopes @ by_hint
        return float(total), gradient


def _maximise(
    likelihood: _JointLikelihood, start: Mapping[str, float], progress: Progress
) -> dict[str, float]:
    from scipy.optimize import minimize

    centre, calls = np.array(list(start.values()), float), 0

    def cost(values: np.ndarray) -> tuple[float, np.ndarray]:
        nonlocal calls
        # How many calls it will take is unknown, so the share done only nears 1.
        own = portion(progress, calls / (calls + 10), (calls + 1) / (calls + 11))
        calls += 1
        value, gradient = likelihood.evaluate(values, own)
        away = (values - centre) / PRIOR_WIDTH
        return away @ away / 2 - value, away / PRIOR_WIDTH - gradient

    bounds = [(-LARGEST_BONUS, LARGEST_BONUS)] * len(centre)
    options = {"maxiter": MOST_ITERATIONS}
    best = minimize(cost, centre, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
    return dict(zip(start, best.round(2).tolist(), strict=True))


def _climb(
    targets: Sequence[Target], start: Mapping[str, float], progress: Progress
) -> dict[str, float]:
    """Move one bonus at a time to the nearest of its best steps, until none can do better."""
    values, names, settled = dict(start), list(start), 0
    for turn in range(MOST_ROUNDS * len(names)):
        group, size = names[turn % len(names)], len(names)
        own = portion(progress, turn / (turn + size), (turn + 1) / (turn + 1 + size))
        now, far = values[group], reach(start[group])
        moved = [replace(each, bonuses=each.bonuses.updated(values)) for each in targets]
        curve = sweep(moved, group, (-far, far), progress=own)
        best = max(
            curve.steps, key=lambda s: (merit(s.accuracy), -max(s.low - now, now - s.high, 0))
        )
        settled += 1
        if merit(best.accuracy) > merit(curve.at(now)):
            values[group], settled = inside(best.low, best.high, now, _CLEARANCE), 1
        if settled == size:
            break
    return values
