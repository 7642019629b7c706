"""The cloverleaf of one tRNA, for drawing."""

from dataclasses import dataclass

import numpy as np

from cristae.errors import InputError
from cristae.genome.bases import encode
from cristae.rna.folding import fold
from cristae.rna.layout import lay_out
from cristae.rna.library import RnaLibrary
from cristae.rna.shapes import REACH, Fold
from cristae.rna.strands import composition

PAIRS = frozenset({"AT", "TA", "CG", "GC", "GT", "TG"})
END_COST = 1.5
"""Bits for each base between an end of the fold and that of the sequence. Records are often a few
bases out, or include the CCA."""


@dataclass(frozen=True)
class Cloverleaf:
    """`points` has x and y for each base, a unit apart; y grows downwards.

    `pairs` are the Watson-Crick and wobble pairs; a mismatch keeps its place in its stem.
    `anticodon_at` is None for a sequence that was given none and takes no fold.
    """

    dna: str
    pairs: tuple[tuple[int, int], ...]
    points: tuple[tuple[float, float], ...]
    anticodon_at: int | None


def cloverleaf(dna: str, library: RnaLibrary, anticodon_at: int | None = None) -> Cloverleaf:
    """The best fold, which may lack the D or the T arm. With no room for one, an open ring."""
    dna = dna.upper().replace("U", "T")
    if anticodon_at is not None and not 0 <= anticodon_at <= len(dna) - 3:
        raise InputError(f"a tRNA of {len(dna)} bases has no anticodon at base {anticodon_at + 1}")
    bases = encode(dna.encode("ascii", "replace").decode())
    places = np.arange(len(dna)) if anticodon_at is None else np.array([anticodon_at])
    folds = [
        found
        for model in library.cloverleaves
        for found in fold(
            np.pad(bases, REACH, constant_values=4),
            model,
            composition(bases),
            anticodons=places + REACH,
            edges=edges_near(REACH, REACH + len(dna), len(dna) + 2 * REACH),
        )
    ]
    rungs: list[tuple[int, int]] = []
    if folds:
        best: Fold = max(folds)
        anticodon_at = best.anticodon - REACH
        sites = ((i - REACH, j - REACH) for i, j, _ in best.sites())
        rungs = sorted((i, j) for i, j in sites if 0 <= i < j < len(dna))
    pairs = tuple((i, j) for i, j in rungs if dna[i] + dna[j] in PAIRS)
    return Cloverleaf(dna, pairs, lay_out(len(dna), rungs), anticodon_at)


def edges_near(start: int, end: int, size: int, slack: int = 8) -> np.ndarray:
    """Costs that draw a fold's ends to these, and let it stick out by no more than `slack`."""
    places = np.arange(size + 1)
    inside = np.array([places - start, end - places])
    return np.where(inside < -slack, -np.inf, -END_COST * np.abs(inside))
