"""The tracks that say where the view is: the overview and the ruler."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from cristae.genome import Span, Strand
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, Axis, Track

_PIXELS_A_LABEL = 85
_NARROWEST_BOX = 5


class Overview(Track):
    marks_view = False

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "The whole genome, with forward genes above the line and reverse genes below"
        super().__init__(workspace, axis, "Genome", purpose)
        self.setFixedHeight(2 * self.line_height + 8)
        self._boxes: tuple[object, list[QRectF], list[QRectF]] | None = None

    @property
    def _scale(self) -> float:
        return self.axis.pixels / self.axis.view.size

    def subtitle(self) -> str:
        return f"{self.axis.view.size:,} bp"

    def describe(self, point: QPointF, study: Study) -> str:
        return "Drag the box, or click, to move the view"

    def position_at(self, point: QPointF) -> float:
        return (point.x() - GUTTER) / self._scale

    def clicked(self, point: QPointF) -> None:
        view = self.axis.view
        view.move(self.position_at(point) - view.width / 2, view.width)

    def double_clicked(self, point: QPointF) -> None:
        self.axis.view.show_all()

    def dragged(self, pixels: float) -> None:
        view = self.axis.view
        view.move(view.start + pixels / self._scale, view.width)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        def box(span: Span, top: float, height: float, least: float = 1) -> QRectF:
            width = max(len(span) * self._scale, least)
            return QRectF(GUTTER + span.start * self._scale, top, width, height)

        genome, middle, view = study.genome, self.height() // 2, self.axis.view
        painter.fillRect(QRectF(GUTTER, middle, self.axis.pixels, 1), theme.muted)
        if study.regional:
            painter.fillRect(box(study.region, 0, self.height(), 2), faded(theme.predicted, 0.3))
        question = self.workspace.genes, self._scale, middle
        if self._boxes is None or self._boxes[0] != question:
            wholes: list[QRectF] = []
            exons: list[QRectF] = []
            for gene in self.workspace.genes:
                top = middle - 8 if gene.strand is Strand.FORWARD else middle + 2
                exons += [box(piece, top, 7) for e in gene.exons for piece in genome.pieces(e)]
                if len(gene.exons) > 1:
                    wholes += [box(piece, top, 7) for piece in genome.pieces(gene.span)]
            self._boxes = question, wholes, exons
        painter.setPen(Qt.PenStyle.NoPen)
        for boxes, opacity in zip(self._boxes[1:], (0.25, 1.0), strict=True):
            painter.setBrush(faded(theme.predicted, opacity))
            painter.drawRects(boxes)
        painter.setPen(QPen(theme.text, 1))
        painter.setBrush(faded(theme.muted, 0.13))
        for piece in genome.pieces(Span(int(view.start), int(view.start) + int(view.width))):
            painter.drawRect(box(piece, 4, self.height() - 10, _NARROWEST_BOX))


class Ruler(Track):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "Positions, counted from 1. Drag any track to pan; turn the wheel to zoom"
        super().__init__(workspace, axis, "Position", purpose)
        self.setFixedHeight(self.line_height + 9)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        view, bottom = self.axis.view, self.height() - 1
        least = max(_PIXELS_A_LABEL / self.axis.scale, 5)
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        minor = max(step // 5, 1)
        painter.setPen(theme.muted)
        for turn in view.turns:
            first = max(math.ceil((view.start - turn) / minor), 1) * minor
            for number in range(first, min(int(view.end - turn), view.size) + 1, minor):
                x, major = self.axis.x(number + turn - 0.5), number % step == 0
                painter.drawLine(QLineF(x, bottom - (6 if major else 3), x, bottom))
                half = painter.fontMetrics().horizontalAdvance(f"{number:,}") / 2 + 1
                if major and GUTTER + half <= x <= GUTTER + self.axis.pixels - half:
                    area = QRectF(x - half, 1, 2 * half, self.line_height)
                    painter.drawText(area, CENTRED, f"{number:,}")
