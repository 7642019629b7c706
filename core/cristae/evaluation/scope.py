"""Which genes a public record is fit to judge."""

from collections.abc import Iterable

from cristae.genome import Gene, Genome
from cristae.genome.clade import Clade, general_clade
from cristae.genome.soundness import is_whole


def conserved_only(
    genome: Genome, reference: Iterable[Gene], predicted: Iterable[Gene], clade: Clade | None = None
) -> tuple[tuple[Gene, ...], tuple[Gene, ...]]:
    """The reference and predicted genes that it is fair to compare, under their families' names.

    Records list ORFs haphazardly and have broken genes. So only whole genes of the clade's families
    stay in the reference. A prediction is dropped if its family is then missing, or if it is an
    exact copy of a reference gene elsewhere, as in an inverted repeat that was annotated once.
    """
    clade = clade or general_clade()
    reference, predicted = map(clade.named, reference), map(clade.named, predicted)
    true = tuple(g for g in reference if g.name in clade and is_whole(genome, g, clade))
    families, sequences = {gene.name for gene in true}, {gene.cds(genome) for gene in true}

    def is_unlisted_copy(gene: Gene) -> bool:
        return gene.cds(genome) in sequences and not any(
            other.strand is gene.strand and genome.overlap(other.span, gene.span) for other in true
        )

    return true, tuple(g for g in predicted if g.name in families and not is_unlisted_copy(g))
