"""The weights that rank an alignment's structures, by conditional likelihood."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from cristae.alignment.proteins.hinting import TEMPERATURE
from cristae.alignment.proteins.ranking import Described
from cristae.evaluation.accuracy import same_reading
from cristae.models.features import StructureFeature
from cristae.training.examples import Example

_UNTRAINED = {
    StructureFeature.ALIGNMENT: 1 / TEMPERATURE,
    StructureFeature.LAST_INTRON_READ_INTO: -1.0,
    StructureFeature.FIRST_EXON_LEFT_OUT: -1.0,
    StructureFeature.LATER_START: -1.0,
    StructureFeature.OTHER_END: -1.0,
    StructureFeature.LAST_INTRON_IS_OPEN: -0.5,
    StructureFeature.MATCHES_LOST: -1.0,
}
UNTRAINED_RANKING = np.array([_UNTRAINED.get(feature, 0.0) for feature in StructureFeature])
"""The aligner's own order, and its end rivals at odds of about one to the nats that they lose."""
SPREAD = 0.5
"""Of the Gaussian prior about those. Features are scaled so that a unit is a notable change."""


def train_ranking(held: Sequence[tuple[Example, Sequence[Described]]]) -> np.ndarray:
    """From alignments by profiles that saw neither the example nor its genus."""
    tables, right, weights = [], [], []
    for example, alignments in held:
        genome = example.genome
        for alignment, features, _ in alignments:
            known = [gene for gene in example.judged_genes if gene.name == alignment.family]
            flags = [
                any(same_reading(genome, each.gene, gene) for gene in known)
                for each in alignment.candidates
            ]
            if any(flags):
                tables.append(features)
                right += flags
                weights.append(example.weight)
    if not tables:
        return UNTRAINED_RANKING
    every, flagged, weight = np.concatenate(tables), np.array(right), np.array(weights)
    owner = np.repeat(np.arange(len(tables)), list(map(len, tables)))
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))

    def expected(odds: np.ndarray) -> tuple[float, np.ndarray]:
        totals = np.logaddexp.reduceat(odds, firsts)
        return weight @ totals, (np.exp(odds - totals[owner]) * weight[owner]) @ every

    def objective(at: np.ndarray) -> tuple[float, np.ndarray]:
        odds, distance = every @ at, (at - UNTRAINED_RANKING) / SPREAD
        total, usual = expected(odds)
        own, seen = expected(np.where(flagged, odds, -np.inf))
        return total - own + distance @ distance / 2, usual - seen + distance / SPREAD

    return np.round(minimize(objective, UNTRAINED_RANKING, jac=True, method="L-BFGS-B").x, 3)
