"""Keeping Qt's objects on the window's thread while workers run."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

_COLLECT_EVERY_MS = 250


class Courier(QObject):
    """Carries workers' messages to the thread that made it."""

    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, message: Callable[[], None]) -> None:
        self._posted.emit(message)

    @Slot(object)
    def _deliver(self, message: Callable[[], None]) -> None:
        message()


def collect_garbage_on(owner: QObject) -> None:
    """Collect cycles on a timer instead of on whichever thread happens to allocate.

    Destroying a Qt object on a worker's thread can crash. The timer also lets Python see Ctrl+C.
    """

    def collect() -> None:
        due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else 1 if due[1] else 0)

    gc.disable()
    gc.freeze()
    timer = QTimer(owner, interval=_COLLECT_EVERY_MS)
    timer.timeout.connect(collect)
    timer.start()
