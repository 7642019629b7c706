"""What all tracks share: a view box that is linked to the others, a title, and the pointer."""

import math
from enum import Enum, auto
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QContextMenuEvent, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QToolTip

from cristae.genome import Span
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import show_details
from cristae_workbench.window.widgets.genome_box import Axis, GenomeBox
from cristae_workbench.window.widgets.plain_text import explained
from cristae_workbench.window.widgets.plot import Painting, Plot

GUTTER = 112
"""Pixels on the left for a track's title."""
_LEAST_HEIGHT = 18
"""Room for the title, by which a track is dragged."""
CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_POINTER = frozenset(
    (
        QEvent.Type.MouseButtonPress,
        QEvent.Type.MouseButtonRelease,
        QEvent.Type.MouseButtonDblClick,
        QEvent.Type.MouseMove,
        QEvent.Type.Wheel,
        QEvent.Type.ContextMenu,
    )
)


class MenuTarget(Enum):
    """What a context menu is for."""

    FEATURE = auto()
    ALTERNATIVE = auto()
    HINT = auto()
    RANGE = auto()
    NOTHING = auto()


class BrowserTrack(Plot):
    """A subclass calls `fit` and overrides `draw`, and perhaps `is_empty` and the gestures."""

    hovered = Signal(object)
    """The position under the pointer, or None."""
    menu_asked = Signal(object, object)
    """A `MenuTarget`, and a point on the screen."""
    marks_view = True
    """Whether the selection and the origin are drawn behind the track."""
    regional = False
    """Whether it shows only the decoded region of a chromosome, and is hatched elsewhere."""
    optional = False
    """Whether it is hidden until the curator asks for it."""
    stays_in_sight = False
    """Whether it stays in sight while the others scroll, as long as none of those is above it."""
    resizable = True

    def __init__(
        self,
        workspace: Workspace,
        axis: Axis,
        title: str,
        purpose: str,
        box: GenomeBox | None = None,
    ) -> None:
        """`axis` is that of the box to link to, unless the track brings a `box` of its own."""
        super().__init__()
        self.workspace, self.axis = workspace, Axis(box) if box else axis
        self.title, self.purpose = title, purpose
        self.label = title
        """What the curator reads, where `title` is the stored name of a group."""
        self.wanted, self.stretch = not self.optional, 0
        self._own_height = 0
        self.small_font = sized_font(self, 0.88)
        self.fonts = self.small_font, sized_font(self, 0.88, bold=True)
        """For labels: the usual one, and that of what is selected."""
        self.line_height = self.fontMetrics().height()
        self._marking_from: int | None = None
        explained(self, purpose)
        self.setAccessibleName(title)
        # The track itself takes the pointer, so that it is one widget to those who drive it.
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        # The browser knows when to repaint, and sooner than the scene would find out.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self._leader, self.box = axis.box, box or GenomeBox(axis.view, axis.box)
        self.box.setFlag(self.box.GraphicsItemFlag.ItemHasNoContents)
        for unused in self.box.childItems():
            unused.hide()
        self.addItem(self.box)
        Painting(self.box, self._draw_all)
        self._leader.sigResized.connect(self._place_box)
        self.sigDeviceRangeChanged.connect(self._place_box)
        self.scene().sigMouseClicked.connect(self._click)

    def _place_box(self) -> None:
        self.box.setGeometry(GUTTER, 0, self._leader.width(), self.height() - 1)

    @property
    def key(self) -> str:
        """Names it in a stored arrangement. A library's reads and its hints have one title."""
        return f"{type(self).__name__} {self.title}"

    def is_empty(self) -> bool:
        """Whether it has nothing to say for now, and so takes no room."""
        return False

    def show_if_wanted(self) -> None:
        # Without a parent, it would show as a window of its own.
        if self.parentWidget():
            self.setVisible(self.wanted and not self.is_empty())

    def arrange(self, wanted: bool, stretch: int) -> None:
        if (wanted, stretch) != (self.wanted, self.stretch):
            own = self._own_height or self.height()
            self.wanted, self.stretch = wanted, stretch
            if self.resizable:
                self.fit(own)
            self.refresh()
        self.show_if_wanted()

    def fit(self, height: int) -> None:
        """Take the height that its content needs, and what the curator has added to that."""
        self._own_height = height
        self.setFixedHeight(max(height + self.stretch, _LEAST_HEIGHT))

    def stretch_for(self, height: int) -> int:
        return max(height, _LEAST_HEIGHT) - (self._own_height or self.height())

    def refresh(self) -> None:
        """Catch up with a new prediction. Tracks whose height follows their content set it here."""
        self.show_if_wanted()
        self.redraw()

    def view_changed(self) -> None:
        """Called for every step of a pan or a zoom, so it must be cheap."""
        self.viewport().update(GUTTER, 0, self.width(), self.height() - 1)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        raise NotImplementedError

    def subtitle(self) -> str:
        return ""

    def describe(self, point: QPointF, study: Study) -> str:
        """Plain text about what lies under the pointer."""
        return ""

    def clicked(self, point: QPointF) -> None:
        self.workspace.selection.choose(None)

    def control_clicked(self, point: QPointF) -> None:
        self.clicked(point)

    def title_clicked(self) -> None:
        """Some tracks have more to show."""

    def aim(self, point: QPointF) -> MenuTarget:
        """Select what a right click is on."""
        return MenuTarget.NOTHING

    def double_clicked(self, point: QPointF) -> None:
        self.axis.view.zoom(2, (point.x() - GUTTER) / self.axis.pixels)

    def position_at(self, point: QPointF) -> float:
        return self.axis.position(point.x())

    def pixel_edges(self) -> np.ndarray:
        """The position at which each pixel begins, and that at which the last ends."""
        return self.axis.position(GUTTER + np.arange(self.axis.pixels + 1.0))

    def draw_notice(self, painter: QPainter, theme: Theme, text: str) -> None:
        painter.setPen(theme.muted)
        painter.drawText(QRectF(GUTTER, 0, self.axis.pixels, self.height()), CENTRED, text)

    def drawBackground(self, painter: QPainter, area: QRectF) -> None:
        # A view of a scene adds a margin to what is to be painted.
        if area.left() < GUTTER / 2 or area.bottom() > self.height() - 1:
            theme = current_theme()
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.rule)
            painter.fillRect(GUTTER - 1, 0, 1, self.height(), theme.rule)
            if area.left() < GUTTER / 2:
                painter.fillRect(0, 0, GUTTER - 1, self.height() - 1, theme.window)
                self.draw_title(painter, theme)

    def _draw_all(self, painter: QPainter) -> None:
        theme, study = current_theme(), self.workspace.study
        painter.setFont(self.small_font)
        if study:
            if self.marks_view:
                self._draw_marks(painter, theme)
            if self.regional and study.regional:
                self._draw_undecoded(painter, theme, study)
            self.draw(painter, study, theme)

    def _draw_undecoded(self, painter: QPainter, theme: Theme, study: Study) -> None:
        hatch = QBrush(faded(theme.muted, 0.35), Qt.BrushStyle.BDiagPattern)
        for span, brush in (
            (study.trusted, QBrush(faded(theme.muted, 0.08))),
            (study.region, hatch),
        ):
            left, right = self.axis.extent(span)
            for first, last in ((0, left), (right, self.width())):
                painter.fillRect(QRectF(first, 0, max(last - first, 0), self.height()), brush)

    def title_height(self) -> int:
        """The title is in the middle of this many pixels from the top."""
        return self.height()

    def draw_title(self, painter: QPainter, theme: Theme) -> None:
        lines = [(self.label, self.font(), theme.text)]
        if self.title_height() >= 2 * self.line_height and self.subtitle():
            lines.append((self.subtitle(), self.small_font, theme.muted))
        top = (self.title_height() - len(lines) * self.line_height) / 2
        for number, (text, font, colour) in enumerate(lines):
            painter.setFont(font)
            painter.setPen(colour)
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, GUTTER - 12)
            area = QRectF(8, top + number * self.line_height, GUTTER - 10, self.line_height)
            painter.drawText(area, _LEFT, text)

    def _draw_marks(self, painter: QPainter, theme: Theme) -> None:
        if stretch := self.workspace.marking.stretch:
            for turn in self.axis.view.turns_showing(stretch.span):
                for span in stretch.spans:
                    left, right = self.axis.extent(span, turn)
                    band = QRectF(left, 0, right - left, self.height())
                    painter.fillRect(band, faded(theme.changed, 0.2))
                    for x in (left, right - 1):
                        painter.fillRect(QRectF(x, 0, 1, self.height()), theme.changed)
        if gene := self.workspace.edges.preview or self.workspace.selection.shape:
            shade, height = faded(theme.predicted, 0.11), self.height()
            for turn in self.axis.view.turns_showing(gene.span):
                for exon in gene.exons:
                    left, right = self.axis.extent(exon, turn)
                    if right >= GUTTER:
                        painter.fillRect(QRectF(left, 0, max(right - left, 1), height), shade)
        if (edge := self.workspace.edges.position) is not None:
            for turn in self.axis.view.turns_showing(Span(edge - 1, edge + 1)):
                line = QRectF(self.axis.x(float(edge + turn)) - 0.5, 0, 1, self.height())
                painter.fillRect(line, theme.changed)
        if self.axis.view.end > self.axis.view.size:
            x = self.axis.x(float(self.axis.view.size))
            painter.setPen(QPen(theme.muted, 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(x, 0, x, self.height()))

    def details(self, point: QPointF) -> str:
        study = self.workspace.study
        if study and point.x() >= GUTTER:
            return self.describe(point, study)
        return f"{self.purpose}\nDrag the title to move the track, or right-click it to hide it"

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            # The track's own tooltip is for its title, and would be in the way between features.
            if not show_details(self, self.details, event):
                QToolTip.hideText()
            return True
        return self.viewportEvent(event) if event.type() in _POINTER else super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and event.position().x() >= GUTTER:
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._marking_from = math.floor(self.position_at(event.position()))
                self.workspace.marking.mark_between(self._marking_from, self._marking_from)
            else:
                super().mousePressEvent(event)
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._marking_from is not None:
            base = math.floor(self.position_at(point))
            self.workspace.marking.mark_between(self._marking_from, base)
        elif event.buttons():
            super().mouseMoveEvent(event)
        inside = 0 <= point.x() - GUTTER < self.axis.pixels
        self.hovered.emit(int(self.position_at(point)) if inside else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._marking_from = None
        super().mouseReleaseEvent(event)

    def _click(self, click: Any) -> None:
        held = click.modifiers() & Qt.KeyboardModifier.ControlModifier
        (self.control_clicked if held else self.clicked)(QPointF(click.scenePos()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= GUTTER:
            self.double_clicked(event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point, stretch = QPointF(event.pos()), self.workspace.marking.stretch
        extents = self.axis.extents(stretch.span) if stretch and self.marks_view else []
        marked = any(left - 2 <= point.x() <= right + 2 for left, right in extents)
        self.menu_asked.emit(MenuTarget.RANGE if marked else self.aim(point), event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.position().x() < GUTTER:
            event.ignore()  # Over the titles, the wheel scrolls the lanes.
        else:
            super().wheelEvent(event)
