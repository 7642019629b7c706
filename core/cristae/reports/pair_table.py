"""The genes that a comparison of two genomes pairs, as a table."""

from cristae.comparison import Comparison
from cristae.formats.cells import tab_separated
from cristae.genome import Gene, Genome


def pair_table(comparison: Comparison) -> str:
    """Tab-separated, with a row for each gene that a genome receives. Places count from 1."""
    rows = []
    for source, target, pairs in comparison.transfers.values():
        for pair in pairs:
            places = *_place(pair.first, source.genome), *_place(pair.second, target.genome)
            figures = len(pair.second.introns), f"{pair.identity:.3f}", f"{pair.score:.1f}"
            rows.append((pair.second.name, *places, *figures))
    return tab_separated("gene from from_place onto onto_place introns identity score", rows)


def _place(gene: Gene, genome: Genome) -> tuple[str, str]:
    ends = f"{gene.span.start + 1}-{genome.wrap(gene.span.end - 1) + 1}"
    return genome.name, f"{ends}({gene.strand.symbol})"
