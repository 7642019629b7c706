"""The best cloverleaf around each candidate anticodon."""

from typing import NamedTuple

import numpy as np

from cristae.genome.bases import codon_numbers
from cristae.kernel import kernel
from cristae.rna.library import CloverleafModel
from cristae.rna.shapes import PAIR_SLOTS, REACH, TABLE, Fold, ShapeTable

UNKNOWN_COST = 1.0
"""Bits for a site with an ambiguous base, so that a run of N cannot stand in for an arm."""


class _Odds(NamedTuple):
    """In bits. `sites` is by isotype, slot and two bases, the fifth base being unknown."""

    sites: np.ndarray
    shapes: np.ndarray
    anticodons: np.ndarray
    isotypes: np.ndarray


def fold(
    bases: np.ndarray,
    model: CloverleafModel,
    background: np.ndarray,
    *,
    anticodons: np.ndarray | None = None,
    edges: np.ndarray | None = None,
    least_arm: float = -np.inf,
    least: float = -np.inf,
) -> list[Fold]:
    """A fold for each anticodon that scores over `least`, and whose arm alone over `least_arm`.

    Anticodons within REACH of an end of `bases` are passed over. `edges[0]` and `edges[1]` add to
    the score of a fold that starts or ends at each position.
    """
    codons = codon_numbers(bases)
    places = np.arange(len(codons)) if anticodons is None else anticodons
    places = places[(places >= REACH) & (places < len(bases) - REACH)]
    places = places[codons[places] < 64]
    edges = np.zeros((2, len(bases) + 1)) if edges is None else edges
    odds = _odds(model, background)
    scores, parts = _best_folds(bases, places, codons[places], odds, TABLE, edges, least_arm)
    kept = np.flatnonzero(scores > least)
    return [Fold(float(scores[k]), int(places[k]), *parts[k].tolist()) for k in kept]


def _odds(model: CloverleafModel, background: np.ndarray) -> _Odds:
    null = np.log2(background)
    sites = np.full((*model.sites.shape[:2], 5, 5), -UNKNOWN_COST)
    sites[..., :4, :4] = model.sites - null[:, None]
    sites[:, :PAIR_SLOTS, :4, :4] -= null
    triplets = (null[:, None, None] + null[:, None] + null).ravel()
    return _Odds(sites, model.shapes.astype(float), model.anticodons - triplets, model.isotypes)


@kernel
def _best_folds(
    bases: np.ndarray,
    places: np.ndarray,
    codons: np.ndarray,
    odds: _Odds,
    table: ShapeTable,
    edges: np.ndarray,
    least_arm: float,
) -> tuple[np.ndarray, np.ndarray]:
    # The sides meet only in the acceptor stem, so each keeps its best shape of every length:
    # best = max over arm, m, n of arm + left[m] + right[n] + acceptor(m, n).
    scores, parts = np.full(len(places), -np.inf), np.zeros((len(places), 3), np.int64)
    longest = table.lengths.max() + 1
    sides, shapes = np.empty((2, longest)), np.zeros((2, longest), np.int64)
    for k, at in enumerate(places):
        isotype = odds.isotypes[codons[k]]
        sites, priors = odds.sites[isotype], odds.shapes[isotype]
        for arm in range(table.first_left):
            core = odds.anticodons[codons[k]] + priors[arm]
            core += _shape_score(bases, at, sites, table.sites, table.bounds, arm)
            if core < least_arm:
                continue
            before, after = at - table.lengths[arm], at + 10
            sides[:] = -np.inf
            for shape in range(table.first_left, len(priors)):
                side, length = int(shape >= table.first_right), table.lengths[shape]
                origin = after if side else before
                score = priors[shape]
                score += _shape_score(bases, origin, sites, table.sites, table.bounds, shape)
                if score > sides[side, length]:
                    sides[side, length], shapes[side, length] = score, shape
            for m in range(longest):
                if sides[0, m] == -np.inf:
                    continue
                start = before - m - 7
                for n in range(longest):
                    last = after + n + 7
                    score = core + sides[0, m] + sides[1, n] + edges[0, start] + edges[1, last + 1]
                    score += sites[table.discriminator, bases[last], bases[last]]
                    for pair in range(7):
                        score += sites[pair, bases[start + pair], bases[last - 1 - pair]]
                    if score > scores[k]:
                        scores[k] = score
                        parts[k, 0], parts[k, 1], parts[k, 2] = arm, shapes[0, m], shapes[1, n]
    return scores, parts


@kernel
def _shape_score(
    bases: np.ndarray,
    origin: int,
    odds: np.ndarray,
    sites: np.ndarray,
    bounds: np.ndarray,
    shape: int,
) -> float:
    score = 0.0
    for k in range(bounds[shape], bounds[shape + 1]):
        score += odds[sites[k, 2], bases[origin + sites[k, 0]], bases[origin + sites[k, 1]]]
    return score
