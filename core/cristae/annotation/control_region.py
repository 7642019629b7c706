"""The control region of a packed circle, which is known only as the room that the genes leave."""

from collections.abc import Sequence

from cristae.genome import Clade, Feature, Gene, Genome, Part, Span, Strand
from cristae.rna import Rna

FEWEST_PROTEINS, FEWEST_RNAS = 12, 18
"""With fewer of its 12 or 13 and its 24, a genome's largest gap may be genes that were missed."""
NOTE = "control region, taken to be the largest gap between genes"


def control_region(
    genome: Genome, clade: Clade, genes: Sequence[Gene], rnas: Sequence[Rna]
) -> Feature | None:
    """None unless the clade has one, and the genome is a circle whose genes were found."""
    conserved = [gene for gene in genes if gene.name in clade]
    whole = genome.circular and len(conserved) >= FEWEST_PROTEINS and len(rnas) >= FEWEST_RNAS
    if not (clade.control_region and whole and {"rns", "rnl"} <= {rna.name for rna in rnas}):
        return None
    spans = sorted([*(gene.span for gene in conserved), *(rna.span for rna in rnas)])
    reached, largest = max(span.end for span in spans) - len(genome), (0, 0)
    for span in spans:
        largest, reached = max(largest, (span.start - reached, reached)), max(reached, span.end)
    size, start = largest[0], genome.wrap(largest[1])
    if size < clade.control_region:
        return None
    return Feature("D-loop", (Part(Span(start, start + size), Strand.FORWARD),), (("note", NOTE),))
