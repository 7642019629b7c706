"""What a batch has finished, on disk, so that it holds little in memory and can be resumed.

Each entry is named by a digest of all that its result depends on. So a changed input or option
finds no entry, and nothing stale is ever used.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from importlib import resources
from pathlib import Path
from typing import Any

from cristae.errors import CristaeError
from cristae.formats.text import write_atomically
from cristae_workbench.cli.batch.pieces import OutputPiece, Settings
from cristae_workbench.request import Subject

FOLDER = ".cristae-resume"

_UNREADABLE = (OSError, ValueError, TypeError, LookupError)


def digest(*things: object) -> str:
    return hashlib.sha256(repr(things).encode(errors="backslashreplace")).hexdigest()[:32]


def run_key(settings: Settings) -> str:
    """It covers the release and every model that the run may use."""
    from importlib.metadata import version

    shipped = Path(str(resources.files("cristae_resources"))) / "models"
    own = settings.model, settings.rna_library
    files = [*sorted(shipped.iterdir()), *(Path(each) for each in own if each)]
    # Their repr leaves out the sequences.
    relatives = settings.relatives and asdict(
        replace(settings.relatives, alignment_path=None, tree_path=None)
    )
    return digest(version("cristae"), settings, relatives, list(map(_file_digest, files)))


def subject_key(subject: Subject) -> str:
    genome, preset = subject.genome, subject.preset
    # A set prints in another order in each process.
    switches = replace(preset, off=frozenset()), sorted(preset.off)
    given = subject.organism, subject.hints, subject.reference, subject.bonuses, subject.made
    # Their repr leaves out the coverage.
    reads = [(each, hashlib.sha256(each.packed).hexdigest()) for each in subject.reads]
    imported = [(each, each.features) for each in subject.features]
    return digest(asdict(genome), given, switches, reads, imported)


def _file_digest(path: Path) -> str:
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class RunJournal:
    """Pieces of files that are not yet whole, and receipts for those that are.

    They are in the `folder` of the results, if there is one. Another run may clear that at any
    time, so this one also has each of its pieces in its `own` folder.
    """

    def __init__(self, folder: Path | None, own: Path) -> None:
        self.resumable = folder is not None
        self._folder, self._own = (folder or own) / FOLDER, own

    def keep(self, key: str, piece: OutputPiece) -> None:
        (self._own / key).write_text(json.dumps(asdict(piece)))
        if self.resumable:
            self._write(key, asdict(piece))

    def piece(self, key: str) -> OutputPiece | None:
        with suppress(*_UNREADABLE):
            if not (own := self._own / key).exists():
                own.write_text(json.dumps(_intact(self._path(key))))
            return OutputPiece(**json.loads(own.read_bytes()))
        return None

    def sign(self, key: str, files: Iterable[Path], pieces: Sequence[OutputPiece]) -> None:
        """Record that these files are whole. `pieces` have no texts."""
        digests = list(map(_file_digest, files))
        self._write(key, {"files": digests, "pieces": list(map(asdict, pieces))})

    def receipt(self, key: str, files: Iterable[Path]) -> list[OutputPiece] | None:
        """The pieces that were signed for, if the files are still as they were written."""
        with suppress(*_UNREADABLE):
            data = _intact(self._path(key))
            if data["files"] == list(map(_file_digest, files)):
                return [OutputPiece(**each) for each in data["pieces"]]
        return None

    def drop(self, keys: Iterable[str]) -> None:
        for key in keys:
            self._path(key).unlink(missing_ok=True)
            (self._own / key).unlink(missing_ok=True)
        with suppress(OSError):
            self._folder.rmdir()  # Only once it is empty.

    def _path(self, key: str) -> Path:
        return self._folder / f"{key}.json"

    def _write(self, key: str, data: dict[str, Any]) -> None:
        text = json.dumps({"digest": digest(json.dumps(data)), **data})
        try:
            self._folder.mkdir(exist_ok=True)
            write_atomically(self._path(key), text)
        except (CristaeError, FileExistsError) as error:
            # Unless another run has just removed the empty folder, which costs only a resumption.
            if self._folder.exists() and not isinstance(error.__cause__, FileNotFoundError):
                raise


def _intact(path: Path) -> dict[str, Any]:
    data = dict(json.loads(path.read_bytes()))
    if data.pop("digest") != digest(json.dumps(data)):
        raise ValueError("the entry has been changed")
    return data
