"""What To do shows once its queue is empty: the steps that lead to a file."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from cristae.reports.wording import counted
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import action_button
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel


class FinishPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.buttons: dict[str, QPushButton] = {}
        self.problems, self.organism = ElidedLabel(), ElidedLabel()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        workspace.findings.changed.connect(self._mirror)
        workspace.document_changed.connect(self._mirror)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        heading, grid = PlainLabel("Before you submit", bold=True), QGridLayout(self)
        grid.setContentsMargins(10, 10, 10, 10)
        grid.addWidget(heading, 0, 0, 1, 2)
        steps = (
            (self.problems, "Show", "review.next_problem"),
            (self.organism, "Name…", "genome.organism"),
            (ElidedLabel("The project"), "Save", "file.save"),
            (ElidedLabel("A GenBank record"), "Export…", "export.genbank"),
            (ElidedLabel("A table for NCBI"), "Export…", "export.table"),
        )
        for row, (label, text, id) in enumerate(steps, 1):
            self.buttons[id] = action_button(text, actions[id])
            grid.addWidget(label, row, 0)
            grid.addWidget(self.buttons[id], row, 1)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(len(steps) + 1, 1)

    def _mirror(self) -> None:
        report, document = self._workspace.findings.result, self._workspace.latest
        count = len(report.problems) if report else 0
        verdict = f"⚠ {counted(count, 'problem')}" if count else "✓ No problems"
        self.problems.setText(verdict if report else "Checking…")
        self.buttons["review.next_problem"].setEnabled(bool(count))
        name = document.organism if document else ""
        self.organism.setText(f"✓ {name}" if name else "⚠ No organism is named")
