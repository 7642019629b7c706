"""The hint automaton as a table of steps, one base at a time, for an HMM to run beside.

The gene decoder's builder makes it, and all that is done here is to pose the question. A *letter*
is what a base can be as far as hints can tell. The hints' edges cut the sequence into stretches,
and letters that no hint over a stretch tells apart are one *class* there.

A hint that has survived a class once survives it again. So with C classes, every set of unbroken
hints that a stretch can lead to is reached within C bases, and the builder is shown no more than
C + 1 of them, as *columns*. The last column but one stands for all the bases left out. The cost
grows with the hints, and not with the sequence.

For the builder, column c is a segment from 2c + 1 to 2c + 2 with a channel for each class. A
spacer that every hint allows lies between columns, so the nodes at which a column is entered are
the pairs of a class and a set, each once. Every hint and joint opens and closes, so that nothing
is paid in advance.
"""

from typing import NamedTuple

import numpy as np

from cristae.decoding.automaton import build_graph
from cristae.decoding.hint_table import HintTable
from cristae.decoding.joints import NO_TAIL, Channels, Joints
from cristae.decoding.sweeps import Graph


class Steps(NamedTuple):
    """Column c has the bases from first_base[c] up to first_base[c + 1].

    Its class k has the nodes from first_node[first_class[c] + k] up to the next entry. A step to
    class k goes to stay[node, k] within a column, and to onward[node, k] out of it, which earns
    the ledger's entry payout[node]. The first column has one node for each class.
    """

    first_base: np.ndarray
    classes: np.ndarray  # by column and letter
    first_class: np.ndarray
    first_node: np.ndarray
    stay: np.ndarray
    onward: np.ndarray
    payout: np.ndarray
    ledger: np.ndarray


def build_steps(hints: HintTable, letters: np.ndarray, size: int) -> Steps:
    """Each of `letters` has a bit for every state of `hints.respect` that it may stand for."""
    fits = (hints.run_states[:, None] & letters) > 0
    runs = fits @ (1 << np.arange(len(letters)))
    edges = np.unique(np.concatenate([[0, size], hints.run_start, hints.run_end]))
    classes = _classes(hints, runs, edges, len(letters))
    widths = np.minimum(np.diff(edges), classes.max(axis=1) + 2)
    ends = np.cumsum(widths)
    stretch = np.repeat(np.arange(len(widths)), widths)
    first_base = edges[stretch] + np.arange(ends[-1]) - (ends - widths)[stretch]
    first_base[ends - 1] = edges[1:] - 1
    first_base, classes = np.append(first_base, size), classes[stretch]

    def column(bases: np.ndarray) -> np.ndarray:
        return np.searchsorted(first_base, bases)

    run_end = 2 * column(hints.run_end) + 1
    run_end[hints.first_run[1:] - 1] -= 1
    posed = hints._replace(
        start=2 * column(hints.start) + 1,
        end=2 * column(hints.end),
        opens=np.ones_like(hints.opens),
        closes=np.ones_like(hints.closes),
        run_start=2 * column(hints.run_start) + 1,
        run_end=run_end,
        run_states=runs | 1 << len(letters),
    )
    joints, channels = _lattice(classes)
    return _tabulated(build_graph(joints, channels, posed), joints, first_base, classes)


def _classes(hints: HintTable, runs: np.ndarray, edges: np.ndarray, count: int) -> np.ndarray:
    """By stretch and letter, numbered from 0 in the order of their first letters."""
    same = np.ones((len(edges) - 1, count, count), bool)
    starts, ends = np.searchsorted(edges, hints.run_start), np.searchsorted(edges, hints.run_end)
    for allowed in np.unique(runs):
        up, down = (np.bincount(at[runs == allowed], minlength=len(edges)) for at in (starts, ends))
        fits = allowed >> np.arange(count) & 1
        same[np.cumsum(up - down)[:-1] > 0] &= fits[:, None] == fits
    first = same.argmax(axis=2)
    numbers = np.cumsum(first == np.arange(count), axis=1) - 1
    return np.take_along_axis(numbers, first, axis=1)


def _lattice(classes: np.ndarray) -> tuple[Joints, Channels]:
    """Channel c is the spacer before column c, and the columns' classes follow the spacers."""
    columns, spacer = classes.shape
    is_first = np.diff(np.maximum.accumulate(classes, axis=1), axis=1, prepend=-1) > 0
    column, letter = np.nonzero(is_first)
    channel = columns + 1 + np.arange(len(column))
    position = np.concatenate([[-1], 2 * column + 1, 2 * column + 2])
    order = np.argsort(position, kind="stable")
    no, yes, none = np.zeros(len(order), bool), np.ones(len(order), bool), np.full(len(order), -1)
    joints = Joints(
        low=position[order],
        high=position[order],
        enters=np.concatenate([[-1], column, channel])[order],
        leaves=np.concatenate([[0], channel, column + 1])[order],
        ends_gene=no,
        begins_gene=no,
        closes=yes,
        opens=yes,
        left_site=none,
        right_site=none,
    )
    state = np.append(np.full(columns + 1, spacer), letter)
    tables = np.zeros((len(state), 2, 2), np.int64)
    return joints, Channels(state, np.ones_like(state), np.full_like(state, NO_TAIL), tables)


def _tabulated(graph: Graph, joints: Joints, first_base: np.ndarray, classes: np.ndarray) -> Steps:
    """Keep the nodes that enter a column, and join the two edges from each to the next."""
    counts = classes.max(axis=1) + 1
    first_class = np.append(0, np.cumsum(counts))
    enters = joints.low[graph.joint] % 2 == 1
    enters[0] = False
    number = np.cumsum(enters) - 1
    group = joints.leaves[graph.joint[enters]] - len(first_base)
    column = np.searchsorted(first_class, group, "right") - 1
    own_class = group - first_class[column]

    target = np.repeat(np.arange(len(enters)), np.diff(graph.first_edge))
    inward = enters[target]
    entered, leaving = number[target[inward]], number[graph.source[~inward]]
    after = np.full((len(enters), counts.max()), -1, np.int32)
    after[graph.source[inward], own_class[entered]] = entered
    onward = np.empty((len(group), counts.max()), np.int32)
    payout = np.empty(len(group), np.int64)
    onward[leaving], payout[leaving] = after[target[~inward]], graph.payout[~inward]

    # A long column and the next have the same sets, and repeating a class leads to a node's twin.
    long = np.flatnonzero(np.diff(first_base)[column] > 1)
    twin = np.full(len(group) + 1, -1, np.int32)
    twin[onward[long, own_class[long]]] = long
    first_node = np.searchsorted(group, np.arange(first_class[-1] + 1))
    stay = twin[onward]
    return Steps(first_base, classes, first_class, first_node, stay, onward, payout, graph.ledger)
