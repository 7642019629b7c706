"""The track that shows which region of a chromosome is decoded."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cristae.reports.wording import span_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis

_BAR = 4
"""Pixels, at the foot of the track and under its words."""


class RegionTrack(BrowserTrack):
    """Hidden where the whole sequence is decoded."""

    resizable, stays_in_sight = False, True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "The part of the sequence that is decoded. It follows the view\nSolid: trusted. "
            "Pale: a margin, where a gene may be cut short. Hatched tracks: not decoded"
        )
        super().__init__(workspace, axis, "Decoded", purpose)
        self.setFixedHeight(self.line_height + _BAR + 4)
        workspace.activity_changed.connect(self.redraw)

    def is_empty(self) -> bool:
        return not (self.workspace.study and self.workspace.study.regional)

    def words(self, study: Study) -> str:
        from cristae.curation.regions import WIDEST_VIEW

        predictor, part = self.workspace.predictor, span_text(study.trusted, study.genome)
        if predictor.too_wide:
            return (
                f"Zoom in to {WIDEST_VIEW // 1000} kb or less to decode the view. Decoded: {part}"
            )
        return "Decoding the view…" if predictor.moving else part

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        for span, opacity in ((study.region, 0.3), (study.trusted, 1.0)):
            for left, right in self.axis.extents(span):
                bar = QRectF(left, self.height() - _BAR - 2, max(right - left, 2), _BAR)
                painter.fillRect(bar, faded(theme.predicted, opacity))
        font = painter.font()
        font.setBold(self.workspace.predictor.too_wide)
        painter.setFont(font)
        painter.translate(0, -_BAR // 2)
        self.draw_notice(painter, theme, self.words(study))

    def describe(self, point: QPointF, study: Study) -> str:
        return self.purpose
