"""Where labels change, and the critical-edge condition (Vinař 2005, 4.3).

A critical edge leaves a label. Those that lead to the same node, and from there to the same new
label, form one door. The extended Viterbi algorithm sums the paths that share their labels and
their doors, so it is exact if the labels always decide the doors. That holds for every model that
meets Vinař's condition, in which the labels must decide the edges themselves.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cristae.hmm.chain import Arcs, edges_of, owners
from cristae.hmm.flat import Flat
from cristae.hmm.network import only, product, routes
from cristae.kernel import kernel

MOST_PAIRS, MOST_STEPS = 2_000_000, 1_000_000_000
"""Of the test: 100 MB, and some seconds."""
_MET, _UNDECIDED = -1, -2


class HmmGraph(NamedTuple):
    """The nodes are the flat states, then any doors, then the beginning, whose label is -1."""

    out: Arcs
    label: np.ndarray
    states: int


class Condition(NamedTuple):
    """`met` is None if the model is too large to test. `rivals` are two doors for one labelling."""

    met: bool | None
    rivals: tuple[str, ...] = ()


def plain_graph(flat: Flat) -> HmmGraph:
    out = flat.chain.out
    return _graph(flat, flat.label, [(owners(out), out.others, out.chances)])


def door_graph(flat: Flat) -> tuple[HmmGraph, np.ndarray]:
    """Every change of label passes a door. With it, the node of the network at each door."""
    network, count, labels = flat.network, len(flat.label), len(flat.model.labels)
    names = {"": -1} | {name: number for number, name in enumerate(flat.model.labels)}
    declared = [names.setdefault(state.label, len(names)) for state in flat.model.states]
    label = np.append(np.array(declared)[network.state], [-1, -1])
    moves = network.matrix()
    pairs = moves.tocoo()
    same = label[pairs.row] == label[pairs.col]

    def part(kept: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array((pairs.data[kept], (pairs.row[kept], pairs.col[kept])), moves.shape)

    gates = product(routes(part(same & network.silent[pairs.col]))[:count], part(~same))
    used = only(np.bincount(gates.indices, minlength=network.size) > 0)
    enter = product(used, routes(only(network.silent) @ moves))[:, :count].tocoo()
    keys = enter.row.astype(np.int64) * labels + flat.label[enter.col]
    keys, door = np.unique(keys, return_inverse=True)
    node, door_label = np.divmod(keys, labels)
    doors_at = (np.ones(len(keys)), (node, np.arange(len(keys))))
    leave = product(gates, sparse.csr_array(doors_at, (network.size, len(keys)))).tocoo()
    changes = flat.label[leave.row] != door_label[leave.col]
    out, sources = flat.chain.out, owners(flat.chain.out)
    within = flat.label[sources] == flat.label[out.others]
    edges = [
        (sources[within], out.others[within], out.chances[within]),
        (leave.row[changes], count + leave.col[changes], leave.data[changes]),
        (count + door, enter.col, enter.data),
    ]
    return _graph(flat, np.append(flat.label, door_label), edges), node


def _graph(flat: Flat, label: np.ndarray, edges: Sequence[tuple[np.ndarray, ...]]) -> HmmGraph:
    count = len(flat.label)
    opening = np.full(count, len(label)), np.arange(count), np.exp(flat.chain.start)
    sources, targets, chances = map(np.concatenate, zip(*edges, opening, strict=True))
    matrix = sparse.csr_array((chances, (sources, targets)), (len(label) + 1,) * 2)
    return HmmGraph(edges_of(matrix), np.append(label, -1).astype(np.int64), count)


def critical_edge_condition(flat: Flat) -> Condition:
    """Whether extended Viterbi is exact for all sequences.

    Emissions do not matter, since every state can emit an unknown symbol.
    """
    graph, nodes = door_graph(flat)
    found = _rival_doors(graph, flat.chain.end > -np.inf, MOST_PAIRS, MOST_STEPS)
    if found < 0:
        return Condition(True if found == _MET else None)
    states = flat.network.state[nodes[np.array(divmod(found, len(graph.label))) - graph.states]]
    return Condition(False, tuple(flat.model.states[state].name for state in states))


@kernel
def _rival_doors(graph: HmmGraph, ends: np.ndarray, most_pairs: int, most_steps: int) -> int:
    """Walk two paths with the same labels, to find two that pass different doors and both end."""
    offsets, others, label = graph.out.offsets, graph.out.others, graph.label
    size, states = len(label), graph.states
    waiting, seen, steps = [(size - 1, size - 1, _MET)], {-1}, 0
    while waiting:
        one, two, rivals = waiting.pop()
        if rivals != _MET and two < states and ends[one] and ends[two]:
            return rivals
        for first in others[offsets[one] : offsets[one + 1]]:
            for second in others[offsets[two] : offsets[two + 1]]:
                steps += 1
                if label[first] != label[second] or (first < states) != (second < states):
                    continue
                low, high = np.int64(min(first, second)), np.int64(max(first, second))
                parted = rivals
                if rivals == _MET and states <= low < high:
                    parted = int(low * size + high)
                key = int(2 * (low * size + high) + (parted != _MET))
                if key not in seen:
                    seen.add(key)
                    waiting.append((int(low), int(high), parted))
            if len(seen) > most_pairs or steps > most_steps:
                return _UNDECIDED
    return _MET
