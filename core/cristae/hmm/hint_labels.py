"""What an HMM's own labels are to a hint."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.genome import Span, Strand
from cristae.hints import Interval, Label
from cristae.hints.respect import interval_states

PLAIN_LABELS = {
    **dict.fromkeys(("e", "exon"), Label.EXON),
    **dict.fromkeys(("i", "intron"), Label.INTRON),
    **dict.fromkeys(("x", "intergenic"), Label.INTERGENIC),
}
"""Labels that need no conversion, in either case."""


class HintLabel(NamedTuple):
    """What one base is, as an interval of a hint would say it. What is None fits any hint.

    So `phase` is 0 at a codon's first base, 2 at its second and 1 at its third.
    """

    label: Label
    strand: Strand | None = None
    phase: int | None = None


Conversion = Mapping[str, Label | tuple[Label, Strand | None, int | None] | None]
"""By the model's labels. A base whose label converts to None breaks every hint over it."""


def converted(labels: Sequence[str], conversion: Conversion) -> list[HintLabel | None]:
    unknown = [x for x in labels if x not in conversion and x.lower() not in PLAIN_LABELS]
    if unknown:
        raise InputError(
            f"the model's label {unknown[0]} has no hint label; convert it, as by the line "
            f"`{unknown[0]} e` (or i, x, or - for none) in the file of graphmm's -l"
        )
    return [_checked(x, conversion.get(x, PLAIN_LABELS.get(x.lower()))) for x in labels]


def _checked(name: str, meaning: object) -> HintLabel | None:
    match meaning:
        case None:
            return None
        case Label():
            return HintLabel(meaning)
        case (Label() as label, Strand() | None as strand, None):
            return HintLabel(label, strand)
        case (Label() as label, Strand() as strand, 0 | 1 | 2 as phase) if Label.EXON in label:
            return HintLabel(label, strand, phase)
    raise InputError(
        f"the label {name} converts to {meaning!r}, and needs a Label, None, or a Label with a "
        "Strand and a phase; only an exon with a strand has a phase, which is 0, 1 or 2"
    )


def states_of(labels: Sequence[HintLabel | None]) -> np.ndarray:
    """By position modulo 3 and label, a bit for each state of `hints.respect` that it may be."""
    states = np.zeros((3, len(labels)), np.int64)
    for position in range(3):
        for number, each in enumerate(labels):
            if each:
                states[position, number] = interval_states(Interval(Span(0, 1), *each), position)
    return states
