"""Tracks for a chromosome, of which only a region is decoded."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cristae.curation.signals import SignalTrack
from cristae.formats.evidence.labellings import labels_in
from cristae.reports.wording import span_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.labels import LabelLane
from cristae_workbench.window.tracks.signals import LevelLane, SignalLane
from cristae_workbench.window.tracks.track import GUTTER, Track
from cristae_workbench.window.widgets.genome_box import Axis

_BAR = 4
"""Pixels, at the foot of the track and under its words."""


class RegionTrack(Track):
    """Hidden where the whole sequence is decoded."""

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "The part of the sequence that is decoded. It follows the view\nSolid: trusted. "
            "Pale: a margin, where a gene may be cut short. Hatched tracks: not decoded"
        )
        super().__init__(workspace, axis, "Decoded", purpose)
        self.setFixedHeight(self.line_height + _BAR + 4)
        self.hide()
        workspace.activity_changed.connect(self.redraw)

    def refresh(self) -> None:
        self.setVisible(bool(self.workspace.study and self.workspace.study.regional))
        self.redraw()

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
            if self.axis.view.turns_showing(span):
                left, right = self.axis.extent(span)
                bar = QRectF(left, self.height() - _BAR - 2, max(right - left, 2), _BAR)
                painter.fillRect(bar, faded(theme.predicted, opacity))
        font = painter.font()
        font.setBold(self.workspace.predictor.too_wide)
        painter.setFont(font)
        painter.translate(0, -_BAR // 2)
        self.draw_notice(painter, theme, self.words(study))

    def describe(self, point: QPointF, study: Study) -> str:
        return self.purpose


class RegionLane(LevelLane):
    """A signal over the decoded region alone. Sums over a chromosome would take 32 bytes a base."""

    def __init__(self, workspace: Workspace, axis: Axis, signal: SignalTrack, study: Study) -> None:
        self._first = study.region.start
        values = signal.values[self._first : study.region.end]
        meaning = "In the decoded region, up to the highest pixel in view"
        super().__init__(workspace, axis, signal.name, meaning, values, share=signal.probability)
        self.regional = True

    def means(self) -> np.ndarray:
        places = self.axis.position(GUTTER + np.arange(self.axis.pixels + 1.0))
        edges = np.floor(places).astype(int) - self._first
        bounds = np.clip([edges[:-1], np.maximum(edges[1:], edges[:-1] + 1)], 0, len(self.values))
        sums, counts = (np.diff(each[bounds], axis=0)[0] for each in (self._sums, self._counts))
        return sums / np.where(counts, counts, np.nan)

    def limits(self) -> tuple[float, float]:
        """Those of the view, for one highly expressed gene would flatten all its neighbours."""
        low, high = super().limits()
        return low, high if self.share else float(np.fmax.reduce(self.means(), initial=0))

    def value_at(self, position: int) -> float:
        inside = 0 <= position - self._first < len(self.values)
        return float(self.values[position - self._first]) if inside else np.nan


def region_lanes(workspace: Workspace, axis: Axis, study: Study) -> list[SignalLane]:
    return [
        LabelLane(workspace, axis, signal.name, labels, signal.values)
        if (labels := labels_in(signal.group))
        else RegionLane(workspace, axis, signal, study)
        for signal in study.document.signals
    ]
