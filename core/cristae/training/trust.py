"""The weights that calibrate confidences, by logistic regression on held-out predictions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from cristae.alignment.proteins import Alignment, hints_from
from cristae.annotation.frameshifts import proposed
from cristae.annotation.trust import ODDITIES, Trust, confidence_of, log_odds
from cristae.decoding import Lattice
from cristae.evaluation.accuracy import same_reading
from cristae.models import Model
from cristae.models.features import TrustFeature
from cristae.training.examples import Example

RECORD_ERRORS = 0.05
"""The share of right genes that are taken to differ from their record by the record's mistake.
It was set to leave about a quarter of the fungal genes of folds 1 to 3 under 0.95."""
_UNTRAINED = {
    TrustFeature.POSTERIOR: 1.0,
    TrustFeature.ODD_LENGTH: 0.3,
    TrustFeature.POOR_STRETCH: 0.3,
}
UNTRAINED_TRUST = np.array([_UNTRAINED.get(feature, 0.0) for feature in TrustFeature])
SPREAD = 1.0
"""Of the Gaussian prior about those."""
LEAST_SLOPE, LEAST_ODDITY = 0.5, 0.1
"""So that evidence can always make a gene sure, and an oddity always counts. Records have too few
broken genes to teach that."""


class Verdict(NamedTuple):
    features: np.ndarray
    right: bool
    weight: float


def verdicts(example: Example, model: Model, alignments: Sequence[Alignment]) -> Iterator[Verdict]:
    """On each predicted gene of a family for which the record can be the judge."""
    genome = example.genome
    trust = Trust(genome, model, alignments)
    hints = hints_from(genome, alignments)
    lattice = Lattice(genome, model, hints, frameshifts=proposed(alignments))
    for gene in lattice.decode().posterior().genes:
        known = [
            each
            for each in example.judged_genes
            if each.name == gene.name and genome.overlap(each.span, gene.span)
        ]
        if known and gene.confidence and (traits := trust.traits(gene)) and not traits.broken:
            features = traits.features.copy()
            features[TrustFeature.POSTERIOR] = log_odds(gene.confidence.gene)
            right = any(same_reading(genome, gene, each) for each in known)
            yield Verdict(features, right, example.weight)


def train_trust(judged: Sequence[Verdict]) -> np.ndarray:
    if not judged:
        return UNTRAINED_TRUST
    features, right, weights = map(np.array, zip(*judged, strict=True))

    def objective(at: np.ndarray) -> float:
        agrees = (1 - RECORD_ERRORS) * confidence_of(features, at)
        distance = (at - UNTRAINED_TRUST) / SPREAD
        chances = np.where(right, agrees, 1 - agrees).clip(min=1e-9)
        return distance @ distance / 2 - weights @ np.log(chances)

    least = np.full(len(TrustFeature), -np.inf)
    least[TrustFeature.POSTERIOR], least[ODDITIES] = LEAST_SLOPE, LEAST_ODDITY
    bounds = [(low, np.inf) for low in least]
    return np.round(minimize(objective, UNTRAINED_TRUST, method="L-BFGS-B", bounds=bounds).x, 3)
