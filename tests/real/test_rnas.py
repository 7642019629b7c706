"""The RNAs of real genomes, under the shipped library."""

from cristae import read_records
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome.clade import shipped_clade
from cristae.rna.search import find_rnas
from support.real import DATA


def test_an_aspartate_trna_with_the_anticodon_of_glycine_is_trnd():
    genome = read_records(DATA / "field" / "trnD-gcc.fa")[0].genome
    trnas, _ = find_rnas(genome, shipped_clade("animals"), shipped_rna_library())
    places = {each.name: each.feature().location(genome) for each in trnas}
    assert (len(places), places["trnD(gcc)"]) == (22, "7518..7585")
    assert "trnG(tcc)" in places


def test_a_nematode_has_all_its_trnas_though_they_lack_an_arm():
    (record,) = read_records(DATA / "animals" / "NC_001328.gb")
    trnas, rrnas = find_rnas(record.genome, record.clade, shipped_rna_library(), record.genes)
    recorded = sorted(each.span for each in record.features if each.kind == "tRNA")
    assert all(
        record.genome.overlap(span, found.span) > 45
        for span, found in zip(recorded, trnas, strict=True)
    )
    assert [each.name for each in rrnas] == ["rns", "rnl"]
