"""Submissions of made-up genomes, judged by NCBI's validator and read by Biopython."""

import gzip
import io
import random
import stat
from dataclasses import replace

import pytest
from Bio.Seq import Seq

from cristae.curation import Document, edits, prediction
from cristae.curation.genome_set.members import Member
from cristae.curation.samples import set_sample
from cristae.curation.submission.checks import objections
from cristae.curation.submission.entries import Submission
from cristae.curation.submission.files import submission_files
from cristae.curation.submission.review import reviewed
from cristae.curation.submission.validator import with_validation
from cristae.formats.coding import with_named_genes
from cristae.formats.insdc.databases import Database
from cristae.formats.insdc.sample_fields import SOURCE_FIELDS
from cristae.formats.insdc.submitter import Author, Submitter
from cristae.formats.records import read_records
from cristae.formats.writing import write
from cristae.genome import Feature, Genome, Record
from support import plants
from support.genome_sets import predicting
from support.rnas import trna
from support.validators import flat_records, needs_tbl2asn, validated, values

SUBMITTER = Submitter(
    (Author("O'Neil", "Åsa"),),
    'A "title"',
    "a@example.org",
    "Institute",
    "",
    "Street 1",
    "City",
    "",
    "1",
    "Peru",
)
SAMPLE = {"organism": "Aus bus", "geo_loc_name": "Peru: Cañete", "collection_date": "2020"}
SIZE = 6000


def coding(codons, seed=0):
    return "".join(
        random.Random(seed).choices(["GCT", "CCA", "GGT", "AAA", "TCC", "CAC"], k=codons)
    )


def member(pieces, rows, name="g", code=4, circular=True, sample=SAMPLE):
    """`pieces` has bases by their first position, from 1."""
    bases = random.Random(1).choices("ACGT", k=SIZE)
    for at, piece in pieces.items():
        bases[at - 1 : at - 1 + len(piece)] = piece
    genome = Genome(name, "".join(bases), circular, code, "length=6000 depth=1.00x")
    features = [Feature.parse(kind, at, genome, said.items()) for kind, at, said in rows]
    document = Document.of(with_named_genes(Record(genome, features=features)))
    return Member(set_sample(document, sample).document)


def awkward(**options):
    """cox1 runs over the origin in an intron with six ORFs, and much else that NCBI dislikes."""
    pieces = {5701: "ATG" + coding(49), 1801: coding(49) + "TAA", 3001: "N" * 120}
    rows = [
        ("gene", "join(5701..6000,1..1950)", {"gene": "cox1"}),
        ("CDS", "join(5701..5850,1801..1950)", {"gene": "cox1", "protein_id": "XP_1.1"}),
        ("intron", "join(5851..6000,1..1800)", {"gene": "cox1"}),
        ("CDS", "<5851..5970", {"gene": "orf39", "product": "maturase"}),
        ("misc_feature", "4001..4100", {"gene": "nad5", "note": "fragment of nad5"}),
    ]
    pieces[5851] = coding(39) + "TAA"
    for number in range(5):
        at = 101 + 300 * number
        pieces[at] = ("GTG" if number else "ATG") + coding(58, number) + "TAA"
        rows.append(("CDS", f"{at}..{at + 179}", {"gene": "orf59"}))
    for at in (2101, 2301):
        pieces[at] = trna("CAT")[:-1] + "AC"[at > 2200]
        rows.append(("tRNA", f"{at}..{at + 72}", {"gene": "trnM(cat)"}))
    return member(pieces, rows, "tig1|arrow|pilon", 3, **options)


def written(folder, members, database=Database.NCBI):
    submission = Submission.of(members, database, SUBMITTER)
    for name, data in submission_files(submission, objections(submission)).items():
        (folder / name).write_bytes(data)
    return folder


def checked(folder):
    return validated(folder / "submission.fsa", folder / "template.sbt")


@needs_tbl2asn
@pytest.mark.parametrize("prefix", ["", "ABC"])
def test_an_awkward_genome_draws_no_finding_and_keeps_its_genes(prefix, tmp_path):
    given = awkward(sample=SAMPLE | {"locus_tag_prefix": prefix})
    found, (record,) = checked(written(tmp_path, [given]))
    assert found == []
    assert (record.name, record.description) == (
        "tig1_arrow_pilon",
        "Aus bus mitochondrion, complete genome",
    )
    assert sorted(values(record, "gene", "gene")) == ["cox1", "trnM(cat)", "trnM(cat)-2"]
    assert sorted(values(record, "CDS", "standard_name")) == [
        "orf39",
        "orf59",
        *(f"orf59-{n}" for n in range(2, 6)),
    ]
    assert values(record, "CDS", "gene").count("cox1") == (7 if prefix else 1)
    assert len(set(values(record, "gene", "locus_tag"))) == (3 if prefix else 0)
    proteins = {
        str(Seq(each.bases(given.genome)).translate(3))[1:-1]
        for each in given.document.features
        if each.codes
    }
    assert {each[1:] for each in values(record, "CDS", "translation")} == proteins
    assert values(record, "assembly_gap", "estimated_length") == ["120"]
    assert record.annotations["references"][0].authors == "O'Neil,A."
    assert "tig1|arrow|pilon\t\ttig1_arrow_pilon" in (tmp_path / "names.tsv").read_text()


@needs_tbl2asn
def test_a_plain_table_draws_no_error_and_reads_back(tmp_path):
    record = replace(awkward().document.record(), organism="Aus bus")
    gap = Feature.parse("gap", "3001..3120", record.genome, [("estimated_length", "120")])
    kept = (each.without("protein_id") for each in record.features)
    write(replace(record, features=(*kept, gap)), tmp_path / "a.tbl")
    found, _ = validated(tmp_path / "a.fsa")
    assert {(severity, code) for severity, code, _ in found} == {
        ("WARNING", "GeneXrefWithoutGene"),
        ("WARNING", "MissingTrnaAA"),
    }
    (back,) = read_records(tmp_path / "a.tbl")
    assert back.features[-1] == gap and not any(each.has("exception") for each in back.features)


@needs_tbl2asn
@pytest.mark.parametrize("after", ["A", "C"])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_stop_of_two_bases_draws_no_finding(after, reverse, tmp_path):
    given = member(
        {101: "ATG" + coding(60) + "TA" + after}, [("CDS", "101..285", {"gene": "nad3"})], code=2
    )
    document = edits.reverse_complement(given.document).document if reverse else given.document
    found, (record,) = checked(written(tmp_path, [Member(document)]))
    assert (found, len(values(record, "CDS", "translation")[0])) == ([], 61)


@needs_tbl2asn
@pytest.mark.parametrize("split", [False, True])
def test_edited_and_trans_spliced_genes_keep_their_proteins(split, tmp_path):
    genomes = plants.chromosomes() if split else [plants.plant()[0]]
    model = prediction.model_used("plant")
    documents = [Document.of(Record(each, None, "Aus bus"), model=model) for each in genomes]
    members = [Member(d, prediction.annotate(d)) for d in prediction.as_contigs(documents)]
    found, records = checked(written(tmp_path, members))
    assert found == []
    made = {
        f.qualifiers["gene"][0]: f.qualifiers["translation"][0]
        for r in records
        for f in r.features
        if f.type == "CDS"
    }
    ours = {
        f.name: f.get("translation") for m in members for f in m.annotation.described if f.codes
    }
    assert (
        ours["nad4L"]
        == made["nad4L"]
        != str(Seq(members[0].by_name["nad4L"][0].feature.bases(genomes[0])).translate())[:-1]
    )
    assert made["nad1"] == (ours["nad1"][:128] if split else ours["nad1"])
    assert records[0].description.endswith("partial sequence" if split else "complete genome")


@needs_tbl2asn
def test_ncbi_takes_every_source_qualifier_as_it_was_entered(tmp_path):
    sample = {key: f"a=[{key}]" for key in SOURCE_FIELDS} | SAMPLE
    sample |= {
        "organism": "[Aus] bus",
        "lat_lon": "13.07 S 76.38 W",
        "altitude": "-3 m",
        "db_xref": "taxon:1",
    }
    sample |= {"culture_collection": "CBS:1", "geo_loc_name": "Peru", "biosample": "SAMN01"}
    _, (record,) = checked(written(tmp_path, [awkward(sample=sample)]))
    said = {key: own[0] for key, own in record.features[0].qualifiers.items()}
    said["geo_loc_name"] = said["country"]
    said["note"], _, said["breed"] = said["note"].partition("; breed: ")  # As tbl2asn shows it.
    assert {key: said.get(key) for key in SOURCE_FIELDS} == {
        key: sample[key] for key in SOURCE_FIELDS
    }
    assert record.dbxrefs == ["BioSample:SAMN01"]


GOOD = "ATG" + coding(60) + "TAA"
FAULTS = {
    "InternalStop": ({101: GOOD[:60] + "TAG" + GOOD[63:]}, ("CDS", "101..286", {"gene": "nad3"})),
    "NoStop": ({101: GOOD}, ("CDS", "101..280", {"gene": "nad3"})),
    "StartCodon": ({101: GOOD}, ("CDS", "107..286", {"gene": "nad3"})),
    "ShortIntron": (
        {101: GOOD[:90] + "C" + GOOD[90:]},
        ("CDS", "join(101..190,192..287)", {"gene": "nad3"}),
    ),
    "MissingTrnaAA": ({101: trna("TTT")}, ("tRNA", "101..173", {})),
    "MixedStrand": ({}, ("misc_feature", "join(1..9,complement(20..29))", {"note": "odd"})),
    "TerminalNs": ({1: "NNN", 101: GOOD}, ("CDS", "101..286", {"gene": "nad3"})),
    "FeatureBeginsOrEndsInGap": (
        {101: trna("TTT"), 95: "N" * 12},
        ("tRNA", "101..173", {"product": "tRNA-Lys"}),
    ),
    "PartialProblem": ({101: GOOD}, ("CDS", "<107..286", {"gene": "nad3"})),
}


def faulty(code):
    pieces, row = FAULTS[code]
    rows = [row, ("CDS", "1001..1186", {"gene": "atp9"})]
    return member(
        pieces | {1001: GOOD}, rows, circular=False, sample=SAMPLE | {"geo_loc_name": "Peru"}
    )


def own_findings(given):
    return objections(Submission.of([given], Database.NCBI, SUBMITTER))


@needs_tbl2asn
@pytest.mark.parametrize("code", FAULTS)
def test_the_check_finds_what_the_validator_does_and_its_fix_satisfies_both(code, tmp_path):
    given = faulty(code)
    (own,) = own_findings(given)
    assert own.code == code and own.span.start < 110
    assert code in {each for _, each, _ in checked(written(tmp_path, [given]))[0]}
    assert bool(own.fix) == (code != "PartialProblem")
    if own.fix:
        mended = Member(own.fix.edit(given.document).document)
        assert {each.code for each in own_findings(mended)} <= {"CorrectedSequence"}
        assert checked(written(tmp_path, [mended]))[0] == []


def test_a_fix_of_a_predicted_gene_curates_it():
    given = faulty("NoStop")
    document = replace(given.document, features=())
    predicted = Member(document, predicting(given.genome, given.document.genes).annotation)
    (own,) = (each for each in own_findings(predicted) if each.code == "NoStop")
    (gene,) = own.fix.edit(document).document.genes
    assert (gene.name, gene.span.end) == ("nad3", 286)
    only_curated = Submission.of([predicted], Database.NCBI, SUBMITTER, predicted=False)
    assert [each.code for each in objections(only_curated)] == ["NoFeatures"]


@needs_tbl2asn
def test_the_validators_findings_lead_to_their_features_and_repeat_none():
    dna = GOOD[:90] + "G" * 99 + GOOD[90:93] + "G" * 99 + GOOD[93:]
    short = member({101: dna}, [("CDS", "join(101..190,290..292,392..484)", {"gene": "cob"})], "h")
    submission = Submission.of([faulty("InternalStop"), short], Database.NCBI, SUBMITTER)
    found, checkers = reviewed(submission)
    said = [(e.code, e.index, e.feature.name, e.by) for e in found if e.feature]
    assert checkers.startswith("Cristae and t") and said[0] == (
        "InternalStop",
        0,
        "nad3",
        "Cristae",
    )
    assert [each[:3] for each in said[1:]] == [
        ("StopInProtein", 0, "nad3"),
        ("ShortExon", 1, "cob"),
    ]


def test_a_validator_that_fails_is_a_finding(tmp_path):
    program = tmp_path / "table2asn"
    program.write_text("#!/bin/sh\necho this copy is too old; exit 1\n")
    program.chmod(stat.S_IRWXU)
    (found,) = with_validation(
        Submission.of([awkward()], Database.NCBI, SUBMITTER), [], str(program)
    )
    assert found.message == "table2asn failed: this copy is too old"


FOR_ENA = SAMPLE | {
    "bioproject": "PRJEB1", "biosample": "SAMEA2", "coverage": "80", "assembly_method": "Flye v. 2",
    "sequencing_technology": "PacBio", "locus_tag_prefix": "ABC", "sequence_id": "m1",
}  # fmt: skip


def test_ena_gets_a_manifest_a_flat_file_and_a_list_of_chromosomes(tmp_path):
    given = awkward(sample=FOR_ENA)
    written(tmp_path, [given], Database.ENA)
    manifest = dict(
        line.split("\t") for line in (tmp_path / "m1.manifest.txt").read_text().splitlines()
    )
    flat, listed = (
        gzip.decompress((tmp_path / manifest.pop(key)).read_bytes()).decode("ascii")
        for key in ("FLATFILE", "CHROMOSOME_LIST")
    )
    assert manifest == {
        "STUDY": "PRJEB1", "SAMPLE": "SAMEA2", "COVERAGE": "80", "PROGRAM": "Flye v. 2",
        "PLATFORM": "PacBio", "ASSEMBLYNAME": "m1", "ASSEMBLY_TYPE": "clone or isolate",
        "MOLECULETYPE": "genomic DNA",
    }  # fmt: skip
    assert listed == "m1\tMIT\tCircular-Chromosome\tMitochondrion\n"
    assert "\nAC * _m1\n" in flat and "\nPR   Project:PRJEB1;\n" in flat
    (record,) = flat_records(io.StringIO(flat), "embl")
    assert (record.seq, record.annotations["topology"]) == (given.genome.sequence, "circular")
    for cds in (each for each in record.features if each.type == "CDS"):
        assert cds.extract(record.seq).translate(3)[1:-1] == cds.qualifiers["translation"][0][1:]
    assert len(values(record, "CDS", "locus_tag")) == 7


def test_what_ena_requires_of_a_sample_is_asked_for():
    found = objections(Submission.of([awkward()], Database.ENA, Submitter()))
    assert {each.field for each in found if each.severity == "error"} == {
        "bioproject", "biosample", "coverage", "assembly_method", "sequencing_technology",
    }  # fmt: skip


def test_ddbj_gets_five_columns_and_sequences_that_end_in_slashes(tmp_path):
    given = awkward(sample=FOR_ENA)
    written(tmp_path, [given], Database.DDBJ)
    rows = [
        line.split("\t") for line in (tmp_path / "submission.ann").read_text("ascii").splitlines()
    ]
    assert {len(row) for row in rows} == {5}
    assert [row[0] for row in rows if row[0]] == ["COMMON", "m1"]
    kinds = [row[1] for row in rows if row[1]]
    assert kinds[:6] == ["SUBMITTER", "REFERENCE", "DBLINK", "ST_COMMENT", "TOPOLOGY", "source"]
    assert (kinds.count("CDS"), kinds.count("gene")) == (7, 0)
    said = [tuple(row[3:]) for row in rows]
    assert {("contact", "Asa O'Neil"), ("project", "PRJEB1"), ("circular", "")} <= set(said)
    assert "translation" not in dict(said)
    name, *lines, end = (tmp_path / "submission.fasta").read_text().splitlines()
    assert (name, "".join(lines).upper(), end) == (">m1", given.genome.sequence, "//")
