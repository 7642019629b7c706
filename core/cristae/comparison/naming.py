"""Names for the genes that are predicted in two bare genomes at once."""

from collections.abc import Sequence
from dataclasses import replace

from cristae.comparison.pair import GenePair, named_pair
from cristae.comparison.result import Comparison
from cristae.genome import Gene, Genome


def with_names(comparison: Comparison, genes: Sequence[Gene]) -> Comparison:
    """Each predicted pair under the name of the first genome's gene that it mostly is, if any."""
    if not comparison.predicted:
        return comparison
    genome = comparison.first.genome
    names = {pair.first.name: _name(genome, pair.first, genes) for pair in comparison.onto_second}

    def named(pair: GenePair) -> GenePair:
        return named_pair(pair, names[pair.first.name])

    return replace(
        comparison,
        onto_first=tuple(map(named, comparison.onto_first)),
        onto_second=tuple(map(named, comparison.onto_second)),
    )


def _name(genome: Genome, gene: Gene, genes: Sequence[Gene]) -> str:
    def shared(other: Gene) -> int:
        return sum(genome.overlap(a, b) for a in gene.exons for b in other.exons)

    best = max((each for each in genes if each.strand is gene.strand), key=shared, default=None)
    return best.name if best and 2 * shared(best) > gene.coding_length else gene.name
