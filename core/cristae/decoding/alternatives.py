"""The best distinct structures of one gene.

A structure scores as the best annotation that has it. The search grows structures from right to
left, segment by segment, in the order of the best score that each can still reach. Viterbi's
passes give that exactly, so whole structures appear best first.
"""

import heapq
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from cristae.decoding import segments, sweeps
from cristae.decoding.forcing import BREAKS_A_PIN, arrivals_of, edges_touching
from cristae.decoding.lattice import Decoding
from cristae.genome import Gene


class Alternative(NamedTuple):
    """`loss` is how far the best annotation with this gene falls below the best of all, in nats."""

    gene: Gene
    loss: float


class _Suffix(NamedTuple):
    """The right part of a structure. `shape` is alike for parts that differ only silently."""

    sites: tuple[int, ...]
    shape: tuple[int, ...]


class _Choices(NamedTuple):
    """The ways to extend a suffix by one segment, best first."""

    suffix: _Suffix
    reach: np.ndarray
    nodes: np.ndarray
    gained: np.ndarray
    touched: np.ndarray


def alternatives(decoding: Decoding, gene: Gene, most: int) -> tuple[Alternative, ...]:
    """The best structures that share a coding base with the gene, in frame; its own among them.

    Structures that differ only in an intron's group, or by sliding one silently, are one.
    """
    return tuple(islice(_Search(decoding, gene).structures(), most))


class _Search:
    def __init__(self, decoding: Decoding, gene: Gene) -> None:
        self._decoding, self._trellis, self._scores = decoding, decoding.trellis, decoding.scores
        graph, self._arrivals = self._trellis.graph, arrivals_of(self._trellis)
        self._touches = edges_touching(self._trellis, gene)
        self._best = sweeps.viterbi(graph, self._scores)
        self._touching = segments.best_touching(
            graph, self._scores, self._arrivals, self._best, self._touches
        )
        self._heap: list[tuple[float, int, _Choices, int]] = []
        self._ticket = count()

    def structures(self) -> Iterator[Alternative]:
        trellis, joints = self._trellis, self._trellis.joints
        ends = np.flatnonzero(np.append(joints.ends_gene, False)[trellis.graph.joint])
        onward = segments.best_onward(trellis.graph, self._scores)[ends]
        self._offer(_Suffix((), ()), ends, onward, np.zeros(len(ends), bool))
        seen: set[tuple[int, bool, tuple[int, ...]]] = set()
        while self._heap:
            _, _, choices, rank = heapq.heappop(self._heap)
            self._push(choices, rank + 1)
            loss = float(self._best[-1] - choices.reach[rank])
            if self._decoding.pins and loss > BREAKS_A_PIN:
                return
            node, touched = int(choices.nodes[rank]), bool(choices.touched[rank])
            joint = trellis.graph.joint[node]
            whole = bool(choices.suffix.sites) and joints.begins_gene[joint]
            shared = whole and joints.right_site[joint] >= 0
            site = int((joints.right_site if shared else joints.left_site)[joint])
            suffix = self._extended(choices.suffix, site)
            # Whatever follows from a node followed better from its first visit.
            key = -1 if whole else node, touched, suffix.shape
            if key in seen:
                continue
            seen.add(key)
            if whole:
                gene = self._decoding.lattice.namer.named(trellis.gene(np.array(suffix.sites)))
                yield Alternative(gene, max(loss, 0.0))
            else:
                nodes, gained, touches = segments.segments_into(
                    trellis.graph, self._scores, self._touches, node
                )
                self._offer(suffix, nodes, gained + choices.gained[rank], touches | touched)

    def _offer(
        self, suffix: _Suffix, nodes: np.ndarray, gained: np.ndarray, touched: np.ndarray
    ) -> None:
        reach = gained + np.where(touched, self._best[nodes], self._touching[nodes])
        if suffix.sites:
            begins = self._arrivals.begins_gene[self._trellis.graph.joint[nodes]]
            reach[begins & ~touched] = -np.inf
        order = np.argsort(-reach, kind="stable")[: np.isfinite(reach).sum()]
        self._push(_Choices(suffix, reach[order], nodes[order], gained[order], touched[order]), 0)

    def _push(self, choices: _Choices, rank: int) -> None:
        if rank < len(choices.reach):
            heapq.heappush(self._heap, (-choices.reach[rank], next(self._ticket), choices, rank))

    def _extended(self, suffix: _Suffix, site: int) -> _Suffix:
        trellis = self._trellis
        position, shape = int(trellis.sites.position[site]), suffix.shape
        if trellis.sites.group[site] < 0:
            shape = position, int(trellis.sites.kind[site]), int(trellis.exon_states[site]), *shape
        elif len(suffix.sites) % 2:
            shape = position, *shape
        else:
            # This closes an intron, which is noted as far to the left as it can slide.
            dna, start, end = trellis.genome.sequence, position, shape[0]
            before = trellis.cut - 1
            while start and dna[(start + before) % len(dna)] == dna[(end + before) % len(dna)]:
                start, end = start - 1, end - 1
            shape = start, end, *shape[1:]
        return _Suffix((site, *suffix.sites), shape)
