"""How state tells widgets that it has changed."""

from collections.abc import Callable
from functools import partial
from typing import Generic, ParamSpec

Arguments = ParamSpec("Arguments")


class Event(Generic[Arguments]):
    """Calls its listeners in the order in which they connected, on the caller's thread."""

    def __init__(self) -> None:
        self._listeners: list[Callable[Arguments, object]] = []

    def connect(self, listener: Callable[Arguments, object]) -> None:
        self._listeners.append(listener)

    def emit(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        for listener in tuple(self._listeners):
            listener(*args, **kwargs)

    def calls(
        self, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> list[Callable[[], object]]:
        """What `emit` would do, for a caller that has other things to do in between."""
        return [partial(listener, *args, **kwargs) for listener in self._listeners]
