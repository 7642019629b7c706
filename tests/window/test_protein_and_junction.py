from dataclasses import replace

import pytest
from Bio.Seq import Seq
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from cristae.genome import Gene, Span, Strand
from cristae_workbench.request import Request
from cristae_workbench.window.panels.junction_sheet import bases_around

LEFT, ALT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.AltModifier


@pytest.fixture(params=["as it is", "reversed over the origin"])
def gene(request, window, example, tmp_path):
    """The gene with the most introns, selected."""

    def most_spliced():
        return max(window.workspace.genes, key=lambda gene: len(gene.introns))

    if request.param != "as it is":
        intron = most_spliced().introns[0]
        turned = example.rotated(intron.start + 40).reverse_complement()
        (tmp_path / "g.fa").write_text(f">g\n{turned.sequence}\n")
        window.workspace.storage.open(
            Request((tmp_path / "g.fa",), code=window.workspace.study.genome.code)
        )
    window.workspace.selection.choose(most_spliced())
    QTest.qWait(10)
    return window.workspace.selected


def coding(window, gene):
    """The gene's positions in reading order, and its bases."""
    sequence = window.workspace.study.genome.sequence * 2
    places = [at for exon in gene.exons for at in range(exon.start, exon.end)]
    dna = Seq("".join(sequence[at] for at in places))
    return places[:: gene.strand], dna if gene.strand > 0 else dna.reverse_complement()


def test_the_protein_shows_its_introns_and_a_click_goes_to_a_codon(window, gene):
    space, sheet = window.workspace, window.protein.sheet
    shown, (places, dna) = sheet.translation, coding(window, gene)
    protein, matches, _ = shown.lines
    assert protein.replace("-", "")[1:] == dna.translate(space.study.genome.code)[1:]
    assert sum(map(str.isalpha, matches)) > len(protein) / 4
    jumps = [n for n in range(1, len(places)) if abs(places[n] - places[n - 1]) > 1]
    marks = [(shown.residues[mark.cell], mark.phase) for mark in shown.introns]
    assert marks == [divmod(n, 3) for n in jumps]
    assert not window.protein.flaws.text()

    QTest.mouseClick(sheet, LEFT, pos=sheet.cell_box(shown.introns[0].cell).center().toPoint())
    first, size = jumps[0] // 3 * 3, len(space.study.genome)
    marked = {at % size for s in space.marking.stretch.spans for at in range(s.start, s.end)}
    assert marked == {at % size for at in places[first : first + 3]}
    assert space.viewport.turns_showing(space.marking.stretch.span)
    assert space.viewport.width < len(gene.span)

    tip = sheet.intron_tip(shown.introns[-1]) - QPointF(0, 4)
    QTest.mouseClick(sheet, LEFT, pos=tip.toPoint())
    assert window.junction.intron.currentText() == f"Intron {len(jumps)} of {len(jumps)}"
    assert not window.junction.visibleRegion().isEmpty()


def test_the_panels_follow_a_drag_that_breaks_the_frame(window, gene):
    space = window.workspace
    for by in range(1, 11):
        first = Span(gene.exons[0].start, gene.exons[0].end + by)
        broken = replace(gene, exons=(first, *gene.exons[1:]))
        space.inspection.show(broken, 0)
    _, dna = coding(window, broken)
    stops = dna[:-1].translate(space.study.genome.code).count("*")
    assert len(window.protein.sheet.translation.stops) == stops
    assert "1 base left over" in window.protein.flaws.text()
    assert any(rival.gene.exons == gene.exons for rival in window.junction.junctions)
    assert space.selected == gene


@pytest.mark.parametrize("name", ["cox1", "<b>orf</b>"])
def test_scraps_of_genes_are_shown_too(window, name):
    for exons in ([(0, 1)], [(0, 1), (2, 3)], [(5, 8), (11, 12)], [(0, 3), (6, 7), (10, 13)]):
        for strand, phase in ((Strand.FORWARD, 0), (Strand.REVERSE, 2)):
            gene = Gene(name, strand, tuple(Span(*ends) for ends in exons), phase=phase)
            window.workspace.inspection.show(gene)
            window.protein.grab(), window.junction.grab()
            assert window.protein.caption.text().startswith(name)
            assert bool(window.junction.junctions) == any(len(gap) > 2 for gap in gene.introns)
            assert name == "cox1" or len(window.protein.sheet.translation.lines) == 1


def test_keys_step_through_the_introns_in_reading_order(window, gene):
    QTest.keyClick(window, Qt.Key.Key_Period, ALT)
    panel, genome = window.junction, window.workspace.study.genome
    intron = gene.introns[:: gene.strand][1]
    assert panel.sheet.junction.intron == intron
    dna = Seq((genome.sequence * 2)[intron.start - 3 : intron.end + 3])
    dna = dna if gene.strand > 0 else dna.reverse_complement()
    assert bases_around(genome, panel.sheet.junction, 0, 3) == dna[:3] + dna[3:6].lower()
    assert bases_around(genome, panel.sheet.junction, 1, 3) == dna[-6:-3].lower() + dna[-3:]
    assert "fits group I" in panel.caption.text()
    QTest.keyClick(panel.intron, Qt.Key.Key_Up)
    assert panel.sheet.junction.intron == gene.introns[:: gene.strand][0]


def test_a_rival_is_drawn_when_selected_and_announced_when_chosen(window, gene, qtbot):
    QTest.keyClick(window, Qt.Key.Key_J, ALT)
    panel = window.junction
    with qtbot.assertNotEmitted(panel.rival_chosen):
        QTest.keyClick(panel.table, Qt.Key.Key_Return)
        QTest.keyClick(panel.table, Qt.Key.Key_Down)
    own, rival = panel.junctions[:2]
    assert panel.sheet.junction is rival
    moves = [int(panel.table.currentItem().text(column)) * gene.strand for column in (0, 1)]
    left, right = moves[:: gene.strand]
    assert rival.intron == Span(own.intron.start + left, own.intron.end + right)
    with qtbot.waitSignal(panel.rival_chosen) as chosen:
        QTest.keyClick(panel.table, Qt.Key.Key_Return)
    assert chosen.args == [gene, rival]


def test_a_click_on_an_intron_in_the_tracks_chooses_it(window, track):
    genes = track(window, "Annotation")
    gene = max(window.workspace.genes, key=lambda gene: len(gene.introns))
    intron = max(gene.introns[1:], key=len)
    point = QPointF(genes.axis.x((intron.start + intron.end) / 2), 12)
    QTest.mouseClick(genes, LEFT, pos=point.toPoint())
    assert window.junction.sheet.junction.intron == intron
