"""The tracks that say where the view is: the overview and the ruler."""

from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QGraphicsSceneWheelEvent

from cristae.genome import Span, Strand
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis, GenomeBox, PositionAxis

_PIXELS_A_LABEL = 85
_NARROWEST_BOX = 5


class _WholeBox(GenomeBox):
    """Always shows the whole genome. Gestures on it move the view of the `leader`."""

    def __init__(self, leader: GenomeBox) -> None:
        super().__init__(leader.view)
        self._leader = leader

    def mirror(self) -> None:
        if self.state["viewRange"][0] != [0, self.view.size]:
            self.setXRange(0, self.view.size, padding=0)

    def drag(self, event: Any, axis: int | None) -> None:
        event.accept()
        bases = (self.mapToView(event.pos()) - self.mapToView(event.lastPos())).x()
        self.view.move(self.view.start + bases, self.view.width)

    def wheelEvent(self, event: QGraphicsSceneWheelEvent, axis: int | None = None) -> None:
        event.setPos(self._leader.rect().center())
        self._leader.wheelEvent(event, axis)


class Overview(BrowserTrack):
    marks_view = resizable = False
    stays_in_sight = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "The whole genome, with forward genes above the line and reverse genes below"
        super().__init__(workspace, axis, "Genome", purpose, _WholeBox(axis.box))
        self.setFixedHeight(2 * self.line_height + 8)
        self._boxes: tuple[object, list[QRectF], list[QRectF]] | None = None
        workspace.annotations.changed.connect(self.redraw)

    def view_changed(self) -> None:
        self.box.mirror()
        super().view_changed()

    def subtitle(self) -> str:
        return f"{self.axis.view.size:,} bp"

    def describe(self, point: QPointF, study: Study) -> str:
        return "Drag the box, or click, to move the view"

    def clicked(self, point: QPointF) -> None:
        view = self.axis.view
        view.move(self.position_at(point) - view.width / 2, view.width)

    def double_clicked(self, point: QPointF) -> None:
        self.axis.view.show_all()

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        def box(span: Span, top: float, height: float, least: float = 1) -> QRectF:
            width = max(len(span) * self.axis.scale, least)
            return QRectF(self.axis.x(float(span.start)), top, width, height)

        genome, middle, view = study.genome, self.height() // 2, self.axis.view
        painter.fillRect(QRectF(GUTTER, middle, self.axis.pixels, 1), theme.muted)
        if study.regional:
            painter.fillRect(box(study.region, 0, self.height(), 2), faded(theme.predicted, 0.3))
        genes = *self.workspace.genes, *self.workspace.pieces
        question = genes, self.axis.scale, middle
        if self._boxes is None or self._boxes[0] != question:
            wholes: list[QRectF] = []
            exons: list[QRectF] = []
            for gene in genes:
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


class Ruler(BrowserTrack):
    resizable, stays_in_sight = False, True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "Positions, counted from 1. Drag any track to pan; turn the wheel to zoom"
        super().__init__(workspace, axis, "Position", purpose)
        self.setFixedHeight(self.line_height + 9)
        self.ticks = PositionAxis("top", axis.view, _PIXELS_A_LABEL, parts=5)
        self.ticks.setStyle(tickLength=5, tickTextOffset=1, tickFont=self.small_font)
        self.ticks.setPen(None)
        self.ticks.setHeight(self.height() - 1)
        self.ticks.linkToView(self.box)
        self.addItem(self.ticks)
        self.box.sigResized.connect(self._place_ticks)

    def _place_ticks(self) -> None:
        self.ticks.setGeometry(self.box.geometry())

    def recolour(self, theme: Theme) -> None:
        self.ticks.setTickPen(theme.muted, cosmetic=False)
        self.ticks.setTextPen(theme.muted)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        """The axis draws itself."""
