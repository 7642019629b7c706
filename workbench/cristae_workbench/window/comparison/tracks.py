"""The genes of both genomes, with a ribbon from each gene to its counterpart."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPolygonF

from cristae.genome import Gene, Span, Strand
from cristae.genome.clade import general_clade
from cristae_workbench.window.comparison.comparer import Comparer
from cristae_workbench.window.comparison.linked import GUTTER, LinkedChart, strand_colour
from cristae_workbench.window.theme import Theme, current_theme, faded
from cristae_workbench.window.widgets.genome_box import Axis, GenomeBox

_OWN, _BROUGHT, _OTHER = range(3)
_EXON_HEIGHT, _ROW = 9, 22


class _Glyph(NamedTuple):
    row: int
    gene: Gene
    turn: int
    box: QRectF


class LinkedTracks(LinkedChart):
    """From the top: the open genome's genes, those brought to it, and the other genome's."""

    def __init__(self, comparer: Comparer, leader: GenomeBox) -> None:
        super().__init__(comparer, leader)
        self.bottom.hide()
        self.box.invertY()
        self.left.setStyle(tickAlpha=0)
        self._own, self._other = Axis(self.box), Axis(GenomeBox(comparer.other))
        self.box.sigResized.connect(self.follow)

    def follow(self) -> None:
        if not (comparison := self.comparer.comparison):
            return
        frame, other = self.frame, self._other.box
        other.setGeometry(frame)
        other.invertX(self.comparer.flipped)
        other.mirror()
        self.box.setYRange(frame.top(), frame.bottom(), padding=0)
        brought = (
            "" if comparison.with_itself else "paired" if comparison.predicted else "projected"
        )
        elide = Qt.TextElideMode.ElideLeft
        name = self.fontMetrics().elidedText(self.comparer.title, elide, GUTTER - 6)
        titles = enumerate(("here", brought, name))
        self.left.setTicks([[(self._y(row), title) for row, title in titles]])
        super().follow()

    def recolour(self, theme: Theme) -> None:
        self.left.setPen(None)
        self.left.setTextPen(theme.muted)

    def draw(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        glyphs = list(self.glyphs())
        self._draw_ribbons(painter, glyphs)
        free = [0.0] * 3
        for row, gene, turn, box in sorted(glyphs, key=lambda glyph: glyph.box.left()):
            colour = (theme.curated, theme.hint, theme.reference)[row]
            painter.setPen(colour)
            painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))
            thinner = 0 if gene.name in general_clade() else 2
            for exon in gene.exons:
                shape = self._box(row, exon.shifted(turn)).adjusted(0, thinner, 0, -thinner)
                painter.fillRect(shape, faded(colour, 0.4) if thinner else colour)
            rightward = (gene.strand is Strand.FORWARD) != (row == _OTHER and self.comparer.flipped)
            name = f"{gene.name}\u203a" if rightward else f"\u2039{gene.name}"
            left = max(box.left(), self.frame.left())
            width = self.fontMetrics().horizontalAdvance(name)
            if row != _BROUGHT and left >= free[row] and (not thinner or box.width() > width):
                y = box.top() - 3 if row == _OWN else box.bottom() + self.fontMetrics().ascent()
                painter.setPen(theme.text)
                painter.drawText(QPointF(left, y), name)
                free[row] = left + width + 4

    def glyphs(self) -> Iterator[_Glyph]:
        if not (comparison := self.comparer.comparison):
            return
        space, pairs = self.comparer.workspace, self.comparer.pairs
        own = (*(space.document.genes if space.document else ()), *space.genes)
        others = comparison.second.genes or [pair.first for pair in pairs]
        rows = own, [pair.second for pair in pairs], own if comparison.with_itself else others
        for row, genes in enumerate(rows):
            view = self.comparer.other if row == _OTHER else self.view
            for gene in dict.fromkeys(genes):
                for turn in view.turns_showing(gene.span):
                    yield _Glyph(row, gene, turn, self._box(row, gene.span.shifted(turn)))

    def details(self, point: QPointF) -> str:
        if not (glyph := self._under(point)):
            return ""
        gene = glyph.gene
        size = (self.comparer.other if glyph.row == _OTHER else self.view).size
        ends = f"{gene.span.start + 1:,}-{(gene.span.end - 1) % size + 1:,}"
        text = f"{gene.name}, {ends} ({gene.strand.symbol}); introns: {len(gene.introns)}"
        for pair in self.comparer.pairs if glyph.row == _BROUGHT else ():
            if pair.second == gene:
                text += f"\n{pair.identity:.0%} of residues identical. Double-click to curate it"
        return text

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        glyph = self._under(event.position())
        if glyph and glyph.row == _BROUGHT:
            self.comparer.workspace.editor.promote(glyph.gene)
        elif glyph and glyph.row == _OWN:
            self.view.show(glyph.gene.span, margin=True)
        else:
            super().mouseDoubleClickEvent(event)

    def _draw_ribbons(self, painter: QPainter, glyphs: list[_Glyph]) -> None:
        boxes = {(glyph.row, glyph.gene): glyph.box for glyph in glyphs}
        painter.setPen(Qt.PenStyle.NoPen)
        for pair in self.comparer.pairs:
            top, foot = boxes.get((_BROUGHT, pair.second)), boxes.get((_OTHER, pair.first))
            if top is not None and foot is not None:
                strand = Strand(pair.first.strand * pair.second.strand)
                twist = -strand if self.comparer.flipped else int(strand)
                lower = [foot.topRight(), foot.topLeft()][::twist]
                painter.setBrush(faded(strand_colour(strand), 0.22))
                painter.drawPolygon(QPolygonF([top.bottomLeft(), top.bottomRight(), *lower]))

    def _under(self, point: QPointF) -> _Glyph | None:
        near = (each for each in self.glyphs() if each.box.adjusted(-2, -3, 2, 3).contains(point))
        return min(near, key=lambda glyph: glyph.box.width(), default=None)

    def _y(self, row: int) -> float:
        return (_ROW, _ROW + _EXON_HEIGHT + 5, self.height() - _ROW)[row]

    def _box(self, row: int, span: Span) -> QRectF:
        axis = self._other if row == _OTHER else self._own
        left, right = sorted(axis.x(float(edge)) for edge in (span.start, span.end))
        return QRectF(left, self._y(row) - _EXON_HEIGHT / 2, max(right - left, 1), _EXON_HEIGHT)
