"""The libraries that Qt's wheels expect of a Linux system, and the packages that have them."""

import csv
import ctypes
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

from cristae.errors import CristaeError

_INSTALL = {"apt-get": "install", "dnf": "install", "pacman": "-S"}


def missing_libraries() -> str:
    """Which are missing, and the command that installs them. Empty if none is."""
    if sys.platform != "linux":
        return ""
    table = files("cristae_resources").joinpath("qt_libraries.tsv").read_text()
    rows = csv.DictReader(table.splitlines(), delimiter="\t")
    missing = [row for row in rows if not _loads(row["library"])]
    if not missing:
        return ""
    said = f"this system lacks {', '.join(row['library'] for row in missing)}, which Qt needs"
    if manager := next(filter(shutil.which, _INSTALL), None):
        packages = " ".join(dict.fromkeys(row[manager] for row in missing))
        said += f". Install with `sudo {manager} {_INSTALL[manager]} {packages}`"
    return said


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


@contextmanager
def importing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise CristaeError(f"the window cannot start: {missing_libraries() or error}") from error
