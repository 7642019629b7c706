"""A panel that does no work while it is hidden, or behind another's tab."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget


class LazyPanel(QWidget):
    """Qt takes a panel behind a tab for visible, so only being painted tells that it is back."""

    def __init__(self) -> None:
        super().__init__()
        self._put_off: dict[Callable[[], None], None] = {}

    def once_seen(self, update: Callable[[], None]) -> Callable[[], None]:
        """A listener that runs `update` at once, or else when the panel comes into sight."""

        def listen() -> None:
            if self.visibleRegion().isEmpty():
                self._put_off[update] = None
            else:
                update()

        return listen

    def paintEvent(self, event: QPaintEvent) -> None:
        for update in self._put_off:
            QTimer.singleShot(0, self, update)
        self._put_off = {}
