"""Genomes against genes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QCheckBox

from cristae.annotation.result import SURE
from cristae.genome import Status
from cristae.reports.grades import percent_text
from cristae.reports.wording import counted
from cristae_workbench.state.genome_set.members import Members
from cristae_workbench.state.genome_set.tables import Tabulated, search_in
from cristae_workbench.state.genome_set.words import gene_text, intron_count
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.set_panel import SetPanel
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.gene_box import SIGNS, STATES, flag, use_style
from cristae_workbench.window.widgets.plain_text import explained, without_mnemonic
from cristae_workbench.window.widgets.sheet import CENTRED, HEAD, LEFT, NAME, Cell, Sheet

if TYPE_CHECKING:
    from cristae.curation.genome_set.departures import FamilyKey
    from cristae.curation.genome_set.matrix import GeneMatrix, MatrixCell

_LEAST_DONE = Status.DOUBTFUL, Status.PREDICTED, Status.UNREVIEWED, Status.ACCEPTED
"""A cell of several genes has the first of these states that any of them has."""
_MOST_LISTED = 6


class Column(NamedTuple):
    title: str
    families: Sequence[FamilyKey]

    @property
    def of_trnas(self) -> bool:
        return self.families[0].kind == "tRNA"


def _tabulate(members: Members) -> GeneMatrix:
    from cristae.curation.genome_set.matrix import GeneMatrix  # It brings the engine with it.

    return GeneMatrix.of(members)


class MatrixSheet(Sheet):
    matrix: GeneMatrix

    def __init__(self) -> None:
        super().__init__()
        self.row_height = 2 * self.line + 5
        self.columns: Sequence[Column] = ()
        self.marked = NAME
        self._edges = [0]

    def show_matrix(self, matrix: GeneMatrix, *, each_trna: bool) -> None:
        self.matrix, measure = matrix, self.fontMetrics().horizontalAdvance
        every = [Column(family.name, [family]) for family in matrix.families]
        self.columns = [each for each in every if each_trna or not each.of_trnas]
        if folded := [each.families[0] for each in every[len(self.columns) :]]:
            self.columns.append(Column("tRNAs", folded))
        widths = (
            max(measure(each.title) + 4, 0 if each.of_trnas else measure("00i 99%")) + 9
            for each in self.columns
        )
        self._edges = [0, *accumulate(widths)]

    def content(self, cell: Cell) -> MatrixCell:
        return self.matrix.cell(cell.row, self.columns[cell.column].families)

    def edges(self, row: int) -> Sequence[float]:
        return self._edges

    def filled(self, cell: Cell) -> bool:
        return bool(self.content(cell).copies)

    def describe(self, cell: Cell) -> str:
        title = self.columns[cell.column].title
        if cell.row == HEAD:
            return title
        copies, departures, home = self.content(cell)
        lines = [str(each) for each in departures]
        if len(copies) > _MOST_LISTED:
            accepted = sum(each.status is Status.ACCEPTED for each in copies)
            lines.append(f"{len(copies)} {title}, {accepted} accepted")
        else:
            lines += map(gene_text, copies)
        if home is not None:
            lines.append(f"{title} is on another contig, {self.matrix.members[home].genome.name}")
        if not lines:
            lines.append(self.notes.get(cell.row) or f"No {title} here")
        return "\n".join([*lines, self.titles[cell.row]])

    def paint_cell(self, painter: QPainter, cell: Cell, box: QRectF) -> None:
        theme, column = current_theme(), self.columns[cell.column]
        if cell.row == HEAD:
            self.paint_heading(painter, box, column.title, marked=cell.column == self.marked)
            return
        (copies, departures, home), box = self.content(cell), box.adjusted(2, 2, -2, -2)
        if not copies:
            painter.setPen(theme.text if departures else theme.muted)
            absent = "✕" if column.of_trnas else "\nmissing"
            sign = absent if departures else "\u2013" if home is None else "↕"
            painter.drawText(box, CENTRED, sign)
        else:
            status = min((each.status for each in copies), key=_LEAST_DONE.index)
            ink, gene = use_style(painter, status), copies[0]
            painter.drawRect(box)
            painter.setPen(ink)
            amount = len(copies) if column.of_trnas else gene.length
            upper = QRectF(box.left() + 2, box.top() + 1, box.width() - 3, self.line)
            painter.setFont(self.bold if departures else self.font())
            painter.drawText(upper, LEFT, f"{SIGNS.get(status, '')}{amount}")
            if not column.of_trnas:
                lower, introns = upper.translated(0, self.line - 2), intron_count(gene)
                painter.setFont(self.font())
                several = f"\u00d7{len(copies)}" if copies[1:] else ""
                painter.drawText(lower, LEFT, several or (f"{introns}i" if introns else ""))
                painter.setFont(self.bold if (gene.confidence or 0) < SURE else self.font())
                right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(lower, right, percent_text(gene.confidence))
        if departures:
            flag(painter, box)


class MatrixPanel(SetPanel["GeneMatrix", MatrixSheet]):
    legend = (
        "A cell has the length, the introns (3i) and the confidence; of tRNAs, the number.\n"
        f"{STATES}\n"
        "!: missing, or unlike its near relatives. ↕: on another contig."
    )

    def __init__(self, space: Workspace) -> None:
        super().__init__(space, MatrixSheet(), "Comparing the genes", _tabulate)
        self.each_trna = explained(QCheckBox("Each tRNA"), "Give each amino acid a column")
        self.search = push_button("", "List the free ORFs that best match this gene", self._search)
        self.search.hide()
        self.lay_out(self.search, self.each_trna)
        self.each_trna.toggled.connect(lambda _: self.refresh())
        self.sheet.confirmed.connect(lambda _: self._search())

    def fill(self, found: Tabulated[GeneMatrix]) -> None:
        self.sheet.show_matrix(found.table, each_trna=self.each_trna.isChecked())
        columns = {f: n for n, each in enumerate(self.sheet.columns) for f in each.families}
        self.outstanding = sorted({Cell(row, columns[f]) for row, f in found.table.departures})

    def find_selection(self) -> int:
        from cristae.curation.genome_set.departures import family_of

        gene = self.space.genome_set.selected
        family, columns = gene and family_of(gene), enumerate(self.sheet.columns)
        self.sheet.marked = next((n for n, each in columns if family in each.families), NAME)
        return self.sheet.marked

    def go_to(self, cell: Cell) -> None:
        """A second time, to the next copy."""
        genomes, (copies, _, home) = self.space.genome_set, self.sheet.content(cell)
        if home is not None:
            self.go_to(Cell(home, cell.column))
        elif copies:
            now = genomes.selected if cell.row == self.space.record_index else None
            after = copies.index(now) + 1 if now in copies else 0
            genomes.go_to(cell.row, copies[after % len(copies)])
        else:
            genomes.go_to(cell.row)

    def summary(self) -> str:
        if not (count := len(self.sheet.matrix.departures)):
            return "No gene is missing, or unlike its near relatives"
        return f"Missing, or unlike their near relatives: {counted(count, 'gene')}"

    def tell(self) -> None:
        super().tell()
        self.search.setVisible(bool(sought := self._sought()))
        self.search.setText(without_mnemonic(f"Search for {sought}"))

    def _sought(self) -> str:
        """The protein gene of the cell in hand, if the genome lacks it."""
        if not (cell := self.sheet.place) or cell.column == NAME or cell.row in self.sheet.notes:
            return ""
        family, content = self.sheet.columns[cell.column].families[0], self.sheet.content(cell)
        lacking = not content.copies and content.home is None
        return family.name if lacking and family.kind == "protein" else ""

    def _search(self) -> None:
        if self.sheet.place and (sought := self._sought()):
            search_in(self.space, self.sheet.place.row, sought)
