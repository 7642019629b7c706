"""The expected counts of a model's own transitions and emissions: the E step of Baum-Welch."""

import numpy as np
from scipy import sparse

from cristae.errors import InputError
from cristae.hmm.chain import owners
from cristae.hmm.decoder import grouping
from cristae.hmm.emissions import count_columns, table_counts
from cristae.hmm.flat import Flat
from cristae.hmm.forward import Forward
from cristae.hmm.network import NO_TRANSITION, only, product, routes

_CERTAIN = 1 - 1e-6
"""A posterior above this is 1 but for rounding."""


class ExpectedCounts:
    """Sums over the sequences that are added."""

    def __init__(self, flat: Flat) -> None:
        self.flat = flat
        self.log_likelihood = 0.0
        self._starts, self._ends = np.zeros((2, len(flat.state)))
        self._edges = np.zeros(len(flat.chain.out.others))
        self._cells = np.zeros(len(flat.tables.cells))
        self._by_column, self._by_state = grouping(flat.chain.column), grouping(flat.state)

    def add(self, symbols: np.ndarray, labels: np.ndarray | None, *, certain: bool) -> None:
        """Count a sequence. If `certain`, its labels must leave one state for each position."""
        forward = Forward(self.flat.chain, self.flat.scores(symbols, labels))
        self.log_likelihood += forward.log_likelihood
        for start, shares in forward.posteriors(self._edges):
            if certain:
                self._check_certain(start, shares @ self._by_state)
            columns = np.ascontiguousarray(shares @ self._by_column)
            count_columns(self.flat.tables, symbols, start, columns, self._cells)
            if start == 0:
                self._starts += shares[0]
            if start + len(shares) == symbols.shape[1]:
                self._ends += shares[-1]

    def _check_certain(self, start: int, shares: np.ndarray) -> None:
        doubtful = np.flatnonzero(shares.max(axis=1) < _CERTAIN)
        if len(doubtful):
            rivals = sorted(np.argsort(shares[doubtful[0]])[-2:])
            names = " or ".join(self.flat.model.states[state].name for state in rivals)
            raise InputError(
                f"position {start + doubtful[0] + 1:,} may be in state {names}, so there is no "
                "one path to count; train by Baum-Welch"
            )

    def emissions(self) -> list[np.ndarray]:
        cells = np.split(self._cells, self.flat.tables.starts[1:-1])
        return list(map(table_counts, self.flat.model.emissions, cells))

    def transitions(self) -> dict[tuple[str, str], float]:
        """A flat edge's count is shared among its silent routes, by their probability.

        The flat edges are W = T Q = R T, for the network's moves T and the silent routes R before
        and Q after a move. With G = counts / W, a move is used T ∘ (Rᵀ G Qᵀ) times.
        """
        network, chain = self.flat.network, self.flat.chain
        states, begin = np.arange(network.emitting), np.full(network.emitting, network.size - 2)
        sources = np.concatenate([owners(chain.out), begin, states])
        targets = np.concatenate([chain.out.others, states, begin + 1])
        counts = np.concatenate([self._edges, self._starts, self._ends])
        chances = np.concatenate([chain.out.chances, np.exp(chain.start), np.exp(chain.end)])
        used, moves, silent = counts > 0, network.matrix(), only(network.silent)
        ratios = sparse.csr_array(
            (counts[used] / chances[used], (sources[used], targets[used])), moves.shape
        )
        before, after = routes(moves @ silent).T.tocsr(), routes(silent @ moves).T.tocsr()
        ratios = product(product(before, ratios), after)
        ratios.sort_indices()
        uses = network.weights * np.ravel(ratios[network.sources, network.targets])
        declared = network.origins != NO_TRANSITION
        totals = np.bincount(network.origins[declared], uses[declared], len(network.pairs))
        return dict(zip(network.pairs, totals.tolist(), strict=True))
