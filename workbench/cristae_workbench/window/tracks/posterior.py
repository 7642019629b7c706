"""The track of how probable each label is at each base."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from cristae.genome import Span
from cristae.reports.wording import position_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_rects

_STRIP = 6
"""Pixels at the top for the marks of doubt."""
_DOUBTFUL = 0.05
"""The probability, outside a base's likeliest label, from which it is marked."""


class PosteriorTrack(BrowserTrack):
    regional = optional = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "The probability of each base's label, over all annotations\nDark: exon. "
            "Light: intron. Blank: intergenic\n"
            "A bar on top marks bases whose label is less than 95% sure"
        )
        super().__init__(workspace, axis, "Certainty", purpose)
        self.fit(2 * self.line_height + 5)
        workspace.certainty.changed.connect(self.refresh)

    def subtitle(self) -> str:
        return "exon, intron"

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        assessment = self.workspace.certainty.result
        if assessment is None:
            return
        edges = np.floor(self.pixel_edges()).astype(int)
        if study.regional:
            # Only the pixels that begin in the region, whose labels count from its first base.
            edges -= study.region.start
            first, last = np.searchsorted(edges[:-1], (0, len(study.region)))
            if first == last:
                return
            edges = edges[first : last + 1].clip(0, len(study.region))
            painter.translate(int(first), 0)
        over = max(edges[-1] + 1 - len(study.genome), 0)
        exon, intron, between = (
            np.append(each[edges[0] : edges[-1] + 1], each[:over]) for each in assessment.labels
        )
        firsts, widths = edges[:-1] - edges[0], np.maximum(np.diff(edges), 1)
        floor, room = self.height() - 1, self.height() - _STRIP - 2
        painter.setPen(Qt.PenStyle.NoPen)
        for shares, opacity in ((exon + intron, 0.22), (exon, 0.75)):
            means = np.add.reduceat(shares[: firsts[-1] + widths[-1]], firsts) / widths
            painter.setBrush(faded(theme.predicted, opacity))
            heights = (means.clip(0, 1) * room).round().astype(int)
            xs, lengths, levels = _runs(heights)
            draw_rects(painter, xs, floor - levels, lengths, levels)
        # The worst base under each pixel, so that a doubtful junction shows at any zoom.
        surest = np.minimum.reduceat(np.maximum(np.maximum(exon, intron), between), firsts)
        painter.setBrush(theme.broken)
        xs, lengths, _ = _runs((surest < 1 - _DOUBTFUL).astype(int))
        draw_rects(painter, xs - 1, 2, lengths + 2, 3)

    def describe(self, point: QPointF, study: Study) -> str:
        assessment, position = self.workspace.certainty.result, int(self.position_at(point))
        if assessment is None or not study.decodes(Span(position, position + 1)):
            return ""
        chances = (
            f"{name} {each[(position - study.region.start) % len(each)]:.3f}"
            for name, each in assessment.labels._asdict().items()
        )
        return f"Base {position_text(position, study.genome)}: {', '.join(chances)}"


def _runs(heights: np.ndarray) -> np.ndarray:
    """The left pixels, the widths and the heights of the level runs above zero."""
    firsts = np.flatnonzero(np.diff(heights, prepend=-1))
    runs = np.column_stack([firsts + GUTTER, np.diff(firsts, append=len(heights)), heights[firsts]])
    return runs[runs[:, 2] > 0].T
