"""A panel's title bar: its name, what it is for, and whether it has the keyboard."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QDockWidget, QToolButton, QWidget

from cristae_workbench.window.theme import current_theme, sized_font
from cristae_workbench.window.widgets.layouts import hbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel, explained

_BUTTON = 18


class _Sign(QToolButton):
    """Drawn in the theme's ink, for the style's own icons vanish on a dark ground."""

    def __init__(self, purpose: str, *, cross: bool) -> None:
        super().__init__(autoRaise=True)
        self._cross = cross
        explained(self, purpose).setAccessibleName(purpose)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFixedSize(_BUTTON, _BUTTON)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        box = QRectF(self.rect()).adjusted(5.5, 5.5, -5.5, -5.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(current_theme().muted)
            if self._cross:
                painter.drawLine(QLineF(box.topLeft(), box.bottomRight()))
                painter.drawLine(QLineF(box.topRight(), box.bottomLeft()))
            else:
                painter.drawRect(box)


class DockTitle(QWidget):
    def __init__(self, dock: QDockWidget, purpose: str, keys: str) -> None:
        super().__init__()
        explained(self, f"{purpose} ({keys})\nDrag to move the panel")
        self.name = PlainLabel(dock.windowTitle(), bold=True)
        self._gloss = gloss = ElidedLabel(purpose, muted=True)
        gloss.setFont(sized_font(self, 0.9))
        lift = _Sign("Float the panel, or dock it again", cross=False)
        shut = _Sign(f"Close the panel. {keys} brings it back", cross=True)
        self.name.setContentsMargins(0, 0, 8, 0)
        hbox(self.name, (gloss, 1), lift, shut, on=self, margins=(4, 1, 2, 1), spacing=0)
        lift.clicked.connect(lambda: dock.setFloating(not dock.isFloating()))
        shut.clicked.connect(dock.close)
        dock.windowTitleChanged.connect(self.name.setText)

    def show_focus(self, focused: bool) -> None:
        role = QPalette.ColorRole
        for label, usual in ((self.name, role.WindowText), (self._gloss, role.PlaceholderText)):
            if (font := label.font()).underline() != focused:
                font.setUnderline(focused)
                label.setFont(font)
                label.setForegroundRole(role.Link if focused else usual)
