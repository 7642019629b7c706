import random
from dataclasses import replace

import pytest
from Bio.Seq import Seq
from Bio.SeqFeature import Location

from cristae.genome import (
    Feature,
    Gene,
    Genome,
    IntronGroup,
    Record,
    Span,
    Strand,
    cds_of,
    gene_features,
)

GENOME = Genome("m", "".join(random.Random(2).choices("ACGT", k=90)), code=4)
LOCATIONS = [
    "7",
    "<1..>90",
    "join(80..90,1..7)",
    "complement(join(<60..70,85..90,1..4,20..>22))",
    "join(50..59,complement(10..19),30..32)",
    "join(50..59,10..19,70..72)",
    "join(10..20,20..30)",
    "order(3..9,40..44)",
]


@pytest.mark.parametrize(
    "text", [*LOCATIONS, "5^6", "90^1", "join(1..5,XX000001.1:200..300)", "(3.5)..20", "4.9"]
)
def test_a_location_survives_as_text(text):
    qualifiers = (("note", "a"), ("pseudo", None), ("note", ""))
    feature = Feature.parse("misc_feature", text, GENOME, qualifiers)
    assert feature.location(GENOME) == text
    assert feature.qualifiers == qualifiers


@pytest.mark.parametrize("text", LOCATIONS)
def test_a_feature_keeps_its_bases_under_every_rotation_and_the_mirror(text):
    def extracted(feature, genome):
        return Location.fromstring(feature.location(genome)).extract(Seq(genome.sequence))

    feature = Feature.parse("tRNA", text, GENOME)
    bases = extracted(feature, GENOME)
    assert feature.bases(GENOME) == bases
    assert extracted(feature.mirrored(GENOME), GENOME.reverse_complement()) == bases
    for origin in range(len(GENOME)):
        moved = feature.shifted(-origin, GENOME)
        assert extracted(moved, GENOME.rotated(origin)) == bases
        assert Feature.parse("tRNA", moved.location(GENOME), GENOME) == moved
        assert moved.shifted(origin, GENOME) == feature


def test_an_anticodon_follows_its_trna_and_the_source_stays():
    trna = Feature.parse("tRNA", "1..70", GENOME, [("anticodon", "(pos:31..33,aa:Trp)")])
    assert trna.shifted(-31, GENOME).get("anticodon") == "(pos:join(90,1..2),aa:Trp)"
    assert trna.mirrored(GENOME).get("anticodon") == "(pos:complement(58..60),aa:Trp)"
    source = Feature.parse("source", "1..90", GENOME)
    assert source.shifted(5, GENOME) == source.mirrored(GENOME) == source


def test_a_gene_becomes_features_and_comes_back():
    exons = (Span(70, 76), Span(85, 96), Span(110, 113))
    gene = Gene("cob", Strand.REVERSE, exons, (IntronGroup.TWO, None), 2, partial_start=True)
    features = gene_features(gene, GENOME, [("note", "a"), ("locus_tag", "T1"), ("note", "b")])
    assert [(each.kind, each.location(GENOME)) for each in features] == [
        ("gene", "complement(join(71..90,1..>23))"),
        ("CDS", "complement(join(71..76,86..90,1..6,21..>23))"),
        ("intron", "complement(7..20)"),
        ("intron", "complement(77..85)"),
    ]
    assert features[1].qualifiers[:-1] == (
        *(("gene", "cob"), ("note", "a"), ("locus_tag", "T1"), ("note", "b")),
        *(("codon_start", "3"), ("transl_table", "4"), ("product", "cytochrome b")),
    )
    assert features[3].get("note") == "group II intron"
    assert features[1].gene == gene
    assert Record(GENOME, (gene,), features=features).features == features


@pytest.mark.parametrize(("end", "place"), [(7, "7"), (8, "7..8")])
def test_a_stop_that_polyadenylation_completes_is_stated_until_the_gene_changes(end, place):
    genome = Genome("m", "ATATGATAAC", code=2)
    cds = cds_of(Gene("nad1", Strand.FORWARD, (Span(0, end),)), genome)
    assert (cds.get("transl_except"), cds.get("translation")) == (f"(pos:{place},aa:TERM)", "MW")
    whole = Gene("nad1", Strand.FORWARD, (Span(0, 9),))
    assert cds_of(whole, genome, cds.qualifiers) == cds_of(whole, genome)


def test_records_whose_genes_have_other_names_differ():
    gene = Gene("cox1", Strand.FORWARD, (Span(0, 9),))
    record = Record(GENOME, [gene])
    assert (
        replace(record, genes=[gene]) == record != replace(record, genes=[replace(gene, name="b")])
    )
