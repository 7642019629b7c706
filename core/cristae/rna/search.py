"""The tRNAs and rRNAs of a genome together, for each helps to place the other."""

from collections.abc import Sequence

from cristae.genome import Gene, Genome
from cristae.genome.clade import Clade
from cristae.rna.ends import with_ends
from cristae.rna.genes import RibosomalRna, TransferRna
from cristae.rna.library import RnaLibrary
from cristae.rna.ribosomal import bounds_of, match_rrnas
from cristae.rna.transfer import TrnaSearch


def find_rnas(
    genome: Genome, clade: Clade, library: RnaLibrary, genes: Sequence[Gene] = ()
) -> tuple[tuple[TransferRna, ...], tuple[RibosomalRna, ...]]:
    """Each kind from left to right. `genes` are the protein genes, as far as they are known."""
    search = TrnaSearch(genome, clade, library, genes)
    trnas = search.among(genes)
    matches = match_rrnas(genome, clade, library, trnas)
    if clade.packed:
        trnas = search.among([*genes, *(Gene(m.name, m.strand, m.exons) for m in matches)])
    exons = [exon for gene in genes for exon in gene.exons]
    return trnas, with_ends(genome, clade, matches, [*bounds_of(trnas, clade), *exons])
