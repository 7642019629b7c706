"""A declared model as flat arrays, with no box and no silent state."""

from dataclasses import dataclass

import numpy as np

from cristae.errors import InputError
from cristae.hmm.chain import Chain, EmissionScores, chain_of
from cristae.hmm.emissions import Tables, score_columns, tables_of
from cristae.hmm.limits import MOST_EDGES, check_count
from cristae.hmm.model import Hmm, State
from cristae.hmm.network import Network, only, product, routes, unroll

UNLABELLED = -1
"""A position whose label is not known."""


@dataclass(frozen=True, eq=False)
class Flat:
    """Flat state s is a copy of `model.states[state[s]]`, and has `model.labels[label[s]]`.

    An edge sums all the silent routes between its ends. States share a column of scores if they
    have the same emissions and the same label, which is `column_label[column]`.
    """

    model: Hmm
    network: Network
    chain: Chain
    state: np.ndarray
    label: np.ndarray
    column_label: np.ndarray
    tables: Tables

    def scores(self, symbols: np.ndarray, labels: np.ndarray | None = None) -> EmissionScores:
        """Emission scores of encoded symbols. With `labels`, only paths that have them score."""
        length = symbols.shape[1]
        if labels is not None and len(labels) != length:
            raise InputError(f"there are {len(labels):,} labels for {length:,} positions")

        def block(start: int, stop: int) -> np.ndarray:
            scores = score_columns(self.tables, symbols, start, stop)
            if labels is not None:
                known = labels[start:stop, None]
                scores[(known != self.column_label) & (known != UNLABELLED)] = -np.inf
            return scores

        return EmissionScores(length, block)


def flatten(model: Hmm) -> Flat:
    network = unroll(model)
    count, moves = network.emitting, network.matrix()
    if network.silent.any():
        moves = product(moves, routes(only(network.silent) @ moves))
    inner = moves[:count, :count]
    check_count(inner.nnz, MOST_EDGES, "transitions, with its silent states removed")
    start = moves[[network.size - 2], :count].toarray()[0]
    if not start.any():
        raise InputError("no path from begin reaches a state that emits")
    end = moves[:count, [network.size - 1]].toarray()[:, 0] if model.ends else np.ones(count)
    state = network.state[:count]
    kinds = [State("", model.states[s].label, model.states[s].emissions) for s in state]
    columns = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
    column = np.array([columns[kind] for kind in kinds])
    labels = {label: number for number, label in enumerate(model.labels)}
    column_label = np.array([labels[kind.label] for kind in columns], np.int32)
    chain, tables = chain_of(start, inner, end, column), tables_of(model, list(columns))
    return Flat(model, network, chain, state, column_label[column], column_label, tables)


def idle_states(flat: Flat) -> list[str]:
    """The emitting states that no path reaches, or from which none can end."""
    chain, useful = flat.chain, np.ones(len(flat.state), bool)
    for logs, edges in ((chain.start, chain.out), (chain.end, chain.into)):
        reached = logs > -np.inf
        waiting = list(np.flatnonzero(reached))
        while waiting:
            state = waiting.pop()
            others = edges.others[edges.offsets[state] : edges.offsets[state + 1]]
            waiting += list(others[~reached[others]])
            reached[others] = True
        useful &= reached
    return [flat.model.states[s].name for s in np.setdiff1d(flat.state, flat.state[useful])]
