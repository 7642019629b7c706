import re

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog

from cristae.curation import Status, edits
from cristae.formats.records import read_records
from cristae.formats.writing import write
from cristae.genome import Genome, Record, Span, genetic_code
from cristae_workbench.window.theme import current_theme
from support.rnas import rns, spacer, trna
from support.windows import answer, click, click_row, column, enter, go_to, press

TRNA = Span(150, 223)


@pytest.fixture
def small(tmp_path, example, plain_gene):
    """A tRNA, a conserved gene, most of rns and a run of N."""
    gene = example.fetch(plain_gene.span, plain_gene.strand)
    dna = spacer(1) + trna("TTT") + spacer(2) + gene + spacer(3) + rns() + "N" * 120 + spacer(4)
    write([Record(Genome("small", dna, code=4))], tmp_path / "small.gb")
    return tmp_path / "small.gb"


@pytest.fixture
def other(tmp_path):
    (tmp_path / "other.fa").write_text(f">other\n{spacer(5)}{trna('GAA')}{spacer(6)}\n")
    return tmp_path / "other.fa"


@pytest.fixture
def whole(new_window, pick, small):
    window = new_window()
    pick(window, "Open", small)
    return window


def listed(window):
    return {text[2:] for text in column(window.gene_list, 0)}


def kinds(record):
    return {each.kind for each in record.features}


def test_rnas_are_drawn_listed_and_weighed(whole, track):
    assert {"trnK(ttt)", "rns"} <= listed(whole)
    assert {"trnK(ttt)", "rns"} <= {each.gene.name for each in whole.map.landmarks}
    assert "rnas" in whole.bonuses.controls
    whole.workspace.fold(False)
    assert track(whole, "rnas").isVisible()
    assert "runs of N" in whole.status.warning.text()
    go_to(whole, "rns")
    assert not whole.details.open_start.isChecked()
    (vague,) = (each for each in whole.workspace.proposals if each.name == "rns")
    label = track(whole, "Annotation").look(vague.local_runs[0], current_theme()).label
    assert label == "rns ! 41%"
    assert not whole.workspace.document.genes


def test_a_selected_rna_stays_selected_through_a_correction(whole):
    go_to(whole, "trnK(ttt)")
    whole.workspace.perform(lambda document: edits.correct_bases(document, 3, 0, "A"))
    assert whole.workspace.selection.span == TRNA.shifted(1)


def test_a_trna_is_folded_edited_accepted_and_undone(whole, track, monkeypatch, tmp_path):
    space = whole.workspace
    click(track(whole, "Annotation"), TRNA.start + 30)
    assert whole.cloverleaf.caption == "trnK(ttt): 73 bases, 21 pairs"
    press(whole, "Ctrl+P")
    whole.pictures.views.setCurrentRow(list(whole.docks).index("Fold") + 1)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "t.svg"), ""))
    whole.pictures.svg.click()
    letters = re.findall(r">\s*([ACGU])\s*</text>", (tmp_path / "t.svg").read_text())
    assert "".join(letters) == trna("TTT").replace("T", "U")
    press(whole, "A")
    accepted = space.selection.feature
    assert (accepted.span, accepted.status) == (TRNA, Status.ACCEPTED)
    assert accepted in space.document.features
    press(whole, "Ctrl+Z")
    go_to(whole, "trnK(ttt)")
    enter(whole.details.product, "tRNA-Ala")
    (problem,) = [each for each in space.findings.now().problems if each.subject]
    assert "is for Ala, but its anticodon TTT reads Lys" in problem.message


def test_exports_have_the_rnas_predicted_or_accepted(whole, pick, tmp_path, plain_gene):
    pick(whole, "Export GenBank", tmp_path / "a.gb")
    assert {"CDS", "tRNA", "rRNA"} <= kinds(read_records(tmp_path / "a.gb")[0])
    press(whole, "Ctrl+Alt+A")
    pick(whole, "Export GenBank", tmp_path / "b.gb")
    assert plain_gene.name in answer(whole, "Curated only")
    (record,) = read_records(tmp_path / "b.gb")
    assert {"tRNA", "rRNA"} <= kinds(record)
    assert plain_gene.name not in {gene.name for gene in record.genes}


def test_the_menu_chooses_what_is_predicted(whole):
    whole.menus.by_id["genome.predict_trnas"].trigger()
    assert "trnK(ttt)" not in listed(whole)
    assert "rns" in listed(whole)
    press(whole, "Ctrl+Z")
    assert "trnK(ttt)" in listed(whole)


def test_an_accepted_gene_has_intron_names_that_follow_an_edit(window):
    def names():
        introns = (each.feature for each in window.workspace.selection.feature.companions)
        return [each.get("standard_name") for each in introns if each.kind == "intron"]

    go_to(window, "cox1")
    assert re.search(r"Intron 1: cox1P\d+, group I", window.details.introns.text())
    press(window, "A")
    before, strand = names(), window.workspace.selected.strand
    press(window, "X", "X", "Ctrl+Right")
    assert names() == [f"cox1P{int(before[0][5:]) + strand}", *before[1:]]


def test_one_queue_and_one_export_cover_added_genomes(
    new_window, pick, qtbot, small, other, tmp_path, messages
):
    window = new_window(threaded=True)
    space, table = window.workspace, window.review.table
    pick(window, "Open", small)
    qtbot.waitUntil(lambda: space.study is not None, timeout=60_000)
    pick(window, "Add genomes", other)
    qtbot.waitUntil(lambda: "trnF(gaa)" in column(table, 0), timeout=60_000)
    pick(window, "Export GFF3", tmp_path / "both.gff3")
    records = read_records(tmp_path / "both.gff3")
    assert [(r.genome.name, "tRNA" in kinds(r)) for r in records] == [
        ("small", True),
        ("other", True),
    ]
    window.show_panel("To do")
    click_row(table, column(table, 0).index("trnF(gaa)"))
    qtbot.waitUntil(lambda: space.record_index == 1, timeout=60_000)
    assert space.selection.feature.name == "trnF(gaa)"
    qtbot.waitUntil(
        lambda: {n for i in space.review_queue.items for n in i.indices} == {0, 1}, timeout=60_000
    )
    pick(window, "Add genomes", other)
    qtbot.waitUntil(lambda: bool(messages(window)))
    assert len(space.project.histories) == 2


def test_dropped_proteins_become_a_group_and_stay_in_the_project(
    whole, pick, tmp_path, example, plain_gene
):
    path, data = tmp_path / "mine.faa", QMimeData()
    path.write_text(f">mine\n{plain_gene.protein(example, genetic_code(4))}\n")
    data.setUrls([QUrl.fromLocalFile(str(path))])
    held = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    whole.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *held))
    assert "proteins" in whole.bonuses.controls
    pick(whole, "Save", tmp_path / "p.cristae")
    whole.menus.by_id["file.remove_proteins"].trigger()
    assert "proteins" not in whole.bonuses.controls
    pick(whole, "Load proteins", path)
    path.unlink()
    pick(whole, "Open", tmp_path / "p.cristae")
    assert "proteins" in whole.bonuses.controls


def test_a_model_is_trained_from_accepted_genes_and_used(
    window, pick, tmp_path, monkeypatch, messages
):
    project, model = tmp_path / "p.cristae", tmp_path / "mine.model"

    def train():
        pick(window, "Save", project)
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(model), ""))
        window.menus.by_id["genome.train"].trigger()

    train()
    (box,) = messages(window)
    assert "no accepted gene" in box.text() + box.informativeText()
    box.close()
    assert not model.exists()
    press(window, "Shift+A")
    train()
    answer(window, "Use it")
    assert window.status.model.text() == "Model mine"
    assert "cox2" in {gene.name for gene in window.workspace.genes}
