"""The selected gene beside its relatives, under the question that it raises."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QPushButton, QToolButton

from cristae.reports.wording import counted
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.alignment_painter import Zoom
from cristae_workbench.window.widgets.alignment_view import AlignmentView
from cristae_workbench.window.widgets.figures import Figure
from cristae_workbench.window.widgets.frameshift_choice import FrameshiftChoice
from cristae_workbench.window.widgets.layouts import NO_MARGINS, hbox, vbox
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    PlainLabel,
    explained,
    tooltip,
)

if TYPE_CHECKING:
    from cristae.reports.answers import Worded
    from cristae_workbench.state.genome_set.lineup import Lineup

ANSWER_KEYS = "1", "2", "3", "4"
_IDLE = "Select a gene or an RNA to see it beside its relatives. F3 goes to the worst doubt."
_ZOOMS = {
    Zoom.WHOLE: ("Whole", "Fit the whole alignment into the panel"),
    Zoom.LETTERS: ("Letters", "Show residues, or the bases of an RNA. Ctrl+wheel zooms too"),
    Zoom.CODONS: ("Codons", "Show the codons, and the bases at the ends of introns"),
}


class AnswerLine:
    """The widgets of one answer."""

    def __init__(self, key: str) -> None:
        self.key, self.title = PlainLabel(key, bold=True), PlainLabel()
        self.chance = explained(
            PlainLabel(bold=True), "The chance that the whole gene is exactly so"
        )
        self.reasons, self.button = ElidedLabel(), explained(QPushButton(), "Answer so")
        self.button.setFixedHeight(self.button.fontMetrics().height() + 5)
        self.widgets = self.key, self.title, self.chance, self.reasons, self.button

    def present(self, answer: Worded | None) -> None:
        for widget in self.widgets:
            widget.setVisible(answer is not None)
        if answer:
            self.title.setText(answer.title)
            self.chance.setText(answer.chance)
            self.reasons.setText(answer.reasons)
            self.reasons.setToolTip(tooltip(answer.reasons))
            self.button.setText(answer.verb)
            explained(self.button, f"{answer.effect} ({self.key.text()})")


class RelativesPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_IDLE)
        self._workspace = workspace
        self._subject: object = None
        self.question, self.note = PlainLabel(bold=True), ElidedLabel(muted=True)
        self.view = AlignmentView(workspace)
        self.choice = FrameshiftChoice(workspace, wide=True)
        self.zooms: dict[Zoom, QToolButton] = {}
        for zoom, (text, purpose) in _ZOOMS.items():
            button = self.zooms[zoom] = explained(QToolButton(autoRaise=True), purpose)
            button.setText(text)
            button.setCheckable(True)
            button.clicked.connect(partial(self._zoom, zoom))
        self.answers, grid = list(map(AnswerLine, ANSWER_KEYS)), QGridLayout()
        for row, line in enumerate(self.answers):
            line.button.clicked.connect(partial(self._answer, row))
            for column, widget in enumerate(line.widgets):
                grid.addWidget(widget, row, column)
        grid.setColumnStretch(3, 1)
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(12)
        head = hbox(
            self.question, (self.note, 1), hbox(*self.zooms.values(), spacing=0), spacing=12
        )
        above = vbox(head, grid, self.choice, margins=(6, 0, 6, 2), spacing=0)
        vbox(above, (self.view, 1), on=self.page, margins=NO_MARGINS, spacing=0)
        self.view.zoomed.connect(self._show_zoom)
        workspace.lineups.changed.connect(self._present)
        workspace.mending.changed.connect(lambda: self.choice.present(workspace.mending.current))

    def offer(self, actions: Mapping[str, QAction]) -> None:
        """Its buttons need none of the menus' actions."""

    def figure(self) -> Figure | None:
        return self.view.figure() if self.currentWidget() is self.page else None

    def _present(self) -> None:
        if not (lineup := self._workspace.lineups.result):
            self._subject = None
            self.setCurrentWidget(self.notice)
            return
        self.setCurrentWidget(self.page)
        self.question.setText(lineup.heading)
        self.note.setText(self._note(lineup))
        for number, line in enumerate(self.answers):
            line.present(lineup.answers[number] if number < len(lineup.answers) else None)
        # An edit leaves the view where it is. Another gene, or an item of the queue, moves it.
        copy = lineup.reviewed.family.copies[lineup.row]
        subject = copy.index, copy.gene.name, self._workspace.review_queue.visits
        self.view.present(afresh=subject != self._subject)
        self._subject = subject
        self._show_zoom()

    def _note(self, lineup: Lineup) -> str:
        questions, notes = lineup.reviewed.questions[lineup.row], []
        if len(questions) > 1:
            notes.append(f"the first of {len(questions)} questions")
        for item in lineup.reviewed.items:
            if lineup.question in item.questions and len(item.indices) > 1:
                notes.append(f"the same in {counted(len(item.indices) - 1, 'other genome')}")
        # The remark of a question with no rivals stands in its first answer.
        remarks = (each.remark for n, each in enumerate(questions) if n or each.rivals)
        return "; ".join(filter(None, (*remarks, *notes)))

    def _answer(self, number: int, *_: object) -> None:
        self._workspace.answering.answer(number)

    def _zoom(self, zoom: Zoom, *_: object) -> None:
        self.view.zoom(zoom)

    def _show_zoom(self) -> None:
        lineup = self.view.drawing.lineup
        protein = bool(lineup and lineup.sheet.lines[0].row.protein)
        shown = self.view.drawing.zoom if protein else min(self.view.drawing.zoom, Zoom.LETTERS)
        self.zooms[Zoom.CODONS].setEnabled(protein)
        for zoom, button in self.zooms.items():
            button.setChecked(zoom is shown)
