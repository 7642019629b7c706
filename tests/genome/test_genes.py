import pytest
from Bio.Seq import Seq
from hypothesis import given, settings
from hypothesis import strategies as st

from cristae.genome import Gene, Genome, IntronGroup, Record, Span, Strand, genetic_code
from cristae.genome.splicing import silent_slides, slid_to_rules, splicing_rule, with_intron_moved

seeded = settings(derandomize=True, deadline=None)
SIZE = 40


@st.composite
def placed_genes(draw):
    genome = Genome("m", draw(st.text("ACGT", min_size=SIZE, max_size=SIZE)))
    count, shift = 2 * draw(st.integers(1, 4)), draw(st.integers(0, SIZE - 1))
    edges = sorted(draw(st.sets(st.integers(0, SIZE), min_size=count, max_size=count)))
    edges = [edge - edges[0] + shift for edge in edges]
    exons = tuple(map(Span, edges[::2], edges[1::2]))
    strand, phase = draw(st.sampled_from(Strand)), draw(st.integers(0, 2))
    return genome, Gene("g", strand, exons, phase=phase, partial_start=True)


@seeded
@given(placed_genes(), st.sampled_from([1, 3, 4, 5]))
def test_cds_and_protein_agree_with_biopython(placed, code):
    genome, gene = placed
    cds = Seq("".join((genome.sequence * 2)[exon.start : exon.end] for exon in gene.exons))
    cds = cds if gene.strand is Strand.FORWARD else cds.reverse_complement()
    framed = cds[gene.phase :]
    protein = str(framed[: len(framed) // 3 * 3].translate(code)).removesuffix("*")
    assert (gene.cds(genome), gene.protein(genome, genetic_code(code))) == (cds, protein)


@seeded
@given(placed_genes(), st.integers(0, SIZE))
def test_a_gene_follows_a_rotation_and_a_reversal(placed, origin):
    genome, gene = placed
    rotated, mirrored = gene.shifted(-origin, genome), gene.mirrored(genome)
    assert rotated.cds(genome.rotated(origin)) == gene.cds(genome)
    assert mirrored.cds(genome.reverse_complement()) == gene.cds(genome)
    assert genome.holds(rotated.span) and genome.holds(mirrored.span)
    assert mirrored.mirrored(genome) == gene


@seeded
@given(placed_genes())
def test_each_phase_reaches_a_boundary_between_codons(placed):
    _, gene = placed
    for exon, phase in zip(gene.exons, gene.phases, strict=True):
        upstream = [e for e in gene.exons if (e.start - exon.start) * gene.strand < 0]
        assert (sum(map(len, upstream)) + phase) % 3 == gene.phase


@seeded
@given(placed_genes())
def test_silent_slides_keep_the_cds(placed):
    genome, gene = placed
    assert slid_to_rules(genome, gene).cds(genome) == gene.cds(genome)
    for index in range(len(gene.introns)):
        for distance in silent_slides(genome, gene, index):
            assert with_intron_moved(gene, index, distance).cds(genome) == gene.cds(genome)


@pytest.mark.parametrize(
    ("text", "group"),
    [("TAAAAAAAGC", IntronGroup.ONE), ("AGTGCGAATC", IntronGroup.TWO), ("AAAAAAAAGC", None)],
)
def test_an_intron_fits_the_same_rule_on_either_strand(text, group):
    other = Genome("m", str(Seq(text).reverse_complement()))
    assert splicing_rule(Genome("m", text), Span(1, 9), Strand.FORWARD) == group
    assert splicing_rule(other, Span(1, 9), Strand.REVERSE) == group


def test_a_junction_one_base_off_slides_to_its_rule():
    genome = Genome("m", "ATGAAT" + "CAAAAG" + "CCCTAA")
    slid = slid_to_rules(genome, Gene("g", Strand.FORWARD, (Span(0, 7), Span(13, 18))))
    assert (slid.introns, slid.groups) == ((Span(6, 12),), (IntronGroup.ONE,))


@pytest.mark.parametrize(("partial", "protein"), [(False, "MW"), (True, "LW")])
def test_another_start_than_atg_is_methionine_unless_the_gene_is_partial(partial, protein):
    gene = Gene("g", Strand.FORWARD, (Span(0, 9),), partial_start=partial)
    assert gene.protein(Genome("m", "TTATGATAA"), genetic_code(4)) == protein


@pytest.mark.parametrize("exons", [(), (Span(0, 3), Span(3, 6)), (Span(9, 12), Span(0, 3))])
def test_a_gene_needs_ordered_exons_with_introns_between(exons):
    with pytest.raises(ValueError, match="exon"):
        Gene("g", Strand.FORWARD, exons)


def test_the_genus_falls_back_on_the_name():
    genome = Genome("m", "A")
    assert [Record(genome, (), name).genus for name in ("[Candida] ficta", "")] == ["Candida", "m"]
