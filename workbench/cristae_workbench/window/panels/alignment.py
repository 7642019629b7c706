"""The selected gene's alignment: profile position against genome position."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent

from cristae.genome import Gene, Genome
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme, faded
from cristae_workbench.window.widgets.deferred import deferred_while_editing
from cristae_workbench.window.widgets.genome_box import PositionAxis
from cristae_workbench.window.widgets.layouts import NO_MARGINS, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages
from cristae_workbench.window.widgets.plot import Chart

if TYPE_CHECKING:
    from cristae.alignment.proteins import Candidate

_MOST_RIVALS = 8
_PIXELS_A_LABEL = 85
_LONGEST_STEP = 30
"""Bases between matched codons beyond which the line is broken, for an intron or an insertion."""


class AlignmentPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.caption = ElidedLabel(muted=True)
        self.plot = Chart(bottom=PositionAxis("bottom", workspace.viewport, _PIXELS_A_LABEL))
        self.plot.left.setLabel("Profile column")
        self.plot.setToolTip(
            "Each codon's column in the family's profile, against its place in the genome.\n"
            "A gap from left to right is an intron. Drag to pan; turn the wheel to zoom"
        )
        self.plot.setMinimumHeight(70)
        self._exons = pg.BarGraphItem(x0=[], x1=[], y0=0, height=1)
        self._rivals, self.best = (pg.PlotCurveItem(antialias=True) for _ in range(2))
        for item in (self._exons, self._rivals, self.best):
            self.plot.box.addItem(item)

        vbox(self.caption, (self.plot, 1), on=self.page, margins=NO_MARGINS, spacing=2)
        self._framed: object = None
        workspace.selection_changed.connect(deferred_while_editing(workspace, self._draw))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()
        super().changeEvent(event)

    def _draw(self) -> None:
        study, gene, theme = self._workspace.study, self._workspace.selected, current_theme()
        alignment = study.alignment_of(gene) if study and gene else None
        self.setCurrentIndex(int(alignment is not None))
        if study is None or gene is None or alignment is None:
            self.notice.setText(
                f"No protein family aligns to {gene.name}."
                if gene
                else "Select a gene to see how it aligns to its protein family."
            )
            return
        best, rivals = alignment.best, alignment.candidates[1 : 1 + _MOST_RIVALS]
        self.caption.setText(
            f" {alignment.family}: {len(best.columns)} of {alignment.columns} columns matched, "
            f"score {best.score:.0f}.  Thick: best alignment.  "
            + ("Thin: runners-up, where they differ.  " if rivals else "")
            + "Shaded: exons."
        )
        self._exons.setOpts(
            x0=[exon.start for exon in gene.exons],
            x1=[exon.end for exon in gene.exons],
            height=alignment.columns + 1,
            brush=faded(theme.predicted, 0.16),
            pen=pg.mkPen(None),
        )
        for curve, candidates, pen in (
            (self._rivals, rivals, pg.mkPen(theme.changed, width=1)),
            (self.best, (best,), pg.mkPen(theme.predicted, width=2.5)),
        ):
            x, y = _path(candidates, gene, study.genome)
            curve.setData(x, y, connect="finite", pen=pen)
        if self._framed is not alignment:
            self._framed = alignment
            across = min(gene.span.start, np.nanmin(x)), max(gene.span.end, np.nanmax(x))
            self.plot.box.setRange(xRange=across, yRange=(0, alignment.columns), padding=0.04)


def _path(candidates: Sequence[Candidate], gene: Gene, genome: Genome) -> np.ndarray:
    """The middles of bases, and columns counted from 1, with NaN wherever the line breaks."""
    pieces = [np.empty((2, 0))]
    for candidate in candidates:
        # Near the origin, the gene and its alignment may be unwrapped onto different turns.
        apart = gene.span.start - candidate.gene.span.start
        turn = round(apart / len(genome)) * len(genome) if genome.circular else 0
        points = np.array([candidate.positions + turn + 0.5, candidate.columns + 1])
        breaks = np.flatnonzero(np.abs(np.diff(candidate.positions)) > _LONGEST_STEP) + 1
        pieces.append(np.insert(points, [0, *breaks], np.nan, axis=1))
    return np.concatenate(pieces, axis=1)
