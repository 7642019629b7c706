"""Saving the project and exporting from it, and asking before work would be lost."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog, QMainWindow

from cristae.curation import Document, Status
from cristae.curation.project_file import SUFFIX
from cristae.errors import CristaeError, ProjectConflictError
from cristae.formats.writing import submission_warnings
from cristae_workbench.state.descriptions import counted
from cristae_workbench.state.files import exports
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import Answer, ask, show_warnings
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.wording import sentence, span_text

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast

Next = Callable[[], object]
_MOST_NAMES = 8


def _nothing() -> None:
    pass


class Saving:
    """`then` is what was waiting for a save. It is dropped if the save fails or is cancelled."""

    def __init__(self, window: QMainWindow, workspace: Workspace, preferences: Preferences) -> None:
        self._window, self._workspace, self._preferences = window, workspace, preferences
        self._storage = workspace.storage
        self.only_shown = False
        """Whether an export leaves out the other records."""

    def before_leaving(self, then: Next) -> None:
        if not self._storage.modified:
            then()
            return
        assert self._workspace.latest
        name = self._storage.file_name or self._workspace.latest.genome.name
        ask(
            self._window,
            f"Your work on {name} is not saved.",
            Answer("&Save", "Save the project, and go on", partial(self.save, then)),
            Answer("&Discard", "Lose the edits since the last save", then, destructive=True),
        )

    def save(self, then: Next = _nothing) -> None:
        if self._storage.project and self._storage.project.path:
            self._write(None, then, overwrite=False)
        else:
            self.save_as(then)

    def save_as(self, then: Next = _nothing) -> None:
        if path := self._ask_for_path("Save the project", "Projects", SUFFIX):
            # The file dialog has asked about replacing only the name as it was typed.
            whole = path if path.suffix.lower() == SUFFIX else path.with_name(path.name + SUFFIX)
            self._write(whole, then, overwrite=whole == path)

    def export(self, export: exports.Export) -> None:
        """The curated features. Predicted ones go in if there are none, or if the user says."""
        if self.only_shown:
            self._ask_about_predicted(export)
        else:
            self._workspace.outlook.complete(partial(self._ask_about_predicted, export))

    def _ask_about_predicted(self, export: exports.Export) -> None:
        if not (sources := self._sources()):
            self._workspace.refused.emit("the genome is being analysed; export it after that")
            return
        begun = (pair for pair in sources if not exports.untouched(pair[0]))
        left = [each.name for pair in begun for each in exports.uncurated(*pair)]
        write, scope = partial(self._export, export, sources), self._scope(sources)
        if not left and scope and any(exports.untouched(document) for document, _ in sources):
            again = Answer("&Export", "Export the genes that are decoded", partial(write, False))
            ask(self._window, scope, again)
            return
        if not left:
            write(False)
            return
        names = left[:_MOST_NAMES] + ["…"] * (len(left) > _MOST_NAMES)
        ask(
            self._window,
            f"The prediction has {counted(len(left), 'gene')} that you have not curated: "
            f"{', '.join(names)}" + f"\n\n{scope}" * bool(scope),
            Answer("Curated &only", "Export the Curated track as it is", partial(write, False)),
            Answer("&Include them", "Add them to this export", partial(write, True)),
        )

    def _scope(self, sources: Sequence[tuple[Document, Forecast]]) -> str:
        """What an export lacks, if it has a chromosome."""
        from cristae.curation.regions import in_regions

        study, long = self._workspace.study, [each for each, _ in sources if in_regions(each)]
        if not (study and long and long[0].model):
            return ""
        part = f", now {span_text(study.trusted, study.genome)}" * study.regional
        model = "FILE" if long[0].model.packed else long[0].model.name
        return (
            f"Of a chromosome, only the decoded region has predicted genes{part}. For those of the "
            f"whole sequence, run `cristae annotate --model {model}`."
        )

    def _sources(self) -> list[tuple[Document, Forecast]]:
        """Each record to export with its prediction, or none if any prediction is behind."""
        space, project, sources = self._workspace, self._storage.project, []
        if not project or space.latest is not space.document:
            return []
        for index in [self._storage.index] if self.only_shown else range(len(project.histories)):
            shown = index == self._storage.index
            if not (forecast := space.outlook.now() if shown else space.outlook.of(index)):
                return []
            sources.append((project.histories[index].document, forecast))
        return sources

    def save_file(self, title: str, suffix: str, write: Callable[[Path], str]) -> bool:
        """Ask where, and write there. `write` says what it has saved."""
        # The infix keeps the suggestion from being the name of the input or its reference.
        if not (path := self._ask_for_path(f"Export {title}", title, f".curated{suffix}")):
            return False
        try:
            self._workspace.told.emit(f"Saved {write(path)} to {path}")
        except CristaeError as error:
            self._workspace.failed.emit("Exporting", error)
            return False
        return True

    def _export(
        self, export: exports.Export, sources: Sequence[tuple[Document, Forecast]], predicted: bool
    ) -> None:
        records = [exports.record_of(*pair, predicted=predicted) for pair in sources]

        def write(path: Path) -> str:
            beside = "".join(f", with {file.name}," for file in export.write(path, records)[1:])
            genes = counted(sum(len(record.genes) for record in records), "protein gene")
            return genes + f" of {len(records):,} records" * (len(records) > 1) + beside

        if self.save_file(export.title, f".{export.endings[0]}", write) and export is exports.TABLE:
            notes = [note for record in records for note in submission_warnings(record)]
            if not all(record.organism for record in records):
                notes.append("Genome > Organism names it for the next export")
            if problems := self._workspace.findings.now().problems:
                notes.append(f"the Problems panel lists {counted(len(problems), 'problem')}")
            features = (each for document, _ in sources for each in document.features)
            if doubts := [each.name for each in features if each.status is Status.DOUBTFUL]:
                notes.append(f"still marked doubtful: {', '.join(doubts)}")
            if notes:
                show_warnings(self._window, "Saved. Before you submit it", notes)

    def _write(self, path: Path | None, then: Next, *, overwrite: bool) -> None:
        elsewhere = Answer("Save &as…", "Choose another place", partial(self.save_as, then))
        try:
            self._storage.save(path, overwrite=overwrite)
        except ProjectConflictError as error:
            again = partial(self._write, path, then, overwrite=True)
            replace = Answer("&Overwrite", "Lose what is in that file", again, destructive=True)
            ask(self._window, f"{error}.", elsewhere, replace)
        except CristaeError as error:
            text = f"Saving failed. Your work is still here.\n\n{sentence(str(error))}"
            ask(self._window, text, elsewhere)
        else:
            self._workspace.told.emit(f"Saved {self._storage.file_name}")
            then()

    def _ask_for_path(self, title: str, kind: str, suffix: str) -> Path | None:
        assert self._workspace.latest
        stem = re.sub(r"[^\w.-]", "_", self._workspace.latest.genome.name)
        filters = f"{kind} (*.{suffix.rpartition('.')[2]});;All files (*)"
        suggestion = self._preferences.folder / f"{stem}{suffix}"
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(suggestion), filters)
        return Path(name) if name else None
