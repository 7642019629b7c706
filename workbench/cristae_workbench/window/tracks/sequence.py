"""Tracks of the sequence itself: its GC content, and its bases in six frames."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cristae.genome import Gene, Span, Strand
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, Axis, Track
from cristae_workbench.wording import position_text, span_text

_LEAST_WINDOW = 50
_PIXELS_A_WINDOW = 4
_FRAMES_FROM = 0.6
"""Pixels a base from which the frames show, at first as starts and stops alone."""
_LETTER_WIDTH = 6.5
_ROWS = ("+1", "+2", "+3", "5\u2032", "3\u2032", "\u22121", "\u22122", "\u22123")


class GcTrack(Track):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "The share of G and C in a sliding window. The line marks 50%"
        super().__init__(workspace, axis, "GC", purpose)
        self.setFixedHeight(2 * self.line_height + 5)

    @property
    def _window(self) -> int:
        return max(_LEAST_WINDOW, round(_PIXELS_A_WINDOW / self.axis.scale))

    def subtitle(self) -> str:
        study = self.workspace.study
        return f"mean {study.gc_sums[-1] / max(study.base_sums[-1], 1):.0%}" if study else ""

    def _shares(self, xs: np.ndarray, study: Study) -> np.ndarray:
        size = len(study.genome)
        firsts = self.axis.position(xs).astype(int) - self._window // 2
        ends = np.array([firsts, firsts + self._window])
        turns, places = np.divmod(ends if study.genome.circular else ends.clip(0, size), size)
        gc, known = (
            np.diff(sums[places] + turns * sums[-1], axis=0)[0]
            for sums in (study.gc_sums, study.base_sums)
        )
        return gc / np.maximum(known, 1)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        xs, floor = GUTTER + np.arange(self.axis.pixels), self.height() - 1
        colour = faded(theme.muted, 0.55)
        heights = (self._shares(xs, study) * floor).round().astype(int)
        painter.fillRect(GUTTER, floor // 2, self.axis.pixels, 1, faded(theme.rule, 0.6))
        for x, height in zip(xs.tolist(), heights.tolist(), strict=True):
            painter.fillRect(x, floor - height, 1, height, colour)

    def describe(self, point: QPointF, study: Study) -> str:
        share = self._shares(np.array([point.x()]), study)[0]
        place = position_text(int(self.position_at(point)), study.genome)
        return f"{share:.0%} GC in the {self._window:,} bases around {place}"


class BasesTrack(Track):
    """Three forward frames, both strands, then three reverse frames."""

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Both strands and their six translations\nSolid block or *: stop codon. "
            "Underlined: start codon. Shaded: the frame of a predicted exon\n"
            "Outlined: the frame of the selected gene"
        )
        super().__init__(workspace, axis, "Sequence", purpose)
        self._pitch = self.line_height - 1

    @property
    def expanded(self) -> bool:
        return self.axis.scale >= _FRAMES_FROM

    def subtitle(self) -> str:
        return "six frames" if self.expanded else ""

    def view_changed(self) -> None:
        self.setFixedHeight(len(_ROWS) * self._pitch + 5 if self.expanded else self.line_height + 7)
        self.update()

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        # Lanes scroll behind this track, so it needs a line above it, across its title too.
        painter.setClipping(False)
        painter.fillRect(0, 0, self.width(), 1, theme.rule)
        painter.setClipping(True)
        if not self.expanded:
            self.draw_notice(painter, theme, "Zoom in to see the bases and six frames")
            return
        genome, view = study.genome, self.axis.view
        seen = Span(int(view.start), math.ceil(view.end))
        self._draw_exons(painter, theme)
        self._draw_codons(painter, theme, study, seen)
        painter.fillRect(self._cell(seen, 3).united(self._cell(seen, 4)), faded(theme.muted, 0.12))
        if self.axis.scale >= _LETTER_WIDTH:
            painter.setPen(theme.text)
            strands = genome.fetch(seen), genome.fetch(seen, Strand.REVERSE)[::-1]
            for row, dna in enumerate(strands, 3):
                for at, base in enumerate(dna, seen.start):
                    painter.drawText(self._cell(Span(at, at + 1), row), CENTRED, base)
        else:
            self.draw_notice(painter, theme, "Zoom in further to see the bases")
        painter.setClipping(False)
        painter.setPen(theme.muted)
        for row, name in enumerate(_ROWS):
            area = QRectF(0, 2 + row * self._pitch, GUTTER - 5, self._pitch)
            painter.drawText(area, Qt.AlignmentFlag.AlignRight, name)

    def _cell(self, span: Span, row: int, turn: int = 0) -> QRectF:
        left, right = self.axis.extent(span, turn)
        return QRectF(left, 2 + row * self._pitch, right - left, self._pitch - 1)

    def _row(self, codon_start: int, strand: Strand) -> int:
        """Rows follow the view's unwrapped positions, so a frame keeps its row over the origin."""
        if strand is Strand.FORWARD:
            return codon_start % 3
        return 5 + (self.axis.view.size - codon_start) % 3

    def _draw_exons(self, painter: QPainter, theme: Theme) -> None:
        for gene in self.workspace.genes:
            for cell in self._frames(gene):
                painter.fillRect(cell, faded(theme.predicted, 0.3))
        if selected := self.workspace.selected:
            painter.setPen(theme.text)
            for cell in self._frames(self.workspace.edges.preview or selected):
                painter.drawRect(cell)

    def _frames(self, gene: Gene) -> Iterator[QRectF]:
        for exon, phase in zip(gene.exons, gene.phases, strict=True):
            edge = exon.start + phase if gene.strand is Strand.FORWARD else exon.end - phase
            for turn in self.axis.view.turns_showing(exon):
                yield self._cell(exon, self._row(edge + turn, gene.strand), turn)

    def _draw_codons(self, painter: QPainter, theme: Theme, study: Study, seen: Span) -> None:
        genome, code = study.genome, study.code
        lettered = 3 * self.axis.scale >= _LETTER_WIDTH + 1
        first, last = seen.start - 2, seen.end
        if not genome.circular:
            first, last = max(first, 0), min(last, len(genome) - 2)
        for strand in Strand:
            for at in range(first, last):
                span = Span(at, at + 3)
                codon = genome.fetch(span, strand)
                start, stop = codon in code.starts, codon in code.stops
                if not (lettered or start or stop):
                    continue
                cell = self._cell(span, self._row(at, strand)).adjusted(0.5, 0, -0.5, 0)
                if stop:
                    painter.fillRect(cell, theme.broken)
                elif start:
                    painter.fillRect(cell.adjusted(0, cell.height() - 2, 0, 0), theme.hint)
                if lettered:
                    painter.setPen(theme.canvas if stop else theme.text)
                    painter.drawText(cell, CENTRED, code.translate(codon))

    def describe(self, point: QPointF, study: Study) -> str:
        genome, at = study.genome, int(self.position_at(point))
        row = int(point.y() - 2) // self._pitch
        for strand in Strand if self.expanded else ():
            for start in range(at - 2, at + 1):
                if self._row(start, strand) == row:
                    span = Span(start, start + 3)
                    codon = genome.fetch(span, strand)
                    residue = study.code.translate(codon).replace("*", "stop")
                    return f"{codon} ({residue}), {span_text(span, genome)}, frame {_ROWS[row]}"
        return f"{genome.fetch(Span(at, at + 1))} at {position_text(at, genome)}"
