"""The feature weights and default bonuses, trained together by conditional likelihood."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from cristae.alignment.proteins import GROUPS, Alignment, hints_from
from cristae.decoding import Lattice
from cristae.decoding.likelihood import Likelihood, widened
from cristae.genome import Gene, Span
from cristae.genome.gene import ends_in_an_intron
from cristae.hints import Hint
from cristae.models import CrfFeature, Model
from cristae.progress import Progress, silent
from cristae.training.examples import Example

RELATIVE_SPREAD, LEAST_SPREAD = 0.5, 0.25
"""The Gaussian prior is centred on the untrained values, with a spread that grows with them."""
ROUNDS = 3
"""Each narrows the lattices around the latest parameters, and optimises again."""
MOST_STEPS = 60
HELD_IN_NUCLEI = (CrfFeature.INTRON_BASES,)
"""Weights that stay as they start. Loci have short flanks, so a fit would reward long introns."""
LEAST_SIGNAL_WEIGHT, _FLOOR_SPREAD = 0.15, 0.01
"""The hints hold the signals already, so a free fit can give them negative weights. The decoder
would then put a junction that evidence leaves open at the worst place."""
_SIGNALS = [
    CrfFeature.GROUP_I_DONOR,
    CrfFeature.GROUP_I_ACCEPTOR,
    CrfFeature.GROUP_II_DONOR,
    CrfFeature.GROUP_II_ACCEPTOR,
]


def parameters_of(model: Model) -> np.ndarray:
    """The weights, then the bonuses of the model's own groups."""
    return np.append(model.weights, [model.bonuses[group] for group in _groups(model)])


def _groups(model: Model) -> tuple[str, ...]:
    return tuple(model.bonuses) if model.nuclear else GROUPS


def with_parameters(model: Model, parameters: np.ndarray) -> Model:
    weights, bonuses = np.split(np.round(parameters, 3), [len(CrfFeature)])
    named = dict(zip(_groups(model), bonuses.tolist(), strict=True))
    return replace(model, weights=weights, bonuses=named)


class Lesson:
    """A lattice with its known genes. Other genes may lie only within `free`."""

    def __init__(
        self, lattice: Lattice, known: Sequence[Gene], free: Sequence[Span], weight: float = 1.0
    ) -> None:
        groups = _groups(lattice.model)
        self.weight, self._group_count = weight, len(groups)
        self._groups = np.array([groups.index(hint.group) for hint in lattice.hints], np.int64)
        self._units = np.array([hint.weight for hint in lattice.hints])
        self._held = list(HELD_IN_NUCLEI) if lattice.model.nuclear else []
        self.likelihood = Likelihood(lattice, known, free)

    def _split(self, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        weights, bonuses = np.split(parameters, [len(CrfFeature)])
        return weights, bonuses[self._groups] * self._units

    def narrow(self, parameters: np.ndarray) -> None:
        self.likelihood.narrow(*self._split(parameters))

    def evaluate(self, parameters: np.ndarray) -> np.ndarray:
        """The weighted log-likelihood, followed by its gradient."""
        value, by_feature, by_hint = self.likelihood.evaluate(*self._split(parameters))
        by_feature[self._held] = 0
        by_group = np.bincount(self._groups, by_hint * self._units, self._group_count)
        return self.weight * np.concatenate([[value], by_feature, by_group])


class Case(Lesson):
    """An example, with hints from a model that saw neither it nor its genus."""

    def __init__(
        self,
        example: Example,
        model: Model,
        alignments: Sequence[Alignment],
        hints: Sequence[Hint] | None = None,
    ) -> None:
        hints = hints_from(example.genome, alignments) if hints is None else hints
        known = _credible(example, alignments)
        free = _unjudged(example, known, alignments)
        super().__init__(Lattice(example.genome, model, hints), known, free, example.weight)


def _credible(example: Example, alignments: Sequence[Alignment]) -> list[Gene]:
    """The sound genes that the aligner lists, be it as the last runner-up.

    Nearly all others are mistakes, such as a missed exon. They would teach that hints mean little.
    So are most genes that end inside an intron of the best structure. They would teach the decoder
    to drop short last exons.
    """
    genome = example.genome
    found = {each.gene.cds(genome) for alignment in alignments for each in alignment.candidates}

    def is_cut_short(gene: Gene) -> bool:
        own = (each.best.gene for each in alignments if each.family == gene.name)
        return any(ends_in_an_intron(genome, gene, best) for best in own)

    return [g for g in example.sound_genes if g.cds(genome) in found and not is_cut_short(g)]


def _unjudged(example: Example, known: list[Gene], alignments: Sequence[Alignment]) -> list[Span]:
    """The record's other genes and ORFs, and the families and copies that it leaves out."""
    genome = example.genome
    genes = [gene for gene in example.genes + example.doubtful if gene not in known]
    for alignment in alignments:
        found = alignment.best.gene
        if not any(g.name == found.name and genome.overlap(g.span, found.span) for g in known):
            genes += [candidate.gene for candidate in alignment.candidates]
    return [widened(gene.span) for gene in genes]


def objective(
    cases: Sequence[Lesson], prior: np.ndarray, at: np.ndarray
) -> tuple[float, np.ndarray]:
    """Minus the regularised log-likelihood, and its gradient."""
    total = sum((case.evaluate(at) for case in cases), np.zeros(1 + len(at)))
    spread = _spread(prior)
    distance = (at - prior) / spread
    below = np.zeros(len(at))
    below[_SIGNALS] = np.minimum(at[_SIGNALS] - LEAST_SIGNAL_WEIGHT, 0) / _FLOOR_SPREAD
    value = (distance @ distance + below @ below) / 2 - total[0]
    return value, distance / spread + below / _FLOOR_SPREAD - total[1:]


def _spread(prior: np.ndarray) -> np.ndarray:
    return LEAST_SPREAD + RELATIVE_SPREAD * np.abs(prior)


def train_parameters(
    cases: Sequence[Lesson], prior: np.ndarray, progress: Progress = silent
) -> np.ndarray:
    """By L-BFGS, from the prior's centre."""
    parameters = prior
    for done in range(ROUNDS):
        for number, case in enumerate(cases):
            progress("Training the weights", (done + 0.5 * number / len(cases)) / ROUNDS)
            case.narrow(parameters)
        parameters = _optimised(cases, prior, parameters)
    return parameters


def _optimised(cases: Sequence[Lesson], prior: np.ndarray, start: np.ndarray) -> np.ndarray:
    # The cases' own gradients estimate the curvature. Steps are taken in coordinates that undo it,
    # for counts differ a thousandfold in size and are strongly correlated.
    slopes = np.array([case.evaluate(start)[1:] for case in cases])
    curvature = np.cov(slopes.T, bias=True) * len(cases) + np.diag(_spread(prior) ** -2.0)
    basis = np.linalg.inv(np.linalg.cholesky(curvature)).T

    def scaled(step: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = objective(cases, prior, start + basis @ step)
        return value, gradient @ basis

    options = {"maxiter": MOST_STEPS, "ftol": 1e-5, "maxcor": 30}
    found = minimize(scaled, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options)
    return start + basis @ found.x
