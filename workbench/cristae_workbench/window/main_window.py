"""Puts the parts of the window together."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QStackedWidget, QWidget

from cristae_workbench.request import Request
from cristae_workbench.window.dialogs import show_failure
from cristae_workbench.window.files import FileCommands
from cristae_workbench.window.fit_dialog import FitDialog
from cristae_workbench.window.menus import Menus
from cristae_workbench.window.panels.alignment import AlignmentPanel
from cristae_workbench.window.panels.bonuses import BonusPanel
from cristae_workbench.window.panels.genes import GeneList
from cristae_workbench.window.panels.hint import HintPanel
from cristae_workbench.window.panels.review import ReviewPanel
from cristae_workbench.window.panels.sweep import SweepPanel
from cristae_workbench.window.panels.why import WhyPanel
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
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.browser)
        self.setCentralWidget(self._pages)
        self.bar, self.status = GenomeBar(workspace), StatusBar(workspace)
        self.addToolBar(self.bar)
        self.setStatusBar(self.status)
        self.browser.hovered.connect(self.status.point_at)

        self.gene_list, self.bonuses = GeneList(workspace), BonusPanel(workspace)
        self.alignment = AlignmentPanel(workspace)
        self.review, self.why = ReviewPanel(workspace), WhyPanel(workspace)
        self.hint, self.sweep = HintPanel(workspace), SweepPanel(workspace)
        self.fitting = FitDialog(self, workspace)
        self.docks: dict[str, QDockWidget] = {}
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}
        self._add_panel("Genes", self.gene_list, _Area.LeftDockWidgetArea)
        self._add_panel("Review", self.review, _Area.LeftDockWidgetArea)
        self._add_panel("Bonuses", self.bonuses, _Area.RightDockWidgetArea)
        self._add_panel("Alignment", self.alignment, _Area.BottomDockWidgetArea)
        self._add_panel("Why this?", self.why, _Area.BottomDockWidgetArea)
        self._add_panel("Hint", self.hint, _Area.BottomDockWidgetArea)
        self._add_panel("Sweep", self.sweep, _Area.BottomDockWidgetArea)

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
        self.bonuses.sweep.clicked.connect(self.show_sweep)
        self.bonuses.fit.clicked.connect(self.fitting.offer)
        workspace.study_changed.connect(self._show_study)
        workspace.opened.connect(self._remember)
        workspace.failed.connect(lambda title, error: show_failure(self, title, error))
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _add_panel(self, title: str, panel: QWidget, area: Qt.DockWidgetArea) -> None:
        dock = self.docks[title] = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        self._homes[dock] = area

    def reset_layout(self) -> None:
        """Panels that share a side become tabs."""
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        firsts: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock, area in self._homes.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
            if firsts.setdefault(area, dock) is not dock:
                self.tabifyDockWidget(firsts[area], dock)
        for area, dock in firsts.items():
            dock.raise_()
            if area == _Area.BottomDockWidgetArea:
                self.resizeDocks([dock], [_BOTTOM_HEIGHT], Qt.Orientation.Vertical)
            else:
                self.resizeDocks([dock], [_SIDE_WIDTHS[area]], Qt.Orientation.Horizontal)

    def choose_appearance(self, appearance: str) -> None:
        self.preferences.appearance = appearance
        apply_appearance(appearance)

    def show_panel(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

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
        if self._pages.currentWidget() is not self.browser:
            self._pages.setCurrentWidget(self.browser)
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
