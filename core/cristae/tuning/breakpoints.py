"""The bonuses at which the best annotation changes.

Each annotation's score is a line in a group's bonus, and the best score is their upper envelope.
Eisner and Severance's method finds it exactly: decode where the lines of two known annotations
cross; either nothing beats them there, or a new line lies between. That is two decodes a piece.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.evaluation import change_of
from cristae.genome import Gene
from cristae.hints import Bonuses, Pin
from cristae.progress import Progress, silent
from cristae.tuning.ranges import inside

if TYPE_CHECKING:
    from cristae.decoding import Lattice

_ROUNDING = 1e-7
"""Scores, slopes and bonuses closer than this are equal."""
_PAST = 0.05
"""How far beyond a breakpoint a jump lands."""


class EnvelopePiece(NamedTuple):
    """The best annotation for bonuses from `low` to `high`. It scores base + slope x bonus."""

    low: float
    high: float
    base: float
    slope: float
    genes: tuple[Gene, ...]
    respected: np.ndarray


class Breakpoint(NamedTuple):
    """The genes that go and come as the bonus rises through `bonus`."""

    bonus: float
    lost: tuple[Gene, ...]
    gained: tuple[Gene, ...]

    def change(self, step: int = 1) -> str:
        """In words, for a rising (1) or a falling (-1) bonus."""
        return change_of(*(self.lost, self.gained)[::step])


@dataclass(frozen=True, eq=False)
class Envelope:
    """The best annotations over a range of one group's bonus, in rising order."""

    group: str
    pieces: tuple[EnvelopePiece, ...]

    @cached_property
    def breakpoints(self) -> tuple[Breakpoint, ...]:
        def only(one: EnvelopePiece, other: EnvelopePiece) -> tuple[Gene, ...]:
            known = set(other.genes)
            return tuple(gene for gene in one.genes if gene not in known)

        return tuple(Breakpoint(a.high, only(a, b), only(b, a)) for a, b in pairwise(self.pieces))

    def at(self, bonus: float) -> EnvelopePiece:
        return self.pieces[self._index(bonus)]

    def jump(self, bonus: float, step: int) -> tuple[Breakpoint, float] | None:
        """The next breakpoint above (1) or below (-1) a bonus, and a bonus just beyond it."""
        index = self._index(bonus) + step
        if not 0 <= index < len(self.pieces):
            return None
        crossed, piece = self.breakpoints[index - (step > 0)], self.pieces[index]
        return crossed, inside(piece.low, piece.high, crossed.bonus, _PAST)

    def nearest_respecting(self, hint: int, bonus: float) -> float | None:
        """The bonus nearest to `bonus` from which the lattice's hint of that index is respected."""
        ends = [min(max(bonus, p.low), p.high) for p in self.pieces if p.respected[hint]]
        return min(ends, key=lambda end: abs(end - bonus), default=None)

    def _index(self, bonus: float) -> int:
        return bisect_right([piece.high for piece in self.pieces[:-1]], bonus)


def envelope(
    lattice: Lattice,
    bonuses: Bonuses,
    group: str,
    bounds: tuple[float, float],
    *,
    pins: Iterable[Pin] = (),
    progress: Progress = silent,
) -> Envelope:
    """The other bonuses stay as they are. The group counts as switched on."""
    pieces = rising_pieces(lattice, bonuses, group, bounds, pins=pins, progress=progress)
    return Envelope(group, tuple(pieces))


def rising_pieces(
    lattice: Lattice,
    bonuses: Bonuses,
    group: str,
    bounds: tuple[float, float],
    *,
    pins: Iterable[Pin] = (),
    progress: Progress = silent,
    most_decodes: float = math.inf,
) -> Iterator[EnvelopePiece]:
    """The envelope's pieces as they are found. It gives up after `most_decodes`."""
    (low, high), pins = bounds, tuple(pins)
    if not low < high:
        raise InputError(f"a range of bonuses must rise, but runs from {low:g} to {high:g}")
    bonuses = bonuses.switched(group, on=True)

    def best_at(bonus: float) -> EnvelopePiece:
        decoding = lattice.decode(bonuses.updated({group: bonus}), pins)
        slope = decoding.slope(group)
        base = decoding.score - slope * bonus
        return EnvelopePiece(bonus, bonus, base, slope, decoding.genes, decoding.respected)

    left, pending, decodes = best_at(low), [best_at(high)], 2
    # Held back until the next is known, for it takes in a last piece that has no width.
    last: EnvelopePiece | None = None
    while pending:
        progress(f"Finding the breakpoints of {group}", (left.low - low) / (high - low))
        right = pending[-1]
        if right.slope - left.slope < _ROUNDING:
            pending.pop()
            continue
        if decodes >= most_decodes:
            yield from filter(None, [last])
            return
        crossing = (left.base - right.base) / (right.slope - left.slope)
        crossing = min(max(crossing, left.low), right.high)
        middle, decodes = best_at(crossing), decodes + 1
        gain = middle.base - left.base + (middle.slope - left.slope) * crossing
        if gain > _ROUNDING and left.slope < middle.slope < right.slope:
            pending.append(middle)
            continue
        if crossing - left.low > _ROUNDING:
            yield from filter(None, [last])
            last = left._replace(high=crossing)
        left = pending.pop()._replace(low=last.high if last else low)
    if last and high - left.low <= _ROUNDING:
        left, last = last, None
    yield from filter(None, [last, left._replace(high=high)])
