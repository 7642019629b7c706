"""The table of the places where the curator's evidence and the annotation disagree."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QPushButton

from cristae.curation.disputes.claims import Claim
from cristae.curation.disputes.values import Testimony
from cristae.genome import Genome
from cristae.reports.disputes import (
    claim_text,
    gene_name,
    others_text,
    place_of,
    statement,
    support_text,
    threshold_text,
)
from cristae.reports.wording import position_text, span_text
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.review.disputes import Listed
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import bind
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages, explained
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "At": "The first base that is disputed",
    "Gene": "The curated gene where there is one, and else the predicted",
    "The evidence says": "How the gene would be if the evidence is right",
    "Source": "The strongest, and how many more object to this place",
    "Support": "The reads that say so, of all that speak of this place; or else the hints",
    "Wins at": "The least bonus of this source at which the prediction agrees with it",
    "Opposed by": "Your other sources that have this place as it is annotated",
}
_LONGEST_NAME = 16
_EVERY_SOURCE = "All sources"
_NO_EVIDENCE = "Load reads, hints or proteins, and the places where they disagree are listed here."


class DisputePanel(NoticePages):
    counted = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_NO_EVIDENCE)
        self._workspace, self._disputes = workspace, workspace.disputes
        self.table = Table("The strongest first. Enter goes there", _COLUMNS, numbers=(), wide=2)
        self.source = explained(QComboBox(), "List the places that one source objects to")
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.source.setMaximumWidth(170)
        self.message = explained(ElidedLabel(muted=True), "What other sources say of this place")
        self.take = QPushButton("Use this (Y)")
        foot = hbox(self.source, (self.message, 1), self.take)
        vbox((self.table, 1), foot, on=self.page, margins=(2, 0, 2, 2), spacing=3)
        self.table.itemSelectionChanged.connect(self._choose)
        self.table.itemClicked.connect(self._visit)
        self.table.itemActivated.connect(self._visit)
        self.source.activated.connect(lambda: self._disputes.show_source(self.source.currentData()))
        self._disputes.changed.connect(self._fill)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.take, actions["review.take_side"], "Make the gene as the evidence has it here")

    def _choose(self) -> None:
        self._disputes.choose(self.table.marked_row)

    def _visit(self) -> None:
        if (row := self.table.currentIndex().row()) >= 0:
            self._disputes.visit(row)

    def _fill(self) -> None:
        disputes, found = self._disputes, self._disputes.result
        self.table.show_rows([self._row(each, found.genome) for each in disputes.rows if found])
        opposed = any(each.testimony.opponents for each in disputes.rows)
        self.table.setColumnHidden(len(_COLUMNS) - 1, not opposed)
        self.table.mirror_row(disputes.row)
        self.take.setEnabled(disputes.row is not None)
        with QSignalBlocker(self.source):
            self.source.clear()
            for source in (None, *(found.tallies if found else ())):
                self.source.addItem(group_title(source or _EVERY_SOURCE), source)
            self.source.setCurrentIndex(max(self.source.findData(disputes.source), 0))
        self.message.setText(self._message())
        study, document = self._workspace.study, self._workspace.document
        if found:
            self.notice.setText("Your evidence agrees with the annotation everywhere.")
        elif study and document and (study.own_groups or document.reads):
            self.notice.setText("Comparing…")
        else:
            self.notice.setText(_NO_EVIDENCE)
        self.setCurrentIndex(bool(found and found.places))
        self.counted.emit(len(found.places) if found else 0)

    def _message(self) -> str:
        disputes, found = self._disputes, self._disputes.result
        if found and (chosen := disputes.chosen):
            return others_text(*chosen, found.genome) or self._bonus_text(chosen.testimony)
        if disputes.total > len(disputes.rows):
            return f"The strongest {len(disputes.rows):,} of {disputes.total:,}"
        return "Enter goes to a place" if disputes.rows else "This source agrees everywhere"

    def _bonus_text(self, testimony: Testimony) -> str:
        if not isinstance(testimony.says, Claim):
            return "No bonus changes a base"
        bonus = self._workspace.bonuses.groups.get(testimony.source, 0)
        return f"The bonus of {group_title(testimony.source)} is now {bonus:g}"

    def _row(self, listed: Listed, genome: Genome) -> Row:
        (place, own), known = listed, self._disputes.thresholds
        span, others = place_of(own, genome), (e.source for e in place.testimonies if e is not own)
        wins = threshold_text(own, known.get(own) if known else None)
        weighed = isinstance(own.says, Claim)
        cells = (
            position_text(span.start, genome),
            gene_name(own),
            claim_text(own, genome),
            _first_of(tuple(map(group_title, (own.source, *others)))),
            support_text(own),
            wins or ("…" if known is None and weighed else ""),
            _first_of(own.opponents),
        )
        details = [f"{own.source}: {statement(own, genome)}", span_text(span, genome)]
        details += filter(None, [self._bonus_text(own), others_text(place, own, genome)])
        if own.opponents:
            details.append(f"Opposed by {', '.join(own.opponents)}")
        return Row(cells, "\n".join(details))


def _first_of(sources: Sequence[str]) -> str:
    """A file's long name must not crowd out the other columns."""
    if not sources:
        return ""
    first = (
        sources[0] if len(sources[0]) <= _LONGEST_NAME else f"{sources[0][: _LONGEST_NAME - 1]}…"
    )
    return f"{first} +{len(sources) - 1}" if sources[1:] else first
