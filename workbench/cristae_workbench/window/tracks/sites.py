"""The thin tracks of candidate sites and of pins. Each shows only while it has any."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetrics, QPainter, QPen

from cristae.hints import Pin
from cristae.reports.wording import span_text
from cristae_workbench.state.editing.edges import Site
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis

_TICK = 7
_NARROWEST = 8


class SiteTrack(BrowserTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Where the selected edge could be: splice sites, with their group or bases and their "
            "scores in nats, start codons in frame, or the stop. Click one to move the edge there"
        )
        super().__init__(workspace, axis, "Sites", purpose)
        self.setFixedHeight(self.line_height + _TICK + 2)
        self.hide()

    def view_changed(self) -> None:
        self.setVisible(self.workspace.edges.edge is not None)
        self.redraw()

    def _seen(self) -> list[tuple[float, Site]]:
        view = self.axis.view
        turns, start, end = view.turns, view.start, view.end
        return [
            (self.axis.x(float(site.position + turn)), site)
            for site in self.workspace.edges.sites
            for turn in turns
            if start <= site.position + turn <= end
        ]

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        here, taken = self.workspace.edges.position, list[QRectF]()
        if not (seen := self._seen()):
            self.draw_notice(painter, theme, "No candidate site is in view")
        stubs, metrics = [], [QFontMetrics(font) for font in self.fonts]
        # Where labels compete, the edge's own site wins, and then the stronger.
        for x, site in sorted(seen, key=lambda each: (each[1].position != here, -each[1].score)):
            own = site.position == here
            half = metrics[own].horizontalAdvance(site.label) / 2 + 3
            box = QRectF(max(x - half, GUTTER), _TICK, 2 * half, self.line_height)
            if any(map(box.intersects, taken)):
                stubs.append(QLineF(x, 0, x, _TICK / 2))
                continue
            taken.append(box)
            painter.setPen(QPen(theme.text if own else theme.hint, 2))
            painter.drawLine(QLineF(x, 0, x, _TICK))
            painter.setFont(self.fonts[own])
            painter.setPen(theme.text if own else theme.muted)
            painter.drawText(box, CENTRED, site.label)
        painter.setPen(theme.hint)
        painter.drawLines(stubs)

    def _site_at(self, point: QPointF) -> Site | None:
        near = [(abs(x - point.x()), site) for x, site in self._seen() if abs(x - point.x()) < 15]
        return min(near)[1] if near else None

    def describe(self, point: QPointF, study: Study) -> str:
        return site.meaning if (site := self._site_at(point)) else ""

    def clicked(self, point: QPointF) -> None:
        edges = self.workspace.edges
        if (site := self._site_at(point)) and edges.position is not None:
            edges.nudge(site.position - edges.position)


class PinTrack(BrowserTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "What the prediction must have (solid) and may not have (struck through)"
        super().__init__(workspace, axis, "Pins", purpose)
        self.setFixedHeight(self.line_height + 3)
        self.hide()
        workspace.document_changed.connect(self.refresh)

    def refresh(self) -> None:
        self.setVisible(bool(self.workspace.document and self.workspace.document.pins))
        self.redraw()

    def _boxes(self) -> list[tuple[QRectF, Pin]]:
        boxes = []
        for pin in self.workspace.document.pins if self.workspace.document else ():
            for left, right in self.axis.extents(pin.pattern.span):
                spare = max(_NARROWEST - (right - left), 0) / 2
                box = QRectF(left - spare, 4, right - left + 2 * spare, self.height() - 10)
                boxes.append((box, pin))
        return boxes

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for box, pin in self._boxes():
            colour = theme.hint if pin.required else theme.broken
            painter.setPen(QPen(colour, 1.2))
            painter.setBrush(faded(colour, 0.8 if pin.required else 0.1))
            painter.drawRoundedRect(box, 3, 3)
            if not pin.required:
                painter.drawLine(box.bottomLeft(), box.topRight())

    def describe(self, point: QPointF, study: Study) -> str:
        return "\n".join(
            f"{pin}: {span_text(pin.pattern.span, study.genome)}"
            for box, pin in self._boxes()
            if box.adjusted(-2, -4, 2, 4).contains(point)
        )
