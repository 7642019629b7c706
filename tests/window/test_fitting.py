import threading

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from cristae.hints import Scale
from cristae.tuning import Target, fit
from cristae_workbench.window.dialogs import fit as fit_dialog

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


def rows(table):
    items = map(table.topLevelItem, range(table.topLevelItemCount()))
    return {item.text(0): (item.text(1), item.text(2)) for item in items}


def test_a_key_jumps_over_a_marked_breakpoint_and_names_the_gene(live_window, qtbot):
    space, control = live_window.workspace, live_window.bonuses.controls["reads"]
    control.number.setValue(-900)
    qtbot.waitUntil(
        lambda: bool(control.slider.breakpoints) and space.activity is None, timeout=20_000
    )
    before, first = space.genes, control.slider.breakpoints[0]
    QTest.keyClick(live_window, Qt.Key.Key_F4)
    qtbot.waitUntil(lambda: space.genes != before)
    assert 0 < space.bonuses.groups["reads"] - first.bonus <= 0.1
    assert all(gene.name in live_window.bonuses.news.text() for gene in space.changes)


def test_jumps_go_there_and_back_and_say_when_no_breakpoint_is_left(window):
    space, control = window.workspace, window.bonuses.controls["reads"]
    genes = space.genes
    control.down.click()
    assert space.genes != genes
    QTest.keyClick(window, Qt.Key.Key_F4)
    assert space.genes == genes
    control.slider.setValue(control.slider.minimum())
    QTest.keyClick(window, Qt.Key.Key_F4, SHIFT)
    assert window.bonuses.news.text().startswith("No gene changes")


def test_a_click_on_the_sweep_sets_the_bonus_and_gives_the_accuracy_plotted(window, qtbot):
    space, panel = window.workspace, window.sweep
    QTest.keyClick(window, Qt.Key.Key_F5)
    while panel.group.currentText() != "reads":
        QTest.keyClick(window, Qt.Key.Key_F2)
    qtbot.waitUntil(panel.plot.isVisible)
    qtbot.wait(20)
    point = panel.plot.mapFromScene(panel.plot.box.mapViewToScene(QPointF(-15, 95)))
    QTest.mouseClick(panel.plot.viewport(), LEFT, pos=point)
    bonus = space.bonuses.groups["reads"]
    assert bonus == panel.marker.value() == pytest.approx(-15, abs=0.5)
    true = Target(space.study.analysis.lattice, space.bonuses, space.study.reference).judge(
        space.genes
    )
    x, y = panel.curves["base", "sensitivity"].getData()
    assert y[x.searchsorted(bonus)] == pytest.approx(100 * true.base.sensitivity)
    assert panel.values["gene", "sensitivity"].text() == f"{true.gene.sensitivity:.1%}"


@pytest.mark.parametrize("objective", [0, 1])
def test_a_fit_shows_before_and_after_and_changes_nothing_until_applied(window, objective):
    space, dialog = window.workspace, window.fitting
    window.bonuses.controls["reads"].number.setValue(-40)
    spoilt = space.genes
    window.bonuses.fit.click()
    dialog.objective.setCurrentIndex(objective)
    QTest.mouseClick(dialog.start, LEFT)
    shown = rows(dialog.table)
    before, after = (float(text[:-1]) for text in shown["gene sensitivity"])
    assert (shown["reads"][0], space.genes, after > before) == ("-40.00", spoilt, True)
    QTest.mouseClick(dialog.apply, LEFT)
    assert f"{space.bonuses.groups['reads']:.2f}" == shown["reads"][1]
    assert space.genes != spoilt
    assert not dialog.isVisible()


def test_fitting_to_an_alternative_makes_it_more_likely(window):
    window.workspace.selection.go_to("cox1")
    window.menus.by_id["bonuses.fit"].trigger()
    dialog = window.fitting
    dialog.genes.setCurrentIndex(
        dialog.genes.findText("Its alternative", Qt.MatchFlag.MatchStartsWith)
    )
    dialog.start.click()
    before, after = map(float, rows(dialog.table)["log likelihood"])
    assert before < 0
    assert after >= before


def test_a_fit_can_be_cancelled(live_window, qtbot, monkeypatch):
    dialog, held, ended = live_window.fitting, threading.Event(), []

    def slow(*arguments, progress):
        held.wait(20)
        ended.append(fit(*arguments, progress=progress))

    monkeypatch.setattr(fit_dialog, "fit", slow)
    live_window.menus.by_id["bonuses.fit"].trigger()
    QTest.mouseClick(dialog.start, LEFT)
    assert dialog.progress.isVisible()
    QTest.mouseClick(dialog.stop, LEFT)
    held.set()
    assert live_window.workspace.join(10)
    qtbot.wait(10)
    assert (ended, dialog.start.isEnabled(), dialog.apply.isEnabled()) == ([], True, False)


def test_a_preset_brings_back_bonuses_scale_switches_and_weights(window, pick, messages, tmp_path):
    space, path = window.workspace, tmp_path / "mine.bonuses"
    window.bonuses.controls["reads"].number.setValue(3.25)
    window.bonuses.controls["ends"].switch.click()
    space.choose_scale(Scale.SQRT)
    window.menus.by_id["hints.next"].trigger()
    window.hint.weight.setValue(0.125)
    tuned = space.bonuses
    pick(window, "Save bonuses", path)
    window.bonuses.reset.click()
    assert space.bonuses != tuned
    pick(window, "Load bonuses", path)
    assert (space.bonuses, messages(window)) == (tuned, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<b>x 1\n", "no hint is in the group '<b>x'"),
        ("#cristae weight reads 999 1-2 0\n", "no hint 999"),
        ("reads many\n", "line 1"),
    ],
)
def test_what_a_preset_cannot_do_is_said(window, pick, messages, tmp_path, text, message):
    (tmp_path / "odd.bonuses").write_text(text)
    pick(window, "Load bonuses", tmp_path / "odd.bonuses")
    assert message in messages(window)[0].text()
