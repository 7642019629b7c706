"""Which genes a public record is fit to judge."""

from collections.abc import Iterable

from cristae.genome import FAMILIES, Gene, Genome
from cristae.genome.soundness import is_whole


def conserved_only(
    genome: Genome, reference: Iterable[Gene], predicted: Iterable[Gene]
) -> tuple[tuple[Gene, ...], tuple[Gene, ...]]:
    """The reference and predicted genes that it is fair to compare.

    Records list ORFs haphazardly and have broken genes. So only whole genes of conserved families
    stay in the reference. A prediction is dropped if its family is then missing, or if it is an
    exact copy of a reference gene elsewhere, as in an inverted repeat that was annotated once.
    """
    true = tuple(gene for gene in reference if gene.name in FAMILIES and is_whole(genome, gene))
    families, sequences = {gene.name for gene in true}, {gene.cds(genome) for gene in true}

    def is_unlisted_copy(gene: Gene) -> bool:
        return gene.cds(genome) in sequences and not any(
            other.strand is gene.strand and genome.overlap(other.span, gene.span) for other in true
        )

    return true, tuple(g for g in predicted if g.name in families and not is_unlisted_copy(g))
