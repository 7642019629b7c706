"""The file dialogs. Each begins in the folder of the most recent file."""

import re
from collections.abc import Callable, Sequence
from itertools import chain, count
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from cristae.errors import CristaeError
from cristae.formats.folders import ResultFolder
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.preferences import Preferences

ANNOTATIONS = "Annotations (*.gff *.gff3 *.gb *.gbk *.gbff *.gz)"


class PathChooser:
    """`kinds` are Qt's name filters, such as "Models (*.model)". All files are offered too."""

    def __init__(self, window: QWidget, workspace: Workspace, preferences: Preferences) -> None:
        self._window, self._workspace, self._preferences = window, workspace, preferences

    def several(self, title: str, *kinds: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(*self._arguments(title, "", kinds))
        return [Path(name) for name in names]

    def one(self, title: str, *kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(*self._arguments(title, "", kinds))
        return Path(name) if name else None

    def folder(self, kind: str) -> Path | None:
        """For a result of many files. Within a folder of other files, it gets one of its own."""
        title, start = f"Write the {kind} into a folder", str(self._preferences.folder)
        if not (name := QFileDialog.getExistingDirectory(self._window, title, start)):
            return None
        inner = (Path(name, f"{kind}_{number}") for number in count(2))
        choices = chain([Path(name), Path(name, kind)], inner)
        return next(each for each in choices if not ResultFolder(each, kind).is_foreign)

    def to_save(self, title: str, kind: str, suffix: str, stem: str = "") -> Path | None:
        """With no `stem`, the suggestion is named after the shown genome."""
        if not stem and self._workspace.latest:
            stem = re.sub(r"[^\w.-]", "_", self._workspace.latest.genome.name)
        kinds = [f"{kind} (*.{suffix.rpartition('.')[2]})"]
        name, _ = QFileDialog.getSaveFileName(*self._arguments(title, stem + suffix, kinds))
        return Path(name) if name else None

    @property
    def project_stem(self) -> str:
        """A name for a file that has all the genomes. Empty if there is only one."""
        project = self._workspace.project
        if not (project and project.histories[1:]):
            return ""
        return project.path.stem if project.path else f"{len(project.histories)}_genomes"

    def to_export(self, title: str, suffix: str, stem: str = "") -> Path | None:
        # The infix keeps the suggestion from being the name of the input or its reference.
        return self.to_save(f"Export {title}", title, f".curated{suffix}", stem)

    def save_file(self, title: str, suffix: str, write: Callable[[Path], str]) -> bool:
        """Ask where, and write there. `write` says what it has saved."""
        if not (path := self.to_export(title, suffix)):
            return False
        try:
            self._workspace.told.emit(f"Saved {write(path)} to {path}")
        except CristaeError as error:
            self._workspace.failed.emit("Exporting", error)
            return False
        return True

    def _arguments(
        self, title: str, name: str, kinds: Sequence[str]
    ) -> tuple[QWidget, str, str, str]:
        filters = ";;".join([*kinds, "All files (*)"])
        return self._window, title, str(self._preferences.folder / name), filters
