"""Which stretch of the genome is in view."""

import re
from collections.abc import Sequence

from cristae.errors import InputError
from cristae.genome import Clade, Gene, Genome, Span
from cristae.genome.replacement import Replacement
from cristae_workbench.state.events import Event

FEWEST_BASES = 30
_MARGIN = 0.08
"""The share of a gene's length that is shown on each side of it."""
_AROUND_A_BASE = 60
_PLACE = re.compile(r"(\d{1,12})(?:\s*(?:-|\u2013|\.\.)\s*(\d{1,12}))?")


class Viewport:
    """`start` is on the genome; on a circle the view may run on over the origin."""

    def __init__(self) -> None:
        self.size, self.circular = 1, False
        self.start, self.width = 0.0, 1.0
        self.changed: Event[[]] = Event()

    @property
    def end(self) -> float:
        return self.start + self.width

    @property
    def span(self) -> Span:
        """The whole bases that are in view."""
        return Span(round(self.start), round(self.start) + round(self.width))

    @property
    def turns(self) -> tuple[int, ...]:
        """The shifts at which an unwrapped feature may come into view."""
        return (0, -self.size, self.size) if self.circular else (0,)

    def turns_showing(self, span: Span) -> list[int]:
        return [t for t in self.turns if span.end + t > self.start and span.start + t < self.end]

    def fit(self, genome: Genome, *, keep: bool) -> None:
        self.size, self.circular = len(genome), genome.circular
        self.move(*((self.start, self.width) if keep else (0, self.size)))

    def follow(self, change: Replacement) -> None:
        """Stay on the same bases, now that some are corrected."""
        whole, first = self.width == self.size, int(self.start)
        self.size, self.circular = len(change.result), change.result.circular
        if whole:
            self.move(0, self.size)
        else:
            self.move(self.start + change.left_edge(first) - first, self.width)

    def move(self, start: float, width: float) -> None:
        self.width = self._allowed(width)
        start += (width - self.width) / 2
        last = self.size - self.width
        self.start = start % self.size if self.circular else min(max(start, 0), last)
        self.changed.emit()

    def show_all(self) -> None:
        self.move(0, self.size)

    def show(self, span: Span, *, margin: bool = False) -> None:
        spare = len(span) * _MARGIN * margin
        self.move(span.start - spare, len(span) + 2 * spare)

    def pan(self, share: float) -> None:
        self.move(self.start + share * self.width, self.width)

    def zoom(self, factor: float, anchor: float = 0.5) -> None:
        """Magnify, keeping still the base that lies at `anchor` of the way across."""
        width = self._allowed(self.width / factor)
        if width == self.size:
            self.show_all()
        else:
            self.move(self.start + anchor * (self.width - width), width)

    def _allowed(self, width: float) -> float:
        return min(max(width, FEWEST_BASES), self.size)


def region_span(first: int, last: int, genome: Genome) -> Span:
    """From 1-based inclusive ends. On a circle, a last before the first runs over the origin."""
    for position in (first, last):
        if not 1 <= position <= len(genome):
            raise InputError(
                f"position {position:,} is outside {genome.name}, which has {len(genome):,} bases"
            )
    if last < first and not genome.circular:
        raise InputError(f"{genome.name} is linear, so a region cannot end before it begins")
    return Span(first - 1, last if last >= first else last + len(genome))


def find_place(
    text: str, genome: Genome, clade: Clade, genes: Sequence[Gene], after: Gene | None = None
) -> Span | Gene:
    """A position, a range or a gene's name. Of several copies, the one that follows `after`."""
    text = text.strip()
    if place := _PLACE.fullmatch(text.replace(",", "")):
        span = region_span(int(place[1]), int(place[2] or place[1]), genome)
        return span if place[2] else Span(span.start - _AROUND_A_BASE, span.end + _AROUND_A_BASE)
    wanted = (clade.family_of(text) or text).casefold()
    copies = list(dict.fromkeys(gene for gene in genes if gene.name.casefold() == wanted))
    if not copies:
        raise InputError(f"{text!r} is not a position, a range such as 100-900, or a gene here")
    return copies[(copies.index(after) + 1) % len(copies)] if after in copies else copies[0]
