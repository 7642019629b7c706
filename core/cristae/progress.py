"""How long work reports, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Takes the step's name and the share done, 0 to 1. It cancels by raising CancelledError."""


def silent(step: str, done: float) -> None:
    """Report to nobody."""


def portion(progress: Progress, first: float, last: float) -> Progress:
    """Map a step's own 0 to 1 onto its part of a longer job."""
    return lambda step, done: progress(step, first + done * (last - first))
