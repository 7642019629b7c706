from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from cristae.hints import Scale

LEFT = Qt.MouseButton.LeftButton


def drag(slider, shares):
    """Take the handle through these shares of the slider's width."""
    share = (slider.value() - slider.minimum()) / (slider.maximum() - slider.minimum())
    point = QPoint(round(7 + share * (slider.width() - 14)), 7)
    QTest.mousePress(slider, LEFT, pos=point)
    assert slider.isSliderDown()
    for share in shares:
        point = QPoint(round(share * slider.width()), 7)
        QTest.mouseMove(slider, point)
    QTest.mouseRelease(slider, LEFT, pos=point)


def test_dragging_a_slider_changes_the_genes_and_leaves_the_first_as_a_ghost(live_window, qtbot):
    space, control = live_window.workspace, live_window.bonuses.controls["genes"]
    # Far enough that the slider's other end outweighs any model.
    control.number.setValue(900)
    qtbot.waitUntil(lambda: space.activity is None)
    before, count = space.genes, control.count.text()
    drag(control.slider, [0.5, 0.3, 0.1, 0.0])
    qtbot.waitUntil(lambda: space.activity is None)
    assert control.number.value() == space.prediction.decoding.bonuses.groups["genes"] < 0
    assert space.genes != before
    assert space.ghost == before
    assert control.count.text() != count
    listed = live_window.gene_list
    names = [listed.topLevelItem(row).text(0)[2:] for row in range(listed.topLevelItemCount())]
    assert names == [gene.name + "*" * (gene not in before) for gene in space.genes]


def test_one_drag_leaves_one_ghost_however_often_the_genes_change(window):
    space, seen = window.workspace, set()
    window.bonuses.controls["reads"].number.setValue(200)
    before = space.genes
    space.prediction_changed.connect(lambda: seen.add(space.genes))
    drag(window.bonuses.controls["reads"].slider, [1.0, 0.7, 0.52, 0.5, 0.48, 0.3, 0.0])
    assert len(seen - {before}) > 1
    assert space.ghost == before


def test_the_list_waits_for_a_crowded_drag_and_then_catches_up(window, monkeypatch):
    monkeypatch.setattr("cristae_workbench.state.workspace._MOST_FOLLOWED", -1)
    space, listed = window.workspace, window.gene_list

    def names():
        return [listed.topLevelItem(row).text(0)[2:] for row in range(listed.topLevelItemCount())]

    window.bonuses.controls["genes"].number.setValue(900)
    before = names()
    drag(window.bonuses.controls["genes"].slider, [0.5, 0.3, 0.1, 0.0])
    assert space.crowded
    assert names() == before
    assert not space.certainty.current
    window.grab()
    space.settled.emit()
    assert not space.crowded
    assert space.certainty.current
    assert names() != before
    assert {gene.name for gene in space.genes} <= {name.rstrip("*") for name in names()}


def test_a_typed_bonus_beyond_the_slider_widens_it(window):
    control = window.bonuses.controls["reads"]
    control.number.selectAll()
    QTest.keyClicks(control.number, "500")
    QTest.keyClick(control.number, Qt.Key.Key_Return)
    assert window.workspace.prediction.decoding.bonuses.groups["reads"] == 500
    assert control.slider.value() == control.slider.maximum() == 5000


def test_a_group_that_is_switched_off_earns_nothing_until_reset(window):
    space, control = window.workspace, window.bonuses.controls["reads"]
    genes, score = space.genes, space.prediction.decoding.score
    control.switch.click()
    assert space.prediction.decoding.score < score
    assert not control.slider.isEnabled()
    window.menus.by_id["bonuses.scale_sqrt"].trigger()
    assert space.prediction.decoding.bonuses.scale is Scale.SQRT
    assert window.bonuses.scale.currentText() == "sqrt"
    window.bonuses.reset.click()
    assert (space.genes, space.prediction.decoding.score) == (genes, score)
    assert control.switch.isChecked()


def test_the_selection_follows_a_gene_whose_structure_changes(window):
    space = window.workspace
    space.selection.go_to("cox1")
    chosen = space.selected
    # A penalty on one hint, which nothing but this very structure respects.
    hints = space.prediction.decoding.respected_hints
    whole = next(h for h in hints if h.group == "genes" and h.span == chosen.span)
    space.tune(space.bonuses.updated({"genes": 1}).reweighted(whole, -1000))
    assert space.selected != chosen
    assert space.selected in space.genes
    window.bonuses.reset.click()
    assert space.selected == chosen


def test_the_newest_request_wins_and_those_between_are_never_decoded(live_window, gate, qtbot):
    space, number = live_window.workspace, live_window.bonuses.controls["reads"].number
    number.setValue(11)
    assert gate.reached.wait(5)
    for bonus in (12, 13, 14):
        number.setValue(bonus)
    gate.opened.set()
    qtbot.waitUntil(lambda: space.activity is None)
    assert [bonuses.groups["reads"] for bonuses in gate.passed] == [11, 14]
    assert space.prediction.decoding.bonuses.groups["reads"] == 14


def test_cancelling_a_decode_puts_the_control_back(live_window, gate, qtbot):
    space, number = live_window.workspace, live_window.bonuses.controls["reads"].number
    prediction, bonus = space.prediction, number.value()
    number.setValue(40)
    qtbot.waitUntil(live_window.status.cancel.isVisible)
    QTest.mouseClick(live_window.status.cancel, LEFT)
    gate.opened.set()
    assert space.join(5)
    qtbot.wait(10)
    assert space.prediction is prediction
    assert number.value() == bonus
    assert not live_window.status.progress.isVisible()


def test_the_window_closes_in_mid_decode_and_the_result_is_dropped(live_window, gate, qtbot):
    space = live_window.workspace
    prediction = space.prediction
    live_window.bonuses.controls["reads"].number.setValue(40)
    assert gate.reached.wait(5)
    live_window.leave()
    assert not live_window.isVisible()
    assert not gate.passed
    gate.opened.set()
    assert space.join(5)
    qtbot.wait(10)
    assert space.prediction is prediction


def test_a_bonus_moved_during_an_analysis_survives_it(live_window, gate, qtbot):
    space = live_window.workspace
    live_window.menus.by_id["genome.circular"].trigger()
    assert gate.reached.wait(30)
    live_window.bonuses.controls["reads"].number.setValue(7)
    gate.opened.set()
    qtbot.waitUntil(lambda: space.activity is None)
    assert not space.study.genome.circular
    assert space.prediction.decoding.bonuses.groups["reads"] == 7
    assert live_window.bonuses.controls["reads"].number.value() == 7
