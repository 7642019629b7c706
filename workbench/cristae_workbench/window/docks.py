"""Where the panels dock."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

_Area = Qt.DockWidgetArea
LEFT, RIGHT = _Area.LeftDockWidgetArea, _Area.RightDockWidgetArea
BOTTOM = _Area.BottomDockWidgetArea
_SIDE_WIDTHS = {LEFT: 310, RIGHT: 262}
_BOTTOM_HEIGHT = 200
_LEFT_HEIGHTS = {"Genes": 390, "Map": 270}


class DockedWindow(QMainWindow):
    """`panels`, `panel_keys` and `docks` go by a panel's title."""

    def __init__(self) -> None:
        super().__init__()
        self.panels: dict[str, QWidget] = {}
        self.panel_keys: dict[str, str] = {}
        self.docks: dict[str, QDockWidget] = {}
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}

    def add_panel(self, title: str, panel: QWidget, area: Qt.DockWidgetArea, keys: str) -> None:
        self.panels[title], self.panel_keys[title] = panel, keys
        dock = self.docks[title] = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        self._homes[dock] = area

    def reset_layout(self) -> None:
        """Panels that share a side become tabs, but for the map, which stays in sight."""
        self.setCorner(Qt.Corner.BottomLeftCorner, LEFT)
        self.setCorner(Qt.Corner.BottomRightCorner, RIGHT)
        firsts: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock, area in self._homes.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
            if dock is not self.docks["Map"] and firsts.setdefault(area, dock) is not dock:
                self.tabifyDockWidget(firsts[area], dock)
        for area, dock in firsts.items():
            dock.raise_()
            if area == BOTTOM:
                self.resizeDocks([dock], [_BOTTOM_HEIGHT], Qt.Orientation.Vertical)
            else:
                self.resizeDocks([dock], [_SIDE_WIDTHS[area]], Qt.Orientation.Horizontal)
        left = [self.docks[title] for title in _LEFT_HEIGHTS]
        self.resizeDocks(left, list(_LEFT_HEIGHTS.values()), Qt.Orientation.Vertical)

    def show_panel(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def toggle_panel(self, title: str) -> None:
        if self.docks[title].visibleRegion().isEmpty():
            self.show_panel(title)
        else:
            self.docks[title].hide()

    def show_count(self, title: str, count: int) -> None:
        """On the panel's tab, where it can be seen while another is in front."""
        self.docks[title].setWindowTitle(f"{title} ({count:,})" if count else title)
