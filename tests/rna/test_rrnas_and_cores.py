import pytest

from cristae import Genome, Span, Strand
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Gene, IntronGroup
from cristae.genome.bases import reverse_complement
from cristae.genome.clade import shipped_clade
from cristae.hints import Labelling
from cristae.rna import (
    BONUSES,
    RibosomalRna,
    core_hints,
    find_cores,
    find_rrnas,
    find_trnas,
    rna_hints,
)
from cristae.rna.search import find_rnas
from support import rnas


@pytest.mark.parametrize("origin", [0, 900, 2945, 3500, 4100])
@pytest.mark.parametrize("mirror", [False, True])
def test_rnl_is_spliced_wherever_the_origin_falls(make, origin, mirror):
    exons, gene = make.spliced_rnl(make.spacer(900) + "G")
    genome = Genome("g", make.spacer(500) + gene + make.spacer(1500)).rotated(origin)
    genome = genome.reverse_complement() if mirror else genome
    (found,) = find_rrnas(genome, animal=False)
    assert (found.name, found.groups) == ("rnl", (IntronGroup.ONE,))
    assert tuple(genome.fetch(exon, found.strand) for exon in found.exons[:: found.strand]) == exons
    assert found.feature().bases(genome) == "".join(exons)
    assert found.feature() == found.feature().placed(genome)


def test_a_group_two_intron_follows_its_own_rule(make):
    _, gene = make.spliced_rnl("GTGCG" + make.spacer(700) + "AC")
    (found,) = find_rrnas(Genome("g", make.spacer(500) + gene + make.spacer(500)), animal=False)
    assert (found.groups, len(found.introns[0])) == ((IntronGroup.TWO,), 707)


@pytest.mark.parametrize("mirror", [False, True])
def test_a_copy_of_the_tail_beyond_a_cluster_of_trnas_is_no_exon(make, mirror):
    rns = make.rrna("rns")
    cluster = "".join(make.spacer(500) + rnas.trna(each) for each in ("TCA", "GAA", "TTC"))
    genome = Genome("g", make.spacer(300) + rns[:-60] + cluster + rns[-120:] + make.spacer(9000))
    genome = genome.reverse_complement() if mirror else genome
    assert [len(each.exons) for each in find_rrnas(genome, animal=False, trnas=())] == [2]
    assert [len(each.exons) for each in find_rrnas(genome, animal=False)] == [1]


def test_two_copies_stay_two_genes(make):
    rns = make.rrna("rns")
    genome = Genome("g", (make.spacer(800) + rns) * 2 + make.spacer(100))
    assert [(each.name, each.exons) for each in find_rrnas(genome, animal=False)] == [
        ("rns", (Span(800, 800 + len(rns)),)),
        ("rns", (Span(1600 + len(rns), 1600 + 2 * len(rns)),)),
    ]


def test_an_end_cut_off_by_the_contig_is_marked(make):
    dna = make.spacer(400) + reverse_complement(make.rrna("rns")[500:])
    genome = Genome("g", dna, circular=False)
    (found,) = find_rrnas(genome, animal=False)
    assert found.uncertain_start
    assert found.feature().location(genome).endswith(f"..>{len(dna)})")


def test_an_animal_rrna_with_a_vague_end_reaches_the_next_trna(make):
    rnl = make.spacer(350) + make.rrna("rnl", group="animals")[250:]
    genome = Genome("g", make.spacer(500) + make.trna("TAC") + rnl + make.spacer(900), code=5)
    (found,) = find_rrnas(genome, animal=True)
    assert (found.span.start, found.uncertain_start) == (573, False)


@pytest.mark.parametrize("circular", [False, True])
def test_random_and_tiny_sequences_hold_nothing(make, circular):
    for dna in (make.spacer(20_000), "ACGT", "N" * 400):
        genome = Genome("g", dna, circular)
        assert find_rrnas(genome, animal=False) == find_rrnas(genome, animal=True) == ()
        assert find_cores(genome) == ()


@pytest.mark.parametrize("group", IntronGroup)
@pytest.mark.parametrize("origin", [0, 1020])
def test_a_core_is_found_on_its_strand_and_over_the_origin(make, group, origin):
    core = make.core(group)
    dna = make.spacer(1000) + reverse_complement(core) + make.spacer(1000)
    genome = Genome("g", dna).rotated(origin)
    (found,) = find_cores(genome)
    assert (found.group, found.strand) == (group, Strand.REVERSE)
    assert genome.fetch(found.span, found.strand) == core


def broken(genome, hints, *genes):
    return sum(Labelling(genome, genes).first_break(hint) is not None for hint in hints)


def gene_on(*edges, strand=Strand.FORWARD):
    return Gene("orf", strand, tuple(map(Span, edges[::2], edges[1::2])))


def test_core_hints_ask_for_an_intron_on_the_strand_and_leave_a_long_loop_free(make):
    dna = make.spacer(1000) + make.core(IntronGroup.ONE, loop=1000) + make.spacer(1000)
    genome = Genome("g", dna)
    cores = find_cores(genome)
    hints = core_hints(genome, cores)
    assert [hint.weight for hint in hints] == [0.5, 0.5]
    assert {hint.group for hint in hints} <= set(BONUSES)
    assert broken(genome, hints, gene_on(600, 900, 2400, 2700)) == 0
    assert broken(genome, hints, gene_on(600, 900, 2400, 2700, strand=Strand.REVERSE)) == 2
    assert not any(genome.overlap(hint.span, Span(1200, 2100)) for hint in hints)
    rnl = RibosomalRna("rnl", Strand.FORWARD, gene_on(0, 900, 2400, 2700).exons, (None,), 0, 0, 99)
    assert core_hints(genome, cores, [rnl]) == ()


def test_rna_hints_allow_an_orf_in_an_intron_and_a_short_overlap_only(make):
    exons, gene = make.spliced_rnl(make.spacer(1200) + "G")
    genome = Genome("g", make.spacer(600) + make.trna("GTC") + make.spacer(327) + gene)
    rnas = (*find_trnas(genome, animal=False), *find_rrnas(genome, animal=False))
    hints, intron = rna_hints(genome, rnas), 1000 + len(exons[0])
    assert broken(genome, hints, gene_on(308, 608), gene_on(intron + 90, intron + 990)) == 0
    assert broken(genome, hints, gene_on(350, 650)) == 1
    assert broken(genome, hints, gene_on(1500, 2400, strand=Strand.REVERSE)) >= 6


@pytest.mark.parametrize("circular", [False, True])
def test_an_end_that_does_not_match_is_less_sure_but_not_partial(make, circular):
    rns = make.rrna("rns")
    sure, vague = (
        find_rrnas(Genome("g", make.spacer(900) + dna + make.spacer(900), circular), animal=False)[
            0
        ]
        for dna in (rns, rns[200:])
    )
    feature = vague.feature()
    assert not (feature.partial_start or feature.partial_stop)
    assert feature.get("note") == feature.confidence.reason == "the 5' end is estimated"
    assert feature.confidence.gene < sure.feature().confidence.gene < 1
    assert not sure.feature().has("note")


@pytest.mark.parametrize("group", ["plants", "protists"])
def test_plants_and_protists_have_a_5s_rrna(make, group):
    rrn5 = make.rrna("rrn5", group=group)
    genome = Genome("g", make.spacer(500) + rrn5 + make.spacer(500))
    _, (found,) = find_rnas(genome, shipped_clade(group), shipped_rna_library())
    assert found.span == Span(500, 500 + len(rrn5))
    assert found.feature().get("product") == "5S ribosomal RNA"


def test_plants_have_their_own_core_of_group_two_alone():
    library = shipped_rna_library()
    cores = [(each.group, each.organisms) for each in library.cores_for(shipped_clade("plants"))]
    assert cores == [(IntronGroup.TWO, "plants"), (IntronGroup.ONE, "")]
    assert library.cores_for(shipped_clade("fungi")) == library.cores_for(None)
