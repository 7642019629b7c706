"""What To do shows once its queue is empty: the steps that lead to a file."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QGridLayout, QPushButton

from cristae.curation.genome_set.titles import with_short_genus
from cristae.formats.names import UNKNOWN_ORGANISM
from cristae.reports.wording import counted
from cristae_workbench.state.genome_set.tables import in_genome
from cristae_workbench.state.review.set_problems import SetProblems
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import action_button
from cristae_workbench.window.widgets.lazy_panel import LazyPanel
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel


class FinishPage(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._all = workspace, SetProblems(workspace)
        self.buttons: dict[str, QPushButton] = {}
        self.problems, self.organism = ElidedLabel(), ElidedLabel()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        workspace.findings.changed.connect(self._mirror)
        for event in (workspace.document_changed, workspace.genome_set.changed, self._all.changed):
            event.connect(self._mirror)
        workspace.genome_set.changed.connect(self.once_seen(self._all.catch_up))

    def offer(self, actions: Mapping[str, QAction]) -> None:
        heading, grid = PlainLabel("Before you submit", bold=True), QGridLayout(self)
        grid.setContentsMargins(10, 10, 10, 10)
        grid.addWidget(heading, 0, 0, 1, 2)
        steps = (
            (self.problems, "Show", "review.next_problem"),
            (self.organism, "Samples…", "file.samples"),
            (ElidedLabel("The project"), "Save", "file.save"),
            (ElidedLabel("A GenBank record"), "Export…", "export.genbank"),
            (ElidedLabel("Files for a database"), "Submit…", "file.submit"),
            (ElidedLabel("Tables and figures"), "Report…", "file.report"),
        )
        for row, (label, text, id) in enumerate(steps, 1):
            run = self._show_problem if label is self.problems else QAction.trigger
            self.buttons[id] = action_button(text, actions[id], run)
            grid.addWidget(label, row, 0)
            grid.addWidget(self.buttons[id], row, 1)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(len(steps) + 1, 1)

    def _counts(self) -> list[int] | None:
        """The problems of each genome, or None while they are being counted."""
        if self._all.inputs():
            return self._all.result if self._all.current else None
        report = self._workspace.findings.result
        return [len(report.problems)] if report else None

    def _show_problem(self, action: QAction) -> None:
        """One of the shown genome, or else of the next genome that has any."""
        here = self._workspace.record_index
        faulty = [index for index, count in enumerate(self._counts() or ()) if count]
        if faulty:
            index = next((each for each in faulty if each >= here), faulty[0])
            in_genome(self._workspace, index, action.trigger)

    def _mirror(self) -> None:
        counts, project = self._counts(), self._workspace.project
        self.problems.setText(self._verdict(counts) if counts else "Checking…")
        self.buttons["review.next_problem"].setEnabled(any(counts or ()))
        names = [each.organism for each in project.documents] if project else [""]
        if bare := sum(name in ("", UNKNOWN_ORGANISM) for name in names):
            whose = f" for {counted(bare, 'genome')}" if names[1:] else ""
            self.organism.setText(f"⚠ No organism is named{whose}")
        else:
            self.organism.setText("✓ Every organism is named" if names[1:] else f"✓ {names[0]}")

    def _verdict(self, counts: list[int]) -> str:
        faulty = [index for index, count in enumerate(counts) if count]
        text = f"⚠ {counted(sum(counts), 'problem')}" if faulty else "✓ No problems"
        if len(counts) == 1:
            return text
        if len(faulty) == 1:
            return f"{text} in {with_short_genus(self._workspace.genome_set.titles[faulty[0]])}"
        return f"{text} in {len(faulty or counts):,} genomes"
