import json
from pathlib import Path

from cristae.curation import Document, edits
from cristae.curation.project import Project
from cristae.formats.records import read_annotated


def damaged_project():
    """Its cob has lost the last base."""
    document = Document.of(*read_annotated("in/a.gff3"))
    cob = next(each for each in document.features if each.name == "cob")
    left = cob.shape.strand < 0
    position = cob.span.start + 1 if left else cob.span.end - 1
    exon = 0 if left else len(cob.shape.exons) - 1
    document = edits.move_edge(document, cob.id, exon, position, left=left).document
    Project([document], recovery=Path("recovery")).save("work.cristae")


def test_check_reports_a_broken_gene_as_text_and_as_json(cristae):
    damaged_project()
    text = cristae("check work.cristae")
    assert text.code == 0
    assert "broken-frame" in text.out
    assert "cob is predicted with" in text.out
    (report,) = json.loads(cristae("check work.cristae --json").out)["records"]
    assert ("broken-frame", "cob") in [(p["reason"], p["gene"]) for p in report["problems"]]
    (difference,) = [each for each in report["differences"] if each["gene"] == "cob"]
    assert difference["recorded_confidence"] == 0 < difference["confidence"] <= 1
    assert difference["stretches"]


def test_a_bad_file_fails_alone_and_jobs_change_nothing(cristae):
    Path("bad.cristae").write_text("no project")
    line = "check in/a.gff3 in/b.fa bad.cristae in/c.gff3 --json"
    one, two = cristae(line), cristae(line, "--jobs", "2")
    assert one == two
    assert one.code == 2
    assert [report["name"] for report in json.loads(one.out)["records"]] == ["a", "c"]
    assert "only sequence" in one.err
    assert "not a Cristae project" in one.err
