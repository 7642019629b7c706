from queue import SimpleQueue
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QPointF

from cristae import Record, Strand
from cristae.formats.writing import write
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.comparison.panel import ComparisonPanel
from cristae_workbench.window.widgets.figures import figure_of
from support.windows import drag, wheel


def opened(space, qtbot):
    panel = ComparisonPanel(space)
    qtbot.addWidget(panel)
    panel.resize(900, 260)
    panel.show()
    assert not panel.choose.isEnabled()
    space.storage.open(Request(example=True), bare=True)
    return panel


@pytest.fixture
def panel(qtbot, tmp_path, plain_gene):
    """Compared with the example's reverse complement, which has one gene."""
    panel = opened(Workspace(), qtbot)
    genome = panel.comparer.workspace.study.genome
    other = Record(genome.reverse_complement(), (plain_gene.mirrored(genome),))
    write([other], tmp_path / "other.gb")
    panel.comparer.compare(tmp_path / "other.gb")
    return panel


def test_projected_genes_become_hints_or_curated_genes_in_one_step(panel, plain_gene):
    space = panel.comparer.workspace
    assert "1 of 1 genes projected" in panel.caption.text()
    panel.as_hints.click()
    added = [hint.span for hint in space.document.hints if hint.group == "relative-genes"]
    assert added == [plain_gene.span]
    assert space.bonuses.groups["relative-genes"] > 0
    before = space.document.genes
    panel.as_genes.click()
    assert set(space.document.genes) - set(before) == {plain_gene}
    space.undo()
    assert space.document.genes == before


def test_the_plots_and_the_other_genome_follow_the_main_view(panel, plain_gene):
    comparer, view = panel.comparer, panel.comparer.workspace.viewport
    view.show(plain_gene.span)
    assert comparer.flipped
    assert comparer.other.start == pytest.approx(view.size - plain_gene.span.end, abs=2)
    assert not panel.grab().isNull()
    assert "100% identical" in panel.dots.details(panel.dots.frame.center())
    boxes = {g.row: g.box for g in panel.tracks.glyphs() if g.gene.name == plain_gene.name}
    assert boxes[1].left() == pytest.approx(boxes[2].left(), abs=2)
    assert "100% of residues" in panel.tracks.details(QPointF(boxes[1].center()))
    panel.follow.click()
    assert comparer.other.width == comparer.other.size


@pytest.mark.parametrize("name", ["dots", "identity", "tracks"])
def test_each_chart_zooms_and_pans_the_main_view_and_the_other_charts(panel, qtbot, name):
    chart, view = getattr(panel, name), panel.comparer.workspace.viewport
    qtbot.wait(10)
    middle = chart.frame.center()
    wheel(chart.viewport(), middle, 4)
    assert view.width == pytest.approx(view.size / 1.3**4)
    assert view.start + view.width / 2 == pytest.approx(view.size / 2, rel=0.01)
    before = view.start
    drag(chart.viewport(), middle.toPoint() - QPoint(40, 0), 40)
    assert view.start == pytest.approx(before - view.width * 40 / chart.frame.width())
    for each in (panel.dots, panel.identity, panel.tracks):
        assert each.box.viewRange()[0] == pytest.approx([view.start, view.end])


def test_the_saved_picture_has_the_plots_of_the_part_in_view_and_the_genes(panel, plain_gene):
    view = panel.comparer.workspace.viewport
    view.show(plain_gene.span)
    picture = ElementTree.fromstring(figure_of(panel).svg("Compare"))
    texts = [text.text for text in picture.findall(".//{*}text")]
    assert {"opposite strand", "100%", "projected", plain_gene.name} <= set(texts)
    ticks = [int(text.replace(",", "")) for text in texts if text.replace(",", "").isdigit()]
    parts = view.span, panel.comparer.other.span
    assert len(ticks) >= 6
    assert all(any(part.start <= tick <= part.end for part in parts) for tick in ticks)


def test_a_genome_against_itself_has_no_genes_to_hand_on(panel):
    panel.itself.click()
    forward = panel.comparer.comparison.matches.lines(Strand.FORWARD)
    assert (forward[:, 0] != forward[:, 1]).all()
    assert "repeats" in panel.caption.text() and not panel.as_genes.isEnabled()


def test_cancel_delivers_nothing(qtbot):
    messages = SimpleQueue()
    space = Workspace(messages.put)
    panel = opened(space, qtbot)
    while not space.study:
        messages.get(timeout=20)()
    panel.itself.click()
    assert panel.cancel.isVisible() and panel.progress.isVisible()
    panel.cancel.click()
    space.stop()
    assert space.join(60)
    while not messages.empty():
        messages.get()()
    assert panel.comparer.comparison is None and not panel.cancel.isVisible()
