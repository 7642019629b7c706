"""What becomes of loaded hints: their form, and whether only those that agree are kept.

`cristae hints` and the window share it. It loads nothing when imported, for `--help` imports it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from cristae.errors import LimitError

if TYPE_CHECKING:
    from cristae.genome import Genome
    from cristae.hints import Hint

MOST_POINTS = 2_000_000
"""For one genome: about a minute, and a gigabyte of memory."""


class HintForm(StrEnum):
    COMPLEX = "complex"
    INTERVAL = "interval"
    POINTWISE = "pointwise"
    COMBINED = "combined"


@dataclass(frozen=True)
class Shaping:
    """The pointwise form keeps a base in every `step`."""

    form: HintForm = HintForm.COMPLEX
    step: int = 1
    consistent: bool = False

    def in_form(self, genome: Genome, hints: Sequence[Hint]) -> tuple[Hint, ...]:
        from cristae.hints.forms import as_combined, as_intervals, as_points, merged

        if self.form is HintForm.POINTWISE:
            if (
                sum(len(each.span) for each in as_intervals(genome, hints))
                > MOST_POINTS * self.step
            ):
                cause = f"{genome.name} would need over {MOST_POINTS:,} points"
                raise LimitError(f"{cause}; keep fewer bases, with a higher --step")
            return as_points(genome, hints, self.step)
        if self.form is HintForm.COMPLEX:
            return merged(hints)
        return (as_intervals if self.form is HintForm.INTERVAL else as_combined)(genome, hints)
