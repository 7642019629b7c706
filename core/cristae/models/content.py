"""Markov chains for coding, intron and intergenic DNA."""

from dataclasses import dataclass, field

import numpy as np

from cristae.genome import Span
from cristae.genome.bases import encode
from cristae.kernel import inner
from cristae.models.reading import ORDER, Reading

WORDS = 4 ** (ORDER + 1)
HIGHEST_ORDER = 8
GC_REACH = 2000
"""Bases on each side that set a base's level. With fewer, an exon would set its own."""


def gc_shares(reading: Reading) -> np.ndarray:
    """For each base, the share of G and C among the known bases within GC_REACH."""
    around = Span(reading.span.start - GC_REACH, reading.span.end + GC_REACH)
    bases = encode(reading.genome.fetch(around, reading.strand))
    sums = (np.append(0, np.cumsum(flags)) for flags in ((bases == 1) | (bases == 2), bases < 4))
    strong, known = (each[2 * GC_REACH + 1 :] - each[: len(reading)] for each in sums)
    return strong / np.maximum(known, 1)


@dataclass(frozen=True, eq=False)
class ContentModel:
    """log P(last base of a word | the bases before it). `coding` has a row a codon position.

    `gc_bounds` divide the levels of G+C. Each level has its own tables, laid end to end.
    """

    coding: np.ndarray
    intron: np.ndarray
    intergenic: np.ndarray
    gc_bounds: np.ndarray = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        size = (self.gc_bounds.size + 1) * 4 ** (self.order + 1)
        shapes = self.coding.shape, self.intron.shape, self.intergenic.shape
        if shapes != ((3, size), (size,), (size,)) or not 0 <= self.order <= HIGHEST_ORDER:
            raise ValueError("the content tables have the wrong size")
        if self.gc_bounds.ndim != 1 or (np.diff(self.gc_bounds) < 0).any():
            raise ValueError("the levels of G+C are out of order")

    @property
    def order(self) -> int:
        return (self.intron.size // (self.gc_bounds.size + 1)).bit_length() // 2 - 1

    def words(self, reading: Reading) -> np.ndarray:
        """Each base's column in the tables, or -1."""
        words = reading.words_of(self.order)
        if self.gc_bounds.size:
            levels = np.searchsorted(self.gc_bounds, gc_shares(reading))
            words += (words >= 0) * (levels * 4 ** (self.order + 1)).astype(np.int32)
        return words

    def running_scores(self, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Prefix sums of log-odds against intergenic DNA: coding in each frame, and intron."""
        odds = np.pad(np.vstack([self.coding, self.intron]) - self.intergenic, ((0, 0), (0, 1)))
        sums = np.zeros((4, len(words) + 1))
        _add_up(odds, words, sums)
        return sums[:3], sums[3]


@inner
def _add_up(odds: np.ndarray, words: np.ndarray, sums: np.ndarray) -> None:
    for at, word in enumerate(words):
        for frame in range(3):
            sums[frame, at + 1] = sums[frame, at] + odds[(at + 3 - frame) % 3, word]
        sums[3, at + 1] = sums[3, at] + odds[3, word]
