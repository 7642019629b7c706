from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

from cristae.curation import Status, edits
from cristae.curation.project import Project
from cristae.genome import Span
from cristae_workbench.window.theme import current_theme
from support import curating, read_sets
from support.windows import LEFT, click, column, fill, point, press, right_click


@pytest.fixture
def open_document(new_window, pick, tmp_path, qtbot):
    def run(document):
        project = Project([document], recovery=tmp_path / "other")
        project.save(tmp_path / "r.cristae")
        project.close()
        window = new_window()
        pick(window, "Open", tmp_path / "r.cristae")
        qtbot.wait(10)
        return window

    return run


@pytest.fixture
def shown(open_document):
    return open_document(read_sets.document())


def said(track, position, y):
    return track.details(QPointF(point(track, position, round(y))))


def arc_height(track, start):
    track.grab()
    return round(track.arcs.height_of(next(a for a in track.arcs.arcs if a.span.start == start)))


def test_the_own_evidence_lies_under_the_genes_and_above_every_hint(shown, track):
    browser = shown.browser
    order = track(shown, "Annotation"), *browser.reads, *browser.imported, *browser.lanes
    tops = [each.mapTo(browser, QPoint()).y() for each in order if each.isVisible()]
    assert [each.title for each in order[1:3]] == ["my reads", "other"]
    assert tops == sorted(set(tops))
    assert "120 of 5,000 RNA reads" in browser.reads[0].purpose


def test_an_arc_tells_its_reads_and_whether_the_annotation_has_it(shown):
    (reads,) = shown.browser.reads
    assert said(reads, 180, arc_height(reads, 160)).splitlines() == [
        "Agrees with intron 1 of cox1",
        "161\u2013200, 40 bases, forward strand",
        "75% spliced (30 of 40 reads)",
    ]
    assert said(reads, 280, arc_height(reads, 257)).startswith("The annotation has no intron")
    assert said(reads, 280, arc_height(reads, 260)).startswith("No read is spliced at intron 2")
    for side in (880, 20):
        assert "861\u201340, 80 bases" in said(reads, side, arc_height(reads, 860))
    assert said(reads, 110.5, 10) == "40 reads at base 111"

    moved = (Span(100, 160), Span(200, 257), Span(300, 330))
    shape = replace(shown.workspace.document.find(curating.COX1).shape, exons=moved, groups=())
    shown.workspace.perform(lambda document: edits.reshape(document, curating.COX1, shape))
    assert said(reads, 280, arc_height(reads, 257)).startswith("Agrees with intron 2 of cox1")
    assert all(arc.level for arc in reads.arcs.arcs)


def test_a_click_selects_a_known_intron_and_marks_any_other(shown):
    (reads,), space = shown.browser.reads, shown.workspace
    shown.show_panel("Junction")
    click(reads, 180, arc_height(reads, 160))
    assert (space.selected.name, space.selection.part_title) == ("cox1", "intron 1")
    assert shown.junction.splicing.text() == "my reads: 75% spliced (30 of 40 reads)"
    assert column(shown.junction.table, 5)[0] == "30"
    space.inspection.step(1)
    assert shown.junction.splicing.text() == "my reads: 0% spliced (0 of 40 reads)"
    click(reads, 280, arc_height(reads, 257))
    assert space.marking.stretch.span == Span(257, 300)


def test_reads_show_once_zoomed_in_with_their_own_bases(shown, monkeypatch):
    (reads,), view = shown.browser.reads, shown.workspace.viewport
    monkeypatch.setattr("cristae_workbench.window.tracks.reads.READS_WITHIN", 300)
    view.show_all()
    low = reads.height()
    marks = low - 6
    assert said(reads, 120.5, marks).startswith(
        "36 of 40 reads (90%): A for the genome's T at 121, on the forward strand\n"
        "Probably an error"
    )
    assert "an extra T before 231" in said(reads, 230, marks)

    view.show(Span(105, 165))
    first, second = (low + row * reads.pile.pitch + 1 for row in (0, 1))
    assert reads.height() > second
    texts = {at: [said(reads, at, y) for y in (first, second)] for at in (120.5, 141, 163)}
    assert any(text.endswith("Here: A for the genome's T at 121") for text in texts[120.5])
    assert any(text.endswith("Here: no CT at 141") for text in texts[141])
    assert any("100 bases, 1 intron spliced out" in text for text in texts[163])
    y = first if texts[120.5][0] else second
    picture = reads.grab().toImage()
    assert picture.pixelColor(point(reads, 120.15, y)) == current_theme().broken
    assert picture.pixelColor(point(reads, 122.5, y)) != current_theme().broken


def test_a_deep_pile_shows_more_rows_on_a_click(open_document):
    document = read_sets.document()
    deep = replace(document.reads[0], sample=document.reads[0].sample[:1] * 40)
    (reads,) = open_document(replace(document, reads=(deep,))).browser.reads
    assert reads.pile.rows < 40
    QTest.mouseClick(reads, LEFT, pos=QPoint(20, 10))
    assert reads.pile.rows == 40


def test_a_picture_has_the_counts_and_the_imported_names(shown):
    svg = shown.browser.figure().svg("tracks").decode()
    assert [text for text in ("my reads", ">30", "≠ 12", "trnM") if text not in svg] == []


def test_an_imported_rna_is_described_and_can_be_taken(shown):
    (other,), space = shown.browser.imported, shown.workspace
    assert "/note: <b>doubtful</b>" in said(other, 730, 13)
    assert said(other, 10, 13).startswith("rns")
    assert "Accept" in right_click(other, 730)
    space.tune(space.bonuses.updated({"est": 9.0}))
    press(shown, "A")
    taken = space.document.features[-1]
    assert (taken.name, taken.span, taken.status) == ("trnM", Span(700, 772), Status.ACCEPTED)
    assert [each.kind for each in taken.members] == ["gene", "tRNA"]


def test_evidence_is_removed_with_its_hints_and_comes_back_on_undo(shown):
    space, before = shown.workspace, shown.workspace.document
    for name in ("my reads", "other"):
        press(shown, "Ctrl+Alt+Shift+L")
        fill(shown, Evidence=name)
    assert (shown.browser.reads, shown.browser.imported) == ([], [])
    assert {hint.group for hint in space.document.hints} == {"est"}
    assert dict(space.document.bonuses.groups) == {"est": 2.0}
    press(shown, "Ctrl+Z", "Ctrl+Z")
    assert space.document == before
    assert [each.title for each in shown.browser.reads] == ["my reads"]


def test_a_taller_track_of_reads_keeps_its_arcs_and_its_height_through_a_zoom(shown):
    (reads,), view = shown.browser.reads, shown.workspace.viewport
    view.show(Span(100, 300))
    height = reads.height()
    view.show_all()
    shown.browser.order.stretch(reads.key, 40)
    view.show(Span(100, 300))
    assert reads.height() == height + 40
    assert said(reads, 180, arc_height(reads, 160)).startswith("Agrees with intron 1")
