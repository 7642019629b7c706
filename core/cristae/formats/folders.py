"""A folder of results, in which no file of an earlier run is left to pass for one of the last."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.text import Content, FilePath, write_atomically, write_together
from cristae.formats.writing import protect_inputs


def make_folder(folder: Path) -> None:
    """Called before long work, so that a bad place fails at once."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError("this is a file, and a folder is needed", folder) from None
    except OSError as error:
        raise InputError(f"the folder cannot be made: {error.strerror}", folder) from None


class ResultFolder:
    """A hidden list names the files of each `kind` of result. No other file is ever deleted."""

    def __init__(self, path: Path, kind: str, inputs: Iterable[FilePath] = ()) -> None:
        self.path, self._list = path, path / f".cristae-{kind}"
        self._inputs = list(inputs)
        self.written: list[str] = []

    @property
    def is_foreign(self) -> bool:
        """Whether it has files, and never had such a result."""
        with suppress(OSError):
            return any(self.path.iterdir()) and not self._list.exists()
        return False

    def protect(self, names: Iterable[str]) -> None:
        """Raises InputError if one of these is an input."""
        protect_inputs((self.path / name for name in names), self._inputs)

    def write(self, files: Mapping[str, Content]) -> None:
        """All of them or none, by their names within the folder."""
        self.protect(files)
        paths = {self.path / name: data for name, data in files.items()}
        for folder in {path.parent for path in paths}:
            make_folder(folder)
        write_together(paths)
        self.written += files

    def finish(self) -> None:
        """Delete what the last run wrote and this one did not."""
        root, earlier = self.path.resolve(), set[str]()
        with suppress(OSError):
            earlier = set(self._list.read_text("utf-8", "replace").splitlines())
        # macOS and Windows take names that differ only in case for the same file.
        fresh = {name.casefold() for name in self.written}
        for name in (name for name in earlier if name.casefold() not in fresh):
            with suppress(OSError, ValueError):
                if (root / name).resolve().is_relative_to(root):
                    self.protect([name])
                    (root / name).unlink()
        write_atomically(self._list, "".join(f"{name}\n" for name in self.written))
