"""Complex hints broken up into the simpler forms that other gene finders take."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cristae.genome import Genome, Span
from cristae.hints.hint import Hint


def as_intervals(genome: Genome, hints: Iterable[Hint]) -> tuple[Hint, ...]:
    """Each interval on its own, with an equal share of its hint's weight."""
    return merged(
        _piece(genome, hint, part.span, 1 / len(hint.intervals))
        for hint in hints
        for part in hint.intervals
    )


def as_points(genome: Genome, hints: Iterable[Hint], step: int = 1) -> tuple[Hint, ...]:
    """Single bases, which share their interval's weight equally.

    With a `step`, an interval keeps its two outer bases and those at multiples of the step.
    """

    def points(hint: Hint) -> Iterator[Hint]:
        start, end = hint.span.start, hint.span.end
        bases = sorted({start, *range(start + -start % step, end, step), end - 1})
        return (_piece(genome, hint, Span(base, base + 1), 1 / len(bases)) for base in bases)

    return merged(point for hint in as_intervals(genome, hints) for point in points(hint))


def as_combined(genome: Genome, hints: Iterable[Hint]) -> tuple[Hint, ...]:
    """The hints, and beside each complex one its intervals, so that part of it still earns."""
    whole = tuple(hints)
    return merged((*whole, *as_intervals(genome, (h for h in whole if len(h.intervals) > 1))))


def merged(hints: Iterable[Hint]) -> tuple[Hint, ...]:
    """Identical hints become one, with the sum of their weights. They are numbered anew."""
    weights: dict[Hint, float] = {}
    for hint in hints:
        pattern = replace(hint, weight=1.0, number=0)
        weights[pattern] = weights.get(pattern, 0.0) + hint.weight
    return tuple(
        replace(hint, weight=weight, number=number)
        for number, (hint, weight) in enumerate(weights.items(), 1)
    )


def _piece(genome: Genome, hint: Hint, span: Span, share: float) -> Hint:
    piece = hint.clipped(span).shifted(0, genome)
    return replace(piece, weight=hint.weight * share, opens=False, closes=False)
