"""The cloverleaf of one tRNA, for drawing."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from cristae.alignment.dna import composition
from cristae.errors import InputError
from cristae.genome.bases import encode
from cristae.rna.folding import fold_whole
from cristae.rna.layout import lay_out
from cristae.rna.library import RnaLibrary
from cristae.rna.shapes import REACH

PAIRS = frozenset({"AT", "TA", "CG", "GC", "GT", "TG"})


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


def cloverleaf(
    dna: str,
    library: RnaLibrary,
    anticodon_at: int | None = None,
    *,
    anticodons: Collection[str] = (),
) -> Cloverleaf:
    """The best fold, which may lack the D or the T arm. With no room for one, an open ring.

    Where its place is not given, the anticodon is one of `anticodons` if the middle third has one.
    """
    dna = dna.upper().replace("U", "T")
    if anticodon_at is not None and not 0 <= anticodon_at <= len(dna) - 3:
        raise InputError(f"a tRNA of {len(dna)} bases has no anticodon at base {anticodon_at + 1}")
    bases = encode(dna.encode("ascii", "replace").decode())
    middle = range(len(dna) // 3, 2 * len(dna) // 3)
    likely = [at for at in middle if dna[at : at + 3] in anticodons] or range(len(dna))
    places = np.array(likely if anticodon_at is None else [anticodon_at], int)
    padded, folds = np.pad(bases, REACH, constant_values=4), []
    for model in library.cloverleaves:
        folds += fold_whole(padded, model, composition(bases), places + REACH)
    rungs: list[tuple[int, int]] = []
    if folds:
        best = max(folds)
        anticodon_at = best.anticodon - REACH
        sites = ((i - REACH, j - REACH) for i, j, _ in best.sites())
        rungs = sorted((i, j) for i, j in sites if 0 <= i < j < len(dna))
    pairs = tuple((i, j) for i, j in rungs if dna[i] + dna[j] in PAIRS)
    return Cloverleaf(dna, pairs, lay_out(len(dna), rungs), anticodon_at)
