"""Plane coordinates for a nested secondary structure."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise


def lay_out(size: int, rungs: Iterable[tuple[int, int]]) -> tuple[tuple[float, float], ...]:
    """Each loop is a regular polygon with sides of 1, so a stem is a ladder of squares.

    y grows downwards, as on a screen. The outermost rung is at the top with its 5' base on the
    left, and the bases outside it go straight up.
    """
    partner = dict(rungs)
    if size < 2:
        return ((0.0, 0.0),) * size
    first = min(partner, default=0)
    last = max(partner.values(), default=size - 1)
    points = [complex(0, at - first) for at in range(first + 1)]
    points += [0j] * (last - first - 1) + [complex(1, last - at) for at in range(last, size)]
    pending = [(first, last)]
    while pending:
        left, right = pending.pop()
        corners = [left]
        while (at := corners[-1]) != right:
            if at in partner and (at, partner[at]) != (left, right):
                pending.append((at, partner[at]))
                corners.append(partner[at])
            else:
                corners.append(at + 1)
        step, turn = points[left] - points[right], cmath.exp(-2j * math.pi / len(corners))
        for before, corner in pairwise(corners[:-1]):
            step *= turn
            points[corner] = points[before] + step
    return tuple((point.real, point.imag) for point in points)
