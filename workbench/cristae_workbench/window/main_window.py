"""Puts the parts of the window together."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QPoint, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QSizePolicy, QStackedWidget, QTreeWidget, QWidget

from cristae_workbench.remembered import RememberedAuthors
from cristae_workbench.state.publishing.samples import Samples
from cristae_workbench.state.publishing.submitting import Submitting
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.bonuses import bonuses_menu
from cristae_workbench.window.actions.curate import curate_menu
from cristae_workbench.window.actions.edit import edit_menu
from cristae_workbench.window.actions.export import export_actions
from cristae_workbench.window.actions.file import file_menu
from cristae_workbench.window.actions.genome import genome_menu
from cristae_workbench.window.actions.genome_set import set_menu
from cristae_workbench.window.actions.help import help_menu
from cristae_workbench.window.actions.hints import hints_menu
from cristae_workbench.window.actions.layout import window_menu
from cristae_workbench.window.actions.menu_bar import evidence_menu, folded
from cristae_workbench.window.actions.pins import pins_menu
from cristae_workbench.window.actions.publishing import publishing_actions
from cristae_workbench.window.actions.registry import ActionRegistry
from cristae_workbench.window.actions.review import review_menu
from cristae_workbench.window.actions.view import view_menu
from cristae_workbench.window.comparison.panel import ComparisonPanel
from cristae_workbench.window.dialogs.fit import FitDialog
from cristae_workbench.window.dialogs.messages import report_failure
from cristae_workbench.window.dialogs.opening import FileOpener
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.dialogs.picture import PictureDialog
from cristae_workbench.window.dialogs.recovery import RecoveryDialog
from cristae_workbench.window.dialogs.saving import ProjectSaver
from cristae_workbench.window.dialogs.sharing import OfferBar, SharingDialog
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.following import ViewFollower
from cristae_workbench.window.panels.alignment import AlignmentPanel
from cristae_workbench.window.panels.bonuses import BonusPanel
from cristae_workbench.window.panels.checklist import ChecklistPanel
from cristae_workbench.window.panels.cloverleaf import CloverleafPanel
from cristae_workbench.window.panels.details import DetailsPanel
from cristae_workbench.window.panels.disputes import DisputePanel
from cristae_workbench.window.panels.features import FeatureTable
from cristae_workbench.window.panels.findings import differences_panel, problems_panel
from cristae_workbench.window.panels.gene_order import GeneOrderPanel
from cristae_workbench.window.panels.genes import GeneList
from cristae_workbench.window.panels.genome_map import MapPanel
from cristae_workbench.window.panels.genomes import GenomeList
from cristae_workbench.window.panels.hint import HintPanel
from cristae_workbench.window.panels.intron_sites import IntronSitePanel
from cristae_workbench.window.panels.junction import JunctionPanel
from cristae_workbench.window.panels.matches import MatchPanel
from cristae_workbench.window.panels.matrix import MatrixPanel
from cristae_workbench.window.panels.pins import PinPanel
from cristae_workbench.window.panels.protein import ProteinPanel
from cristae_workbench.window.panels.relatives import RelativesPanel
from cristae_workbench.window.panels.review import ReviewPanel
from cristae_workbench.window.panels.submission import SubmissionPanel
from cristae_workbench.window.panels.sweep import SweepPanel
from cristae_workbench.window.panels.why import WhyPanel
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.stored_layout import StoredLayout
from cristae_workbench.window.theme import apply_appearance
from cristae_workbench.window.threads import Backlog, beat_for
from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.tracks.track import MenuTarget
from cristae_workbench.window.widgets.banner import Banner
from cristae_workbench.window.widgets.change_bar import ChangeBar
from cristae_workbench.window.widgets.context_menu import show_context_menu
from cristae_workbench.window.widgets.emblem import emblem
from cristae_workbench.window.widgets.find_bar import FindBar
from cristae_workbench.window.widgets.fit_banner import FitBanner
from cristae_workbench.window.widgets.layouts import NO_MARGINS, vbox
from cristae_workbench.window.widgets.recent_menu import RecentMenu
from cristae_workbench.window.widgets.status import StatusBar
from cristae_workbench.window.widgets.toolbar import GenomeBar
from cristae_workbench.window.widgets.welcome import Welcome

USUAL_SIZE = 1366, 768
_REST_MS = 150
"""Longer than the pauses within a drag."""


class MainWindow(DockedWindow):
    def __init__(self, workspace: Workspace, preferences: Preferences) -> None:
        super().__init__()
        self.workspace, self.preferences = workspace, preferences
        apply_appearance(preferences.appearance)
        workspace.fold(preferences.folded)
        self.setWindowTitle("Cristae")
        self.setWindowIcon(emblem())
        self.setAcceptDrops(True)
        chooser = PathChooser(self, workspace, preferences)
        self._saver = ProjectSaver(self, workspace, chooser)
        self.files = FileOpener(self, workspace, chooser, self._saver)
        self._recent = RecentMenu(self, self.files.open)
        self.recovery = RecoveryDialog(self, workspace, self._saver.before_leaving)
        self.welcome, self.browser = Welcome(workspace, self.files.open), Browser(workspace)
        self.fitting = FitDialog(self, workspace)
        self.pictures = PictureDialog(self, self.browser, chooser)
        self.find_bar, self._middle = FindBar(workspace.finder, self.browser), QWidget()
        self.change_bar, self.fit_banner = ChangeBar(workspace), FitBanner(workspace)
        self.offer_bar, self.sharing = OfferBar(workspace), SharingDialog(self, workspace)
        middle = self.fit_banner, self.find_bar, (self.browser, 1), self.change_bar, self.offer_bar
        vbox(*middle, on=self._middle, margins=NO_MARGINS, spacing=0)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._middle)
        self.setCentralWidget(self._pages)
        self.bar, self.status = GenomeBar(workspace), StatusBar(workspace)
        self.addToolBar(self.bar)
        self.setStatusBar(self.status)
        self.banner = Banner(self.browser, workspace)
        self._leaving, self._conflict = False, ""

        self.genomes = self.add_panel("Genomes", GenomeList(workspace))
        self.gene_list = self.add_panel("Genes", GeneList(workspace))
        self.review = self.add_panel("To do", ReviewPanel(workspace))
        self.checklist = self.add_panel("Checklist", ChecklistPanel(workspace))
        self.map = self.add_panel("Map", MapPanel(workspace))
        self.bonuses = self.add_panel("Evidence", BonusPanel(workspace))
        self.details = self.add_panel("Details", DetailsPanel(workspace))
        self.pins = self.add_panel("Pins", PinPanel(workspace))
        self.cloverleaf = self.add_panel("Fold", CloverleafPanel(workspace))
        self.relatives = self.add_panel("Alignment", RelativesPanel(workspace))
        self.matrix = self.add_panel("Matrix", MatrixPanel(workspace))
        self.intron_sites = self.add_panel("Introns", IntronSitePanel(workspace))
        self.gene_order = self.add_panel("Gene order", GeneOrderPanel(workspace))
        self.features = self.add_panel("Features", FeatureTable(workspace))
        self.protein = self.add_panel("Protein", ProteinPanel(workspace))
        self.junction = self.add_panel("Junction", JunctionPanel(workspace))
        self.problems = self.add_panel("Problems", problems_panel(workspace))
        self.differences = self.add_panel("Differences", differences_panel(workspace))
        self.disputes = self.add_panel("Disagreements", DisputePanel(workspace))
        self.alignment = self.add_panel("Profile", AlignmentPanel(workspace))
        self.matches = self.add_panel("Matches", MatchPanel(workspace))
        self.why = self.add_panel("Why this?", WhyPanel(workspace))
        self.hint = self.add_panel("Hint", HintPanel(workspace))
        self.sweep = self.add_panel("Sweep", SweepPanel(workspace))
        self.comparison = self.add_panel("Compare", ComparisonPanel(workspace))
        self.samples = Samples(workspace, RememberedAuthors(preferences.home))
        submitting = Submitting(workspace, self.samples)
        self.submission = self.add_panel(
            "Submission", SubmissionPanel(workspace, submitting, chooser)
        )

        self.menus = ActionRegistry(self, workspace, self.details.commit)
        self._fill_menus(chooser)
        offered = self.welcome, self.bar, self.review, self.bonuses, self.disputes, self.change_bar
        of_the_set = self.genomes, self.matrix, self.intron_sites, self.gene_order, self.submission
        for widget in (*offered, self.matches, self.relatives, self.features, *of_the_set):
            widget.offer(self.menus.by_id)
        self._offer_recent()
        self.resize(*USUAL_SIZE)
        preferences.restore_geometry(self)
        # Until a genome is open there is nothing for the bar and the panels to show.
        self.bar.hide()
        self._awaited_layout = StoredLayout.read(preferences.layout)
        self._follower = ViewFollower(self, workspace)

        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._catching_up = Backlog(self)
        beat_for(workspace.workers.right, self)
        self._connect()

    def _fill_menus(self, chooser: PathChooser) -> None:
        space, files, saver = self.workspace, self.files, self._saver
        recent, exports = self._recent, export_actions(self, space, chooser)
        exports += publishing_actions(self, space, chooser, self.samples, self.submission)
        menus = (
            file_menu(self, space, files, saver, self.recovery, self.pictures, recent, exports),
            edit_menu(self, space, self.find_bar),
            view_menu(self, space, self.browser, self.bar),
            genome_menu(self, space, chooser, self.bar, self.comparison),
            set_menu(self, space, chooser, self.genomes, self.comparison),
            review_menu(self, space, self.problems, self.differences),
            curate_menu(self, space, self.details, pins_menu(self, space, self.pins)),
            evidence_menu(
                bonuses_menu(self, space, chooser, self.bonuses, self.fitting),
                hints_menu(space, self.browser),
            ),
            window_menu(self, self.preferences, self.choose_appearance),
            help_menu(self, self.menus.by_id),
        )
        self.menus.add_menus(*map(folded, menus))

    def _connect(self) -> None:
        workspace, storage = self.workspace, self.workspace.storage
        self._rest.timeout.connect(self._settle)
        for event in (workspace.prediction_changed, workspace.document_changed):
            event.connect(self._rest.start)
            event.connect(self._catching_up.clear)
        workspace.document_changed.connect(self._show_document)
        workspace.prediction_changed.connect(self._show_conflict)
        workspace.hint_choice.picked.connect(lambda: self.show_panel("Hint"))
        workspace.tuner.jumped.connect(lambda _: self.show_panel("Evidence"))
        self.browser.hovered.connect(self.status.point_at)
        self.browser.menu_asked.connect(self._show_context_menu)
        for table in (self.gene_list, self.review.table):
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(partial(self._show_list_menu, table))
        self.protein.sheet.intron_clicked.connect(self.show_intron)
        self.junction.rival_chosen.connect(workspace.editor.take_junction)
        self.details.finished.connect(self.browser.setFocus)
        self.bar.arrived.connect(self.browser.setFocus)
        for title, panel in (("Problems", self.problems), ("Differences", self.differences)):
            panel.counted.connect(partial(self.show_count, title))
            panel.visited.connect(self.menus.refresh)
        self.checklist.counted.connect(partial(self.show_count, "Checklist"))
        workspace.matching.asked.connect(lambda: self.show_panel("Matches"))
        workspace.matching.changed.connect(partial(self.menus.refresh, only="review.take_match"))
        self.docks["Details"].visibilityChanged.connect(self.details.watch)
        self.docks["Features"].visibilityChanged.connect(self.features.watch)
        self.docks["Sweep"].visibilityChanged.connect(workspace.tuner.watch)
        self.docks["Disagreements"].visibilityChanged.connect(workspace.disputes.watch)
        self.disputes.counted.connect(partial(self.show_count, "Disagreements"))
        workspace.disputes.asked.connect(lambda: self.focus_panel("Disagreements"))
        workspace.disputes.changed.connect(partial(self.menus.refresh, only="review.take_side"))
        for id in ("review.next_change", "review.previous_change", "review.take_back"):
            workspace.change_log.changed.connect(partial(self.menus.refresh, only=id))
        workspace.folding_changed.connect(self._show_folding)
        self.panel_left.connect(self._focus_tracks)
        self.docks["Why this?"].visibilityChanged.connect(self.browser.watch_alternatives)
        self.counted.connect(self.status.show_count)
        self.status.panel_asked.connect(self.focus_panel)
        self.layout_chosen.connect(lambda name: self.bonuses.show_numbers(name == "Tune"))
        self.layout_chosen.connect(lambda _: self.menus.refresh())
        # Workers report often, and no other action depends on them.
        workspace.activity_changed.connect(partial(self.menus.refresh, only="genome.cancel"))
        workspace.study_changed.connect(self._show_study)
        storage.opened.connect(lambda request: self._remember(request.paths))
        workspace.view_keeper.keep_layout(self.layout_state, self.restore_layout_state)
        storage.imported.connect(self.files.show_imports)
        storage.explained.connect(self.files.explain_contigs)
        storage.saved.connect(lambda path: self._remember([path]))
        storage.saved.connect(lambda _: self._show_document())
        workspace.failed.connect(partial(report_failure, self, storage))
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _settle(self) -> None:
        if self.workspace.laden:
            self._catching_up.add(self.workspace.settled.calls())
        else:
            self.workspace.settled.emit()

    def layout_state(self) -> str:
        """The panels of each layout and the arrangement of the tracks, as one line of text."""
        if not self._awake:
            return self._awaited_layout.text() if self._awaited_layout else ""
        tracks = self.browser.order.stored()
        return StoredLayout(self.layout_name, self.dock_states(), tracks).text()

    def restore_layout_state(self, text: str) -> None:
        """Damaged or stale text is ignored. An empty window keeps it until a genome is open."""
        if (stored := StoredLayout.read(text)) and self._awake:
            self._restore_layout(stored)
        elif stored:
            self._awaited_layout = stored

    @property
    def _awake(self) -> bool:
        return self._pages.currentWidget() is self._middle

    def _restore_layout(self, stored: StoredLayout) -> None:
        if self.restore_docks(stored.name, stored.docks):
            self.browser.order.restore(stored.tracks)

    def choose_appearance(self, appearance: str) -> None:
        self.preferences.appearance = appearance
        apply_appearance(appearance)

    def show_intron(self, index: int) -> None:
        self.workspace.inspection.show(self.workspace.inspection.gene, index)
        self.show_panel("Junction")

    def _focus_tracks(self) -> None:
        self.activateWindow()
        self.browser.setFocus()

    def _show_folding(self) -> None:
        self.preferences.folded = self.workspace.folded
        self.menus.refresh(only="hints.built_in")
        for lane in self.browser.lanes:
            lane.refresh()

    def _follow_system(self) -> None:
        apply_appearance(self.preferences.appearance)

    def _show_context_menu(self, target: MenuTarget, at: QPoint) -> None:
        self.menus.refresh()
        show_context_menu(self, self.workspace, self.menus.by_id, target, at)

    def _show_list_menu(self, table: QTreeWidget, point: QPoint) -> None:
        self._show_context_menu(MenuTarget.FEATURE, table.viewport().mapToGlobal(point))

    def _show_document(self) -> None:
        document, storage = self.workspace.latest, self.workspace.storage
        assert document is not None
        names = document.genome.name, document.organism, storage.file_name, "Cristae"
        title = " \u2013 ".join(filter(None, names))
        self.setWindowTitle(f"* {title}" if storage.modified else title)
        self.show_count("Pins", len(document.pins))

    def _show_conflict(self) -> None:
        conflict = self.workspace.prediction.conflict if self.workspace.prediction else ""
        if conflict and conflict != self._conflict:
            self.workspace.refused.emit(conflict)
            self.show_panel("Pins")
        self._conflict = conflict

    def _show_study(self) -> None:
        if not self._awake:
            self._pages.setCurrentWidget(self._middle)
            # A stack is as large as its largest page, and the tracks need less room.
            self.welcome.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self.bar.show()
            self.reset_layout()
            if self._awaited_layout:
                self._restore_layout(self._awaited_layout)
            self.browser.setFocus()

    def _remember(self, paths: Sequence[Path]) -> None:
        self.preferences.remember_files(paths)
        self._offer_recent()

    def _offer_recent(self) -> None:
        self._recent.offer_recent(self.preferences.recent_files)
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
            self._saver.before_leaving(self.leave)
            return
        self._rest.stop()
        self._catching_up.clear()
        self.workspace.stop()
        self.workspace.storage.close(discard=True)
        # An empty window hides its panels, and that is not a layout to remember.
        if self.workspace.study:
            self.preferences.save_layout(self, self.layout_state())
        super().closeEvent(event)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
