"""Which genes a public record is fit to judge."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.genome import Feature, Gene, Genome, Record
from cristae.genome.clade import Clade, general_clade
from cristae.genome.feature_genes import as_trans_spliced
from cristae.genome.soundness import is_open, is_whole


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


def in_pieces(features: Iterable[Feature]) -> list[Feature]:
    """The CDS on this genome that no one `Gene` can stand for, such as trans-spliced ones."""
    return [each for each in features if each.codes and each.runs and not each.gene]


def conserved_with_pieces(
    genome: Genome, reference: Record, predicted: Record, clade: Clade
) -> tuple[Sequence[Gene | Feature], Sequence[Gene | Feature]]:
    """The same for whole records, with their genes in pieces.

    A gene that is in pieces on one side may be a plain one, or several, on the other.
    """
    joined = {cds.gene_name for cds in in_pieces(predicted.features)}
    flagged = (
        as_trans_spliced(each, genome) if each.gene and each.gene_name in joined else each
        for each in reference.features
    )
    reference = replace(reference, features=tuple(flagged))
    true, found = conserved_only(genome, reference.genes, predicted.genes, clade)
    known, made = (
        [replace(cds, gene_name=clade.named(cds.runs[0]).name) for cds in in_pieces(each.features)]
        for each in (reference, predicted)
    )
    known = [
        cds
        for cds in known
        if cds.gene_name in clade
        and not (cds.partial_start or cds.partial_stop)
        and is_open(cds.bases(genome), genome.code, clade)
    ]
    plain, pieced = {gene.name for gene in true}, {cds.gene_name for cds in known}
    halves = (gene for gene in map(clade.named, predicted.genes) if gene.name in pieced - plain)
    return (*true, *known), (*found, *halves, *(c for c in made if c.gene_name in plain | pieced))
