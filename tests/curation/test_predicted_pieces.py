"""Predicted genes that are trans-spliced, edited or begin oddly, on their way to a file."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement

from cristae import format_records, write
from cristae.annotation.apart import Apart
from cristae.curation import Document, Status, edits, export, prediction
from cristae.curation.checks import problems
from cristae.curation.checks.audit import disagreements
from cristae.curation.checks.problem import Reason
from cristae.curation.contigs import linked
from cristae.curation.disputes.finding import find_disputes
from cristae.curation.disputes.siding import take_side
from cristae.curation.disputes.thresholds import thresholds
from cristae.curation.project_file import Contents, pack_project, unpack_project
from cristae.decoding import explain
from cristae.errors import EditError
from cristae.evaluation import compare
from cristae.evaluation.accuracy import same_parts
from cristae.formats.records import read_annotated
from cristae.genome import Confidence, Feature, Part, Record, Span, Strand
from cristae.hints import Bonuses, Hint, Interval, Label
from cristae.reports.gene_confidence import review_table
from cristae.reports.summary_table import summary_row
from support.plants import chromosomes, places_of, plant, reads_with, sites_of

ACROSS = "join(10001..10384,complement(2:10501..10773),3:2001..2318)"


class Case:
    def __init__(self, document):
        self.analysis = prediction.analyse(document)
        self.document = prediction.with_choices(document, self.analysis)
        self.prediction = prediction.predict(self.document, self.analysis)
        self.found = self.prediction.annotation

    def gene(self, name):
        return next(each for each in self.found.genes if each.name == name)

    def accepted(self):
        document = self.document
        for gene in self.found.genes:
            document = edits.accept(document, gene, self.found.described).document
        for cds in self.found.pieced:
            document = edits.adopt(document, cds).document
        return document

    def problems(self, document):
        return problems(document, self.analysis, self.found.genes, self.found)

    def flaws(self, document):
        return [p.message for p in self.problems(document) if p.reason is not Reason.MISSING_GENE]

    def exported(self, document):
        return export.records_of([(document, self.found)], predicted=True)[0]


def named(features, name):
    return next(each for each in features if each.codes and each.name == name)


@pytest.fixture(scope="module")
def case():
    document = Document(plant()[0], "Planta ficta", sought=frozenset({"proteins"}))
    return Case(document)


@pytest.fixture(scope="module")
def split():
    documents = [Document(each, sought=frozenset({"proteins"})) for each in chromosomes()]
    return list(map(Case, prediction.as_contigs(documents)))


def test_the_pieces_are_one_gene_with_a_reason_and_the_fragment_is_a_mark(case):
    (nad1,) = case.found.pieced
    assert places_of(nad1) == plant()[1]["nad1"].places
    assert "pieces" in nad1.confidence.reason
    assert [each.get("note") for each in case.found.proposals if each != nad1] == [
        "fragment of cox1"
    ]


def test_it_counts_in_the_summary_and_the_review_table(case):
    rows = [line.split("\t") for line in review_table(case.found).splitlines()[1:]]
    assert [row[2] for row in rows if row[1] == "nad1"] == ["10001-10384,22001-22273,26001-26318"]
    assert [row[3] for row in rows] == sorted(row[3] for row in rows)
    sure = Confidence(1.0, (1.0,), ())
    others = tuple(replace(gene, confidence=sure) for gene in case.found.genes)
    row = summary_row(replace(case.found, genes=others), {"proteins"})
    assert (row["genes"], row["introns"], row["least_sure_gene"]) == (8, 2, "nad1")


def test_it_is_accepted_by_its_confidence_and_not_with_the_rnas(case):
    (nad1,) = pieced = case.found.pieced
    taken = edits.accept_proposals(case.document, case.found.proposals).document
    assert [each.kind for each in taken.features] == ["misc_feature"]
    with pytest.raises(EditError):
        edits.accept_confident(case.document, (), nad1.confidence.gene + 0.01, pieced=pieced)
    taken = edits.accept_confident(case.document, (), nad1.confidence.gene, pieced=pieced).document
    assert [(each.parts, each.status) for each in taken.features] == [(nad1.parts, Status.ACCEPTED)]


def test_a_rejected_one_is_neither_exported_nor_missed(case):
    document = edits.reject_proposal(case.document, case.found.pieced[0]).document
    assert "nad1" not in format_records([case.exported(document)], "gb")
    assert "there is no nad1, but one is predicted" not in [
        p.message for p in case.problems(document)
    ]


def test_accepted_genes_say_all_that_was_predicted_and_have_no_problem(case):
    document = case.accepted()
    assert case.flaws(document) == []
    assert disagreements(document, case.prediction.posterior(), None, case.found) == ()
    ours, predicted = (
        [row for row in format_records([each], "gff3").splitlines() if "\tregion\t" not in row]
        for each in (case.exported(document), case.found.record)
    )
    assert ours == predicted


@pytest.mark.parametrize("name", ["nad1", "nad4L"])
def test_the_fix_for_a_missing_gene_brings_its_edits(case, name):
    said = f"there is no {name}, but one is predicted"
    fix = next(each.fix for each in case.problems(case.document) if each.message == said)
    document = fix.edit(case.document).document
    assert sites_of(document.features[0]) == sites_of(named(case.found.described, name))
    assert case.flaws(document) == []


def test_a_curated_gene_that_takes_the_prediction_takes_the_edit_that_makes_its_start(case):
    gene = case.gene("nad4L")
    short = replace(gene, exons=(Span(gene.span.start + 30, gene.span.end),))
    document = edits.create(case.document, "CDS", short).document
    document = edits.promote(document, gene, case.found.described).document
    predicted = named(case.found.described, "nad4L")
    assert document.features[0].get("translation") == predicted.get("translation")
    assert case.flaws(document) == []


def test_a_changed_piece_is_a_difference_whose_fix_restores_it(case):
    document = case.accepted()
    nad1 = named(document.features, "nad1")
    changed = edits.move_edge(document, nad1.id, 0, 10_381, left=False).document
    (found,) = disagreements(changed, case.prediction.posterior(), None, case.found)
    assert [each.span for each in found.differences] == [Span(10_381, 10_384)]
    restored = found.fix.edit(changed).document.find(nad1.id)
    assert (restored.parts, restored.qualifiers) == (nad1.parts, nad1.qualifiers)


def test_an_edited_start_is_no_obstacle_to_a_gene(case):
    gene = case.gene("nad4L")
    assert gene.cds(plant()[0]).startswith("ACG")
    assert explain(case.prediction.decoding, gene, gene).obstacle == ""


def test_edits_that_the_reads_gave_are_no_dispute(case):
    reads = reads_with(place for truth in plant()[1].values() for place in truth.edits)
    document = replace(case.document, reads=(reads,))
    made = prediction.predict(document, prediction.analyse(document, case.analysis))
    assert not find_disputes(document, made, made.annotation.proposals).places


def test_hints_on_it_make_up_no_gene_and_a_wrong_one_is_a_dispute_that_curates_it(case):
    def hint(*edges):
        labels = Label.EXON, Label.INTRON, Label.EXON
        spans = map(Span, edges, edges[1:])
        return Hint(tuple(map(Interval, spans, labels, [Strand.FORWARD] * 3)), "mine")

    hints = hint(10_030, 10_380), hint(26_020, 26_090, 26_180, 26_250)
    document = replace(case.document, hints=hints, bonuses=Bonuses({"mine": 200.0}))
    made = prediction.predict(document, prediction.analyse(document, case.analysis))
    assert made.genes == case.prediction.genes
    (place,) = find_disputes(document, made, made.annotation.proposals).places
    assert thresholds(made.decoding, [place.chief]) == {}
    (nad1,) = take_side(document, made.decoding, place.chief, str).change.document.features
    assert [part.span for part in nad1.parts[2:]] == [Span(26_000, 26_090), Span(26_180, 26_318)]


def test_it_is_scored_as_one_gene(case):
    genome, (nad1,) = case.document.genome, case.found.pieced
    other = replace(nad1, parts=(nad1.parts[0].at(Span(10_003, 10_384)), *nad1.parts[1:]))
    same, unlike = (compare(genome, [nad1], [each]) for each in (nad1, other))
    assert (same.gene.right, same.gene.reference, same.intron.reference) == (1, 1, 0)
    assert (unlike.gene.right, unlike.exon.right, unlike.exon.reference) == (0, 2, 3)


def test_a_record_that_leaves_out_the_flag_of_parts_in_line_has_the_same_gene(case):
    genome, place = case.document.genome, "join(1001..1300,15001..15300)"
    plain, flagged = (
        Feature.parse("CDS", place, genome, q) for q in ([], [("trans_splicing", None)])
    )
    assert (len(plain.runs), len(flagged.runs)) == (1, 2)
    assert same_parts(genome, plain, flagged)


@pytest.mark.parametrize("ending", ["gb", "embl", "gff3", "tbl"])
def test_an_export_reads_back_with_the_same_genes_sites_and_proteins(case, ending, tmp_path):
    write(case.exported(case.accepted()), tmp_path / f"plant.{ending}")
    back = Document.of(read_annotated(tmp_path / f"plant.{ending}")[0])
    for cds in (each for each in case.found.described if each.codes):
        own = named(back.features, cds.name)
        assert (own.parts, sites_of(own)) == (cds.parts, sites_of(cds))
        assert own.get("translation") == cds.get("translation")
        assert own.has("trans_splicing") == (cds.name == "nad1")


def test_each_cds_row_has_a_score_a_gene_a_code_and_what_ties_it_to_the_others(case):
    rows = [line.split("\t") for line in case.prediction.format("gff3").splitlines()]
    ties = {}
    for row in (row for row in rows if row[2:3] == ["CDS"]):
        said = dict(pair.split("=") for pair in row[8].split(";"))
        assert 0 < float(row[5]) <= 1
        assert said["transl_table"] == "1"
        ties.setdefault(said["gene"], set()).add(said.get("Parent", said["ID"]))
    assert {name: len(own) for name, own in ties.items()} == dict.fromkeys(plant()[1], 1)


@pytest.mark.skipif(not shutil.which("gt"), reason="needs GenomeTools")
def test_the_gff3_is_valid(case, split, tmp_path):
    write([case.found.record, *(each.found.record for each in split)], tmp_path / "p.gff3")
    subprocess.run(["gt", "gff3validator", tmp_path / "p.gff3"], check=True, capture_output=True)


@pytest.mark.skipif(not shutil.which("tbl2asn"), reason="needs tbl2asn")
def test_ncbis_validator_finds_no_error_and_keeps_the_strand_of_a_site(case, tmp_path):
    write(case.exported(case.document), tmp_path / "p.tbl")
    template = Path(__file__).parents[1] / "real" / "submitter.sbt"
    command = ["tbl2asn", "-t", template, "-i", "p.fsa", "-a", "s", "-V", "vb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert "ERROR" not in (tmp_path / "p.val").read_text()
    at, _ = next(iter(sites_of(named(case.found.described, "cob"))))
    assert f"misc_feature    complement({at + 1})" in (tmp_path / "p.gbf").read_text()


def test_a_gene_across_records_is_on_the_first_and_marked_on_the_others(split):
    (nad1,) = split[0].found.pieced
    assert nad1.location(split[0].document.genome) == ACROSS
    assert len(nad1.get("translation")) == len(plant()[1]["nad1"].protein)
    for other in split[1:]:
        notes = [each.get("note") for each in other.found.proposals]
        assert "part of trans-spliced nad1, which begins on 1" in notes


def test_a_later_part_leaves_its_intron_free_for_other_genes(split):
    (joined,) = split[2].analysis.apart.genes
    mark = replace(split[2].analysis.apart.marks[-1], parts=(Part(Span(2000, 6000)),))
    assert Apart((joined,), (mark,)).taken == [Span(2000, 2318)]


def test_a_gene_across_records_is_exported_whole(split, tmp_path):
    first, dna = split[0], plant()[0].sequence
    record = first.exported(first.accepted())
    for ending in ("gb", "gff3"):
        write(record, tmp_path / f"p.{ending}")
        back = named(read_annotated(tmp_path / f"p.{ending}")[0].features, "nad1")
        assert back.location(record.genome) == ACROSS
    write(record, tmp_path / "p.fna")
    places = plant()[1]["nad1"].places
    bases = "".join(dna[at] if way > 0 else reverse_complement(dna[at]) for at, way in places)
    assert SeqIO.to_dict(SeqIO.parse(tmp_path / "p.fna", "fasta"))["1_nad1"].seq == bases
    table = format_records([record], "tbl")
    assert "10001\t>10384\tCDS" in table
    assert ACROSS in table


def test_a_reopened_project_joins_its_own_records_and_no_others(split):
    stranger = replace(split[1].document, genome=replace(plant()[0], name="x"), first_contig="")
    packed = pack_project(Contents((*(each.document for each in split), stranger)))
    first, *_, last = unpack_project(packed, "p.cristae").documents
    assert ([each.name for each in first.contigs], last.contigs) == (["2", "3"], ())
    assert prediction.annotate(first).pieced == split[0].found.pieced


def test_its_coordinates_are_typed_and_its_edits_on_other_records_stay(split):
    first = split[0]
    document = first.accepted()
    old = named(document.features, "nad1")
    shorter = edits.set_coordinates(document, old.id, ACROSS.replace("3:2001", "3:2004")).document
    protein = old.get("translation")
    assert shorter.find(old.id).get("translation") == protein[:219] + protein[220:]
    assert first.flaws(document) == first.flaws(shorter) == []
    with pytest.raises(EditError, match="no record of this genome"):
        edits.set_coordinates(document, old.id, ACROSS.replace("3:", "4:"))


def test_turning_another_record_round_is_a_problem_for_the_gene(split):
    turned = edits.reverse_complement(split[1].document).document
    document, *_ = linked([split[0].accepted(), turned, split[2].document])
    assert split[0].flaws(document) == [
        "nad1 does not spell its protein and a stop with its parts in 2, 3"
    ]


def test_matr_keeps_its_name_though_its_product_is_a_maturase(case, tmp_path):
    gene = replace(case.gene("cox1"), name="matR")
    write(Record(case.document.genome, [gene]), tmp_path / "p.gb")
    assert [each.name for each in read_annotated(tmp_path / "p.gb")[0].genes] == ["matR"]
