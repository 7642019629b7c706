"""Tracks of the sequence itself: its GC content, and its bases in six frames."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QStaticText

from cristae.genome import Gene, Span, Strand
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.reports.wording import position_text, span_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, current_theme, faded
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack, MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_rects

_LEAST_WINDOW = 50
_PIXELS_A_WINDOW = 4
_FRAMES_FROM = 0.08
"""Pixels a base from which the frames show, at first as narrow rows of stops. The longest ORFs then
fit the view, and the stops of AT-rich DNA are still a few pixels apart."""
_CODONS_FROM = 0.6
"""The same for full rows, with the starts and then the letters."""
_NARROW_PITCH, _NARROW_GAP = 8, 4
"""Pixels for a row of stops, and between the two strands' rows."""
_LETTER_WIDTH = 6.5
_ROWS = ("+1", "+2", "+3", "5\u2032", "3\u2032", "\u22121", "\u22122", "\u22123")
_STRAND_ROWS = {1: "+", 6: "\u2212"}
"""Narrow rows have room only for a sign beside the middle one of each strand."""


class GcTrack(BrowserTrack):
    optional = True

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
        heights = (self._shares(xs, study) * floor).round().astype(int)
        painter.fillRect(GUTTER, floor // 2, self.axis.pixels, 1, faded(theme.rule, 0.6))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.muted, 0.55))
        draw_rects(painter, xs, floor - heights, 1, heights)

    def describe(self, point: QPointF, study: Study) -> str:
        share = self._shares(np.array([point.x()]), study)[0]
        place = position_text(int(self.position_at(point)), study.genome)
        return f"{share:.0%} GC in the {self._window:,} bases around {place}"


class BasesTrack(BrowserTrack):
    """Three forward frames, both strands, then three reverse frames."""

    resizable, stays_in_sight = False, True

    def is_empty(self) -> bool:
        return self.axis.scale < _FRAMES_FROM

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Both strands and their six translations\nSolid block or *: stop codon. "
            "Underlined: start codon. Shaded: the frame of a predicted exon\n"
            "Outlined: the frame of the selected gene\n"
            "Click an open frame to mark it, and double-click to make its CDS"
        )
        super().__init__(workspace, axis, "Sequence", purpose)
        self._pitch = self.line_height - 1
        self._letters: dict[str, tuple[QStaticText, float, float]] = {}

    @property
    def framed(self) -> bool:
        return self.axis.scale >= _FRAMES_FROM

    @property
    def expanded(self) -> bool:
        return self.axis.scale >= _CODONS_FROM

    def subtitle(self) -> str:
        return "six frames" if self.framed else ""

    def view_changed(self) -> None:
        # A new height repaints the title too.
        self.setFixedHeight(self._top(len(_ROWS)) + 3 if self.framed else self.line_height + 7)
        super().view_changed()

    def _top(self, row: int) -> int:
        """Narrow rows leave out the two of bases."""
        if self.expanded:
            return 2 + row * self._pitch
        return 2 + (
            row * _NARROW_PITCH if row <= 3 else _NARROW_GAP + max(row - 2, 3) * _NARROW_PITCH
        )

    def drawForeground(self, painter: QPainter, area: QRectF) -> None:
        """Lanes scroll behind this track, so it needs a line above it, across its title too."""
        painter.fillRect(0, 0, self.width(), 1, current_theme().rule)

    def draw_title(self, painter: QPainter, theme: Theme) -> None:
        super().draw_title(painter, theme)
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        names = enumerate(_ROWS) if self.expanded else _STRAND_ROWS.items()
        for row, name in names if self.framed else ():
            middle = (self._top(row) + self._top(row + 1)) / 2
            painter.drawText(
                QRectF(0, middle - self._pitch, GUTTER - 5, 2 * self._pitch), right, name
            )

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        if not self.framed:
            self.draw_notice(painter, theme, "Zoom in to see the six frames and the bases")
            return
        genome, view = study.genome, self.axis.view
        seen = Span(int(view.start), math.ceil(view.end))
        self._draw_exons(painter, theme)
        self._draw_marked_frame(painter, theme)
        painter.fillRect(self._cell(seen, 3).united(self._cell(seen, 4)), faded(theme.muted, 0.12))
        if not self.expanded:
            self._draw_stops(painter, theme, study, seen)
            return
        self._draw_codons(painter, theme, study, seen)
        if self.axis.scale >= _LETTER_WIDTH:
            painter.setPen(theme.text)
            strands = genome.fetch(seen), genome.fetch(seen, Strand.REVERSE)[::-1]
            for row, dna in enumerate(strands, 3):
                for at, base in enumerate(dna, seen.start):
                    self._draw_letter(painter, base, at + 0.5, row)
        else:
            self.draw_notice(painter, theme, "Zoom in further to see the bases")

    def _draw_stops(self, painter: QPainter, theme: Theme, study: Study, seen: Span) -> None:
        """A tick for each, in one call a row, for there are thousands in view."""
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.broken)
        for strand in Strand:
            codons = codon_numbers(encode(study.genome.fetch(seen, strand)))[::strand]
            stops = seen.start + np.flatnonzero(study.code.residues[codons] == STOP_RESIDUE)
            for first in range(3):
                lefts = self.axis.x(stops[stops % 3 == first] + 1.5).round()
                top = self._top(self._row(first, strand))
                draw_rects(painter, lefts, top + 1, 1, _NARROW_PITCH - 3)

    def _draw_marked_frame(self, painter: QPainter, theme: Theme) -> None:
        """The frame in which Make a CDS would read the mark."""
        stretch = self.workspace.marking.stretch
        if not stretch or len(stretch.spans) > 1 or len(stretch.span) % 3:
            return
        painter.setPen(theme.text)
        for turn in self.axis.view.turns_showing(span := stretch.span):
            cell = self._cell(span, self._row(span.start + turn, stretch.strand), turn)
            painter.fillRect(cell, faded(theme.changed, 0.5))
            painter.drawRect(cell)

    def _draw_letter(self, painter: QPainter, letter: str, middle: float, row: int) -> None:
        """Each letter is laid out once, for there are hundreds in view."""
        if letter not in self._letters:
            text = QStaticText(letter)
            text.prepare(font=self.small_font)
            self._letters[letter] = text, text.size().width() / 2, text.size().height() / 2
        text, left, up = self._letters[letter]
        y = self._top(row) + (self._pitch - 1) / 2
        painter.drawStaticText(QPointF(self.axis.x(middle) - left, y - up), text)

    def _cell(self, span: Span, row: int, turn: int = 0) -> QRectF:
        left, right = self.axis.extent(span, turn)
        top = self._top(row)
        return QRectF(left, top, right - left, max(self._top(row + 1) - top - 1, 0))

    def _row(self, codon_start: int, strand: Strand) -> int:
        """Rows follow the view's unwrapped positions, so a frame keeps its row over the origin."""
        if strand is Strand.FORWARD:
            return codon_start % 3
        return 5 + (self.axis.view.size - codon_start) % 3

    def _draw_exons(self, painter: QPainter, theme: Theme) -> None:
        for gene in (*self.workspace.genes, *self.workspace.pieces):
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
        painter.setPen(theme.text)
        for strand in Strand if first < last else ():
            dna = genome.fetch(Span(first, last + 2), strand)
            codons = [dna[at : at + 3] for at in range(last - first)]
            residues = {codon: code.translate(codon) for codon in set(codons)} if lettered else {}
            for at, codon in enumerate(codons[::strand], first):
                if stop := codon in code.stops:
                    painter.fillRect(self._codon_cell(at, strand), theme.broken)
                    painter.setPen(theme.canvas)
                elif codon in code.starts:
                    cell = self._codon_cell(at, strand)
                    painter.fillRect(cell.adjusted(0, cell.height() - 2, 0, 0), theme.hint)
                if lettered:
                    self._draw_letter(painter, residues[codon], at + 1.5, self._row(at, strand))
                if stop:
                    painter.setPen(theme.text)

    def _codon_cell(self, at: int, strand: Strand) -> QRectF:
        return self._cell(Span(at, at + 3), self._row(at, strand)).adjusted(0.5, 0, -0.5, 0)

    def _codon_at(self, point: QPointF) -> tuple[Span, Strand] | None:
        """None off the rows of the frames."""
        at = math.floor(self.position_at(point))
        for strand in Strand if self.framed else ():
            for start in range(at - 2, at + 1):
                row = self._row(start, strand)
                if self._top(row) <= point.y() < self._top(row + 1):
                    return Span(start, start + 3), strand
        return None

    def _mark_frame(self, point: QPointF) -> bool:
        codon = self._codon_at(point)
        return codon is not None and self.workspace.frame_choice.mark(*codon)

    def clicked(self, point: QPointF) -> None:
        if not self._mark_frame(point):
            super().clicked(point)

    def double_clicked(self, point: QPointF) -> None:
        if self._mark_frame(point):
            self.workspace.frame_choice.make_cds()
        else:
            super().double_clicked(point)

    def aim(self, point: QPointF) -> MenuTarget:
        return MenuTarget.RANGE if self._mark_frame(point) else MenuTarget.NOTHING

    def describe(self, point: QPointF, study: Study) -> str:
        genome, at = study.genome, int(self.position_at(point))
        if not (found := self._codon_at(point)):
            return f"{genome.fetch(Span(at, at + 1))} at {position_text(at, genome)}"
        (span, strand), codon = found, genome.fetch(*found)
        residue = study.code.translate(codon).replace("*", "stop")
        return (
            f"{codon} ({residue}), {span_text(span, genome)}, "
            f"frame {_ROWS[self._row(span.start, strand)]}\n"
            "Click to mark the open frame, and double-click to make its CDS"
        )
