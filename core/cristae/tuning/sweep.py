"""Accuracy against one bonus. It is a step function, so the breakpoints give it exactly."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from cristae.evaluation import Accuracy
from cristae.progress import Progress, portion, silent
from cristae.tuning.breakpoints import Envelope, envelope
from cristae.tuning.targets import Target

PLOTTED_LEVELS = ("gene", "exon", "base")


class AccuracyStep(NamedTuple):
    low: float
    high: float
    accuracy: Accuracy


@dataclass(frozen=True)
class Sweep:
    """Steps adjoin in rising order, and neighbours differ in accuracy."""

    group: str
    steps: tuple[AccuracyStep, ...]

    @classmethod
    def of(cls, targets: Sequence[Target], envelopes: Sequence[Envelope]) -> "Sweep":
        """Summed over targets, from an envelope of each over the same range."""
        judged = [
            [AccuracyStep(piece.low, piece.high, target.judge(piece.genes)) for piece in own.pieces]
            for target, own in zip(targets, envelopes, strict=True)
        ]
        return cls.summed([cls(envelopes[0].group, _merged(steps)) for steps in judged])

    @classmethod
    def summed(cls, parts: Sequence["Sweep"]) -> "Sweep":
        """Those of several genomes, for one group and over the same range."""
        edges = sorted({edge for part in parts for step in part.steps for edge in step[:2]})
        steps = [
            AccuracyStep(low, high, sum((part.at(low) for part in parts), Accuracy()))
            for low, high in pairwise(edges)
        ]
        return cls(parts[0].group, _merged(steps))

    def at(self, bonus: float) -> Accuracy:
        index = bisect_right(self.steps, bonus, key=lambda step: step.low)
        return self.steps[max(index - 1, 0)].accuracy

    def curve(self, level: str, measure: str) -> list[tuple[float, float]]:
        """The corners of a level's "sensitivity" or "precision". Where undefined it is NaN."""
        corners = []
        for low, high, accuracy in self.steps:
            share = getattr(accuracy.levels[level], measure)
            corners += [(edge, float("nan") if share is None else share) for edge in (low, high)]
        return corners


def sweep(
    targets: Sequence[Target],
    group: str,
    bounds: tuple[float, float],
    *,
    progress: Progress = silent,
) -> Sweep:
    """Each target keeps its other bonuses."""
    envelopes = []
    for number, each in enumerate(targets):
        own = portion(progress, number / len(targets), (number + 1) / len(targets))
        envelopes.append(
            envelope(each.lattice, each.bonuses, group, bounds, pins=each.pins, progress=own)
        )
    return Sweep.of(targets, envelopes)


def _merged(steps: Sequence[AccuracyStep]) -> tuple[AccuracyStep, ...]:
    merged = [steps[0]]
    for step in steps[1:]:
        if step.accuracy == merged[-1].accuracy:
            merged[-1] = merged[-1]._replace(high=step.high)
        else:
            merged.append(step)
    return tuple(merged)
