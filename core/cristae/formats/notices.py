"""What a reader says of a file that it took, but not quite at its word."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from cristae.errors import InputWarning

_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


def notice(text: str) -> None:
    """To this thread's listener, or else as an InputWarning."""
    if listener := _listener.get():
        listener(text)
    else:
        warnings.warn(text, InputWarning, stacklevel=2)


@contextmanager
def listening(listener: Callable[[str], object]) -> Iterator[None]:
    """Unlike `warnings.catch_warnings`, it leaves other threads alone."""
    before = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(before)
