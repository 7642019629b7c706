"""Passes that step from joint to joint, over whatever lane lies between them."""

from typing import NamedTuple

import numpy as np

from cristae.decoding.sweeps import Graph, Scores
from cristae.kernel import kernel


class Arrivals(NamedTuple):
    """By joint: where it lies, the state of the segment into it, and whether a gene begins."""

    low: np.ndarray
    high: np.ndarray
    state: np.ndarray
    begins_gene: np.ndarray


@kernel
def carry(
    graph: Graph, shares: np.ndarray, nodes: np.ndarray, mass: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """How much of the mass at `nodes` reaches each target by flowing back over one segment."""
    joint, first_edge, source, _, _, _ = graph
    first, last = targets.min(), nodes.max()
    held = np.zeros(max(last, targets.max()) - first + 1)
    for index, node in enumerate(nodes):
        for edge in range(first_edge[node], first_edge[node + 1]):
            if source[edge] >= first:
                held[source[edge] - first] += mass[index] * shares[edge]
    for node in range(last, first, -1):
        if held[node - first] and joint[node] < 0:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if source[edge] >= first:
                    held[source[edge] - first] += held[node - first] * shares[edge]
    return held[targets - first]


@kernel
def best_onward(graph: Graph, scores: Scores) -> np.ndarray:
    """The best score from each node to the sink, without the node's own."""
    joint, first_edge, source, length_entry, payout, _ = graph
    onward = np.full(len(joint), -np.inf)
    onward[-1] = 0.0
    for node in range(len(joint) - 1, 0, -1):
        here = onward[node] + scores.joints[joint[node]]
        for edge in range(first_edge[node], first_edge[node + 1]):
            score = here + scores.lengths[length_entry[edge]] + scores.ledger[payout[edge]]
            onward[source[edge]] = max(onward[source[edge]], score)
    return onward


@kernel
def touching(graph: Graph, arrivals: Arrivals, exons: np.ndarray) -> np.ndarray:
    """For each edge, whether it shares a base and a state with a row (start, end, state)."""
    touches = np.zeros(len(graph.source), np.bool_)
    for node in range(1, len(graph.joint)):
        joint = graph.joint[node]
        for row in range(len(exons) if joint >= 0 else 0):
            if arrivals.state[joint] == exons[row, 2] and arrivals.high[joint] > exons[row, 0]:
                for edge in range(graph.first_edge[node], graph.first_edge[node + 1]):
                    touches[edge] |= arrivals.low[graph.joint[graph.source[edge]]] < exons[row, 1]
    return touches


@kernel
def best_touching(
    graph: Graph, scores: Scores, arrivals: Arrivals, best: np.ndarray, touches: np.ndarray
) -> np.ndarray:
    """Like Viterbi's `best`, over the paths whose current gene has a touching edge."""
    joint, first_edge, source, length_entry, payout, _ = graph
    touched = np.full(len(joint), -np.inf)
    for node in range(1, len(joint)):
        if joint[node] >= 0 and arrivals.state[joint[node]] == 0:
            continue
        for edge in range(first_edge[node], first_edge[node + 1]):
            before = source[edge]
            if touches[edge]:
                score = best[before]
            elif joint[before] >= 0 and arrivals.begins_gene[joint[before]]:
                continue
            else:
                score = touched[before]
            score += scores.lengths[length_entry[edge]] + scores.ledger[payout[edge]]
            touched[node] = max(touched[node], score + scores.joints[joint[node]])
    return touched


@kernel
def segments_into(
    graph: Graph, scores: Scores, touches: np.ndarray, end: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The nodes one segment before `end`, that segment's score with `end`'s, and if it touches."""
    joint, first_edge, source, length_entry, payout, _ = graph
    gained, touched = np.full(end + 1, -np.inf), np.zeros(end + 1, np.bool_)
    gained[end] = scores.joints[joint[end]]
    for node in range(end, 0, -1):
        if gained[node] > -np.inf and (node == end or joint[node] < 0):
            for edge in range(first_edge[node], first_edge[node + 1]):
                score = scores.lengths[length_entry[edge]] + scores.ledger[payout[edge]]
                gained[source[edge]] = max(gained[source[edge]], gained[node] + score)
                touched[source[edge]] |= touches[edge]
    nodes = np.flatnonzero((gained[:end] > -np.inf) & (joint[:end] >= 0))
    return nodes, gained[nodes], touched[nodes]
