"""The stack of tracks in the middle of the window."""

from collections.abc import Callable
from itertools import product
from typing import TypeVar, cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QSizePolicy, QWidget

from cristae_workbench.state.track_order import TrackOrder
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.tracks.annotation import AnnotationTrack, PredictionTrack
from cristae_workbench.window.tracks.genes import GhostTrack, ReferenceTrack
from cristae_workbench.window.tracks.handles import TrackHandles
from cristae_workbench.window.tracks.hints import HintLane, hint_lane
from cristae_workbench.window.tracks.imported import ImportedTrack
from cristae_workbench.window.tracks.mending import MendingTrack
from cristae_workbench.window.tracks.navigation import Overview, Ruler
from cristae_workbench.window.tracks.pins import PinTrack
from cristae_workbench.window.tracks.posterior import PosteriorTrack
from cristae_workbench.window.tracks.reads import ReadTrack
from cristae_workbench.window.tracks.region import RegionTrack
from cristae_workbench.window.tracks.rival import RivalTrack
from cristae_workbench.window.tracks.sequence import BasesTrack, GcTrack
from cristae_workbench.window.tracks.signals import SignalLane, signal_lanes
from cristae_workbench.window.tracks.sites import SiteTrack
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack, MenuTarget
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.figures import Figure, figure_of, stacked
from cristae_workbench.window.widgets.genome_box import Axis, GenomeBox
from cristae_workbench.window.widgets.layouts import NO_MARGINS, STRETCH, scroll_area, vbox

_ABOVE = (
    Overview,
    Ruler,
    RegionTrack,
    AnnotationTrack,
    SiteTrack,
    PredictionTrack,
    MendingTrack,
    PinTrack,
)
_BEFORE_HINTS = (RivalTrack, GhostTrack, ReferenceTrack, PosteriorTrack)
_BELOW = (GcTrack, BasesTrack)
_PIXELS_A_LETTER = 10
_VIEW_REST_MS = 200
"""Longer than the pauses between the notches of a wheel, or the repeats of a key."""
_LAYOUT_MS = 30
_TRACKS_AFTER_MS = 500
"""The tracks are made once the window is up, while the genome is still being decoded."""

_Own = TypeVar("_Own", ReadTrack, ImportedTrack)


class Browser(QFrame):
    """Some tracks at the top and at the bottom stay in sight, and those between them scroll."""

    hovered = Signal(object)
    menu_asked = Signal(object, object)
    title_menu_asked = Signal(object, object)
    """A track, and a point on the screen."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.axis = Axis(GenomeBox(workspace.viewport))
        """Its box is not shown. It mirrors the viewport, and those of the tracks link to it."""
        self.order = TrackOrder()
        self.stack: list[BrowserTrack] = []
        """Every track from the top down, hidden or not."""
        self._handles = TrackHandles(self, self.order, lambda: self.stack)
        self._handles.menu_asked.connect(self.title_menu_asked)
        self.tracks: list[BrowserTrack] = []
        self.lanes: list[HintLane] = []
        self.signals: list[SignalLane] = []
        self.reads: list[ReadTrack] = []
        self.imported: list[ImportedTrack] = []
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(GUTTER + 260)

        scrolled = QWidget()
        scrolled.setBackgroundRole(QPalette.ColorRole.Base)
        self._scroller = scroll_area()
        self._scroller.setMinimumHeight(1)
        self._columns = top, middle, bottom = [
            vbox(margins=NO_MARGINS, spacing=0) for _ in range(3)
        ]
        vbox(middle, STRETCH, on=scrolled, margins=NO_MARGINS, spacing=0)
        # Where room is short the sequence is cut, so that zooming in never pushes a panel away.
        foot = QWidget()
        foot.setLayout(bottom)
        foot.setMinimumHeight(1)
        self._scroller.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        vbox(top, (self._scroller, 1), foot, on=self, margins=NO_MARGINS, spacing=0)
        self._scroller.setWidget(scrolled)

        QTimer.singleShot(_TRACKS_AFTER_MS, self, self._make_tracks)
        workspace.study_changed.connect(self._make_tracks)
        workspace.study_changed.connect(self._rebuild_lanes)
        workspace.study_changed.connect(self._rebuild_own)
        workspace.study_changed.connect(self._arrange)
        self.order.changed.connect(self._arrange)
        workspace.document_changed.connect(self._redraw_reads)
        workspace.annotations.changed.connect(self._redraw_reads)
        workspace.prediction_changed.connect(self._refresh)
        # Once a crowded drag rests, the tracks put back the detail that they left out.
        workspace.prediction_changed.connect(uncrowded(workspace, self._redraw))
        workspace.hint_choice.changed.connect(self._repaint)
        workspace.selection_changed.connect(self._repaint)
        workspace.selection.part_changed.connect(self._repaint)
        workspace.edges.changed.connect(self._repaint)
        workspace.marking.changed.connect(self._repaint)
        workspace.disputes.visited.connect(self._scroll_to)
        workspace.viewport.changed.connect(self._move)
        self._rest = QTimer(self, singleShot=True, interval=_VIEW_REST_MS)
        self._rest.timeout.connect(self._follow_view)
        workspace.viewport.changed.connect(self._rest.start)

    def figure(self) -> Figure:
        """Every track that is in use, those scrolled out of sight included."""
        return stacked([figure_of(each) for each in self.stack if not each.isHidden()])

    def watch_alternatives(self, watched: bool) -> None:
        self._make_tracks()
        next(each for each in self.tracks if isinstance(each, RivalTrack)).watch(watched)

    def show_bases(self) -> None:
        self.axis.view.zoom(_PIXELS_A_LETTER / self.axis.scale)

    @property
    def lanes_expanded(self) -> bool:
        return any(lane.expanded for lane in self.lanes)

    def expand_lanes(self, expanded: bool) -> None:
        for lane in self.lanes:
            lane.expand(expanded)

    def _make_tracks(self) -> None:
        if not self.tracks:
            kinds = *_ABOVE, *_BEFORE_HINTS, *_BELOW
            self.tracks = [self._connected(kind(self._workspace, self.axis)) for kind in kinds]
            self._arrange()
            self._move()

    def _usual_stack(self) -> list[BrowserTrack]:
        """The curator's own evidence lies by the genes."""
        study = self._workspace.study
        own = [lane for lane in self.lanes if study and lane.title in study.own_groups]
        above, below = len(_ABOVE), len(_ABOVE) + len(_BEFORE_HINTS)
        return [
            *self.tracks[:above],
            *self.reads,
            *self.imported,
            *self.signals,
            *own,
            *self.tracks[above:below],
            *self.lanes[len(own) :],
            *self.tracks[below:],
        ]

    def _arrange(self) -> None:
        usual, order = self._usual_stack(), self.order
        places = {key: n for n, key in enumerate(order.sorted([each.key for each in usual]))}
        stack = sorted(usual, key=lambda each: places[each.key])
        if stack != self.stack:
            for column, each in product(self._columns, self.stack):
                column.removeWidget(each)
            self.stack = stack
            loose = [number for number, each in enumerate(stack) if not each.stays_in_sight]
            first, end = loose[0], loose[-1] + 1
            parts = stack[:first], stack[first:end], stack[end:]
            for column, tracks in zip(self._columns, parts, strict=True):
                for each in tracks:
                    column.addWidget(each)
        for each in stack:
            wanted = order.shown.get(each.key, not each.optional)
            each.arrange(wanted, order.stretches.get(each.key, 0))

    def _connected(self, track: BrowserTrack) -> BrowserTrack:
        track.installEventFilter(self._handles)
        track.hovered.connect(self.hovered)
        track.menu_asked.connect(self.menu_asked)
        return track

    def _follow_view(self) -> None:
        """A drag may pause, and is not over until the button is let go."""
        if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self._workspace.predictor.follow_view()
        else:
            self._rest.start()

    def _rebuild_lanes(self) -> None:
        space, study = self._workspace, self._workspace.study
        assert study
        # Lanes are slow to make, and on a change of region one may be expanded or being dragged.
        groups = {layout.group for layout in study.lanes}
        kept = {lane.title: lane for lane in self.lanes if lane.title in groups}
        for old in (*self.signals, *self.lanes):
            if old not in kept.values():
                old.hide()
                old.deleteLater()
        self.signals = list(signal_lanes(space, self.axis, study))
        for signal in self.signals:
            self._connected(signal)
        self.lanes = []
        for layout in study.lanes:
            if lane := kept.get(layout.group):
                lane.hints = layout
                lane.expand(lane.expanded and space.panned)
            else:
                self._connected(lane := hint_lane(space, self.axis, layout))
            self.lanes.append(lane)

    def _rebuild_own(self) -> None:
        """The tracks of the curator's reads and imported annotations, which lie by the genes."""
        space, study = self._workspace, self._workspace.study
        assert study
        document, genome = study.document, study.genome
        old: list[ReadTrack | ImportedTrack] = [*self.reads, *self.imported]
        kept = {id(each.source): each for each in old if each.genome == genome}

        def track(kind: Callable[..., _Own], source: object) -> _Own:
            found = kept.get(id(source)) or self._connected(kind(space, self.axis, source, genome))
            return cast("_Own", found)

        self.reads = [track(ReadTrack, each) for each in document.reads if each.aligned]
        self.imported = [track(ImportedTrack, each) for each in document.imported]
        new = [*self.reads, *self.imported]
        for each in old:
            if each not in new:
                each.hide()
                each.deleteLater()
        if len(new) > len(old):
            self._scroller.verticalScrollBar().setValue(0)

    def _scroll_to(self, source: str) -> None:
        """Once the tracks have the heights that the new view gives them."""

        def scroll() -> None:
            own = (each for each in (*self.reads, *self.lanes) if each.title == source)
            if track := next(own, None):
                self._scroller.verticalScrollBar().setValue(track.y())

        QTimer.singleShot(_LAYOUT_MS, self, scroll)

    def _redraw_reads(self) -> None:
        """Their arcs tell whether they agree with the annotation."""
        for track in self.reads:
            track.redraw()

    def _refresh(self) -> None:
        for track in self.stack:
            track.refresh()

    def _repaint(self) -> None:
        self._move()
        self._redraw()

    def _redraw(self) -> None:
        for track in self.stack:
            track.redraw()

    def _move(self) -> None:
        """The titles stay as they are."""
        self.axis.box.mirror()
        for track in self.stack:
            track.view_changed()
            track.show_if_wanted()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Room for the scroll bar is kept whether it shows or not, so that all tracks line up.
        bar = self._scroller.verticalScrollBar().sizeHint().width()
        pixels = max(self.contentsRect().width() - GUTTER - bar - 1, 1)
        self.axis.box.setGeometry(GUTTER, 0, pixels, 1)
        self._repaint()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """From the Menu key, or beside the tracks."""
        target = MenuTarget.FEATURE if self._workspace.selection.span else MenuTarget.NOTHING
        self.menu_asked.emit(
            MenuTarget.RANGE if self._workspace.marking.stretch else target, event.globalPos()
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        view, key = self.axis.view, event.key()
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            view.pan(0.1 if key == Qt.Key.Key_Right else -0.1)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            view.zoom(1.5 if key == Qt.Key.Key_Up else 1 / 1.5)
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            QApplication.sendEvent(self._scroller.verticalScrollBar(), event)
        else:
            super().keyPressEvent(event)
