"""The one track of curated and predicted features, whose edges can be dragged."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication

from cristae.annotation.result import is_pieced, score_of
from cristae.genome import Clade, Feature, Gene, Status
from cristae.genome.marks import mark_title
from cristae.reports.wording import counted
from cristae_workbench.state.annotation_shapes import (
    Drawn,
    curated_shapes,
    predicted_shapes,
    uncurated_shapes,
)
from cristae_workbench.state.descriptions import (
    confidence_text,
    feature_text,
    pieced_text,
)
from cristae_workbench.state.editing.selection import GenePart, parts_of
from cristae_workbench.state.outlines import colour_of
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.review.entries import doubt_text
from cristae_workbench.state.review.findings import Finding
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.genes import Fill, GeneTrack, Look
from cristae_workbench.window.tracks.track import GUTTER
from cristae_workbench.window.widgets.genome_box import Axis

_GRIP = 4
"""Pixels on each side of an edge in which it can be taken."""
_PULL = 9
"""Pixels from which a candidate site draws a dragged edge to itself."""
_FILLS = {Status.ACCEPTED: Fill.SOLID, Status.UNREVIEWED: Fill.PALE, Status.DOUBTFUL: Fill.DASHED}
_PURPOSE = (
    "Hollow: predicted. Pale: yours, but unreviewed. Solid, ✓: accepted. Dashed, ?: doubtful\n"
    "≠: the prediction of a gene that you have with other exons. *: it has just changed\n"
    "Low boxes do not code. A triangle marks a problem, and a tick an edited base\n"
    "2/3 is the second of three pieces, ! an estimated end, and < or > one that is cut off\n"
    "Ctrl+click selects several. Drag an edge of the selected one; with Ctrl it does not snap"
)


class FeatureTrack(GeneTrack):
    """Features are told apart by the identity of their shapes, for two may be equal."""

    regional = decoded = stays_in_sight = frames_selection = True

    def __init__(self, workspace: Workspace, axis: Axis, title: str, purpose: str) -> None:
        super().__init__(workspace, axis, title, purpose)
        self._drawn: dict[int, Drawn] = {}
        self._stacked: object = None
        workspace.document_changed.connect(self.refresh)
        workspace.annotations.changed.connect(self.refresh)

    def shapes(self) -> list[Drawn]:
        raise NotImplementedError

    def refresh(self) -> None:
        """Most events leave the shapes as they were, and a plant's hundreds are slow to stack."""
        self._drawn = {id(each.shape): each for each in self.shapes()} if self.wanted else {}
        shapes = [(key, each.differs) for key, each in self._drawn.items()]
        layout = shapes, self.workspace.study, self.stretch
        if layout != self._stacked:
            self._stacked = layout
            super().refresh()
        self.redraw()

    def genes(self) -> tuple[Gene, ...]:
        return tuple(each.shape for each in self._drawn.values())

    def rank(self, gene: Gene, clade: Clade) -> tuple[int, ...]:
        """A prediction that differs comes next after the genes, and so lies under its own."""
        own = self._drawn[id(gene)]
        kind = own.feature.kind if own.feature else "CDS"
        if kind.endswith("RNA") or (kind == "CDS" and gene.name in clade):
            return int(own.differs), -len(gene.span)
        return 2 if kind == "CDS" else 3, not own.curated, -len(gene.span)

    def is_selected(self, gene: Gene) -> bool:
        return any(map(self._drawn[id(gene)].is_of, self.workspace.selection.subjects))

    def feature_of(self, gene: Gene) -> Feature | None:
        return self._drawn[id(gene)].feature or self.workspace.description_of(gene)

    def has_the_part(self, gene: Gene) -> bool:
        shape = self.workspace.selection.shape
        return gene is shape if self._drawn[id(gene)].curated else gene == shape

    def subject(self, gene: Gene) -> Gene | Feature:
        feature = self._drawn[id(gene)].feature
        return feature if feature and not feature.runs[1:] else gene

    def look(self, gene: Gene, theme: Theme) -> Look:
        own, study = self._drawn[id(gene)], self.workspace.study
        if not (feature := own.feature):
            sure = not study or study.trusts(gene.span)
            star = "*" if gene in self.workspace.changes else ""
            return Look(faded(theme.predicted, 1 if sure else 0.4), own.label + star, Fill.HOLLOW)
        colour = theme.muted if mark_title(feature) else getattr(theme, colour_of(feature))
        codes = feature.codes and feature.local_runs
        return Look(colour, own.label, _FILLS.get(feature.status, Fill.HOLLOW), low=not codes)

    def describe(self, point: QPointF, study: Study) -> str:
        if not (found := self._gene_at(point)):
            return ""
        own = self._drawn[id(found[0])]
        if not own.feature:
            text = super().describe(point, study)
        else:
            text = feature_text(own.feature, study, found[1])
            if not own.curated and is_pieced(own.feature):
                text += pieced_text(own.feature)
            else:
                text += confidence_text(own.shape, self.workspace.certainty.result, found[1])
            if not own.curated and (annotation := self.workspace.annotation):
                text = f"{text}\n{doubt_text(None, score_of(annotation, own.feature))}".strip()
        return f"{text}\nYours has other exons. P uses these instead" if own.differs else text


class PredictionTrack(FeatureTrack):
    optional = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "All that is predicted, whatever you have curated. * marks what has just changed"
        super().__init__(workspace, axis, "Prediction", purpose)

    def shapes(self) -> list[Drawn]:
        return predicted_shapes(self.workspace)


class AnnotationTrack(FeatureTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        super().__init__(workspace, axis, "Annotation", _PURPOSE)
        self._curated: tuple[object, list[Drawn]] = None, []
        self._grip: tuple[float, int] | None = None
        """Where an edge was pressed, and the turn of the circle that it is drawn on."""
        workspace.findings.changed.connect(self.redraw)

    def shapes(self) -> list[Drawn]:
        if (document := self.workspace.document) and document.features is not self._curated[0]:
            self._curated = document.features, curated_shapes(document)
        return [*self._curated[1], *uncurated_shapes(self.workspace)]

    def subtitle(self) -> str:
        if (prediction := self.workspace.prediction) and prediction.by_posterior:
            return "by posterior"
        drawn = (each.feature or each.shape for each in self._drawn.values() if not each.differs)
        every = {id(each): each for each in drawn}.values()
        done = sum(isinstance(each, Feature) and each.status is Status.ACCEPTED for each in every)
        return f"✓ {done:,} of {len(every):,}" if done else counted(len(every), "feature")

    def drawn_as(self, gene: Gene) -> tuple[Gene, int]:
        preview, edge = self.workspace.edges.preview, self.workspace.edges.edge
        if not (preview and edge and self.has_the_part(gene)):
            return gene, 0
        # A left end that is dragged over the origin puts the shape on another turn.
        return preview, (self.workspace.edges.position or 0) - edge.position(preview)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        if not self._drawn:
            self.draw_notice(painter, theme, "No gene is predicted or curated")
        super().draw(painter, study, theme)
        if report := self.workspace.findings.result:
            self._draw_problems(painter, theme, report.problems)

    def _draw_problems(self, painter: QPainter, theme: Theme, problems: Sequence[Finding]) -> None:
        painter.setPen(QPen(theme.canvas, 0.8))
        painter.setBrush(theme.broken)
        for gene, box, _ in self._shown() if any(each.subject for each in problems) else ():
            for problem in self._problems_of(gene, problems):
                for left, right in self.axis.extents(problem.span):
                    tip = QPointF((left + right) / 2, box.top() + 2)
                    painter.drawPolygon([tip + QPointF(-5, -8), tip + QPointF(5, -8), tip])

    def _problems_of(self, gene: Gene, problems: Sequence[Finding]) -> list[Finding]:
        own = self._drawn[id(gene)]
        if not (own.feature and own.curated):
            return []
        return [each for each in problems if each.subject == own.feature.id]

    def describe(self, point: QPointF, study: Study) -> str:
        found, report = self._gene_at(point), self.workspace.findings.result
        problems = self._problems_of(found[0], report.problems) if found and report else []
        return "\n".join([super().describe(point, study), *(f"⚠ {p.message}" for p in problems)])

    def edge_at(self, point: QPointF) -> tuple[GenePart, int] | None:
        """Only the selected feature's edges can be taken, so that a pan cannot move one."""
        near = [
            (abs(self.axis.x(float(edge.position(gene) + turn)) - point.x()), turn, edge)
            for gene, box, turn in self._shown()
            if self.has_the_part(gene)
            and box.width() > 2 * _GRIP  # A click beside a speck is meant for its neighbour.
            and not self.workspace.selection.several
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
