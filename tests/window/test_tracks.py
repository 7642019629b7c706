"""The one annotation track, and hiding, moving and resizing tracks."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from cristae.curation import Status
from cristae.genome import Span
from cristae_workbench.window.actions.registry import commands_in
from support.windows import FIRST_ROW, LEFT, click, drag, go_to, point, press

USUAL = ["Genome", "Position", "Annotation", "reads", "Reference", "Built in"]


def in_sight(window):
    """From the top down, as they lie on the screen."""
    QApplication.processEvents()
    seen = [each for each in window.browser.stack if each.isVisible()]
    return [each.label for each in sorted(seen, key=lambda each: each.mapToGlobal(QPoint()).y())]


def run(window, path, title):
    commands = commands_in(window.menuBar())
    next(each for at, each in commands if (at, each.iconText()) == (path, title)).trigger()


def pull(track, start, pixels):
    QTest.mousePress(track, LEFT, pos=start)
    QTest.mouseMove(track, start + QPoint(0, pixels))
    QTest.mouseRelease(track, LEFT, pos=start + QPoint(0, pixels))


def test_a_track_shows_only_while_it_has_something_to_say(window):
    assert in_sight(window) == USUAL
    go_to(window, "cox1")
    assert "Alternative" not in in_sight(window)
    press(window, "Ctrl+/", "Ctrl+B")
    assert {"Alternative", "Sequence"} <= set(in_sight(window))
    window.show_panel("Alignment")
    press(window, "Ctrl+0")
    window.bonuses.controls["genes"].number.setValue(-900)
    assert set(in_sight(window)) - set(USUAL) >= {"Previous"}
    assert not {"Alternative", "Sequence"} & set(in_sight(window))
    window.change_bar.dismiss.click()
    assert "Previous" not in in_sight(window)


def test_tracks_are_shown_hidden_and_moved_from_menus_and_reset(window, track):
    run(window, "View > Tracks", "GC")
    run(window, "View > Tracks > Move up", "Reference")
    lane, at = track(window, "reads"), QPoint(20, 9)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, lane.mapToGlobal(at))
    assert in_sight(window)[3:] == ["Reference", "reads", "Built in", "GC"]
    QApplication.sendEvent(lane, event)
    (menu,) = [each for each in window.findChildren(QMenu) if each.isVisible()]
    next(each for each in menu.actions() if each.text() == "Hide reads hints").trigger()
    menu.hide()
    window.bonuses.controls["reads"].number.setValue(3)
    assert "reads" not in in_sight(window)
    window.change_bar.dismiss.click()
    run(window, "View > Tracks", "Reset the tracks")
    assert in_sight(window) == USUAL


def test_a_track_is_dragged_by_its_title_and_its_edge_and_stays_so(window, new_window, track):
    lane, reference = track(window, "reads"), track(window, "Reference")
    height, listed = lane.height(), lane.subtitle()
    pull(lane, QPoint(300, height - 1), 30)
    assert lane.height() == height + 30 and lane.subtitle() != listed
    in_sight(window)
    above = reference.mapFromGlobal(track(window, "Annotation").mapToGlobal(QPoint())).y()
    pull(reference, QPoint(20, 9), above - 9)
    moved = ["Genome", "Position", "Reference", "Annotation", "reads", "Built in"]
    assert in_sight(window) == moved
    window.close()
    again = new_window()
    again.welcome.example.click()
    assert in_sight(again) == moved and track(again, "reads").height() == height + 30


def test_each_status_has_a_fill_of_its_own(window, track, plain_gene):
    lane, middle = track(window, "Annotation"), plain_gene.span.start + len(plain_gene.span) // 2

    def lightness(key):
        go_to(window, plain_gene.name)
        press(window, *key)
        window.workspace.selection.choose(None)
        return lane.grab().toImage().pixelColor(point(lane, middle)).lightness()

    window.choose_appearance("light")
    predicted, doubtful, unreviewed, accepted = map(lightness, ("", "D", "U", "A"))
    assert 255 == predicted > doubtful > unreviewed > accepted
    assert [shape.name for shape in lane.genes()].count(plain_gene.name) == 1


def test_a_predicted_edge_is_dragged_and_the_prediction_stays_to_be_chosen(
    window, track, plain_gene
):
    space, lane = window.workspace, track(window, "Annotation")
    go_to(window, plain_gene.name)
    predicted = space.selected
    drag(lane, point(lane, predicted.span.start), 60)
    (feature,) = space.document.features
    assert feature.span.start > predicted.span.start
    assert f"≠ {plain_gene.name} as predicted" in window.browser.figure().svg("tracks").decode()
    click(lane, predicted.span.end - 30, FIRST_ROW + 15 + lane.line_height)
    assert (space.selection.feature, space.selected) == (None, predicted)
    press(window, "A")
    assert (space.document.genes, space.document.features[0].status) == (
        (predicted,),
        Status.ACCEPTED,
    )


def test_control_click_selects_several_and_all_are_drawn_so(window, track):
    space, lane = window.workspace, track(window, "Annotation")
    first, second = [gene for gene in space.genes if not gene.introns][-2:]
    space.viewport.show(Span(first.span.start, second.span.end), margin=True)
    click(lane, first.span.start + 99)
    at = point(lane, second.span.start + 99)
    QTest.mouseClick(lane, LEFT, Qt.KeyboardModifier.ControlModifier, at)
    assert set(filter(lane.is_selected, lane.genes())) == {first, second}
    QTest.mouseClick(lane, LEFT, Qt.KeyboardModifier.ControlModifier, at)
    assert list(filter(lane.is_selected, lane.genes())) == [first]
