import gzip
import random
import threading

import pytest
from PySide6.QtWidgets import QMessageBox

from cristae.formats.reads.batches import LibraryReader
from cristae.formats.writing import write
from cristae.genome import Record
from cristae_workbench.request import Request, load
from support.windows import answer


@pytest.fixture(scope="module")
def spliced():
    """The example's gene with the most introns."""
    return max(load(Request(example=True))[0].reference, key=lambda gene: len(gene.exons))


@pytest.fixture
def reads(example, spliced, tmp_path):
    """Writes reads of that gene's RNA, as FASTQ or FASTA by the name's ending."""
    rna = spliced.cds(example)

    def run(name, count=300, length=100):
        chance = random.Random(count)
        starts = (chance.randrange(len(rna) - length) for _ in range(count))
        form = "@{}\n{}\n+\n" + "F" * length + "\n" if ".fq" in name else ">{}\n{}\n"
        text = "".join(form.format(n, rna[at : at + length]) for n, at in enumerate(starts))
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
        return path

    return run


def names(window):
    return [each.name for each in window.workspace.document.reads]


def test_the_menu_aligns_packed_reads_and_tells_what_it_found(window, pick, reads, spliced):
    pick(window, "Load reads", reads("rna.fq.gz"))
    assert "rna.fq.gz (FASTQ reads): kept 300 of 300" in answer(window, "OK")
    (track,) = window.browser.reads
    track.grab()
    assert {(arc.intron.gene.name, arc.intron.number) for arc in track.arcs.arcs if arc.level} == {
        (spliced.name, number) for number in range(len(spliced.introns))
    }
    window.workspace.undo()
    assert (names(window), window.browser.reads) == ([], [])


def test_a_library_replaces_itself_but_not_another_of_its_name(window, reads, example, spliced):
    storage, path = window.workspace.storage, reads("rna.fq")
    storage.attach([path])
    once = window.workspace.document
    storage.attach([path])
    assert window.workspace.document == once
    storage.attach([reads("other/rna.fq", 200)])
    write([Record(example, (spliced,))], path.with_suffix(".gff3"))
    storage.attach([path.with_suffix(".gff3")])
    document = window.workspace.document
    assert names(window) == ["rna", "rna_2"]
    assert {"rna", "rna_2", "rna_hints"} <= {hint.group for hint in document.hints}
    assert [h for h in document.hints if h.group == "rna"] == [
        h for h in once.hints if h.group == "rna"
    ]
    assert [each.title for each in window.browser.imported] == ["rna_hints"]


def test_dropped_reads_join_the_genome_beside_them(new_window, reads, example, tmp_path):
    write([Record(example)], tmp_path / "genome.fa")
    window = new_window()
    window.files.take_dropped([reads("rna.fa"), tmp_path / "genome.fa"])
    assert (len(window.workspace.project.documents), names(window)) == (1, ["rna"])


def test_many_long_sequences_are_asked_about(window, reads):
    window.files.take_dropped([reads("long.fa", 120, 1100)])
    assert "Are they reads" in answer(window, "Reads")
    assert (len(window.workspace.project.documents), names(window)) == (1, ["long"])


@pytest.mark.parametrize("name", ["rna.fq.gz", "rna.fa"])
def test_reads_alone_ask_for_their_genome(new_window, pick, reads, name):
    window = new_window()
    pick(window, "Open", reads(name))
    assert "this holds reads, not a genome" in answer(window, "OK")
    window.files.take_dropped([reads(name)])
    assert "need a genome" in answer(window, "OK")
    assert window.workspace.project is None


def test_a_cut_file_is_told_of_and_changes_nothing(window, reads):
    before, path = window.workspace.document, reads("cut.fq")
    path.write_bytes(path.read_bytes()[:-150])
    window.files.take_dropped([path])
    assert "cut" in answer(window, "OK").partition("cut.fq")[2]
    assert window.workspace.document is before


@pytest.fixture
def held(monkeypatch):
    """Holds the reading after one batch. A library then goes on for ever, unless it may end."""
    reached, opened, may_end = threading.Event(), threading.Event(), threading.Event()
    real = LibraryReader.batches

    def batches(reader):
        batch, *_ = real(reader)
        yield batch
        reached.set()
        opened.wait(20)
        while not may_end.is_set():
            yield batch

    monkeypatch.setattr(LibraryReader, "batches", batches)
    yield reached, opened, may_end
    opened.set()
    may_end.set()


def test_cancel_stops_in_the_middle_of_a_file(live_window, reads, held, qtbot):
    space, (reached, opened, _) = live_window.workspace, held
    before = space.document
    for name in ("rna.fq", "next.fq"):
        space.storage.attach([reads(name)])
    qtbot.waitUntil(lambda: reached.is_set() and space.activity.done > 0, timeout=60_000)
    assert live_window.status.step.text() == "Aligning rna.fq…"
    live_window.status.cancel.click()
    opened.set()
    assert space.join(20)
    qtbot.wait(10)
    assert (space.document, space.activity) == (before, None)
    assert not live_window.findChildren(QMessageBox)


def test_a_second_file_waits_for_the_first(live_window, reads, held, qtbot):
    reached, opened, may_end = held
    live_window.workspace.storage.attach([reads("first.fq")])
    qtbot.waitUntil(reached.is_set, timeout=60_000)
    live_window.workspace.storage.attach([reads("second.fq")])
    may_end.set()
    opened.set()
    qtbot.waitUntil(lambda: names(live_window) == ["first", "second"], timeout=30_000)
