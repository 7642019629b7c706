import math
from itertools import combinations, pairwise

import pytest

from cristae import Genome, InputError, Span, Strand
from cristae.annotation.description import whole_record
from cristae.genome import Feature
from cristae.genome.bases import reverse_complement
from cristae.genome.clade import general_clade
from cristae.rna import RnaLibrary, cloverleaf, find_trnas
from support import rnas


def test_trnas_are_found_exactly_on_both_strands(make):
    dna = make.spacer(300) + make.trna("GTC") + make.spacer(27)
    dna += reverse_complement(make.trna("TTT")) + make.spacer(300)
    found = find_trnas(Genome("g", dna), animal=False)
    assert [(each.name, each.strand, each.span) for each in found] == [
        ("trnD(gtc)", Strand.FORWARD, Span(300, 373)),
        ("trnK(ttt)", Strand.REVERSE, Span(400, 473)),
    ]
    assert found[1].feature().get("product") == "tRNA-Lys"
    assert found[1].feature().get("anticodon") == "(pos:complement(438..440),aa:Lys,seq:ttt)"


@pytest.mark.parametrize(
    ("anticodon", "code", "names"),
    [
        ("TCA", 4, ["trnW(tca)"]),
        ("TCA", 1, []),
        ("TAG", 3, ["trnT(tag)"]),
        ("TAG", 4, ["trnL(tag)"]),
    ],
)
def test_the_amino_acid_follows_the_code(make, anticodon, code, names):
    genome = Genome("g", make.spacer(200) + make.trna(anticodon) + make.spacer(200), code=code)
    assert [each.name for each in find_trnas(genome, animal=False)] == names


@pytest.mark.parametrize("origin", [200, 201, 234, 272, 273])
@pytest.mark.parametrize("mirror", [False, True])
def test_the_origin_may_fall_anywhere_in_a_trna(make, origin, mirror):
    trna = make.trna("GTG")
    genome = Genome("g", make.spacer(200) + trna + make.spacer(200)).rotated(origin)
    genome = genome.reverse_complement() if mirror else genome
    (found,) = find_trnas(genome, animal=False)
    assert found.feature().bases(genome) == trna
    place = found.feature().get("anticodon").removeprefix("(pos:").partition(",aa:")[0]
    assert Feature.parse("misc_feature", place, genome).bases(genome) == "GTG"


def test_a_linear_genome_has_a_trna_at_its_very_end_but_none_over_it(make):
    dna = make.trna("GTG") + make.spacer(300)
    (found,) = find_trnas(Genome("g", dna, circular=False), animal=False)
    assert found.span == Span(0, 73)
    assert not find_trnas(Genome("g", dna[30:] + dna[:30], circular=False), animal=False)


def test_an_animal_serine_trna_needs_no_d_arm(make):
    trna = make.trna("GCT", d_arm=False)
    genome = Genome("g", make.spacer(100) + trna + make.spacer(100), code=5)
    best = max(find_trnas(genome, animal=True), key=lambda each: each.score)
    assert (best.name, best.span) == ("trnS1(gct)", Span(100, 100 + len(trna)))


def test_aragorn_serves_where_the_library_has_no_model(make):
    genome = Genome("g", make.spacer(200) + reverse_complement(make.trna("GTC")) + make.spacer(200))
    (found,) = find_trnas(genome, animal=False, library=RnaLibrary("empty"))
    assert (found.name, found.strand, found.anticodon_at) == ("trnD(gtc)", Strand.REVERSE, 33)


@pytest.mark.parametrize("dna", ["A", "N" * 500, "AT" * 500, "TTAA" * 300])
def test_dna_without_information_has_no_trna(dna):
    assert find_trnas(Genome("g", dna), animal=False) == ()
    assert find_trnas(Genome("g", dna), animal=True) == ()


def test_a_cloverleaf_has_the_designed_pairs(make):
    leaf = cloverleaf(make.trna("GTC").lower().replace("t", "u"))
    stems = (0, 71, 7), (9, 24, 4), (26, 42, 5), (48, 64, 5)
    assert leaf.pairs == tuple((i + k, j - k) for i, j, size in stems for k in range(size))
    assert leaf.anticodon_at == 33


@pytest.mark.parametrize("arms", [{}, {"d_arm": False}, {"t_arm": False}])
def test_a_drawing_keeps_neighbours_and_partners_a_unit_apart_and_others_clear(make, arms):
    leaf = cloverleaf(make.trna("GCT", **arms))
    assert len(leaf.points) == len(leaf.dna)
    assert len(leaf.pairs) >= 16
    for i, j in (*leaf.pairs, *pairwise(range(len(leaf.dna)))):
        assert math.dist(leaf.points[i], leaf.points[j]) == pytest.approx(1)
    assert min(math.dist(*two) for two in combinations(leaf.points, 2)) > 0.9
    assert leaf.points[leaf.anticodon_at + 1][1] > leaf.points[0][1] + 7


@pytest.mark.parametrize("dna", ["", "A", "AC", "ACGTACGTAC", "N" * 70, "ACGT" * 60])
def test_any_sequence_can_be_drawn(dna):
    assert len(set(cloverleaf(dna).points)) == len(dna)


def test_an_anticodon_outside_the_sequence_is_refused():
    with pytest.raises(InputError, match="no anticodon at base 9"):
        cloverleaf("ACGTACGTAC", 8)


@pytest.mark.parametrize("origin", [0, 320, 700])
@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize(("cut", "first", "last"), [(38, "GTGCG", "AC"), (34, "AAATA", "AG")])
def test_an_intron_in_the_anticodon_loop_is_spliced_out(make, origin, mirror, cut, first, last):
    trna = rnas.trna("TAC")
    dna = make.spacer(300) + trna[:cut] + first + make.spacer(600) + last + trna[cut:]
    genome = Genome("g", dna + make.spacer(4000)).rotated(origin)
    genome = genome.reverse_complement() if mirror else genome
    (found,) = find_trnas(genome, animal=False)
    assert (found.name, len(found.intron)) == ("trnV(tac)", 607)
    assert found.feature().bases(genome) == trna
    place = Feature.parse("misc_feature", found.anticodon_location, genome)
    assert place.bases(genome) == "TAC"
    record = whole_record(genome, general_clade(), (), [found])
    assert [each.kind for each in record.features] == ["gene", "tRNA", "intron"]
