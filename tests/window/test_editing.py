"""Edits of the small circle of `support.curating`, whose bases owe nothing to a model."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from cristae.curation import Status
from support.curating import SIZE, View, assert_in_step
from support.windows import (
    FIRST_ROW,
    LEFT,
    choose,
    click,
    click_row,
    column,
    enter,
    fill,
    go_to,
    mark,
    point,
    press,
    right_click,
)

COX1 = "join(101..160,201..260,301..330)"


def named(window, name):
    return [each for each in window.workspace.document.features if each.name == name]


def place(window, name="cox1"):
    return [each.feature.location(window.workspace.document.genome) for each in named(window, name)]


def pull(track, position):
    """With Ctrl held, so that nothing snaps."""
    at, control = QPointF(point(track, position)), Qt.KeyboardModifier.ControlModifier
    event = QMouseEvent(QMouseEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, LEFT, control)
    QApplication.sendEvent(track, event)


@pytest.mark.parametrize("view", [View(False, 0), View(True, 162), View(False, 162)])
def test_an_edge_is_dragged_with_a_live_protein_and_nudged_and_each_is_one_step(
    open_ring, track, view
):
    window = open_ring(view)
    space, lane = window.workspace, track(window, "Annotation")
    opened = space.document
    go_to(window, "cox1")
    QTest.mousePress(lane, LEFT, pos=point(lane, view.at(160)))
    pull(lane, view.at(164))
    assert "left over" in window.protein.flaws.text()
    assert space.document is opened
    pull(lane, view.at(166))
    QTest.mouseRelease(lane, LEFT, pos=point(lane, view.at(166)))
    assert space.selected.coding_length == 156
    assert view.at(166) in [at % SIZE for e in space.selected.exons for at in (e.start, e.end)]
    press(window, *["Ctrl+Right" if view.flipped else "Ctrl+Left"] * 3)
    assert space.selected.coding_length == 153
    assert_in_step(space.document)
    assert window.menus.by_id["edit.undo"].text() == "&Undo: Move the 3' end of exon 1 of cox1"
    press(window, "Ctrl+Z", "Ctrl+Z")
    assert space.document == opened
    press(window, "Ctrl+Shift+Z")
    assert space.selected.coding_length == 156


def test_a_drag_snaps_to_a_scored_site_and_escape_drops_a_drag(ring, track):
    space, lane = ring.workspace, track(ring, "Annotation")
    go_to(ring, "cox1")
    enter(ring.details.exons, "101..145, 201..260, 301..330")
    edited = space.document
    QTest.mousePress(lane, LEFT, pos=point(lane, 145))
    QTest.mouseMove(lane, point(lane, 130))
    press(ring, "Esc")
    QTest.mouseRelease(lane, LEFT, pos=point(lane, 130))
    assert space.document is edited
    QTest.mousePress(lane, LEFT, pos=point(lane, 145))
    QTest.mouseMove(lane, point(lane, 160.8))
    assert track(ring, "Sites").isVisible()
    assert "donor, score" in ring.status.currentMessage()
    QTest.mouseRelease(lane, LEFT, pos=point(lane, 160.8))
    assert place(ring) == [COX1]


def test_the_keys_reach_an_edge_and_its_starts_and_a_refusal_is_shown(ring):
    go_to(ring, "cox1")
    press(ring, "E", "Ctrl+Shift+Right")
    assert place(ring)[0].startswith("join(131..160")
    choose(ring.details.start, "ATG at 92")
    QTest.keyClick(ring.details.start, Qt.Key.Key_T)
    assert place(ring)[0].startswith("join(92..160")
    enter(ring.details.exons, "101..2000")
    assert "2,000 is not on ring" in ring.banner.text()
    assert ring.banner.isVisible()
    assert ring.details.exons.toPlainText() == "101..2000"


def test_introns_and_exons_are_removed_and_added_from_context_menus(ring, track):
    lane = track(ring, "Annotation")
    go_to(ring, "81-380")
    menu = right_click(lane, 280)
    assert "cox1: intron 2" in menu
    menu["Remove exon or intron"].trigger()
    assert place(ring) == ["join(101..160,201..330)"]
    mark(lane, 260, 299)
    right_click(lane, 280)["Add intron"].trigger()
    assert place(ring) == [COX1]
    click(lane, 230)
    press(ring, "Backspace")
    assert place(ring) == ["join(101..160,301..330)"]
    mark(lane, 200, 259)
    press(ring, "Shift+I")
    assert place(ring) == [COX1]


def test_a_gene_is_split_at_an_intron_and_merged_again(ring):
    go_to(ring, "cox1")
    press(ring, "X", "X", "K")
    assert place(ring) == ["101..160", "join(201..260,301..330)"]
    press(ring, "M")
    fill(ring, With="cox1, 101\u2013160")
    assert place(ring) == [COX1]


def test_any_kind_of_feature_is_created_drawn_found_and_deleted(ring, track, qtbot):
    lane = track(ring, "Annotation")
    (orf,) = [shape for shape in lane.genes() if shape.span.start == 165]
    second_row = FIRST_ROW + 15 + lane.line_height
    assert orf.name in lane.details(QPointF(point(lane, 170, second_row)))
    assert "cox1" in lane.details(QPointF(point(lane, 170)))
    assert {"trnK", "oddity"} <= {shape.name for shape in lane.genes()}
    press(ring, "Ins")
    form = fill(ring, Kind="rRNA", Name="<b>rns", Strand="Reverse (-)", Exons="850")
    assert form.isVisible()
    assert "FIRST..LAST" in form.complaint.text()
    fill(ring, Exons="850..40")
    assert place(ring, "<b>rns") == ["complement(join(850..900,1..40))"]
    assert "← <b>rns" in column(ring.gene_list, 0)
    qtbot.waitUntil(lambda: "<b>rns" in [each.gene.name for each in ring.map.landmarks])
    click(lane, 780)
    go_to(ring, "<b>rns")
    press(ring, "Del")
    assert not named(ring, "<b>rns")


def test_details_set_words_marks_status_and_qualifiers(ring):
    details = ring.details
    go_to(ring, "cob")
    press(ring, "Q")
    enter(details.name, "a&d")
    enter(details.product, "odd; <i>one")
    details.open_start.click()
    choose(details.phase, "First codon at base 2")
    choose(details.status, "Doubtful")
    table = details.qualifiers
    for cell, text in ((0, "EC_number"), (1, "7.1.1.8")):
        table.setCurrentCell(table.rowCount() - 1 - cell, cell)
        QTest.keyClick(table, Qt.Key.Key_Return)
        enter(next(e for e in table.findChildren(QLineEdit) if e.isVisible()), text)
        QTest.qWait(5)
    details.note.setFocus()
    QTest.keyClicks(details.note, "typed, and not entered")
    press(ring, "Ctrl+]")
    (edited,) = named(ring, "a&d")
    said = dict(edited.feature.qualifiers)
    assert (said["product"], said["note"]) == ("odd; <i>one", "typed, and not entered")
    assert (said["EC_number"], said["codon_start"]) == ("7.1.1.8", "2")
    assert (place(ring, "a&d"), edited.status) == (["complement(601..>690)"], Status.DOUBTFUL)
    go_to(ring, "a&d")
    details.pseudo.click()
    assert named(ring, "a&d")[0].pseudo


def test_a_problem_appears_after_an_edit_leads_to_its_place_and_is_fixed(ring, qtbot):
    go_to(ring, "cox1")
    enter(ring.details.exons, "101..160, 201..260, 301..324")
    table = ring.problems.table
    qtbot.waitUntil(lambda: any("stop" in text for text in column(table, 0)))
    assert ring.docks["Problems"].windowTitle() == f"Problems ({len(column(table, 0))})"
    go_to(ring, "cob")
    ring.show_panel("Problems")
    click_row(table, next(n for n, text in enumerate(column(table, 0)) if "stop" in text))
    assert ring.workspace.selected.name == "cox1"
    assert ring.workspace.viewport.start < 322 < ring.workspace.viewport.end
    press(ring, "Shift+N")
    assert place(ring) == [COX1]
    qtbot.waitUntil(lambda: not any("stop" in text for text in column(table, 0)))


def test_features_follow_the_origin_and_the_strand_and_keep_a_circle_whole(ring):
    opened = ring.workspace.document
    go_to(ring, "cox1")
    press(ring, "Ctrl+Alt+O")
    fill(ring, New_first_base="121")
    assert place(ring) == ["join(881..900,1..40,81..140,181..210)"]
    press(ring, "Ctrl+T")
    assert "origin lies in cox1" in ring.banner.text()
    assert ring.bar.topology.currentText() == "Circular"
    press(ring, "Ctrl+Alt+V")
    assert place(ring)[0].startswith("complement(")
    assert ring.workspace.study.genome == ring.workspace.document.genome
    assert ring.workspace.selected.name == "cox1"
    press(ring, "Ctrl+Z", "Ctrl+Z")
    assert ring.workspace.document == opened
    assert ring.workspace.study.genome == opened.genome
