"""Searches over labellings: N-best (Munch 2005, 2.2.6) and extended Viterbi (Vinař 2005, 4.3).

A hypothesis is a labelling of the positions so far, with a forward probability in each state of
its last label. The two searches differ in which hypotheses they keep:

- N-best keeps those that are among the N best in some state. That is a heuristic.
- Extended Viterbi lets only the best through each door, and drops a hypothesis only if another
  is as probable in every state. Neither can lose the best, and few are left as a rule, so the
  time is near linear, and quadratic only at worst.
"""

from typing import NamedTuple

import numpy as np

from cristae.errors import LimitError
from cristae.hmm.chain import Chain, EmissionScores, blocks, no_path
from cristae.hmm.doors import HmmGraph
from cristae.kernel import kernel

MOST_HYPOTHESES = 10_000
"""Of extended Viterbi at one position, beyond one for each state. More would take hours."""
MOST_ENTRIES = 4_000_000
"""Pairs of a hypothesis and a state at one position: 64 MB."""
UNDOMINATED = 0
"""In place of N, for the extended Viterbi algorithm."""
_FEWEST_STATES = 512
"""Blocks are cut as if for this many, so that the history is tidied often."""

Entries = list[tuple[int, float]]
"""States, with their log probabilities."""
Heads = list[tuple[int, int, int, int]]
"""Of each hypothesis: its last segment in the history, its label, and its range of entries."""


class Beam(NamedTuple):
    """The hypotheses between blocks. A row of `history` is a segment: parent, start and label."""

    heads: np.ndarray
    states: np.ndarray
    values: np.ndarray
    history: np.ndarray


def search(graph: HmmGraph, chain: Chain, scores: EmissionScores, count: int) -> list[np.ndarray]:
    """The `count` best labellings, or one if it is UNDOMINATED. Best first."""
    root = np.array([[-1, 0, -1]])
    beam = Beam(np.array([[0, -1, 0, 1]]), np.array([len(graph.label) - 1]), np.zeros(1), root)
    for start, stop in blocks(scores.length, max(graph.states, _FEWEST_STATES)):
        block = scores.block(start, stop)
        beam, done = _advance(graph, chain.column, block, beam, (start, scores.length, count))
        if not len(beam.heads):
            raise no_path(start + done, scores.length)
        if start + done < stop:
            raise LimitError(
                f"at position {start + done + 1:,} the search passes its limit on hypotheses; "
                + ("ask for fewer" if count else "use the N-best method")
            )
    totals = np.logaddexp.reduceat(beam.values + chain.end[beam.states], beam.heads[:, 2])
    best = [h for h in np.argsort(-totals, kind="stable")[: count or 1] if totals[h] > -np.inf]
    if not best:
        raise no_path(scores.length, scores.length)
    kind = np.min_scalar_type(-int(graph.label.max()) - 1)
    return [_trace(beam.history, beam.heads[h, 0], np.empty(scores.length, kind)) for h in best]


@kernel
def _advance(
    graph: HmmGraph, column: np.ndarray, scores: np.ndarray, beam: Beam, task: tuple[int, int, int]
) -> tuple[Beam, int]:
    """The beam after a block, and how many positions were done before it died or overflowed."""
    start, length, count = task
    heads = [(row[0], row[1], row[2], row[3]) for row in beam.heads]
    entries = [(beam.states[at], beam.values[at]) for at in range(len(beam.states))]
    added = [(0, 0, 0) for _ in range(0)]
    sums, links = np.full(len(graph.label), -np.inf), np.full((2, len(graph.label)), -1)
    tops = np.empty((graph.states, max(count, 1)))
    holders, done = np.empty(tops.shape, np.int64), 0
    while done < len(scores):
        offers, offered = _extend(graph, heads, entries, column, scores[done], sums, links)
        if len(offered) > MOST_ENTRIES or (
            not count and len(offers) > MOST_HYPOTHESES + len(graph.label)
        ):
            break
        kept = _leaders(offers, offered, tops, holders)
        if start + done == length - 1:
            kept[:] = True
        elif count == UNDOMINATED:
            _keep_undominated(offers, offered, holders, kept, sums)
        heads.clear()
        entries.clear()
        for number, (segment, label, first, last) in enumerate(offers):
            if kept[number]:
                if segment < 0:
                    added.append((~segment, start + done, label))
                    segment = len(beam.history) + len(added) - 1
                heads.append((segment, label, len(entries), len(entries) + last - first))
                for at in range(first, last):
                    entries.append(offered[at])
        if not heads:
            break
        done += 1
    return _packed(heads, entries, beam.history, added), done


# g[h + label(j), j] = e[t, j] sum_i g[h, i] a[i, j]
@kernel
def _extend(
    graph: HmmGraph,
    heads: Heads,
    entries: Entries,
    column: np.ndarray,
    scores: np.ndarray,
    sums: np.ndarray,
    links: np.ndarray,
) -> tuple[Heads, Entries]:
    """The hypotheses one position on. One that begins a segment has ~parent for its segment.

    `sums` is -inf, and `links` -1, before and after. `links[0]` has a state for each label that
    was reached, and `links[1]` leads from it through the others. For a door it has the segment.
    """
    offsets, others, logs, _ = graph.out
    offers, offered = heads[:0], entries[:0]
    labels, doors = [0][:0], [0][:0]
    passed = labels.copy()
    best = np.full(len(sums) - graph.states, -np.inf)
    for segment, label, first, last in heads:
        for at in range(first, last):
            state, value = entries[at]
            for edge in range(offsets[state], offsets[state + 1]):
                node = np.int64(others[edge])
                if sums[node] > -np.inf:
                    sums[node] = np.logaddexp(sums[node], value + logs[edge])
                    continue
                sums[node] = value + logs[edge]
                if node >= graph.states:
                    doors.append(int(node))
                    continue
                own = graph.label[node]
                if links[0, own] < 0:
                    labels.append(own)
                links[1, node], links[0, own] = links[0, own], node
        while labels:
            own, before = labels.pop(), len(offered)
            state, links[0, own] = links[0, own], -1
            while state >= 0:
                if scores[column[state]] > -np.inf:
                    offered.append((state, sums[state] + scores[column[state]]))
                sums[state], state = -np.inf, links[1, state]
            if len(offered) > before:
                offers.append((segment if own == label else ~segment, own, before, len(offered)))
        while doors:
            door = doors.pop()
            if best[door - graph.states] == -np.inf:
                passed.append(door)
            if sums[door] > best[door - graph.states]:
                best[door - graph.states], links[1, door] = sums[door], segment
            sums[door] = -np.inf
        if len(offered) > MOST_ENTRIES:
            break
    for door in passed:
        before = len(offered)
        for edge in range(offsets[door], offsets[door + 1]):
            value = best[door - graph.states] + logs[edge] + scores[column[others[edge]]]
            if value > -np.inf:
                offered.append((int(np.int64(others[edge])), value))
        if len(offered) > before:
            offers.append((~links[1, door], graph.label[door], before, len(offered)))
    return offers, offered


@kernel
def _leaders(heads: Heads, entries: Entries, tops: np.ndarray, holders: np.ndarray) -> np.ndarray:
    """Which hypotheses are among the best of some state. `holders` lists those, best first."""
    tops[:], holders[:] = -np.inf, -1
    for number, (_, _, first, last) in enumerate(heads):
        for at in range(first, last):
            state, value = entries[at]
            rank = tops.shape[1] - 1
            if value > tops[state, rank]:
                while rank and value > tops[state, rank - 1]:
                    tops[state, rank] = tops[state, rank - 1]
                    holders[state, rank] = holders[state, rank - 1]
                    rank -= 1
                tops[state, rank], holders[state, rank] = value, number
    kept = np.zeros(len(heads), np.bool_)
    for holder in holders.flat:
        if holder >= 0:
            kept[holder] = True
    return kept


@kernel
def _keep_undominated(
    heads: Heads, entries: Entries, holders: np.ndarray, kept: np.ndarray, values: np.ndarray
) -> None:
    """Keep a hypothesis unless the leader of one of its states is as good in all of them."""
    for number, (_, _, first, last) in enumerate(heads):
        if kept[number]:
            continue
        beaten, tried = False, -1
        for at in range(first, last):
            leader = holders[entries[at][0], 0]
            if beaten or leader == tried:
                continue
            beaten, tried = True, leader
            for other in range(heads[leader][2], heads[leader][3]):
                values[entries[other][0]] = entries[other][1]
            for own in range(first, last):
                beaten &= entries[own][1] <= values[entries[own][0]]
            for other in range(heads[leader][2], heads[leader][3]):
                values[entries[other][0]] = -np.inf
        kept[number] = not beaten


@kernel
def _packed(
    heads: Heads, entries: Entries, history: np.ndarray, added: list[tuple[int, int, int]]
) -> Beam:
    """As arrays, without the segments that no hypothesis descends from."""
    rows = np.empty((len(history) + len(added), 3), np.int64)
    rows[: len(history)] = history
    for at, row in enumerate(added):
        rows[len(history) + at] = row
    packed, living = np.empty((len(heads), 4), np.int64), np.zeros(len(rows), np.bool_)
    for at, head in enumerate(heads):
        packed[at], segment = head, head[0]
        while segment >= 0 and not living[segment]:
            living[segment], segment = True, rows[segment, 0]
    numbers, rows = np.cumsum(living) - 1, rows[living]
    for at in range(1, len(rows)):
        rows[at, 0] = numbers[rows[at, 0]]
    for at in range(len(packed)):
        packed[at, 0] = numbers[packed[at, 0]]
    states, values = [entry[0] for entry in entries], [entry[1] for entry in entries]
    return Beam(packed, np.array(states), np.array(values), rows)


@kernel
def _trace(history: np.ndarray, segment: int, labels: np.ndarray) -> np.ndarray:
    stop = len(labels)
    while segment > 0:
        labels[history[segment, 1] : stop] = history[segment, 2]
        stop, segment = history[segment, 1], history[segment, 0]
    return labels
