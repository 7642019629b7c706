"""A signal along a genome, the segments that it shows to be transcribed, and their hints."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cristae.genome import Genome, Span
from cristae.hints import Hint, Interval, Label

BIN = 25
"""Bases in one observation, as in a probe. Single bases share reads, so are not independent."""
TILE = 100
"""Bases in one hint. A transcript has untranslated ends, so one hint for all of it would break."""
LEAST_CONTRAST = 0.7
"""Between the states' means, in natural logs: under twofold, the model has only split the noise."""
_LARGEST_LOGARITHM = 32
"""Scanners give 16 to 20 bits, so intensities that all lie below this are logarithms already."""
_FLANK = 40
"""Bins taken from over the origin, so that the two ends of a circle inform each other."""


class ExpressionSignal(NamedTuple):
    """A value for each base: depth of reads, or if `probes` intensity, with NaN between probes."""

    values: np.ndarray
    probes: bool = False


@dataclass(frozen=True, eq=False)
class Track:
    """A value for each base, or NaN. `probability` says that they lie between 0 and 1."""

    name: str
    values: np.ndarray
    group: str
    probability: bool = False


@dataclass(frozen=True, eq=False)
class Expression:
    """`probability` is for each base, and NaN throughout if the signal has only one level."""

    genome: Genome
    probability: np.ndarray
    segments: tuple[Span, ...]

    def hints(self, group: str) -> tuple[Hint, ...]:
        """Tiles of the segments as exon or intron, weighted by their mean probability.

        Nuclear RNA is spliced before it is sampled, and has long untranslated ends: so no intron.
        """
        label = Label.EXON | (Label.INTERGENIC if self.genome.nuclear else Label.INTRON)
        twice = np.tile(self.probability, 2)
        hints: list[Hint] = []
        for segment in self.segments:
            count = max(1, round(len(segment) / TILE))
            edges = (segment.start + len(segment) * step // count for step in range(count + 1))
            for start, end in pairwise(edges):
                tile = Interval(Span(start, end), label)
                weight = round(float(twice[start:end].mean()), 3)
                hint = Hint((tile,), group, weight, number=len(hints) + 1)
                hints.append(hint.shifted(0, self.genome))
        return tuple(hints)


def find_expression(genome: Genome, signal: ExpressionSignal) -> Expression:
    """Trains an HMM on the signal. A segment is a run of bins that are probably expressed."""
    # Imported late, so that reading hints does not load numba.
    from cristae.hints.expression.hmm import train

    if len(signal.values) != len(genome):
        raise ValueError(f"{genome.name} has {len(genome)} bases, and the signal needs as many")
    unknown = Expression(genome, np.full(len(genome), np.nan, np.float32), ())
    values = _binned(signal)
    if np.isnan(values).all():
        return unknown
    model, _ = train(values)
    if np.ptp(model.means) < LEAST_CONTRAST:
        return unknown
    flank = _FLANK if genome.circular else 0
    states = model.posterior(np.pad(values, flank, mode="wrap")).states
    expressed = states[flank : flank + len(values), model.means.argmax()].clip(0, 1)
    probability = np.repeat(expressed, BIN)[: len(genome)].astype(np.float32)
    return Expression(genome, probability, _runs(probability > 0.5, genome))


def _binned(signal: ExpressionSignal) -> np.ndarray:
    seen = ~np.isnan(signal.values)
    values = np.where(seen, signal.values, 0).astype(float)
    if not signal.probes or values.max() > _LARGEST_LOGARITHM:
        values = np.arcsinh(values)  # A logarithm that admits zero and less.
    starts = np.arange(0, len(values), BIN)
    with np.errstate(invalid="ignore"):
        return np.add.reduceat(values, starts) / np.add.reduceat(seen.astype(int), starts)


def _runs(marked: np.ndarray, genome: Genome) -> tuple[Span, ...]:
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    runs = list(map(Span, edges[::2], edges[1::2]))
    if genome.circular and len(runs) > 1 and marked[0] and marked[-1]:
        first = runs.pop(0)
        runs[-1] = Span(runs[-1].start, len(genome) + first.end)
    return tuple(runs)
