"""Saving the project, and asking before work would be lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cristae.curation.project_file import SUFFIX
from cristae.errors import CristaeError, ProjectConflictError
from cristae.reports.wording import sentence
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import Answer, ask
from cristae_workbench.window.dialogs.paths import PathChooser

Next = Callable[[], object]


def _nothing() -> None:
    pass


class ProjectSaver:
    """`then` is what was waiting for a save. It is dropped if the save fails or is cancelled."""

    def __init__(self, window: QWidget, workspace: Workspace, chooser: PathChooser) -> None:
        self._window, self._workspace, self._chooser = window, workspace, chooser
        self._storage = workspace.storage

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
        if self._workspace.project and self._workspace.project.path:
            self._write(None, then, overwrite=False)
        else:
            self.save_as(then)

    def save_as(self, then: Next = _nothing) -> None:
        stem = self._chooser.project_stem
        if path := self._chooser.to_save("Save the project", "Projects", SUFFIX, stem):
            # The file dialog has asked about replacing only the name as it was typed.
            suffixed = path if path.suffix.lower() == SUFFIX else path.with_name(path.name + SUFFIX)
            self._write(suffixed, then, overwrite=suffixed == path)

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
