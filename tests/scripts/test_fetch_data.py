"""Every request here goes to a server that the test starts on the loopback interface."""

import csv
import sys
from importlib import import_module
from pathlib import Path

import pytest

from cristae.formats.insdc.ncbi import checked_accession
from cristae.formats.trained.folds import read_folds
from support.efetch import serve

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
TABLE = """\
accession	version	set	code	kind	fold	training
NC_001224	1	yeasts	3	record	1	yes
XX000002	2	yeasts	4	rebuilt	2	yes
XX000003		animals	4	record	3	no
"""
IDS = ["NC_001224.1", "XX000002.2", "XX000003", "XX000004.1", "XX000005.1"]


def record(accession):
    return (
        f"LOCUS       {accession.partition('.')[0]} 9 bp DNA circular\n"
        "FEATURES             Location/Qualifiers\n"
        "     CDS             1..9\n"
        "                     /transl_table=3\n"
        "ORIGIN\n        1 atgaaataa\n//\n"
    )


@pytest.fixture
def server(monkeypatch):
    with serve(monkeypatch) as state:
        state.by_id = {accession: (200, record(accession)) for accession in IDS}
        yield state


@pytest.fixture
def fetch(server, monkeypatch, tmp_path, capsys):
    """Fills `data` from a short table. Gives the exit code, the messages and what was asked for."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path, str(BENCHMARKS)])
    script = import_module("fetch_data")
    Path("table").write_text(TABLE)
    Path("list").write_text("XX000004.1\nXX000005.1\n")
    monkeypatch.setattr(import_module("accessions"), "TABLE", Path("table"))
    monkeypatch.setattr(script, "UNANNOTATED", Path("list"))

    def run(*options):
        monkeypatch.setattr(sys, "argv", ["fetch-data", "data", *options])
        server.asked.clear()
        code = 0
        try:
            script.main()
        except SystemExit as ending:
            code = ending.code
        return code, capsys.readouterr().err, [query["id"] for query in server.asked]

    return run


def test_the_folder_has_the_layout_that_the_benchmarks_take(fetch, server):
    code, said, asked = fetch("--email", "a@example.org")
    assert (code, asked) == (0, IDS)
    assert {query["email"] for query in server.asked} == {"a@example.org"}
    for name in ("yeasts/NC_001224", "yeasts/XX000002", "animals/XX000003"):
        assert Path(f"data/{name}.gb").read_text() == record(Path(name).name)
    fungi = Path("data/unannotated/fungi.fa").read_text()
    assert fungi == ">XX000004.1\nATGAAATAA\n>XX000005.1\nATGAAATAA\n"
    assert Path("data/formats/NC_001224.fa").read_text() == ">NC_001224\nATGAAATAA\n"
    assert read_folds("data/folds.tsv") == {"NC_001224": "1", "XX000002": "2", "XX000003": "3"}
    assert "XX000002 has code 3; the figures used 4" in said
    assert "NC_001224 has code" not in said
    assert "rebuilt annotations for 1 of these 3" in said


def test_a_second_run_asks_only_for_what_failed(fetch, server):
    good, failing = dict(server.by_id), [*IDS[:3], IDS[4]]
    server.by_id |= dict.fromkeys(failing, (400, ""))
    code, said, asked = fetch()
    assert (code, asked) == (2, IDS)
    assert "XX000003: NCBI has no such record" in said
    assert f"4 missing: {', '.join(failing)}." in said
    assert not Path("data/unannotated/fungi.fa").exists()
    server.by_id = good
    assert fetch()[::2] == (0, failing)
    assert Path("data/unannotated/fungi.fa").read_text().count(">") == 2
    assert fetch()[::2] == (0, [])


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((429, ""), "NCBI is busy"),
        ((403, ""), "refused"),
        ((400, '{"error":"API key invalid"}'), "does not accept the key"),
    ],
)
def test_a_server_that_refuses_everything_is_soon_left_alone(answer, message, fetch, server):
    server.by_id, server.answers = {}, [answer]
    code, said, asked = fetch()
    assert (code, set(asked)) == (2, set(IDS[:3]))
    assert message in said
    assert "5 missing" in said


def test_a_part_can_be_fetched(fetch):
    assert fetch("--sets", "yeasts", "animals", "--training")[::2] == (0, IDS[:2])


def test_a_folder_that_cannot_be_made_fails_before_any_request(fetch):
    Path("data").write_text("a file")
    code, said, asked = fetch()
    assert (code, asked) == (2, [])
    assert "error: " in said and "data" in said


def test_the_lists_hold_accessions_and_every_set_has_six_folds():
    with (BENCHMARKS / "accessions.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = [row["accession"] for row in rows]
    unannotated = (BENCHMARKS / "unannotated.txt").read_text().split()
    assert all(checked_accession(name) == name for name in (*names, *unannotated))
    assert list(read_folds(BENCHMARKS / "accessions.tsv")) == names
    places = {(row["set"], row["fold"]) for row in rows}
    assert places == {(row["set"], fold) for row in rows for fold in "123456"}
