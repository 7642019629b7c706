from dataclasses import replace

import numpy as np
import pytest

from cristae import Gene, Genome, Hint, Span, Strand, load_model
from cristae.alignment.proteins import Alignment, Candidate
from cristae.alignment.proteins.short_stops import with_short_stops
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


def aligned(gene):
    first = gene.span.start if gene.strand is Strand.FORWARD else gene.span.end - 1
    columns = np.arange(CODONS - 1)
    positions = first + gene.strand * 3 * (columns + 1)
    found = Candidate(gene, 50.0, columns, positions, np.ones(len(columns)))
    return Alignment(gene.name, len(columns), (found,))


def ended(genome, genes, trnas=(), clade="animals"):
    return with_short_stops(genome, shipped_clade(clade), list(map(aligned, genes)), trnas)[0].best


def cut(genome, gene, trnas):
    return ended(genome, [gene], trnas).gene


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


def running_on(name, after_the_profile):
    """A gene whose frame goes on for 15 codons after its profile's end."""
    dna = "ATG" + "GCC" * (CODONS - 1) + after_the_profile + "GCC" * 14 + "TAA"
    genome = Genome("a", "C" * 30 + dna + "C" * 300, code=5)
    return genome, Gene(name, Strand.FORWARD, (Span(30, 30 + len(dna)),))


@pytest.mark.parametrize(("name", "offered"), [("atp8", False), ("nad2", True)])
def test_a_full_stop_in_the_next_gene_stands_and_only_some_families_may_be_cut_there(name, offered):
    genome, gene = running_on(name, "TAT")
    following = Gene("atp6", Strand.FORWARD, (Span(151, 400),))
    found = ended(genome, [gene, following])
    assert (found.gene, 151 - gene.span.end in found.other_ends) == (gene, offered)


def test_with_no_neighbour_a_gene_that_runs_on_is_cut_near_its_profiles_end():
    genome, gene = running_on("atp8", "TAT")
    found = ended(genome, [gene])
    assert found.gene.span == Span(30, 151)
    assert found.gene.span.end + found.other_ends[0] == gene.span.end


@pytest.mark.parametrize("codon", ["CGA", "CAA", "CAG"])
def test_an_edit_makes_a_stop_only_in_a_clade_that_edits_and_it_decodes_so(codon):
    genome, gene = running_on("atp9", codon)
    genome, short = replace(genome, code=1), replace(gene, exons=(Span(30, 153),))
    assert ended(genome, [gene], clade="plants").gene == short
    assert ended(genome, [gene], clade="protists").gene == gene
    hints, bonuses = [Hint.of_gene(short, "given")], Bonuses({"given": 200.0})
    for model, decoded in (("plant", True), ("protist", False)):
        assert (short in Lattice(genome, load_model(model), hints).decode(bonuses).genes) == decoded


def test_a_whole_stop_is_cut_short_where_a_trna_begins_inside_it():
    genome, gene = running_on("nad2", "GCC")
    trna = Span(gene.span.end - 2, gene.span.end + 66)
    assert cut(genome, gene, [(trna, Strand.FORWARD)]).span.end == trna.start
