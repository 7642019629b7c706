"""What an HMM's own labels are to a hint."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.genome import Span, Strand
from cristae.hints import Interval, Label
from cristae.hints.respect import allowed_states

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


Conversion = Mapping[str, HintLabel | None]
"""By the model's labels. A base whose label converts to None breaks every hint over it."""


def converted(labels: Sequence[str], conversion: Conversion) -> list[HintLabel | None]:
    unknown = [x for x in labels if x not in conversion and x.lower() not in PLAIN_LABELS]
    if unknown:
        raise InputError(
            f"the model's label {unknown[0]} has no hint label; convert it with a line such as "
            f"`{unknown[0]} e` (or i, x, or - for none) in a file of labels"
        )
    return [
        conversion[x] if x in conversion else HintLabel(PLAIN_LABELS[x.lower()]) for x in labels
    ]


def states_of(labels: Sequence[HintLabel | None]) -> np.ndarray:
    """By position modulo 3 and label, a bit for each state of `hints.respect` that it may be."""
    states = np.zeros((3, len(labels)), np.int64)
    for position in range(3):
        for number, each in enumerate(labels):
            if each:
                frame = Interval(Span(position, position + 1), *each).frame
                states[position, number] = allowed_states(each.label, each.strand, frame)
    return states
