"""A small genome with RNAs of our own making."""

import random

from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome.bases import reverse_complement


def hairpin(stem, loop):
    return stem + loop + reverse_complement(stem)


def trna(anticodon):
    """73 bases and 21 pairs, with the anticodon after 33 bases."""
    arms = (
        "TA" + hairpin("GCTT", "AATTGGTA") + "A",
        hairpin("CCAGA", f"TT{anticodon}AA") + "AAGAT",
        hairpin("CTGTG", "TTCGAAT"),
    )
    return hairpin("GCGGATT", "".join(arms)) + "A"


def spacer(seed, size=150):
    return "".join(random.Random(seed).choices("ACGT", (36, 14, 14, 36), k=size))


def rns():
    """The likeliest bases of the fungal profile, less the first 200, so its start is uncertain."""
    profile = next(
        p for p in shipped_rna_library().ribosomal if (p.name, p.group) == ("rns", "fungi")
    )
    return "".join("ACGT"[base] for base in profile.emissions[200:].argmax(axis=1))
