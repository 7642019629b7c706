"""Tracks of a value for each base: conservation, coverage, expression and HMMs' labels."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from cristae.curation.signals import SignalTrack
from cristae.formats.evidence.labellings import labels_in
from cristae.reports.wording import position_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.labels import LabelLane
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_rects

_TRANSCRIBED = "The probability of transcription"
_PIXEL = "A pixel shows the mean of its bases, and is blank where none has a value"


class LevelLane(BrowserTrack):
    """A `share` is drawn from 0 to 1, and any other signal over its range in the genome."""

    def __init__(
        self,
        workspace: Workspace,
        axis: Axis,
        title: str,
        meaning: str,
        values: np.ndarray,
        *,
        share: bool,
    ) -> None:
        super().__init__(workspace, axis, title, f"{title}\n{meaning}\n{_PIXEL}")
        self.values, self.share = values, share
        known = np.isfinite(values)
        self._low = float(values[known].min(initial=0))
        self._high = 1.0 if share else float(values[known].max(initial=0))
        # Over two turns, for a view of a circle may run past the origin.
        self._sums = np.append(0, np.tile(np.where(known, values, 0), 2).cumsum(dtype=float))
        self._counts = np.append(0, np.tile(known, 2).cumsum())
        self.fit(2 * self.line_height + 3)

    def subtitle(self) -> str:
        low, high = self.limits()
        return f"{low:,.5g} to {high:,.5g}"

    def limits(self) -> tuple[float, float]:
        return self._low, self._high

    def means(self) -> np.ndarray:
        """For each pixel, or NaN."""
        edges = np.floor(self.pixel_edges()).astype(int)
        firsts = edges[:-1].clip(0, len(self._sums) - 2)
        ends = edges[1:].clip(firsts + 1, len(self._sums) - 1)
        counts = self._counts[ends] - self._counts[firsts]
        return (self._sums[ends] - self._sums[firsts]) / np.where(counts, counts, np.nan)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        low, high = self.limits()
        shares = (self.means() - low) / (high - low or 1)
        floor = self.height() - 1
        # A known value has at least a line, which tells zero from unknown.
        heights = np.nan_to_num(1 + shares * (floor - 4)).round()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.hint, 0.45 if self.share else 0.8))
        xs = np.flatnonzero(heights)
        draw_rects(painter, GUTTER + xs, floor - heights[xs], 1, heights[xs])

    def value_at(self, position: int) -> float:
        return float(self.values[position % len(self.values)])

    def describe(self, point: QPointF, study: Study) -> str:
        position = int(self.position_at(point))
        value = self.value_at(position)
        text = f"{value:,.5g}" if np.isfinite(value) else "unknown"
        return f"{self.title} at base {position_text(position, study.genome)}: {text}"


class RegionLane(LevelLane):
    """A signal over the decoded region alone. Sums over a chromosome would take 32 bytes a base."""

    regional = True

    def __init__(self, workspace: Workspace, axis: Axis, signal: SignalTrack, study: Study) -> None:
        self._first = study.region.start
        values = signal.values[self._first : study.region.end]
        meaning = "In the decoded region, up to the highest pixel in view"
        super().__init__(workspace, axis, signal.name, meaning, values, share=signal.probability)

    def means(self) -> np.ndarray:
        edges = np.floor(self.pixel_edges()).astype(int) - self._first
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


SignalLane = LevelLane | LabelLane


def signal_lanes(workspace: Workspace, axis: Axis, study: Study) -> Iterator[SignalLane]:
    if study.conservation is not None and not study.regional:
        meaning = "The share of the relatives that have the same base"
        yield LevelLane(workspace, axis, "Conservation", meaning, study.conservation, share=True)
    for signal in study.document.signals:
        if labels := labels_in(signal.group):
            yield LabelLane(workspace, axis, signal.name, labels, signal.values)
        elif study.regional:
            yield RegionLane(workspace, axis, signal, study)
        else:
            share = signal.probability
            meaning = _TRANSCRIBED if share else "The signal as it was imported"
            yield LevelLane(workspace, axis, signal.name, meaning, signal.values, share=share)
