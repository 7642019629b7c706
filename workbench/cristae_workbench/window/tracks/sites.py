"""The thin track of the sites that the selected edge could move to."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetrics, QPainter, QPen

from cristae_workbench.state.editing.edges import Site
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis

_TICK = 7


class SiteTrack(BrowserTrack):
    resizable, stays_in_sight = False, True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Where the selected edge could be: splice sites, with their group or bases and their "
            "scores, start codons in frame, or the stop. Click one to move the edge there"
        )
        super().__init__(workspace, axis, "Sites", purpose)
        self.setFixedHeight(self.line_height + _TICK + 2)

    def is_empty(self) -> bool:
        return self.workspace.edges.edge is None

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
