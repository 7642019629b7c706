"""Puts the parts of the window together."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QPoint, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QStackedWidget, QVBoxLayout, QWidget

from cristae.curation import Status
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.context_menus import show_context_menu
from cristae_workbench.window.actions.files import FileCommands
from cristae_workbench.window.actions.menus import Menus
from cristae_workbench.window.actions.saving import Saving
from cristae_workbench.window.comparison.panel import ComparisonPanel
from cristae_workbench.window.dialogs.fit import FitDialog
from cristae_workbench.window.dialogs.messages import report_failure, show_imports
from cristae_workbench.window.dialogs.picture import PictureDialog
from cristae_workbench.window.dialogs.recovery import RecoveryDialog
from cristae_workbench.window.docks import BOTTOM, LEFT, RIGHT, DockedWindow
from cristae_workbench.window.panels.alignment import AlignmentPanel
from cristae_workbench.window.panels.bonuses import BonusPanel
from cristae_workbench.window.panels.cloverleaf import CloverleafPanel
from cristae_workbench.window.panels.details import DetailsPanel
from cristae_workbench.window.panels.findings import (
    FindingsPanel,
    differences_panel,
    problems_panel,
)
from cristae_workbench.window.panels.genes import GeneList
from cristae_workbench.window.panels.genome_map import MapPanel
from cristae_workbench.window.panels.hint import HintPanel
from cristae_workbench.window.panels.junction import JunctionPanel
from cristae_workbench.window.panels.pins import PinPanel
from cristae_workbench.window.panels.protein import ProteinPanel
from cristae_workbench.window.panels.review import ReviewPanel
from cristae_workbench.window.panels.sweep import SweepPanel
from cristae_workbench.window.panels.why import WhyPanel
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.theme import apply_appearance
from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.tracks.track import Target
from cristae_workbench.window.widgets.banner import Banner
from cristae_workbench.window.widgets.find_bar import FindBar
from cristae_workbench.window.widgets.status import StatusBar
from cristae_workbench.window.widgets.toolbar import GenomeBar
from cristae_workbench.window.widgets.welcome import Welcome, emblem

USUAL_SIZE = 1366, 768
_REST_MS = 150
"""Longer than the pauses within a drag."""


class MainWindow(DockedWindow):
    def __init__(self, workspace: Workspace, preferences: Preferences) -> None:
        super().__init__()
        self.workspace, self.preferences = workspace, preferences
        apply_appearance(preferences.appearance)
        self.setWindowTitle("Cristae")
        self.setWindowIcon(emblem())
        self.setAcceptDrops(True)
        self.saving = Saving(self, workspace, preferences)
        self.files = FileCommands(self, workspace, preferences, self.saving)
        self.recovery = RecoveryDialog(self, workspace, self.saving.before_leaving)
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
        self.banner = Banner(self.browser, workspace)
        self._leaving, self._conflict = False, ""

        self.gene_list, self.bonuses = GeneList(workspace), BonusPanel(workspace)
        self.alignment = AlignmentPanel(workspace)
        self.review, self.why = ReviewPanel(workspace), WhyPanel(workspace)
        self.hint, self.sweep = HintPanel(workspace), SweepPanel(workspace)
        self.protein, self.junction = ProteinPanel(workspace), JunctionPanel(workspace)
        self.map, self.cloverleaf = MapPanel(workspace), CloverleafPanel(workspace)
        self.fitting, self.pictures = FitDialog(self, workspace), PictureDialog(self)
        self.details, self.pins = DetailsPanel(workspace), PinPanel(workspace)
        self.problems, self.differences = problems_panel(workspace), differences_panel(workspace)
        self.comparison = ComparisonPanel(workspace)
        self.fixing = self.problems
        """The list whose chosen finding "Apply the fix" is for."""
        for title, panel, area, keys in (
            ("Genes", self.gene_list, LEFT, "Alt+1"),
            ("Review", self.review, LEFT, "Alt+2"),
            ("Map", self.map, LEFT, "Alt+M"),
            ("Bonuses", self.bonuses, RIGHT, "Alt+3"),
            ("Details", self.details, RIGHT, "Alt+D"),
            ("Pins", self.pins, RIGHT, "Alt+L"),
            ("tRNA", self.cloverleaf, RIGHT, "Alt+T"),
            ("Protein", self.protein, BOTTOM, "Alt+P"),
            ("Junction", self.junction, BOTTOM, "Alt+J"),
            ("Problems", self.problems, BOTTOM, "Alt+8"),
            ("Differences", self.differences, BOTTOM, "Alt+9"),
            ("Alignment", self.alignment, BOTTOM, "Alt+4"),
            ("Why this?", self.why, BOTTOM, "Alt+5"),
            ("Hint", self.hint, BOTTOM, "Alt+6"),
            ("Sweep", self.sweep, BOTTOM, "Alt+7"),
            ("Compare", self.comparison, BOTTOM, "Alt+K"),
        ):
            self.add_panel(title, panel, area, keys)

        self.menus = Menus(self)
        buttons = "Undo", "Redo", "Zoom out", "Zoom in", "Whole genome"
        self.bar.addActions([self.menus.actions[name] for name in buttons])
        self._offer_recent()
        self.resize(*USUAL_SIZE)
        self.reset_layout()
        preferences.restore_layout(self)
        # Until a genome is open there is nothing for these to show.
        self._dormant = self.saveState()
        for part in (self.bar, *self.docks.values()):
            part.hide()

        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._connect()

    def _connect(self) -> None:
        workspace, storage = self.workspace, self.workspace.storage
        self._rest.timeout.connect(workspace.settled.emit)
        workspace.prediction_changed.connect(self._rest.start)
        workspace.document_changed.connect(self._rest.start)
        workspace.document_changed.connect(self._show_document)
        workspace.prediction_changed.connect(self._show_conflict)
        workspace.hint_choice.picked.connect(lambda: self.show_panel("Hint"))
        workspace.tuner.jumped.connect(lambda _: self.show_panel("Bonuses"))
        self.browser.hovered.connect(self.status.point_at)
        self.browser.menu_asked.connect(self._show_context_menu)
        for table in (self.gene_list, self.review.table):
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(
                partial(self._show_list_menu, table.viewport())
            )
        self.protein.sheet.intron_clicked.connect(self.show_intron)
        self.junction.rival_chosen.connect(workspace.editor.take_junction)
        self.details.finished.connect(self.browser.setFocus)
        self.bar.arrived.connect(self.browser.setFocus)
        for title, panel in (("Problems", self.problems), ("Differences", self.differences)):
            panel.counted.connect(partial(self.show_count, title))
            panel.visited.connect(partial(setattr, self, "fixing", panel))
            panel.visited.connect(self.menus.refresh)
        self.docks["Sweep"].visibilityChanged.connect(workspace.tuner.watch)
        self.bonuses.sweep.clicked.connect(self.show_sweep)
        self.bonuses.fit.clicked.connect(self.fitting.offer)
        workspace.study_changed.connect(self._show_study)
        storage.opened.connect(lambda request: self._remember(request.paths))
        storage.opened.connect(lambda _: self._show_differences())
        storage.imported.connect(partial(show_imports, self))
        storage.saved.connect(lambda path: self._remember([path]))
        storage.saved.connect(lambda _: self._show_document())
        workspace.failed.connect(partial(report_failure, self, storage))
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def choose_appearance(self, appearance: str) -> None:
        self.preferences.appearance = appearance
        apply_appearance(appearance)

    def edit_detail(self, label: str) -> None:
        self.show_panel("Details")
        self.details.edit(label)

    def focus_pins(self) -> None:
        self.show_panel("Pins")
        self.pins.table.setFocus()
        self.pins.table.mark_row(self.pins.table.marked_row or 0)

    def step_finding(self, panel: FindingsPanel) -> None:
        self.show_panel("Problems" if panel is self.problems else "Differences")
        panel.step()

    def apply_fix(self) -> None:
        self.fixing.fix.click()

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

    def _show_context_menu(self, target: Target, at: QPoint) -> None:
        self.menus.refresh()
        show_context_menu(self, self.workspace, self.menus.actions, target, at)

    def _show_list_menu(self, rows: QWidget, point: QPoint) -> None:
        self._show_context_menu(Target.FEATURE, rows.mapToGlobal(point))

    def _show_document(self) -> None:
        document, storage = self.workspace.latest, self.workspace.storage
        assert document is not None
        names = document.genome.name, document.organism, storage.file_name, "Cristae"
        self.setWindowTitle("* " * storage.modified + " \u2013 ".join(filter(None, names)))
        self.show_count("Pins", len(document.pins))

    def _show_conflict(self) -> None:
        conflict = self.workspace.prediction.conflict if self.workspace.prediction else ""
        if conflict and conflict != self._conflict:
            self.workspace.refused.emit(conflict)
            self.show_panel("Pins")
        self._conflict = conflict

    def _show_differences(self) -> None:
        entries = self.workspace.roster.entries
        if any(e.differs and e.status is Status.UNREVIEWED for e in entries):
            self.show_panel("Differences")

    def _show_study(self) -> None:
        if self._pages.currentWidget() is not self._middle:
            self._pages.setCurrentWidget(self._middle)
            self.restoreState(self._dormant)
            self.browser.setFocus()

    def _remember(self, paths: Sequence[Path]) -> None:
        self.preferences.remember_files(paths)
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
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            forced = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            self.files.take_dropped(paths, as_proteins=bool(shifted), as_hints=bool(forced))

    def leave(self) -> None:
        """Close without asking, and drop what is not saved."""
        self._leaving = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.details.commit()
        if self.workspace.storage.modified and not self._leaving:
            event.ignore()
            self.saving.before_leaving(self.leave)
            return
        self._rest.stop()
        self.workspace.stop()
        self.workspace.storage.close(discard=True)
        # An empty window hides its panels, and that is not a layout to remember.
        if self.workspace.study:
            self.preferences.save_layout(self)
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
