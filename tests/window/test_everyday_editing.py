"""The lists of features, the six frames and the list of starts, in a user's hands."""

import csv
import io
import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cristae.genome import Span
from support import curating
from support.small_genome import with_trnas
from support.windows import LEFT, PLAIN, choose, click, click_row, column, point, press, right_click

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def click_with(table, row, modifier):
    place = table.visualItemRect(table.topLevelItem(row)).center()
    QTest.mouseClick(table.viewport(), LEFT, modifier, place)


def selected(window):
    return [each.name for each in window.workspace.selection.subjects]


def sort_by(table, heading):
    header = table.header()
    number = [table.headerItem().text(n).rstrip(" ▴▾") for n in range(header.count())].index(
        heading
    )
    table.horizontalScrollBar().setValue(header.sectionPosition(number))
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(number) + header.sectionSize(number) // 2)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, at)
    return column(table, number)


def test_ctrl_and_shift_select_several_in_either_list_and_a_key_accepts_them(window):
    genes, features = window.gene_list, window.features.table
    window.show_panel("Features")
    window.show_panel("Genes")
    click_row(genes, 0)
    click_with(genes, 2, SHIFT)
    click_with(features, 1, CTRL)
    assert selected(window) == ["atp8", "cox1"]
    assert genes.marked_rows == features.marked_rows == [0, 2]
    press(window, "A")
    assert column(features, 12)[:3] == ["accepted", "predicted", "accepted"]
    assert window.details.notice.text().startswith("2 features are selected")


def test_the_table_sorts_numbers_as_numbers_and_keeps_the_selection(window):
    window.show_panel("Features")
    click_row(table := window.features.table, 0)
    lengths = [int(each.replace(",", "")) for each in sort_by(table, "Bases")]
    assert lengths == sorted(lengths) and lengths[0] < 1000 < lengths[-1]
    sort_by(table, "Bases")
    assert [column(table, 0)[row] for row in table.marked_rows] == selected(window) == ["atp8"]
    assert table.marked_rows != [0]


def test_the_table_filters_and_copies_text_that_is_safe_in_a_spreadsheet(ring):
    def pasted():
        return list(csv.DictReader(io.StringIO(QApplication.clipboard().text()), delimiter="\t"))

    panel, space = ring.features, ring.workspace
    ring.show_panel("Features")
    space.selection.choose(space.document.find(curating.COB))
    ring.details.product.setPlainText("=1+1\tb")
    ring.details.commit()
    choose(panel.kinds, "CDS")
    panel.copy.click()
    assert [row["start"] for row in pasted()][:3] == ["101", "166", "601"]
    assert {row["kind"] for row in pasted()} == {"CDS"}
    panel.words.setText("COB atg")
    panel.table.setFocus()
    press(ring, "Ctrl+A", "Ctrl+C")
    (row,) = pasted()
    assert (row["name"], row["strand"], row["product"]) == ("cob", "-", "'=1+1 b")


def test_a_trna_shows_its_score_in_both_lists_and_in_details(new_window, pick, tmp_path):
    window = new_window()
    pick(window, "Open", with_trnas(tmp_path))
    window.show_panel("Features")
    row = column(window.features.table, 0).index("trnK(ttt)")
    click_row(window.features.table, row)
    bits = re.fullmatch(r"strong, (\d+ bits)", column(window.features.table, 11)[row])[1]
    assert column(window.gene_list, 2)[row] == "strong"
    assert bits in window.details.reason.text()
    assert bits in window.gene_list.topLevelItem(row).toolTip(0)


def row_of(frames, gene):
    """The height at which the track's own tooltip reads the gene's stop codon."""
    last = gene.span.end - 2 if gene.strand > 0 else gene.span.start + 1
    at, study = point(frames, last + 0.5).toPointF(), frames.workspace.study
    at.setX(frames.axis.x(last + 0.5))
    sign = "frame +" if gene.strand > 0 else "frame \u2212"
    for y in range(frames.height()):
        at.setY(y)
        if "(stop)" in (text := frames.describe(at, study)) and sign in text:
            return y + 2
    raise AssertionError(f"no row has the stop of {gene.name}")


@pytest.mark.parametrize("name", ["cox2", "cox3"])
def test_a_click_marks_a_frame_and_a_double_click_makes_its_gene(window, track, name):
    space, frames, told = window.workspace, track(window, "Sequence"), []
    gene = next(each for each in space.genes if each.name == name)
    space.viewport.show(Span(gene.span.start - 1500, gene.span.end + 1500))
    space.told.connect(told.append)
    assert not frames.expanded
    middle, y = gene.span.start + 300, row_of(frames, gene)
    click(frames, middle, y)
    bases = space.marking.stretch.dna(space.study.genome)
    assert bases.endswith(gene.cds(space.study.genome))
    assert told[-1].startswith(f"An open frame of {len(bases) // 3} codons")
    QTest.mouseDClick(frames, LEFT, pos=point(frames, middle, y))
    assert [each.gene for each in space.document.features] == [gene]
    assert space.history.done == (f"Create {name}",) and selected(window) == [name]


def test_one_exon_of_a_gene_does_not_take_its_name(window, track):
    space, frames = window.workspace, track(window, "Sequence")
    cob = next(each for each in space.genes if each.name == "cob")
    exon = replace(cob, exons=cob.exons[1:], groups=())
    space.viewport.show(Span(exon.span.start - 1500, exon.span.end + 1500))
    menu = right_click(frames, exon.span.end - 100, row_of(frames, exon))
    menu["Make a CDS of the marked frame"].trigger()
    (cds,) = space.document.features
    assert (cds.name, cds.span.end) == (f"orf{len(cds.span) // 3 - 1}", cob.span.end)


def test_the_list_of_starts_leads_with_the_likely_ones(window):
    space, starts = window.workspace, window.details.start
    window.show_panel("Details")
    space.selection.choose(gene := next(each for each in space.genes if each.name == "atp6"))
    texts = [starts.itemText(n) for n in range(starts.count())]
    chances = [int(found[1]) for text in texts if (found := re.search(r" (\d+)%", text))]
    assert texts[0].startswith(f"ATG at {gene.span.start + 1:,}") and "<1%" in texts[-1]
    assert chances == sorted(chances, reverse=True)
    assert chances[0] == pytest.approx(100 * space.certainty.of(gene).gene, abs=1)
    choose(starts, texts[-1])
    space.settled.emit()
    assert starts.currentIndex() > 0 and starts.itemText(0).startswith(texts[0].partition("%")[0])
