"""Log-odds, in nats, that two residues or two codons are related."""

from functools import cache

import numpy as np
from Bio.Align import substitution_matrices

from cristae.genome import GeneticCode
from cristae.genome.codes import AMINO_ACIDS

NATS_A_POINT = float(np.log(2) / 2)
"""BLOSUM62 is in half bits."""
SILENT_BASE = 0.15
"""For each base that two codons share. It places a junction where the residues cannot."""
SPLIT_SAME, SPLIT_OTHER = 0.7, -0.4
"""For each base of a codon that an intron splits. Three score like a conserved residue."""
NEUTRAL_SAME, NEUTRAL_OTHER = 0.65, -0.5
"""What a base pair would earn in conserved DNA that codes for nothing."""


@cache
def residue_scores() -> np.ndarray:
    """The score of each pair of residues by number, the stop and the unknown included."""
    matrix, letters = substitution_matrices.load("BLOSUM62"), f"{AMINO_ACIDS}*X"
    return NATS_A_POINT * np.array([[matrix[a][b] for b in letters] for a in letters])


def against(scores: np.ndarray, background: np.ndarray) -> np.ndarray:
    """Rows made log-odds against the letters of `background`, so that AT-rich DNA earns nothing."""
    counts = np.bincount(background, minlength=len(scores)) + 1.0
    return scores - np.log(np.exp(scores) @ (counts / counts.sum()))[:, None]


def codon_scores(first: GeneticCode, second: GeneticCode) -> np.ndarray:
    """The score of each pair of codons by their numbers, each read in its own code."""
    residues = residue_scores()[np.ix_(first.residues, second.residues)]
    return residues + base_scores(3, SILENT_BASE, -SILENT_BASE)


def base_scores(count: int, same: float, other: float) -> np.ndarray:
    """The score of the first `count` bases of each pair of codons; 0 for an unknown codon."""
    bases = np.arange(64)[:, None] // np.array([16, 4, 1])[:count] % 4
    return np.pad(np.where(bases[:, None] == bases, same, other).sum(axis=2), (0, 1))
