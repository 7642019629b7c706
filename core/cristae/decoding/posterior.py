"""How probable each part of an annotation is, over all annotations.

The forward pass gives each edge its share of the paths into its node. The probability of a run of
sites is then the flow that passes back from the last of them through each of the others in turn.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cristae.decoding import sweeps
from cristae.decoding.places import places_of
from cristae.decoding.segments import carry
from cristae.decoding.trellis import Trellis
from cristae.genome import Confidence, Gene, Strand
from cristae.hints.respect import INTERGENIC_STATE, exon_state


class BaseLabels(NamedTuple):
    """The probability of each label at each base of the lattice's region. The three sum to 1."""

    exon: np.ndarray
    intron: np.ndarray
    intergenic: np.ndarray


class Marginals:
    """The probabilities of labels, sites and genes over all the paths of a scored graph.

    An intron counts as the same wherever it can slide without changing the CDS, and in either
    group. Each attribute is computed on first use.
    """

    def __init__(self, trellis: Trellis, scores: sweeps.Scores) -> None:
        self._trellis = trellis
        self._shares = sweeps.forward(trellis.graph, scores)[1]
        self._flow, self._usage = sweeps.backward(trellis.graph, scores, self._shares)

    @cached_property
    def labels(self) -> BaseLabels:
        trellis, size = self._trellis, self._trellis.size
        joints, mass = trellis.joints, self._usage.joints[:-1]
        used = np.flatnonzero(mass[1:-1]) + 1
        # Bases that two genes share are coding once, so each joint changes the label at one place.
        places, mass = joints.low[used], mass[used]
        before, after = (trellis.states[side[used]] for side in (joints.enters, joints.leaves))
        # The runs between joints, put in order from the genome's own origin.
        origin = size - trellis.cut if trellis.genome.circular else size
        split = int(np.searchsorted(places, origin))
        runs = np.r_[split : len(used) + 1, : split + 1]
        edges = np.concatenate([[origin], places[split:], [size], places[:split] + size])
        lengths = np.diff(edges, append=origin + size)

        def from_state(first: int) -> np.ndarray:
            steps = mass * ((after >= first).astype(np.int8) - (before >= first))
            return np.append(0.0, np.cumsum(steps)).clip(0, 1)[runs]

        exon, genic = from_state(exon_state(Strand.FORWARD, 0)), from_state(INTERGENIC_STATE + 1)
        levels = exon, (genic - exon).clip(0, 1), 1 - genic
        return BaseLabels(*(np.repeat(each.astype(np.float32), lengths) for each in levels))

    def sites(self, gene: Gene) -> tuple[float, ...]:
        """The probability of each edge of each exon from the left, at exactly that base."""
        trellis = self._trellis
        return tuple(
            min(float(self._flow[trellis.places.nodes(place, any_frame=True)].sum()), 1.0)
            for place in places_of(gene, trellis.genome, trellis.cut)
        )

    def confidence(self, gene: Gene) -> Confidence:
        """The probability of any gene, and of its exons and introns; 0 if the lattice lacks it."""
        options, edges, loose = self._trellis.places.of_gene(gene)
        introns = [sum(self._joined(*ends) for ends in placements) for placements in loose]
        exons = [self._joined(*ends) for ends in zip(edges[::2], edges[1::2], strict=True)]

        mass = self._flow[edges[-1]]
        for at in range(len(edges) - 2, 0, -2):
            # Both ends of an intron must slide alike, so each placement flows on its own.
            parts = [
                self._carry(right, self._carry(edges[at + 1], mass, right), left)
                for left, right in zip(options[at - 1], options[at], strict=True)
            ]
            mass = np.concatenate(parts)
        whole = float(self._carry(edges[1], mass, edges[0]).sum())
        return Confidence(min(whole, 1.0), _capped(exons), _capped(introns))

    def site_gains(self) -> np.ndarray:
        """For each joint, how many more right sites than wrong ones it is expected to add."""
        joints, signals = self._trellis.joints, self._trellis.places.signals
        chances = np.zeros(len(signals))
        for side in (joints.left_site, joints.right_site):
            mass = self._usage.joints[:-1][side >= 0]
            chances += np.bincount(signals[side[side >= 0]], mass, len(signals))
        return self._trellis.on_joints(2 * chances[signals] - 1)

    def _carry(self, nodes: np.ndarray, mass: np.ndarray, targets: np.ndarray) -> np.ndarray:
        if not len(nodes) or not len(targets):
            return np.zeros(len(targets))
        return carry(self._trellis.graph, self._shares, nodes, mass, targets)

    def _joined(self, left: np.ndarray, right: np.ndarray) -> float:
        """The probability of one segment from any of the left nodes to any of the right."""
        return sum(self._carry(right, self._flow[right], left).tolist(), 0.0)


def _capped(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(min(value, 1.0) for value in values)
