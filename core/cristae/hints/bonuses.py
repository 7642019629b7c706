"""What each hint is worth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from cristae.errors import InputError
from cristae.hints.hint import Hint

LARGEST_BONUS = 1e6
"""Far beyond any score of the model, and small enough that sums keep their precision."""


class Scale(Enum):
    """How a bonus grows with the number of intervals in a hint."""

    NONE = "none"
    SQRT = "sqrt"
    INT = "int"

    def factor(self, intervals: int) -> float:
        return {"none": 1.0, "sqrt": math.sqrt(intervals), "int": float(intervals)}[self.value]


@dataclass(frozen=True)
class Bonuses:
    """A hint earns its group's bonus x its weight x the scale, in natural-log units.

    Groups in `off` earn nothing and keep their bonus. `weights` replaces single hints' weights.
    """

    groups: Mapping[str, float] = field(default_factory=dict)
    scale: Scale = Scale.NONE
    off: frozenset[str] = frozenset()
    weights: Mapping[Hint, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        values = [(f"the bonus of {group!r}", bonus) for group, bonus in self.groups.items()]
        values += [(f"the weight of hint {h.number}", value) for h, value in self.weights.items()]
        for what, value in values:
            if not abs(value) <= LARGEST_BONUS:
                raise InputError(f"{what} must be a number within ±{LARGEST_BONUS:g}, not {value}")

    def of_group(self, group: str) -> float:
        """The bonus in force, which is 0 for a group that is off."""
        if group not in self.groups:
            raise InputError(f"the hint group {group!r} has no bonus")
        return 0.0 if group in self.off else self.groups[group]

    def of(self, hint: Hint) -> float:
        """What respecting this hint earns."""
        weight = self.weights.get(hint, hint.weight)
        return self.of_group(hint.group) * weight * self.scale.factor(len(hint.intervals))

    def updated(self, groups: Mapping[str, float]) -> "Bonuses":
        return replace(self, groups={**self.groups, **groups})

    def switched(self, group: str, *, on: bool) -> "Bonuses":
        return replace(self, off=self.off - {group} if on else self.off | {group})

    def reweighted(self, hint: Hint, weight: float) -> "Bonuses":
        """The same bonuses with another weight for one hint; 0 switches it off."""
        weights = {other: value for other, value in self.weights.items() if other != hint}
        if weight != hint.weight:
            weights[hint] = weight
        return replace(self, weights=weights)
