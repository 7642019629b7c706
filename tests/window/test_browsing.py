import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from cristae.genome import Genome, Span
from cristae_workbench.request import Request
from cristae_workbench.state.layout import stack
from cristae_workbench.window.theme import current_theme
from support.windows import wheel

LEFT = Qt.MouseButton.LeftButton


def go_to(window, text):
    window.menus.by_id["view.go_to"].trigger()
    QTest.keyClicks(window.bar.place, text)
    window.bar.place.completer().popup().hide()
    QTest.keyClick(window.bar.place, Qt.Key.Key_Return)


def painted(lane, position, colour):
    """How many pixels of that colour the lane has above a position."""
    image, x = lane.grab().toImage(), round(lane.axis.x(float(position)))
    return sum(image.pixelColor(x, y) == colour for y in range(image.height()))


def open_with_hints(window, folder, genome, lines):
    (folder / "g.fa").write_text(f">g\n{genome.sequence}\n")
    (folder / "g.hints").write_text("\n".join(lines) + "\n")
    window.workspace.storage.open(
        Request((folder / "g.fa",), code=4, hint_paths=(folder / "g.hints",))
    )
    QTest.qWait(10)


@pytest.mark.parametrize(
    ("text", "start", "width"),
    [("1,001-2,000", 1000, 1000), ("5000", 4939, 121), ("-100", None, None)],
)
def test_going_to_a_position_or_range(window, text, start, width):
    go_to(window, text)
    view = window.workspace.viewport
    assert (view.start, view.width) == (start or 0, width or view.size)
    assert start or "is not a position" in QToolTip.text()


def test_going_to_a_gene_selects_it_everywhere_and_plots_its_alignment(window):
    go_to(window, "CYTB")
    gene, view = window.workspace.selected, window.workspace.viewport
    assert gene.name == "cob"
    assert view.start < gene.span.start < gene.span.end < view.end < view.start + 2 * len(gene.span)
    assert window.gene_list.selectedItems()[0].text(0).endswith("cob")
    positions, columns = window.alignment.best.getData()
    assert gene.span.start <= np.nanmedian(positions) <= gene.span.end
    assert np.nanmax(columns) > 300


def test_a_click_selects_the_gene_that_hovering_describes(window, track):
    genes = track(window, "Annotation")
    gene = max(window.workspace.genes, key=lambda gene: len(gene.introns))
    intron = max(gene.introns, key=len)
    point = QPointF(genes.axis.x((intron.start + intron.end) / 2), 12)
    text = genes.describe(point, window.workspace.study)
    assert f"{intron.start + 1:,}\u2013{intron.end:,}" in text
    QTest.mouseClick(genes, LEFT, pos=point.toPoint())
    assert window.workspace.selected == gene


def test_the_wheel_zooms_about_the_pointer(window, track):
    ruler, point = track(window, "Position"), QPointF(300, 5)
    under = ruler.position_at(point)
    wheel(ruler, point, 5)
    assert ruler.axis.view.width < ruler.axis.view.size / 3
    assert ruler.position_at(point) == pytest.approx(under)


@pytest.mark.parametrize("title", ["Genome", "Annotation"])
def test_dragging_moves_the_box_with_the_pointer_and_a_track_against_it(window, title, track):
    go_to(window, "5001-6000")
    dragged = track(window, title)
    QTest.mousePress(dragged, LEFT, pos=QPoint(260, 9))
    QTest.mouseMove(dragged, QPoint(360, 9))
    QTest.mouseRelease(dragged, LEFT, pos=QPoint(360, 9))
    bases = dragged.axis.view.size if title == "Genome" else -1000
    assert dragged.axis.view.start == pytest.approx(5000 + bases * 100 / dragged.axis.pixels)


def test_zoomed_in_the_frames_read_a_genes_start_codon_on_either_strand(window, track):
    bases, study = track(window, "Sequence"), window.workspace.study
    assert not bases.expanded
    for strand in (1, -1):
        gene = next(gene for gene in window.workspace.genes if gene.strand == strand)
        first = gene.span.start if strand > 0 else gene.span.end - 3
        go_to(window, str(first))
        window.menus.by_id["view.bases"].trigger()
        x = bases.axis.x(first + 1.5)
        texts = [bases.describe(QPointF(x, y), study) for y in range(bases.height())]
        codon = f"{gene.cds(study.genome)[:3]} (M), {first + 1:,}\u2013{first + 3:,}"
        assert any(text.startswith(codon) for text in texts)
        assert not bases.grab().isNull()


def test_genes_and_hints_over_the_origin_show_at_both_ends(
    new_window, tmp_path, example, plain_gene, track
):
    window, size = new_window(), len(example)
    lines = [f"1 over 1 - {size - 199} e {size + 201}"]
    middle = (plain_gene.span.start + plain_gene.span.end) // 2
    open_with_hints(window, tmp_path, example.rotated(middle), lines)
    window.workspace.selection.go_to(plain_gene.name)
    for id in ("review.accept", "view.whole_genome"):
        window.menus.by_id[id].trigger()
    theme = current_theme()
    for position in (100, size - 100):
        assert painted(track(window, "Annotation"), position, theme.curated) > 5
        assert painted(track(window, "over"), position, theme.hint) > 5
    window.workspace.undo()
    window.menus.by_id["genome.circular"].trigger()
    assert "crossing the origin: 1" in window.status.warning.text()
    window.menus.by_id["genome.circular"].trigger()
    assert "over" in window.bonuses.controls


def test_a_broken_hint_is_hollow_and_marked_where_it_breaks(
    new_window, tmp_path, example, plain_gene, track
):
    window = new_window()
    middle = (plain_gene.span.start + plain_gene.span.end) // 2
    # With the gene near the start, the hint cannot run past the end.
    shift = max(middle - 2000, 0)
    middle -= shift
    line = f"1 long 1 - {middle} e{plain_gene.strand.symbol} {middle + 1500} weight=0.001"
    open_with_hints(window, tmp_path, example.rotated(shift), [line])
    end = next(g.span.end for g in window.workspace.genes if g.span.start < middle < g.span.end)
    go_to(window, f"{middle - 100}-{middle + 1900}")
    lane, study = track(window, "long"), window.workspace.study
    ((x, y),) = lane.break_marks(study)
    assert x == round(lane.axis.x(end + 0.5))
    assert f"The prediction leaves it at {end + 1:,}" in lane.describe(QPointF(x, y), study)
    assert painted(lane, middle + 50, current_theme().muted) == 2
    assert painted(lane, middle + 50, current_theme().hint) == 0


def test_a_deep_pile_of_hints_keeps_its_lane_low(new_window, tmp_path, example, track):
    window = new_window()
    starts = np.random.default_rng(1).integers(1, 100, 200)
    lines = [f"{n} many 2 - {s} e {s + 4} i {s + 9}" for n, s in enumerate(starts, 1)]
    open_with_hints(window, tmp_path, example, lines)
    window.menus.by_id["hints.show_all"].trigger()
    assert 60 < track(window, "many").grab().height() < 120


def test_spans_in_a_row_never_overlap_even_over_the_origin():
    spans = [Span(90, 110), Span(5, 20), Span(30, 95), Span(12, 80), Span(20, 30)]
    assert stack(spans, Genome("g", "A" * 100), most_rows=4) == [0, 1, 1, 0, 1]


def test_a_fault_while_a_track_is_drawn_is_reported_once_and_ends_nothing(
    window, track, qtbot, monkeypatch
):
    def fail(*_):
        raise IndexError("no such exon")

    broken = track(window, "Annotation")
    monkeypatch.setattr(broken, "draw", fail)
    with qtbot.captureExceptions() as caught:
        for _ in range(3):
            broken.viewport().repaint()
            qtbot.wait(5)
    assert [str(error) for _, error, _ in caught] == ["no such exon"]
