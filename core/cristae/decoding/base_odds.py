"""Evidence that scores every base, as related genomes do, and not whole intervals as hints do."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cristae.decoding.joints import Joints
from cristae.genome import Strand
from cristae.hints.respect import STATES, exon_state, intron_state

CONSERVATION = "conservation"
"""The group whose bonus weighs a lattice's BaseOdds."""


@dataclass(frozen=True, eq=False)
class BaseOdds:
    """What each base earns over intergenic DNA, for each unit of the bonus.

    `intron` is by strand and base, and `coding` by strand, place in the codon and base. The
    forward strand is first, and bases always count along it. Frames would change with the cut of
    a circle, and places do not.
    """

    intron: np.ndarray
    coding: np.ndarray

    def __post_init__(self) -> None:
        if (self.intron.shape, self.coding.shape) != ((2, len(self)), (2, 3, len(self))):
            raise ValueError("the odds need a row for each strand, and for each place in a codon")
        if not np.isfinite(self.spread):
            raise ValueError("the odds must be finite")

    def __len__(self) -> int:
        return self.intron.shape[-1]

    @cached_property
    def spread(self) -> float:
        """A bound on what any annotation earns, even if two genes share every base."""
        largest = np.maximum(np.abs(self.intron).max(axis=0), np.abs(self.coding).max(axis=(0, 1)))
        return 2 * float(largest.sum())

    def on_joints(self, joints: Joints, states: np.ndarray, cut: int) -> np.ndarray:
        """Running sums, added where a segment ends and taken away where one begins."""
        size = len(self)
        at = np.arange(size)
        bases = (at + cut) % size
        sums = np.zeros((STATES, size + 1))
        for row, strand in enumerate((Strand.FORWARD, Strand.REVERSE)):
            sums[intron_state(strand), 1:] = self.intron[row, bases]
            for frame in range(3):
                places = (at - frame if strand is Strand.FORWARD else frame - 1 - at) % 3
                sums[exon_state(strand, frame), 1:] = self.coding[row, places, bases]
        np.cumsum(sums, axis=1, out=sums)
        values = np.zeros(len(joints.low))
        # The root and the sink lie outside the sequence, and touch only intergenic DNA.
        low, high, enters, leaves = (column[1:-1] for column in joints[:4])
        values[1:-1] = sums[states[enters], high] - sums[states[leaves], low]
        return values
