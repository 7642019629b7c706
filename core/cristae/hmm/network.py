"""A model with its boxes unrolled: each boxed state becomes one node for each phase."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from cristae.hmm.durations import Clock, clock_of
from cristae.hmm.limits import MOST_EDGES, check_count
from cristae.hmm.model import BEGIN, END, Hmm

NO_TRANSITION = -1
_UNBOXED = Clock(np.ones(1), np.zeros(1), np.zeros(1), np.ones(1))


@dataclass(frozen=True, eq=False)
class Network:
    """The emitting nodes come first, then the silent ones, then BEGIN and END.

    `state` is each node's index in the model's states, for all but those last two. Edge e has
    probability `weights[e]`, of which the declared transition `pairs[origins[e]]` is a factor,
    unless it has NO_TRANSITION.
    """

    emitting: int
    state: np.ndarray
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    origins: np.ndarray
    pairs: list[tuple[str, str]]

    @property
    def size(self) -> int:
        return len(self.state) + 2

    @property
    def silent(self) -> np.ndarray:
        nodes = np.arange(self.size)
        return (nodes >= self.emitting) & (nodes < len(self.state))

    def matrix(self) -> sparse.csr_array:
        return sparse.csr_array((self.weights, (self.sources, self.targets)), (self.size,) * 2)


def unroll(model: Hmm) -> Network:
    by_box = {box.name: clock_of(box.length) for box in model.boxes}
    clocks = {name: by_box[box.name] for name, box in model.box_of.items()}
    first: dict[str, int] = {}
    state: list[int] = []
    for number, each in sorted(enumerate(model.states), key=lambda pair: pair[1].silent):
        first[each.name] = len(state)
        state += [number] * len(clocks.get(each.name, _UNBOXED).entry)
    emitting = len(state) - sum(each.silent for each in model.states)
    edges, doors = _Edges(), dict(first)
    for name, clock in clocks.items():
        if clock.entry[1:].any():
            # One silent node before the phases lets the extended Viterbi algorithm sum over them.
            doors[name] = len(state)
            state.append(state[first[name]])
            edges.add(doors[name], first[name] + np.arange(len(clock.entry)), clock.entry)
    first[BEGIN], doors[END] = len(state), len(state) + 1
    pairs: list[tuple[str, str]] = []
    for source, row in model.transitions.items():
        clock, (inner, outer) = clocks.get(source, _UNBOXED), model.choices(source)
        phases = np.arange(len(clock.entry))
        nodes = first[source] + phases[:, None]
        stay, advance = clock.stay[:, None], clock.advance[:, None]
        if not outer:
            stay, advance = np.ones_like(stay), np.zeros_like(stay)
        if source in clocks:
            targets = np.array([first[name] for name in inner or [source]]) + phases[:, None]
            chances = np.array([row[name] for name in inner] or [1.0])
            origins = len(pairs) + np.arange(len(inner)) if inner else NO_TRANSITION
            edges.add(nodes, targets, stay * chances, origins)
            edges.add(nodes, targets + 1, advance * chances, origins)
        edges.add(
            nodes,
            np.array([doors[name] for name in outer], np.int64),
            clock.leave[:, None] * np.array([row[name] for name in outer]),
            len(pairs) + len(inner) + np.arange(len(outer)),
        )
        pairs += [(source, target) for target in (*inner, *outer)]
    sources, targets, weights, origins = map(np.concatenate, zip(*edges.parts, strict=True))
    return Network(emitting, np.array(state), sources, targets, weights, origins, pairs)


class _Edges:
    def __init__(self) -> None:
        self.parts: list[list[np.ndarray]] = []
        self._count = 0

    def add(
        self,
        sources: np.ndarray | int,
        targets: np.ndarray,
        weights: np.ndarray,
        origins: np.ndarray | int = NO_TRANSITION,
    ) -> None:
        possible = weights > 0
        self._count += int(possible.sum())
        check_count(self._count, MOST_EDGES, "transitions, with its boxes unrolled")
        columns = np.broadcast_arrays(sources, targets, weights, origins)
        self.parts.append([column[possible] for column in columns])


def product(left: sparse.csr_array, right: sparse.csr_array) -> sparse.csr_array:
    """Refused beforehand if it could pass the limit on edges."""
    reached = (left != 0).astype(np.int64) @ np.diff(right.indptr)
    most = np.minimum(reached, len(np.unique(right.indices))).sum()
    # The rows of silent nodes are dropped later, so they are given as much room again.
    check_count(int(most) // 2, MOST_EDGES, "transitions, with its silent states removed")
    return left @ right


def routes(moves: sparse.csr_array) -> sparse.csr_array:
    """I + M + M² + … = (I + M)(I + M²)(I + M⁴)…, for moves M that form no cycle."""
    total = sparse.csr_array(sparse.identity(moves.shape[0]))
    while moves.count_nonzero():
        total, moves = total + product(total, moves), product(moves, moves)
    return total


def only(kept: np.ndarray) -> sparse.csr_array:
    """The diagonal matrix that keeps some rows, from the left, or some columns, from the right."""
    nodes = np.flatnonzero(kept)
    return sparse.csr_array((np.ones(len(nodes)), (nodes, nodes)), (len(kept),) * 2)
