"""Which bonuses are worth trying."""

import math

from cristae.hints.bonuses import LARGEST_BONUS

LEAST_REACH = 20
"""Nats to each side of zero: about what it takes to force a junction against the model."""


def reach(usual: float, current: float = 0.0) -> int:
    """How far to each side of zero a slider or a sweep goes."""
    return math.ceil(min(max(LEAST_REACH, 3 * abs(usual), abs(current)), LARGEST_BONUS))


def inside(low: float, high: float, near: float, margin: float) -> float:
    """A short number between two bounds: near `near`, and if possible `margin` clear of both."""
    margin = min(margin, (high - low) / 2)
    value = min(max(near, low + margin), high - margin)
    rounded = (round(value, digits) for digits in range(1, 10))
    return next((r for r in rounded if low + margin / 2 < r < high - margin / 2), value)
