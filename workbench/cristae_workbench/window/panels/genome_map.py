"""The whole genome as a circle or a line, with the view and the selection."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPen, QPixmap, QPolygonF

from cristae.genome import Span
from cristae.reports.scales import PlotScale
from cristae.reports.wording import span_text
from cristae_workbench.state.map_layout import Landmark, landmarks
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.map_geometry import LANE, MapGeometry, MapLabel
from cristae_workbench.window.theme import Theme, current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import Canvas
from cristae_workbench.window.widgets.deferred import deferred_while_editing
from cristae_workbench.window.widgets.figures import Figure, figure_to_print
from cristae_workbench.window.widgets.plain_text import explained

_FIGURE = QSize(640, 640)
_WIDEST_LABEL = 0.2
"""As a share of the width, so that one long name cannot squeeze the circle."""
_DRIFT = 0.06
"""How far a label may lie from its feature, as a share of the height, before leaders tangle."""
_PIXELS_A_TICK = 62
_CENTRED = Qt.AlignmentFlag.AlignCenter
_PURPOSE = (
    "Forward genes lie outside the circle, or right of the line. ORFs are hollow.\n"
    "The grey band is the view. Click a gene to go to it, or anywhere else to move the view"
)


class MapPanel(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.landmarks: list[Landmark] = []
        self._arranged: tuple[object, tuple[MapGeometry, list[MapLabel]]] | None = None
        self._picture: tuple[object, QPixmap] | None = None
        self._font, self._bold = (sized_font(self, 0.88, bold=bold) for bold in (False, True))
        self.setMinimumSize(200, 170)
        explained(self, _PURPOSE)
        refresh = deferred_while_editing(workspace, self.refresh)
        workspace.prediction_changed.connect(refresh)
        workspace.document_changed.connect(refresh)
        workspace.annotations.changed.connect(refresh)
        workspace.selection_changed.connect(deferred_while_editing(workspace, self.update))
        workspace.study_changed.connect(self.update)
        workspace.viewport.changed.connect(self.update)

    def refresh(self) -> None:
        before, self.landmarks = self.landmarks, landmarks(self._workspace)
        # Most steps of a drag change no gene, and many labels are slow to arrange.
        if self.landmarks != before:
            self.update()

    def arrange(self, area: QRectF) -> tuple[MapGeometry, list[MapLabel]]:
        """The last answer is kept, for a pan draws the same labels many times a second."""
        space = self._workspace
        part = space.study.region if space.study else Span(0, space.viewport.size)
        circular = space.viewport.circular
        question = area, part, circular, space.selection.shape, tuple(self.landmarks)
        if self._arranged is None or self._arranged[0] != question:
            self._arranged = question, self._arrange(area, part)
        return self._arranged[1]

    def _arrange(self, area: QRectF, part: Span) -> tuple[MapGeometry, list[MapLabel]]:
        view, metrics = self._workspace.viewport, QFontMetricsF(self._bold)
        ranked = sorted(self.landmarks, key=self._precedence)
        most = _WIDEST_LABEL * area.width()
        widths = [(each, min(metrics.horizontalAdvance(each.label) + 4, most)) for each in ranked]
        widest = max((width for _, width in widths), default=0)
        line = math.ceil(metrics.height())
        geometry = MapGeometry(part, view.circular, area, widest, line)
        drift = math.inf if area.height() >= _FIGURE.height() else _DRIFT * area.height()
        return geometry, geometry.labels(widths, drift)

    def figure(self) -> Figure:
        """The map of a report. That of a chromosome's region is the panel's, at a size to print."""
        space, area = self._workspace, QRectF(QPointF(), _FIGURE.expandedTo(self.size()))
        if not (space.document and space.study) or space.study.genome.nuclear:
            return Figure(area.size().toSize(), lambda painter: self._draw(painter, area))
        from cristae.curation.genome_set.members import Member
        from cristae.reports.paper.genome_map import genome_map
        from cristae.reports.paper.specimens import with_trans_splices

        member = with_trans_splices(Member(space.document, space.annotations.now()))
        return figure_to_print(genome_map(member))

    def paint(self, painter: QPainter, area: QRectF) -> None:
        """All but the band of the view is kept as a picture, for a pan changes nothing else."""
        if (study := self._workspace.study) is None:
            return
        whole, ratio = QRectF(self.rect()), self.devicePixelRatioF()
        question = self.arrange(whole), study.genome.name, current_theme(), ratio
        if self._picture is None or self._picture[0] != question:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as own:
                self._draw(own, whole)
            self._picture = question, picture
        self._draw_view(painter, whole)
        painter.drawPixmap(0, 0, self._picture[1])

    def _selected(self, landmark: Landmark) -> bool:
        return landmark.gene == self._workspace.selection.shape

    def _precedence(self, landmark: Landmark) -> tuple[int, ...]:
        return not self._selected(landmark), landmark.minor, -len(landmark.gene.span)

    def _draw_view(self, painter: QPainter, area: QRectF) -> None:
        theme, view = current_theme(), self._workspace.viewport
        if self._workspace.study and view.width < view.size:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.muted, 0.8))
            painter.setBrush(faded(theme.muted, 0.2))
            seen = Span(int(view.start), math.ceil(view.end))
            painter.drawPolygon(self.arrange(area)[0].band(seen, -LANE - 4, LANE + 4))

    def _draw(self, painter: QPainter, area: QRectF) -> None:
        if (study := self._workspace.study) is None:
            return
        theme = current_theme()
        geometry, labels = self.arrange(area)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw_backbone(painter, theme, geometry, study)
        for landmark in sorted(self.landmarks, key=self._selected):
            self._draw_landmark(painter, theme, geometry, landmark)
        for label in labels:
            selected = self._selected(label.landmark)
            painter.setPen(QPen(faded(theme.muted, 0.6), 0.8))
            painter.drawLine(QLineF(label.foot, label.head))
            painter.setFont(self._bold if selected else self._font)
            painter.setPen(theme.muted if label.landmark.minor and not selected else theme.text)
            _write(painter, label.box, label.landmark.label)

    def _draw_backbone(
        self, painter: QPainter, theme: Theme, geometry: MapGeometry, study: Study
    ) -> None:
        part, line = geometry.part, geometry.line
        painter.setPen(QPen(theme.muted, 1))
        painter.drawPolyline(QPolygonF(geometry.arc(part.start, part.end, 0)))
        pixels = len(part) / geometry.bases_a_pixel
        step = round(PlotScale(part.start, part.end, pixels, bases=part.end).step(_PIXELS_A_TICK))
        title = self._draw_title(painter, theme, geometry, study)
        painter.setFont(sized_font(self, 0.75))
        for at in range(-(-part.start // step) * step, part.end - step // 2, step):
            painter.drawLine(QLineF(geometry.point(at, 0), geometry.point(at, -LANE - 4)))
            text = f"{at / 1000:,.9g} kb" if at else "0"
            box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + 2, line - 3)
            box.moveCenter(geometry.point(at, -LANE - 8 - box.width() / 2))
            if not box.intersects(title):
                _write(painter, box, text)

    def _draw_title(
        self, painter: QPainter, theme: Theme, geometry: MapGeometry, study: Study
    ) -> QRectF:
        """Returns the room that it takes."""
        extent = (
            span_text(geometry.part, study.genome) if study.regional else f"{geometry.size:,} bp"
        )
        line, lines = geometry.line, (study.genome.name, extent)
        room = 2 * (geometry.radius - 2 * LANE) if geometry.circular else geometry.area.width()
        width = min(max(map(QFontMetricsF(self._bold).horizontalAdvance, lines)) + 8, room)
        top = geometry.centre.y() - line if geometry.circular else geometry.area.top() - 2.5 * line
        box = QRectF(geometry.centre.x() - width / 2, top, width, line)
        for row, (font, colour) in enumerate(((self._bold, theme.text), (self._font, theme.muted))):
            painter.setFont(font)
            painter.setPen(colour)
            _write(painter, box.translated(0, row * line), lines[row])
        return box.adjusted(0, 0, 0, line)

    def _draw_landmark(
        self, painter: QPainter, theme: Theme, geometry: MapGeometry, landmark: Landmark
    ) -> None:
        gene, way = landmark.gene, landmark.gene.strand
        colour, lane = getattr(theme, landmark.colour), (1.5 * way, LANE * way)
        if len(gene.exons) > 1:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colour, 0.22))
            painter.drawPolygon(geometry.band(gene.span, *lane, tip=way))
        painter.setPen(QPen(colour, 1) if landmark.minor else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(faded(colour, 0.12) if landmark.minor else colour)
        for part in gene.exons:
            tip = way if part == gene.exons[::way][-1] else None
            painter.drawPolygon(geometry.band(part, *lane, tip=tip))
        if self._selected(landmark):
            painter.setPen(QPen(theme.text, 1.4))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon(geometry.band(gene.span, *lane, tip=way))

    def _landmark_at(self, point: QPointF) -> Landmark | None:
        geometry, labels = self.arrange(QRectF(self.rect()))
        position, offset = geometry.locate(point)
        slack = 2 * geometry.bases_a_pixel
        under = [label.landmark for label in labels if label.box.contains(point)] or [
            each
            for each in self.landmarks
            for turn in self._workspace.viewport.turns
            if 0 <= offset * each.gene.strand <= LANE + 1
            and each.gene.span.start - slack <= position + turn <= each.gene.span.end + slack
        ]
        return min(under, key=lambda each: len(each.gene.span), default=None)

    def details(self, point: QPointF) -> str:
        landmark = self._landmark_at(point)
        return landmark.details if landmark else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        view, landmark = self._workspace.viewport, self._landmark_at(event.position())
        if landmark:
            self._workspace.selection.choose(landmark.gene, reveal=True)
        else:
            position, _ = self.arrange(QRectF(self.rect()))[0].locate(event.position())
            # A view of everything has nowhere to go, so it closes in.
            width = view.width if view.width < view.size else view.size / 8
            view.move(position - width / 2, width)


def _write(painter: QPainter, box: QRectF, text: str) -> None:
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, _CENTRED | Qt.TextFlag.TextDontClip, text)
