import errno
import os
import subprocess
import sys

import pytest
from Bio import SeqIO
from PySide6.QtWidgets import QFileDialog

from cristae.curation import Status
from cristae.curation.project import Project
from cristae.formats.records import read_records
from cristae_workbench.request import Request
from support.efetch import RECORD, serve
from support.windows import answer, column, enter, fill, go_to, press

_KILLED = """
import os, signal, sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from cristae_workbench.request import Request
from cristae_workbench.window.main_window import MainWindow
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.state.workspace import Workspace

application, folder = QApplication([]), Path(sys.argv[1])
space = Workspace(recovery=folder / "recovery")
window = MainWindow(space, Preferences(folder / "settings"))
space.storage.open(Request((folder / "r.gb",)))
space.selection.go_to("cob")
window.menus.by_id["review.doubt"].trigger()
while not any((folder / "recovery").glob("*.cristae")):
    QTest.qWait(20)
os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
"""


@pytest.fixture
def edited(ring):
    go_to(ring, "cob")
    press(ring, "A")
    return ring


def test_a_project_reopens_whole_without_its_inputs(edited, new_window, pick, tmp_path):
    go_to(edited, "cox1")
    press(edited, "Shift+F", "Ctrl+2", "Ctrl+A", "H")
    assert edited.windowTitle().startswith("* ")
    pick(edited, "Save", tmp_path / "work")
    document = edited.workspace.document
    assert (len(document.pins), len(document.hints)) == (1, 1)
    assert edited.windowTitle().startswith("ring")
    assert edited.close()
    (tmp_path / "r.gb").unlink()
    again = new_window()
    again.welcome.recent[0].click()
    assert again.workspace.document == document
    assert again.workspace.pins == document.pins
    assert "work.cristae" in again.windowTitle()
    again.workspace.storage.open(Request((tmp_path / "work.cristae",), code=3))
    assert (again.workspace.study.genome.code, again.workspace.storage.modified) == (3, True)


def test_closing_or_opening_over_unsaved_edits_asks_first(edited, pick, tmp_path, monkeypatch):
    document = edited.workspace.document
    pick(edited, "Open", tmp_path / "r.gb")
    assert "not saved" in answer(edited, "Cancel")
    assert edited.workspace.document is document
    for name, stays in (("", True), (str(tmp_path / "w.cristae"), False)):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, name=name: (name, ""))
        assert not edited.close()
        answer(edited, "Save")
        assert edited.isVisible() == stays
    assert Project.open(tmp_path / "w.cristae", recovery=tmp_path).documents == (document,)


def test_discarded_work_leaves_no_autosave_and_a_new_project_starts_bare(
    edited, pick, tmp_path, qtbot
):
    qtbot.waitUntil(lambda: any((tmp_path / "recovery").glob("*.cristae")))
    pick(edited, "New project", tmp_path / "r.gb")
    answer(edited, "Discard")
    document = edited.workspace.document
    assert ([each.kind for each in document.features], len(document.reference)) == (["source"], 3)
    assert not any((tmp_path / "recovery").glob("*.cristae"))


def test_work_is_recovered_after_a_kill(ring, new_window, tmp_path):
    killed = subprocess.run([sys.executable, "-c", _KILLED, str(tmp_path)], timeout=120)
    assert killed.returncode not in (0, 1)
    window = new_window()
    press(window, "Ctrl+Alt+R")
    assert column(window.recovery.table, 0) == ["ring"]
    window.recovery.recover.click()
    doubtful = [f.name for f in window.workspace.document.features if f.status is Status.DOUBTFUL]
    assert (doubtful, window.workspace.storage.modified) == (["cob"], True)


def test_a_full_disk_is_told_once_and_keeps_the_work_and_the_file(
    edited, pick, messages, tmp_path, monkeypatch, qtbot
):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "w.cristae"
    pick(edited, "Save", path)
    saved = path.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        press(edited, "D")
        qtbot.waitUntil(lambda: bool(messages(edited)))
        assert "Autosaving failed" in answer(edited, "OK")
        press(edited, "U")
        edited.workspace.settled.emit()
        edited.close()
        answer(edited, "Save")
        assert os.strerror(errno.ENOSPC) in answer(edited, "Cancel")
    assert (edited.isVisible(), path.read_bytes()) == (True, saved)
    press(edited, "Ctrl+S")
    assert not edited.workspace.storage.modified


def test_a_file_that_another_window_saved_is_overwritten_only_on_request(edited, pick, tmp_path):
    path = tmp_path / "w.cristae"
    pick(edited, "Save as", path)
    path.write_bytes(b"another's")
    press(edited, "D", "Ctrl+S")
    assert path.read_bytes() == b"another's"
    assert "has changed" in answer(edited, "Overwrite")
    assert path.read_bytes().startswith(b"PK")


def test_each_record_has_its_own_edits_and_undo_goes_to_the_last_edited(ring, pick, tmp_path):
    (tmp_path / "two.fa").write_text(f">one\n{'ATTAC' * 120}\n>two\n{'ATTAG' * 120}\n")
    pick(ring, "Open", tmp_path / "two.fa")
    press(ring, "Ctrl+PgDown")
    assert not ring.workspace.storage.modified
    press(ring, "Ins")
    fill(ring, Exons="1..30")
    press(ring, "Ctrl+PgUp")
    assert [len(d.features) for d in ring.workspace.project.documents] == [0, 1]
    press(ring, "Ctrl+Z")
    assert [len(d.features) for d in ring.workspace.project.documents] == [0, 0]
    assert ring.workspace.record_index == 1


def test_exports_hold_the_curated_genes_and_ask_about_the_others(window, pick, tmp_path):
    go_to(window, "cox1")
    enter(window.details.note, "checked")
    press(window, "Ctrl+Alt+G")
    fill(window, Organism="Testus secundus")
    gene = window.workspace.selected
    for action, name in (("GenBank", "genbank"), ("EMBL", "embl")):
        pick(window, f"Export {action}", tmp_path / name)
        answer(window, "Curated only")
        record = SeqIO.read(tmp_path / name, name)
        (cds,) = [each for each in record.features if each.type == "CDS"]
        assert cds.extract(record.seq) == gene.cds(window.workspace.study.genome)
        assert cds.qualifiers["note"] == ["checked"]
    pick(window, "Export GFF3", tmp_path / "all.gff3")
    answer(window, "Include")
    assert set(read_records(tmp_path / "all.gff3")[0].genes) == set(window.workspace.genes)
    pick(window, "Export feature table", tmp_path / "out.tbl")
    answer(window, "Curated only")
    assert "\tnote\tchecked" in (tmp_path / "out.tbl").read_text()
    assert "[organism=Testus secundus]" in (tmp_path / "out.fsa").read_text()
    assert "features that you have not curated" in answer(window, "OK")


def test_a_record_is_opened_from_a_mock_of_ncbi(new_window, monkeypatch):
    window = new_window()
    with serve(monkeypatch) as server:
        server.answers = [(400, ""), (200, RECORD)]
        window.welcome.fetch.click()
        assert "not an accession" in fill(window, Accession="cox1").complaint.text()
        fill(window, Accession="xx000002")
        assert "no such record" in answer(window, "OK")
        press(window, "Ctrl+Shift+N")
        fill(window, Accession="xx000001")
    assert [query["id"] for query in server.asked] == ["XX000002", "XX000001"]
    assert window.workspace.document.genome.sequence == "ACGTACGT"
