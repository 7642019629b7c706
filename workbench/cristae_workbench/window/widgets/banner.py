"""Says why an edit was refused. It floats over the tracks, so that none moves under the pointer."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from cristae.reports.wording import sentence
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained

_LIFE_MS = 10_000
_INSET = 6


def warning_style() -> str:
    theme = current_theme()
    return (
        f"QLabel {{ background: {theme.window.name()}; color: {theme.text.name()}; "
        f"border: 2px solid {theme.broken.name()}; border-radius: 4px; padding: 6px }}"
    )


class Banner(PlainLabel):
    def __init__(self, over: QWidget, workspace: Workspace) -> None:
        super().__init__(wrap=True)
        self._over = over
        self.setParent(over)
        explained(self, "Click to dismiss")
        self.hide()
        self._life = QTimer(self, singleShot=True, interval=_LIFE_MS)
        self._life.timeout.connect(self.hide)
        workspace.refused.connect(self._say)
        workspace.document_changed.connect(self.hide)

    def _say(self, reason: str) -> None:
        self.setStyleSheet(warning_style())
        self.setText(f"⚠ {sentence(reason)}")
        width = self._over.width() - 2 * _INSET
        self.setGeometry(_INSET, _INSET, width, self.heightForWidth(width))
        self.show()
        self.raise_()
        self._life.start()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()
