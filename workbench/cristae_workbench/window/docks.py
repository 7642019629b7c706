"""Docking the panels, in one of the named layouts."""

from collections.abc import Mapping

from PySide6.QtCore import QByteArray, QChildEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QProxyStyle,
    QSlider,
    QStyle,
    QStyleOption,
    QTabBar,
    QTabWidget,
    QTreeWidget,
    QWidget,
)

from cristae_workbench.window.panel_places import FIRST_LAYOUT, LAYOUTS, PANELS, DockSide
from cristae_workbench.window.widgets.dock_title import DockTitle
from cristae_workbench.window.widgets.plain_text import Control

_AREAS = {
    DockSide.LEFT: Qt.DockWidgetArea.LeftDockWidgetArea,
    DockSide.RIGHT: Qt.DockWidgetArea.RightDockWidgetArea,
    DockSide.BOTTOM: Qt.DockWidgetArea.BottomDockWidgetArea,
}
_SIDE_WIDTHS = {DockSide.LEFT: 330, DockSide.RIGHT: 250}
_TAB_PADDING = 14


class _Dock(QDockWidget):
    escaped = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)


class _NarrowTabs(QProxyStyle):
    """The usual padding would cut the bottom panels' titles short, and their counts off."""

    def pixelMetric(
        self,
        metric: QStyle.PixelMetric,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
    ) -> int:
        if metric == QStyle.PixelMetric.PM_TabBarTabHSpace:
            return _TAB_PADDING
        return super().pixelMetric(metric, option, widget)


class DockedWindow(QMainWindow):
    """`panels`, `panel_keys` and `docks` go by a panel's title."""

    panel_left = Signal()
    """The keyboard can go back to the tracks."""
    layout_chosen = Signal(str)
    counted = Signal(str, int)
    """A panel's title, and how many things it lists."""

    def __init__(self) -> None:
        super().__init__()
        self.panels: dict[str, QWidget] = {}
        self.panel_keys: dict[str, str] = {}
        self.docks: dict[str, QDockWidget] = {}
        self.layout_name = FIRST_LAYOUT
        self._as_left: dict[str, bytes] = {}
        """Qt's state of the docks, for each other layout that has been in use."""
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        self._titles: dict[str, DockTitle] = {}
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._show_focus)

    def childEvent(self, event: QChildEvent) -> None:
        """Qt makes the tab bars itself, whenever panels are stacked."""
        if event.polished() and isinstance(tabs := event.child(), QTabBar):
            style = _NarrowTabs("Fusion")
            style.setParent(tabs)
            tabs.setStyle(style)
            tabs.setElideMode(Qt.TextElideMode.ElideNone)
            tabs.setUsesScrollButtons(True)

    def add_panel(self, title: str, panel: Control) -> Control:
        keys, purpose = PANELS[title].keys, PANELS[title].purpose
        self.panels[title], self.panel_keys[title] = panel, keys
        dock = self.docks[title] = _Dock(title, self)
        self._titles[title] = DockTitle(dock, purpose, keys)
        dock.setTitleBarWidget(self._titles[title])
        dock.escaped.connect(self.panel_left)
        dock.setObjectName(title)
        dock.setWidget(panel)
        dock.hide()
        dock.visibilityChanged.connect(self._show_titles)
        dock.topLevelChanged.connect(self._show_titles)
        return panel

    def reset_layout(self) -> None:
        self._as_left.clear()
        self._lay_out(FIRST_LAYOUT)

    def choose_layout(self, name: str) -> None:
        """It comes back as it was left. Choosing the one in use puts its panels back."""
        self._as_left[self.layout_name] = bytes(self.saveState().data())
        state = self._as_left.pop(name, None)
        if name == self.layout_name or not (state and self._restore(name, state)):
            self._lay_out(name)

    def dock_states(self) -> dict[str, bytes]:
        """By the name of each layout that has been in use."""
        return self._as_left | {self.layout_name: bytes(self.saveState().data())}

    def restore_docks(self, name: str, states: Mapping[str, bytes]) -> bool:
        if restored := self._restore(name, states[name]):
            self._as_left = {other: state for other, state in states.items() if other != name}
        return restored

    def _restore(self, name: str, state: bytes) -> bool:
        if not self.restoreState(QByteArray(state)):
            return False
        for title in self.docks:
            # Qt stores the name of each dock that the state knows, in this encoding.
            if title.encode("utf-16-be") not in state:
                self._dock_at_home(title)
        self._name_layout(name)
        return True

    def _lay_out(self, name: str) -> None:
        """Every panel is a tab of its side, so that a hidden one comes up there."""
        layout = LAYOUTS[name]
        for corner in (Qt.Corner.BottomLeftCorner, Qt.Corner.BottomRightCorner):
            self.setCorner(corner, _AREAS[DockSide.BOTTOM])
        for dock in self.docks.values():
            dock.setFloating(False)
            self.removeDockWidget(dock)
        firsts: dict[DockSide, QDockWidget] = {}
        for title in sorted(self.docks, key=list(PANELS).index):
            dock, side = self.docks[title], PANELS[title].side
            self.addDockWidget(_AREAS[side], dock)
            if firsts.setdefault(side, dock) is not dock:
                self.tabifyDockWidget(firsts[side], dock)
        shown = [title for title in layout.panels if title in self.docks]
        for title in shown:
            self.docks[title].show()
        for side, title in {PANELS[title].side: title for title in reversed(shown)}.items():
            self.docks[title].raise_()
            if side is DockSide.BOTTOM:
                height = round(layout.bottom_share * self.height())
                self.resizeDocks([self.docks[title]], [height], Qt.Orientation.Vertical)
            else:
                width = _SIDE_WIDTHS[side]
                self.resizeDocks([self.docks[title]], [width], Qt.Orientation.Horizontal)
        self._name_layout(name)

    def _name_layout(self, name: str) -> None:
        self.layout_name = name
        self._show_titles()
        self.layout_chosen.emit(name)

    def _dock_at_home(self, title: str) -> None:
        """For a panel that a stored layout does not know: hidden, behind another of its side."""
        dock, area = self.docks[title], _AREAS[PANELS[title].side]
        others = [each for each in self.docks.values() if each is not dock]
        beside = [e for e in others if not e.isFloating() and self.dockWidgetArea(e) == area]
        self.removeDockWidget(dock)
        self.addDockWidget(area, dock)
        if beside:
            self.tabifyDockWidget(beside[0], dock)

    def show_panel(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def focus_panel(self, title: str) -> None:
        """The keyboard goes to its list or its slider, or else to its first control."""
        self.show_panel(title)
        dock = self.docks[title]
        controls = [
            each
            for each in dock.findChildren(QWidget)
            if each.focusPolicy() & Qt.FocusPolicy.TabFocus
            and each.isVisibleTo(dock)
            and each.isEnabled()
        ]
        chief = [each for each in controls if isinstance(each, QTreeWidget | QSlider)]
        dock.activateWindow()
        [*chief, *controls, dock][0].setFocus(Qt.FocusReason.TabFocusReason)

    def toggle_panel(self, title: str, *, by_key: bool = False) -> None:
        """Its key first puts the keyboard in a panel, and only then hides it."""
        if not self.in_front(title) or (by_key and title != self.focused_panel()):
            self.focus_panel(title)
        else:
            self.docks[title].hide()
            self.panel_left.emit()

    def step_panel(self, step: int) -> None:
        """Round the panels that are in sight, and the tracks."""
        stops, here = [None, *filter(self.in_front, self.docks)], self.focused_panel()
        if title := stops[((stops.index(here) if here in stops else 0) + step) % len(stops)]:
            self.focus_panel(title)
        else:
            self.panel_left.emit()

    def in_front(self, title: str) -> bool:
        return not self.docks[title].visibleRegion().isEmpty()

    def focused_panel(self) -> str | None:
        widget: QWidget | None = QApplication.focusWidget()
        while widget and not isinstance(widget, _Dock):
            widget = widget.parentWidget()
        return widget.objectName() if widget and widget.parent() is self else None

    def _show_focus(self) -> None:
        focused = self.focused_panel()
        for title, bar in self._titles.items():
            bar.show_focus(title == focused)

    def _show_titles(self) -> None:
        """A panel that has a tab need not say its name again."""
        for title, dock in self.docks.items():
            if dock.isVisible():
                tabbed = any(not each.isHidden() for each in self.tabifiedDockWidgets(dock))
                self._titles[title].name.setHidden(tabbed)

    def show_count(self, title: str, count: int) -> None:
        """On the panel's tab, where it can be seen while another is in front."""
        self.counted.emit(title, count)
        self.docks[title].setWindowTitle(f"{title} ({count:,})" if count else title)
