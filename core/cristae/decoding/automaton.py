"""Builds the graph whose paths are the annotations, each exactly once.

A node is a joint together with the set of hints that have begun and are unbroken there. An edge
is a segment. Segments longer than their channel's head run along a *lane*, a chain of nodes that
forget where the segment began, which keeps the cost linear.

Bonuses are paid in advance. On entering a segment, a path is paid for every hint that it would
complete if the segment never ended; on leaving, it refunds those that it has not completed. For
hints that have not yet begun both are prefix sums, which the caller adds at the joints. For the
others an edge names an entry in the *ledger*: a payment or refund, and the entry before it. Sets
of hints are ledger entries too. Nothing here depends on the size of a bonus.
"""

from typing import NamedTuple

import numpy as np

from cristae.decoding.hint_table import HintTable
from cristae.decoding.joints import Channels, Joints
from cristae.decoding.sweeps import Graph
from cristae.errors import LimitError
from cristae.kernel import inner

MOST_STATES = 2000
"""Sets of unbroken hints at one place. With one label an interval: those that overlap, plus 1."""
MOST_OVERLAP = 2000
"""Hints over one base. Identical ones merge on import, and the work grows with the square."""
MOST_EDGES = 64_000_000
"""About 1 GB. A yeast genome needs under a million."""

_DONE, _FULL, _TOO_MANY_STATES = range(3)
_FIRST_SLOTS = 1024
_SCATTER = 0x61C8864680B583EB
"""An odd multiplier from the golden ratio, which spreads keys over the slots."""


class _Effects(NamedTuple):
    """What a step does to each hint that may be unbroken when a segment arrives."""

    hint: np.ndarray
    since: np.ndarray  # the segment must begin here or later
    payment: np.ndarray  # 1, 0, or -1 for a refund
    survives: np.ndarray


class _Ledger(NamedTuple):
    """A hash table of the entries' numbers. `sizes` counts the entries but 0, and the slots in use.

    Those double as the entries grow, so that the memory that is touched follows the need.
    """

    items: np.ndarray
    slots: np.ndarray
    sizes: np.ndarray


class _Room(NamedTuple):
    """What `_build` works in: by node, by channel and by hint."""

    position: np.ndarray
    carried: np.ndarray
    next_source: np.ndarray
    pending: np.ndarray  # source, length entry, payout, node's set
    oldest: np.ndarray
    newest: np.ndarray
    lane_first: np.ndarray
    lane_end: np.ndarray
    active: np.ndarray
    marks: np.ndarray
    arrives: np.ndarray
    effects: _Effects
    sets: np.ndarray


def build_graph(joints: Joints, channels: Channels, hints: HintTable) -> Graph:
    if (depth := _depth(hints)) > MOST_OVERLAP:
        raise LimitError(f"{depth:,} hints overlap at one place; the limit is {MOST_OVERLAP:,}")
    segments = _short_segments(joints, channels)
    room = 1_000_000 + 10 * len(joints.low) + 3 * segments
    while segments <= MOST_EDGES:
        status, position, graph = _attempt(joints, channels, hints, min(room, MOST_EDGES))
        if status == _DONE:
            return graph
        if status == _TOO_MANY_STATES:
            raise LimitError(f"hints overlap in more than {MOST_STATES} ways at one place")
        if room >= MOST_EDGES:
            break
        room = int(room * max(2.0, 1.2 * joints.low[-1] / max(position, joints.low[-1] / 8)))
    raise LimitError(
        f"the sequence and its hints allow more than {MOST_EDGES:,} exons and introns. "
        "Leave out the weakest hints, or those with rare junctions"
    )


def _attempt(
    joints: Joints, channels: Channels, hints: HintTable, most_edges: int
) -> tuple[int, int, Graph]:
    """How it ended, at which position, and the graph so far."""
    most_nodes, lanes, count = most_edges // 2, len(channels.state), len(hints.start)
    # A joint is begun only with most_edges // 4 entries or fewer, and ends at the first path past.
    items = np.empty(most_edges // 4 + 4 * count + 2, np.int64)
    slots = np.empty(max(4 * len(items), _FIRST_SLOTS), np.int32)
    items[0] = slots[:_FIRST_SLOTS] = 0
    ledger = _Ledger(items, slots, np.array([0, _FIRST_SLOTS]))
    source, length_entry, payout = (np.empty(most_edges, np.uint32) for _ in range(3))
    joint, first_edge = np.empty(most_nodes, np.int32), np.empty(most_nodes + 1, np.uint32)
    room = _Room(
        position=np.empty(most_nodes, np.int32),
        carried=np.empty(most_nodes, np.int32),
        next_source=np.empty(most_nodes, np.int32),
        pending=np.empty((most_nodes, 4), np.int32),
        oldest=np.full(lanes, -1),
        newest=np.full(lanes, -1),
        lane_first=np.zeros(lanes, np.int64),
        lane_end=np.zeros(lanes, np.int64),
        active=np.empty(count, np.int64),
        marks=np.full(count, -1),
        arrives=np.zeros(count, bool),
        effects=_Effects(*(np.empty(count, kind) for kind in (np.int64, np.int64, np.int64, bool))),
        sets=np.empty(MOST_STATES, np.int64),
    )
    whole = Graph(joint, first_edge, source, length_entry, payout, items)
    status, position, nodes, edges = _build(joints, channels, hints, whole, ledger, room)
    graph = Graph(
        joint[:nodes],
        first_edge[: nodes + 1],
        source[:edges],
        length_entry[:edges],
        payout[:edges],
        items[: ledger.sizes[0] + 1].copy(),
    )
    return status, position, graph


def _depth(hints: HintTable) -> int:
    """The most hints over one base."""
    ended = np.searchsorted(np.sort(hints.end), hints.start, side="right")
    return int((np.arange(1, len(ended) + 1) - ended).max(initial=0))


def _short_segments(joints: Joints, channels: Channels) -> int:
    """Pairs of joints within their channel's head: about the edges, were no hint to survive one."""
    sources = np.sort((joints.leaves.astype(np.int64) << 32) + joints.high)
    channel, low = joints.enters[1:].astype(np.int64), joints.low[1:]
    first = (channel << 32) + np.maximum(low - channels.tail[channel], 0)
    return int((sources.searchsorted((channel << 32) + low) - sources.searchsorted(first)).sum())


@inner
def _reach(hints: HintTable, hint: int, position: int, states: int) -> int:
    """How far to the right of `position` the hint goes on allowing one of `states`."""
    for run in range(hints.first_run[hint], hints.first_run[hint + 1]):
        if hints.run_end[run] > position and not hints.run_states[run] & states:
            return max(hints.run_start[run], position)
    return hints.end[hint]


@inner
def _since(hints: HintTable, hint: int, position: int, states: int) -> int:
    """How far to the left of `position` the hint goes on allowing one of `states`."""
    for run in range(hints.first_run[hint + 1] - 1, hints.first_run[hint] - 1, -1):
        if hints.run_start[run] < position and not hints.run_states[run] & states:
            return min(hints.run_end[run], position)
    return hints.start[hint]


@inner
def _cross(
    hints: HintTable, hint: int, low: int, high: int, closes: bool, left: int, right: int
) -> tuple[int, bool]:
    """Take an unbroken hint over a joint: whether it is paid, and whether it goes on."""
    end = hints.end[hint]
    if low < high and _reach(hints, hint, low, left | right) < min(high, end):
        return 0, False
    if end <= high:
        return int(not hints.closes[hint] or (closes and end == high)), False
    reach = _reach(hints, hint, high, right)
    return int(reach == end and not hints.closes[hint]), reach > high


@inner
def _slot_of(ledger: _Ledger, key: int) -> int:
    """The one that holds this item's entry, or else the free one for it."""
    mask = ledger.sizes[1] - 1
    slot = (key * _SCATTER >> 32) & mask
    while ledger.slots[slot] and ledger.items[ledger.slots[slot]] != key:
        slot = (slot + 1) & mask
    return slot


@inner
def _append(ledger: _Ledger, key: int) -> int:
    """The entry for `entry << 32 | hint << 1 | refund`: that entry and one more item."""
    items, slots, sizes = ledger
    slot = _slot_of(ledger, key)
    if slots[slot]:
        return slots[slot]
    sizes[0] += 1
    items[sizes[0]], slots[slot] = key, sizes[0]
    if 2 * sizes[0] > sizes[1]:
        sizes[1] *= 2
        for slot in range(sizes[1]):
            slots[slot] = 0
        for entry in range(1, sizes[0] + 1):
            slots[_slot_of(ledger, items[entry])] = entry
    return sizes[0]


@inner
def _build(
    joints: Joints, channels: Channels, hints: HintTable, graph: Graph, ledger: _Ledger, own: _Room
) -> tuple[int, int, int, int]:
    """Returns how it ended, at which position, and the numbers of nodes and edges."""
    # One function, for its phases share two dozen growing arrays and counters.
    joint_of, first_edge, source, length_entry, payout, items = graph
    position, carried, next_source, pending = (
        own.position,
        own.carried,
        own.next_source,
        own.pending,
    )
    oldest, newest, lane_first, lane_end = own.oldest, own.newest, own.lane_first, own.lane_end
    active, marks, arrives, effects, sets = (
        own.active,
        own.marks,
        own.arrives,
        own.effects,
        own.sets,
    )
    room, node_room, hint_count = len(source), len(joint_of), len(hints.start)

    nodes, edges, begun, active_count, mark, status = 1, 0, 0, 0, 0, _DONE
    joint_of[0], position[0], carried[0], next_source[0] = 0, -1, 0, -1
    first_edge[0] = first_edge[1] = 0
    oldest[0] = newest[0] = 0
    low = 0

    for joint in range(1, len(joints.low)):
        low, high, channel = joints.low[joint], joints.high[joint], joints.enters[joint]
        if oldest[channel] < 0 and lane_first[channel] == lane_end[channel]:
            continue
        while begun < hint_count and hints.start[begun] < low:
            active[active_count] = begun
            active_count, begun = active_count + 1, begun + 1
        kept = 0
        for index in range(active_count):
            if hints.end[active[index]] >= low:
                active[kept] = active[index]
                kept += 1
        active_count = kept
        onward, closes, tail = joints.leaves[joint], joints.closes[joint], channels.tail[channel]
        left = 1 << channels.state[channel]
        right = 1 << channels.state[onward] if onward >= 0 else 0

        # First the lane takes in the sources that have reached the tail; then the joint itself.
        for lane in (True, False):
            if lane and (oldest[channel] < 0 or position[oldest[channel]] + tail > low):
                continue

            affected = 0
            for index in range(active_count):
                hint = active[index]
                since = _since(hints, hint, low, left)
                if since == low or (hints.end[hint] == low and not hints.closes[hint]):
                    continue
                payment, survives = 0, True
                if not lane:
                    payment, survives = _cross(hints, hint, low, high, closes, left, right)
                    if not hints.closes[hint] and _reach(hints, hint, low, left) == hints.end[hint]:
                        payment -= 1
                if payment or survives:
                    effects.hint[affected], effects.since[affected] = hint, since
                    effects.payment[affected], effects.survives[affected] = payment, survives
                    affected += 1

            born_payout, born_set = 0, 0
            hint = begun
            while not lane and hint < hint_count and hints.start[hint] <= high:
                start = hints.start[hint]
                if (joints.opens[joint] and start == low) if hints.opens[hint] else start < high:
                    payment, survives = _cross(hints, hint, low, high, closes, left, right)
                    if payment:
                        born_payout = _append(ledger, born_payout << 32 | hint << 1)
                    if survives:
                        born_set = _append(ledger, born_set << 32 | hint << 1)
                hint += 1

            count = 0
            for node in range(lane_first[channel], lane_end[channel]):
                pending[count, 0], pending[count, 1] = node, 0
                count += 1
            node = oldest[channel]
            ends_gene = int(joints.ends_gene[joint])
            while node >= 0 and (not lane or position[node] + tail <= low):
                origin = joint_of[node]
                length = high - joints.low[origin]
                if position[node] < low and length >= channels.shortest[channel]:
                    table = channels.tables[channel, int(joints.begins_gene[origin]), ends_gene]
                    pending[count, 0], pending[count, 1] = node, table + min(length, tail)
                    count += 1
                node = next_source[node]
            if lane:
                oldest[channel] = node

            set_count, paid, unbroken = 0, born_payout, born_set
            for index in range(count):
                node = pending[index, 0]
                changed = index == 0
                if affected:
                    mark += 1
                    entry = np.int64(carried[node])
                    while entry:
                        key = items[entry]
                        marks[(key & 0xFFFFFFFF) >> 1], entry = mark, key >> 32
                for effect in range(affected):
                    hint, since = effects.hint[effect], effects.since[effect]
                    if marks[hint] == mark:
                        alive = since <= position[node]
                    else:
                        start = hints.start[hint]
                        alive = since == start and start >= position[node] and not hints.opens[hint]
                    changed |= alive != arrives[effect]
                    arrives[effect] = alive
                if changed:
                    paid, unbroken = born_payout, born_set
                    for effect in range(affected):
                        hint = effects.hint[effect]
                        if arrives[effect] and effects.payment[effect]:
                            refund = effects.payment[effect] < 0
                            paid = _append(ledger, paid << 32 | hint << 1 | refund)
                        if arrives[effect] and effects.survives[effect]:
                            unbroken = _append(ledger, unbroken << 32 | hint << 1)
                    if ledger.sizes[0] > room // 4:
                        break
                    known = False
                    for state in range(set_count):
                        known |= sets[state] == unbroken
                    if not known:
                        if set_count == MOST_STATES:
                            status = _TOO_MANY_STATES
                            break
                        sets[set_count] = unbroken
                        set_count += 1
                pending[index, 2], pending[index, 3] = paid, unbroken

            if edges + count > room or nodes + set_count > node_room or ledger.sizes[0] > room // 4:
                status = _FULL
            if status != _DONE:
                break
            if lane:
                lane_first[channel], lane_end[channel] = nodes, nodes + set_count
            for state in range(set_count):
                for index in range(count):
                    if pending[index, 3] == sets[state]:
                        source[edges], length_entry[edges] = pending[index, 0], pending[index, 1]
                        payout[edges] = pending[index, 2]
                        edges += 1
                joint_of[nodes], position[nodes] = (-1, low) if lane else (joint, high)
                carried[nodes], next_source[nodes] = sets[state], -1
                if not lane and onward >= 0:
                    if oldest[onward] < 0:
                        oldest[onward] = nodes
                    else:
                        next_source[newest[onward]] = nodes
                    newest[onward] = nodes
                nodes += 1
                first_edge[nodes] = edges
        if status != _DONE:
            break
    return status, low, nodes, edges
