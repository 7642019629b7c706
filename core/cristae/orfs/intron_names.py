"""Names for introns that hold across genomes and models, such as cox1P386."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from cristae.genome import Gene, GeneticCode, Genome, Span, Strand
from cristae.orfs.references import REFERENCES

_GAP_OPEN, _GAP_EXTEND = -11.0, -1.0
"""BLAST's costs for BLOSUM62. Like the references, they are fixed so that names are."""
_END_GAP = -0.1
"""Nearly free, for a gene may be partial; not free, so that a short end stays with the rest."""
_GAP_DRIFT = 6
"""Residues. A gap slides through similar ones, but seldom further from where an edit made it."""


def intron_names(genome: Genome, code: GeneticCode, gene: Gene) -> tuple[str, ...]:
    """For each intron from the left: the family, P, and the reference's coding base before it.

    An intron in residues that the reference lacks takes the last residue before them that it has.
    The names are empty for a gene of no family.
    """
    if not (protein := _protein(genome, code, gene)):
        return ("",) * len(gene.introns)
    places = _places(gene.name, protein)
    return tuple(_name(gene, places, base) for base in _last_bases(gene))[:: gene.strand]


def names_after_edit(
    genome: Genome, code: GeneticCode, gene: Gene, known: Mapping[int, str]
) -> tuple[str, ...]:
    """The same for an edited gene, whose introns must follow only the exons before them.

    `known` has the old names by `donor_of`. An edit leaves a gap or a broken frame that would draw
    the alignment aside, so an intron whose donor stays keeps its name.
    """
    if not (protein := _protein(genome, code, gene)):
        return ("",) * len(gene.introns)
    places, names = _places(gene.name, protein), []
    in_frame = "*" not in protein and not (gene.coding_length - gene.phase) % 3
    for intron, base in zip(gene.introns[:: gene.strand], _last_bases(gene), strict=True):
        old = known.get(donor_of(genome, intron, gene.strand), "")
        family, _, number = old.rpartition("P")
        last = min(base // 3, len(protein) - 1)
        near = places[max(last - _GAP_DRIFT, 0) : last + 1]
        # A number in another phase than a whole gene's dates from while its frame was broken.
        if family == gene.name and not (in_frame and (int(number) - 1 - base) % 3):
            names.append(old)
        elif near[-1] - near[0] >= len(near):
            # The residues that are lost belong after the intron, not before it.
            names.append(_name(gene, _places(gene.name, protein[: last + 1]), base))
        else:
            names.append(_name(gene, places, base))
    return tuple(names[:: gene.strand])


def donor_of(genome: Genome, intron: Span, strand: Strand) -> int:
    """The boundary between an intron and the exon before it."""
    return genome.wrap(intron.start if strand is Strand.FORWARD else intron.end)


def _protein(genome: Genome, code: GeneticCode, gene: Gene) -> str:
    """Empty if its introns get no names."""
    return gene.protein(genome, code) if gene.introns and gene.name in REFERENCES else ""


def _last_bases(gene: Gene) -> Iterator[int]:
    """From 5' to 3', the coding base before each intron, counted from the first whole codon."""
    ends = accumulate(map(len, gene.exons[:: gene.strand][:-1]))
    return (max(end - gene.phase - 1, 0) for end in ends)


def _name(gene: Gene, places: tuple[int, ...], base: int) -> str:
    residue, phase = divmod(base, 3)
    return f"{gene.name}P{3 * places[min(residue, len(places) - 1)] + phase + 1}"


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
