"""How genes are drawn, and the tracks of the previous prediction and of the reference."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise, takewhile

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from cristae.annotation.result import description_of
from cristae.genome import Clade, Feature, Gene, Span
from cristae.genome.translation import edit_at
from cristae.reports.changes import gene_changes
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import (
    confidence_text,
    feature_text,
    gene_text,
)
from cristae_workbench.state.editing.selection import GenePart
from cristae_workbench.state.layout import stack
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import CENTRED, GUTTER, BrowserTrack, MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis

_EXON_HEIGHT = 12
_PITCH, _LEAST_PITCH = 15, 3
_MARGIN = 7
_TIP = 5
_TRAIL = 13
_SPECK = 1.5
"""Pixels. A narrower exon has no room for a tip or a hollow, and a plain bar is drawn sooner."""
_CHEVRON_SPACING = 26
_MOST_ROWS = 8
_MOST_DRAWN, _MOST_DRAGGED = 150, 60
"""With more predicted or nuclear genes in view, each is a plain box, for labels are slow."""
_LABEL = int(CENTRED | Qt.TextFlag.TextDontClip)
_SITES_FROM, _LETTERS_FROM = 0.05, 6.5
"""Pixels a base, from which the edited bases of a gene can be told apart, and be lettered."""
_SHARED_BASES = 60
"""Neighbours that overlap by no more than this stay in one row."""


class Fill(Enum):
    SOLID = auto()
    PALE = auto()
    HOLLOW = auto()
    DASHED = auto()


_OPACITIES = {Fill.PALE: 0.35, Fill.DASHED: 0.15}


@dataclass(frozen=True)
class Look:
    """How a gene is drawn. It has no label if `label` is empty."""

    colour: QColor
    label: str
    fill: Fill = Fill.SOLID
    low: bool = False


class GeneTrack(BrowserTrack):
    """Exons are boxes, introns lines, and the last exon points the way the gene is read."""

    decoded = False
    """Whether its genes come from a decode, which a wild bonus can make hundreds."""
    frames_selection = False

    def __init__(self, workspace: Workspace, axis: Axis, title: str, purpose: str) -> None:
        super().__init__(workspace, axis, title, purpose)
        self._placed: list[tuple[Gene, Span, int]] = []
        """Each gene with its span, which is slow to work out, and the top of its row."""
        self._widths: dict[tuple[str, bool], int] = {}

    def genes(self) -> tuple[Gene, ...]:
        raise NotImplementedError

    def look(self, gene: Gene, theme: Theme) -> Look:
        raise NotImplementedError

    def rank(self, gene: Gene, clade: Clade) -> tuple[int, ...]:
        """The lowest get the first row."""
        return gene.name not in clade, -len(gene.span)

    def is_selected(self, gene: Gene) -> bool:
        return gene == self.workspace.selected

    def has_the_part(self, gene: Gene) -> bool:
        """For a selected gene: whether the selected exon, intron or edge is its own."""
        return True

    def subject(self, gene: Gene) -> Gene | Feature:
        """What a click on it selects."""
        return gene

    def feature_of(self, gene: Gene) -> Feature | None:
        """The feature whose edit sites and other pieces are drawn with it, if any."""
        return None

    def drawn_as(self, gene: Gene) -> tuple[Gene, int]:
        """The shape to draw in its place, and by how many bases to shift that."""
        return gene, 0

    def subtitle(self) -> str:
        return counted(len(self._placed), "gene")

    def refresh(self) -> None:
        if study := self.workspace.study:
            genes = sorted(self.genes(), key=lambda gene: self.rank(gene, study.clade))
            rows = stack([gene.span for gene in genes], study.genome, _MOST_ROWS, -_SHARED_BASES)
            # The first row has its labels beneath. Nested genes have theirs beside, to save room.
            nested, below = max(rows, default=0), _MARGIN + _PITCH + self.line_height
            self.fit(below + nested * _PITCH + 2)
            pitch = max((self.height() - below - 2) // max(nested, 1), _LEAST_PITCH)
            tops = (below + (row - 1) * pitch if row else _MARGIN for row in rows)
            self._placed = [(g, g.span, top) for g, top in zip(genes, tops, strict=True)]
        super().refresh()

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        shown = list(self._shown())
        wild = self.decoded and len(self.workspace.genes) > _MOST_DRAWN
        many = len(shown) > _MOST_DRAWN and (study.genome.nuclear or wild)
        if many or (self.workspace.crowded and len(shown) > _MOST_DRAGGED):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.look(shown[0][0], theme).colour)
            painter.drawRects([box.adjusted(0, 0, 0.5, 0) for _, box, _ in shown])
            return
        # Where labels compete, the selected gene wins, and then the longer.
        shown.sort(key=lambda each: (not self.is_selected(each[0]), -each[1].width()))
        # Only what is at one height can collide. Each has its boxes first, from the longest down.
        taken: dict[float, list[QRectF]] = defaultdict(list)
        for _, box, _ in sorted(shown, key=lambda each: -each[1].width()):
            taken[box.top()].append(box)
        labels: dict[bool, list[tuple[QRectF, str]]] = {True: [], False: []}
        for gene, box, turn in shown:
            look, (shape, shift) = self.look(gene, theme), self.drawn_as(gene)
            if (selected := self.is_selected(gene)) and self.frames_selection:
                left, right = self.axis.extent(shape.span, turn + shift)
                painter.setPen(QPen(theme.text, 1))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                frame = QRectF(left, box.top(), right - left, box.height())
                painter.drawRoundedRect(frame.adjusted(-2.5, -2.5, 2.5, 2.5), 3, 3)
            self._draw_gene(painter, theme, shape, look, box.center().y(), turn + shift)
            if selected and self.has_the_part(gene):
                self._draw_part(painter, theme, shape, box, turn + shift)
            if look.label and (area := self._label_area(box, look.label, selected, taken)):
                taken[area.top()].append(area)
                labels[selected].append((area, look.label))
                if area.intersects(box):
                    painter.fillRect(area.adjusted(0, 1, 0, -1), theme.canvas)
        painter.setPen(theme.text)
        for selected, placed in labels.items():
            painter.setFont(self.fonts[selected])
            for area, label in placed:
                painter.drawText(area, _LABEL, label)
        self._draw_links(painter, theme)
        if self.axis.scale >= _SITES_FROM and not study.genome.nuclear:
            self._draw_edit_sites(painter, theme, shown)

    def _draw_links(self, painter: QPainter, theme: Theme) -> None:
        """A dotted line from each piece of the selected gene to the next."""
        chosen = self.workspace.selection.feature
        if not (chosen and chosen.runs[1:]):
            return
        tops = {gene: top for gene, _, top in self._placed if self.is_selected(gene)}
        painter.setPen(QPen(theme.text, 1, Qt.PenStyle.DotLine))
        for number, (one, other) in enumerate(pairwise(chosen.runs)):
            for turn in self.axis.view.turns if one in tops and other in tops else ():
                tail = self.axis.extent(one.span, turn)[:: one.strand][1]
                head = self.axis.extent(other.span, turn)[:: other.strand][0]
                y = 1.5 + 2 * (number % 2)
                corners = (tail, tops[one]), (tail, y), (head, y), (head, tops[other])
                painter.drawPolyline([QPointF(*corner) for corner in corners])

    def _draw_edit_sites(
        self, painter: QPainter, theme: Theme, shown: Sequence[tuple[Gene, QRectF, int]]
    ) -> None:
        """A tick for each, or the letter that it is read as once there is room."""
        painter.setFont(self.fonts[True])
        painter.setPen(QPen(theme.text, 1.5))
        for gene, box, _ in shown:
            feature = self.feature_of(gene)
            for site in filter(edit_at, feature.companions if feature else ()):
                for left, right in self.axis.extents(site.span):
                    if not box.left() <= (x := (left + right) / 2) <= box.right():
                        continue
                    if self.axis.scale < _LETTERS_FROM:
                        painter.drawLine(QPointF(x, box.top()), QPointF(x, box.center().y()))
                    else:
                        cell = QRectF(left, box.top(), right - left, box.height())
                        painter.fillRect(cell, theme.canvas)
                        painter.drawText(cell, _LABEL, edit_at(site)[1].replace("T", "U"))

    def _draw_part(
        self, painter: QPainter, theme: Theme, gene: Gene, box: QRectF, turn: int
    ) -> None:
        """A frame round the selected exon or intron, or a handle on the selected edge."""
        if (part := self.workspace.selection.part) and self.workspace.selection.shape:
            left, right = self.axis.extent(part.span(gene), turn)
            if part.is_edge:
                left = right = left if part.left else right
            painter.setPen(QPen(theme.changed, 1.6))
            painter.setBrush(theme.changed if part.is_edge else Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(left - 1, box.top() - 2, right - left + 2, box.height() + 4))

    def _label_area(
        self, box: QRectF, label: str, bold: bool, taken: dict[float, list[QRectF]]
    ) -> QRectF | None:
        """The first free place. A nested gene with no room beside it has its label on it."""
        xs, top, width = self._label_places(box, label, bold)
        for x in xs:
            area = QRectF(x, top, width, _EXON_HEIGHT)
            if any(map(area.intersects, taken[top])):
                continue
            # Under a long neighbour, it would be taken for that one's name.
            middle = QPointF(area.center().x(), box.center().y())
            longer = takewhile(lambda each: each.width() > box.width(), taken[box.top()])
            if not any(each.contains(middle) for each in longer):
                return area
        seen = box.intersected(QRectF(GUTTER, top, self.axis.pixels, _EXON_HEIGHT))
        if seen.width() > width + 2 * _TIP:
            return QRectF(seen.center().x() - width / 2, top, width, _EXON_HEIGHT)
        return None

    def _label_places(self, box: QRectF, label: str, bold: bool) -> tuple[list[float], float, int]:
        """The lefts that a label may have, the best first, and its top and width."""
        if (label, bold) not in self._widths:
            self._widths[label, bold] = QFontMetrics(self.fonts[bold]).horizontalAdvance(label) + 5
        edge, width = GUTTER + self.axis.pixels, self._widths[label, bold]
        if box.top() > _MARGIN:
            xs, top = [box.right(), box.left() - width], box.top()
        else:
            middle = (max(box.left(), GUTTER) + min(box.right(), edge)) / 2
            xs, top = [middle - width * share for share in (0.5, 0.85, 0.15)], box.bottom() + 2
        return [max(min(x, edge - width), GUTTER) for x in xs], top, width

    def _draw_gene(
        self, painter: QPainter, theme: Theme, gene: Gene, look: Look, y: float, turn: int
    ) -> None:
        way, half = int(gene.strand), _EXON_HEIGHT / 2 - 2 * look.low
        for intron in gene.introns if len(gene.exons) > 1 else ():
            painter.setPen(look.colour)
            left, right = self.axis.extent(intron, turn)
            lines = [QLineF(left, y + 0.5, right, y + 0.5)]
            count = int((right - left) / _CHEVRON_SPACING)
            for number in range(count):
                x = left + (number + 0.5) * (right - left) / count
                lines += [QLineF(x - 2 * way, y + 0.5 + d, x + way, y + 0.5) for d in (-3, 3)]
            painter.drawLines(lines)
        if look.low and (gene.partial_start or gene.partial_stop):
            painter.setPen(QPen(look.colour, 2, Qt.PenStyle.DotLine))
            opens = (gene.partial_start, gene.partial_stop)[::way]
            ends = self.axis.extent(gene.span, turn)
            for x, side, is_open in zip(ends, (-1, 1), opens, strict=True):
                if is_open:
                    painter.drawLine(QLineF(x, y, x + side * _TRAIL, y))
        if look.fill is Fill.SOLID:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.colour)
        else:
            style = Qt.PenStyle.DashLine if look.fill is Fill.DASHED else Qt.PenStyle.SolidLine
            painter.setPen(QPen(look.colour, 1.2, style))
            opacity = _OPACITIES.get(look.fill)
            painter.setBrush(faded(look.colour, opacity) if opacity else theme.canvas)
        last = gene.exons[::way][-1]
        for exon in gene.exons:
            left, right = self.axis.extent(exon, turn)
            if right - left < _SPECK:
                painter.fillRect(QRectF(left, y - half, _SPECK, 2 * half), look.colour)
                continue
            tail, head = (left, right)[::way]
            neck = head - way * min(_TIP, abs(head - tail)) if exon is last else head
            corners = (tail, -half), (neck, -half), (head, 0), (neck, half), (tail, half)
            painter.drawPolygon([QPointF(x, y + rise) for x, rise in corners])

    def _shown(self) -> Iterator[tuple[Gene, QRectF, int]]:
        """Each gene in view, with its box and its turn of the circle."""
        view = self.axis.view
        turns, start, end = view.turns, view.start, view.end
        for gene, span, top in self._placed:
            for turn in turns:
                if span.end + turn > start and span.start + turn < end:
                    left, right = self.axis.extent(span, turn)
                    yield gene, QRectF(left, top, right - left, _EXON_HEIGHT), turn

    def _gene_at(self, point: QPointF) -> tuple[Gene, int] | None:
        """The gene under a point or else near it, and the base there, unwrapped like the gene."""
        for near in (0, 1):
            for gene, box, turn in self._shown():
                reach = box.adjusted(-4 * near, -4 * near, 4 * near, self.line_height * near)
                if reach.contains(point):
                    return gene, int(self.position_at(point)) - turn
        return None

    def describe(self, point: QPointF, study: Study) -> str:
        found = self._gene_at(point)
        if found is None:
            return ""
        gene, position = found
        sure = confidence_text(gene, self.workspace.certainty.result, position)
        if known := description_of(gene, self.workspace.annotations.described):
            return feature_text(known, study, position) + sure
        return gene_text(gene, study, position) + sure

    def clicked(self, point: QPointF) -> None:
        found = self._gene_at(point)
        selection = self.workspace.selection
        selection.choose(self.subject(found[0]) if found else None)
        if found and selection.shape:
            selection.choose_part(GenePart.at(found[0], found[1]), found[1])

    def control_clicked(self, point: QPointF) -> None:
        if found := self._gene_at(point):
            self.workspace.selection.toggle(self.subject(found[0]))

    def aim(self, point: QPointF) -> MenuTarget:
        """One of several that are selected stands for them all."""
        found = self._gene_at(point)
        if not (found and self.workspace.selection.several and self.is_selected(found[0])):
            self.clicked(point)
        return MenuTarget.FEATURE if self.workspace.selection.span else MenuTarget.NOTHING

    def double_clicked(self, point: QPointF) -> None:
        if found := self._gene_at(point):
            self.workspace.selection.choose(self.subject(found[0]), reveal=True)
        else:
            super().double_clicked(point)


class GhostTrack(GeneTrack):
    decoded = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "The prediction before the last change. Genes that it altered are dashed and named"
        )
        super().__init__(workspace, axis, "Previous", purpose)
        self._counted: tuple[object, int] = None, 0
        workspace.change_log.changed.connect(self.refresh)

    def is_empty(self) -> bool:
        """It goes when the news of the change is put away."""
        space = self.workspace
        return not (space.changes and (space.change_log.news or space.dragged))

    def genes(self) -> tuple[Gene, ...]:
        return () if self.is_empty() else self.workspace.ghost or ()

    def subtitle(self) -> str:
        space = self.workspace
        if space.ghost is None or space.study is None or space.crowded:
            return ""
        if self._counted[0] is not space.changes:
            changes = gene_changes(space.study.genome, space.ghost, space.genes)
            self._counted = space.changes, len(changes)
        return f"{self._counted[1]} changed"

    def look(self, gene: Gene, theme: Theme) -> Look:
        if gene not in self.workspace.changes:
            return Look(faded(theme.muted, 0.3), "")
        return Look(theme.changed, gene.name, Fill.DASHED)


class ReferenceTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "Genes from the record or a reference file. They never affect the prediction"
        super().__init__(workspace, axis, "Reference", purpose)
        self._listed: object = None
        self._curated: tuple[object, bool] = None, True
        workspace.document_changed.connect(self.refresh)

    def is_empty(self) -> bool:
        """A record that was opened is its own reference, until one of its genes is edited."""
        document, reference = self.workspace.document, self.genes()
        if not document or len(reference) > len(document.features):
            return not reference
        if self._curated[0] != (question := (document.features, reference)):
            curated = {gene.exons for gene in document.genes}
            self._curated = question, all(gene.exons in curated for gene in reference)
        return self._curated[1]

    def genes(self) -> tuple[Gene, ...]:
        return self.workspace.study.reference if self.workspace.study else ()

    def look(self, gene: Gene, theme: Theme) -> Look:
        return Look(theme.reference, gene.name)

    def refresh(self) -> None:
        """A chromosome has thousands of genes, which are slow to stack."""
        if (listed := (self.genes(), self.stretch)) != self._listed:
            self._listed = listed
            super().refresh()
        self.show_if_wanted()
