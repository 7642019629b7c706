"""The menus that show, hide and move tracks."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.tracks.hints import HintLane
from cristae_workbench.window.tracks.track import BrowserTrack
from cristae_workbench.window.widgets.plain_text import tooltip, without_mnemonic

_WAYS = {"up": -1, "down": 1}


class TrackMenu(QMenu):
    """It fills itself as it opens, for tracks come and go with the evidence."""

    def __init__(self, browser: Browser) -> None:
        super().__init__("&Tracks", browser, toolTipsVisible=True)
        self._browser, self._order = browser, browser.order
        self._moves = {way: QMenu(f"Move &{way}", self, toolTipsVisible=True) for way in _WAYS}
        self.aboutToShow.connect(self._fill)
        browser.title_menu_asked.connect(self._show_for)

    def _fill(self) -> None:
        self.clear()
        for track in self._browser.stack:
            idle = track.is_empty()
            if idle and isinstance(track, HintLane):
                continue  # The lane of the built-in groups stands for it.
            title = f"{_name(track)} (empty now)" if idle else _name(track)
            show = partial(self._order.show, track.key, not track.wanted)
            action = _add(self, title, f"Show or hide this track. {_gist(track)}", show)
            action.setCheckable(True)
            action.setChecked(track.wanted)
        self.addSeparator()
        for way, menu in self._moves.items():
            menu.clear()
            for track in self._in_sight():
                self._add_move(menu, _name(track), track, way)
            self.addMenu(menu)
        _add(self, "Reset the tracks", "Give them their usual order and heights", self._order.reset)

    def _show_for(self, track: BrowserTrack, at: QPoint) -> None:
        menu = QMenu(self._browser, toolTipsVisible=True)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        hide = partial(self._order.show, track.key, False)
        _add(menu, f"Hide {_name(track)}", "View > Tracks shows it again", hide)
        for way in _WAYS:
            self._add_move(menu, f"Move {way}", track, way)
        if track.stretch:
            usual = partial(self._order.stretch, track.key, 0)
            _add(menu, "Usual height", "Dragging its lower edge resizes it", usual)
        menu.addSeparator()
        menu.addMenu(self)
        menu.popup(at)

    def _in_sight(self) -> list[BrowserTrack]:
        return [each for each in self._browser.stack if not each.isHidden()]

    def _add_move(self, menu: QMenu, title: str, track: BrowserTrack, way: str) -> None:
        """Past its neighbour in sight, if it has one."""
        seen, keys = self._in_sight(), [each.key for each in self._browser.stack]
        if 0 <= (place := seen.index(track) + _WAYS[way]) < len(seen):
            before = [*keys, None][keys.index(seen[place].key) + (way == "down")]
            move = partial(self._order.move, track.key, before, keys)
            _add(menu, title, f"Move the track {way}, as dragging its title does", move)


def _name(track: BrowserTrack) -> str:
    return f"{track.label} hints" if isinstance(track, HintLane) else track.label


def _gist(track: BrowserTrack) -> str:
    return track.purpose.removeprefix(f"{track.title}\n").partition("\n")[0]


def _add(menu: QMenu, title: str, purpose: str, run: Callable[[], object]) -> QAction:
    action = menu.addAction(without_mnemonic(title), run)
    action.setIconText(title)
    action.setStatusTip(purpose)
    action.setToolTip(tooltip(purpose))
    return action
