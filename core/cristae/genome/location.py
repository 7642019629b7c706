"""Strands and stretches of sequence."""

from dataclasses import dataclass
from enum import IntEnum


class Strand(IntEnum):
    """The value is the step of a slice that puts left-to-right items in reading order."""

    FORWARD = 1
    REVERSE = -1

    @property
    def opposite(self) -> "Strand":
        return Strand(-self)

    @property
    def symbol(self) -> str:
        return "+" if self is Strand.FORWARD else "-"


@dataclass(frozen=True, order=True, slots=True)
class Span:
    """The bases from `start` up to but excluding `end`.

    Spans are unwrapped: one that runs over a circle's origin ends beyond the genome's length.
    """

    start: int
    end: int

    def __post_init__(self) -> None:
        if self.end <= self.start:
            raise ValueError(f"a span must hold a base, but runs from {self.start} to {self.end}")

    def __len__(self) -> int:
        return self.end - self.start

    def shifted(self, distance: int) -> "Span":
        return Span(self.start + distance, self.end + distance)

    def mirrored(self, length: int) -> "Span":
        """The same bases on the reverse complement of a sequence of `length` bases."""
        return Span(length - self.end, length - self.start)
