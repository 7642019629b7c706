"""Dragging a track by its title, and by its lower edge."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from cristae_workbench.state.track_order import TrackOrder
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack

_EDGE = 3
"""Pixels at the foot of a track by which it is resized. More would cover its lowest row."""


class TrackHandles(QObject):
    """Filters the events of every track in `browser`. `stack` gives those from the top down."""

    menu_asked = Signal(object, object)

    def __init__(
        self, browser: QWidget, order: TrackOrder, stack: Callable[[], Sequence[BrowserTrack]]
    ) -> None:
        super().__init__(browser)
        self._browser, self._order, self._stack = browser, order, stack
        self._pressed: int | None = None
        """The height on the screen at which a title or an edge was taken."""
        self._height: int | None = None
        """That of the track when its edge was taken."""
        self._line = QWidget(browser, autoFillBackground=True)
        self._line.setBackgroundRole(QPalette.ColorRole.Highlight)
        self._line.hide()

    def eventFilter(self, track: QObject, event: QEvent) -> bool:
        if not isinstance(track, BrowserTrack):
            return False
        if isinstance(event, QContextMenuEvent) and event.x() < GUTTER:
            self.menu_asked.emit(track, event.globalPos())
            return True
        if not isinstance(event, QMouseEvent):
            return False
        if self._pressed is None:
            return self._take(track, event)
        y = round(event.globalPosition().y())
        if event.type() == QEvent.Type.MouseMove:
            self._drag(track, y, y - self._pressed)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._drop(track, y)
        return True

    def _take(self, track: BrowserTrack, event: QMouseEvent) -> bool:
        point = event.position()
        on_edge = track.resizable and point.y() >= track.height() - _EDGE
        if event.type() == QEvent.Type.MouseMove and not event.buttons():
            if on_edge:
                track.setCursor(Qt.CursorShape.SplitVCursor)
            elif track.cursor().shape() == Qt.CursorShape.SplitVCursor:
                track.unsetCursor()
            return on_edge
        presses = QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick
        pressed = event.type() in presses and event.button() == Qt.MouseButton.LeftButton
        if pressed and (on_edge or point.x() < GUTTER):
            self._pressed = round(event.globalPosition().y())
            self._height = track.height() if on_edge else None
        return self._pressed is not None

    def _drag(self, track: BrowserTrack, y: int, moved: int) -> None:
        if self._height is not None:
            self._order.stretch(track.key, track.stretch_for(self._height + moved))
        elif self._line.isVisible() or abs(moved) >= QApplication.startDragDistance():
            self._line.setGeometry(0, self._gap_at(y)[1] - 1, self._browser.width(), 3)
            self._line.show()
            self._line.raise_()

    def _drop(self, track: BrowserTrack, y: int) -> None:
        moving, self._pressed = self._line.isVisible(), None
        self._line.hide()
        if moving:
            self._order.move(track.key, self._gap_at(y)[0], [each.key for each in self._stack()])
        elif self._height is None:
            track.title_clicked()

    def _gap_at(self, y: int) -> tuple[str | None, int]:
        """The key of the track after the nearest gap, and the gap's height in the browser."""
        stack, gaps = self._stack(), []
        following = [*(each.key for each in stack[1:]), None]
        for track, after in zip(stack, following, strict=True):
            if not track.viewport().visibleRegion().isEmpty():
                top = track.mapTo(self._browser, QPoint()).y()
                gaps += [(track.key, top), (after, top + track.height())]
        at = self._browser.mapFromGlobal(QPoint(0, y)).y()
        return min(gaps, key=lambda gap: abs(gap[1] - at), default=(None, at))
