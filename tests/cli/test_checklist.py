import csv
from pathlib import Path

import pytest

from cristae import read_records, write
from cristae.annotation.analysis import Analysis
from cristae.annotation.fit_words import POOR_FIT
from cristae.formats.records import read_annotated
from cristae.genome import genetic_code

YEAST = "--model yeast"


def table(text):
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


@pytest.fixture
def plain(cristae):
    """A genome of cox2 and cox3 without introns, and its record."""
    assert cristae("simulate -o . --name p --genes cox2,cox3 --orfs 0 --introns 0").code == 0
    write(read_annotated("p.gff3"), "p.gb")
    return read_records("p.gb")[0]


def test_the_table_has_each_expected_gene_and_a_bad_file_fails_alone(cristae, plain):
    Path("twice.fa").write_text(f">=twice\n{plain.genome.sequence * 2}\n")
    outcome = cristae(f"checklist nowhere.fa p.gb twice.fa {YEAST} --no-search")
    assert outcome.code == 2 and "nowhere.fa: there is no such file" in outcome.err
    states = {(r["genome"], r["gene"]): (r["state"], r["source"]) for r in table(outcome.out)}
    assert states["p", "cox2"] == ("found", "annotated")
    assert states["p", "cox1"] == states["p", "rnl"] == ("missing", "")
    assert states["'=twice", "cox3"] == ("doubled", "predicted")


def test_a_gene_that_a_record_calls_an_orf_is_offered_and_identified(cristae, plain):
    cds = next(each for each in plain.features if each.kind == "CDS" and each.name == "cox3")
    text = Path("p.gb").read_text().replace('"cox3"', '"orf9"')
    Path("q.gb").write_text(text.replace(cds.get("product"), "hypothetical protein"))
    assert cristae(f"checklist q.gb {YEAST} -o list.tsv").out == ""
    gene, best, *_ = (r for r in table(Path("list.tsv").read_text()) if r["gene"] == "cox3")
    place = cds.location(plain.genome)
    assert gene["state"] == "missing"
    assert (best["state"], best["location"], best["strength"]) == ("candidate", place, "sure")
    for choice in ("", "--gene orf9", f"--location {place}"):
        rows = table(cristae(f"identify q.gb {YEAST} {choice}").out)
        assert [(r["family"], r["location"]) for r in rows if r["strength"] == "sure"] == [
            ("cox3", place)
        ]


def test_proteins_are_identified_without_a_genome(cristae, plain):
    gene = plain.genes[0]
    protein = gene.protein(plain.genome, genetic_code(plain.genome.code))
    Path("mine.faa").write_text(f">x\n{protein}\n>y\nMW\n")
    rows = table(cristae("identify --proteins mine.faa").out)
    assert (rows[0]["family"], rows[0]["strength"]) == (gene.name, "sure")
    assert (rows[-1]["query"], rows[-1]["strength"]) == ("y", "no match")
    lines = cristae("identify --proteins mine.faa --alignments").out.splitlines()
    _, first, letters = lines[2].split()
    assert protein[int(first) - 1 :].startswith(letters.replace("-", ""))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("identify", "give a genome"),
        ("identify in/a.fa --gene orf0", "has no CDS named 'orf0'"),
        ("identify in/a.fa --location 5-9", "is not a location"),
        ("identify in/a.fa --location 1..9999999", "is not on a"),
        ("checklist in/a.fa --model fly", "nuclear"),
        ("checklist in/a.fa -o in/a.fa", "in/a.fa"),
    ],
)
def test_bad_input_is_refused_with_its_cause(cristae, line, cause):
    outcome = cristae(line)
    assert (outcome.code, outcome.out) == (2, "") and cause in outcome.err


def test_a_poor_fit_is_said_first_and_the_summary_lists_what_is_amiss(cristae, plain, monkeypatch):
    warnings = "something else", f"{POOR_FIT}: a reason"
    monkeypatch.setattr(Analysis, "warnings", warnings)
    Path("twice.fa").write_text(f">twice\n{plain.genome.sequence * 2}\n")
    for command in ("annotate twice.fa --summary sum.tsv", "checklist twice.fa --no-search"):
        assert cristae(f"{command} {YEAST}").err.startswith(f"warning: twice: {warnings[1]}\n")
    (row,) = table(Path("sum.tsv").read_text())
    assert row["fit"] == "poor" and row["messages"].startswith(POOR_FIT)
    assert row["doubled"] == "cox2,cox3" and "cob" in row["missing"].split(",")
    assert "rpl2" not in row["missing"] and "rnl" in row["missing_rnas"]
