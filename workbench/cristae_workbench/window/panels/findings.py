"""The lists of problems and of differences from the prediction."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Signal

from cristae.reports.grades import percent_text
from cristae.reports.wording import sentence, span_text
from cristae_workbench.state.review.findings import Finding, Report
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.frameshift_choice import FrameshiftChoice
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    explained,
    without_mnemonic,
)
from cristae_workbench.window.widgets.table import Row, Table

_PLACE = {"Where": "The first and the last base"}
_PROBLEMS = {
    "Problem": "What is wrong",
    **_PLACE,
    "Fix": "The edit that mends it, where one is clear",
}
_CHOOSE = "An error, real, or a pseudogene?"
_DIFFERENCES = {
    "Difference": "A stretch of a conserved gene that the two sides read differently",
    **_PLACE,
    "Curated": "The probability of the curated gene. It is 0 if the decoder has no such candidate",
    "Predicted": "The probability of the predicted gene",
}


class FindingsPanel(NoticePages):
    counted = Signal(int)
    visited = Signal()

    def __init__(
        self,
        workspace: Workspace,
        columns: Mapping[str, str],
        listed: Callable[[Report], tuple[Finding, ...]],
        cells: Callable[[Finding], tuple[str, ...]],
        none: str,
    ) -> None:
        """`cells` gives a finding's message, and then what follows its place."""
        super().__init__()
        self._workspace, self._listed, self._cells, self._none = workspace, listed, cells, none
        self.findings: tuple[Finding, ...] = ()
        self._last_row = -1
        numbers = [n for n, title in enumerate(columns) if title in ("Curated", "Predicted")]
        self.table = Table("Choose one to go there", columns, numbers=numbers)
        self.message = explained(ElidedLabel(muted=True), "The chosen row")
        self.fix = push_button("Fix", "Make this edit, which can be undone (Shift+N)", self._fix)
        self.choice = FrameshiftChoice(workspace, wide=True)
        foot = hbox((self.message, 1), self.fix, (self.choice, 1))
        vbox((self.table, 1), foot, on=self.page, margins=(2, 0, 2, 2), spacing=3)
        self.table.itemSelectionChanged.connect(self._visit)
        self.table.itemClicked.connect(self._visit)
        workspace.findings.changed.connect(self._fill)
        workspace.mending.changed.connect(self._mirror_suspect)

    @property
    def chosen(self) -> Finding | None:
        return None if (row := self.table.marked_row) is None else self.findings[row]

    def step(self) -> None:
        """Once a finding is mended, the next one has its row."""
        self._workspace.findings.now()
        if self.findings:
            row = self._last_row + 1 if self.chosen else max(self._last_row, 0)
            self.table.mirror_row(row % len(self.findings))
            self._visit()

    def _fill(self) -> None:
        report, chosen = self._workspace.findings.result, self.chosen
        self.findings = self._listed(report) if report else ()
        rows = [self._row(each, report) for each in self.findings] if report else []
        self.table.show_rows(rows)
        self.table.mirror_row(self.findings.index(chosen) if chosen in self.findings else None)
        begun = report and any(each.kind == "CDS" for each in report.document.features)
        idle = self._none if begun else "No protein gene is curated yet."
        self.notice.setText(idle if report else "Checking…")
        self.setCurrentIndex(bool(rows))
        self._mirror_suspect()
        self.counted.emit(len(rows))

    def _row(self, finding: Finding, report: Report) -> Row:
        message, *more = self._cells(finding)
        return Row((message, span_text(finding.span, report.document.genome), *more), message)

    def _mirror_suspect(self) -> None:
        """The choice is about the current suspect, however the curator came to it."""
        suspect = self._workspace.mending.current
        if self.chosen is None or self.chosen.frameshift:
            listed = suspect and suspect.finding in self.findings
            self.table.mirror_row(
                self.findings.index(suspect.finding) if suspect and listed else None
            )
        self._mirror_fix()

    def _mirror_fix(self) -> None:
        chosen = self.chosen
        suspect = self._workspace.mending.current if chosen and chosen.frameshift else None
        self.choice.present(suspect)
        self.message.setVisible(not suspect)
        self.fix.setVisible(not suspect)
        self.fix.setEnabled(bool(suspect or (chosen and chosen.fix)))
        self.fix.setText(without_mnemonic(chosen.fix.title) if chosen and chosen.fix else "Fix")
        self.message.setText(sentence(self._cells(chosen)[0]) if chosen else "")

    def _visit(self) -> None:
        self._mirror_fix()
        if chosen := self.chosen:
            self._last_row = self.table.marked_row or 0
            self.visited.emit()
            self._workspace.findings.visit(chosen)

    def _fix(self) -> None:
        if (chosen := self.chosen) and chosen.frameshift:
            self.choice.correct.click()
        elif chosen:
            self._workspace.findings.fix(chosen)


def problems_panel(workspace: Workspace) -> FindingsPanel:
    def cells(found: Finding) -> tuple[str, ...]:
        return found.message, _CHOOSE if found.frameshift else found.fix.title if found.fix else ""

    none = "The curated features have no problems."
    return FindingsPanel(workspace, _PROBLEMS, lambda report: report.problems, cells, none)


def differences_panel(workspace: Workspace) -> FindingsPanel:
    def cells(found: Finding) -> tuple[str, ...]:
        return f"{found.name}: {found.message}", *map(percent_text, found.chances)

    none = "The curated conserved genes agree with the prediction."
    return FindingsPanel(workspace, _DIFFERENCES, lambda report: report.differences, cells, none)
