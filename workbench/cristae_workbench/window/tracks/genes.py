"""Tracks of genes: the prediction, its ghost and the reference."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from cristae.genome import Gene
from cristae_workbench.window.state.descriptions import counted, gene_text
from cristae_workbench.window.state.layout import stack
from cristae_workbench.window.state.study import Study
from cristae_workbench.window.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, Axis, Track

_EXON_HEIGHT = 12
_TIP = 5
_CHEVRON_SPACING = 26
_MOST_ROWS = 4
_SHARED_BASES = 60
"""Neighbours that overlap by no more than this stay in one row."""


@dataclass(frozen=True)
class Look:
    """How a gene is drawn. It has no label if `label` is empty."""

    colour: QColor
    label: str
    hollow: bool = False


class GeneTrack(Track):
    """Exons are boxes, introns lines, and the last exon points the way the gene is read."""

    def __init__(self, workspace: Workspace, axis: Axis, title: str, purpose: str) -> None:
        super().__init__(workspace, axis, title, purpose)
        self._pitch = _EXON_HEIGHT + self.line_height + 2
        self._placed: list[tuple[Gene, int]] = []

    def genes(self) -> tuple[Gene, ...]:
        raise NotImplementedError

    def look(self, gene: Gene, theme: Theme) -> Look:
        raise NotImplementedError

    def subtitle(self) -> str:
        return counted(len(self._placed), "gene")

    def refresh(self) -> None:
        genes, study = self.genes(), self.workspace.study
        if study:
            rows = stack([gene.span for gene in genes], study.genome, _MOST_ROWS, _SHARED_BASES)
            self._placed = list(zip(genes, rows.tolist(), strict=True))
            self.setFixedHeight((int(rows.max(initial=0)) + 1) * self._pitch + 9)
        self.update()

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected, labelled = self.workspace.selected, list[QRectF]()
        # Where labels compete, the selected gene wins, and then the longest.
        ranked = sorted(self._shown(), key=lambda s: (s[0] != selected, -s[0].coding_length))
        for gene, top, turn in ranked:
            look = self.look(gene, theme)
            self._draw_gene(painter, gene, look, top + _EXON_HEIGHT / 2, turn)
            left, right = self.axis.extent(gene.span, turn)
            edge = GUTTER + self.axis.pixels
            font = painter.font()
            font.setBold(gene == selected)
            painter.setFont(font)
            width = painter.fontMetrics().horizontalAdvance(look.label) + 4
            x = (max(left, GUTTER) + min(right, edge) - width) / 2
            x = max(min(x, edge - width), GUTTER)
            area = QRectF(x, top + _EXON_HEIGHT + 1, width, self.line_height)
            if look.label and not any(area.intersects(other) for other in labelled):
                labelled.append(area)
                painter.setPen(theme.text)
                painter.drawText(area, CENTRED, look.label)

    def _draw_gene(self, painter: QPainter, gene: Gene, look: Look, y: float, turn: int) -> None:
        way, half = int(gene.strand), _EXON_HEIGHT / 2
        painter.setPen(QPen(look.colour, 1))
        for intron in gene.introns:
            left, right = self.axis.extent(intron, turn)
            lines = [QLineF(left, y + 0.5, right, y + 0.5)]
            count = int((right - left) / _CHEVRON_SPACING)
            for number in range(count):
                x = left + (number + 0.5) * (right - left) / count
                lines += [QLineF(x - 2 * way, y + 0.5 + d, x + way, y + 0.5) for d in (-3, 3)]
            painter.drawLines(lines)
        dashes = Qt.PenStyle.DashLine if look.hollow else Qt.PenStyle.NoPen
        painter.setPen(QPen(look.colour, 1.2, dashes))
        painter.setBrush(faded(look.colour, 0.15) if look.hollow else look.colour)
        for exon in gene.exons:
            left, right = self.axis.extent(exon, turn)
            tail, head = (left, max(right, left + 1.5))[::way]
            last = exon == gene.exons[::way][-1]
            neck = head - way * min(_TIP, abs(head - tail)) * last
            corners = (tail, -half), (neck, -half), (head, 0), (neck, half), (tail, half)
            painter.drawPolygon([QPointF(x, y + rise) for x, rise in corners])

    def _shown(self) -> Iterator[tuple[Gene, int, int]]:
        """Each gene in view, with the top of its row and its turn of the circle."""
        for gene, row in self._placed:
            for turn in self.axis.view.turns_showing(gene.span):
                yield gene, 7 + row * self._pitch, turn

    def _gene_at(self, point: QPointF) -> tuple[Gene, int] | None:
        """The gene under a point, and the base there, unwrapped like the gene."""
        for reach in (0, 4):
            for gene, top, turn in self._shown():
                left, right = self.axis.extent(gene.span, turn)
                if (
                    left - reach <= point.x() <= right + reach
                    and -4 <= point.y() - top < self._pitch - 4
                ):
                    return gene, int(self.position_at(point)) - turn
        return None

    def describe(self, point: QPointF, study: Study) -> str:
        found = self._gene_at(point)
        return gene_text(found[0], study.genome, found[1]) if found else ""

    def clicked(self, point: QPointF) -> None:
        found = self._gene_at(point)
        self.workspace.select(found[0] if found else None)

    def double_clicked(self, point: QPointF) -> None:
        if found := self._gene_at(point):
            self.workspace.select(found[0], reveal=True)
        else:
            super().double_clicked(point)


class PredictedTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "The best genes under the current bonuses. A star marks those that just changed"
        super().__init__(workspace, axis, "Predicted", purpose)

    def genes(self) -> tuple[Gene, ...]:
        return self.workspace.genes

    def look(self, gene: Gene, theme: Theme) -> Look:
        ghost = self.workspace.ghost
        return Look(theme.predicted, gene.name + "*" * (ghost is not None and gene not in ghost))


class GhostTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "The prediction before the last change. Genes that it altered are dashed and named"
        )
        super().__init__(workspace, axis, "Previous", purpose)

    def genes(self) -> tuple[Gene, ...]:
        return self.workspace.ghost or ()

    def subtitle(self) -> str:
        if self.workspace.ghost is None:
            return ""
        return f"{len(set(self.genes()) - set(self.workspace.genes))} changed"

    def look(self, gene: Gene, theme: Theme) -> Look:
        if gene in self.workspace.genes:
            return Look(faded(theme.muted, 0.3), "")
        return Look(theme.changed, gene.name, hollow=True)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        if self.workspace.ghost is None:
            self.draw_notice(
                painter, theme, "When a bonus changes the genes, the old ones stay here"
            )
        super().draw(painter, study, theme)


class ReferenceTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "Genes from the record or a reference file. They never affect the prediction"
        super().__init__(workspace, axis, "Reference", purpose)

    def genes(self) -> tuple[Gene, ...]:
        return self.workspace.study.reference if self.workspace.study else ()

    def look(self, gene: Gene, theme: Theme) -> Look:
        return Look(theme.reference, gene.name)

    def refresh(self) -> None:
        super().refresh()
        self.setVisible(bool(self.genes()))
