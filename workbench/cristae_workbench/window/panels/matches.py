"""The best matches between ORFs and families, and the chosen one's alignment."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QPushButton

from cristae.genome import Feature
from cristae.reports.checklist_tables import advice_text, alignment_text, match_cells
from cristae.reports.wording import sentence, span_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import bind
from cristae_workbench.window.widgets.canvas import letter_font
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages, explained
from cristae_workbench.window.widgets.table import Row, Table

_IDLE = "Select an ORF and press J to identify it, or search for a gene from the Checklist."
_COLUMNS = {
    "Family": "The gene that it may be",
    "ORF": "Its name, its first and last base, and its strand",
    "Residues": "The ORF's length",
    "Identical": "The share of the matched residues that are the family's commonest",
    "Covers": "The share of the family's length that is matched",
    "Match": "Sure, likely, or weak",
}
_NUMBERS = 9
"""Letters that a line of the alignment needs beside its name and its residues."""


class MatchPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_IDLE)
        self._matching = workspace.matching
        self.table = Table("Choose one to see its alignment", _COLUMNS, numbers=(2, 3, 4), wide=5)
        self.alignment = explained(
            QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap),
            "The ORF over the family's commonest residues. + is a residue that the family favours",
        )
        self.alignment.setFont(letter_font(self))
        self.alignment.setMinimumHeight(self.fontMetrics().height())
        self.advice, self.take = ElidedLabel(muted=True), QPushButton()
        foot = hbox((self.advice, 1), self.take)
        vbox(self.table, (self.alignment, 1), foot, on=self.page, margins=(2, 0, 2, 2), spacing=2)
        self.table.itemSelectionChanged.connect(self._visit)
        self.table.itemClicked.connect(self._visit)
        self._matching.changed.connect(self._mirror)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.take, actions["review.take_match"], "Curate it so, which can be undone")

    def _mirror(self) -> None:
        question, answer = self._matching.question, self._matching.result
        chosen = self._matching.chosen
        self.setCurrentIndex(chosen is not None)
        if not (question and answer and chosen):
            self.notice.setText(self._notice())
            return
        rows = []
        for each in answer.candidates:
            cds = each.cds
            place = f"{cds.name}  {span_text(cds.span, question.study.genome)} {cds.strand.symbol}"
            cells = each.match.family, place, *match_cells(each.residues, each.match)
            rows.append(Row(cells, str(each.match.strength), (0, 5) if each.match.names else ()))
        self.table.show_rows(rows)
        self.table.mirror_row(self._matching.index)
        height = self.table.header().sizeHint().height() + 2 * self.table.frameWidth()
        self.table.setFixedHeight(height + len(rows) * self.table.sizeHintForRow(0))
        self.take.setText(f"Name it {chosen.match.family}")
        self.take.setEnabled(chosen.nameable)
        self.advice.setText(advice_text(chosen))
        self._write_alignment()

    def _notice(self) -> str:
        question, answer = self._matching.question, self._matching.result
        if not question:
            return _IDLE
        if answer:
            if isinstance(question.about, Feature):
                return sentence(answer.obstacle or f"no family resembles {question.about.name}")
            none = f"no ORF outside the known genes resembles {question.about}"
            return sentence(answer.obstacle or none)
        if isinstance(question.about, Feature):
            return f"Comparing {question.about.name} with every family…"
        return f"Searching for {question.about}…"

    def _write_alignment(self) -> None:
        if chosen := self._matching.chosen:
            name, letter = chosen.cds.name, self.alignment.fontMetrics().horizontalAdvance("M")
            room = (self.width() - 30) // letter - max(len(name), len(chosen.match.family))
            width = max((room - _NUMBERS) // 10, 2) * 10
            self.alignment.setPlainText(alignment_text(name, chosen.match, width).rstrip())

    def _visit(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._matching.visit(row)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._write_alignment()
