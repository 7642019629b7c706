"""Length distributions with geometric tails (Vinař 2005, chapter 3)."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from cristae.genome import IntronGroup


class Segment(Enum):
    SINGLE_EXON = "single exon"
    FIRST_EXON = "first exon"
    INNER_EXON = "inner exon"
    LAST_EXON = "last exon"
    INTRON_I = "intron I"
    INTRON_II = "intron II"
    INTRON = "intron"

    @classmethod
    def exon(cls, *, first: bool, last: bool) -> "Segment":
        if first:
            return cls.SINGLE_EXON if last else cls.FIRST_EXON
        return cls.LAST_EXON if last else cls.INNER_EXON

    @classmethod
    def intron(cls, group: IntronGroup) -> "Segment":
        return cls(f"intron {group.value}")


@dataclass(frozen=True, eq=False)
class LengthModel:
    """`head[n - 1]` is log P(length n). Each base beyond the head adds `slope`."""

    head: np.ndarray
    slope: float
    shape: str

    def __post_init__(self) -> None:
        if self.head.ndim != 1 or not len(self.head) or not self.slope < 0:
            raise ValueError("a length model needs a head and a falling tail")

    def log_probabilities(self, lengths: np.ndarray) -> np.ndarray:
        within = np.clip(lengths, 1, len(self.head))
        return self.head[within - 1] + self.slope * (lengths - within)
