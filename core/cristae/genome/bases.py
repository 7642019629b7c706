"""DNA as text and as numbers."""

import numpy as np

BASES = "ACGT"
IUPAC = "ACGTRYSWKMBDHVN"
UNKNOWN_BASE = 4
UNKNOWN_CODON = 64

_COMPLEMENT = str.maketrans(IUPAC, "TGCAYRSWMKVHDBN")
_NUMBERS = np.full(256, UNKNOWN_BASE, np.uint8)
_NUMBERS[list(BASES.encode())] = range(4)

CODONS = tuple(a + b + c for a in BASES for b in BASES for c in BASES)
"""Codons in the order of their numbers."""


def reverse_complement(dna: str) -> str:
    return dna.translate(_COMPLEMENT)[::-1]


def encode(dna: str) -> np.ndarray:
    """A, C, G and T as 0 to 3, and every other letter as UNKNOWN_BASE."""
    return _NUMBERS[np.frombuffer(dna.encode("ascii"), np.uint8)]


def codon_numbers(bases: np.ndarray) -> np.ndarray:
    """The number of the codon that begins at each base but the last two."""
    first, second, third = bases[:-2], bases[1:-1], bases[2:]
    unknown = (first | second | third) >= UNKNOWN_BASE
    return np.where(unknown, UNKNOWN_CODON, first * 16 + second * 4 + third).astype(np.uint8)
