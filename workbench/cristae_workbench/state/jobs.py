"""Work done off the window's thread, where the newest request wins."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from cristae.errors import CancelledError, CristaeError
from cristae.progress import Progress
from cristae_workbench.state.events import Event
from cristae_workbench.state.right_of_way import RightOfWay

Result = TypeVar("Result")
Post = Callable[[Callable[[], None]], None]
"""Callable from any thread; runs its argument on the window's thread."""


@dataclass(frozen=True)
class Activity:
    """What a worker is doing. `done` runs from 0 to 1."""

    title: str
    step: str = ""
    done: float = 0.0


@dataclass(frozen=True)
class _Job:
    generation: int
    title: str
    work: Callable[[Progress], Any]
    finish: Callable[[Any], None]
    refuse: Callable[[str], None] | None
    manner: AbstractContextManager[None]


class Worker:
    """Runs one job at a time, and keeps only the newest of those that wait.

    A new job cancels the running one, unless the worker is `streaming`: then the running one
    still delivers, so that results keep coming during a drag however slow each is. With no
    `post`, jobs run at once on the caller's thread. Use it from one thread only. It respects the
    window's `right` of way, if it is given that.
    """

    def __init__(
        self, post: Post | None, *, streaming: bool = False, right: RightOfWay | None = None
    ) -> None:
        self.activity: Activity | None = None
        self.changed: Event[[]] = Event()
        self.failed: Event[[str, Exception]] = Event()
        self._post = post
        self._streaming, self._right = streaming, right
        self._generation = 0
        self._oldest_wanted = 0
        self._lock = threading.Lock()
        self._waiting: _Job | None = None
        self._thread: threading.Thread | None = None

    def submit(
        self,
        title: str,
        work: Callable[[Progress], Result],
        finish: Callable[[Result], None],
        refuse: Callable[[str], None] | None = None,
    ) -> None:
        """Run `work` in the background, then `finish` here. `work` must not touch shared state.

        With `refuse`, a CristaeError is no failure, and its message goes there.
        """
        self._generation += 1
        if not self._streaming:
            self._oldest_wanted = self._generation
        manner = self._right.manner() if self._right else nullcontext()
        job = _Job(self._generation, title, work, finish, refuse, manner)
        self._show(Activity(title))
        if self._post is None:
            self._run(job)
            return
        with self._lock:
            self._waiting = job
            if self._thread is None:
                # A daemon, because a kernel that is compiling cannot be interrupted.
                self._thread = threading.Thread(target=self._drain, daemon=True)
                self._thread.start()

    def cancel(self) -> None:
        """Nothing submitted so far will deliver. A running job stops at its next report."""
        self._oldest_wanted = self._generation + 1
        with self._lock:
            self._waiting = None
        if self.activity:
            self._show(None)

    def join(self, seconds: float) -> bool:
        """Wait for the thread, and tell whether it has ended."""
        if thread := self._thread:
            thread.join(seconds)
        return not (thread and thread.is_alive())

    def _drain(self) -> None:
        while True:
            with self._lock:
                job, self._waiting = self._waiting, None
                if job is None:
                    self._thread = None
                    return
            with job.manner:
                self._run(job)

    def _run(self, job: _Job) -> None:
        def progress(step: str, done: float) -> None:
            if not self._wants(job):
                raise CancelledError
            self._send(job, partial(self._show, Activity(job.title, step, done)))

        try:
            outcome = partial(job.finish, job.work(progress))
        except Exception as error:
            outcome = partial(self.failed.emit, job.title, error)
            if job.refuse and isinstance(error, CristaeError):
                outcome = partial(job.refuse, str(error))
        self._send(job, partial(self._conclude, job, outcome))

    def _send(self, job: _Job, message: Callable[[], None]) -> None:
        def deliver() -> None:
            if self._wants(job):
                message()

        if self._post is None:
            deliver()
        elif self._wants(job):
            self._post(deliver)

    def _wants(self, job: _Job) -> bool:
        return job.generation >= self._oldest_wanted

    def _conclude(self, job: _Job, outcome: Callable[[], None]) -> None:
        if job.generation == self._generation:
            self.activity = None
        try:
            outcome()
        finally:
            self.changed.emit()

    def _show(self, activity: Activity | None) -> None:
        self.activity = activity
        self.changed.emit()


class Workers:
    """The workers whose progress, failures and cancellation the window looks after."""

    def __init__(self, post: Post | None = None) -> None:
        self.post, self.right = post, RightOfWay()
        self.changed: Event[[]] = Event()
        self.failed: Event[[str, Exception]] = Event()
        self._foremost: list[Worker] = []
        self._others: list[Worker] = []

    def __iter__(self) -> Iterator[Worker]:
        return iter((*self._foremost, *self._others))

    @property
    def activity(self) -> Activity | None:
        """What the first busy worker is doing: the `foremost` come first, then the oldest."""
        return next((worker.activity for worker in self if worker.activity), None)

    def add(self, *, streaming: bool = False, foremost: bool = False) -> Worker:
        worker = Worker(self.post, streaming=streaming, right=self.right)
        worker.changed.connect(self.changed.emit)
        worker.failed.connect(self.failed.emit)
        (self._foremost if foremost else self._others).append(worker)
        return worker
