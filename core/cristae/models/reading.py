"""A stretch of one strand, prepared for scoring."""

from functools import cached_property

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, codon_numbers, encode
from cristae.kernel import inner
from cristae.models.signals import MARGIN

ORDER = 3
"""Of mitochondrial models, as in MtConrad. They have a few hundred kilobases to learn from."""


def word_numbers(bases: np.ndarray, order: int = ORDER) -> np.ndarray:
    """The word that ends at each base after the first `order`; -1 where a base is unknown."""
    words = np.empty(max(len(bases) - order, 0), np.int32)
    _number_words(bases, order, words)
    return words


@inner
def _number_words(bases: np.ndarray, order: int, words: np.ndarray) -> None:
    word, known, mask = 0, 0, (4 << 2 * order) - 1
    for at in range(len(bases)):
        word = (word * 4 + (bases[at] & 3)) & mask
        known = 0 if bases[at] == UNKNOWN_BASE else known + 1
        if at >= order:
            words[at - order] = word if known > order else -1


class Reading:
    """Bases read 5' to 3'. Position 0 is the 5' end of `span` on `strand`."""

    def __init__(self, genome: Genome, span: Span, strand: Strand) -> None:
        self.genome, self.span, self.strand = genome, span, strand
        self.padded = encode(genome.fetch(Span(span.start - MARGIN, span.end + MARGIN), strand))

    def __len__(self) -> int:
        return len(self.span)

    @property
    def bases(self) -> np.ndarray:
        return self.padded[MARGIN:-MARGIN]

    @cached_property
    def codons(self) -> np.ndarray:
        """The number of the codon that begins at each base."""
        return codon_numbers(self.padded[MARGIN : 2 - MARGIN])

    @property
    def words(self) -> np.ndarray:
        return self.words_of(ORDER)

    def words_of(self, order: int) -> np.ndarray:
        return word_numbers(self.padded[MARGIN - order : -MARGIN], order)

    def on_genome(self, start: int, end: int) -> Span:
        """The unwrapped span of the genome that positions of this reading cover."""
        if self.strand is Strand.FORWARD:
            return Span(self.span.start + start, self.span.start + end)
        return Span(self.span.end - end, self.span.end - start)
