"""How sure the prediction is. It follows each decode from a worker of its own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cristae.genome import Confidence, Gene
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.decoding import Decoding
    from cristae.decoding.posterior import BaseLabels


@dataclass(frozen=True, eq=False)
class Assessment:
    """`sites` has the probability of each edge of each gene's exons."""

    genes: tuple[Gene, ...]
    confidences: Mapping[Gene, Confidence | None]
    sites: Mapping[Gene, tuple[float, ...]]
    hints: np.ndarray
    labels: BaseLabels


def assess(decoding: Decoding) -> Assessment:
    posterior = decoding.posterior()
    genes = posterior.genes
    return Assessment(
        genes=genes,
        confidences={gene: gene.confidence for gene in genes},
        sites={gene: posterior.sites(gene) for gene in genes},
        hints=posterior.hints,
        labels=posterior.labels,
    )


class Certainty(Derived["Decoding", Assessment]):
    """`result` is always of the open study, but may be a decode behind."""

    def __init__(self, shown: Shown, workers: Workers) -> None:
        super().__init__(workers.add(streaming=True), "Weighing the genes", lambda d, _: assess(d))
        self._shown = shown
        shown.study_changed.connect(self.forget)
        shown.settled.connect(self.catch_up)

    def inputs(self) -> Decoding | None:
        return self._shown.prediction.decoding if self._shown.prediction else None

    def of(self, gene: Gene) -> Confidence | None:
        return self.result.confidences.get(gene) if self.result else None

    def genes(self) -> tuple[Gene, ...]:
        """The predicted genes with their confidences, computed now if the worker is behind."""
        if self.result and self.current:
            return self.result.genes
        decoding = self.inputs()
        return decoding.posterior().genes if decoding else ()
