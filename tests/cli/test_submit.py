"""`cristae submit`, from bare genomes, records and projects."""

import re
from pathlib import Path

import pytest

from cristae.curation import edits
from cristae.curation.project import Project
from cristae.curation.samples import set_sample
from support import curating
from support.validators import flat_records, needs_tbl2asn, validated, values

BOTH = "submit in/a.fa in/b.fa --samples s.csv -o out"


@pytest.fixture(autouse=True)
def table(cristae):
    Path("s.csv").write_text("Sequence;Organism;Strain\r\nA;Aus bus;=1+1\r\nb;Cus dus;\r\n")


@needs_tbl2asn
def test_bare_genomes_are_annotated_said_to_be_unreviewed_and_pass(cristae):
    done = cristae(BOTH)
    assert (done.code, done.out) == (0, "")
    assert done.err.count("unreviewed") == 2 and "0 errors" in done.err and "tbl2asn" in done.err
    found, records = validated(Path("out/submission.fsa").absolute())
    assert [each for each in found if each[1] != "ShortExon"] == []
    assert [sorted(values(each, "CDS", "gene")) for each in records] == [["cob", "cox2"]] * 2
    assert (
        Path("out/source.tsv").read_text()
        == "Sequence_ID\tOrganism\tStrain\na\tAus bus\t'=1+1\nb\tCus dus\t\n"
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "submit in/a.fa in/c.fa --samples s.csv -o out",
            "no genome is called b (line 3); there is no row for c",
        ),
        ("submit in/a.fa -o out", "no organism is named for a; give a table with --samples"),
        (f"{BOTH} lost.fa", "lost.fa: there is no such file"),
        (f"{BOTH} --author Nobody", "write one author as"),
        (f"{BOTH} --locus-tag-prefix 1", "a letter first"),
        (f"{BOTH} --to ena --strict", "nothing is written, for ENA would refuse"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(cristae, line, cause):
    done = cristae(line)
    assert (done.code, cause in done.err, Path("out").exists()) == (2, True, False), done.err


def test_authors_are_remembered_and_an_earlier_runs_files_go(cristae):
    cristae(f"{BOTH} --no-validate --title Once", "--author", "Surname, Given")
    Path("out/mine.txt").write_text("kept")
    assert 'title "Once"' in Path("out/template.sbt").read_text()
    assert "Authors: Surname,G.; title: Once" in cristae(f"{BOTH} --to ddbj").err
    names = {"submission.ann", "submission.fasta", "preview.gb", "names.tsv", "findings.tsv"}
    assert {each.name for each in Path("out").glob("[!.]*")} == names | {"mine.txt"}


def test_a_project_brings_its_own_sample_and_its_edits(cristae, tmp_path):
    document = set_sample(curating.document(), {"isolate": "7"}).document
    project = Project([edits.rename(document, curating.ORF, "orf9").document], recovery=tmp_path)
    project.save("p.cristae")
    project.release()
    assert cristae("submit p.cristae -o out --curated-only --no-validate").code == 0
    (record,) = flat_records("out/preview.gb")
    assert record.description == "Testus primus isolate 7 mitochondrion, complete genome"
    assert values(record, "CDS", "gene") == ["COX1", "orf9", "cob"]
    assert not values(record, "CDS", "protein_id")


def test_an_input_is_never_replaced(cristae):
    Path("source.tsv").write_text("sequence\torganism\na\tAus bus\n")
    done = cristae("submit in/a.fa --samples source.tsv -o . --no-validate")
    assert (done.code, "this is an input" in done.err, Path("submission.fsa").exists()) == (
        2,
        True,
        False,
    )


def test_a_table_takes_the_organism_however_it_was_named_and_a_product(cristae):
    dna = "ATG" + "GCT" * 30 + "TAA"
    Path("o.fsa").write_text(f">s [org=Aus bus] [mgcode=2] [topology=linear]\n{dna}\n")
    Path("o.tbl").write_text(">Feature s\n1\t96\tCDS\n\t\t\tgene\tCOX2\n")
    Path("n.gb").write_text(
        "LOCUS       s 96 bp DNA linear\nSOURCE      \n  ORGANISM  . .\n            .\n"
        "FEATURES\n     CDS             1..96\n"
        f'                     /gene="COX2"\nORIGIN\n 1 {dna}\n//\n'
    )
    for source in ("o.tbl", "n.gb"):
        assert cristae(f"convert {source} -o a.tbl", "--organism", "Aus bus").code == 0
        title = Path("a.fsa").read_text().splitlines()[0]
        assert title.startswith(">s [organism=Aus bus] [loc") and title.count("[org") == 1
        assert "product\tcytochrome c oxidase subunit 2" in Path("a.tbl").read_text()


def test_annotate_keeps_the_names_in_a_table_legal_and_apart(cristae):
    dna = Path("in/a.fa").read_text().partition("\n")[2]
    Path("two.fa").write_text(f">a|b\n{dna}>a_b\n{dna}")
    assert "so the table calls it a_b_2" in cristae("annotate two.fa --format tbl -o out").err
    for ending, start in (("tbl", ">Feature "), ("fsa", ">")):
        text = Path(f"out/two.{ending}").read_text()
        assert re.findall(f"(?m)^{start}(\\S+)", text) == ["a_b_2", "a_b"]
