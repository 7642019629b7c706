"""The look of a gene's state in the views of a set. It is that of the tracks."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from cristae.genome import Status
from cristae_workbench.window.theme import current_theme, faded

SIGNS = {Status.ACCEPTED: "✓", Status.DOUBTFUL: "?"}
STATES = "Hollow: predicted. Pale: unreviewed. Solid: accepted. Dashed: doubtful."
_FLAG = 12
"""Pixels along the corner that has the exclamation mark."""


def use_style(painter: QPainter, status: Status) -> QColor:
    """Set the pen and the brush for a gene's shape, and give the colour for text on it."""
    theme = current_theme()
    edge = faded(theme.predicted, 0.7) if status is Status.PREDICTED else theme.curated
    line = Qt.PenStyle.DashLine if status is Status.DOUBTFUL else Qt.PenStyle.SolidLine
    fills = {Status.ACCEPTED: theme.curated, Status.UNREVIEWED: faded(theme.curated, 0.2)}
    painter.setPen(QPen(edge, 1, line))
    painter.setBrush(fills.get(status, theme.canvas))
    return theme.canvas if status is Status.ACCEPTED else theme.text


def flag(painter: QPainter, box: QRectF) -> None:
    """A thick frame, with an exclamation mark in its upper right corner."""
    theme, corner = current_theme(), box.topRight()
    painter.setPen(QPen(theme.broken, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    painter.fillRect(
        QRectF(corner - QPointF(_FLAG / 2 + 1, 0), corner + QPointF(0, _FLAG)), theme.broken
    )
    x, y = corner.x() - _FLAG / 4 - 1, corner.y()
    for top, height in ((1, _FLAG - 6), (_FLAG - 3, 2)):
        painter.fillRect(QRectF(x, y + top, 2, height), theme.canvas)
