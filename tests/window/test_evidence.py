import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QTabBar

from cristae import Record
from cristae.curation import Status, edits
from cristae.formats.writing import write
from cristae.genome import Genome, Span
from cristae_workbench.request import Request
from support.windows import column


def drop(window, *paths, key=Qt.KeyboardModifier.NoModifier):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    held = Qt.MouseButton.LeftButton, key
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *held))


def kin(sequence, step):
    """With a transition at every `step`th base."""
    swap = dict(zip("ACGT", "GTAC", strict=True))
    return "".join(base if n % step else swap[base] for n, base in enumerate(sequence))


@pytest.fixture
def small(example, plain_gene, tmp_path):
    """One gene of the example with its flanks, in mine.fa, and files of evidence beside it."""
    bases = example.fetch(Span(plain_gene.span.start - 200, plain_gene.span.end + 300))
    others = f">a\n{kin(bases, 21)}\n>b\n{kin(bases, 30)}\n"
    (tmp_path / "mine.fa").write_text(f">mine\n{bases}\n")
    (tmp_path / "kin.fa").write_text(others)
    (tmp_path / "all.aln").write_text(f">mine\n{bases}\n{others}")
    (tmp_path / "all.nwk").write_text("(mine:0.1,a:0.2,b:0.1);")
    rows = (f"mine\t{n}\t{n + 1}\t{40 + n % 7 if 200 <= n < 500 else n % 2}\n" for n in range(700))
    (tmp_path / "depth.txt").write_text("".join(rows) + "elsewhere\t0\t9\t3\n")
    return Genome("mine", bases)


@pytest.fixture
def window(new_window, small, tmp_path):
    window = new_window()
    drop(window, tmp_path / "mine.fa")
    return window


def test_a_projected_gene_is_accepted_and_every_tab_fits(new_window, pick, plain_gene, tmp_path):
    window = new_window()
    space = window.workspace
    space.storage.open(Request(example=True), bare=True)
    genome = space.study.genome
    other = Record(genome.reverse_complement(), (plain_gene.mirrored(genome),))
    write([other], tmp_path / "other.gb")
    pick(window, "Compare with", tmp_path / "other.gb")
    assert not window.comparison.visibleRegion().isEmpty()
    space.editor.promote(window.comparison.comparer.pairs[0].second)
    window.menus.by_id["review.accept"].trigger()
    (curated,) = (each for each in space.document.features if each.gene)
    assert (curated.gene.exons, curated.status) == (plain_gene.exons, Status.ACCEPTED)
    assert window.width() == 1366
    for bar in filter(QTabBar.isVisible, window.findChildren(QTabBar)):
        assert bar.tabRect(bar.count() - 1).right() <= bar.width()


def test_relatives_give_a_track_and_a_slider_that_explains_itself(window, pick, tmp_path):
    space = window.workspace
    pick(window, "Load relatives", tmp_path / "kin.fa")
    (lane,) = window.browser.signals
    assert lane.title == "Conservation" and not lane.grab().isNull()
    assert lane.values[[209, 210, 231]].tolist() == [1, 0, 0.5]
    score = space.prediction.decoding.score
    window.bonuses.controls["conservation"].number.setValue(10)
    assert space.prediction.decoding.score != score
    space.selection.choose(space.genes[0])
    space.settled.emit()
    assert space.tuner.chart("conservation")
    space.rivals.choose(space.rivals.found[-1])
    space.tuner.choose_group("genes")
    window.why.terms.mark_row(column(window.why.terms, 0).index("Relatives"))
    window.why.terms.itemDoubleClicked.emit(window.why.terms.currentItem(), 0)
    assert space.tuner.group == "conservation"
    drop(window, tmp_path / "all.nwk")
    assert space.study.analysis.comparison.columns.tree.lengths == (0.1, 0.2, 0.1)
    window.menus.by_id["file.remove_relatives"].trigger()
    assert not window.browser.signals and "conservation" not in window.bonuses.controls


def test_an_alignment_of_another_genome_changes_nothing(window, pick, messages, tmp_path):
    pick(window, "Load an alignment", tmp_path / "kin.fa")
    (box,) = messages(window)
    assert "kin.fa" in box.text() and "no row" in box.text()
    assert window.workspace.latest.relatives is None and not window.browser.signals


def test_dropped_coverage_is_reported_and_drawn(window, messages, small, tmp_path):
    drop(window, tmp_path / "depth.txt")
    (box,) = messages(window)
    assert "depth.txt (bedGraph)" in box.text() and "elsewhere" in box.text()
    coverage, expression = window.browser.signals
    assert (coverage.title, expression.title) == ("depth coverage", "depth expression")
    assert 40 <= np.nanmax(coverage.means()) <= 46 and not coverage.grab().isNull()
    assert coverage.details(QPointF(coverage.axis.x(210.5), 5)).endswith(": 40")
    assert expression.values[300] > 0.9 and "depth" in window.bonuses.controls
    window.menus.by_id["file.remove_signals"].trigger()
    assert not window.browser.signals


def test_an_annotation_dropped_with_ctrl_becomes_hints(window, messages, tmp_path):
    rows = "##gff-version 3\nmine\tother\tCDS\t211\t300\t.\t+\t0\tID=c\n"
    (tmp_path / "theirs.gff3").write_text(rows)
    drop(window, tmp_path / "theirs.gff3", key=Qt.KeyboardModifier.ControlModifier)
    assert "kept 1 of 1" in messages(window)[0].text()
    assert "theirs" in window.bonuses.controls


def test_evidence_dropped_with_its_genome_is_reported(new_window, messages, small, tmp_path):
    window = new_window()
    (tmp_path / "hits.bed").write_text("mine\t210\t300\thit\t0\t+\n")
    drop(window, tmp_path / "mine.fa", tmp_path / "hits.bed")
    assert "kept 1 of 1" in messages(window)[0].text()
    assert "hits" in window.bonuses.controls


def test_a_project_keeps_relatives_and_signals_through_turns(window, new_window, tmp_path):
    inputs = [tmp_path / name for name in ("all.aln", "all.nwk", "depth.txt")]
    drop(window, *inputs)
    before = [lane.values for lane in window.browser.signals]
    assert len(before) == 3
    window.workspace.perform(lambda document: edits.move_origin(document, 100))
    window.workspace.perform(edits.reverse_complement)
    window.workspace.storage.save(tmp_path / "p.cristae")
    for path in (*inputs, tmp_path / "mine.fa"):
        path.unlink()
    again = new_window()
    drop(again, tmp_path / "p.cristae")
    assert again.workspace.latest == window.workspace.latest
    assert again.workspace.latest.relatives.tree_path == "all.nwk"
    for old, lane in zip(before, again.browser.signals, strict=True):
        np.testing.assert_array_equal(lane.values, np.roll(old, -100)[::-1])
