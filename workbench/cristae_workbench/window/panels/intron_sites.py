"""Genomes against the insertion sites of their introns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from cristae.reports.wording import counted
from cristae_workbench.state.genome_set.members import Members
from cristae_workbench.state.genome_set.tables import Tabulated, go_to_intron
from cristae_workbench.state.genome_set.words import intron_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.set_panel import SetPanel
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.gene_box import STATES, flag, use_style
from cristae_workbench.window.widgets.sheet import CENTRED, HEAD, NAME, Cell, Sheet

if TYPE_CHECKING:
    from cristae.curation.genome_set.departures import FamilyKey
    from cristae.curation.genome_set.intron_sites import IntronTable, SitedIntron


def _tabulate(members: Members) -> IntronTable:
    from cristae.curation.genome_set.intron_sites import IntronTable  # It brings the engine.

    return IntronTable.of(members)


class IntronSheet(Sheet):
    table: IntronTable

    def __init__(self) -> None:
        super().__init__()
        self.row_height = self.head_height = 2 * self.line + 5
        self.marked: FamilyKey | None = None
        self._width = self.fontMetrics().horizontalAdvance("P0000") + 10

    def intron(self, cell: Cell) -> SitedIntron | None:
        return self.table.rows[cell.row].get(self.table.sites[cell.column])

    def edges(self, row: int) -> Sequence[float]:
        return range(0, self._width * len(self.table.sites) + 1, self._width)

    def filled(self, cell: Cell) -> bool:
        return self.intron(cell) is not None

    def describe(self, cell: Cell) -> str:
        table = self.table
        site = table.sites[cell.column]
        spread = f"{site.name} has an intron in {table.counts[site]} of {len(table.rows)} genomes"
        if cell.row == HEAD:
            return spread
        intron = self.intron(cell)
        lines = [intron_text(intron) if intron else "No intron here", spread, self.titles[cell.row]]
        if usual := table.suspects.get((cell.row, site)):
            away = counted(abs(usual.position - site.position), "base")
            others = f"{usual.name}, which {table.counts[usual]} genomes have"
            lines.insert(0, f"Its junctions may be wrong: {site.name} is {away} from {others}")
        return "\n".join(lines)

    def paint_beneath(self, painter: QPainter, rows: range, origin: QPointF) -> None:
        """A rule between one gene's sites and the next's."""
        sites, foot = self.table.sites, origin.y() + len(self.titles) * self.row_height
        painter.setPen(current_theme().muted)
        for column in range(1, len(sites)):
            if sites[column].family != sites[column - 1].family:
                x = origin.x() + column * self._width
                painter.drawLine(QLineF(x, origin.y(), x, foot))

    def paint_cell(self, painter: QPainter, cell: Cell, box: QRectF) -> None:
        site = self.table.sites[cell.column]
        if cell.row == HEAD:
            heading = f"{site.family.name}\n{site.label}"
            self.paint_heading(painter, box, heading, marked=site.family == self.marked)
        elif intron := self.intron(cell):
            ink, box = use_style(painter, intron.gene.status), box.adjusted(2, 2, -2, -2)
            painter.drawRect(box)
            painter.setPen(ink)
            upper = QRectF(box.left(), box.top() + 1, box.width(), self.line)
            group = intron.group.value if intron.group else "\u2013"
            painter.drawText(upper, CENTRED, f"{group} •" if intron.held else group)
            painter.drawText(upper.translated(0, self.line - 2), CENTRED, str(len(intron.span)))
            if (cell.row, site) in self.table.suspects:
                flag(painter, box)


class IntronSitePanel(SetPanel["IntronTable", IntronSheet]):
    legend = (
        "Each intron has its group, • if it holds an ORF or a gene, and its length.\n"
        f"Its gene's state: {STATES}\n"
        "!: a few bases from a commoner site, so that its junctions may be wrong."
    )

    def __init__(self, space: Workspace) -> None:
        super().__init__(space, IntronSheet(), "Comparing the introns", _tabulate)
        self.lay_out()

    def fill(self, found: Tabulated[IntronTable]) -> None:
        self.sheet.table = found.table
        columns = {site: column for column, site in enumerate(found.table.sites)}
        self.outstanding = sorted(Cell(row, columns[site]) for row, site in found.table.suspects)

    def find_selection(self) -> int:
        """That of the selected intron, or else of the gene's first."""
        from cristae.curation.genome_set.departures import family_of

        gene, chosen, table = self.space.genome_set.selected, self.space.selection, self.sheet.table
        self.sheet.marked = family_of(gene) if gene else None
        shape = chosen.shape
        index = chosen.part.intron(shape) if chosen.part and shape else None
        span = shape.introns[index] if shape and index is not None else None
        row = table.rows[self.space.record_index].items()
        own = {each.span: site for site, each in row if each.gene == gene}
        site = own[span] if span in own else next(iter(own.values()), None)
        return table.sites.index(site) if site else NAME

    def go_to(self, cell: Cell) -> None:
        """From an empty cell, to the gene that has no intron there."""
        from cristae.curation.genome_set.departures import families_of

        if intron := self.sheet.intron(cell):
            go_to_intron(self.space, cell.row, intron.gene, intron.span)
        elif found := self.state.result:
            family = found.table.sites[cell.column].family
            self.space.genome_set.go_to(
                cell.row, *families_of(found.members[cell.row]).get(family, ())[:1]
            )

    def summary(self) -> str:
        table = self.sheet.table
        if not table.sites:
            return "No gene has an intron"
        introns = counted(sum(table.counts.values()), "intron")
        text = f"{introns} at {counted(len(table.sites), 'site')}"
        return f"{text}; {len(table.suspects)} close to a commoner site" if table.suspects else text
