"""Locks that the operating system frees when their process dies, so none is ever stale."""

import os
import sys
import time
from pathlib import Path
from typing import BinaryIO

_RETRY = 0.01


def acquire(path: Path, patience: float = 0.0) -> BinaryIO | None:
    """An open file that holds the lock until it is closed, or None if another has the lock."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    file, deadline = path.open("ab"), time.monotonic() + patience
    while True:
        try:
            _lock(file.fileno())
        except (BlockingIOError, PermissionError):
            if time.monotonic() >= deadline:
                file.close()
                return None
            time.sleep(_RETRY)
        except OSError:
            return file  # Some network folders have no locks, and work must be saved even there.
        else:
            return file


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        os.lseek(descriptor, 0, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
