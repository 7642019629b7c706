"""Rejects nuclear reads at a glance: a Bloom filter of the genomes' words, on both strands."""

from collections.abc import Sequence

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import encode
from cristae.kernel import kernel

WORD = 16
STRIDE = 4
"""A read's every fourth word is tried, so any 19 bases without an error are seen."""
BASES_PER_HIT = 500
"""A long read needs a further hit for each so many bases. One with 15% of errors has nine."""
LARGEST_FILTER = 2**24
"""Cells of 64 bits. Up to this there is one for each word, and few chance reads pass."""

_MIX = np.uint64(0x9E3779B97F4A7C15)
_MASK = np.uint64(4**WORD - 1)


class Sieve:
    def __init__(self, genomes: Sequence[Genome]) -> None:
        words = 2 * sum(map(len, genomes))
        self._cells = np.zeros(min(1 << words.bit_length(), LARGEST_FILTER), np.uint64)
        for genome in genomes:
            for strand in Strand:
                _enter(self._cells, encode(genome.fetch(Span(0, len(genome) + WORD), strand)))

    def passing(self, batch: Batch) -> np.ndarray:
        """The numbers of the reads that may lie on one of the genomes."""
        return np.flatnonzero(_passing(self._cells, batch.bases, batch.edges))


@kernel
def _place(word: np.uint64, cells: int) -> tuple[np.uint64, np.uint64]:
    """A word's cell, and its three bits there."""
    mixed, one, low = word * _MIX, np.uint64(1), np.uint64(63)
    bits = one << (mixed >> np.uint64(58))
    bits |= one << (mixed >> np.uint64(52) & low) | one << (mixed >> np.uint64(46) & low)
    return mixed >> np.uint64(22) & np.uint64(cells - 1), bits


@kernel
def _enter(cells: np.ndarray, text: np.ndarray) -> None:
    word = np.uint64(0)
    for base in text:
        word = (word << np.uint64(2) | np.uint64(base & 3)) & _MASK
        cell, bits = _place(word, len(cells))
        cells[cell] |= bits


@kernel
def _passing(cells: np.ndarray, bases: np.ndarray, edges: np.ndarray) -> np.ndarray:
    passing = np.zeros(len(edges) - 1, np.bool_)
    for read in range(len(passing)):
        word, wanted = np.uint64(0), 1 + (edges[read + 1] - edges[read]) // BASES_PER_HIT
        for at in range(edges[read], edges[read + 1] - STRIDE + 1, STRIDE):
            for offset in range(STRIDE):
                word = word << np.uint64(2) | np.uint64(bases[np.uint64(at + offset)] & 3)
            cell, bits = _place(word & _MASK, len(cells))
            if cells[cell] & bits == bits and at + STRIDE - edges[read] >= WORD:
                wanted -= 1
                if not wanted:
                    passing[read] = True
                    break
    return passing
