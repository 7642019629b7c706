"""Ctrl-C at the worst moment: when a file is written but not yet in its place."""

import os
import signal
from pathlib import Path

import pytest

from support import efetch
from support.hmm_manual import ISLANDS

INTERRUPTED = 130
COMMANDS = {
    "annotate in/a.fa -o out --model yeast --features proteins --format gff3,tbl": "a.gff3",
    "compare in/a.gff3 in/b.fa -o out --model yeast": "dotplot.svg",
    "convert in/a.gff3 -o out/a.tbl": "a.tbl",
    "evaluate in/a.gff3 in/b.gff3 -o out --model yeast -j 2": "a.gff3",
    "fetch XX000001 -o out": "XX000001.gb",
    "hints in/a.fa in/a.hints -o out/a.hints": "a.hints",
    "hmm decode islands.hmm in/a.fa -o out/a.gff3": "a.gff3",
    "hmm sample islands.hmm --length 50 -o out/a": "a.fa",
    "simulate -o out --genes atp9 --introns 0 --name a": "a.fa",
    "train in -o out/a.model -j 2": "a.model",
    "tune in/a.gff3 -o out --model yeast --by none --sweep genes -j 2": "sweep.tsv",
}


@pytest.fixture
def ctrl_c():
    """A shell's background job ignores the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda *_: signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, before)


def results():
    return {path.name: path.read_text() for path in Path("out").rglob("*") if path.is_file()}


@pytest.mark.parametrize("line", COMMANDS, ids=lambda line: line.partition(" in")[0][:12])
def test_ctrl_c_leaves_the_old_results_and_nothing_else(line, cristae, ctrl_c, monkeypatch):
    Path("islands.hmm").write_text(ISLANDS)
    Path("out").mkdir()
    Path("out", COMMANDS[line]).write_text("old")
    monkeypatch.setattr(os, "fsync", ctrl_c)
    with efetch.serve(monkeypatch):
        outcome = cristae(line)
    assert (outcome.code, results()) == (INTERRUPTED, {COMMANDS[line]: "old"})
