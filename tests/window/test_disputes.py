"""What evidence changes, where it disagrees, and its place before the built-in groups."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QWidget

from cristae.genome import Span
from cristae_workbench.request import Request
from cristae_workbench.window import docks
from support.windows import LEFT, column, press


def rest(window):
    for box in window.findChildren(QMessageBox):
        box.close()
    window.workspace.settled.emit()


def other_intron(window, tmp_path, bonus, group="mine"):
    """A file of one hint, by which the first intron of a gene begins 3 bases earlier."""
    gene = next(each for each in window.workspace.genes if each.introns and each.strand > 0)
    intron = Span(gene.introns[0].start - 3, gene.introns[0].end)
    start, end = intron.start + 1, intron.end + 1
    lines = (
        f'#cristae bonus "{group}" {bonus}',
        f'1 "{group}" 3 - {start - 3} e {start} i {end} e {end + 3}',
    )
    (tmp_path / "mine.hints").write_text("\n".join(lines))
    return gene, intron, tmp_path / "mine.hints"


def introns(genes):
    return [intron for gene in genes for intron in gene.introns]


def test_a_load_says_what_it_changed_and_can_be_taken_back_after_other_edits(window, tmp_path):
    space, bar = window.workspace, window.change_bar
    assert bar.isHidden()
    before = space.genes
    gene, intron, path = other_intron(window, tmp_path, 500)
    space.storage.attach([path])
    rest(window)
    assert bar.title.text() == "1 gene changed  ·  Load mine.hints"
    assert f"{gene.name} intron 1 begins 3 bases earlier" in bar.links.text()
    press(window, "G")
    assert space.marking.stretch.span == Span(intron.start, intron.start + 3)
    assert space.selected.name == gene.name and space.viewport.width < 100
    space.selection.choose(next(each for each in space.genes if each.name != gene.name))
    press(window, "A")
    bar.back.click()
    assert space.genes == before and len(space.document.features) == 1
    press(window, "Ctrl+Z")
    assert intron in introns(space.genes)


def test_evidence_that_comes_with_the_genome_is_told_of_too(window, tmp_path):
    space = window.workspace
    gene, _, path = other_intron(window, tmp_path, 500)
    space.storage.open(Request(example=True, hint_paths=(path,)))
    rest(window)
    texts = [each.text for each in space.change_log.news.changes]
    assert f"{gene.name} intron 1 begins 3 bases earlier" in texts
    assert window.change_bar.title.text().endswith("Your evidence")


def test_a_drag_is_one_piece_of_news_and_an_added_gene_counts(window, track):
    space = window.workspace
    space.tune(space.bonuses.updated(dict.fromkeys(space.tuner.groups, -900)))
    few, bonuses, drag = space.genes, space.bonuses, object()
    for bonus in (-500, 0, 20):
        space.tune(bonuses.updated(dict.fromkeys(space.tuner.groups, bonus)), drag)
    rest(window)
    news = space.change_log.news
    assert news.before == few and any(each.text.endswith(" added") for each in news.changes)
    assert news.changes[0].label in window.change_bar.links.text()
    assert track(window, "Previous").subtitle() == f"{len(news.changes)} changed"
    press(window, "Ctrl+Alt+Z")
    assert (space.genes, space.bonuses) == (few, bonuses)


@pytest.mark.parametrize("curated", [False, True])
def test_the_count_leads_to_the_table_and_one_key_takes_the_side(window, tmp_path, curated):
    space, table = window.workspace, window.disputes.table
    gene, intron, path = other_intron(window, tmp_path, 0.01, "<b>R&D")
    if curated:
        space.editor.promote(gene)
    space.storage.attach([path])
    rest(window)
    assert window.change_bar.title.text().startswith("No gene changed")
    tally = window.bonuses.controls["<b>R&D"].tally
    assert tally.text().startswith("0 agree, 1 disagree")
    tally.click()
    assert table.isVisible() and table.hasFocus()
    row = [column(table, number)[0] for number in range(6)]
    assert row[1:3] == [gene.name, "intron 1 begins 3 bases earlier"] and row[3] == "<b>R&D"
    assert window.change_bar.disputed.text() == f"{len(space.disputes.result.places)} disagreements"
    press(window, "Return")
    assert space.marking.stretch.span.start == intron.start
    steps = len(space.history.done)
    press(window, "Y")
    rest(window)
    assert intron in introns(space.genes) and len(space.history.done) == steps + 1
    assert (intron in introns(space.document.genes)) == curated
    assert tally.text().startswith("1 agree, 0 disagree")
    press(window, "Ctrl+Z")
    assert intron not in introns((*space.genes, *space.document.genes))
    space.tuner.set_bonus("<b>R&D", float(row[5]))
    assert intron in introns(space.genes)


def test_workers_fill_the_table_and_its_bonuses(live_window, tmp_path, qtbot):
    space, table = live_window.workspace, live_window.disputes.table
    _, intron, path = other_intron(live_window, tmp_path, 0.01)
    space.storage.attach([path])
    qtbot.waitUntil(lambda: "mine" in column(table, 3))
    rest(live_window)
    live_window.bonuses.controls["mine"].tally.click()
    qtbot.waitUntil(lambda: column(table, 5)[0] != "…")
    press(live_window, "W", "Y")
    qtbot.waitUntil(lambda: intron in introns(space.genes) and not column(table, 0))


def test_the_built_in_groups_are_folded_until_asked_for_and_that_is_remembered(
    window, new_window, track
):
    def in_sight():
        lanes = [lane.title for lane in window.browser.lanes if lane.isVisible()]
        return lanes, [group for group, row in window.bonuses.controls.items() if row.isVisible()]

    assert in_sight() == (["reads", "Built in"], ["reads"])
    tops = [track(window, title).y() for title in ("reads", "Reference", "Built in")]
    assert tops == sorted(tops)
    QTest.mouseClick(track(window, "Built in"), LEFT, pos=QPoint(30, 8))
    assert all("junctions" in each for each in in_sight())
    assert not new_window().workspace.folded
    window.bonuses.built_in.click()
    assert in_sight() == (["reads", "Built in"], ["reads"])
    press(window, "F2", "Ctrl+U")
    assert window.bonuses.controls["genes"].slider.hasFocus()


def test_a_layout_from_before_the_table_keeps_its_panels_and_gains_it(window, new_window):
    old = docks.DockedWindow()
    for title in window.docks.keys() - {"Disagreements"}:
        old.add_panel(title, QWidget())
    old.reset_layout()
    old.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, old.docks["Pins"])
    again = new_window()
    again.welcome.example.click()
    again.restore_docks("Curate", old.dock_states())
    again.show_panel("Disagreements")
    assert again.dockWidgetArea(again.docks["Pins"]) == Qt.DockWidgetArea.LeftDockWidgetArea
    assert again.docks["Disagreements"] in again.tabifiedDockWidgets(again.docks["Junction"])
