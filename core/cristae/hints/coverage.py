"""How much of a genome a set of hints speaks of."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.genome import Genome
from cristae.hints.hint import Hint, Label


class Coverage(NamedTuple):
    """Counts of hints, then of bases. A base counts for each label that some hint allows there."""

    hints: int
    complex: int
    intervals: int
    covered: int
    exon: int
    intron: int
    intergenic: int
    disputed: int
    """Bases at which no one label satisfies every hint."""
    deepest: int


def coverage_of(genome: Genome, hints: Sequence[Hint]) -> Coverage:
    size = len(genome)
    parts = [(p.span.start, p.span.end, p.label.value) for hint in hints for p in hint.intervals]
    starts, ends, labels = np.array(parts, int).reshape(-1, 3).T
    allowing = (labels & label.value > 0 for label in Label)
    every, each = depth(starts, ends, size), [depth(starts[x], ends[x], size) for x in allowing]
    covered, exon, intron, intergenic = (int(np.count_nonzero(d)) for d in (every, *each))
    disputed = int(np.count_nonzero(np.max(each, axis=0) < every))
    counts = len(hints), sum(len(hint.intervals) > 1 for hint in hints), len(parts)
    return Coverage(*counts, covered, exon, intron, intergenic, disputed, int(every.max()))


def depth(starts: np.ndarray, ends: np.ndarray, size: int) -> np.ndarray:
    """How many of some unwrapped spans cover each base of a genome."""
    opened, closed = (np.bincount(at, minlength=2 * size + 2) for at in (starts, ends))
    return np.cumsum(opened - closed)[: 2 * size].reshape(2, size).sum(axis=0)
