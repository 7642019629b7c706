"""Processes that compile on the other cores. None starts unless the program has allowed it."""

import atexit
import os
import sys
from contextlib import suppress

MOST_HELPERS = 5
"""Each takes 0.2 GB, and with more the largest kernel sets the pace."""

_permits: list[bool] = []


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def allow() -> None:
    _permits[:] = [True]


def start() -> None:
    """Once for each `allow`. They end with this process, which compiles whatever they do not."""
    from subprocess import DEVNULL, Popen

    with suppress(IndexError, OSError):
        _permits.pop()
        for _ in range(min(cores() - 1, MOST_HELPERS)):
            command = [sys.executable, "-P", "-m", "cristae.kernel.ahead"]
            helper = Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
            atexit.register(helper.wait)
            atexit.register(helper.kill)
