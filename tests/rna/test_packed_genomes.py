"""Where genes lie end to end: weak tRNAs, the ends of rRNAs and the control region."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from cristae import Gene, Genome, InputError, Record, Span, Strand, format_gff3
from cristae.annotation.control_region import control_region
from cristae.annotation.description import whole_record
from cristae.curation.transfer import amino_acid
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Part
from cristae.genome.clade import shipped_clade
from cristae.genome.record import Header
from cristae.rna import RibosomalRna, TransferRna, find_trnas
from cristae.rna.candidates import TrnaCandidate
from cristae.rna.packing import best_subset, packed_in
from cristae.rna.search import find_rnas
from cristae.training.rna import train_library
from cristae.training.rna_cloverleaves import amino_acid_of
from support import rnas

ANIMALS = shipped_clade("animals")


@pytest.mark.parametrize(
    ("anticodon", "name"), [("TAG", "L1"), ("TAA", "L2"), ("TCT", "S1"), ("TGA", "S2")]
)
def test_only_animals_number_their_leucines_and_serines(make, anticodon, name):
    genome = Genome("g", make.spacer(100) + rnas.trna(anticodon) + make.spacer(100), code=5)
    (animal,), (other,) = (find_trnas(genome, animal=each) for each in (True, False))
    assert animal.name == f"trn{name}({anticodon.lower()})"
    assert other.name == f"trn{name[0]}({anticodon.lower()})"
    for each in (animal, other):
        bare = each.feature().without("product", "anticodon")
        assert amino_acid(bare) == amino_acid_of(bare) == name[0]


def test_an_edited_anticodon_is_written_as_two_triplets():
    with pytest.raises(InputError, match="GCC>GTC"):
        replace(ANIMALS, edited_anticodons=("GCC",))


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_the_best_subset_of_a_few(seed):
    rng = np.random.default_rng(seed)
    values, pairs = rng.normal(3, 5, 9), np.triu(rng.choice([0, 0, 2, -1000], (9, 9)), 1)

    def total(members):
        return sum(values[k] for k in members) + sum(pairs[ij] for ij in combinations(members, 2))

    best = max((each for n in range(10) for each in combinations(range(9), n)), key=total)
    assert tuple(best_subset(values, (pairs + pairs.T).astype(float))) == best


def candidate(score, start, letter="A"):
    return TrnaCandidate(score, Span(start, start + 60), Strand.FORWARD, 25, letter, "TGC")


@pytest.mark.parametrize("second", [1060, 3060])
def test_a_weak_fold_that_fills_a_gap_beats_a_better_one_inside_a_gene(second):
    spans = Span(second - 900, second - 60), Span(second, second + 900)
    genes = [Gene("cox1", Strand.FORWARD, (span,)) for span in spans]
    inside, between = candidate(12, second + 400), candidate(2, second - 60)
    genome = Genome("g", "A" * 5000)
    assert packed_in(genome, [inside, between], [], genes, 0) == [between]
    assert packed_in(genome, [inside, between], [], [], 0) == [inside]


def test_a_fold_gives_way_if_its_isotype_has_another_place():
    rivals = candidate(20, 100), candidate(18, 105, "C"), candidate(15, 900)
    assert set(packed_in(Genome("g", "A" * 5000), rivals, [], [], 0)) == set(rivals[1:])


def test_an_rrna_ends_at_a_protein_gene_and_at_the_other_rrna(make):
    rns, rnl = (make.rrna(name, group="animals") for name in ("rns", "rnl"))
    dna = make.spacer(1100) + rns + make.spacer(90) + rnl + make.spacer(2000)
    gene = Gene("nad1", Strand.FORWARD, (Span(100, 1000),))
    _, (small, large) = find_rnas(Genome("g", dna), ANIMALS, shipped_rna_library(), [gene])
    assert (small.span.start, small.span.end) == (1000, large.span.start)
    assert 0 <= small.span.end - 1100 - len(rns) <= 90


def test_records_without_trnas_teach_their_lineage_a_model(make):
    def record(number, taxon, labelled):
        anticodons = ("GTC", "TTT", "GAA", "TAC", "GTG", "TGC", "TCC", "TGG")
        dna = "".join(make.spacer(27) + make.trna(each) for each in anticodons)
        genome = Genome(f"g{number}", dna, code=5)
        features = [each.feature() for each in find_trnas(genome, animal=True)] if labelled else []
        header = Header((("ORGANISM", f"G{number} ficta\nMetazoa; {taxon}."),))
        return Record(genome, None, f"G{number} ficta", features, header)

    known = [record(k, "Annelida", True) for k in range(4)]
    library = train_library([*known, record(9, "Nematoda", False)])
    assert [each.lineage for each in library.cloverleaves] == ["", "Annelida", "Nematoda"]


def tiled(origin=0, gap=900):
    """A circle of 12 proteins, two rRNAs and 20 tRNAs, each of 100 bases, and then a gap."""
    genome = Genome("g", "A" * (3400 + gap), code=5)
    starts = [genome.wrap(100 * k - origin) for k in range(34)]
    spans = [Span(start, start + 100) for start in starts]
    genes = [Gene("cox1", Strand.FORWARD, (span,)) for span in spans[:12]]
    large = [
        RibosomalRna(name, Strand.FORWARD, (span,), (), False, False, 99)
        for name, span in zip(("rns", "rnl"), spans[12:], strict=False)
    ]
    small = [TransferRna("A", "tgc", Strand.FORWARD, span, 30, "1..3", 50) for span in spans[14:]]
    return genome, ANIMALS, genes, [*large, *small]


@pytest.mark.parametrize(
    ("origin", "location"),
    [(0, "3401..4300"), (3800, "join(3901..4300,1..500)"), (50, "3351..4250")],
)
def test_the_control_region_is_the_largest_gap_wherever_the_origin_falls(origin, location):
    record = whole_record(*tiled(origin))
    (found,) = (each for each in record.features if each.kind == "D-loop")
    assert found.location(record.genome) == location
    assert "\tD_loop\t" in format_gff3([record])


def test_no_control_region_is_claimed_where_the_gap_may_be_something_else():
    genome, clade, genes, found = tiled()
    assert control_region(genome, clade, genes, found).parts == (Part(Span(3400, 4300)),)
    assert control_region(genome, clade, genes[3:], found) is None
    assert control_region(genome, clade, genes, found[1:]) is None
    assert control_region(replace(genome, circular=False), clade, genes, found) is None
    assert control_region(genome, shipped_clade("fungi"), genes, found) is None
    assert control_region(*tiled(gap=40)) is None
