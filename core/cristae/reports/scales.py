"""The axes of a plot: their ranges, their ticks and what lies within them."""

import math
from dataclasses import dataclass
from itertools import product
from typing import TypeVar

import numpy as np

from cristae.reports.drawing import Colour, Group, Lines, Mark, Pen, Text

Values = TypeVar("Values", float, np.ndarray)
_RULE = Pen(Colour.RULE)
_TICK = 4
_DIGIT = 7
"""Pixels that a character of a tick's label may take."""


@dataclass(frozen=True)
class PlotScale:
    """Values from `low` to `high`, laid over `pixels`.

    A scale of a genome has its number of `bases`. If it is `circular`, `high` may pass the origin.
    """

    low: float
    high: float
    pixels: float
    title: str = ""
    unit: str = ""
    bases: int = 0
    circular: bool = False

    @property
    def turns(self) -> tuple[int, ...]:
        """The shifts at which a value may fall in the range."""
        return (0, -self.bases, self.bases) if self.circular else (0,)

    def pixel(self, values: Values) -> Values:
        """How far from the low end."""
        return (values - self.low) * self.pixels / (self.high - self.low)

    def step(self, gap: float) -> float:
        """The least of 1, 2 or 5 times a power of ten that takes `gap` pixels or more."""
        least = max((self.high - self.low) * gap / self.pixels, 1 if self.bases else 0)
        unit = 10.0 ** math.floor(math.log10(least))
        return next(unit * times for times in (1, 2, 5, 10) if unit * times >= least * (1 - 1e-9))

    def ticks(self, step: float) -> list[float]:
        """Where the multiples of `step` lie. On a genome they count again from the origin."""
        found = []
        for turn in self.turns:
            low, high = self.low - turn, self.high - turn
            if self.bases:
                low, high = max(low, 1), min(high, self.bases)
            numbers = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
            found += [number * step + turn for number in numbers]
        return found

    def label(self, value: float) -> str:
        return f"{(value - 1) % self.bases + 1 if self.bases else value:,.10g}{self.unit}"


def axes(across: PlotScale, up: PlotScale, gaps: tuple[float, float]) -> list[Mark]:
    """A frame with a grid, labels and titles, whose top left corner is at 0, 0.

    `gaps` are the fewest pixels between ticks, across and up.
    """
    width, height = across.pixels, up.pixels
    marks: list[Mark] = [Text(width / 2, height + 38, across.title)]
    rules = [[x, 0, x, height] for x in (0, width)] + [[0, y, width, y] for y in (0, height)]
    for tick in across.ticks(across.step(gaps[0])):
        x = across.pixel(tick)
        rules.append([x, 0, x, height + _TICK])
        marks.append(Text(x, height + 18, across.label(tick)))
    widest = 0
    for tick in up.ticks(up.step(gaps[1])):
        y, label = height - up.pixel(tick), up.label(tick)
        rules.append([-_TICK, y, width, y])
        marks.append(Text(-2 * _TICK, y + 4, label, "end"))
        widest = max(widest, len(label))
    title = Group([Text(0, 0, up.title)], -20 - widest * _DIGIT, height / 2, -90)
    return [Lines(rules, _RULE), *marks, title]


def lines_within(
    lines: np.ndarray, across: PlotScale, up: PlotScale
) -> tuple[np.ndarray, np.ndarray]:
    """The parts of `lines` that fall in a frame, and the number of the line that each is part of.

    Both are rows of x1, y1, x2, y2: `lines` in values, and the parts in pixels from the frame's
    top left corner. On a circle, a line may show more than once.
    """
    parts, numbers = [np.empty((0, 4))], [np.empty(0, int)]
    low, high = np.array([across.low, up.low]), np.array([across.high, up.high])
    least, most = np.minimum(lines[:, :2], lines[:, 2:]), np.maximum(lines[:, :2], lines[:, 2:])
    bounds = least.min(axis=0, initial=np.inf), most.max(axis=0, initial=-np.inf)
    for turn in map(np.array, product(across.turns, up.turns)):
        if (bounds[0] + turn > high).any() or (bounds[1] + turn < low).any():
            continue
        near = np.flatnonzero(((most >= low - turn) & (least <= high - turn)).all(axis=1))
        start, run = lines[near, :2] + turn, lines[near, 2:] - lines[near, :2]
        # Liang and Barsky's clipping: the shares of its length at which a line enters and leaves.
        moves = np.where(run, run, np.nan)
        at_low, at_high = (low - start) / moves, (high - start) / moves
        enters = np.fmax.reduce(np.minimum(at_low, at_high), axis=1, initial=0, keepdims=True)
        leaves = np.fmin.reduce(np.maximum(at_low, at_high), axis=1, initial=1, keepdims=True)
        inside = (enters < leaves)[:, 0]
        parts.append(np.hstack([start + enters * run, start + leaves * run])[inside])
        numbers.append(near[inside])
    cut = np.vstack(parts)
    cut[:, ::2], cut[:, 1::2] = across.pixel(cut[:, ::2]), up.pixels - up.pixel(cut[:, 1::2])
    return cut, np.concatenate(numbers)
