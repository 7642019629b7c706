import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QDialog, QLabel, QTreeWidget

from cristae.formats.records import read_genes
from cristae.genome import Span
from cristae_workbench.request import EXAMPLE
from support.windows import choose


@pytest.fixture
def two_records(tmp_path, example, plain_gene):
    path = tmp_path / "two.fa"
    gene = example.fetch(Span(plain_gene.span.start - 300, plain_gene.span.end + 300))
    path.write_text(f">one\n{gene}\n>two\n{'ATTAC' * 120}\n")
    return path


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    held = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *held))


def test_the_example_opens_with_genes_lanes_and_panels(window):
    assert {"cox1", "cob"} <= {gene.name for gene in window.workspace.genes}
    own, *built_in = window.bonuses.controls
    assert [lane.title for lane in window.browser.lanes] == [own, "Built in", *built_in]
    assert "reads" in window.bonuses.controls
    assert window.status.code.text().startswith(f"Code {window.workspace.study.genome.code}")
    assert window.minimumSizeHint().width() < 1366
    assert window.minimumSizeHint().height() < 700


@pytest.mark.parametrize("action", ["Open", "Load hints", "Load reference", "Use model file"])
def test_a_bad_file_is_named_and_leaves_what_was_open(window, pick, messages, tmp_path, action):
    bad = tmp_path / "<b>bad.txt"
    bad.write_text("this is no genome, nor anything else!\n")
    study, prediction = window.workspace.study, window.workspace.prediction
    model = window.bar.model.currentText()
    pick(window, action, bad)
    (box,) = messages(window)
    assert str(bad) in box.text()
    assert "fault in Cristae" not in box.text()
    assert box.textFormat() == Qt.TextFormat.PlainText
    assert (window.workspace.study, window.workspace.prediction) == (study, prediction)
    assert window.bar.model.currentText() == model
    assert window.preferences.recent_files == []


def test_escape_cancels_an_opening(live_window, gate, pick, two_records, qtbot):
    study = live_window.workspace.study
    pick(live_window, "Open", two_records)
    assert gate.reached.wait(30)
    QTest.keyClick(live_window, Qt.Key.Key_Escape)
    assert live_window.workspace.activity is None
    gate.opened.set()
    assert live_window.workspace.join(5)
    qtbot.wait(10)
    assert live_window.workspace.study is study


def test_record_model_code_and_topology_can_be_chosen(new_window, pick, two_records, plain_gene):
    window = new_window()
    pick(window, "Open", two_records)
    assert plain_gene.name in [gene.name for gene in window.workspace.genes]
    assert window.bar.record.isVisible()
    choose(window.bar.record, "two")
    choose(window.bar.model, "fungi")
    choose(window.bar.code, "5 ")
    choose(window.bar.topology, "Linear")
    genome = window.workspace.study.genome
    assert (genome.name, genome.code, genome.circular) == ("two", 5, False)
    assert window.status.model.text() == "Model fungi"
    assert "no conserved" in window.status.warning.text()


def test_dropped_files_open_or_join_the_genome(new_window, two_records, tmp_path):
    hints = tmp_path / "mine.hints"
    hints.write_text(">one\n1 mine 1 - 10 x 51\n")
    window = new_window()
    for path in (two_records, hints, hints):
        drop(window, path)
    assert window.bonuses.controls["mine"].count.text().endswith("of 1 followed")


def test_names_are_never_taken_for_markup(new_window, two_records, tmp_path):
    name, hints = "<h1>a&b", tmp_path / "odd.hints"
    hints.write_text(f">one\n1 {name} 1 - 10 x 51\n")
    window = new_window()
    drop(window, two_records, hints)
    (label,) = [each for each in window.findChildren(QLabel) if each.text() == name]
    assert label.textFormat() == Qt.TextFormat.PlainText
    shown = QTextDocument()
    shown.setHtml(label.toolTip())
    assert shown.toPlainText().startswith(name)


def test_exports_hold_the_genes_that_are_shown(window, pick, tmp_path, example):
    window.bonuses.controls["genes"].number.setValue(-500)
    genes = window.workspace.genes
    pick(window, "Export GFF3", tmp_path / "out.gff3")
    assert read_genes(tmp_path / "out.gff3", [example])["example"] == genes
    for action in ("Export proteins", "Export CDS"):
        pick(window, action, tmp_path / "out.fa")
        assert (tmp_path / "out.fa").read_text().count(">") == len(genes)
    pick(window, "Load reference", tmp_path / "out.gff3")
    assert window.workspace.study.reference == window.workspace.genes == genes


def test_an_export_that_cannot_be_written_says_so(window, pick, messages, tmp_path):
    pick(window, "Export GFF3", tmp_path / "missing" / "out.gff3")
    assert "out.gff3: cannot be written" in messages(window)[0].text()


def test_panels_colours_and_recent_files_are_remembered(new_window, pick):
    first = new_window()
    pick(first, "Open", EXAMPLE)
    first.menus.by_id["layout.evidence_panel"].trigger()
    first.menus.by_id["layout.dark_colours"].trigger()
    first.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, first.docks["Genes"])
    first.close()
    new_window().close()
    second = new_window()
    assert not second.docks["Genes"].isVisible()
    second.welcome.recent[0].click()
    assert second.workspace.storage.file_name == EXAMPLE.name
    assert not second.docks["Evidence"].isVisible()
    assert second.docks["Genes"].isVisible()
    assert second.dockWidgetArea(second.docks["Genes"]) == Qt.DockWidgetArea.RightDockWidgetArea
    assert second.palette().window().color().lightness() < 128


def test_every_button_has_a_tooltip(window):
    ours = [b for b in window.findChildren(QAbstractButton) if b.text() and b.isVisible()]
    assert [button.text() for button in ours if not button.toolTip()] == []


def test_changes_made_while_one_is_pending_add_up(live_window, gate, pick, tmp_path, qtbot):
    hints, space = tmp_path / "mine.hints", live_window.workspace
    hints.write_text("1 mine 1 - 10 x 51\n")
    pick(live_window, "Load hints", hints)
    choose(live_window.bar.model, "fungi")
    choose(live_window.bar.topology, "Linear")
    gate.opened.set()
    qtbot.waitUntil(lambda: space.activity is None, timeout=30_000)
    assert "mine" in live_window.bonuses.controls
    assert (space.study.analysis.model.name, space.study.genome.circular) == ("fungi", False)


def test_help_lists_the_shortcuts(window):
    QTest.keyClick(window, Qt.Key.Key_F1)
    (dialog,) = [each for each in window.findChildren(QDialog) if each.isVisible()]
    table = dialog.findChild(QTreeWidget)
    (row,) = table.findItems("Export GFF3", Qt.MatchFlag.MatchExactly)
    assert row.text(1).endswith("E")
