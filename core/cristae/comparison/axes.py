"""What the plots of a comparison share, on the screen and in files."""

import math

from cristae.comparison.result import Comparison
from cristae.genome import Gene

LOWEST_IDENTITY = 50
"""Percent: the foot of the identity plot. No match of DNA can score with less."""


def round_positions(start: float, end: float, most: float) -> range:
    """At most about that many multiples of 1, 2 or 5 times a power of ten."""
    least = max((end - start) / max(most, 1), 1)
    unit = 10 ** math.floor(math.log10(least))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= least)
    return range(math.ceil(start / step) * step, math.floor(end) + 1, step)


def genes_shown(comparison: Comparison) -> tuple[tuple[Gene, ...], tuple[Gene, ...]]:
    """For each genome its own genes, or else those that it has received."""
    return (
        comparison.first.genes or tuple(pair.second for pair in comparison.onto_first),
        comparison.second.genes or tuple(pair.second for pair in comparison.onto_second),
    )
