"""The actions that take a project to a database and to a paper."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING

from cristae_workbench.state.publishing.samples import Samples
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import Action
from cristae_workbench.window.dialogs.authors import ask_for_authors
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.dialogs.samples import SamplesDialog
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.submission import SubmissionPanel

if TYPE_CHECKING:
    from cristae_workbench.window.dialogs.report import ReportDialog

_ONLY_MITOCHONDRIA = "this is only for mitochondrial genomes"


def publishing_actions(
    window: DockedWindow,
    space: Workspace,
    chooser: PathChooser,
    samples: Samples,
    submission: SubmissionPanel,
) -> list[Action]:
    @cache
    def table() -> SamplesDialog:
        return SamplesDialog(window, space, samples, chooser)

    @cache  # It brings the engine with it.
    def report() -> ReportDialog:
        from cristae_workbench.window.dialogs.report import ReportDialog

        return ReportDialog(window, space, chooser)

    def fill_in(index: int, field: str) -> None:
        if field == "authors":
            ask_for_authors(window, samples)
        else:
            table().offer(index, field)

    submission.field_asked.connect(fill_in)
    return [
        Action("file.samples", "Samples…", "Ctrl+Alt+S",
               "Enter each genome's organism, strain, place and date, or read them from a table",
               lambda: table().offer(space.record_index), also="source qualifiers metadata"),
        Action("file.authors", "Authors…", "", "Name the authors and the title of a submission",
               partial(ask_for_authors, window, samples)),
        Action("file.submit", "Submit to a database…", "Ctrl+Alt+D",
               "Check all genomes, and write the files for NCBI, ENA or DDBJ",
               partial(window.focus_panel, "Submission"), also="GenBank BankIt validate"),
        Action("file.report", "Report for a paper…", "Ctrl+Alt+W",
               "Write the tables, alignments, maps and other figures of all genomes",
               partial(space.unless_nuclear, lambda: report().open(), _ONLY_MITOCHONDRIA),
               also="RSCU supermatrix Ka/Ks"),
    ]  # fmt: skip
