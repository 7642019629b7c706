"""Spliced alignment of a profile to DNA, within a band, with its runners-up.

With i a boundary between bases and k a column, in log-odds:

    MATCH[i, k]  = emit(codon before i, k) + RESUME[i - 3, k], or the same with the codon split
                   by an intron that opens at READY[donor - phase, k], or
                   breaks[i, w] + RESUME[i - w, k] for a broken codon of w = 1..5 bases
    INSERT[i, k] = max(MATCH, INSERT)[i - 3, k] + transition
    DELETE[i, k] = max(MATCH, DELETE)[i, k - 1] + transition
    READY[i, k]  = max(MATCH, INSERT, DELETE)[i, k - 1] + transition, or a start + entry[k]
    RESUME[i, k] = READY[i, k], or READY[donor, k] + an intron that ends at i

A broken codon has lost two bases or one, is a stop, or has gained one or two. It is never split,
and its column must be in the band at i - 5.

Unaligned codons may follow the start codon and precede the stop. An alignment may also begin or
end anywhere, at a cost, and is then partial. Open introns wait in lanes, one for each group and
each way to finish the split codon; their cost for length is linear, so lanes need no update.
"""

from typing import NamedTuple

import numpy as np

from cristae.genome.bases import UNKNOWN_BASE
from cristae.kernel import inner, intrinsics

SHORTEST_INTRON = 120
"""Up to 2 more, by phase. Of the 1,339 in the fungal sets that fit a splicing rule, the shortest
has 164 bases. A shorter one would only bridge a frameshift."""
INTRON_COST, INTRON_COST_PER_BASE = -7.0, -1 / 1500
"""About the log-probability of an intron's length. The decoder uses the trained distribution."""
FLANK = -0.02
"""For each unaligned codon. Any reward here lets a flank swallow the next gene."""
WEAKEST_JUNCTION = -8.0
WIDEST_BREAK = 5
NONE = -1e9
BLOCK = 64
"""Positions that share a bound, by which the traceback skips the donors that cannot serve."""

MATCH, INSERT, DELETE, READY, RESUME = range(5)
_BEGUN, _BEGUN_PARTIAL = 5, 6
_MOST_DETOURS = 4096
_NEAR_THE_START = 150
"""Steps, of which a codon takes three."""
_BREAK_SLACK = 9.0
"""The most that a runner-up may lose by a broken codon. A better length makes up for no more."""
_TOLERANCE = 0.02
"""Sums of 32-bit floats that differ by less are the same path."""

best_of, row_at = intrinsics("cristae.alignment.proteins.max_plus", "best_of", "row_at")


class BandProblem(NamedTuple):
    """Arrays by position have an entry for each boundary; `low` and `high` never fall."""

    bases: np.ndarray
    residue_of: np.ndarray  # by three bases, the unknown one included
    residues: np.ndarray  # of the codon that begins at each boundary
    is_stop: np.ndarray
    starts: np.ndarray  # the score of a start codon here, or NONE
    partial: np.ndarray  # the score of beginning or ending here without a start or stop
    donors: np.ndarray  # by group and position
    acceptors: np.ndarray
    breaks: np.ndarray  # by position and width - 1: the score of a broken codon that ends here
    emit: np.ndarray  # by residue and column
    transitions: np.ndarray  # by transition and column
    entries: np.ndarray
    exits: np.ndarray
    introns: np.ndarray  # by group, phase and column
    low: np.ndarray
    high: np.ndarray


class Matrices(NamedTuple):
    """Cell (i, k) of each state is at `row[i] + k`."""

    cells: np.ndarray
    row: np.ndarray
    begun: np.ndarray  # the best start and flank that end at each position
    endings: np.ndarray  # rows of score, last matched position, its column, end, and 1 if partial
    openings: np.ndarray  # by block and column: the best READY
    best_donor: float


def fill(problem: BandProblem) -> Matrices:
    size, columns = len(problem.low) - 1, len(problem.entries)
    row = np.cumsum(problem.high - problem.low) - problem.high
    matrices = Matrices(
        # numpy asks the system for huge pages, and numba does not. A band may be empty at its end.
        cells=np.empty((5, row[size] + problem.high[size] + 1), np.float32),
        row=row,
        begun=np.full(size + 1, NONE),
        endings=np.full((size + 2, 5), NONE),
        openings=np.full((size // BLOCK + 1, columns), NONE, np.float32),
        best_donor=problem.donors.max(),
    )
    lanes, ended = np.full((2, 11, columns), NONE, np.float32), np.full((size + 1, 3), NONE)
    letters = 5 if (problem.bases[:size] == UNKNOWN_BASE).any() else 4
    count = _fill(problem, matrices, lanes, letters, ended)
    return matrices._replace(endings=matrices.endings[:count])


@inner
def _fill(
    problem: BandProblem, matrices: Matrices, lanes: np.ndarray, letters: int, ended: np.ndarray
) -> int:
    """Returns the number of endings. `ended` has the best exit and flank up to each position."""
    # One function, for a call would pass some hundred fields of these tuples for each row.
    bases, residue_of, emit = problem.bases, problem.residue_of, problem.emit
    lows, highs, transitions = problem.low, problem.high, problem.transitions
    donors, acceptors, breaks = problem.donors, problem.acceptors, problem.breaks
    cells, row, begun, endings, openings, _ = matrices
    count = 1
    for at in range(len(lows)):
        # A lane may serve an acceptor up to two bases back.
        donor = at - SHORTEST_INTRON - 2
        for group in range(2 if donor >= 0 else 0):
            if donors[group, donor] < WEAKEST_JUNCTION:
                continue
            cost = donors[group, donor] + INTRON_COST - INTRON_COST_PER_BASE * donor
            for phase in range(min(3, donor + 1)):
                origin = donor - phase
                low, width, first = lows[origin], highs[origin] - lows[origin], bases[origin]
                source = row_at(cells, (READY, row[origin] + low))
                prior = row_at(problem.introns, (group, phase, low))
                if phase < 2:
                    lane = row_at(lanes, (group, phase * (1 + first), low))
                    best_of(width, lane, ((lane,), (source, prior, cost)))
                for last in range(letters if phase == 2 else 0):
                    split = row_at(emit, (residue_of[first, bases[origin + 1], last], low))
                    lane = row_at(lanes, (group, 6 + last, low))
                    best_of(width, lane, ((lane,), (source, prior, split, cost)))

        low, width = lows[at], highs[at] - lows[at]
        here, reached = row[at] + low, 0
        match, insert = row_at(cells, (MATCH, here)), row_at(cells, (INSERT, here))
        delete, ready = row_at(cells, (DELETE, here)), row_at(cells, (READY, here))
        resume = row_at(cells, (RESUME, here))
        if at >= 3 and not problem.is_stop[at - 3]:
            back, reached = row[at - 3] + low, max(highs[at - 3] - low, 0)
            codon = row_at(cells, (RESUME, back)), row_at(emit, (problem.residues[at - 3], low))
            best_of(reached, match, ((NONE,), codon))
            opened = row_at(cells, (MATCH, back)), row_at(transitions, (1, low))
            extended = row_at(cells, (INSERT, back)), row_at(transitions, (4, low))
            best_of(reached, insert, ((NONE,), opened, extended))
            begun[at] = max(problem.starts[at - 3], begun[at - 3] + FLANK)
            for field in range(3):
                ended[at, field] = ended[at - 3, field]
            ended[at, 0] += FLANK
        elif at >= 3 and ended[at - 3, 0] > NONE / 2:
            for field in range(3):
                endings[count, field] = ended[at - 3, field]
            endings[count, 3], endings[count, 4] = at, 0
            count += 1
        for state in (MATCH, INSERT):
            best_of(width - reached, row_at(cells, (state, here + reached)), ((NONE,),))

        if at >= WIDEST_BREAK:
            broken = (
                (match,),
                (row_at(cells, (RESUME, row[at - 1] + low)), breaks[at, 0]),
                (row_at(cells, (RESUME, row[at - 2] + low)), breaks[at, 1]),
                (row_at(cells, (RESUME, row[at - 3] + low)), breaks[at, 2]),
                (row_at(cells, (RESUME, row[at - 4] + low)), breaks[at, 3]),
                (row_at(cells, (RESUME, row[at - 5] + low)), breaks[at, 4]),
            )
            best_of(max(highs[at - WIDEST_BREAK] - low, 0), match, broken)

        groups = 2 if at >= SHORTEST_INTRON else 0
        for group in range(groups):
            if acceptors[group, at - 1] >= WEAKEST_JUNCTION:
                cost = acceptors[group, at - 1] + INTRON_COST_PER_BASE * (at - 1)
                lane = row_at(lanes, (group, 6 + bases[at - 1], low))
                best_of(width, match, ((match,), (lane, cost)))
            cost = acceptors[group, at - 2] + INTRON_COST_PER_BASE * (at - 2)
            if acceptors[group, at - 2] >= WEAKEST_JUNCTION:
                made = residue_of[:, bases[at - 2], bases[at - 1]]
                split_ways = (
                    (match,),
                    (row_at(lanes, (group, 1, low)), row_at(emit, (made[0], low)), cost),
                    (row_at(lanes, (group, 2, low)), row_at(emit, (made[1], low)), cost),
                    (row_at(lanes, (group, 3, low)), row_at(emit, (made[2], low)), cost),
                    (row_at(lanes, (group, 4, low)), row_at(emit, (made[3], low)), cost),
                    (row_at(lanes, (group, 5, low)), row_at(emit, (made[4], low)), cost),
                )
                best_of(width, match, split_ways)

        opening, extending = row_at(transitions, (2, low)), row_at(transitions, (6, low))
        exits, running = row_at(problem.exits, (low,)), np.float32(NONE)
        best_exit = np.float32(ended[at, 0])
        best_match = np.float32(endings[0, 0] - problem.partial[at])
        for column in range(width):
            delete[column], score = running, match[column]
            opened_here, running = score + opening[column], running + extending[column]
            running = opened_here if opened_here > running else running
            if score + exits[column] > best_exit:
                best_exit = score + exits[column]
                ended[at, 0], ended[at, 1], ended[at, 2] = best_exit, at, low + column
            if score > best_match:
                best_match = score
                endings[0, 0], endings[0, 1] = best_match + problem.partial[at], at
                endings[0, 2], endings[0, 3], endings[0, 4] = low + column, at, 1

        if width:
            partial, begin = (problem.partial[at],), begun[at]
            best_of(1, ready, (partial, (row_at(problem.entries, (low,)), begin)))
            ways = (
                partial,
                (row_at(problem.entries, (low + 1,)), begin),
                (match, row_at(transitions, (0, low))),
                (insert, row_at(transitions, (3, low))),
                (delete, row_at(transitions, (5, low))),
            )
            best_of(width - 1, row_at(cells, (READY, here + 1)), ways)
        opened_so_far = row_at(openings, (at // BLOCK, low))
        best_of(width, opened_so_far, ((opened_so_far,), (ready,)))
        best_of(width, resume, ((ready,),))
        for group in range(groups):
            if acceptors[group, at] >= WEAKEST_JUNCTION:
                cost = acceptors[group, at] + INTRON_COST_PER_BASE * at
                best_of(width, resume, ((resume,), (row_at(lanes, (group, 0, low)), cost)))
    return count


@inner
def _put(step: np.ndarray, cell: tuple[float, int, int, int]) -> None:
    """Write a step that crosses no intron: its loss, state, position and column."""
    step[0], step[1], step[2], step[3] = cell
    step[4] = step[5] = step[6] = -1.0


@inner
def _first_over(rising: np.ndarray, value: int) -> int:
    """As `np.searchsorted`, which takes five times as long to compile."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) >> 1
        low, high = (low, middle) if rising[middle] > value else (middle + 1, high)
    return low


@inner
def _ways_in(
    problem: BandProblem,
    matrices: Matrices,
    state: int,
    at: int,
    column: int,
    slack: float,
    out: np.ndarray,
) -> int:
    """List the steps into a cell that lose at most `slack`; with no slack, the first that is best.

    A row is: loss, then the state, position and column before, then donor, acceptor and group.
    """
    cells, row, lows, highs = matrices.cells, matrices.row, problem.low, problem.high
    transitions, bases = problem.transitions, problem.bases
    value = cells[state, row[at] + column]
    floor, count = value - slack - _TOLERANCE, 0

    for before in range(5):
        origin, place, gain = at, column, NONE
        if state == MATCH and before == RESUME and at >= 3:
            origin, gain = at - 3, problem.emit[problem.residues[at - 3], column]
        elif state == INSERT and before <= INSERT:
            origin, gain = at - 3, transitions[4 if before else 1, column]
        elif state == DELETE and before in (MATCH, DELETE):
            place, gain = column - 1, transitions[6 if before else 2, column - 1]
        elif state == READY and before <= DELETE:
            place, gain = column - 1, transitions[(0, 3, 5)[before], column - 1]
        elif state == RESUME and before == READY:
            gain = 0.0
        if gain > NONE and lows[origin] <= place < highs[origin]:
            score = cells[before, row[origin] + place] + gain
            if score >= floor:
                _put(out[count], (value - score, before, origin, place))
                count += 1
    if count and not slack:
        return count

    if state == MATCH and at >= WIDEST_BREAK and column < highs[at - WIDEST_BREAK]:
        for width in range(1, WIDEST_BREAK + 1):
            score = cells[RESUME, row[at - width] + column] + problem.breaks[at, width - 1]
            if score >= value - min(slack, _BREAK_SLACK) - _TOLERANCE:
                _put(out[count], (value - score, RESUME, at - width, column))
                count += 1

    if state == READY:
        gain, start = problem.entries[column], at - 3
        while (
            start >= 0 and not problem.is_stop[start] and matrices.begun[start + 3] + gain >= floor
        ):
            if problem.starts[start] + gain >= floor and count < len(out) - 1:
                loss = value - problem.starts[start] - gain
                _put(out[count], (loss, _BEGUN, start, column))
                count += 1
            gain, start = gain + FLANK, start - 3
        if problem.partial[at] >= value - _TOLERANCE:
            _put(out[count], (0.0, _BEGUN_PARTIAL, at, column))
            count += 1

    no_introns = at < SHORTEST_INTRON or matrices.best_donor < WEAKEST_JUNCTION
    if no_introns or state not in (MATCH, RESUME):
        return count
    first, beyond = _first_over(highs, column), _first_over(lows, column)
    best_residue = NONE
    for residue in range(len(problem.emit)):
        best_residue = max(best_residue, problem.emit[residue, column])
    for phase in range(3):
        if state != (MATCH if phase else RESUME):
            continue
        acceptor = at - (3 - phase) % 3
        for group in range(2):
            if problem.acceptors[group, acceptor] < WEAKEST_JUNCTION:
                continue
            fixed = problem.acceptors[group, acceptor] + problem.introns[group, phase, column]
            last = min(beyond, at - SHORTEST_INTRON - 1 - phase)
            needed = floor - fixed - matrices.best_donor - INTRON_COST - best_residue * (phase > 0)
            origin = first - 1
            while (origin := origin + 1) < last:
                donor = origin + phase
                if matrices.openings[origin // BLOCK, column] < needed - _TOLERANCE:
                    origin |= BLOCK - 1
                    continue
                if problem.donors[group, donor] < WEAKEST_JUNCTION:
                    continue
                score = cells[READY, row[origin] + column] + problem.donors[group, donor] + fixed
                score += INTRON_COST + INTRON_COST_PER_BASE * (acceptor - donor)
                if phase:
                    middle = bases[origin + 1] if phase == 2 else bases[at - 2]
                    residue = problem.residue_of[bases[origin], middle, bases[at - 1]]
                    score += problem.emit[residue, column]
                if score >= floor and count < len(out):
                    _put(out[count], (value - score, READY, origin, column))
                    out[count, 4], out[count, 5], out[count, 6] = donor, acceptor, group
                    count += 1
    return count


@inner
def _signature(steps: np.ndarray) -> int:
    """A sum over the introns and the start among some steps, to tell structures apart."""
    total = 0
    for step in steps:
        if step[4] >= 0:
            total += (int(step[4]) * 1_000_003 + int(step[5])) ** 2 % 1_000_000_000_039
        if step[1] >= _BEGUN:
            total += (int(step[2]) * 2 + int(step[1])) ** 2 * 7919 % 1_000_000_000_039
    return total


class _Walk(NamedTuple):
    """Room to trace paths in. `known` has by position the best path's step from a READY cell.

    Paths follow each other in `steps`. Each has a row in `found`: its detour, its number of steps,
    the best path's step that comes next, its ending and its change of signature.
    """

    steps: np.ndarray
    found: np.ndarray
    ways: np.ndarray
    known: np.ndarray


def trace(
    problem: BandProblem, matrices: Matrices, slack: float, most: int
) -> list[tuple[float, int, np.ndarray]]:
    """The best path, and the best with each other structure that one detour from it gives.

    Each is its score, its row of `endings`, and its steps from the last to the first.
    """
    endings, longest = matrices.endings, 4 * len(problem.entries) + len(problem.low) // 3 + 8
    steps, found = np.empty((2 * longest, 7)), np.zeros((max(most, 1), 5), np.int64)
    walk = _Walk(steps, found, np.empty((256, 7)), np.full(len(problem.low), -1))
    last = int(np.argmax(endings[:, 0]))
    losses = endings[last, 0] - endings[:, 0]
    rivals = [n for n in np.flatnonzero(losses <= slack).tolist() if n and n != last]
    ends = np.array([last, *rivals[:_MOST_DETOURS]])
    # A step, where it leaves the best path, and the ending. The first begins the best path itself.
    detours = np.empty((_MOST_DETOURS + 1, 9))
    own = detours[: len(ends)].T
    own[0], own[1], own[2:4] = losses[ends], MATCH, endings[ends, 1:3].T
    own[4:7], own[7], own[8] = -1, 0, ends
    _follow(problem, matrices, walk, steps[:0], detours[:1], 0, longest)
    best, found[0, 4] = steps[: found[0, 1]].copy(), 0
    ready = np.flatnonzero(best[:, 1] == READY)
    walk.known[best[ready, 2].astype(int)] = ready

    paths = [(float(endings[last, 0]), last, best)]
    if most > 1:
        count = _add_detours(problem, matrices, best, float(slack), walk.ways, detours, len(ends))
        detours = detours[1:count][np.argsort(detours[1:count, 0], kind="stable")]
    while len(paths) < most and len(detours):
        count, tried = _follow(problem, matrices, walk, best, detours, len(paths), longest)
        first = 0
        for index, length, rejoins, ending, _ in found[len(paths) : count].tolist():
            loss, leaves = detours[index, 0], int(detours[index, 7])
            path = np.concatenate((best[:leaves], steps[first : first + length], best[rejoins:]))
            paths.append((float(endings[last, 0] - loss), ending, path))
            first += length
        detours = detours[tried:]
    return paths


@inner
def _add_detours(
    problem: BandProblem,
    matrices: Matrices,
    best: np.ndarray,
    slack: float,
    ways: np.ndarray,
    detours: np.ndarray,
    count: int,
) -> int:
    """Add to the first `count` detours those that leave the best path, and count them all."""
    for index in range(len(best) - 1):
        state, at, column = int(best[index, 1]), int(best[index, 2]), int(best[index, 3])
        # With no introns, another gap far from the start gives the same structure again.
        inside = matrices.best_donor < WEAKEST_JUNCTION and index < len(best) - _NEAR_THE_START
        for number in range(_ways_in(problem, matrices, state, at, column, slack, ways)):
            way, taken = ways[number], best[index + 1]
            if inside and way[1] < RESUME:
                continue
            if count < len(detours) and (
                way[1] != taken[1] or way[2] != taken[2] or way[6] != taken[6]
            ):
                for field in range(7):
                    detours[count, field] = way[field]
                detours[count, 7], detours[count, 8] = index + 1, detours[0, 8]
                count += 1
    return count


@inner
def _follow(
    problem: BandProblem,
    matrices: Matrices,
    walk: _Walk,
    best: np.ndarray,
    detours: np.ndarray,
    paths: int,
    longest: int,
) -> tuple[int, int]:
    """Trace detours to a start or back to the best path, and keep each new structure.

    It goes on from so many `paths`, while there is room for one more of the `longest`. Returns the
    number of paths, and that of the detours that it tried.
    """
    room, found, ways, known = walk
    index = used = 0
    while index < len(detours) and paths < len(found) and used + longest <= len(room):
        steps, step, count, rejoins = room[used:], detours[index], 0, len(best)
        while True:
            for field in range(7):
                steps[count, field] = step[field]
            count += 1
            state, at, column = int(step[1]), int(step[2]), int(step[3])
            if state >= _BEGUN:
                break
            if state == READY and known[at] >= 0 and best[known[at], 3] == column:
                rejoins = known[at] + 1
                break
            choices, step = _ways_in(problem, matrices, state, at, column, 0.0, ways), ways[0]
            if not choices:
                raise ValueError("a cell has no way in")
            for number in range(1, choices):
                if ways[number, 0] < step[0]:
                    step = ways[number]
        leaves, ending = int(detours[index, 7]), int(detours[index, 8])
        change, new = _signature(steps[:count]) - _signature(best[leaves:rejoins]), True
        for number in range(paths):
            new &= found[number, 3] != ending or found[number, 4] != change
        if new:
            row = found[paths]
            row[0], row[1], row[2], row[3], row[4] = index, count, rejoins, ending, change
            paths, used = paths + 1, used + count
        index += 1
    return paths, index


def begins_partial(steps: np.ndarray) -> bool:
    return bool(steps[-1, 1] == _BEGUN_PARTIAL)
