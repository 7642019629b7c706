"""Autosaves. Each open project has a file of its own, and a lock that shows it is still open."""

import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO, NamedTuple

import platformdirs

from cristae.curation.project_file import (
    SUFFIX,
    Contents,
    pack_project,
    project_bytes,
    unpack_project,
)
from cristae.errors import CristaeError
from cristae.formats.text import write_atomically
from cristae.locks import acquire


class Leftover(NamedTuple):
    """Unsaved work of a process that is gone. `damage` says why it cannot be read, if so."""

    file: Path
    written: datetime
    genomes: tuple[str, ...] = ()
    project: Path | None = None
    damage: str = ""

    def discard(self) -> None:
        Autosave.taken_over(self.file).end(keep=False)


class Autosave:
    def __init__(self, folder: Path) -> None:
        self.file = folder / f"{secrets.token_hex(8)}{SUFFIX}"
        self._lock: BinaryIO | None = None

    @classmethod
    def taken_over(cls, file: Path) -> "Autosave":
        autosave = cls(file.parent)
        autosave.file = file
        autosave._claim()
        return autosave

    def write(self, contents: Contents) -> None:
        self._claim()
        write_atomically(self.file, pack_project(contents))

    def clear(self) -> None:
        with suppress(OSError):
            self.file.unlink()

    def end(self, *, keep: bool) -> None:
        if self._lock is None:
            return
        if not keep:
            self.clear()
        self._lock.close()
        self._lock = None
        if not self.file.exists():
            with suppress(OSError):
                self.file.with_suffix(".lock").unlink()

    def _claim(self) -> None:
        try:
            self._lock = self._lock or acquire(self.file.with_suffix(".lock"))
        except OSError as error:
            raise CristaeError(f"{self.file.parent}: cannot autosave: {error.strerror}") from error
        if self._lock is None:
            raise CristaeError("this work is open in another window")


def recovery_folder() -> Path:
    """Not beside the project, which may be read-only, or not yet saved at all."""
    return platformdirs.user_state_path("cristae", appauthor=False) / "recovery"


def leftovers(folder: Path | None = None) -> list[Leftover]:
    """The autosaves that no open project owns, newest first."""
    found, folder = [], folder or recovery_folder()
    # A window that was killed with nothing unsaved has left only its lock, which `end` removes.
    locked = (lock.with_suffix(SUFFIX) for lock in folder.glob(f"{'[0-9a-f]' * 16}.lock"))
    for file in {*folder.glob(f"*{SUFFIX}"), *locked}:
        # Either it is in use, or it has just been removed.
        with suppress(CristaeError, OSError):
            autosave = Autosave.taken_over(file)
            try:
                found.append(_described(file))
            finally:
                autosave.end(keep=True)
    return sorted(found, key=lambda leftover: leftover.written, reverse=True)


def _described(file: Path) -> Leftover:
    written = datetime.fromtimestamp(file.stat().st_mtime)
    try:
        contents = unpack_project(project_bytes(file), file)
    except CristaeError as error:
        return Leftover(file, written, damage=str(error))
    names = tuple(document.genome.name for document in contents.documents)
    return Leftover(file, written, names, Path(contents.origin.path) if contents.origin else None)
