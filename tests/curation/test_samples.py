"""A document's sample and authors, and how they reach an export."""

import io
from dataclasses import replace

import pytest

from cristae.curation import Document, edits
from cristae.curation.export import records_of
from cristae.curation.project import Project
from cristae.curation.samples import sample_of, set_sample, set_submitter, with_table
from cristae.errors import InputError
from cristae.formats.insdc.submitter import Author, Submitter
from cristae.formats.records import parse_records
from cristae.formats.sample_table import SampleRow, SampleTable
from cristae.formats.writing import format_records
from cristae.genome import Genome, Record
from support import curating
from support.validators import flat_records, values

SAMPLE = {"organism": "Aus bus", "strain": "S 1", "geo_loc_name": "Peru", "bioproject": "PRJNA1"}
SUBMITTER = Submitter((Author("Surname", "Given"), Author("Other", "An")), "A title", city="Lima")


def bare(name="c1", file="", title="length=9 depth=1.00x"):
    genome = Genome(name, "ACGTACGTA", code=3, description=title)
    return replace(Document.of(Record(genome)), file_name=file)


def exported(document, format):
    return format_records(records_of([(document, None)], predicted=False), format)


@pytest.mark.parametrize(("ending", "format"), [("gb", "genbank"), ("embl", "embl")])
def test_a_flat_file_has_the_sample_the_authors_and_a_date(ending, format, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1616630400")
    document = set_submitter(set_sample(bare(), SAMPLE).document, SUBMITTER).document
    text = exported(document, ending)
    (record,) = flat_records(io.StringIO(text), format)
    assert record.description.rstrip(".") == "Aus bus strain S 1 mitochondrion, complete genome"
    assert values(record, "source", "strain") + values(record, "source", "geo_loc_name") == [
        "S 1",
        "Peru",
    ]
    assert record.annotations["data_file_division"] == "PLN"
    assert "25-MAR-2021" in text and "1980" not in text
    assert [each.replace(" ", "") for each in record.dbxrefs] == ["BioProject:PRJNA1"]
    paper, submission = record.annotations["references"]
    assert (paper.title, paper.authors.rstrip(";")) == ("A title", "Surname,G. and Other,A.")
    assert submission.journal == "Submitted (25-MAR-2021) Lima"
    again = Document.of(parse_records(text, "x")[0])
    assert sample_of(again) == SAMPLE
    assert exported(set_submitter(again, SUBMITTER).document, ending).count("A title") == 1


def test_a_record_that_nothing_was_added_to_leaves_as_it_came():
    assert exported(curating.document(), "gb") == format_records([curating.record()], "gb")


def test_an_entered_value_goes_over_the_records_and_an_empty_one_takes_it_away():
    document = bare(title="[strain=old] [host=Zea mays] [country=Peru]")
    assert sample_of(document) == {"strain": "old", "geo_loc_name": "Peru", "host": "Zea mays"}
    changed = set_sample(document, {"organism": "Aus bus", "strain": "new", "host": ""}).document
    title = exported(changed, "fsa").splitlines()[0]
    assert "[strain=new] [country=Peru] Aus bus strain new" in title and "Zea" not in title
    back = set_sample(changed, {"strain": "old", "host": "Zea mays"}).document
    assert back.sample == ()


def matched(documents, *rows):
    table = SampleTable(
        "s.csv", [SampleRow(n, *r[:2], {"strain": r[2]}) for n, r in enumerate(rows, 2)], []
    )
    return [sample_of(each)["strain"] for each in with_table(documents, table)]


def test_rows_find_genomes_by_name_version_title_or_file():
    documents = [
        bare("NC_000001"),
        bare("Tig1"),
        bare("c1", "x.fa"),
        bare("c1", "y.fa"),
        bare("c2", "y.fa"),
    ]
    rows = [
        ("NC_000001.2", "", "a"),
        (">tig1 length=9", "", "b"),
        ("c1", "in/x.fa", "c"),
        ("y", "", "d"),
    ]
    assert matched(documents, *rows) == list("abcdd")
    assert matched(documents, *rows, ("c2", "", "e")) == list("abcde")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            [("x", "", "a"), ("z", "", "b")],
            r"no genome is called z \(line 3\); there is no row for c1 of y",
        ),
        ([("x", "", "a")], "there is no row for c1 of y.fa"),
        ([("c1", "", "a")], "line 2: c1 could be c1 of x.fa, c1 of y.fa"),
        (
            [("x", "", "a"), ("y", "", "b"), ("c1", "x", "c")],
            "line 4: c1 has another row too, at line 2",
        ),
    ],
)
def test_a_row_or_a_genome_without_its_match_is_named(rows, cause):
    with pytest.raises(InputError, match=cause):
        matched([bare("c1", "x.fa"), bare("c1", "y.fa")], *rows)


def test_edits_are_counted_beyond_the_steps_that_a_project_keeps(tmp_path, monkeypatch):
    monkeypatch.setattr("cristae.curation.project_history.MOST_STEPS", 3)
    project, path = Project([curating.document()], recovery=tmp_path), tmp_path / "p.cristae"
    for total in (5, 10):
        for number in range(5):
            project.apply({0: edits.rename(project.documents[0], curating.ORF, f"orf{number}")})
            project.apply({0: set_sample(project.documents[0], {"strain": str(number)})})
        project.save(path)
        project = Project.open(path, recovery=tmp_path)
        assert (len(project.histories[0].done), project.histories[0].edits) == (3, total)
