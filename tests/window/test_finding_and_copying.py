import pytest
from Bio.Seq import Seq
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cristae.genome import Span
from cristae_workbench.window.theme import current_theme

Key, LEFT = Qt.Key, Qt.MouseButton.LeftButton
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def find(window, text):
    QTest.keyClick(window, Key.Key_F, CTRL)
    QTest.keyClicks(QApplication.focusWidget(), text)
    QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)
    return window.find_bar.report.text()


def copy(window, modifiers=CTRL):
    window.browser.setFocus()
    QTest.keyClick(window.browser, Key.Key_C, modifiers)
    return QApplication.clipboard().text()


def test_a_name_is_found_by_its_synonym_and_next_and_previous_wrap(window):
    assert "as a name" in find(window, "CYTB")
    assert window.workspace.selected.name == "cob"
    assert find(window, "cox").startswith("1 of")
    count = len(window.workspace.finder.hits)
    QTest.keyClick(window, Key.Key_F9, SHIFT)
    assert window.find_bar.report.text().startswith(f"{count} of {count}")
    for _ in range(2):
        QTest.mouseClick(window.find_bar.next, LEFT)
    assert window.find_bar.report.text().startswith("2 of")
    QTest.keyClick(window.find_bar.text, Key.Key_Escape)
    assert window.find_bar.isHidden()


def test_a_motif_on_the_reverse_strand_over_the_origin_is_marked(window, example, track):
    motif = str(Seq(example.sequence[-20:] + example.sequence[:20]).reverse_complement())
    report = find(window, motif[:5].lower() + "N" + motif[6:])
    assert report == f"1 of 1, as a DNA motif: {len(example) - 19:,}\u201320 (-)"
    ruler = track(window, "Position")
    image, x = ruler.grab().toImage(), round(ruler.axis.x(len(example) - 20.0))
    assert current_theme().changed in [image.pixelColor(x + near, 0) for near in (-1, 0, 1)]
    assert copy(window) == motif


def test_a_peptide_is_found_across_an_intron(window, example):
    gene = max(window.workspace.genes, key=lambda gene: len(gene.introns))
    at = len(gene.exons[:: gene.strand][0]) // 3
    protein = str(Seq(gene.cds(example)).translate(window.workspace.study.genome.code))
    peptide = protein[max(at - 8, 1) : at + 8]
    assert "as a peptide" in find(window, peptide)
    assert len(window.workspace.marking.stretch.spans) > 1
    assert copy(window, CTRL | SHIFT) == peptide


def test_a_search_that_fails_says_why(window):
    assert find(window, "<b>9") == "No such name"
    QTest.keyClicks(window.find_bar.kind, "D")
    assert window.find_bar.report.text() == "'<' is not an IUPAC base"


@pytest.mark.parametrize("ends", [(110, 139), (139, 110)])
def test_a_dragged_range_is_copied_on_the_strand_of_the_drag(window, example, track, ends):
    window.workspace.viewport.show(Span(100, 160))
    bases = track(window, "Sequence")
    first, last = (QPoint(round(bases.axis.x(at + 0.5)), 9) for at in ends)
    QTest.mousePress(bases, LEFT, SHIFT, first)
    QTest.mouseMove(bases, last)
    QTest.mouseRelease(bases, LEFT, SHIFT, last)
    dna = Seq(example.sequence[110:140])
    dna = dna if ends[0] < ends[1] else dna.reverse_complement()
    assert copy(window) == dna
    assert copy(window, CTRL | Qt.KeyboardModifier.AltModifier) == dna.reverse_complement()
    assert copy(window, CTRL | SHIFT) == dna.translate(window.workspace.study.genome.code)
    assert window.workspace.viewport.start == 100


def test_selecting_a_gene_drops_the_mark_so_that_the_gene_is_copied(window, example):
    assert not window.menus.by_id["edit.copy_dna"].isEnabled()
    QTest.keyClick(window, Key.Key_A, CTRL)
    assert copy(window) == example.sequence
    QTest.keyClick(window, Key.Key_BracketRight, CTRL)
    gene = window.workspace.selected
    assert copy(window) == gene.cds(example)
    protein = Seq(gene.cds(example)).translate(window.workspace.study.genome.code)
    assert copy(window, CTRL | SHIFT)[1:] == protein[1:-1]
    assert gene.name in window.status.currentMessage()
