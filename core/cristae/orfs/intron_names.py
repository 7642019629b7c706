"""Names for introns that hold across genomes and models, such as cox1P386."""

from functools import cache, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from cristae.genome import Gene, GeneticCode, Genome
from cristae.orfs.references import REFERENCES

_GAP_OPEN, _GAP_EXTEND = -11.0, -1.0
"""BLAST's costs for BLOSUM62. Like the references, they are fixed so that names are."""
_END_GAP = -0.1
"""Nearly free, for a gene may be partial; not free, so that a short end stays with the rest."""


def intron_names(genome: Genome, code: GeneticCode, gene: Gene) -> tuple[str, ...]:
    """For each intron from the left: the family, P, and the reference's coding base before it.

    An intron in residues that the reference lacks takes the last residue before them that it has.
    The names are empty for a gene of no family.
    """
    protein = gene.protein(genome, code) if gene.introns and gene.name in REFERENCES else ""
    if not protein:
        return ("",) * len(gene.introns)
    places = _places(gene.name, protein)
    names = []
    for before in accumulate(map(len, gene.exons[:: gene.strand][:-1])):
        residue, phase = divmod(max(before - gene.phase - 1, 0), 3)
        names.append(f"{gene.name}P{3 * places[min(residue, len(protein) - 1)] + phase + 1}")
    return tuple(names[:: gene.strand])


@lru_cache(maxsize=256)
def _places(family: str, protein: str) -> tuple[int, ...]:
    """For each residue, the reference's residue that it is aligned to, or else follows."""
    places = np.zeros(len(protein), int)
    alignment = _aligner().align(REFERENCES[family], protein)[0]
    for (first, last), (start, end) in zip(*alignment.aligned, strict=True):
        places[start:end] = range(first, last)
    return tuple(np.maximum.accumulate(places).tolist())


@cache
def _aligner() -> Any:
    from Bio.Align import PairwiseAligner, substitution_matrices

    aligner = PairwiseAligner(mode="global")
    aligner.substitution_matrix = substitution_matrices.load("BLOSUM62")
    aligner.open_gap_score, aligner.extend_gap_score = _GAP_OPEN, _GAP_EXTEND
    aligner.end_gap_score = _END_GAP
    return aligner
