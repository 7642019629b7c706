"""Broken codons, which have lost or gained bases or are a stop: their cost, and their exact place.

The alignment gives a broken codon no residue, so it knows the place to a codon or two. `placed`
then tries each correction nearby against the profile.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.spliced import NONE, WIDEST_BREAK, BandProblem
from cristae.genome.bases import UNKNOWN_BASE
from cristae.kernel import inner

SHIFT_COST, PER_RUN_BASE, LONGEST_RUN = -11.0, 1.3, 6
"""Nats for one base lost or gained, less for each base of its run of one letter in the true gene.
Chosen on folds 1 to 3 of the fungal sets. See docs/frameshifts.md."""
SECOND_BASE = -4.0
"""More for two bases, which assemblies lose or gain far less often."""
STOP_COST = -13.0
"""Rarer than a shift, in long-read assemblies."""
USUAL_GAIN = 2.0
"""What a residue scores, and so a broken codon until its correction is known."""
SLIP_LEAD = 5.0
"""Nats for skipping a base just where the family's ribosomes are known to."""
SHORTEST_PIECE = 3
"""Bases of an exon on each side of a skip, as the decoder demands."""

_NEARBY = 8
"""Codons on each side among which the correction is sought."""


class Break(NamedTuple):
    """A codon of `width` bases from `first`, worth `score` once it is corrected.

    The whole gene skips the bases of `place`, unless they are a stop. The correction puts `bases`
    in the place of those of `replaced`. Positions count along the reading.
    """

    first: int
    width: int
    score: float
    place: tuple[int, int]
    replaced: tuple[int, int]
    bases: tuple[int, ...]


def anywhere(
    problem: BandProblem, surcharge: float = 0.0, within: tuple[int, int] | None = None
) -> BandProblem:
    """The problem with a broken codon allowed at every place, or `within` two positions."""
    costs = np.full_like(problem.breaks, NONE)
    _fill_costs(_run_lengths(problem.bases[:-1]), problem.is_stop, costs)
    if within:
        costs[: within[0]] = costs[max(within[1], 0) :] = NONE
    return problem._replace(breaks=costs - np.float32(surcharge) if surcharge else costs)


def only_at(problem: BandProblem, breaks: Sequence[Break]) -> BandProblem:
    """The problem with just these broken codons allowed."""
    costs = np.full_like(problem.breaks, NONE)
    for each in breaks:
        costs[each.first + each.width, each.width - 1] = each.score
    return problem._replace(breaks=costs)


def _shift_cost(run: int, count: int) -> float:
    return SHIFT_COST + PER_RUN_BASE * min(run, LONGEST_RUN) + SECOND_BASE * (count - 1)


_compiled_shift_cost = inner(_shift_cost)


def _run_lengths(bases: np.ndarray) -> np.ndarray:
    """For each base, the length of its run of one letter. Unknown bases make no run."""
    begins = np.ones(len(bases) + 1, bool)
    begins[1:-1] = (bases[1:] != bases[:-1]) | (bases[1:] == UNKNOWN_BASE)
    lengths = np.diff(np.flatnonzero(begins))
    return np.repeat(lengths, lengths)


@inner
def _fill_costs(runs: np.ndarray, is_stop: np.ndarray, costs: np.ndarray) -> None:
    """By the longest run that each codon touches."""
    for end in range(WIDEST_BREAK, len(runs) + 1):
        run = 0
        for width in range(1, WIDEST_BREAK + 1):
            run = max(run, runs[end - width])
            if width != 3:
                cost = _compiled_shift_cost(run + 3 - width, abs(3 - width))
                costs[end, width - 1] = cost + USUAL_GAIN
            elif is_stop[end - 3]:
                costs[end, width - 1] = STOP_COST + USUAL_GAIN


def placed(
    problem: BandProblem,
    firsts: np.ndarray,
    columns: np.ndarray,
    edges: Sequence[int],
    index: int,
    width: int,
) -> Break | None:
    """The best correction near the broken one among a path's matched codons, if there is any.

    `edges` are those of the path's exons.
    """
    if index + 1 >= len(firsts):
        return None
    if width == 3:
        return _stop(problem, int(firsts[index]), int(columns[index]))
    steps = np.full(len(firsts), 3)
    steps[index] = width
    adjoins = (np.diff(firsts) == steps[:-1]) & (np.diff(columns) == 1)
    low = high = index
    while low > max(index - _NEARBY, 0) and adjoins[low - 1]:
        low -= 1
    # The last codon of a row may be split, or broken too.
    while high < min(index + _NEARBY, len(adjoins) - 1) and adjoins[high : high + 2].all():
        high += 1
    start, end = int(firsts[low]), int(firsts[high] + steps[high])
    options = (
        option
        for option in _shifts(problem, start, end, columns[low : high + 1])
        if all(abs(edge - side) >= SHORTEST_PIECE for edge in edges for side in option[1].place)
    )
    # Of equal ones, the first.
    return max(options, key=lambda option: option[0], default=(0, None))[1]


def as_slip(found: Break, start: int, residue: int) -> Break:
    """If it is an extra base near this residue of a gene, the skip of that codon's third base."""
    first = start + 3 * (residue - 1)
    if found.width != 4 or abs(found.first - first) > 3 * _NEARBY:
        return found
    return Break(
        first, 4, found.score + SLIP_LEAD, (first + 2, first + 3), (first + 2, first + 3), ()
    )


def _stop(problem: BandProblem, first: int, column: int) -> Break:
    """With the change of one base that gives the column its best residue."""
    options = []
    for offset, base in product(range(3), range(UNKNOWN_BASE)):
        codon = problem.bases[first : first + 3].tolist()
        codon[offset] = base
        options.append((float(problem.emit[problem.residue_of[*codon], column]), offset, base))
    gain, offset, base = max(options)
    replaced = first + offset, first + offset + 1
    return Break(first, 3, STOP_COST + gain, (first, first + 3), replaced, (base,))


def _shifts(
    problem: BandProblem, start: int, end: int, columns: np.ndarray
) -> Iterator[tuple[float, Break]]:
    """Each way to make these bases as many codons as there are columns, with its total score."""
    bases = problem.bases[start:end].tolist()
    extra = len(bases) - 3 * len(columns)
    count = abs(extra)
    for at in range(len(bases) + 1 - max(extra, 0)):
        first = at - at % 3
        if first == 3 * len(columns) or (extra < 0 and at + count > first + 3):
            continue
        for added in product(range(UNKNOWN_BASE), repeat=max(-extra, 0)):
            mended = [*bases[:at], *added, *bases[at + max(extra, 0) :]]
            gains = problem.emit[problem.residue_of[*np.reshape(mended, (-1, 3)).T], columns]
            here = start + at
            if added:
                run = _run_around(problem.bases, here, here, added) + count
                place = start + first, start + first + 3 + extra
                # A correction replaces at least one base, so it takes in the next.
                replaced, spelt = (here, here + 1), (*added, int(problem.bases[here]))
            else:
                run = _run_around(problem.bases, here, here + count, bases[at : at + count])
                place = replaced = here, here + count
                spelt = ()
            cost = _shift_cost(run, count)
            score = cost + float(gains[first // 3])
            found = Break(start + first, 3 + extra, score, place, replaced, spelt)
            yield round(cost + float(gains.sum()), 3), found


def _run_around(bases: np.ndarray, start: int, end: int, letters: Sequence[int]) -> int:
    """How many bases on both sides of a stretch repeat its letter; none if it has two letters."""
    if len(set(letters)) > 1 or letters[0] == UNKNOWN_BASE:
        return 0
    left, right = start, end
    while left > max(start - LONGEST_RUN, 0) and bases[left - 1] == letters[0]:
        left -= 1
    while right < min(end + LONGEST_RUN, len(bases)) and bases[right] == letters[0]:
        right += 1
    return start - left + right - end
