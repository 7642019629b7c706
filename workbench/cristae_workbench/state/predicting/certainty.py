"""How sure the prediction is. It follows each decode from a worker of its own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cristae.genome import Confidence, Gene
from cristae_workbench.state.events import Event

if TYPE_CHECKING:
    from cristae.decoding import Decoding, Doubt
    from cristae.decoding.posterior import BaseLabels
    from cristae_workbench.state.workspace import Workspace

SURE = 0.95
"""Genes below this are marked for review."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """`sites` has the probability of each edge of each gene's exons."""

    decoding: Decoding
    genes: tuple[Gene, ...]
    confidences: Mapping[Gene, Confidence | None]
    sites: Mapping[Gene, tuple[float, ...]]
    queue: tuple[Doubt, ...]
    hints: np.ndarray
    labels: BaseLabels


def assess(decoding: Decoding) -> Assessment:
    from cristae.decoding import review_queue

    posterior = decoding.posterior()
    genes = posterior.genes
    return Assessment(
        decoding=decoding,
        genes=genes,
        confidences={gene: gene.confidence for gene in genes},
        sites={gene: posterior.sites(gene) for gene in genes},
        queue=review_queue(genes),
        hints=posterior.hints,
        labels=posterior.labels,
    )


class Certainty:
    """`assessment` is always of the open study, but may be a decode behind."""

    def __init__(self, workspace: Workspace) -> None:
        self.assessment: Assessment | None = None
        self.changed: Event[[]] = Event()
        self._workspace = workspace
        self._worker = workspace.add_worker(streaming=True)
        workspace.study_changed.connect(self._forget)
        workspace.prediction_changed.connect(self._assess)
        workspace.settled.connect(self._catch_up)

    @property
    def current(self) -> bool:
        known, prediction = self.assessment, self._workspace.prediction
        return bool(known and prediction and known.decoding is prediction.decoding)

    def of(self, gene: Gene) -> Confidence | None:
        return self.assessment.confidences.get(gene) if self.assessment else None

    def genes(self) -> tuple[Gene, ...]:
        """The predicted genes with their confidences, computed now if the worker is behind."""
        if self.assessment and self.current:
            return self.assessment.genes
        prediction = self._workspace.prediction
        return prediction.decoding.posterior().genes if prediction else ()

    def _forget(self) -> None:
        self._worker.cancel()
        self.assessment = None

    def _assess(self) -> None:
        if (prediction := self._workspace.prediction) and not self._workspace.crowded:
            self._worker.submit(
                "Weighing the genes", lambda _: assess(prediction.decoding), self._show
            )

    def _catch_up(self) -> None:
        if not self.current and not self._worker.activity:
            self._assess()

    def _show(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.changed.emit()
