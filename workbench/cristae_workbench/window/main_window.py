"""Puts the parts of the window together."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from cristae_workbench.request import Request
from cristae_workbench.window.dialogs import show_failure
from cristae_workbench.window.files import FileCommands
from cristae_workbench.window.find_bar import FindBar
from cristae_workbench.window.fit_dialog import FitDialog
from cristae_workbench.window.menus import Menus
from cristae_workbench.window.panels.alignment import AlignmentPanel
from cristae_workbench.window.panels.bonuses import BonusPanel
from cristae_workbench.window.panels.genes import GeneList
from cristae_workbench.window.panels.genome_map import MapPanel
from cristae_workbench.window.panels.hint import HintPanel
from cristae_workbench.window.panels.junction import JunctionPanel
from cristae_workbench.window.panels.protein import ProteinPanel
from cristae_workbench.window.panels.review import ReviewPanel
from cristae_workbench.window.panels.sweep import SweepPanel
from cristae_workbench.window.panels.why import WhyPanel
from cristae_workbench.window.picture_dialog import PictureDialog
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.state.workspace import Workspace
from cristae_workbench.window.status import StatusBar
from cristae_workbench.window.theme import apply_appearance
from cristae_workbench.window.toolbar import GenomeBar
from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.welcome import Welcome, emblem

USUAL_SIZE = 1366, 768
_Area = Qt.DockWidgetArea
_SIDE_WIDTHS = {_Area.LeftDockWidgetArea: 290, _Area.RightDockWidgetArea: 240}
_BOTTOM_HEIGHT = 215
_LEFT_HEIGHTS = [390, 270]
"""The lists, and the map beneath them."""
_REST_MS = 150
"""Longer than the pauses within a drag."""


class MainWindow(QMainWindow):
    def __init__(self, workspace: Workspace, preferences: Preferences) -> None:
        super().__init__()
        self.workspace, self.preferences = workspace, preferences
        apply_appearance(preferences.appearance)
        self.setWindowTitle("Cristae")
        self.setWindowIcon(emblem())
        self.setAcceptDrops(True)
        self.files = FileCommands(self, workspace, preferences)
        self.welcome, self.browser = Welcome(workspace, self.files), Browser(workspace)
        self.find_bar, self._middle = FindBar(workspace.finder, self.browser), QWidget()
        column = QVBoxLayout(self._middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.find_bar)
        column.addWidget(self.browser, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._middle)
        self.setCentralWidget(self._pages)
        self.bar, self.status = GenomeBar(workspace), StatusBar(workspace)
        self.addToolBar(self.bar)
        self.setStatusBar(self.status)
        self.browser.hovered.connect(self.status.point_at)

        self.gene_list, self.bonuses = GeneList(workspace), BonusPanel(workspace)
        self.alignment = AlignmentPanel(workspace)
        self.review, self.why = ReviewPanel(workspace), WhyPanel(workspace)
        self.hint, self.sweep = HintPanel(workspace), SweepPanel(workspace)
        self.protein, self.junction = ProteinPanel(workspace), JunctionPanel(workspace)
        self.map = MapPanel(workspace)
        self.fitting, self.pictures = FitDialog(self, workspace), PictureDialog(self)
        self.panels: dict[str, QWidget] = {}
        self.panel_keys: dict[str, str] = {}
        self.docks: dict[str, QDockWidget] = {}
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}
        self._add_panel("Genes", self.gene_list, _Area.LeftDockWidgetArea, "Alt+1")
        self._add_panel("Review", self.review, _Area.LeftDockWidgetArea, "Alt+2")
        self._add_panel("Map", self.map, _Area.LeftDockWidgetArea, "Alt+M")
        self._add_panel("Bonuses", self.bonuses, _Area.RightDockWidgetArea, "Alt+3")
        self._add_panel("Protein", self.protein, _Area.BottomDockWidgetArea, "Alt+P")
        self._add_panel("Junction", self.junction, _Area.BottomDockWidgetArea, "Alt+J")
        self._add_panel("Alignment", self.alignment, _Area.BottomDockWidgetArea, "Alt+4")
        self._add_panel("Why this?", self.why, _Area.BottomDockWidgetArea, "Alt+5")
        self._add_panel("Hint", self.hint, _Area.BottomDockWidgetArea, "Alt+6")
        self._add_panel("Sweep", self.sweep, _Area.BottomDockWidgetArea, "Alt+7")

        self.menus = Menus(self)
        self.bar.addActions(
            [self.menus.actions[n] for n in ("Zoom out", "Zoom in", "Whole genome")]
        )
        self._offer_recent()
        self.resize(*USUAL_SIZE)
        self.reset_layout()
        preferences.restore_layout(self)
        # Until a genome is open there is nothing for these to show.
        self._dormant = self.saveState()
        for part in (self.bar, *self.docks.values()):
            part.hide()

        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(workspace.settled.emit)
        workspace.prediction_changed.connect(self._rest.start)
        workspace.hint_choice.picked.connect(lambda: self.show_panel("Hint"))
        workspace.tuner.jumped.connect(lambda _: self.show_panel("Bonuses"))
        self.protein.sheet.intron_clicked.connect(self.show_intron)
        self.bonuses.sweep.clicked.connect(self.show_sweep)
        self.bonuses.fit.clicked.connect(self.fitting.offer)
        workspace.study_changed.connect(self._show_study)
        workspace.opened.connect(self._remember)
        workspace.failed.connect(lambda title, error: show_failure(self, title, error))
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _add_panel(self, title: str, panel: QWidget, area: Qt.DockWidgetArea, keys: str) -> None:
        self.panels[title], self.panel_keys[title] = panel, keys
        dock = self.docks[title] = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        self._homes[dock] = area

    def reset_layout(self) -> None:
        """Panels that share a side become tabs, but for the map, which stays in sight."""
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        firsts: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock, area in self._homes.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
            if dock.widget() is not self.map and firsts.setdefault(area, dock) is not dock:
                self.tabifyDockWidget(firsts[area], dock)
        for area, dock in firsts.items():
            dock.raise_()
            if area == _Area.BottomDockWidgetArea:
                self.resizeDocks([dock], [_BOTTOM_HEIGHT], Qt.Orientation.Vertical)
            else:
                self.resizeDocks([dock], [_SIDE_WIDTHS[area]], Qt.Orientation.Horizontal)
        left = [self.docks["Genes"], self.docks["Map"]]
        self.resizeDocks(left, _LEFT_HEIGHTS, Qt.Orientation.Vertical)

    def choose_appearance(self, appearance: str) -> None:
        self.preferences.appearance = appearance
        apply_appearance(appearance)

    def show_panel(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def toggle_panel(self, title: str) -> None:
        if self.docks[title].visibleRegion().isEmpty():
            self.show_panel(title)
        else:
            self.docks[title].hide()

    def show_intron(self, index: int) -> None:
        self.workspace.inspection.show(self.workspace.inspection.gene, index)
        self.show_panel("Junction")

    def step_intron(self, step: int) -> None:
        self.workspace.inspection.step(step)
        self.show_panel("Junction")

    def show_sweep(self) -> None:
        self.show_panel("Sweep")
        self.workspace.tuner.survey()

    def focus_bonuses(self) -> None:
        self.show_panel("Bonuses")
        if control := self.bonuses.controls.get(self.workspace.tuner.group):
            control.slider.setFocus()

    def _follow_system(self) -> None:
        apply_appearance(self.preferences.appearance)

    def _show_study(self) -> None:
        assert self.workspace.study is not None
        subject = self.workspace.study.setup.subject
        names = subject.genome.name, subject.organism, subject.path.name, "Cristae"
        self.setWindowTitle(" \u2013 ".join(name for name in names if name))
        if self._pages.currentWidget() is not self._middle:
            self._pages.setCurrentWidget(self._middle)
            self.restoreState(self._dormant)
            self.browser.setFocus()

    def _remember(self, request: Request) -> None:
        self.preferences.remember_files(request.paths)
        self._offer_recent()

    def _offer_recent(self) -> None:
        self.menus.offer_recent()
        self.welcome.offer_recent(self.preferences.recent_files)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.acceptProposedAction()
            self.files.take_dropped(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._rest.stop()
        self.workspace.cancel()
        # An empty window hides its panels, and that is not a layout to remember.
        if self.workspace.study:
            self.preferences.save_layout(self)
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
