"""A stretch of one strand, prepared for scoring."""

from functools import cached_property

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import codon_numbers, encode
from cristae.models.content import ORDER, word_numbers
from cristae.models.signals import MARGIN


class Reading:
    """Bases read 5' to 3'. Position 0 is the 5' end of `span` on `strand`."""

    def __init__(self, genome: Genome, span: Span, strand: Strand) -> None:
        self.span, self.strand = span, strand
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
        return word_numbers(self.padded[MARGIN - ORDER : -MARGIN])

    def on_genome(self, start: int, end: int) -> Span:
        """The unwrapped span of the genome that positions of this reading cover."""
        if self.strand is Strand.FORWARD:
            return Span(self.span.start + start, self.span.start + end)
        return Span(self.span.end - end, self.span.end - start)
