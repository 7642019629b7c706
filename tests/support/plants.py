"""A made-up plant's genome: edited genes, a trans-spliced one and a fragment, at known places.

Its proteins are the consensus of the shipped model's families, so it follows that model.
"""

import random
from functools import cache
from typing import NamedTuple

import numpy as np
from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import reverse_complement, translate

from cristae import load_model
from cristae.genome import Genome
from cristae.hints.reads import DEPTH, Mismatch, Molecule, ReadSet, Strandedness
from support.proteins import consensus

CUTS = (11_500, 24_000)
"""Between these, the genome falls into three records with a piece of nad1 each."""
_SIZE = 30_000
_WHOLE = {"cox1": (1000, 1), "cob": (5000, -1), "atp9": (7000, 1), "nad4L": (8000, 1)}
_WHOLE |= {"nad3": (13_000, -1), "cox3": (19_000, 1), "nad6": (28_000, 1)}
_PIECES = ((10_000, 1, 0, 384), (22_000, -1, 384, 657), (26_000, 1, 657, None))
_FRAGMENT = 16_000
_CODONS = {residue: codon for codon, residue in sorted(standard_dna_table.forward_table.items())}


class Truth(NamedTuple):
    """`places` has the position and the strand of each coding base, and `edits` some of those."""

    protein: str
    places: list[tuple[int, int]]
    edits: list[tuple[int, int]]


def _gene(family):
    """Its transcript, and its DNA, which has C for U wherever most of the family has."""
    profile = load_model("plant").profile_of(family)
    rna = "ATG" + "".join(_CODONS[residue] for residue in consensus(family, "plant")[1:]) + "TAA"
    edited, unedited = profile.edits[:, :6].reshape(-1, 2).T
    sites = {at for at in np.flatnonzero(edited > unedited + 2) if at > 2}
    sites |= {1} if family == "nad4L" else set()
    return rna, "".join("C" if at in sites and b == "T" else b for at, b in enumerate(rna))


@cache
def plant():
    """The genome, and the truth of each gene by its name. Editing makes the start of nad4L."""
    bases, truths = random.Random(5).choices("ACGT", k=_SIZE), {}

    def lay(at, strand, dna, before="TAATAA", after=""):
        """Gives the places of `dna`, whose leftmost base is `at`."""
        text = before + dna + after
        first = at - len(before if strand > 0 else after)
        bases[first : first + len(text)] = text if strand > 0 else reverse_complement(text)
        return [(position, strand) for position in range(at, at + len(dna))[::strand]]

    for name in (*_WHOLE, "nad1"):
        rna, dna = _gene(name)
        if name in _WHOLE:
            places = lay(*_WHOLE[name], dna)
        else:
            places = []
            for at, strand, start, end in _PIECES:
                before = (
                    "GGAGCCGTATGAGGCGAGAGCTTCACGTACGGTTCTAAGTGGAGGGGCCTACCCTAC"
                    if start
                    else "TAATAA"
                )
                places += lay(at, strand, dna[start:end], before, "GTGCGACTTGA" if end else "")
        edits = [place for place, r, d in zip(places, rna, dna, strict=True) if r != d]
        truths[name] = Truth(translate(rna[:-3]), places, edits)
    lay(_FRAGMENT, 1, _gene("cox1")[1][600:900], "")
    return Genome("plant", "".join(bases), code=1), truths


def chromosomes():
    """The same as three linear records. Their names are numbers, as chromosomes' often are."""
    dna, edges = plant()[0].sequence, (0, *CUTS, _SIZE)
    return [Genome(str(n + 1), dna[edges[n] : edges[n + 1]], False, 1) for n in range(3)]


def reads_with(edits, depth=100, molecule=Molecule.RNA):
    """Of even depth, with a U in nine reads of ten at each of these places."""
    changes = {1: "CT", -1: "GA"}
    found = (Mismatch(at, *changes[strand], 9 * depth // 10, depth) for at, strand in sorted(edits))
    packed = np.full(_SIZE, depth, DEPTH).tobytes()
    return ReadSet("reads", molecule, Strandedness.SENSE, 1000, 1000, packed, (), tuple(found))


def places_of(feature):
    """As `Truth.places`."""
    spans = ((range(p.span.start, p.span.end)[:: p.strand], p.strand) for p in feature.parts)
    return [(at, int(strand)) for span, strand in spans for at in span]


def sites_of(cds):
    """The note of each edit site, by its place."""
    sites = (each for each in cds.companions if each.kind == "misc_feature")
    return {(each.span.start, int(each.strand)): each.get("note") for each in sites}
