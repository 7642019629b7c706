from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from cristae.genome import Genome
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.widgets.figures import figure_of
from support.windows import LEFT, drag, point, wheel

AT = QPoint(300, 9)


def labels(ruler):
    picture = ElementTree.fromstring(figure_of(ruler).svg(""))
    texts = (text.text.replace(",", "") for text in picture.findall(".//{*}text"))
    return sorted(int(text) for text in texts if text.isdigit())


@pytest.mark.parametrize("circular", [True, False])
def test_a_drag_runs_over_the_origin_of_a_circle_and_stops_at_a_lines_end(window, track, circular):
    window.workspace.steering.choose_topology(circular)
    view, genes = window.workspace.viewport, track(window, "Annotation")
    view.move(10, genes.axis.pixels)
    drag(genes, AT, 110)
    assert view.start == pytest.approx(view.size - 100 if circular else 0)
    for each in (*window.browser.tracks[1:], *window.browser.lanes):
        assert each.box.viewRange()[0] == pytest.approx([view.start, view.end]), each.title
    shown = labels(track(window, "Position"))
    assert {100, 200} <= set(shown)
    assert (shown[-1] == view.size // 100 * 100) == circular


def test_the_wheel_stops_at_the_fewest_bases_and_at_the_whole_genome(window, track):
    genes, view = track(window, "Annotation"), window.workspace.viewport
    under = genes.position_at(QPointF(AT))
    for _ in range(40):
        wheel(genes, QPointF(AT), 1)
    assert view.width == pytest.approx(30)
    assert genes.position_at(QPointF(AT)) == pytest.approx(under)
    wheel(genes, QPointF(AT.x() + 100, 9), -40)
    assert (view.start, view.width) == (0, view.size)
    drag(genes, AT, -33)
    assert view.start > 0 and view.width == view.size


@pytest.mark.parametrize(
    "how", [{"across": True}, {"modifiers": Qt.KeyboardModifier.ShiftModifier}]
)
def test_a_sideways_or_shifted_wheel_pans(window, track, how):
    window.workspace.viewport.move(5000, 1000)
    wheel(track(window, "GC"), QPointF(AT), -2, **how)
    assert (window.workspace.viewport.start, window.workspace.viewport.width) == (5200, 1000)


def test_the_wheel_on_the_overview_zooms_about_the_middle_of_the_view(window, track):
    view = window.workspace.viewport
    view.move(5000, 1300)
    wheel(track(window, "Genome"), QPointF(150, 9), 1)
    assert (view.start, view.width) == pytest.approx((5150, 1000))


def test_a_right_click_leaves_the_next_drag_as_it_is(window, track):
    view, genes = window.workspace.viewport, track(window, "Annotation")
    view.move(5000, genes.axis.pixels)
    QTest.mousePress(genes, Qt.MouseButton.RightButton, pos=QPoint(500, 9))
    # The menu gets the release.
    QTest.mouseRelease(window.status, Qt.MouseButton.RightButton)
    drag(genes, AT, 50)
    assert view.start == pytest.approx(4950)


def test_a_drag_selects_nothing_and_a_click_that_trembles_pans_nothing(window, track):
    space, genes = window.workspace, track(window, "Annotation")
    gene = max(space.genes, key=lambda gene: len(gene.span))
    space.viewport.show(gene.span)
    drag(genes, AT, 50)
    assert space.selected is None
    start = space.viewport.start
    drag(genes, AT, 2)
    assert (space.selected, space.viewport.start) == (gene, start)


def test_a_tooltip_describes_the_gene_under_the_pointer(window, track, plain_gene):
    genes = track(window, "Reference")
    at = point(genes, (plain_gene.span.start + plain_gene.span.end) / 2)
    QApplication.sendEvent(genes, QHelpEvent(QEvent.Type.ToolTip, at, genes.mapToGlobal(at)))
    assert plain_gene.name in QToolTip.text()
    assert genes.accessibleName() == "Reference"


def test_the_last_bases_of_a_long_chromosome_keep_their_places(qtbot):
    browser, size = Browser(Workspace()), 20_000_000
    qtbot.addWidget(browser)
    browser.resize(900, 400)
    browser.show()
    qtbot.waitUntil(lambda: browser.tracks != [] and browser.tracks[1].isVisible())
    view, ruler = browser.axis.view, browser.tracks[1]
    view.fit(Genome("arm", "A" * size, circular=False), keep=False)
    assert labels(ruler) == [5_000_000, 10_000_000, 15_000_000]
    view.move(size - 40, 40)
    drag(ruler, AT, round(10 * ruler.axis.scale))
    assert view.start == pytest.approx(size - 50, abs=0.05)
    assert labels(ruler) == list(range(size - 45, size - 10, 5))
    wheel(ruler, QPointF(AT), -60)
    assert (view.start, view.width) == (0, size)


def test_a_double_click_goes_to_a_gene_or_zooms_in_and_on_the_overview_shows_all(window, track):
    space, view = window.workspace, window.workspace.viewport
    QTest.mouseDClick(track(window, "GC"), LEFT, pos=AT)
    assert view.width == view.size / 2
    QTest.mouseDClick(track(window, "Genome"), LEFT, pos=AT)
    assert view.width == view.size
    genes, gene = track(window, "Annotation"), max(space.genes, key=lambda gene: len(gene.span))
    QTest.mouseDClick(genes, LEFT, pos=point(genes, gene.span.start + len(gene.span) / 2))
    assert space.selected == gene
    assert len(gene.span) < view.width < 1.2 * len(gene.span)
