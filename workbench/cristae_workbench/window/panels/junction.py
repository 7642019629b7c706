"""One intron of the inspected gene: its ends, the rule that they fit, and the rival junctions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QGridLayout

from cristae.genome import Gene, IntronGroup, Span
from cristae.genome.runs import is_skip
from cristae.genome.search import Stretch
from cristae.genome.splicing import Rule, SplicePair
from cristae.hints.reads import Junction as SplicedReads
from cristae.hints.reads import Molecule
from cristae.reports.wording import counted, span_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.read_words import spliced_share_text, splicing_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.junction_sheet import JunctionSheet, cuts_of
from cristae_workbench.window.widgets.deferred import deferred_while_editing
from cristae_workbench.window.widgets.layouts import hbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages, explained
from cristae_workbench.window.widgets.table import Row, Table
from cristae_workbench.window.widgets.toolbar import Chooser

if TYPE_CHECKING:
    from cristae.alignment.proteins.junctions import Junction

_COLUMNS = {
    "Donor": "How many bases the donor moves. Positive is towards the 3\u2032 end",
    "Acceptor": "How many bases the acceptor moves",
    "Score": "The log-odds of both signals, in nats. The protein's fit is not in it",
    "Rule": "The group whose rule the ends fit, or a nuclear intron's outer bases",
    "Protein": "What becomes of the protein",
    "Reads": "How many of the loaded RNA reads are spliced there",
}
_READS = len(_COLUMNS) - 1
_RULES: dict[Rule | None, str] = {
    IntronGroup.ONE: "fits group I: the exon ends in T, the intron in G",
    IntronGroup.TWO: "fits group II: the intron is GnGYG…Y",
    SplicePair.GT_AG: "GT-AG",
    SplicePair.GC_AG: "GC-AG",
    None: "⚠ fits neither rule",
}
_IDLE = "Select a gene to see the ends of its introns."


class JunctionPanel(NoticePages):
    """`junctions` has the gene's own, then its rivals, as the table lists them."""

    rival_chosen = Signal(object, object)
    """The gene as shown, and the `Junction` that was double-clicked or chosen with Enter."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_IDLE)
        self._workspace, inspection = workspace, workspace.inspection
        self.junctions: tuple[Junction, ...] = ()
        self.intron = Chooser(
            "The intron, counted from the 5\u2032 end",
            10,
            lambda index: inspection.show(inspection.gene, index),
        )
        self.caption = explained(
            ElidedLabel(), "The intron that is drawn, and the rule that it fits"
        )
        self.splicing = ElidedLabel()
        self.sheet = JunctionSheet()
        purpose = "This junction, then its rivals. Enter or a double click gives one to the gene"
        self.table = Table(purpose, _COLUMNS, numbers=(0, 1, 2, _READS), wide=4, padding=3)
        grid = QGridLayout(self.page)
        grid.setContentsMargins(2, 0, 2, 0)
        grid.setSpacing(3)
        grid.addLayout(hbox(self.intron, (self.caption, 1), self.splicing, spacing=8), 0, 0, 1, 2)
        for column, part in enumerate((self.sheet, self.table)):
            grid.addWidget(part, 1, column)
            grid.setColumnStretch(column, 1)
        grid.setRowStretch(1, 1)
        inspection.changed.connect(
            deferred_while_editing(workspace, self._mirror, unless_seen=self)
        )
        self.table.itemSelectionChanged.connect(self._draw)
        self.table.itemActivated.connect(self._choose)

    def _mirror(self) -> None:
        study, inspection = self._workspace.study, self._workspace.inspection
        gene, index = inspection.gene, inspection.intron
        if study is None or gene is None or index is None or is_skip(gene.introns[index]):
            self.junctions = ()
            self.notice.setText(_notice(gene, index) if gene else _IDLE)
            self.setCurrentIndex(0)
            return
        from cristae.alignment.proteins.junctions import junction_of, rival_junctions

        question = study.genome, study.analysis.model, study.code, gene, index
        own = junction_of(*question)
        self.junctions = own, *rival_junctions(*question)
        order = range(len(gene.introns))[:: gene.strand]
        options = [(f"Intron {n} of {len(order)}", each) for n, each in enumerate(order, 1)]
        self.intron.offer(options, index)
        with QSignalBlocker(self.table):
            self.table.replace_rows([_row(each, own, study) for each in self.junctions])
            self.table.setColumnHidden(_READS, not _seen_by_reads(own, study))
            self.table.mark_row(0)
        self._draw()
        self.setCurrentIndex(1)

    def _draw(self) -> None:
        if (study := self._workspace.study) and self.junctions:
            row = self.table.marked_row or 0
            shown = self.junctions[row]
            self.sheet.present(study, shown, self.junctions[0])
            odd = study.genome.nuclear and not shown.rule
            rule = "⚠ neither GT-AG nor GC-AG" if odd else _RULES[shown.rule]
            self.caption.setText(
                f"{'Rival' if row else shown.gene.name}: {span_text(shown.intron, study.genome)}, "
                f"{counted(len(shown.intron), 'base')}, {rule}"
            )
            self._show_splicing(_seen_by_reads(shown, study))

    def _show_splicing(self, seen: Mapping[str, SplicedReads]) -> None:
        shares = [f"{name}: {spliced_share_text(each)}" for name, each in seen.items()]
        counts = [f"{name}: {splicing_text(each)}" for name, each in seen.items()]
        self.splicing.setText("; ".join(shares if len(seen) > 1 else counts))
        explained(self.splicing, "\n".join(["Of the reads that reach this intron", *counts]))
        self.splicing.setVisible(bool(seen))

    def _choose(self) -> None:
        if (study := self._workspace.study) and self.junctions:
            own, chosen = self.junctions[0], self.junctions[self.table.marked_row or 0]
            donor, strand = cuts_of(chosen)[0], chosen.gene.strand
            left = study.genome.wrap(donor - 1)
            self._workspace.marking.mark(Stretch((Span(left, left + 2),), strand), reveal=True)
            if chosen is not own:
                self.rival_chosen.emit(own.gene, chosen)


def _notice(gene: Gene, index: int | None) -> str:
    if index is None:
        return f"{gene.name} has no intron."
    return (
        f"{gene.name} skips {counted(len(gene.introns[index]), 'base')} here, which is no intron."
    )


def _seen_by_reads(junction: Junction, study: Study) -> dict[str, SplicedReads]:
    """By library."""
    return {
        reads.name: reads.junction_at(junction.intron, study.genome)
        for reads in study.document.reads
        if reads.aligned and reads.molecule is not Molecule.DNA
    }


def _row(junction: Junction, own: Junction, study: Study) -> Row:
    pairs = zip(cuts_of(junction), cuts_of(own), strict=True)
    moves = [(new - old) * own.gene.strand for new, old in pairs]
    residues = round((len(own.intron) - len(junction.intron)) / 3)
    if junction is own:
        effect = "as it is"
    elif junction.gains_stop:
        effect = "⚠ gains a stop"
    elif junction.mends_frame:
        effect = "mends the frame"
    elif junction.stops < own.stops:
        effect = "loses a stop"
    elif residues:
        effect = f"{abs(residues)} {'longer' if residues > 0 else 'shorter'}"
    else:
        effect = "changes" if junction.changes_protein else "the same"
    rule = junction.rule.value if junction.rule else "none"
    reads = sum(each.reads for each in _seen_by_reads(junction, study).values())
    shifts = (f"{move:+}" if move else "0" for move in moves)
    cells = *shifts, f"{junction.score:.1f}", rule, effect, f"{reads:,}"
    return Row(cells, bold=tuple(range(len(cells))) if junction is own else ())
