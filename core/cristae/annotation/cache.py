"""The one place that decides whether a derived result still holds."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

Result = TypeVar("Result")
Results = Mapping[Callable[..., Any], tuple[tuple[object, ...], Any]]
"""Each stage's inputs, and what it made of them."""


class Cache:
    """Runs the stages of one analysis, but for those that an earlier one ran on equal inputs.

    A stage is a function of its positional arguments alone, so nothing lists what it depends on.
    """

    def __init__(self, earlier: Results | None = None) -> None:
        # A stage that is reused does not ask for those within it, which the next may need.
        self.results = dict(earlier or {})

    def __call__(self, stage: Callable[..., Result], *inputs: object, **aids: object) -> Result:
        """`aids`, such as a report of progress, must not change the result."""
        known = self.results.get(stage)
        result = known[1] if known and known[0] == inputs else stage(*inputs, **aids)
        self.results[stage] = inputs, result
        return result
