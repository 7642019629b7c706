"""The order of each genome's genes, with links to those of the next genome."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QCheckBox

from cristae.genome import Strand
from cristae_workbench.state.genome_set.members import Members
from cristae_workbench.state.genome_set.tables import Tabulated
from cristae_workbench.state.genome_set.words import gene_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.set_panel import SetPanel
from cristae_workbench.window.theme import current_theme, faded
from cristae_workbench.window.widgets.gene_box import STATES, use_style
from cristae_workbench.window.widgets.plain_text import explained
from cristae_workbench.window.widgets.sheet import CENTRED, HEAD, NAME, Cell, Sheet

if TYPE_CHECKING:
    from cristae.curation.genome_set.departures import FamilyKey
    from cristae.curation.genome_set.gene_order import GeneOrder, OrderedGene

Orders = tuple["GeneOrder", "GeneOrder"]
"""Without the tRNAs, and with them."""
_TIP, _LINK = 5, 14
"""Pixels for an arrow's point, and between the arrows of two rows."""


class _Link(NamedTuple):
    family: FamilyKey
    inverted: bool
    line: QLineF


def _tabulate(members: Members) -> Orders:
    from cristae.curation.genome_set.gene_order import GeneOrder  # It brings the engine with it.

    return GeneOrder.of(members, trnas=False), GeneOrder.of(members)


def _label(family: FamilyKey) -> str:
    return family.name.removeprefix("trn") if family.kind == "tRNA" else family.name


class OrderSheet(Sheet):
    order: GeneOrder

    def __init__(self) -> None:
        super().__init__()
        self.row_height, self.head_height = self.line + 2 + _LINK, 0
        self.marked: FamilyKey | None = None
        self._edges: list[list[int]] = []
        self._links: dict[int, list[_Link]] = {}

    def show_order(self, order: GeneOrder) -> None:
        families = {each.family for row in order.rows for each in row}
        measure = self.fontMetrics().horizontalAdvance
        widths = {family: measure(_label(family)) + _TIP + 9 for family in families}
        self._edges = [[0, *accumulate(widths[g.family] for g in row)] for row in order.rows]
        self.order, self._links = order, {}

    def gene(self, cell: Cell) -> OrderedGene:
        return self.order.rows[cell.row][cell.column]

    def edges(self, row: int) -> Sequence[float]:
        return [0] if row == HEAD else self._edges[row]

    def filled(self, cell: Cell) -> bool:
        return True

    def describe(self, cell: Cell) -> str:
        _, strand, gene = self.gene(cell)
        lines = [gene_text(gene), self.titles[cell.row]]
        if strand is not gene.feature.strand:
            lines.append("The genome is drawn as its reverse complement")
        return "\n".join(lines)

    def paint_beneath(self, painter: QPainter, rows: range, origin: QPointF) -> None:
        groups: defaultdict[tuple[bool, bool], list[QLineF]] = defaultdict(list)
        for row in range(max(rows.start - 1, 0), min(rows.stop, len(self.titles) - 1)):
            for family, inverted, line in self._links_below(row):
                groups[family == self.marked, inverted].append(line)
        theme = current_theme()
        painter.save()
        painter.translate(origin)
        for (marked, inverted), lines in sorted(groups.items()):
            colour = theme.broken if inverted else faded(theme.muted, 0.7)
            style = Qt.PenStyle.DashLine if inverted else Qt.PenStyle.SolidLine
            painter.setPen(QPen(theme.predicted if marked else colour, 3 if marked else 1, style))
            painter.drawLines(lines)
        painter.restore()

    def paint_cell(self, painter: QPainter, cell: Cell, box: QRectF) -> None:
        (family, strand, gene), box = self.gene(cell), self._arrow_box(box)
        tail, point = (box.left(), box.right())[::strand]
        neck, top, foot = point - _TIP * strand, box.top(), box.bottom()
        corners = (tail, top), (neck, top), (point, box.center().y()), (neck, foot), (tail, foot)
        ink = use_style(painter, gene.status)
        painter.drawPolygon([QPointF(*corner) for corner in corners])
        painter.setPen(ink)
        painter.setFont(self.bold if family == self.marked else self.font())
        body = box.translated(-_TIP / 2 if strand is Strand.FORWARD else _TIP / 2, 0)
        painter.drawText(body, CENTRED | Qt.TextFlag.TextDontClip, _label(family))

    def _links_below(self, row: int) -> list[_Link]:
        if row not in self._links:
            self._links[row] = []
            for upper, lower in self.order.links(row):
                ends = Cell(row, upper), Cell(row + 1, lower)
                one, other = map(self.gene, ends)
                top, foot = (self._arrow_box(self.box_of(each, QPointF())) for each in ends)
                line = QLineF(top.center().x(), top.bottom(), foot.center().x(), foot.top())
                self._links[row].append(_Link(one.family, one.strand is not other.strand, line))
        return self._links[row]

    def _arrow_box(self, box: QRectF) -> QRectF:
        return box.adjusted(1, _LINK / 2, -2, -_LINK / 2)


class GeneOrderPanel(SetPanel[Orders, OrderSheet]):
    legend = (
        "An arrow is a gene and its strand, and a single letter a tRNA. Nothing is to scale.\n"
        f"{STATES}\n"
        "A line leads to the same gene in the next genome, and is dashed if that is inverted."
    )

    def __init__(self, space: Workspace) -> None:
        super().__init__(space, OrderSheet(), "Comparing the order of the genes", _tabulate)
        self.trnas = explained(QCheckBox("tRNAs"), "Show the tRNAs too, each by its amino acid")
        self.lay_out(self.trnas)
        self.trnas.toggled.connect(lambda _: self.refresh())

    def fill(self, found: Tabulated[Orders]) -> None:
        self.sheet.show_order(found.table[self.trnas.isChecked()])

    def find_selection(self) -> int:
        from cristae.curation.genome_set.departures import family_of

        gene, row = self.space.genome_set.selected, self.sheet.order.rows[self.space.record_index]
        self.sheet.marked = family_of(gene) if gene else None
        return next((column for column, each in enumerate(row) if each.gene == gene), NAME)

    def go_to(self, cell: Cell) -> None:
        self.space.genome_set.go_to(cell.row, self.sheet.gene(cell).gene)

    def summary(self) -> str:
        if not (first := self.sheet.order.first):
            return "No named gene is known yet"
        return (
            f"Each genome is turned so that {first.name} reads forward, and a circle begins with it"
        )
