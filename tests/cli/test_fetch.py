"""Every request here goes to a server that the test starts on the loopback interface."""

import time
from pathlib import Path

import pytest

from cristae.errors import CancelledError, LimitError
from cristae.formats.insdc import ncbi
from support.efetch import RECORD, STALL, serve


@pytest.fixture(autouse=True)
def server(monkeypatch):
    with serve(monkeypatch) as state:
        yield state


def test_a_record_is_saved_as_sent_after_a_busy_and_a_cut_answer(server, cristae):
    server.answers = [(429, ""), (200, RECORD[:-8]), (200, RECORD)]
    assert cristae("fetch xx000001.1 -o out --email a@example.org").code == 0
    assert Path("out/XX000001.1.gb").read_text() == RECORD
    query = {"db": "nuccore", "id": "XX000001.1", "rettype": "gbwithparts", "retmode": "text"}
    assert server.asked == [{**query, "tool": "cristae", "email": "a@example.org"}] * 3


def test_records_go_to_standard_output_or_to_one_file_of_any_format(cristae):
    assert cristae("fetch XX000001").out == RECORD
    assert cristae("fetch XX000001 -o one.gb").code == cristae("fetch XX000001 -o one.fa").code == 0
    assert Path("one.gb").read_text() == RECORD
    assert Path("one.fa").read_text() == ">XX000001 [topology=linear]\nACGTACGT\n"


@pytest.mark.parametrize(
    ("answer", "message", "requests"),
    [
        ((400, ""), "no such record", 1),
        ((200, "Error: F a i l e d"), "no such record", 1),
        ((403, ""), "refused", 1),
        ((503, ""), "HTTP 503); gave up after 3", 3),
        ((200, "<html>"), "not a GenBank record", 3),
        ((200, "LOCUS       XX000001 8 bp DNA\n//\n"), "has no sequence", 1),
        (STALL, "timed out", 3),
    ],
)
def test_a_failure_is_named_and_leaves_the_old_file(answer, message, requests, server, cristae):
    server.answers = [answer]
    Path("old.gb").write_text("old")
    outcome = cristae(f"fetch XX000001 -o old.gb --timeout {0.2 if answer is STALL else 5}")
    assert (outcome.code, len(server.asked)) == (2, requests)
    assert message in outcome.err
    assert Path("old.gb").read_text() == "old"


def test_a_bad_accession_fails_alone_and_is_never_sent(server, cristae):
    outcome = cristae("fetch ../x XX000001&db=x 12345678 XX000001 -o out")
    assert (outcome.code, outcome.err.count("is not an accession")) == (2, 3)
    assert [query["id"] for query in server.asked] == ["XX000001"]
    assert [path.name for path in Path("out").iterdir()] == ["XX000001.gb"]


def test_requests_are_spaced(server, monkeypatch):
    monkeypatch.setattr(ncbi, "SPACING", 0.1)
    start = time.monotonic()
    for _ in range(3):
        ncbi.fetch_record("XX000001")
    assert server.times[-1] - start >= 0.2


def test_a_record_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(ncbi, "LARGEST_RECORD", 20)
    with pytest.raises(LimitError, match="larger than the limit"):
        ncbi.fetch_record("XX000001")


def test_the_callback_cancels_a_pause(server, monkeypatch):
    def cancel(step, done):
        if "trying again" in step:
            raise CancelledError

    server.answers = [(503, "")]
    monkeypatch.setattr(ncbi, "PAUSES", (60.0,))
    with pytest.raises(CancelledError):
        ncbi.fetch_record("XX000001", progress=cancel)
    assert len(server.asked) == 1
