"""A result that a worker derives from what is shown, kept under the inputs that it came from."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from cristae.progress import Progress
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Worker

Inputs = TypeVar("Inputs")
Result = TypeVar("Result")


class Derived(ABC, Generic[Inputs, Result]):
    """`result` is the last found. It stays until the next, and `answered` has its inputs.

    `derive` runs on the worker's thread.
    """

    def __init__(
        self, worker: Worker, title: str, derive: Callable[[Inputs, Progress], Result]
    ) -> None:
        self.result: Result | None = None
        self.changed: Event[[]] = Event()
        self._worker, self._title, self._derive = worker, title, derive
        self._asked: Inputs | None = None
        self.answered: Inputs | None = None

    @abstractmethod
    def inputs(self) -> Inputs | None:
        """All that the result depends on, or None if there is nothing to derive it from."""

    @property
    def current(self) -> bool:
        return self.answered is not None and self.answered == self.inputs()

    def catch_up(self) -> None:
        """Set the worker to it, unless the result is current or already on its way."""
        inputs = self.inputs()
        if inputs is None or inputs == self.answered:
            return
        if not (self._worker.activity and inputs == self._asked):
            self._asked = inputs
            work, finish = partial(self._derive, inputs), partial(self._keep, inputs)
            self._worker.submit(self._title, work, finish)

    def now(self) -> Result:
        """The current result, derived on this thread if the worker is behind."""
        if (inputs := self.inputs()) is not None and inputs != self.answered:
            self._worker.cancel()
            self._keep(inputs, self._derive(inputs, lambda *_: None))
        assert self.result is not None
        return self.result

    def forget(self) -> None:
        """Drop the result and any that is on its way, without an event."""
        self._worker.cancel()
        self.result = self._asked = self.answered = None

    def announce(self) -> None:
        """Tell of a new result."""
        self.changed.emit()

    def _keep(self, inputs: Inputs, result: Result) -> None:
        self.answered, self.result = inputs, result
        self.announce()
