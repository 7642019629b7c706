"""Curating related genomes in the alignment, as a user does."""

import random

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from cristae.curation import Status
from cristae.curation.edits.bases import correct_bases
from cristae.reports.sheet import Shade
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.alignment_painter import Zoom
from support.windows import LEFT, column, drag, go_to, press


@pytest.fixture
def three(new_window, pick, tmp_path, example, qtbot):
    """The example, its other strand, and a copy with a few other bases between the genes."""
    turned = example.reverse_complement().sequence
    longer = example.sequence + "".join(random.Random(1).choices("AT", k=30))
    paths = [tmp_path / f"{name}.fa" for name in "abc"]
    for path, bases in zip(paths, (example.sequence, turned, longer), strict=True):
        path.write_text(f">{path.stem} [organism=Testus {path.stem * 3}]\n{bases}\n")
    window = new_window()
    window.files.open(*paths)
    while window.workspace.annotations.waiting:
        window.workspace.settled.emit()
    window.show_panel("Alignment")
    qtbot.wait(10)
    return window


def cell(window, line, column):
    view = window.relatives.view
    view.horizontalScrollBar().setValue(column - 10)
    return view.point_of(line, column)


def proteins(space, name):
    return [
        [(f.gene.protein(d.genome, d.code), f.status) for f in d.features if f.name == name]
        for d in space.project.documents
    ]


def test_a_start_clicked_in_another_genomes_row_is_offered_to_the_rest_as_one_step(
    three, plain_gene
):
    space, name = three.workspace, plain_gene.name
    go_to(three, name)
    whole = space.selected.protein(space.study.genome, space.study.code)
    sheet = space.lineups.result.sheet
    assert [line.title for line in sheet.lines] == ["Testus aaa", "Testus bbb", "Testus ccc"]
    later = whole.index("M", 1)
    at = cell(three, 1, sheet.column_of(1, sheet.lines[1].row.first + later))
    QTest.mouseClick(three.relatives.view.viewport(), LEFT, pos=at)
    short = [(whole[later:], Status.UNREVIEWED)]
    assert (space.record_index, proteins(space, name)) == (0, [[], short, []])
    assert three.offer_bar.words.text().endswith("would change 2 other genomes")

    press(three, "Shift+Return")
    assert column(three.sharing.table, 0) == ["Testus aaa", "Testus ccc"]
    assert f"{len(whole)} → {len(whole) - later} residues" in column(three.sharing.table, 3)[0]
    three.sharing.apply.click()
    assert proteins(space, name) == [short] * 3 and three.offer_bar.isHidden()
    press(three, "Ctrl+Z")
    assert proteins(space, name) == [[], short, []] and three.offer_bar.isHidden()
    press(three, "Ctrl+Z")
    assert proteins(space, name) == [[], [], []]
    assert (space.record_index, space.selected.name) == (0, name)


def test_the_last_steps_count_the_problems_of_every_genome(three, plain_gene, qtbot):
    space, finish, inside = three.workspace, three.review.finish, plain_gene.span.start + 30
    unread = correct_bases(space.project.documents[2], inside, 1, "N")
    space.journal.enter({2: unread})
    while space.annotations.waiting:
        space.settled.emit()
    three.show_panel("To do")
    for _ in range(60):
        if space.review_queue.items:
            press(three, "F3", "A")
    space.storage.choose_record(0)
    assert not space.findings.now().problems
    qtbot.waitUntil(lambda: finish.problems.text() == "⚠ 1 problem in T. ccc")
    finish.buttons["review.next_problem"].click()
    assert space.record_index == 2 and three.in_front("Problems")


def test_accepting_a_shared_item_previews_it_and_then_goes_on(three):
    space, table = three.workspace, three.review.table
    assert set(column(table, 3)) == {"3"}
    first, second, *_ = column(table, 0)
    press(three, "F3", "Ctrl+Return")
    three.sharing.tick(1, False)
    assert three.sharing.apply.text() == "Apply to 1 other genome"
    three.sharing.tick(1, True)
    three.sharing.apply.click()
    assert [status for ((_, status),) in proteins(space, first)] == [Status.ACCEPTED] * 3
    assert first not in column(table, 0) and space.selected.name == second


@pytest.mark.parametrize("zoom", [Zoom.LETTERS, Zoom.CODONS])
def test_a_dragged_acceptor_that_loses_conserved_residues_raises_a_problem(window, zoom, qtbot):
    space, view, told = window.workspace, window.relatives.view, []
    space.told.connect(told.append)
    go_to(window, "cox1")
    window.show_panel("Alignment")
    qtbot.wait(10)
    window.relatives.zooms[zoom].click()
    before, sheet = space.selected, space.lineups.result.sheet
    assert all(line.title.startswith("model's lineage") for line in sheet.lines[1:])
    drag(
        view.viewport(),
        cell(window, 0, list(sheet.parts).index(2)),
        round(15 * view.drawing.base_width),
    )
    lengths = [
        [len(exon) for exon in gene.exons[:: gene.strand]] for gene in (before, space.selected)
    ]
    assert [old - new for old, new in zip(*lengths, strict=True)][:2] == [0, 15]
    assert "conserved residues" in told[-1]
    space.settled.emit()
    (loss,) = [each for each in space.findings.result.problems if "conserved" in each.message]
    assert loss.message.startswith("cox1 lacks ") and loss.fix
    assert window.relatives.question.text() == "cox1: as curated, or as predicted?"
    press(window, "2")
    assert [(f.gene, f.status) for f in space.document.features if f.gene] == [
        (before, Status.ACCEPTED)
    ]


def test_a_row_of_the_model_cannot_be_edited_and_every_cell_tells_what_it_is(window, qtbot):
    go_to(window, "cox1")
    window.show_panel("Alignment")
    qtbot.wait(10)
    view, sheet = window.relatives.view, window.workspace.lineups.result.sheet
    start = sheet.column_of(1, 0)
    QTest.mouseClick(view.viewport(), LEFT, pos=cell(window, 1, start))
    assert window.workspace.history.done == ()
    intron = cell(window, 0, list(sheet.parts).index(1))
    assert "Intron 1: phase" in view._details(intron.toPointF())
    assert "identical" in view._details(QPoint(5, view.point_of(1, 0).y()).toPointF())


def test_a_gene_that_the_relatives_have_is_searched_for_and_can_be_accepted_as_absent(
    three, example, plain_gene, tmp_path
):
    space, span = three.workspace, plain_gene.span
    lacking = example.sequence[: span.start] + example.sequence[span.end :]
    (tmp_path / "d.fa").write_text(f">d\n{lacking}\n")
    space.storage.add([tmp_path / "d.fa"])
    space.settled.emit()
    first = [column(three.review.table, number)[0] for number in (0, 1, 3)]
    assert first == [plain_gene.name, "⚠ missing", "1"]
    press(three, "F3")
    assert (space.record_index, space.matching.sought) == (3, plain_gene.name)
    press(three, "Ctrl+Return")
    assert space.project.documents[3].absent == {plain_gene.name}
    assert "⚠ missing" not in column(three.review.table, 1)


def test_the_whole_gene_shows_its_residues_and_marks(window, qtbot):
    view, theme = window.relatives.view, current_theme()
    go_to(window, "cox1")
    window.show_panel("Alignment")
    qtbot.wait(10)
    window.relatives.zooms[Zoom.WHOLE].click()
    picture, cells = (
        view.viewport().grab().toImage(),
        window.workspace.lineups.result.sheet.cells[0],
    )

    def colour_amid(*shades):
        at = bytes(cells.tolist()).index(bytes(shades)) + len(shades) // 2
        return picture.pixelColor(view.point_of(0, at))

    assert colour_amid(*[Shade.INTRON] * 3) == theme.text
    conserved, plain = (colour_amid(*[each] * 3) for each in (Shade.CONSERVED, Shade.PLAIN))
    assert conserved.blue() > conserved.red() and plain.red() > plain.blue()
