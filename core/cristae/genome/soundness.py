"""Which of a record's genes are fit to learn from, and to judge by."""

from cristae.genome.codes import ANIMAL_CODES, genetic_code
from cristae.genome.gene import Gene
from cristae.genome.sequence import Genome

ASSUMED_CODE = 4
"""Where a record states none: its only stops, TAA and TAG, are stops in nearly every code."""
SHORTEST_INTRON = 30
"""Records mark a frameshift with a smaller gap."""


def is_whole(genome: Genome, gene: Gene) -> bool:
    """Whether a gene has both ends, real introns, and a stop codon at its end alone.

    Under an animal's code, the poly(A) tail may complete the stop.
    """
    cds = gene.cds(genome)
    if genome.code in ANIMAL_CODES:
        cds += "A" * (-len(cds) % 3)
    residues = genetic_code(genome.code or ASSUMED_CODE).translate(cds)
    return (
        not (gene.partial_start or gene.partial_stop or gene.phase or len(cds) % 3)
        and residues.find("*") == len(residues) - 1
        and all(SHORTEST_INTRON <= len(intron) < len(genome) // 2 for intron in gene.introns)
    )
