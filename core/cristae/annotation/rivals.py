"""The next best structures of a prediction's unsure genes, which outlast its lattice."""

from dataclasses import replace

from cristae.annotation.predict import Prediction
from cristae.annotation.result import SURE, Annotation
from cristae.decoding import alternatives

MOST_RIVALS = 5
LEAST_CHANCE = 0.005
"""A structure below this would be shown as 0%."""


def with_rivals(prediction: Prediction) -> Annotation:
    """Its annotation, with `rivals`. A chromosome has too many unsure genes, and gets none."""
    annotation, posterior, rivals = prediction.annotation, prediction.posterior(), []
    for gene in () if prediction.genome.nuclear else annotation.genes:
        if gene.confidence and gene.confidence.gene < SURE:
            for other, _ in alternatives(prediction.decoding, gene, MOST_RIVALS + 1):
                sure = posterior.confidence(other)
                if other != gene and sure.gene >= LEAST_CHANCE:
                    rivals.append(replace(other, confidence=sure))
    return replace(annotation, rivals=tuple(rivals))
