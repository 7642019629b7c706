import threading
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from cristae.curation import Status, edits
from cristae.curation.genome_set import known, teaching
from cristae.curation.genome_set.bulk import GeneBatch
from cristae.errors import InputError
from cristae.hints import Scale
from cristae_workbench.request import Request
from cristae_workbench.window.widgets.figures import figure_of
from cristae_workbench.window.widgets.sheet import Cell
from support.proteins import CLOSED, consensus, mutated, protein, spelled
from support.rnas import spacer, trna
from support.windows import LEFT, answer, choose, click_row, column, fill, press

FAMILIES = "atp6", "atp9", "cox2", "cox3"
TITLES = ["Testus primus", "Testus secundus", "Testus tertius", "Testus quartus"]


def genome(seed, *, without="", longer="", broken=""):
    dna = CLOSED
    for family in (each for each in FAMILIES if each != without):
        cds = spelled(mutated(consensus(family)[1:], 0.02, seed) + "K" * 30 * (family == longer))
        dna += f"ATG{cds[:400] + cds[401:] if family == broken else cds}TAA{CLOSED}"
    return dna


def opened(new_window, folder, sequences, *, predicted=True):
    paths = [folder / f"g{n}.fa" for n in range(len(sequences))]
    for n, (path, dna) in enumerate(zip(paths, sequences, strict=True)):
        path.write_text(f">g{n} {TITLES[n]}\n{dna}\n")
    window = new_window()
    request = Request(paths=tuple(paths), model="fungi", code=4)
    window.workspace.storage.open(request, sought={"orfs"})
    if predicted:
        predict_all(window)
    return window


def predict_all(window):
    window.workspace.annotations.complete(window.workspace.settled.emit)


@pytest.fixture
def four(new_window, tmp_path):
    """The second has a long cox2, the third no atp9, and the last a frameshift in cox3."""
    odd = {}, {"longer": "cox2"}, {"without": "atp9"}, {"broken": "cox3"}
    return opened(new_window, tmp_path, [genome(n, **each) for n, each in enumerate(odd)])


def brought(window, title):
    """A panel catches up once it has been painted."""
    window.show_panel(title)
    for _ in range(3):
        QApplication.processEvents()
    return window.panels[title]


def click(panel, cell):
    panel.sheet.move_to(cell)
    QTest.mouseClick(panel.sheet.viewport(), LEFT, pos=panel.sheet.box_of(cell).center().toPoint())


def cell_of(matrix, row, gene):
    return Cell(row, [each.title for each in matrix.sheet.columns].index(gene))


def dialog_of(window, id):
    window.menus.by_id[id].trigger()
    (dialog,) = (each for each in window.findChildren(QDialog) if each.isVisible())
    return dialog


def accepted(space):
    return [
        sorted(f.name for f in each.features if f.status is Status.ACCEPTED)
        for each in space.project.documents
    ]


def test_the_matrix_says_why_a_gene_stands_out_and_a_click_goes_there(four):
    space, matrix = four.workspace, brought(four, "Matrix")
    cell, usual = cell_of(matrix, 1, "cox2"), len(consensus("cox2"))
    assert cell in matrix.outstanding and cell_of(matrix, 0, "cox2") not in matrix.outstanding
    reason = f"cox2 has {usual + 30} residues, where its 3 near relatives have {usual}"
    assert matrix.sheet.words(cell).startswith(reason)
    click(matrix, cell)
    assert (space.record_index, space.selected.name) == (1, "cox2")
    press(four, "Up", "Right")
    assert (space.record_index, matrix.sheet.place) == (1, cell_of(matrix, 0, "cox3"))
    press(four, "Return")
    assert (space.record_index, space.selected.name) == (0, "cox3")


def test_a_missing_gene_offers_its_search_in_its_own_genome(four):
    space, matrix = four.workspace, brought(four, "Matrix")
    assert not matrix.search.isVisible()
    click(matrix, cell_of(matrix, 2, "atp9"))
    assert "atp9 is missing" in matrix.caption.text()
    matrix.search.click()
    assert (space.record_index, space.matching.sought) == (2, "atp9")


def test_the_views_follow_the_tracks_and_each_other_and_save_as_pictures(four):
    space, order = four.workspace, brought(four, "Gene order")
    click(order, Cell(2, 1))
    name = order.sheet.gene(Cell(2, 1)).family.name
    assert (space.record_index, space.selected.name) == (2, name)
    matrix = brought(four, "Matrix")
    assert matrix.sheet.place == cell_of(matrix, 2, name)
    space.selection.go_to("cox3")
    assert matrix.sheet.place == cell_of(matrix, 2, "cox3")
    for panel in (order, matrix):
        picture = ElementTree.fromstring(figure_of(panel).svg("view"))
        assert {*TITLES, *FAMILIES} <= {text.text for text in picture.findall(".//{*}text")}


@pytest.mark.parametrize("title", ["Matrix", "Gene order"])
def test_a_scrolled_view_looks_as_if_it_were_painted_afresh(four, title):
    sheet = brought(four, title).sheet
    sheet.setFixedSize(230, 100)
    for bar in (sheet.verticalScrollBar(), sheet.horizontalScrollBar()):
        brought(four, title)
        bar.setValue(17)
        assert bar.value() == 17
    brought(four, title)
    seen = [four.screen().grabWindow(four.winId()).toImage()]
    sheet.viewport().repaint()
    seen.append(four.screen().grabWindow(four.winId()).toImage())
    assert not seen[0].isNull() and seen[0] == seen[1]


def test_a_click_on_an_intron_selects_it_and_a_selected_intron_is_marked(ring):
    space, introns = ring.workspace, brought(ring, "Introns")
    cells = {introns.sheet.intron(cell).number: cell for cell in (Cell(0, 0), Cell(0, 1))}
    click(introns, cells[2])
    assert (space.selected.name, space.selection.part_title) == ("cox1", "intron 2")
    space.selection.step_part(-1, edges=False)
    space.selection.step_part(-1, edges=False)
    assert introns.sheet.place == cells[1]
    assert "intron 1 of cox1: group I, 40 bases, holds" in introns.caption.text()
    assert b">40<" in figure_of(introns).svg("Introns")


def test_rows_wait_for_their_genomes_and_say_why_one_failed(new_window, tmp_path, monkeypatch):
    window = opened(new_window, tmp_path, [genome(0), genome(1)], predicted=False)
    window.show_panel("Genomes")
    window.show_panel("Matrix")
    window.matrix.state.now()
    assert list(window.matrix.sheet.titles) == TITLES[:2]
    assert "Waiting" in window.matrix.sheet.words(Cell(1, -1))

    def refuse(*_):
        raise InputError("too odd")

    monkeypatch.setattr("cristae.curation.prediction.analyse", refuse)
    window.workspace.settled.emit()
    brought(window, "Matrix")
    assert "too odd" in window.matrix.sheet.words(Cell(1, -1))
    assert column(window.genomes.table, 0) == ["▸", "⚠"]


def test_genomes_are_shown_named_and_removed_from_their_list(four):
    space, matrix, genomes = four.workspace, brought(four, "Matrix"), brought(four, "Genomes")
    click_row(genomes.table, 1)
    assert space.record_index == 1
    genomes.buttons["genome.organism"].click()
    fill(four, Organism="Alter <b>novus")
    genomes.buttons["set.remove"].click()
    assert "Alter <b>novus" in answer(four, "Remove")
    brought(four, "Matrix")
    left = [TITLES[0], *TITLES[2:]]
    assert column(genomes.table, 1) == list(matrix.sheet.titles) == left
    assert genomes.chosen == [space.record_index] == [1]


def test_sure_genes_are_accepted_everywhere_in_one_step_but_no_frameshift_or_odd_one(four):
    space, dialog = four.workspace, dialog_of(four, "set.bulk")
    promised = dialog.summary.text()
    assert "with a frameshift or a stop: 1 gene" in dialog.note.text()
    dialog.apply.click()
    now = accepted(space)
    assert all(now) and "cox2" not in now[1] and "cox3" not in now[3]
    assert promised == f"Accept {sum(map(len, now))} sure genes in 4 genomes"
    assert space.journal.name_of(space.project.to_undo) == promised
    space.undo()
    assert accepted(space) == [[]] * 4


def test_a_bulk_action_covers_the_selected_genomes_and_tells_of_those_that_wait(
    new_window, tmp_path
):
    window = opened(new_window, tmp_path, list(map(genome, range(3))), predicted=False)
    dialog = dialog_of(window, "set.bulk")
    assert "left out: 2 genomes" in dialog.note.text()
    dialog.reject()
    predict_all(window)
    table = brought(window, "Genomes").table
    place = table.visualItemRect(table.topLevelItem(2)).center()
    QTest.mouseClick(table.viewport(), LEFT, Qt.KeyboardModifier.ControlModifier, place)
    dialog = dialog_of(window, "set.bulk")
    assert dialog.genomes.currentText() == "The 2 genomes selected in the list"
    dialog.apply.click()
    assert list(map(bool, accepted(window.workspace))) == [True, False, True]


def test_trnas_are_accepted_and_orfs_rejected_apart(new_window, pick, tmp_path):
    orf = f"{CLOSED}ATG{spelled(protein(300, 1))}TAA"
    dna = spacer(1) + trna("TTT") + spacer(2) + trna("GAA") + orf + genome(0)
    (tmp_path / "g.fa").write_text(f">g [mgcode=4]\n{dna}\n")
    pick(window := new_window(), "Open", tmp_path / "g.fa")
    space, dialog = window.workspace, dialog_of(window, "set.bulk")
    kinds = [each.kind for each in space.uncurated_proposals]
    assert {"tRNA", "CDS"} <= set(kinds)
    for batch, text in (
        (GeneBatch.SURE, "Leave"),
        (GeneBatch.TRNAS, "Accept"),
        (GeneBatch.ORFS, "Reject"),
    ):
        choose(dialog.choices[batch], text)
    dialog.apply.click()
    assert [f.kind for f in space.document.features] == ["tRNA"] * kinds.count("tRNA")
    left = [each.kind for each in space.uncurated_proposals]
    assert left == [kind for kind in kinds if kind not in ("tRNA", "CDS")]


def test_a_drag_tunes_every_genome_as_one_step_unless_the_box_is_cleared(four):
    space, drag = four.workspace, object()

    def ends():
        return [each.bonuses.groups.get("ends") for each in space.project.documents]

    for bonus in (7, 8):
        space.tune(space.bonuses.updated({"ends": bonus}), drag)
    assert ends() == [8] * 4
    assert space.journal.name_of(space.project.to_undo).endswith("to 8, in 4 genomes")
    space.undo()
    assert ends() == [None] * 4
    four.bonuses.reach.click()
    space.tune(space.bonuses.updated({"ends": 9}))
    assert ends() == [9, None, None, None]
    four.bonuses.reach.click()
    space.choose_scale(Scale.SQRT)
    assert ends() == [9, None, None, None]
    assert {each.bonuses.scale for each in space.project.documents} == {Scale.SQRT}


def test_single_weights_and_the_groups_of_one_genomes_hints_stay_with_it(four):
    space = four.workspace
    hint = replace(space.study.analysis.lattice.hints[0], group="mine")
    space.perform(lambda document: edits.add_hints(document, [hint]))
    others = space.project.documents[1:]
    space.tune(space.bonuses.reweighted(hint, 3).updated({"mine": 5}))
    assert space.latest.bonuses.weights and space.project.documents[1:] == others


def test_a_preset_reaches_genomes_even_where_the_shown_one_has_it_already(four, pick, tmp_path):
    space = four.workspace
    four.bonuses.reach.click()
    space.tune(space.bonuses.updated({"ends": 9}).switched("exons", on=False))
    pick(four, "Save bonuses", tmp_path / "p.bonuses")
    four.bonuses.reach.click()
    pick(four, "Load bonuses", tmp_path / "p.bonuses")
    bonuses = [each.bonuses for each in space.project.documents]
    assert [(each.groups, each.off) for each in bonuses] == [({"ends": 9}, {"exons"})] * 4


def test_the_sweep_counts_the_accepted_genes_of_all_genomes(four):
    dialog_of(four, "set.bulk").apply.click()
    space, panel = four.workspace, brought(four, "Sweep")
    choose(panel.against, "All genomes' accepted")
    panel.start.click()
    found = panel.of_the_set.sweep.at(space.bonuses.groups[space.tuner.group])
    assert (found.gene.reference, found.gene.sensitivity) == (sum(map(len, accepted(space))), 1)
    other = next(group for group in space.tuner.groups if group != space.tuner.group)
    space.tune(space.bonuses.updated({other: 0.5}))
    assert panel.of_the_set.sweep is None and panel.start.isVisible()


def test_a_fit_takes_the_genomes_that_it_has_room_for_and_says_so(four, monkeypatch):
    dialog_of(four, "set.bulk").apply.click()
    documents = four.workspace.project.documents
    monkeypatch.setattr(known, "MOST_FITTED_BASES", 2 * max(len(d.genome) for d in documents))
    dialog = dialog_of(four, "bonuses.fit")
    assert dialog.genes.currentText() == "The accepted genes of 2 of 4 genomes"
    assert "takes 2 of the 4 genomes" in dialog.note.text()
    dialog.start.click()
    dialog.focusWidget().click()
    first, *others = (each.bonuses for each in four.workspace.project.documents)
    assert first.groups and others == [first] * 3


def test_a_model_from_the_open_project_serves_all_and_loses_no_untaught_gene(four, monkeypatch):
    space, dialog = four.workspace, dialog_of(four, "set.train")
    assert "too little" in dialog.account.text() and not dialog.start.isEnabled()
    dialog.reject()
    monkeypatch.setattr(teaching, "FEWEST_GENES", 2)
    for name in ("cox2", "cox3"):
        space.selection.go_to(name)
        space.editor.set_status(Status.ACCEPTED)
    dialog = dialog_of(four, "set.train")
    assert "2 accepted genes of 1 genome" in dialog.account.text()
    assert "no longer test it" in dialog.account.text()
    dialog.start.click()
    dialog.focusWidget().click()
    assert {each.model.name for each in space.project.documents} == {"mine"}
    assert {gene.name for gene in space.genes} == set(FAMILIES)
    space.undo()
    assert {each.model.name for each in space.project.documents} == {"fungi"}


def test_training_can_be_cancelled(live_window, monkeypatch):
    held, ended = threading.Event(), []

    def train(_, name, progress):
        held.wait(20)
        progress("Training", 0.5)
        ended.append(name)

    monkeypatch.setattr(teaching, "FEWEST_GENES", 0)
    monkeypatch.setattr(teaching.ProjectLesson, "train", train)
    dialog = dialog_of(live_window, "set.train")
    dialog.start.click()
    assert dialog.progress.isVisible()
    dialog.stop.click()
    held.set()
    assert live_window.workspace.join(20)
    assert (ended, dialog.start.isEnabled(), dialog.use.isEnabled()) == ([], True, False)


def test_a_code_goes_to_all_genomes_as_one_step(four):
    space = four.workspace
    space.steering.choose_code(3)
    four.menus.by_id["set.code"].trigger()
    assert [each.genome.code for each in space.project.documents] == [3] * 4
    space.undo()
    assert [each.genome.code for each in space.project.documents] == [3, 4, 4, 4]


def test_any_two_genomes_are_compared_and_a_bare_files_genes_are_named(four, tmp_path):
    space, panel = four.workspace, brought(four, "Compare")
    choose(panel.second, TITLES[2])
    choose(panel.first, TITLES[1])
    assert (space.record_index, panel.comparer.partner) == (1, 2)
    assert {pair.second.name for pair in panel.comparer.pairs} == {"atp6", "cox2", "cox3"}
    assert panel.caption.text().startswith(TITLES[2])
    (tmp_path / "one.fa").write_text(
        f">one\n{CLOSED}ATG{spelled(consensus('cox3')[1:])}TAA{CLOSED}\n"
    )
    panel.comparer.compare(tmp_path / "one.fa")
    assert [pair.first.name for pair in panel.comparer.pairs] == ["cox3"]
    assert panel.second.currentIndex() == -1
