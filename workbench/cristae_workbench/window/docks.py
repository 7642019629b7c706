"""Where the panels dock."""

from PySide6.QtCore import QChildEvent, Qt, Signal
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
    QTreeWidget,
    QWidget,
)

from cristae_workbench.window.widgets.dock_title import DockTitle
from cristae_workbench.window.widgets.plain_text import Control

_Area = Qt.DockWidgetArea
_LEFT, _RIGHT = _Area.LeftDockWidgetArea, _Area.RightDockWidgetArea
_BOTTOM = _Area.BottomDockWidgetArea
_SIDE_WIDTHS = {_LEFT: 310, _RIGHT: 262}
_BOTTOM_HEIGHT = 200
_TAB_PADDING = 10
_LEFT_HEIGHTS = {"Genes": 390, "Map": 270}
_PANELS = {
    "Genomes": (_LEFT, "Alt+Shift+1", "Those of the project"),
    "Genes": (_LEFT, "Alt+1", "In their order on the genome"),
    "To do": (_LEFT, "Alt+2", "The least sure first"),
    "Checklist": (_LEFT, "Alt+X", "Expected genes"),
    "Map": (_LEFT, "Alt+M", "The whole genome"),
    "Evidence": (_RIGHT, "Alt+3", "What evidence is worth"),
    "Details": (_RIGHT, "Alt+D", "Edit the selection"),
    "Pins": (_RIGHT, "Alt+L", "Rules for the prediction"),
    "Fold": (_RIGHT, "Alt+T", "The selected tRNA"),
    "Alignment": (_BOTTOM, "Alt+A", "The selected gene beside its relatives"),
    "Matrix": (_BOTTOM, "Alt+Shift+M", "Every gene of every genome"),
    "Introns": (_BOTTOM, "Alt+I", "Which genome has an intron at which site"),
    "Gene order": (_BOTTOM, "Alt+O", "The genes of each genome, linked to the next one's"),
    "Features": (_BOTTOM, "Alt+Shift+F", "Coordinates, lengths and codons"),
    "Protein": (_BOTTOM, "Alt+P", "The selected gene, against its family"),
    "Junction": (_BOTTOM, "Alt+J", "Both ends of an intron, and the junctions nearby"),
    "Problems": (_BOTTOM, "Alt+8", "What is wrong with the curated features"),
    "Differences": (_BOTTOM, "Alt+9", "Where the curated genes depart from the prediction"),
    "Disagreements": (_BOTTOM, "Alt+Y", "Where your evidence departs from the annotation"),
    "Profile": (_BOTTOM, "Alt+4", "Where each part of the protein family lies on the genome"),
    "Matches": (_BOTTOM, "Alt+U", "What an ORF could be, or where a missing gene could lie"),
    "Why this?": (_BOTTOM, "Alt+5", "What else the selected gene could be, and how each scores"),
    "Hint": (_BOTTOM, "Alt+6", "The selected piece of evidence"),
    "Sweep": (_BOTTOM, "Alt+7", "Accuracy against one bonus"),
    "Compare": (_BOTTOM, "Alt+K", "This genome against a relative, or itself"),
}
"""Each panel's side, key and purpose, by its title. Stored layouts name it so too."""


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

    def __init__(self) -> None:
        super().__init__()
        self.panels: dict[str, QWidget] = {}
        self.panel_keys: dict[str, str] = {}
        self.docks: dict[str, QDockWidget] = {}
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}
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

    def add_panel(self, title: str, panel: Control) -> Control:
        area, keys, purpose = _PANELS[title]
        self.panels[title], self.panel_keys[title] = panel, keys
        dock = self.docks[title] = _Dock(title, self)
        self._titles[title] = DockTitle(dock, purpose, keys)
        dock.setTitleBarWidget(self._titles[title])
        dock.escaped.connect(self.panel_left)
        dock.setObjectName(title)
        dock.setWidget(panel)
        self._homes[dock] = area
        return panel

    def reset_layout(self) -> None:
        """Panels that share a side become tabs, but for the map, which stays in sight."""
        self.setCorner(Qt.Corner.BottomLeftCorner, _LEFT)
        self.setCorner(Qt.Corner.BottomRightCorner, _RIGHT)
        firsts: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock, area in self._homes.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
            if dock is not self.docks["Map"] and firsts.setdefault(area, dock) is not dock:
                self.tabifyDockWidget(firsts[area], dock)
        for area, dock in firsts.items():
            dock.raise_()
            if area == _BOTTOM:
                self.resizeDocks([dock], [_BOTTOM_HEIGHT], Qt.Orientation.Vertical)
            else:
                self.resizeDocks([dock], [_SIDE_WIDTHS[area]], Qt.Orientation.Horizontal)
        left = [self.docks[title] for title in _LEFT_HEIGHTS]
        self.resizeDocks(left, list(_LEFT_HEIGHTS.values()), Qt.Orientation.Vertical)

    def dock_at_home(self, title: str) -> None:
        """For a panel that a stored layout does not know: behind another of its side."""
        dock, area = self.docks[title], self._homes[self.docks[title]]
        others = [each for each in self._homes if each is not dock and not each.isFloating()]
        beside = [each for each in others if self.dockWidgetArea(each) == area]
        self.addDockWidget(area, dock)
        dock.show()
        if beside:
            self.tabifyDockWidget(beside[0], dock)
            beside[0].raise_()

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
        if not self._in_front(title) or (by_key and title != self._focused_panel()):
            self.focus_panel(title)
        else:
            self.docks[title].hide()
            self.panel_left.emit()

    def step_panel(self, step: int) -> None:
        """Round the panels that are in sight, and the tracks."""
        stops, here = [None, *filter(self._in_front, self.docks)], self._focused_panel()
        if title := stops[((stops.index(here) if here in stops else 0) + step) % len(stops)]:
            self.focus_panel(title)
        else:
            self.panel_left.emit()

    def _in_front(self, title: str) -> bool:
        return not self.docks[title].visibleRegion().isEmpty()

    def _focused_panel(self) -> str | None:
        widget: QWidget | None = QApplication.focusWidget()
        while widget and not isinstance(widget, _Dock):
            widget = widget.parentWidget()
        return widget.objectName() if widget and widget.parent() is self else None

    def _show_focus(self) -> None:
        focused = self._focused_panel()
        for title, bar in self._titles.items():
            bar.show_focus(title == focused)

    def show_count(self, title: str, count: int) -> None:
        """On the panel's tab, where it can be seen while another is in front."""
        self.docks[title].setWindowTitle(f"{title} ({count:,})" if count else title)
