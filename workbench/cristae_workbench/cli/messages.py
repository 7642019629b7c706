"""What commands say on standard error. It is plain text, so nothing in it is markup."""

import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cristae.progress import Progress

FAULT, BAD_INPUT = 1, 2
"""Exit codes."""

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIPE = "\r\x1b[K"


def say(message: str) -> None:
    """One line, in one write, so that threads do not interleave."""
    plain = _CONTROL.sub(lambda found: repr(found[0])[1:-1], message)
    sys.stderr.write(f"{_WIPE if sys.stderr.isatty() else ''}{plain}\n")


def warn(message: str) -> None:
    say(f"warning: {message}")


def complain(error: Exception | str) -> None:
    if isinstance(error, OSError) and error.filename:
        error = f"{error.filename}: {error.strerror}"
    say(f"error: {error}")


def describe_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; give less input at once, or fewer --jobs"
    return (
        f"a fault in Cristae ({type(error).__name__}: {error}); "
        "please report it, with the output of a run under CRISTAE_DEBUG=1"
    )


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Progress on one changing line of a terminal, and a line for each step in a log."""
    seen: set[str] = set()

    def report(step: str, done: float) -> None:
        if sys.stderr.isatty():
            line = f"{done:4.0%} {_CONTROL.sub(' ', step)}"
            sys.stderr.write(_WIPE + line[: shutil.get_terminal_size().columns - 1])
            sys.stderr.flush()
        elif step not in seen:
            seen.add(step)
            say(step)

    try:
        yield report
    finally:
        if sys.stderr.isatty():
            sys.stderr.write(_WIPE)
