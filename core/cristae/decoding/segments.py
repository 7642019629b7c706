"""Passes that step from joint to joint, over whatever lane lies between them."""

from typing import NamedTuple

import numpy as np

from cristae.decoding.sweeps import Graph, Scores
from cristae.kernel import inner


class Arrivals(NamedTuple):
    """By joint: where it lies, the state of the segment into it, and whether a gene begins."""

    low: np.ndarray
    high: np.ndarray
    state: np.ndarray
    begins_gene: np.ndarray


def carry(
    graph: Graph, shares: np.ndarray, nodes: np.ndarray, mass: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """How much of the mass at `nodes` reaches each target by flowing back over one segment."""
    first = int(targets.min())
    held = np.zeros(max(nodes.max(), targets.max()) - first + 1)
    _carry(graph, shares, nodes, mass, first, held)
    return held[targets - first]


@inner
def _carry(
    graph: Graph,
    shares: np.ndarray,
    nodes: np.ndarray,
    mass: np.ndarray,
    first: int,
    held: np.ndarray,
) -> None:
    """`held` is by node, from the `first`."""
    joint, first_edge, source, _, _, _ = graph
    for index, node in enumerate(nodes):
        for edge in range(first_edge[node], first_edge[node + 1]):
            if source[edge] >= first:
                held[source[edge] - first] += mass[index] * shares[edge]
    for node in range(first + len(held) - 1, first, -1):
        if held[node - first] and joint[node] < 0:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if source[edge] >= first:
                    held[source[edge] - first] += held[node - first] * shares[edge]


def best_onward(graph: Graph, scores: Scores) -> np.ndarray:
    """The best score from each node to the sink, without the node's own."""
    _best_onward(graph, scores, onward := np.full(len(graph.joint), -np.inf))
    return onward


@inner
def _best_onward(graph: Graph, scores: Scores, onward: np.ndarray) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
    onward[-1] = 0.0
    for node in range(len(joint) - 1, 0, -1):
        here = onward[node] + scores.joints[joint[node]]
        for edge in range(first_edge[node], first_edge[node + 1]):
            score = here + scores.lengths[length_entry[edge]] + scores.ledger[payout[edge]]
            onward[source[edge]] = max(onward[source[edge]], score)


def touching(graph: Graph, arrivals: Arrivals, exons: np.ndarray) -> np.ndarray:
    """For each edge, whether it shares a base and a state with a row (start, end, state)."""
    _mark_touching(graph, arrivals, exons, touches := np.zeros(len(graph.source), bool))
    return touches


@inner
def _mark_touching(
    graph: Graph, arrivals: Arrivals, exons: np.ndarray, touches: np.ndarray
) -> None:
    for node in range(1, len(graph.joint)):
        joint = graph.joint[node]
        for row in range(len(exons) if joint >= 0 else 0):
            if arrivals.state[joint] == exons[row, 2] and arrivals.high[joint] > exons[row, 0]:
                for edge in range(graph.first_edge[node], graph.first_edge[node + 1]):
                    touches[edge] |= arrivals.low[graph.joint[graph.source[edge]]] < exons[row, 1]


def best_touching(
    graph: Graph, scores: Scores, arrivals: Arrivals, best: np.ndarray, touches: np.ndarray
) -> np.ndarray:
    """Like Viterbi's `best`, over the paths whose current gene has a touching edge."""
    touched = np.full(len(graph.joint), -np.inf)
    _best_touching(graph, scores, arrivals, best, touches, touched)
    return touched


@inner
def _best_touching(
    graph: Graph,
    scores: Scores,
    arrivals: Arrivals,
    best: np.ndarray,
    touches: np.ndarray,
    touched: np.ndarray,
) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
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


def segments_into(
    graph: Graph, scores: Scores, touches: np.ndarray, end: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The nodes one segment before `end`, that segment's score with `end`'s, and if it touches."""
    gained, touched = np.full(end + 1, -np.inf), np.zeros(end + 1, bool)
    _gain_back(graph, scores, touches, gained, touched)
    nodes = np.flatnonzero((gained[:end] > -np.inf) & (graph.joint[:end] >= 0))
    return nodes, gained[nodes], touched[nodes]


@inner
def _gain_back(
    graph: Graph, scores: Scores, touches: np.ndarray, gained: np.ndarray, touched: np.ndarray
) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
    end = len(gained) - 1
    gained[end] = scores.joints[joint[end]]
    for node in range(end, 0, -1):
        if gained[node] > -np.inf and (node == end or joint[node] < 0):
            for edge in range(first_edge[node], first_edge[node + 1]):
                score = scores.lengths[length_entry[edge]] + scores.ledger[payout[edge]]
                gained[source[edge]] = max(gained[source[edge]], gained[node] + score)
                touched[source[edge]] |= touches[edge]
