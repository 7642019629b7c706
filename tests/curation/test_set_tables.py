from dataclasses import replace
from functools import partial

import pytest

from cristae.curation import Document, edits
from cristae.curation.genome_set.departures import departures
from cristae.curation.genome_set.gene_order import GeneOrder
from cristae.curation.genome_set.intron_sites import IntronTable
from cristae.curation.genome_set.matrix import GeneMatrix
from cristae.curation.genome_set.members import Member
from cristae.curation.genome_set.titles import titles_of
from cristae.formats.fasta import parse_fasta
from cristae.orfs.references import REFERENCES
from support import curating
from support.sets import USUAL, edited, kin, made_up

WITHOUT_COB = {name: length for name, length in USUAL.items() if name != "cob"}


def said(members):
    return [(each.index, str(each)) for each in departures(members)]


def test_a_gene_of_another_length_stands_out_and_its_relatives_do_not():
    others = [made_up(f"g{n}", USUAL | {"nad5": n}) for n in (658, 659, 660, 661, 664)]
    assert said([*others, made_up("odd", USUAL | {"nad5": 613})]) == [
        (5, "nad5 has 613 residues, where its 5 near relatives have about 660")
    ]


def test_a_mixed_set_is_judged_lineage_by_lineage():
    strangers = kin(2, lineage=1, genes=WITHOUT_COB | {"nad5": 500})
    assert said([*kin(6), *strangers, made_up("alone", {"cox1": 300}, lineage=2)]) == []


def test_two_usual_lengths_among_relatives_are_no_departure():
    longer = [made_up(f"g{n}", USUAL | {"nad5": 700}) for n in range(3)]
    assert said([*kin(3), *longer]) == []


def test_a_gene_is_missing_only_once_the_genome_is_predicted():
    assert said([made_up("g", WITHOUT_COB), *kin(3)]) == [
        (0, "cob is missing, though its 3 near relatives have it")
    ]
    assert said([made_up("g", WITHOUT_COB, predicted=False), *kin(3)]) == []


def test_a_genome_without_relatives_misses_what_its_clade_always_has():
    assert said([made_up("g", {"cob": 390})]) == [
        (0, "cox1 is missing, though nearly all genomes of its group have it")
    ]


def test_a_gene_on_another_contig_is_not_missing():
    halves = made_up("a", WITHOUT_COB), made_up("b", {"cob": 390})
    contigs = [Member(replace(m.document, assembly=("fungi", 4)), m.annotation) for m in halves]
    matrix = GeneMatrix.of([*contigs, *kin(3)])
    (cob,) = (each for each in matrix.families if each.name == "cob")
    assert (matrix.departures, matrix.cell(0, [cob]).home) == ({}, 1)
    assert (0, "cob") in [(each.index, each.family.name) for each in departures([*halves, *kin(3)])]


def test_whole_genomes_of_one_file_are_not_taken_for_contigs():
    members = *kin(3), made_up("g", WITHOUT_COB)
    filed = [Member(replace(m.document, assembly=("fungi", 4)), m.annotation) for m in members]
    assert said(filed) == [(3, "cob is missing, though its 3 near relatives have it")]


def test_pseudogenes_partial_genes_and_copies_stand_out_unless_relatives_have_them_too():
    odd = made_up("odd", USUAL | {"cob'": 200}, said=[("atp6", "pseudo")])
    odd = edited(odd, partial(edits.set_partial, id=1, start=True, stop=False))
    where = ", where its 3 near relatives have one whole copy"
    assert sorted(said([odd, *kin(3)])) == [
        (0, f"atp6 is a pseudogene{where}"),
        (0, f"cob has 2 copies or pieces, of 390 and 200 residues{where}"),
        (0, f"cox1 is partial, with no start{where}"),
    ]
    assert said(kin(3, genes=USUAL | {"cob'": 390})) == []


def test_an_intron_a_few_bases_from_a_commoner_site_is_suspect():
    places = [[300], [300], [300], [302], [330], [300, 305]]
    cob = {"cob": REFERENCES["cob"]}
    table = IntronTable.of(
        [made_up(f"g{n}", cob, introns=[("cob", at) for at in own]) for n, own in enumerate(places)]
    )
    assert [(s.name, table.counts[s]) for s in table.sites] == [
        ("cobP300", 4), ("cobP302", 1), ("cobP305", 1), ("cobP330", 1),
    ]  # fmt: skip
    assert {(n, s.name): usual.name for (n, s), usual in table.suspects.items()} == {
        (3, "cobP302"): "cobP300"
    }


def test_introns_of_a_gene_with_no_reference_share_a_site_by_their_flanks():
    members = [
        made_up(f"g{n}", {"rps3": 200}, introns=[("rps3", at)])
        for n, at in enumerate((90, 90, 300))
    ]
    members[1] = edited(members[1], edits.reverse_complement)
    table = IntronTable.of(members)
    assert [(s.name, table.counts[s]) for s in table.sites] == [("rps3i90", 2), ("rps3i300", 1)]


@pytest.mark.parametrize(
    "edit", [None, edits.reverse_complement, partial(edits.move_origin, origin=180)]
)
def test_an_intron_has_its_length_its_stated_group_and_its_orf(edit):
    member = Member(curating.document())
    (row,) = IntronTable.of([edited(member, edit) if edit else member]).rows
    found = [(i.number, len(i.span), i.group and i.group.value, len(i.held)) for i in row.values()]
    assert found == [(1, 40, "I", 1), (2, 40, None, 0)]


def signed(row):
    return [("+" if each.strand > 0 else "-") + each.family.name for each in row]


def test_gene_order_is_the_same_from_any_origin_and_strand():
    one = made_up("g", {"cob": 390, "atp6": 250, "cox1": 500, "nad5": 660}, reverse=["atp6"])
    turned = edited(edited(one, edits.reverse_complement), partial(edits.move_origin, origin=1000))
    order = GeneOrder.of([one, turned, made_up("other")])
    assert signed(order.rows[0]) == signed(order.rows[1]) == ["+cox1", "+nad5", "+cob", "-atp6"]


def test_links_join_each_gene_to_one_of_its_name_in_the_next_genome():
    other = made_up("other", {"cox1": 500, "cob": 390, "cob'": 390, "nad5": 660})
    assert GeneOrder.of([made_up("g"), other]).links(0) == [(0, 0), (1, 3), (2, 1)]


def titled(*pairs):
    records = ((parse_fasta(f">{header}\nACGT\n", "x")[0], file) for header, file in pairs)
    return titles_of([replace(Document.of(record), file_name=file) for record, file in records])


@pytest.mark.parametrize(
    ("header", "file", "title"),
    [
        ("AB000001.1 Testus primus mitochondrion, complete genome", "a.fa", "Testus primus"),
        ("AB000001.1 TPA_asm: Testus primus f. sp. alter strain B2", "a.fa", "Testus primus"),
        ("AB000001.1 UNVERIFIED: Testus sp. XY-12 mitochondrion", "a.fa", "Testus sp. XY-12"),
        ("gi|1|ref|NC_000001.1| [Testus] primus mitochondrion", "a.fa", "[Testus] primus"),
        ("x [organism=Testus primus] Alter secundus", "a.fa", "Testus primus"),
        ("Testus_primus_mt", "a.fa", "Testus primus"),
        ("NC_000001.1_Testus_primus", "a.fa", "Testus primus"),
        ("contig_1", "Testus_primus.fasta.gz", "Testus primus"),
        ("NC_000001.1", "fungi.fa", "NC_000001.1"),
        ("NODE_1_length_4_cov_9.5", "K12.fasta", "K12"),
        ("1 length=4 depth=1.00x circular=true", "Final_assembly.fa", "Final_assembly"),
        ("tig00000001 Circularized assembly", "K12.contigs.fasta", "K12.contigs"),
        ("K12_mito Mitochondrial genome", "K12.fa", "K12_mito"),
        ("scaffold_1", "", "scaffold_1"),
    ],
)
def test_a_genome_goes_by_its_organism_or_else_by_what_tells_it_apart(header, file, title):
    assert titled((header, file)) == [title]


def test_genomes_of_one_species_and_contigs_of_one_file_are_told_apart():
    pairs = [("A1 Testus primus", ""), ("Testus_primus_B2", ""), ("c1", "K.fa"), ("c2", "K.fa")]
    assert titled(*pairs) == ["Testus primus A1", "Testus primus B2", "K c1", "K c2"]
