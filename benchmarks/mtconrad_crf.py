"""The CRF on genes that are cut out, with MtConrad's evidence features as hints."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from mtconrad_evidence import FOLDS, TEACHING_FOLDS, Excerpt, Sample, folds_after

from cristae import Gene, Hint
from cristae.decoding import CONSERVATION, BaseOdds, Lattice
from cristae.decoding.likelihood import Likelihood
from cristae.genome import Span
from cristae.hints import Interval, Label
from cristae.models import CrfFeature, Model
from cristae.phylogeny import Substitution
from cristae.phylogeny.scoring import compare
from cristae.training.crf import train_parameters
from cristae.training.parts import UNTRAINED_BONUSES

TILE = 30
"""Bases in a hint that stands for MtConrad's reward of each base."""
JUNCTION_FLANK = 3
NO_PARTIAL_GENES = -1000.0
"""The weight of a partial end. An excerpt begins and ends between genes, as it does for the HMM."""
PROTEIN = {"aligned": 2.0, "gap": 0.5, "outside": 0.5, "splice": 2.0}
CORES = {"core": 0.5}
RELATIVES = {CONSERVATION: 2.0}
"""Each source's groups, with the bonuses that training starts from."""


class Sources(NamedTuple):
    bonuses: Mapping[str, float]
    substitution: Substitution | None = None


SOURCES = {
    "E": Sources(PROTEIN),
    "E, W": Sources(PROTEIN | CORES),
    **{
        f"E, W, {each.name}": Sources(PROTEIN | CORES | RELATIVES, each)
        for each in (Substitution.K80, Substitution.HKY85, Substitution.GY94)
    },
    "Cristae's profiles": Sources(UNTRAINED_BONUSES),
}


def _tiles(part: Interval, group: str) -> Iterator[Hint]:
    whole = Hint((part,), group)
    for start in range(part.span.start, part.span.end, TILE):
        tile = whole.clipped(Span(start, start + TILE))
        yield replace(tile, weight=len(tile.span) / TILE)


def hints_of(excerpt: Excerpt, sources: Sources) -> list[Hint]:
    hints = list(excerpt.profile_hints)
    for core in excerpt.cores:
        hints += _tiles(Interval(core.span, Label.INTRON, core.strand), "core")
    if excerpt.protein:
        whole = Hint(excerpt.protein, "splice")
        for part in whole.intervals:
            hints += _tiles(part, "aligned" if part.label is Label.EXON else "gap")
        for edge in (part.span.start for part in whole.intervals[1:]):
            hints.append(whole.clipped(Span(edge - JUNCTION_FLANK, edge + JUNCTION_FLANK)))
        for start, end in ((0, whole.span.start), (whole.span.end, len(excerpt.genome))):
            if start < end:
                hints += _tiles(Interval(Span(start, end), Label.INTERGENIC), "outside")
    return [hint for hint in hints if hint.group in sources.bonuses]


def _joined_lattice(sample: Sample, sources: Sources) -> Lattice:
    hints = [
        hint.shifted(each.span.start, sample.joined)
        for each in sample.excerpts
        for hint in hints_of(each, sources)
    ]
    return Lattice(sample.joined, sample.parts, hints, defaults=sources.bonuses)


class Lesson:
    """A genome's excerpts and their genes. Parameters are the weights and then the bonuses."""

    def __init__(self, sample: Sample, sources: Sources) -> None:
        self.sample, self._sources = sample, sources
        lattice = _joined_lattice(sample, sources)
        self._odds = None
        if sources.substitution:
            first = lattice.decode().genes
            comparison = compare(sample.joined, sample.columns, first, sources.substitution)
            lattice, self._odds = comparison.added_to(lattice), comparison.odds
        earners = [(hint.group, hint.weight) for hint in lattice.hints]
        earners += [(CONSERVATION, 1.0)] * (self._odds is not None)
        self._groups = np.array([list(sources.bonuses).index(group) for group, _ in earners])
        self._units = np.array([weight for _, weight in earners])
        genes = [each.gene.shifted(each.span.start, sample.joined) for each in sample.excerpts]
        self._question = lattice, genes, ()

    def begin(self) -> "Lesson":
        """Forget what earlier training kept by narrowing, for it may have seen the tested fold."""
        self._likelihood = Likelihood(*self._question)
        return self

    def _split(self, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return parameters[: len(CrfFeature)], parameters[
            len(CrfFeature) + self._groups
        ] * self._units

    def narrow(self, parameters: np.ndarray) -> None:
        self._likelihood.narrow(*self._split(parameters))

    def evaluate(self, parameters: np.ndarray) -> np.ndarray:
        value, by_feature, by_hint = self._likelihood.evaluate(*self._split(parameters))
        by_group = np.bincount(self._groups, by_hint * self._units, len(self._sources.bonuses))
        return np.concatenate([[value], by_feature, by_group])

    def decoded(self, parameters: np.ndarray) -> Iterator[tuple[Excerpt, Sequence[Gene]]]:
        """Each excerpt on its own."""
        weights, values = np.split(parameters.copy(), [len(CrfFeature)])
        weights[CrfFeature.PARTIAL_ENDS] = NO_PARTIAL_GENES
        model: Model = replace(self.sample.parts, weights=weights)
        bonuses = dict(zip(self._sources.bonuses, values.tolist(), strict=True))
        for each in self.sample.excerpts:
            lattice = Lattice(each.genome, model, hints_of(each, self._sources))
            if odds := self._odds:
                own = slice(each.span.start, each.span.end)
                lattice = lattice.with_odds(BaseOdds(odds.intron[:, own], odds.coding[..., own]), 0)
            yield each, lattice.decode(lattice.defaults.updated(bonuses)).genes


def cross_validated(
    samples: Sequence[Sample], sources: Sources
) -> Iterator[tuple[Excerpt, Sequence[Gene]]]:
    prior = np.append(samples[0].parts.weights, list(sources.bonuses.values()))
    lessons = [Lesson(each, sources) for each in samples]
    for fold in range(1, FOLDS + 1):
        teaching = folds_after(fold, TEACHING_FOLDS)
        fresh = [each.begin() for each in lessons if each.sample.fold in teaching]
        parameters = train_parameters(fresh, prior)
        for lesson in lessons:
            if lesson.sample.fold == fold:
                yield from lesson.decoded(parameters)
