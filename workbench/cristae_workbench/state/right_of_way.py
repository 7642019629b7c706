"""Workers give way to the window while it has much to draw.

Each time that the window's thread calls Qt or numpy it lets go of the GIL, and must then win it
back from every busy worker. With five of them, 100 ms of its work takes 600.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import perf_counter, sleep

from cristae_workbench.state.events import Event

BEAT = 0.004
"""Seconds between the window's signs of life. Once it has missed one, it is taken to be busy."""

_PAUSE, _RUN = 0.008, 0.0002
"""Seconds. A worker goes on now and then, for it may hold a lock that the window needs."""
_LONGEST_WAIT = 0.4
"""Seconds. A window that is busy for longer is probably waiting for the worker."""
_UNUSED = 5.0
"""Seconds without a worker, after which no beats are needed."""


class RightOfWay:
    """It holds while `applies` says so. Once it is `needed`, the window calls `beat` when idle."""

    def __init__(self) -> None:
        self.applies: Callable[[], bool] = lambda: False
        self.needed: Event[[]] = Event()
        self._beaten = self._used = 0.0

    def beat(self) -> bool:
        """Whether to go on."""
        self._beaten = perf_counter()
        return self._beaten < self._used + _UNUSED

    def manner(self) -> AbstractContextManager[None]:
        """Made on the window's thread, for a job to run in."""
        if not self.applies():
            return nullcontext()
        self._beaten = self._used = perf_counter()
        self.needed.emit()
        return self._giving_way()

    @contextmanager
    def _giving_way(self) -> Iterator[None]:
        """The thread stops at its next call whenever the window is busy. That halves its speed."""
        due = 0.0

        def on_call(*_: object) -> None:
            nonlocal due
            if (now := perf_counter()) > due:
                if 2 * BEAT < now - self._beaten < _LONGEST_WAIT:
                    sleep(_PAUSE)
                self._used = perf_counter()
                due = self._used + _RUN

        before = sys.gettrace()  # A debugger's, which stays.
        sys.settrace(before or on_call)
        try:
            yield
        finally:
            sys.settrace(before)
