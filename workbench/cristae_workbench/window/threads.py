"""Keeping the window's thread responsive, and Qt's objects on it, while workers run."""

import gc
import time
from collections import deque
from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from cristae_workbench.state.right_of_way import BEAT, RightOfWay

_COLLECT_EVERY_MS, _YOUNG_OBJECTS = 100, 10_000
_SLOW_COLLECTION = 0.025
"""Seconds. What survives one that takes longer, such as 100,000 hints, is not looked at again."""
_SLICE = 0.012
"""Seconds of queued work, after which the window paints and answers before it goes on."""


class Backlog(QObject):
    """Calls that are made in order, a slice at a time."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._calls: deque[Callable[[], object]] = deque()
        self._timer = QTimer(self, singleShot=True, interval=3, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._work)

    def add(self, calls: Iterable[Callable[[], object]]) -> None:
        self._calls.extend(calls)
        if not self._timer.isActive():
            self._work()

    def clear(self) -> None:
        self._calls.clear()

    def _work(self) -> None:
        end = time.perf_counter() + _SLICE
        try:
            while self._calls and time.perf_counter() < end:
                self._calls.popleft()()
        finally:
            if self._calls or time.perf_counter() >= end:
                self._timer.start()


class Courier(Backlog):
    """Carries workers' messages to the thread that made it."""

    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, message: Callable[[], None]) -> None:
        self._posted.emit(message)

    @Slot(object)
    def _deliver(self, message: Callable[[], None]) -> None:
        self.add([message])


def beat_for(right: RightOfWay, owner: QObject) -> None:
    """By a timer, for glib's event loop does not tell when it is idle."""
    timer = QTimer(owner, interval=round(1000 * BEAT), timerType=Qt.TimerType.PreciseTimer)

    def beat() -> None:
        if not right.beat():
            timer.stop()

    def start() -> None:
        if not timer.isActive():
            timer.start()

    timer.timeout.connect(beat)
    right.needed.connect(start)


def collect_garbage_on(owner: QObject) -> None:
    """Collect cycles on a timer instead of on whichever thread happens to allocate.

    Destroying a Qt object on a worker's thread can crash. The timer also lets Python see Ctrl+C.
    """

    def collect() -> None:
        limits = _YOUNG_OBJECTS, *gc.get_threshold()[1:]
        due = [count > most for count, most in zip(gc.get_count(), limits, strict=True)]
        if due[0]:
            began = time.thread_time()
            gc.collect(2 if due[2] else 1 if due[1] else 0)
            if time.thread_time() - began > _SLOW_COLLECTION:
                gc.freeze()

    gc.disable()
    gc.freeze()
    timer = QTimer(owner, interval=_COLLECT_EVERY_MS)
    timer.timeout.connect(collect)
    timer.start()
