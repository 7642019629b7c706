"""The track of one library: its junctions, depth, differences from the genome, and reads."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cristae.genome import Genome, Span, Strand
from cristae.genome.search import Stretch
from cristae.hints.reads import Mismatch, ReadSet
from cristae.reports.wording import counted, position_text
from cristae_workbench.state import read_words
from cristae_workbench.state.editing.selection import GenePart, Kind
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.read_layout import JunctionLayout, Pile, introns_of
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.arcs import ArcBand
from cristae_workbench.window.tracks.pile import PileBand
from cristae_workbench.window.tracks.signals import LevelLane
from cristae_workbench.window.tracks.track import GUTTER, MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plot import draw_rects

READS_WITHIN = 4000
"""Bases in view, at which a short read is still some dozens of pixels long."""
_DEPTH_HEIGHT, _LEAST_DEPTH_HEIGHT = 26, 12
_LOG_BEYOND = 30
"""Times the usual depth in view. An rRNA that deep would flatten every gene."""
_MARK = 4
"""Half the width of a triangle."""
_MOST_MARKS = 150
_LEGEND = (
    "Grey: the depth. Arc: a junction, with its reads and their share of all that reach it\n"
    "Solid: an intron of the annotation. Dashed, with ≠: none. With ?: one of several places\n"
    "Dotted: an intron that no read is spliced at\n"
    "Triangle: the reads differ from the genome. It is hollow where bases are lost or gained\n"
    "Zoom in for a sample of the reads, and click the title for more rows of them"
)


class ReadTrack(LevelLane):
    def __init__(self, workspace: Workspace, axis: Axis, reads: ReadSet, genome: Genome) -> None:
        meaning = f"{read_words.library_text(reads)}\n{_LEGEND}"
        super().__init__(workspace, axis, reads.name, meaning, reads.coverage, share=False)
        self.source, self.genome = reads, genome
        self._junctions = JunctionLayout(reads, genome)
        self._pitch = self.line_height - 3
        # The best supported come first, and keep their marks where there are too many.
        self._mismatches = sorted(reads.mismatches, key=lambda each: -each.share)
        self._places = np.array([(each.position + each.end) / 2 for each in self._mismatches])
        self._lay_out()

    def _lay_out(self) -> None:
        """What the curator adds to the height goes to the depth, and so to the arcs' legs."""
        pitch = self._pitch
        base = pitch // 2 + 2 + self._junctions.levels * pitch
        self._depth_height = _DEPTH_HEIGHT + self.stretch
        self._floor = base - pitch // 2 + self._depth_height
        below = 2 + pitch * bool(self.source.mismatches)
        self._summary = max(self._floor + below, 2 * self.line_height + 3 + self.stretch)
        self.arcs = ArcBand(self.axis, pitch, base, self._floor)
        self._pile: PileBand | None = None
        self._entries: object = None
        self.view_changed()

    def arrange(self, wanted: bool, stretch: int) -> None:
        stretched = stretch != self.stretch
        super().arrange(wanted, stretch)
        if stretched:
            self._lay_out()

    def stretch_for(self, height: int) -> int:
        return max(super().stretch_for(height), _LEAST_DEPTH_HEIGHT - _DEPTH_HEIGHT)

    @property
    def pile(self) -> PileBand | None:
        """None until the view is near enough. It is laid out only then."""
        if self.axis.view.width > READS_WITHIN or not self.source.sample:
            return None
        if not self._pile:
            pile = Pile.of(self.source.sample, self.genome)
            self._pile = PileBand(self.axis, pile, self._summary, self._pitch)
        return self._pile

    def subtitle(self) -> str:
        return read_words.kind_text(self.source)

    def view_changed(self) -> None:
        pile = self.pile
        self.fit(self._summary - self.stretch + (pile.rows * pile.pitch + 2 if pile else 0))
        super().view_changed()

    def title_height(self) -> int:
        return self._summary

    def draw_title(self, painter: QPainter, theme: Theme) -> None:
        super().draw_title(painter, theme)
        if (pile := self.pile) and (pile.hides_rows or pile.expanded):
            area = QRectF(8, self._summary, GUTTER - 10, self.line_height)
            painter.drawText(area, "▾ fewer rows" if pile.expanded else "▸ more rows")

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        self._follow_annotation()
        scale = self._draw_depth(painter, theme)
        self.arcs.draw(painter, theme)
        painter.setPen(theme.text)
        painter.drawText(QPointF(GUTTER + 3, self._floor - 3), scale)
        self._draw_mismatches(painter, theme)
        if pile := self.pile:
            pile.draw(painter, theme)

    def _follow_annotation(self) -> None:
        """That is the curated features, and the predicted ones that none of them stands for."""
        if (entries := self.workspace.entry_list.entries) is not self._entries:
            self._entries = entries
            own = (each.feature.runs if each.feature else (each.predicted,) for each in entries)
            shapes = (shape for runs in own for shape in runs if shape)
            self.arcs.present(self._junctions.arcs(introns_of(shapes, self.genome)))

    def _draw_depth(self, painter: QPainter, theme: Theme) -> str:
        """Up to the deepest pixel in view. Gives the words for that scale."""
        depths = np.nan_to_num(self.means())
        if not len(xs := np.flatnonzero(depths)):
            return "no reads here"
        depths = depths[xs]
        top, log = depths.max(), depths.max() > _LOG_BEYOND * max(np.median(depths), 1)
        shares = np.log1p(depths) / np.log1p(top) if log else depths / top
        heights = np.ceil(shares * (self._depth_height - 2))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.muted, 0.4))
        draw_rects(painter, GUTTER + xs, self._floor - heights, 1, heights)
        return f"depth to {np.ceil(top):,.0f}{', log scale' if log else ''}"

    def _marks(self) -> Iterator[tuple[Mismatch, float]]:
        """Those in view, with their middles. Where several would share a mark, the first has it."""
        view = self.axis.view
        places = np.add.outer(self._places, view.turns)
        numbers, turns = np.nonzero((places >= view.start) & (places <= view.end))
        xs = self.axis.x(places[numbers, turns])
        for at in np.sort(np.unique(xs // _MARK, return_index=True)[1])[:_MOST_MARKS]:
            yield self._mismatches[numbers[at]], float(xs[at])

    def _draw_mismatches(self, painter: QPainter, theme: Theme) -> None:
        marks, top = list(self._marks()), self._floor + 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.broken)
        for mismatch, x in marks:
            keeps_frame = len(mismatch.genome_bases) == len(mismatch.read_bases)
            painter.setBrush(theme.broken if keeps_frame else theme.canvas)
            corners = (x, top), (x + _MARK, top + 2 * _MARK), (x - _MARK, top + 2 * _MARK)
            painter.drawPolygon([QPointF(*corner) for corner in corners])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(theme.text)
        xs = np.array([x for _, x in marks])
        for mismatch, x in marks if self.axis.view.width <= READS_WITHIN else ():
            text = f"{read_words.mismatch_label(mismatch)} {read_words.percent(mismatch.share)}"
            width = painter.fontMetrics().horizontalAdvance(text) + 2 * _MARK + 4
            if not ((xs > x) & (xs < x + width)).any():
                painter.drawText(QPointF(x + _MARK + 3, top + 2 * _MARK + 1), text)

    def _mismatch_at(self, point: QPointF) -> Mismatch | None:
        if not self._floor <= point.y() < self._summary:
            return None
        near = [(abs(x - point.x()), each) for each, x in self._marks()]
        distance, mismatch = min(near, key=lambda each: each[0], default=(0.0, None))
        return mismatch if distance <= 2 * _MARK else None

    def describe(self, point: QPointF, study: Study) -> str:
        self._follow_annotation()
        if point.y() >= self._summary:
            found = self.pile.read_at(point) if self.pile else None
            return read_words.read_text(found[0], self.genome, found[1]) if found else ""
        if mismatch := self._mismatch_at(point):
            return read_words.mismatch_text(mismatch, self.genome, self.source.molecule)
        if arc := self.arcs.arc_at(point):
            return read_words.arc_text(arc, self.genome)
        position = int(self.position_at(point))
        depth = counted(int(self.value_at(position)), "read")
        return f"{depth} at base {position_text(position, self.genome)}"

    def clicked(self, point: QPointF) -> None:
        self.aim(point)

    def aim(self, point: QPointF) -> MenuTarget:
        """An intron of the annotation is selected. Any other junction, or a mismatch, is marked."""
        self._follow_annotation()
        selection, mismatch = self.workspace.selection, self._mismatch_at(point)
        arc = None if mismatch else self.arcs.arc_at(point)
        selection.choose(arc.intron.gene if arc and arc.intron else None)
        if arc and arc.intron:
            selection.choose_part(GenePart(Kind.INTRON, arc.intron.number))
            return MenuTarget.FEATURE
        if mismatch:
            span = Span(mismatch.position, max(mismatch.end, mismatch.position + 1))
            self.workspace.marking.mark(Stretch((span,), Strand.FORWARD))
        elif arc:
            self.workspace.marking.mark(Stretch((arc.span,), arc.junction.strand or Strand.FORWARD))
        return MenuTarget.RANGE if mismatch or arc else MenuTarget.NOTHING

    def double_clicked(self, point: QPointF) -> None:
        if mismatch := self._mismatch_at(point):
            self.workspace.selection.go_to(str(self.genome.wrap(mismatch.position) + 1))
        elif arc := self.arcs.arc_at(point):
            self.axis.view.show(arc.span, margin=True)
        else:
            super().double_clicked(point)

    def show_more(self, expanded: bool) -> None:
        if pile := self.pile:
            pile.expanded = expanded
            self.view_changed()
            self.redraw()

    def title_clicked(self) -> None:
        if self.pile:
            self.show_more(not self.pile.expanded)
