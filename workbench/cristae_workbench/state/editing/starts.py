"""The starts that the selected gene could have, the likely ones first."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cristae.curation.frames import Start, in_frame_starts
from cristae.genome import Gene, Strand, genetic_code
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Worker
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.decoding import Decoding

LEAST_CHANCE = 0.01
"""Starts below this are all shown alike."""


class LikelyStart(NamedTuple):
    """`chance` is the probability of the whole gene with this start."""

    start: Start
    chance: float


def _likely_starts(inputs: tuple[Decoding, Gene], _: Progress) -> tuple[LikelyStart, ...]:
    decoding, gene = inputs
    assert decoding.genome.code
    posterior, found = decoding.posterior(), []
    for start in in_frame_starts(decoding.genome, gene, genetic_code(decoding.genome.code)):
        # A gene is no likelier than its start, which is much quicker to weigh.
        if posterior.sites(start.gene)[0 if gene.strand is Strand.FORWARD else -1] >= LEAST_CHANCE:
            found.append(LikelyStart(start, posterior.confidence(start.gene).gene))
    likely = (each for each in found if each.chance >= LEAST_CHANCE)
    return tuple(sorted(likely, key=lambda each: -each.chance))


class StartChances(Derived[tuple["Decoding", Gene], tuple[LikelyStart, ...]]):
    """Whoever shows them calls `catch_up`, so that nothing is weighed out of sight."""

    def __init__(self, shown: Shown, worker: Worker, selection: Selection) -> None:
        super().__init__(worker, "Weighing the starts", _likely_starts)
        self._shown, self._selection = shown, selection
        shown.study_changed.connect(self.forget)

    @property
    def likely(self) -> tuple[LikelyStart, ...]:
        """Empty until they are weighed, and for exons that the prediction never considered."""
        return (self.result or ()) if self.current else ()

    def inputs(self) -> tuple[Decoding, Gene] | None:
        study, prediction = self._shown.study, self._shown.prediction
        gene, feature = self._selection.gene, self._selection.feature
        if not (study and prediction and gene and study.trusts(gene.span)):
            return None
        in_pieces = feature and not feature.gene
        return None if in_pieces or self._selection.several else (prediction.decoding, gene)
