import re
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabBar

from cristae_workbench.request import EXAMPLE
from cristae_workbench.state.predicting import certainty
from support.windows import click_row, column

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


def nats(table):
    """Each row has its score only in its tooltip."""
    tips = (table.topLevelItem(row).toolTip(0) for row in range(table.topLevelItemCount()))
    return [float(re.search(r"by (\S+) nats", tip)[1]) for tip in tips]


def test_the_list_the_track_and_the_export_show_the_posterior(window, track, pick, tmp_path):
    space = window.workspace
    window.bonuses.controls["genes"].switch.click()
    posterior = space.prediction.decoding.posterior()
    chances = [gene.confidence.gene for gene in posterior.genes]
    listed = [int(text.strip("! %")) / 100 for text in column(window.gene_list, 2)]
    assert listed == pytest.approx(chances, abs=0.011)
    pick(window, "Export GFF3", tmp_path / "out.gff3")
    rows = [line.split("\t") for line in (tmp_path / "out.gff3").read_text().splitlines()]
    assert [row[5] for row in rows if row[2:3] == ["gene"]] == [f"{p:.3f}" for p in chances]

    lane, exon = track(window, "Certainty"), max((e for g in space.genes for e in g.exons), key=len)
    middle = (exon.start + exon.end) // 2
    point = QPointF(lane.axis.x(middle + 0.5), lane.height() - 4)
    assert f"exon {posterior.labels.exon[middle]:.3f}" in lane.describe(point, space.study)
    gap = np.convolve(posterior.labels.intergenic, np.ones(200), "same").argmax()
    empty = QPointF(lane.axis.x(float(gap)), point.y())
    image = lane.grab().toImage()
    assert image.pixelColor(point.toPoint()) != image.pixelColor(empty.toPoint())


def test_genes_arrive_without_waiting_for_their_posteriors(live_window, qtbot, monkeypatch):
    space, held, real = live_window.workspace, threading.Event(), certainty.assess
    monkeypatch.setattr(certainty, "assess", lambda decoding: held.wait(20) and real(decoding))
    before = space.genes
    live_window.bonuses.controls["genes"].number.setValue(-900)
    qtbot.waitUntil(lambda: space.genes != before)
    assert "…" in column(live_window.gene_list, 2)
    assert all(gene.confidence for gene in space.certainty.genes())
    held.set()
    qtbot.waitUntil(lambda: "…" not in column(live_window.gene_list, 2))


def test_the_review_keys_go_from_the_least_sure_gene_to_the_surest(window):
    space, visited = window.workspace, []
    for _ in space.genes:
        QTest.keyClick(window, Qt.Key.Key_F3)
        visited.append(space.selected)
        assert space.viewport.turns_showing(space.selected.span)
    chances = [space.certainty.of(gene).gene for gene in visited]
    assert (set(visited), chances) == (set(space.genes), sorted(chances))
    assert column(window.review.table, 0) == [gene.name for gene in visited]
    QTest.keyClick(window, Qt.Key.Key_F3, Qt.KeyboardModifier.ShiftModifier)
    assert space.selected == visited[-2]
    click_row(window.review.table, 0)
    assert space.selected == visited[0]


def test_a_chosen_alternative_is_drawn_and_its_terms_add_up_to_its_loss(window, track):
    space, why = window.workspace, window.why
    space.selection.go_to("cox1")
    window.menus.by_id["review.why"].trigger()
    row = column(why.rivals, 0).index("No. 3")
    click_row(why.rivals, row)
    (drawn,) = track(window, "Alternative").genes()
    assert drawn.exons != space.selected.exons
    assert "favours the prediction over no. 3" in why.verdict.text()
    assert column(why.rivals, 2)[row].endswith("%")
    seen = [why.verdict.text(), *column(why.terms, 0), *column(why.terms, 2)]
    assert not re.search(r"nats|hint \d", " ".join(seen))
    loss, leads = nats(why.rivals)[row], nats(why.terms)
    assert sum(leads) == pytest.approx(loss, abs=0.15)
    assert column(why.terms, 1) == ["the prediction" if lead > 0 else "no. 3" for lead in leads]
    QTest.keyClick(window, Qt.Key.Key_Period, CONTROL)
    assert why.rivals.marked_row == row + 1
    assert track(window, "Alternative").genes() != (drawn,)


def test_a_reference_that_is_no_gene_gets_the_reason(window, pick, plain_gene, tmp_path):
    name, span = window.workspace.study.genome.name, plain_gene.span
    first, last = (
        (span.start + 1, span.end - 4) if plain_gene.strand > 0 else (span.start + 5, span.end)
    )
    row = f"{name}\tx\tCDS\t{first}\t{last}\t.\t{plain_gene.strand.symbol}\t0\tID=c;gene=cut\n"
    (tmp_path / "cut.gff3").write_text(f"##gff-version 3\n{row}")
    pick(window, "Load reference", tmp_path / "cut.gff3")
    window.workspace.selection.go_to(plain_gene.name)
    assert column(window.why.rivals, 0)[0] == "Reference"
    assert "not a whole number of codons" in window.why.verdict.text()


def test_posterior_decoding_is_an_option_that_outlasts_other_changes(window, track):
    space = window.workspace
    QTest.keyClick(window, Qt.Key.Key_D, CONTROL)
    window.bonuses.controls["genes"].number.setValue(-900)
    best = space.study.analysis.lattice.decode(space.bonuses)
    assert space.genes == best.posterior().decode().genes
    assert track(window, "Annotation").subtitle() == "by posterior"
    QTest.keyClick(window, Qt.Key.Key_D, CONTROL)
    assert (space.genes, space.prediction.by_posterior) == (best.genes, False)


@pytest.fixture
def wrong_hint(window, pick, plain_gene, track, tmp_path):
    """A weak hint against a gene, selected by a click. Gives the lane."""
    middle = (plain_gene.span.start + plain_gene.span.end) // 2
    (tmp_path / "x.hints").write_text(f"4 mine 1 - {middle} x {middle + 30} weight=0.01\n")
    pick(window, "Load hints", tmp_path / "x.hints")
    QTest.qWait(10)
    lane = track(window, "mine")
    QTest.mouseClick(lane, LEFT, pos=QPoint(round(lane.axis.x(middle + 15.0)), lane.height() // 2))
    return lane


def test_a_broken_hint_is_respected_at_its_least_weight_and_not_below(window, wrong_hint):
    panel = window.hint
    assert panel.title.text().startswith("mine: a hint")
    assert "Number 4" in panel.title.toolTip()
    assert panel.state.text().startswith("The prediction leaves it")
    assert panel.chance.text() == "<1%"
    least = panel.least.text()
    QTest.mouseClick(panel.respect, LEFT)
    assert f"weight of {panel.weight.value():g}" in least
    assert panel.state.text().startswith("The prediction follows it")
    panel.weight.setValue(panel.weight.value() - 0.01)
    assert panel.state.text().startswith("The prediction leaves it")


def test_one_hint_can_be_switched_off_and_on_and_restored(window, wrong_hint):
    panel, space = window.hint, window.workspace
    genes = space.genes
    panel.weight.setValue(5000)
    assert space.genes != genes
    panel.switch.click()
    assert (space.genes, panel.weight.value()) == (genes, 0)
    window.menus.by_id["hints.use"].trigger()
    assert panel.weight.value() == 5000
    panel.restore.click()
    assert not space.bonuses.weights


def test_the_keys_step_through_a_groups_hints_from_left_to_right(window):
    starts = []
    for _ in range(4):
        window.menus.by_id["hints.next"].trigger()
        starts.append(window.workspace.hint_choice.hint.span.start)
    assert starts == sorted(starts)
    assert window.workspace.hint_choice.hint.group == window.workspace.tuner.group


def test_a_lane_hides_light_broken_hints_until_its_title_is_clicked(
    window, pick, track, plain_gene, tmp_path
):
    at = plain_gene.span.start + 100
    lines = [f"{n} pile 1 - {at} x {at + 99} weight=0.0{n}" for n in range(1, 8)]
    lines.append(f"9 pile 1 - {at} e {at + 99} weight=0.001")
    (tmp_path / "p.hints").write_text("\n".join(lines))
    pick(window, "Load hints", tmp_path / "p.hints")
    lane = track(window, "pile")
    calm = lane.height()
    assert lane.subtitle() == "▸ 5 more"
    QTest.mouseClick(lane, LEFT, pos=QPoint(20, 10))
    assert (lane.subtitle(), lane.height() > calm) == ("▾ all 8", True)
    window.menus.by_id["hints.show_all"].trigger()
    assert lane.height() == calm


def test_a_side_with_several_panels_has_one_bar_of_tabs(new_window, pick):
    window = new_window()
    pick(window, "Open", EXAMPLE)
    QTest.qWait(10)
    bars = [bar for bar in window.findChildren(QTabBar) if not bar.visibleRegion().isEmpty()]
    assert sorted(bar.tabText(bar.currentIndex()) for bar in bars) == ["Alignment", "Genes"]
