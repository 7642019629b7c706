"""A bonus slider that marks where the genes change."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSlider, QStyle, QToolTip

from cristae.tuning import Breakpoint
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.plain_text import tooltip

STEPS_A_NAT = 10
_MARK = 3
"""Half a mark's width, in pixels."""
_MOST_NAMED = 8


class BonusSlider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.breakpoints: tuple[Breakpoint, ...] = ()
        self.setPageStep(2 * STEPS_A_NAT)
        self.setTickPosition(QSlider.TickPosition.TicksBelow)

    def mark(self, breakpoints: tuple[Breakpoint, ...]) -> None:
        if breakpoints is not self.breakpoints:
            self.breakpoints = breakpoints
            self.update()

    def x_of(self, bonus: float) -> float:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
        share = (bonus * STEPS_A_NAT - self.minimum()) / (self.maximum() - self.minimum())
        return handle / 2 + share * (self.width() - handle)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(current_theme().changed)
            floor = self.height()
            for x in {round(self.x_of(point.bonus)) for point in self.breakpoints}:
                corners = (x - _MARK, floor), (x, floor - 2 * _MARK), (x + _MARK, floor)
                painter.drawPolygon([QPointF(*corner) for corner in corners])

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            near = [p for p in self.breakpoints if abs(self.x_of(p.bonus) - event.x()) <= _MARK]
            if lines := [f"Above {p.bonus:.2f}, {p.change()}" for p in near[:_MOST_NAMED]]:
                QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
                return True
        return super().event(event)
