"""Sequences of our own making: designed cloverleaves, and genes drawn from the profiles."""

import random

import numpy as np
import pytest

from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome.bases import reverse_complement


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def spacer(self, size):
        return "".join(self.random.choices("ACGT", (36, 14, 14, 36), k=size))

    def hairpin(self, pairs, inside, last=""):
        stem = "".join(self.random.choices("ACGT", (2, 3, 3, 2), k=pairs - len(last))) + last
        return stem + inside + reverse_complement(stem)

    def trna(self, anticodon, *, d_arm=True, t_arm=True):
        """With both arms, 73 bases with the anticodon at 33."""
        left = "TA" + self.hairpin(4, "AATTGGTA", "GCTT") + "A" if d_arm else "AAAATAA"
        right = "AAGAT" + self.hairpin(5, "TTCGAAT", "G") if t_arm else "AATATTAA"
        return self.hairpin(7, left + self.hairpin(5, f"TT{anticodon}AA") + right) + "A"

    def drawn(self, frequencies):
        return "".join(self.random.choices("ACGT", row)[0] for row in frequencies)

    def rrna(self, name, *, group="fungi"):
        return self.drawn(profile_of(name, group).emissions)

    def spliced_rnl(self, intron):
        """Two exons, the first ending in T at the commonest site, and the whole gene."""
        dna, cut = self.rrna("rnl"), int(profile_of("rnl", "fungi").introns.argmax()) + 1
        exons = dna[: cut - 1] + "T", dna[cut:]
        return exons, intron.join(exons)

    def core(self, group, loop=60):
        (profile,) = (each for each in shipped_rna_library().cores_for(None) if each.group is group)
        commonest = profile.elements[range(len(profile.elements)), profile.variants.argmax(axis=1)]
        first, *rest = (self.drawn(np.exp2(2 * element)) for element in commonest)
        gaps = (40, 60, loop) if len(rest) > 1 else (10,)
        return first + "".join(self.spacer(n) + each for n, each in zip(gaps, rest, strict=True))


def profile_of(name, group):
    return next(p for p in shipped_rna_library().ribosomal if (p.name, p.group) == (name, group))


@pytest.fixture
def make():
    return Maker(1)
