"""The best cloverleaf around each candidate anticodon."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cristae.genome.bases import codon_numbers
from cristae.kernel import inner
from cristae.rna.library import CloverleafModel
from cristae.rna.shapes import (
    ACCEPTOR,
    D_STEM,
    DISCRIMINATOR,
    PAIR_SLOTS,
    REACH,
    SLOTS,
    TABLE,
    Fold,
    ShapeTable,
)

UNKNOWN_COST = 1.0
"""Bits for a site with an ambiguous base, so that a run of N cannot stand in for an arm."""
END_COST = 1.5
"""Bits for each base between an end of the fold and that of the sequence. Records are often a few
bases out, or include the CCA."""
MOST_OVERHANG = 8
"""Bases by which a fold may stick out of its sequence."""


class _Odds(NamedTuple):
    """In bits. `sites` is by isotype, slot and two bases, the fifth base being unknown.

    `acceptors` has the most that each isotype's acceptor stem and discriminator can add.
    """

    sites: np.ndarray
    shapes: np.ndarray
    anticodons: np.ndarray
    isotypes: np.ndarray
    acceptors: np.ndarray


class _Best(NamedTuple):
    """Scores, and the numbers in SHAPES that gave them."""

    scores: np.ndarray
    shapes: np.ndarray


class _Room(NamedTuple):
    """At one place: each node's score, and the best score and shape by side and length."""

    sums: np.ndarray
    tops: np.ndarray
    shapes: np.ndarray


def fold(
    bases: np.ndarray,
    model: CloverleafModel,
    background: np.ndarray,
    *,
    anticodons: np.ndarray | None = None,
    read_as: int | None = None,
    edges: np.ndarray | None = None,
    least_arm: float = -np.inf,
    least: float = -np.inf,
) -> list[Fold]:
    """A fold for each anticodon that scores over `least`, and whose arm alone over `least_arm`.

    Anticodons within REACH of an end of `bases` are passed over. `edges[0]` and `edges[1]`, none
    above 0, add to the score of a fold that starts or ends at each position. With `read_as`,
    every anticodon is scored as the one of that number.
    """
    codons = codon_numbers(bases)
    places = np.arange(len(codons)) if anticodons is None else anticodons
    places = places[(places >= REACH) & (places < len(bases) - REACH)]
    places = places[codons[places] < 64]
    edges = np.zeros((2, len(bases) + 1)) if edges is None else edges
    best = _Best(np.full(len(places), float(least)), np.zeros((len(places), 3), np.int64))
    size = 2, TABLE.lengths.max() + 1
    room = _Room(np.zeros(len(TABLE.nodes)), np.empty(size), np.zeros(size, np.int64))
    odds = _odds(model, background)
    read = codons[places] if read_as is None else np.full(len(places), read_as)
    places, read = places.astype(np.int64), read.astype(np.int64)
    _fold_each(
        np.ascontiguousarray(bases), places, read, odds, TABLE, edges, float(least_arm), room, best
    )
    kept = np.flatnonzero(best.scores > least)
    return [Fold(float(best.scores[k]), int(places[k]), *best.shapes[k].tolist()) for k in kept]


def fold_whole(
    bases: np.ndarray,
    model: CloverleafModel,
    background: np.ndarray,
    anticodons: np.ndarray,
    least: float = -np.inf,
) -> list[Fold]:
    """The folds of one tRNA that has REACH more bases at each end, drawn to its own ends."""
    edges = own_ends(len(bases))
    return fold(bases, model, background, anticodons=anticodons, edges=edges, least=least)


def own_ends(size: int) -> np.ndarray:
    """The `edges` of `fold` for a tRNA that is this long with REACH more bases at each end."""
    places = np.arange(size + 1)
    inside = np.array([places - REACH, size - REACH - places])
    return np.where(inside < -MOST_OVERHANG, -np.inf, -END_COST * np.abs(inside))


@lru_cache(maxsize=64)
def _with_unknown(model: CloverleafModel) -> np.ndarray:
    sites = np.full((*model.sites.shape[:2], 5, 5), -UNKNOWN_COST)
    sites[..., :4, :4] = model.sites
    return sites


def _odds(model: CloverleafModel, background: np.ndarray) -> _Odds:
    null = np.log2(background)
    paid = np.zeros((SLOTS, 5, 5))
    paid[:, :4, :4] = null[:, None]
    paid[:PAIR_SLOTS, :4, :4] += null
    sites = _with_unknown(model) - paid
    triplets = (null[:, None, None] + null[:, None] + null).ravel()
    acceptors = sites[:, [*range(ACCEPTOR, D_STEM), DISCRIMINATOR]].max(axis=(2, 3)).sum(axis=1)
    shapes = model.shapes.astype(float)
    return _Odds(sites, shapes, model.anticodons - triplets, model.isotypes, acceptors)


@inner
def _fold_each(
    bases: np.ndarray,
    places: np.ndarray,
    codons: np.ndarray,
    odds: _Odds,
    table: ShapeTable,
    edges: np.ndarray,
    least_arm: float,
    room: _Room,
    best: _Best,
) -> None:
    """Improve on `best` at each place."""
    # The sides meet only in the acceptor stem, so each keeps its best shape of every length:
    # best = max over arm, m, n of arm + left[m] + right[n] + acceptor(m, n).
    (sums, tops, shapes), longest = room, room.tops.shape[1]
    nodes, bounds, leaves, lengths = table.nodes, table.bounds, table.leaves, table.lengths
    slots, priors, anticodons, isotypes, acceptors = odds
    for k in range(len(places)):
        at, isotype = places[k], isotypes[codons[k]]
        for arm in range(table.first_left):
            core = anticodons[codons[k]] + priors[isotype, arm]
            for node in range(np.uint64(bounds[arm]), np.uint64(bounds[arm + 1])):
                core += _site(bases, at, slots, isotype, nodes, node)
            if core < least_arm:
                continue
            before, after = at - lengths[arm], at + 10
            for side in range(2):
                origin = after if side else before
                for node in range(np.uint64(bounds[side - 3]), np.uint64(bounds[side - 2])):
                    site = _site(bases, origin, slots, isotype, nodes, node)
                    sums[node] = sums[np.uint64(nodes[node, 3])] + site
            for length in range(longest):
                tops[0, length] = tops[1, length] = -np.inf
            for shape in range(table.first_left, len(lengths)):
                side, length = int(shape >= table.first_right), lengths[shape]
                score = priors[isotype, shape] + sums[leaves[shape]]
                if score > tops[side, length]:
                    tops[side, length], shapes[side, length] = score, shape
            for m in range(longest):
                for n in range(longest):
                    score = core + tops[0, m] + tops[1, n]
                    if score + acceptors[isotype] < best.scores[k]:
                        continue
                    start, last = before - m - 7, after + n + 7
                    score += edges[0, start] + edges[1, last + 1]
                    score += slots[isotype, table.discriminator, bases[last], bases[last]]
                    for pair in range(7):
                        score += slots[isotype, pair, bases[start + pair], bases[last - 1 - pair]]
                    if score > best.scores[k]:
                        best.scores[k], best.shapes[k, 0] = score, arm
                        best.shapes[k, 1], best.shapes[k, 2] = shapes[0, m], shapes[1, n]


@inner
def _site(
    bases: np.ndarray, origin: int, slots: np.ndarray, isotype: int, nodes: np.ndarray, node: int
) -> float:
    # Unsigned indices spare numba's test for negative ones.
    one, other = np.uint64(origin + nodes[node, 0]), np.uint64(origin + nodes[node, 1])
    return slots[np.uint64(isotype), np.uint64(nodes[node, 2]), bases[one], bases[other]]
