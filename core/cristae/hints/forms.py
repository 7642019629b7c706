"""Complex hints broken up into the simpler forms that other gene finders take."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cristae.genome import Genome, Span
from cristae.hints.hint import Hint


def as_intervals(genome: Genome, hints: Iterable[Hint], *, shared: bool = True) -> tuple[Hint, ...]:
    """Each interval on its own, with an equal share of its hint's weight.

    If the weight is not `shared`, each has all of it, as in Kucharík's experiments.
    """
    return merged(
        _piece(genome, hint, part.span, 1 / len(hint.intervals) if shared else 1)
        for hint in hints
        for part in hint.intervals
    )


def as_points(
    genome: Genome, hints: Iterable[Hint], step: int = 1, *, shared: bool = True
) -> tuple[Hint, ...]:
    """Single bases, which share their interval's weight equally.

    With a `step`, an interval keeps its two outer bases and those at multiples of the step. If the
    weight is not `shared`, each base has its hint's, and those kept carry that of the others too.
    """

    def points(hint: Hint) -> Iterator[Hint]:
        start, end = hint.span.start, hint.span.end
        bases = sorted({start, *range(start + -start % step, end, step), end - 1})
        share = (1 if shared else end - start) / len(bases)
        return (_piece(genome, hint, Span(base, base + 1), share) for base in bases)

    intervals = as_intervals(genome, hints, shared=shared)
    return merged(point for hint in intervals for point in points(hint))


def as_combined(genome: Genome, hints: Iterable[Hint], *, shared: bool = True) -> tuple[Hint, ...]:
    """The hints, and beside each complex one its intervals, so that part of it still earns."""
    whole = tuple(hints)
    several = (hint for hint in whole if len(hint.intervals) > 1)
    return merged((*whole, *as_intervals(genome, several, shared=shared)))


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
