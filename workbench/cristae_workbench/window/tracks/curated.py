"""The track of curated features, whose edges can be dragged."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication

from cristae.genome import Clade, Feature, Gene, Status
from cristae_workbench.state.descriptions import STATUS_MARKS, feature_text, title_of
from cristae_workbench.state.editing.selection import GenePart, parts_of
from cristae_workbench.state.outlines import colour_of, outlines, piece_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.review.findings import Finding
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme
from cristae_workbench.window.tracks.genes import GeneTrack, Look
from cristae_workbench.window.tracks.track import GUTTER
from cristae_workbench.window.widgets.genome_box import Axis

_GRIP = 4
"""Pixels on each side of an edge in which it can be taken."""
_PULL = 9
"""Pixels from which a candidate site draws a dragged edge to itself."""
_PURPOSE = (
    "Your annotation, which is what is exported. Decoding never changes it.\n"
    "Solid, ✓: accepted. Pale: unreviewed. Dashed, ?: doubtful. Low boxes do not code\n"
    "A tick is an edited base, and 2/3 the second of a gene's three pieces\n"
    "Select a feature, then drag an edge; with Ctrl it does not snap. A triangle marks a problem"
)


class CuratedTrack(GeneTrack):
    """Features are told apart by the identity of their outlines, for two may be equal."""

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        super().__init__(workspace, axis, "Curated", _PURPOSE)
        self._owners: dict[int, Feature] = {}
        self._outlines: tuple[Gene, ...] = ()
        self._listed: object = None
        self._grip: tuple[float, int] | None = None
        """Where an edge was pressed, and the turn of the circle that it is drawn on."""
        workspace.document_changed.connect(self.refresh)
        workspace.findings.changed.connect(self.redraw)

    def refresh(self) -> None:
        if (document := self.workspace.document) and document.features is not self._listed:
            self._listed = document.features
            drawn = [
                (o, each) for each in document.features for o in outlines(each, document.genome)
            ]
            self._owners = {id(outline): feature for outline, feature in drawn}
            self._outlines = tuple(outline for outline, _ in drawn)
            super().refresh()

    def genes(self) -> tuple[Gene, ...]:
        return self._outlines

    def subtitle(self) -> str:
        features = {each.id: each for each in self._owners.values()}.values()
        accepted = sum(each.status is Status.ACCEPTED for each in features)
        return f"✓ {accepted} of {len(features)}" if features else ""

    def rank(self, gene: Gene, clade: Clade) -> tuple[int, ...]:
        kind = self._owners[id(gene)].kind
        tier = 0 if kind.endswith("RNA") else 2 if kind != "CDS" else int(gene.name not in clade)
        return tier, -len(gene.span)

    def is_selected(self, gene: Gene) -> bool:
        return self._owners[id(gene)] is self.workspace.selection.feature

    def feature_of(self, gene: Gene) -> Feature | None:
        return self._owners[id(gene)]

    def has_the_part(self, gene: Gene) -> bool:
        return gene is self.workspace.selection.shape

    def subject(self, gene: Gene) -> Gene | Feature:
        feature = self._owners[id(gene)]
        return gene if feature.runs[1:] else feature

    def drawn_as(self, gene: Gene) -> tuple[Gene, int]:
        preview, edge = self.workspace.edges.preview, self.workspace.edges.edge
        if not (preview and edge and self.has_the_part(gene)):
            return gene, 0
        # A left end that is dragged over the origin puts the shape on another turn.
        return preview, (self.workspace.edges.position or 0) - edge.position(preview)

    def look(self, gene: Gene, theme: Theme) -> Look:
        feature = self._owners[id(gene)]
        mark = "" if feature.status is Status.UNREVIEWED else f"{STATUS_MARKS[feature.status]} "
        return Look(
            getattr(theme, colour_of(feature)),
            f"{mark}{title_of(feature)}{piece_text(feature, gene)}",
            hollow=feature.status is Status.DOUBTFUL,
            pale=feature.status is Status.UNREVIEWED,
            low=not (feature.codes and feature.local_runs),
        )

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        if not self._outlines:
            self.draw_notice(painter, theme, "Select a predicted gene, and press A to accept it")
        super().draw(painter, study, theme)
        if report := self.workspace.findings.result:
            self._draw_problems(painter, theme, report.problems)

    def _draw_problems(self, painter: QPainter, theme: Theme, problems: Sequence[Finding]) -> None:
        painter.setPen(QPen(theme.canvas, 0.8))
        painter.setBrush(theme.broken)
        for gene, box, _ in self._shown() if problems else ():
            own = self._owners[id(gene)].id
            for problem in (each for each in problems if each.subject == own):
                for left, right in self.axis.extents(problem.span):
                    tip = QPointF((left + right) / 2, box.top() + 2)
                    painter.drawPolygon([tip + QPointF(-5, -8), tip + QPointF(5, -8), tip])

    def describe(self, point: QPointF, study: Study) -> str:
        if not (found := self._gene_at(point)):
            return ""
        feature, report = self._owners[id(found[0])], self.workspace.findings.result
        problems = [p for p in report.problems if p.subject == feature.id] if report else []
        lines = feature_text(feature, study, found[1]), *(f"⚠ {p.message}" for p in problems)
        return "\n".join(lines)

    def edge_at(self, point: QPointF) -> tuple[GenePart, int] | None:
        """Only the selected feature's edges can be taken, so that a pan cannot move one."""
        near = [
            (abs(self.axis.x(float(edge.position(gene) + turn)) - point.x()), turn, edge)
            for gene, box, turn in self._shown()
            if gene is self.workspace.selection.shape
            and QRectF(box).adjusted(-_GRIP, -3, _GRIP, 3).contains(point)
            for edge in parts_of(gene)
            if edge.is_edge
        ]
        distance, turn, edge = min(near, key=lambda each: each[0], default=(_GRIP + 1, 0, None))
        return (edge, turn) if edge and distance <= _GRIP and point.x() >= GUTTER else None

    def clicked(self, point: QPointF) -> None:
        if found := self.edge_at(point):
            self.workspace.selection.choose_part(found[0])
        else:
            super().clicked(point)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        marking = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        found = self.edge_at(event.position())
        if found and event.button() == Qt.MouseButton.LeftButton and not marking:
            self._grip = event.position().x(), found[1]
            self.workspace.edges.grab(found[0])
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, edges = event.position(), self.workspace.edges
        if self._grip is None:
            super().mouseMoveEvent(event)
            if not event.buttons():
                shapes = Qt.CursorShape
                self.setCursor(shapes.SplitHCursor if self.edge_at(point) else shapes.ArrowCursor)
        elif (
            edges.preview or abs(point.x() - self._grip[0]) >= QApplication.startDragDistance() / 3
        ):
            free = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            edges.drag(
                self.position_at(point) - self._grip[1], 0 if free else _PULL / self.axis.scale
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            super().mouseReleaseEvent(event)
        else:
            self._grip = None
            self.workspace.edges.release()
