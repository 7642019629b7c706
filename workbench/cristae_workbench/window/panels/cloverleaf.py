"""The selected tRNA, folded."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme, faded
from cristae_workbench.window.widgets.canvas import Canvas, letter_font
from cristae_workbench.window.widgets.figures import Figure
from cristae_workbench.window.widgets.plain_text import explained

if TYPE_CHECKING:
    from cristae.rna import Cloverleaf

_FIGURE = QSize(520, 560)
_WIDEST_STEP = 26
"""Pixels between bases, beyond which a large panel would only make the letters clumsy."""
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_PURPOSE = "The selected tRNA. Bars are Watson-Crick pairs, dots G-U; the anticodon is ringed"


class CloverleafPanel(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.leaf: Cloverleaf | None = None
        self.caption = ""
        self.setMinimumSize(200, 170)
        explained(self, _PURPOSE)
        workspace.selection_changed.connect(self._mirror)

    def _mirror(self) -> None:
        feature, study = self._workspace.selection.feature, self._workspace.study
        self.leaf, self.caption = None, "Select a tRNA to see its cloverleaf."
        if study and feature and feature.kind == "tRNA":
            from cristae.curation.transfer import fold_of

            self.leaf = leaf = fold_of(study.genome, feature)
            size = f"{len(leaf.dna)} bases, {len(leaf.pairs)} pairs" if leaf else "cannot be folded"
            self.caption = f"{feature.name}: {size}"
        self.update()

    def figure(self) -> Figure:
        """Large enough to print, whatever the size of the panel."""
        return Figure(_FIGURE, lambda painter: self._draw(painter, QRectF(QPointF(), _FIGURE)))

    def paint(self, painter: QPainter, area: QRectF) -> None:
        self._draw(painter, QRectF(self.rect()))

    def _draw(self, painter: QPainter, area: QRectF) -> None:
        theme, line = current_theme(), 1.6 * self.fontMetrics().height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        painter.setPen(theme.text if self.leaf else theme.muted)
        heading = QRectF(0, 0, area.width(), line) if self.leaf else area
        painter.drawText(heading, _CENTRED, self.caption)
        if not (leaf := self.leaf):
            return
        room = area.adjusted(0, line, 0, 0)
        box = QPolygonF([QPointF(*point) for point in leaf.points]).boundingRect()
        step = min(
            room.width() / (box.width() + 3), room.height() / (box.height() + 3), _WIDEST_STEP
        )
        points = [room.center() + (QPointF(*each) - box.center()) * step for each in leaf.points]
        painter.setPen(QPen(faded(theme.muted, 0.35), 1))
        painter.drawPolyline(QPolygonF(points))
        painter.setPen(QPen(theme.predicted, max(step / 10, 1)))
        painter.setBrush(theme.predicted)
        for first, second in leaf.pairs:
            rung = QLineF(points[first], points[second])
            if {leaf.dna[first], leaf.dna[second]} == {"G", "T"}:
                painter.drawEllipse(rung.center(), step / 14, step / 14)
            else:
                painter.drawLine(rung)
        font = letter_font(self)
        font.setPixelSize(max(round(0.75 * step), 5))
        painter.setFont(font)
        painter.setBrush(theme.canvas)
        for at, (letter, point) in enumerate(zip(leaf.dna.replace("T", "U"), points, strict=True)):
            reads = leaf.anticodon_at is not None and 0 <= at - leaf.anticodon_at < 3
            painter.setPen(QPen(theme.changed, 1.5) if reads else QPen(Qt.PenStyle.NoPen))
            radius = step * (0.5 if reads else 0.33)
            painter.drawEllipse(point, radius, radius)
            painter.setPen(theme.text)
            painter.drawText(QRectF(point, point), _CENTRED, letter)
        painter.setPen(theme.muted)
        for text, end in (
            ("5'", points[0] - QPointF(1.2 * step, 0)),
            ("3'", points[-1] + QPointF(1.3 * step, 0)),
        ):
            painter.drawText(QRectF(end, end), _CENTRED, text)
