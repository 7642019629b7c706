from dataclasses import replace

import numpy as np
import pytest
from cristae.alignment.proteins.polyadenylation import polyadenylated

from cristae import Gene, Genome, Hint, Span, Strand, load_model
from cristae.alignment.proteins import Alignment, Candidate
from cristae.decoding import Lattice
from cristae.genome.clade import shipped_clade
from cristae.hints import Bonuses

CODONS = 40


def case(tail, strand, origin=0):
    """A gene whose frame runs on through `tail` into a tRNA, and the gene as it should end."""
    body = "ATG" + "GCC" * (CODONS - 1) + tail
    dna = "C" * 30 + body + "CCGCCGCCG"[: 9 - len(tail)] + "TAA" + "C" * 90
    genome = Genome("a", dna, code=5)
    long = Gene("cob", Strand.FORWARD, (Span(30, 30 + 3 * CODONS + 12),))
    short = replace(long, exons=(Span(30, 30 + len(body)),))
    trna = Gene("t", Strand.FORWARD, (Span(short.span.end, short.span.end + 65),))
    genes = [long, short, trna]
    if strand is Strand.REVERSE:
        genome, genes = genome.reverse_complement(), [gene.mirrored(genome) for gene in genes]
    return genome.rotated(origin), *(gene.shifted(-origin, genome) for gene in genes)


def cut(genome, gene, trnas):
    first = gene.span.start if gene.strand is Strand.FORWARD else gene.span.end - 1
    columns = np.arange(CODONS - 1)
    positions = first + gene.strand * 3 * (columns + 1)
    found = Candidate(gene, 50.0, columns, positions, np.ones(len(columns)))
    return polyadenylated(genome, [Alignment("cob", len(columns), (found,))], trnas)[0].best.gene


@pytest.mark.parametrize("origin", [0, 100, 151])
@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("tail", ["T", "TA"])
def test_a_gene_ends_in_t_or_ta_against_a_trna_and_decodes_so(tail, strand, origin):
    genome, long, short, trna = case(tail, strand, origin)
    assert cut(genome, long, [(trna.span, strand)]) == short
    hints, bonuses = [Hint.of_gene(short, "given")], Bonuses({"given": 200.0})
    model = load_model("yeast")
    tailed = replace(model, clade=shipped_clade("animals"))
    assert short in Lattice(genome, tailed, hints).decode(bonuses).genes
    assert short not in Lattice(genome, model, hints).decode(bonuses).genes


def test_a_trna_on_the_other_strand_or_another_last_base_leaves_the_gene_whole():
    genome, long, _, trna = case("T", Strand.FORWARD)
    assert cut(genome, long, [(trna.span, Strand.REVERSE)]) == long
    genome, long, _, trna = case("G", Strand.FORWARD)
    assert cut(genome, long, [(trna.span, Strand.FORWARD)]) == long
