"""Samples, the submission and the report, from the window."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from cristae.curation import edits
from cristae.curation.project import Project
from cristae.curation.samples import sample_of
from cristae.formats.writing import write
from cristae.genome import Span
from cristae_workbench.request import Request
from cristae_workbench.window.dialogs.forms import Form
from cristae_workbench.window.dialogs.report import ReportDialog
from cristae_workbench.window.dialogs.samples import SamplesDialog
from support import curating
from support.validators import flat_records, values
from support.windows import answer, click_row, column, fill

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def pair(new_window, tmp_path, qtbot, monkeypatch):
    """Two annotated circles. The second names no organism, and its cob lacks its stop."""
    first = curating.document()
    cob = first.find(curating.COB).gene
    second = edits.reshape(first, curating.COB, replace(cob, exons=(Span(603, 690),))).document
    second = replace(second, genome=replace(second.genome, name="tig|2"), organism="")
    own = [each for each in second.features if each.kind != "source"]
    write([first.record()], tmp_path / "a.gb")
    write([second.record(own)], tmp_path / "Aus_bus.gb")
    window = new_window()
    window.workspace.storage.open(Request(paths=(tmp_path / "a.gb", tmp_path / "Aus_bus.gb")))
    window.workspace.annotations.complete(lambda: None)
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    qtbot.wait(10)
    return window


def samples_of(window):
    window.menus.by_id["file.samples"].trigger()
    return window.findChild(SamplesDialog)


def stated(window, key):
    return [sample_of(each).get(key) for each in window.workspace.project.documents]


def test_cells_are_typed_pasted_refused_and_undone(pair):
    dialog = samples_of(pair)
    model, view = dialog.model, dialog.view
    assert model.index(1, 0).data() == "Aus bus?"
    dialog.take.click()
    assert stated(pair, "organism") == ["Testus primus", "Aus bus"]
    view.setCurrentIndex(model.index(0, model.keys.index("geo_loc_name")))
    QApplication.clipboard().setText("peru\t25.3.2021\r\n<b>Oz\t2020\r\n")
    QTest.keyClick(view, Qt.Key.Key_V, CTRL)
    assert (stated(pair, "geo_loc_name"), stated(pair, "collection_date")) == (
        ["Peru", None],
        ["2021-03-25", "2020"],
    )
    assert model.index(1, 4).data() == "⚠ <b>Oz" and "no country" in dialog.message.text()
    model.setData(model.index(1, 4), "Chile")
    assert stated(pair, "geo_loc_name") == ["Peru", "Chile"] and "⚠" not in dialog.message.text()
    view.selectColumn(model.keys.index("host"))
    view.paste("Zea mays\n")
    assert stated(pair, "host") == ["Zea mays"] * 2
    QTest.keyClick(view, Qt.Key.Key_Z, CTRL)
    assert stated(pair, "host") == [None] * 2 and model.index(0, 6).data() == ""


def test_a_table_is_read_whole_or_not_at_all_and_kept_in_the_project(pair, tmp_path, monkeypatch):
    dialog, path = samples_of(pair), tmp_path / "s.csv"
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
    path.write_text("sequence,ecotype\nring,x\nring2,y\n")
    dialog.read.click()
    assert "ring2 (line 3); there is no row for tig|2" in dialog.message.text()
    assert stated(pair, "ecotype") == [None] * 2
    path.write_text("sequence,ecotype\nring,x\ntig|2,y\n")
    dialog.read.click()
    dialog.save.click()
    header, _, last = (line.split("\t") for line in path.read_text().splitlines())
    assert (last[0], last[header.index("ecotype")]) == ("tig|2", "y")
    pair.workspace.project.save(tmp_path / "p.cristae")
    again = Project.open(tmp_path / "p.cristae", recovery=tmp_path)
    assert [sample_of(each)["ecotype"] for each in again.documents] == ["x", "y"]


def test_findings_lead_to_their_fixes_and_then_to_the_files(pair, qtbot, tmp_path, new_window):
    space, panel = pair.workspace, pair.submission

    def choose(words):
        space.annotations.complete(space.settled.emit)
        qtbot.waitUntil(panel.write.isEnabled)
        click_row(
            panel.table, next(n for n, text in enumerate(column(panel.table, 2)) if words in text)
        )

    pair.menus.by_id["file.submit"].trigger()
    choose("which is no stop")
    assert (space.record_index, space.selection.feature.name) == (1, "cob")
    assert panel.fix.text() == "Extend to the next stop"
    panel.fix.click()
    assert space.selection.shape.span == Span(600, 690)
    choose("has no organism")
    panel.write.click()
    assert "NCBI would refuse this" in answer(pair, "Cancel")
    panel.fix.click()
    dialog = pair.findChild(SamplesDialog)
    dialog.view.paste("Cus dus")
    dialog.accept()
    choose("no author")
    panel.fix.click()
    pair.findChild(Form).fields["Authors"].setPlainText("Surname, Given")
    fill(pair, Title="Two rings")
    assert new_window().samples.submitter.title == "Two rings"
    choose("address lacks")
    panel.write.click()
    answer(pair, "Write it anyway")  # The ring's made-up feature is on both strands.
    assert "tig|2 is submitted as tig_2" in answer(pair, "OK")
    records = flat_records(tmp_path / "submission" / "preview.gb")
    assert [values(each, "source", "organism") for each in records] == [
        ["Testus primus"],
        ["Cus dus"],
    ]
    assert "Two rings" in (tmp_path / "submission" / "template.sbt").read_text()


def test_the_report_covers_every_genome_in_a_folder_of_its_own(pair, tmp_path):
    pair.menus.by_id["file.report"].trigger()
    dialog = pair.findChild(ReportDialog)
    dialog.formats["pdf"].setChecked(False)
    dialog.millimetres.setValue(90)
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    assert str(tmp_path / "report" / "index.html") in answer(pair, "OK")
    maps = sorted(tmp_path.glob("report/figures/*.map.*"))
    assert [each.name for each in maps] == ["ring.map.svg", "tig_2.map.svg"]
    assert ElementTree.parse(maps[0]).getroot().get("width") == "90.0mm"


def test_the_saved_map_is_the_same_whatever_is_selected_or_in_view(pair):
    before = pair.map.figure().drawing.svg()
    pair.workspace.selection.choose(pair.workspace.document.find(curating.COB), reveal=True)
    pair.workspace.viewport.show(Span(600, 650))
    assert pair.map.figure().drawing.svg() == before and "Complex III" in before
    assert pair.map.figure().file("pdf", "Map").startswith(b"%PDF")
