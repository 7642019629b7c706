"""Which of a record's genes are fit to learn from, and to judge by."""

from collections.abc import Iterable
from dataclasses import replace

from cristae.genome.clade import Clade, general_clade
from cristae.genome.codes import EDITED_STOPS, genetic_code
from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

ASSUMED_CODE = 4
"""Where a record states none: its only stops, TAA and TAG, are stops in nearly every code."""
STANDARD_CODE = 1
SHORTEST_INTRON = 30
"""Records mark a frameshift with a smaller gap."""
SHORTEST_SHARE, LONGEST_SHARE = 0.7, 1.4
"""Of the family's usual length. Beyond them a CDS is a fragment, or runs on into an intron."""


def is_whole(genome: Genome, gene: Gene, clade: Clade | None = None) -> bool:
    """Whether a gene has both ends, real introns, and a stop codon at its end alone.

    The stop may be made in the transcript if the clade, by default the general one, allows it.
    """
    # On a circle, a longer gap is a join that was written the wrong way round.
    longest = len(genome) if genome.nuclear else len(genome) // 2
    return (
        not (gene.partial_start or gene.partial_stop or gene.phase)
        and is_open(gene.cds(genome), genome.code, clade or general_clade())
        and all(SHORTEST_INTRON <= len(intron) < longest for intron in gene.introns)
    )


def is_open(cds: str, code: int | None, clade: Clade) -> bool:
    """Whether it is whole codons, of which just the last is a stop once the transcript is ready."""
    if clade.completes_stops(code):
        cds += "A" * (-len(cds) % 3)
    if clade.edits_rna and cds[-3:] in EDITED_STOPS:
        cds = f"{cds[:-3]}T{cds[-2:]}"
    residues = genetic_code(code or clade.usual_code).translate(cds)
    return not len(cds) % 3 and residues.find("*") == len(residues) - 1


def as_nuclear(genome: Genome, code: int | None = STANDARD_CODE) -> Genome:
    """Linear, and with this code unless it states one."""
    if genome.nuclear and genome.code and not genome.circular:
        return genome
    return replace(genome, circular=False, code=genome.code or code, nuclear=True)


def with_stop(genome: Genome, gene: Gene) -> Gene:
    """With the stop codon that follows it, if it has none: GTF and AUGUSTUS leave it out."""
    stops, edge = genetic_code(genome.code or STANDARD_CODE).stops, gene.exons[:: gene.strand][-1]
    if gene.strand is Strand.FORWARD:
        last, exons = Span(edge.start, edge.end + 3), gene.exons[:-1]
    else:
        last, exons = Span(edge.start - 3, edge.end), gene.exons[1:]
    longer = replace(gene, exons=tuple(sorted((*exons, last))))
    cds = longer.cds(genome)[gene.phase :]
    lacks = not len(cds) % 3 and cds[-3:] in stops and cds[-6:-3] not in stops
    return longer if lacks and not gene.partial_stop and genome.holds(longer.span) else gene


def with_stops(genome: Genome, genes: Iterable[Gene]) -> tuple[Gene, ...]:
    """Those of the genes that lie on the genome, each with its stop."""
    return tuple(with_stop(genome, gene) for gene in genes if genome.holds(gene.span))
