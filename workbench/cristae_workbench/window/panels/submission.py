"""What a database would object to in the whole project, and the way to its files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QComboBox

from cristae.curation.genome_set.titles import with_short_genus
from cristae.formats.insdc.databases import Database
from cristae.reports.wording import counted, sentence, span_text
from cristae_workbench.state.publishing.submitting import Submitting
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import Answer, ask, show_news
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.widgets.buttons import action_button, push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.lazy_panel import LazyPanel
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    explained,
    without_mnemonic,
)
from cristae_workbench.window.widgets.table import Row, Table

if TYPE_CHECKING:
    from cristae.curation.submission.objection import Objection

_COLUMNS = {
    "": "An error stops a submission, and a warning may draw a question",
    "Genome": "Empty for what is of the whole submission",
    "Finding": "What the database would object to",
    "Where": "The first and the last base",
    "Found by": "Cristae's own check, or NCBI's validator",
}
_SIGNS = {"error": "✗ Error", "warning": "⚠ Warning"}


class SubmissionPanel(LazyPanel):
    field_asked = Signal(int, str)
    """A genome's index, and the field of its sample or "authors"."""

    def __init__(self, space: Workspace, submitting: Submitting, chooser: PathChooser) -> None:
        super().__init__()
        self._space, self._submitting, self._chooser = space, submitting, chooser
        self.database = explained(QComboBox(), "The database that the files are for")
        self.database.addItems([each.name for each in Database])
        self.predicted = explained(
            QCheckBox("With unreviewed features"), "Include predicted features that have no verdict"
        )
        self.predicted.setChecked(submitting.predicted)
        self.table = Table("Choose one to go there", _COLUMNS, numbers=(), wide=2)
        self.pages = NoticePages(page=self.table)
        self.verdict = explained(ElidedLabel(), "What the check found")
        self.fix = push_button("Fix", "Mend the chosen one. An edit can be undone", self._fix)
        self.write = push_button(
            "Write the files…", "Into a folder. Nothing is sent", self._ask_to_write
        )
        self._catch_up = self.once_seen(self._check)
        self.database.currentIndexChanged.connect(self._choose)
        self.predicted.toggled.connect(self._choose)
        self.table.itemSelectionChanged.connect(self._visit)
        self.table.itemClicked.connect(self._visit)
        submitting.changed.connect(self._fill)
        for event in (space.settled, space.annotations.changed, space.annotations.surveyed):
            event.connect(self._catch_up)
        space.document_changed.connect(self.once_seen(self._mirror))

    def offer(self, actions: Mapping[str, QAction]) -> None:
        samples = action_button("Samples…", actions["file.samples"])
        authors = action_button("Authors…", actions["file.authors"])
        head = hbox(self.database, samples, authors, self.predicted, STRETCH, self.write)
        foot = hbox((self.verdict, 1), self.fix)
        vbox(head, (self.pages, 1), foot, on=self, margins=(2, 2, 2, 2), spacing=3)

    @property
    def chosen(self) -> Objection | None:
        result, row = self._submitting.result, self.table.marked_row
        return result.objections[row] if result and row is not None else None

    def _choose(self, *_: object) -> None:
        self._submitting.database = Database[self.database.currentText()]
        self._submitting.predicted = self.predicted.isChecked()
        self._check()

    def _check(self) -> None:
        self._submitting.catch_up()
        self._mirror()

    def _fill(self) -> None:
        result = self._submitting.result
        rows = list(map(self._row, result.objections)) if result else []
        row = self.table.marked_row
        self.table.show_rows(rows)
        self.table.mirror_row(None if row is None or not rows else min(row, len(rows) - 1))
        self._mirror()

    def _row(self, objection: Objection) -> Row:
        assert self._submitting.result
        title = where = ""
        if (index := objection.index) is not None:
            genome, titles = (
                self._submitting.result.submission.entries[index].member.genome,
                self._space.genome_set.titles,
            )
            title = with_short_genus(titles[index]) if index < len(titles) else genome.name
            where = span_text(objection.span, genome) if objection.span else ""
        cells = _SIGNS[objection.severity], title, objection.message, where, objection.by
        return Row(cells, f"{sentence(objection.message)} [{objection.code}]")

    def _mirror(self) -> None:
        submitting, chosen = self._submitting, self.chosen
        result, current = submitting.result, submitting.current
        waiting = submitting.hindrance or "Checking…"
        self.verdict.setText(result.verdict if result and current else waiting)
        self.pages.notice.setText("Nothing stands in the way." if current else waiting)
        self.pages.setCurrentIndex(bool(result and result.objections))
        self.write.setEnabled(current)
        self.fix.setEnabled(bool(chosen and (chosen.field or (chosen.fix and current))))
        if chosen and chosen.fix:
            self.fix.setText(without_mnemonic(chosen.fix.title))
        else:
            self.fix.setText("Fill it in…" if chosen and chosen.field else "Fix")

    def _visit(self, *_: object) -> None:
        self._mirror()
        if (chosen := self.chosen) and not chosen.field:
            self._submitting.visit(chosen)

    def _fix(self) -> None:
        if (chosen := self.chosen) and chosen.fix:
            self._submitting.fix(chosen)
        elif chosen:
            self.field_asked.emit(chosen.index or 0, chosen.field)

    def _ask_to_write(self) -> None:
        assert self._submitting.result
        if errors := self._submitting.result.errors:
            question = (
                f"{self.database.currentText()} would refuse this, for {counted(errors, 'error')}."
            )
            anyway = Answer("&Write it anyway", "To look at it", self._write, destructive=True)
            ask(self, question, anyway)
        else:
            self._write()

    def _write(self) -> None:
        folder = self._chooser.folder("submission")
        if not (folder and (result := self._submitting.result)):
            return
        news = f"Wrote the submission to {folder}. Read preview.gb there before you send it."
        self._submitting.write(folder, lambda: show_news(self, news, result.submission.renamings))
