"""Widgets that are drawings, and so can be drawn into a file as well as on the screen."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF
from PySide6.QtGui import QFont, QFontDatabase, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.plain_text import tooltip


class Canvas(QWidget):
    """A subclass overrides `paint`, and perhaps `details`."""

    def paint(self, painter: QPainter, area: QRectF) -> None:
        """Draw over the background. What lies outside `area` may be left out."""
        raise NotImplementedError

    def details(self, point: QPointF) -> str:
        """Plain text about what lies under the pointer. With none, the widget's tooltip shows."""
        return ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), current_theme().canvas)
            self.paint(painter, QRectF(event.rect()))

    def event(self, event: QEvent) -> bool:
        return show_details(self, self.details, event) or super().event(event)


def show_details(widget: QWidget, details: Callable[[QPointF], str], event: QEvent) -> bool:
    """If the event asks for a tooltip, show the details of its point. Say whether there are any."""
    asks = event.type() == QEvent.Type.ToolTip
    if asks and isinstance(event, QHelpEvent) and (text := details(QPointF(event.pos()))):
        QToolTip.showText(event.globalPos(), tooltip(text), widget)
        return True
    return False


def letter_font(widget: QWidget, factor: float = 1.0) -> QFont:
    """Fixed in width, and unhinted so that letters keep their places in a scaled picture."""
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(widget.fontInfo().pointSizeF() * factor)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
