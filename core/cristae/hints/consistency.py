"""The best set of hints that one labelling can respect, with no model (Kucharík's problem 2.1.1).

A sweep keeps the best score for each set of hints that are begun and unbroken. Unlike the
thesis's hint graph, that stays exact when an interval allows several labels, and on a circle.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from cristae.errors import LimitError
from cristae.genome import Genome
from cristae.hints.hint import Hint
from cristae.hints.respect import ANY_STATE, STATES, interval_states

MOST_SETS = 20_000
"""At one place. With one label an interval there are about as many as hints that overlap there."""

_Best = dict[int, tuple[float, Any]]
"""By the bits of the unbroken hints: the score, and the finished hints as a linked list."""


def best_consistent(
    genome: Genome, hints: Sequence[Hint], worth: Callable[[Hint], float] = lambda h: h.weight
) -> tuple[Hint, ...]:
    """The hints of most total worth that agree on every base's label, strand and frame."""
    values = list(map(worth, hints))
    changes: dict[int, list[tuple[int, int | None]]] = defaultdict(list)
    for index, hint in enumerate(hints):
        if values[index] > 0:
            for position, states in _demands(hint, len(genome)):
                changes[position].append((index, states))
    best: _Best = {0: (0.0, None)}
    bits: dict[int, int] = {}
    broken_by = [0] * STATES
    used = 0
    for position in sorted(changes):
        begun = 0
        for index, states in changes[position]:
            if index not in bits:
                bits[index] = ~used & (used + 1)  # The lowest free bit, to keep the sets short.
                used |= bits[index]
                begun |= bits[index]
            bit = bits[index]
            for state in range(STATES):
                fits = states is None or states >> state & 1
                broken_by[state] = broken_by[state] & ~bit if fits else broken_by[state] | bit
            if states is None:
                best = _finished(best, bit, index, values[index])
                used &= ~bit
        best = _labelled(best, begun, set(broken_by))
        if len(best) > MOST_SETS:
            raise LimitError(f"hints overlap in more than {MOST_SETS} ways at base {position + 1}")
    chosen, trail = [], best[0][1]
    while trail:
        index, trail = trail
        chosen.append(index)
    return tuple(hints[index] for index in sorted(chosen))


def _demands(hint: Hint, size: int) -> Iterator[tuple[int, int | None]]:
    """The states that a hint allows from each position on, and None where it is finished.

    A hint over the origin begins at 0, allows anything in mid-genome, and finishes at the end.
    """
    over = hint.span.end > size
    for turn in (size, 0) if over else (0,):
        for part in hint.intervals:
            if part.span.end > turn and part.span.start - turn < size:
                yield max(part.span.start - turn, 0), interval_states(part, -turn)
        if turn:
            yield hint.span.end - size, ANY_STATE
    yield min(hint.span.end, size), None


def _finished(best: _Best, bit: int, index: int, value: float) -> _Best:
    after: _Best = {}
    for unbroken, (score, trail) in best.items():
        entry = (score + value, (index, trail)) if unbroken & bit else (score, trail)
        _offer(after, unbroken & ~bit, entry)
    return after


def _labelled(best: _Best, begun: int, choices: set[int]) -> _Best:
    # A label that breaks all that another does, and more, is never better.
    choices = {one for one in choices if not any(o != one and o & one == o for o in choices)}
    after: _Best = {}
    for unbroken, entry in best.items():
        for broken in choices:
            _offer(after, (unbroken | begun) & ~broken, entry)
    return after


def _offer(best: _Best, unbroken: int, entry: tuple[float, Any]) -> None:
    if unbroken not in best or entry[0] > best[unbroken][0]:
        best[unbroken] = entry
