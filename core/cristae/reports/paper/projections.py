"""Where a map puts things, on a circle or along a line.

A place is a share of the genome's length. An offset is measured from the backbone: outwards on a
circle, upwards on a line.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from cristae.reports.drawing import Group, Text
from cristae.reports.spreading import spread

_STEP = 0.004
"""Of the circle, between the points of an arc. Its chords are then off by under 0.1 units."""
_MIDDLE = 0.35
"""Of a text's size, from its baseline to the middle of its small letters."""


@dataclass(frozen=True)
class Ring:
    """Clockwise from the top, around the origin of the drawing."""

    radius: float

    def points(self, places: ArrayLike, offsets: ArrayLike) -> np.ndarray:
        angles, radii = 2 * np.pi * np.asarray(places), self.radius + np.asarray(offsets)
        return np.column_stack([radii * np.sin(angles), -radii * np.cos(angles)])

    def along(self, start: float, end: float) -> np.ndarray:
        """Enough places for a smooth line."""
        return np.linspace(start, end, 2 + int(abs(end - start) / _STEP))

    def length_at(self, offset: float) -> float:
        return 2 * math.pi * (self.radius + offset)

    def spread(self, wishes: Sequence[float], pitch: float) -> list[float]:
        """For ascending wishes. The circle is cut where they leave most room."""
        gaps = np.diff([*wishes, wishes[0] + 1])
        cut = int(gaps.argmax()) + 1
        turned = [*(each - 1 for each in wishes[cut:]), *wishes[:cut]]
        low = turned[0] - gaps.max() / 2 + pitch / 2
        places = spread(turned, pitch, low, low + 1 - pitch)
        ahead = len(wishes) - cut
        return [*places[ahead:], *(each + 1 for each in places[:ahead])]

    def label(self, place: float, offset: float, text: Text) -> Group:
        """It begins at the offset, reads away from the backbone, and is never upside down."""
        ((x, y),), right = self.points([place], offset), place % 1 < 0.5
        anchor = "start" if right == (offset > 0) else "end"
        own = replace(text, x=0, y=_MIDDLE * text.size, anchor=anchor)  # type: ignore[arg-type]
        return Group(
            [own], round(x, 1), round(y, 1), round(360 * place + (-90 if right else 90), 1)
        )

    def lying(self, place: float, offset: float, text: Text) -> Group:
        """Centred there, and along the backbone."""
        ((x, y),), lower = self.points([place], offset), 0.25 < place % 1 < 0.75
        own = replace(text, x=0, y=_MIDDLE * text.size)
        return Group([own], round(x, 1), round(y, 1), round(360 * place + 180 * lower, 1))


@dataclass(frozen=True)
class Line:
    """Rightwards from the origin of the drawing."""

    length: float

    def points(self, places: ArrayLike, offsets: ArrayLike) -> np.ndarray:
        return np.column_stack(
            np.broadcast_arrays(self.length * np.asarray(places), -np.asarray(offsets))
        )

    def along(self, start: float, end: float) -> np.ndarray:
        return np.array([start, end])

    def length_at(self, offset: float) -> float:
        return self.length

    def spread(self, wishes: Sequence[float], pitch: float) -> list[float]:
        return spread(wishes, pitch, 0, 1)

    def label(self, place: float, offset: float, text: Text) -> Group:
        own = replace(text, x=0, y=_MIDDLE * text.size, anchor="start" if offset > 0 else "end")
        return Group([own], round(self.length * place, 1), -offset, -90)

    def lying(self, place: float, offset: float, text: Text) -> Group:
        return Group([replace(text, x=0, y=_MIDDLE * text.size)], self.length * place, -offset)


Projection = Ring | Line


def band(projection: Projection, start: float, end: float, low: float, high: float) -> np.ndarray:
    """The outline of a stretch between two offsets."""
    places = projection.along(start, end)
    return np.vstack([projection.points(places, high), projection.points(places[::-1], low)])
