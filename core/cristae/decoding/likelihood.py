"""The conditional likelihood of known genes, and its gradient.

    log P(genes) = log sum over annotations that agree - log sum over all annotations

The derivative by a weight or a bonus is the difference of its expected counts under the two sums.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cristae.decoding import sweeps
from cristae.decoding.lattice import Lattice
from cristae.decoding.trellis import Trellis
from cristae.genome import Gene, Span

_FORCE = 1e5
"""Paid for each known site, so that an annotation which skips one adds nothing to the sum."""
_NARROWING_TEMPERATURE, _LEAST_PROBABILITY = 1.5, 1e-6
"""Together they keep what is within about 20 nats of the best annotation."""
_MARGIN = 200


class Evaluation(NamedTuple):
    log_likelihood: float
    by_feature: np.ndarray
    by_hint: np.ndarray


class Likelihood:
    """An annotation agrees if it has every known gene, and other genes only within `free`.

    With no `free`, other genes may be anywhere. `genes` keeps those that the lattice can hold
    together; the place of any other is left free.
    """

    def __init__(
        self, lattice: Lattice, genes: Iterable[Gene], free: Iterable[Span] | None = None
    ) -> None:
        self._all = self._whole = trellis = lattice.trellis
        self._near = np.zeros(len(trellis.features), bool)
        loose = np.full(trellis.size + 1, free is None)
        for span in free or ():
            _mark(trellis, loose, span, True)
        self.genes = tuple(genes)
        while True:
            wanted = {gene: trellis.edge_sites(gene) for gene in self.genes}
            self._restrict(wanted, loose)
            scores = self._forced(self._agreeing.weighed(lattice.model.weights))
            found = np.zeros(len(trellis.sites.position), bool)
            found[self._agreeing.sites_on(self._agreeing.best_path(scores)[1])] = True
            kept = [gene for gene, edges in wanted.items() if all(found[e].any() for e in edges)]
            if len(kept) == len(self.genes):
                break
            for gene in set(self.genes).difference(kept):
                _mark(trellis, loose, widened(gene.span), True)
            self.genes = tuple(kept)

    def _restrict(self, wanted: dict[Gene, list[np.ndarray]], loose: np.ndarray) -> None:
        trellis, outside = self._all, loose.copy()
        known = np.zeros(len(trellis.sites.position), bool)
        for gene, edges in wanted.items():
            known[np.concatenate(edges)] = True
            _mark(trellis, outside, gene.span, False)
        # A free gene may overlap a known one, but no junction may alter it.
        position, is_end = trellis.sites.position, trellis.sites.group < 0
        allowed = known | outside[position] | (loose[position] & is_end)
        self._known, self._allowed = known, trellis.on_joints(~allowed) == 0
        self._agreeing = trellis.restricted(self._allowed)
        self._paid = _FORCE * sum(map(len, wanted.values()))

    def _forced(self, scores: sweeps.Scores) -> sweeps.Scores:
        force = np.append(self._agreeing.on_joints(self._known) * _FORCE, 0.0)
        return scores._replace(joints=scores.joints + force)

    def narrow(self, weights: np.ndarray, earnings: np.ndarray) -> None:
        """Sum only over joints that are within reach under these or any earlier parameters.

        Evaluation gets many times faster, and stays close while the parameters stay near.
        """
        whole = self._whole
        scores = _scores(whole, weights, earnings)
        scores = sweeps.Scores(*(part / _NARROWING_TEMPERATURE for part in scores))
        usage = sweeps.backward(whole.graph, scores, sweeps.forward(whole.graph, scores)[1])[1]
        self._near |= usage.joints[:-1] > _LEAST_PROBABILITY
        self._near |= whole.on_joints(~self._known) == 0
        self._all = whole.restricted(self._near)
        self._agreeing = whole.restricted(self._near & self._allowed)

    def evaluate(self, weights: np.ndarray, earnings: np.ndarray) -> Evaluation:
        """`earnings` has the bonus of each of the lattice's hints.

        If the lattice has odds, their bonus comes last, there and in `by_hint`.
        """
        sums: list[tuple[float, np.ndarray, np.ndarray]] = []
        for trellis in (self._agreeing, self._all):
            scores = _scores(trellis, weights, earnings)
            scores = self._forced(scores) if not sums else scores
            total, shares = sweeps.forward(trellis.graph, scores)
            usage = sweeps.backward(trellis.graph, scores, shares)[1]
            counts = trellis.hint_counts(usage)
            if trellis.conserved is not None:
                counts = np.append(counts, trellis.conservation(usage))
            sums.append((total, trellis.feature_counts(usage), counts))
        (agreeing, features, hints), (total, all_features, all_hints) = sums
        return Evaluation(agreeing - self._paid - total, features - all_features, hints - all_hints)


def _scores(trellis: Trellis, weights: np.ndarray, earnings: np.ndarray) -> sweeps.Scores:
    conservation = 0.0 if trellis.conserved is None else earnings[trellis.hint_count]
    return trellis.rewarded(trellis.weighed(weights), earnings, conservation)


def widened(span: Span) -> Span:
    """The place to leave free for a doubtful gene, whose true ends may lie a little further out."""
    return Span(span.start - _MARGIN, span.end + _MARGIN)


def _mark(trellis: Trellis, flags: np.ndarray, span: Span, value: bool) -> None:
    """Set the flags of a span's boundaries, which count from the cut."""
    for piece in trellis.genome.pieces(span.shifted(-trellis.cut)):
        flags[max(piece.start, 0) : max(piece.end + 1, 0)] = value
