"""Passes over the graph: Viterbi, forward and backward, and the ledger's sums.

Nodes are in topological order, from the root to the sink. With e an edge into node t,

    score(e) = lengths[length_entry[e]] + ledger[payout[e]] + joints[joint[t]]
    best[t]  = max of best[source[e]] + score(e)          (Viterbi)
    total[t] = log sum of exp(total[source[e]] + score(e))  (forward)
"""

import math
from typing import NamedTuple

import numpy as np

from cristae.kernel import inner

NEGLIGIBLE = 30.0
"""An edge this far below its node's best adds under 1e-13 of the sum, and is skipped."""
NEGLIGIBLE_FLOW = 1e-14


class Graph(NamedTuple):
    """The edges into node t are those from first_edge[t] up to first_edge[t + 1]."""

    joint: np.ndarray  # -1 on a lane
    first_edge: np.ndarray
    source: np.ndarray
    length_entry: np.ndarray
    payout: np.ndarray
    ledger: np.ndarray  # entry before << 32 | hint << 1 | refund


class Scores(NamedTuple):
    """`joints` ends with a 0 for the lanes."""

    joints: np.ndarray
    lengths: np.ndarray
    ledger: np.ndarray


class Usage(NamedTuple):
    """How often a path, or the average path, takes each entry of Scores."""

    joints: np.ndarray
    lengths: np.ndarray
    ledger: np.ndarray


def ledger_values(ledger: np.ndarray, bonuses: np.ndarray) -> np.ndarray:
    _value_ledger(ledger, bonuses, values := np.zeros(len(ledger)))
    return values


@inner
def _value_ledger(ledger: np.ndarray, bonuses: np.ndarray, values: np.ndarray) -> None:
    for entry in range(1, len(ledger)):
        item = ledger[entry]
        bonus = bonuses[(item & 0xFFFFFFFF) >> 1]
        values[entry] = values[item >> 32] + (-bonus if item & 1 else bonus)


def ledger_payments(ledger: np.ndarray, usage: np.ndarray, hint_count: int) -> np.ndarray:
    """Payments less refunds for each hint: the transpose of ledger_values."""
    _pay_ledger(ledger, usage.copy(), payments := np.zeros(hint_count))
    return payments


@inner
def _pay_ledger(ledger: np.ndarray, usage: np.ndarray, payments: np.ndarray) -> None:
    for entry in range(len(ledger) - 1, 0, -1):
        item = ledger[entry]
        payments[(item & 0xFFFFFFFF) >> 1] += -usage[entry] if item & 1 else usage[entry]
        usage[item >> 32] += usage[entry]


def viterbi(graph: Graph, scores: Scores) -> np.ndarray:
    _viterbi(graph, scores, best := np.zeros(len(graph.joint)))
    return best


@inner
def _viterbi(graph: Graph, scores: Scores, best: np.ndarray) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
    joints, lengths, ledger = scores
    for node in range(1, len(joint)):
        top = -np.inf
        for edge in range(first_edge[node], first_edge[node + 1]):
            score = best[source[edge]] + lengths[length_entry[edge]] + ledger[payout[edge]]
            top = score if score > top else top
        best[node] = top + joints[joint[node]]


def trace(graph: Graph, scores: Scores, best: np.ndarray) -> np.ndarray:
    """The edges of the best path, from the root to the sink."""
    path = np.empty(len(best) - 1, np.int64)
    return path[_trace(graph, scores, best, path) :].copy()


@inner
def _trace(graph: Graph, scores: Scores, best: np.ndarray, path: np.ndarray) -> int:
    """Fills the path from its end, and returns where it begins."""
    _, first_edge, source, length_entry, payout, _ = graph
    first = node = len(best) - 1
    while node:
        top, chosen = -np.inf, np.int64(first_edge[node])
        for edge in range(first_edge[node], first_edge[node + 1]):
            score = best[source[edge]] + scores.lengths[length_entry[edge]]
            score += scores.ledger[payout[edge]]
            if score > top:
                top, chosen = score, np.int64(edge)
        first -= 1
        path[first], node = chosen, int(np.int64(source[chosen]))
    return first


def forward(graph: Graph, scores: Scores) -> tuple[float, np.ndarray]:
    """The log of the sum over all paths, and each edge's share of the paths into its node."""
    total, shares = np.zeros(len(graph.joint)), np.empty(len(graph.source))
    _forward(graph, scores, total, shares)
    return float(total[-1]), shares


@inner
def _forward(graph: Graph, scores: Scores, total: np.ndarray, shares: np.ndarray) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
    joints, lengths, ledger = scores
    for node in range(1, len(joint)):
        first, end = first_edge[node], first_edge[node + 1]
        top = -np.inf
        for edge in range(first, end):
            score = total[source[edge]] + lengths[length_entry[edge]] + ledger[payout[edge]]
            shares[edge] = score
            top = score if score > top else top
        mass = 0.0
        for edge in range(first, end):
            below = top - shares[edge]
            share = 1.0 if below == 0 else math.exp(-below) if below < NEGLIGIBLE else 0.0
            shares[edge] = share
            mass += share
        if mass > 1.0:
            top += math.log(mass)
            for edge in range(first, end):
                shares[edge] /= mass
        total[node] = top + joints[joint[node]]


def backward(graph: Graph, scores: Scores, shares: np.ndarray) -> tuple[np.ndarray, Usage]:
    """Each node's posterior probability, by letting the sink's 1 flow back along the shares."""
    flow, usage = np.zeros(len(graph.joint)), Usage(*(np.zeros(len(each)) for each in scores))
    _backward(graph, shares, flow, usage)
    return flow, usage


@inner
def _backward(graph: Graph, shares: np.ndarray, flow: np.ndarray, usage: Usage) -> None:
    joint, first_edge, source, length_entry, payout, _ = graph
    flow[-1] = 1.0
    joints, lengths, ledger = usage
    for node in range(len(joint) - 1, -1, -1):
        if flow[node] > NEGLIGIBLE_FLOW:
            joints[joint[node]] += flow[node]
            for edge in range(first_edge[node], first_edge[node + 1]):
                if shares[edge]:
                    part = flow[node] * shares[edge]
                    flow[source[edge]] += part
                    lengths[length_entry[edge]] += part
                    ledger[payout[edge]] += part


def prune(graph: Graph, allowed: np.ndarray, *, in_place: bool = False) -> Graph:
    """The part of the graph on paths from root to sink through allowed nodes.

    A lane node with one way in is bypassed, as its edges onward have no score of their own. If
    done `in_place`, which halves the memory, the given graph is spoilt.
    """
    size = len(graph.joint)
    reached, useful = np.zeros((2, size), bool)
    room = _mark_useful(graph, allowed, reached, useful)
    own = graph.source, graph.length_entry, graph.payout
    sources, entries, payouts = own if in_place else np.empty((3, room), np.uint32)
    joints, firsts = np.zeros(size, np.int32), np.zeros(size + 1, np.uint32)
    kept = Graph(joints, firsts, sources, entries, payouts, graph.ledger)
    nodes, edges = _copy_useful(graph, reached, useful, np.zeros(size, np.uint32), kept)
    return Graph(
        joints[:nodes].copy(),
        firsts[: nodes + 1].copy(),
        sources[:edges],
        entries[:edges],
        payouts[:edges],
        graph.ledger,
    )


@inner
def _mark_useful(graph: Graph, allowed: np.ndarray, reached: np.ndarray, useful: np.ndarray) -> int:
    """Returns the number of edges between useful nodes."""
    joint, first_edge, source, _, _, _ = graph
    reached[0] = True
    for node in range(1, len(joint)):
        if allowed[node]:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if reached[source[edge]]:
                    reached[node] = True
                    break
    useful[-1] = True
    edges = 0
    for node in range(len(joint) - 1, 0, -1):
        if useful[node]:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if reached[source[edge]]:
                    useful[source[edge]] = True
                    edges += 1
    return edges


@inner
def _copy_useful(
    graph: Graph, reached: np.ndarray, useful: np.ndarray, number: np.ndarray, kept: Graph
) -> tuple[int, int]:
    """Returns the numbers of nodes and edges. `number` takes each old node to its new one."""
    joint, first_edge, source, length_entry, payout, _ = graph
    joints, firsts, sources, entries, payouts, _ = kept
    nodes, edges = 1, 0
    for node in range(1, len(joint)):
        if useful[node]:
            for edge in range(first_edge[node], first_edge[node + 1]):
                if reached[source[edge]]:
                    sources[edges], entries[edges] = number[source[edge]], length_entry[edge]
                    payouts[edges] = payout[edge]
                    edges += 1
            if joint[node] < 0 and edges == firsts[nodes] + 1 and not entries[edges - 1]:
                edges -= 1
                number[node] = sources[edges]
            else:
                number[node], joints[nodes], firsts[nodes + 1] = nodes, joint[node], edges
                nodes += 1
    return nodes, edges
