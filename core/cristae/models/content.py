"""Markov chains for coding, intron and intergenic DNA."""

from dataclasses import dataclass

import numpy as np

from cristae.genome.bases import UNKNOWN_BASE

ORDER = 3
"""As in MtConrad. A model has a few hundred kilobases of coding sequence to learn from."""
WORDS = 4 ** (ORDER + 1)


def word_numbers(bases: np.ndarray) -> np.ndarray:
    """The word that ends at each base after the first ORDER; WORDS where a base is unknown."""
    count = max(len(bases) - ORDER, 0)
    words = np.zeros(count, np.int16)
    unknown = np.zeros(count, bool)
    for offset in range(ORDER + 1):
        column = bases[offset : offset + count]
        words = words * 4 + column
        unknown |= column == UNKNOWN_BASE
    return np.where(unknown, WORDS, words).astype(np.intp)


@dataclass(frozen=True, eq=False)
class ContentModel:
    """log P(last base of a word | the bases before it). `coding` has a row a codon position."""

    coding: np.ndarray
    intron: np.ndarray
    intergenic: np.ndarray

    def __post_init__(self) -> None:
        shapes = self.coding.shape, self.intron.shape, self.intergenic.shape
        if shapes != ((3, WORDS), (WORDS,), (WORDS,)):
            raise ValueError("the content tables have the wrong size")

    def running_scores(self, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Prefix sums of log-odds against intergenic DNA: coding in each frame, and intron."""
        odds = np.pad(np.vstack([self.coding, self.intron]) - self.intergenic, ((0, 0), (0, 1)))
        sums = np.zeros((4, len(words) + 1))
        for frame in range(3):
            for place in range(3):
                first = (frame + place) % 3
                sums[frame, 1 + first :: 3] = odds[place][words[first::3]]
        sums[3, 1:] = odds[3][words]
        np.cumsum(sums, axis=1, out=sums)
        return sums[:3], sums[3]
