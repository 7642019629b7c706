"""The hidden files in which results are written before they take their place."""

import os
import time
import zlib
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

ABANDONED_AFTER = 3600
"""Seconds without a change, where it cannot be told whether the writer still runs."""


def temporary_in(folder: Path) -> Path:
    """A new name. The first call for a folder clears what killed writers have left there."""
    _clear(folder)
    return folder / f".cristae-{_machine()}-{os.getpid()}-{os.urandom(8).hex()}.tmp"


@lru_cache(maxsize=1024)
def _clear(folder: Path) -> None:
    with suppress(OSError):
        for file in list(folder.glob(".cristae-*.tmp")):
            with suppress(OSError):
                if _writer_is_gone(file) or time.time() - file.lstat().st_mtime > ABANDONED_AFTER:
                    file.unlink()


def _writer_is_gone(file: Path) -> bool:
    _, machine, process, *_ = [*file.stem.split("-"), ""]
    if os.name != "posix" or machine != _machine() or not process.isdecimal():
        return False
    try:
        os.kill(int(process[:9]), 0)
    except ProcessLookupError:
        return True
    return False


@cache
def _machine() -> str:
    """The same for processes that can see each other. A cluster's nodes share folders."""
    name = os.uname().nodename if os.name == "posix" else ""
    with suppress(OSError):
        name += str(Path("/proc/self/ns/pid").readlink())
    return f"{zlib.crc32(os.fsencode(name)):08x}"
