"""The ways of decoding a sequence with one model."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from cristae.errors import LimitError
from cristae.hints import Bonuses, Hint, Scale
from cristae.hmm.chain import EmissionScores, NoPathError
from cristae.hmm.doors import Condition, HmmGraph, critical_edge_condition, door_graph, plain_graph
from cristae.hmm.flat import flatten
from cristae.hmm.forward import Forward
from cristae.hmm.hint_labels import Conversion
from cristae.hmm.hinted import HintedDecoding, decode_with_hints
from cristae.hmm.hypotheses import UNDOMINATED, search
from cristae.hmm.labelling import HmmDecoding, HmmLabelling, Labels, label_codes
from cristae.hmm.model import Hmm
from cristae.hmm.tapes import Observed, encode
from cristae.hmm.viterbi import viterbi

MOST_BEST = 100
"""N-best keeps up to N hypotheses for each state, and scores each result in a pass of its own."""
MOST_POSTERIORS = 2**27
"""Positions times labels in one table of posteriors: 1 GiB."""


class HmmDecoder:
    """Labels and scores sequences under one model.

    One decoder may serve several threads. A sequence of probability 0 raises InputError.
    """

    def __init__(self, model: Hmm) -> None:
        self.model = model
        self.flat = flatten(model)

    def viterbi(self, sequence: Observed, labels: Labels | None = None) -> HmmDecoding:
        """The most probable path, among those with `labels` if they are given."""
        path, score = viterbi(self.flat.chain, self._scores(sequence, labels))
        codes = self.flat.label.astype(np.min_scalar_type(-len(self.model.labels)))[path]
        states = self.flat.state.astype(np.min_scalar_type(len(self.model.states)))[path]
        return HmmDecoding(self.model.labels, codes, score, states)

    def hinted(
        self,
        sequence: Observed,
        hints: Iterable[Hint],
        *,
        conversion: Conversion | None = None,
        bonuses: Mapping[str, float] | Bonuses | None = None,
        scale: Scale | None = None,
    ) -> HintedDecoding:
        """The path with the highest sum of log probability and bonuses.

        A group that a mapping of `bonuses` leaves out has bonus 1.
        """
        hints = tuple(hints)
        if not isinstance(bonuses, Bonuses):
            bonuses = Bonuses({hint.group: 1.0 for hint in hints}).updated(bonuses or {})
        bonuses = replace(bonuses, scale=scale or bonuses.scale)
        return decode_with_hints(self.flat, sequence, hints, bonuses, conversion)

    def log_likelihood(self, sequence: Observed, labels: Labels | None = None) -> float:
        """log P(sequence), or log P(sequence, labels). It is -inf if there is no path."""
        try:
            return Forward(self.flat.chain, self._scores(sequence, labels)).log_likelihood
        except NoPathError:
            return -np.inf

    def posterior(self, sequence: Observed, labels: Labels | None = None) -> np.ndarray:
        """Positions by the model's labels."""
        scores = self._scores(sequence, labels)
        if scores.length * len(self.model.labels) > MOST_POSTERIORS:
            raise LimitError(
                f"{scores.length:,} positions times {len(self.model.labels):,} labels is over the "
                f"limit of {MOST_POSTERIORS:,} posteriors"
            )
        table = np.empty((scores.length, len(self.model.labels)))
        for start, shares in Forward(self.flat.chain, scores).posteriors():
            table[start : start + len(shares)] = shares @ self._by_label
        return table

    def posterior_decoding(self, sequence: Observed) -> HmmDecoding:
        """The likeliest label at each position. Together they may have probability 0."""
        symbols = encode(self.model.tapes, sequence)
        codes = np.empty(symbols.shape[1], np.min_scalar_type(-len(self.model.labels)))
        for start, shares in Forward(self.flat.chain, self.flat.scores(symbols)).posteriors():
            codes[start : start + len(shares)] = (shares @ self._by_label).argmax(axis=1)
        return self._scored(symbols, codes)

    def nbest(self, sequence: Observed, count: int = 1) -> list[HmmDecoding]:
        """Up to `count` probable labellings, best first, each with its exact probability."""
        if not 1 <= count <= MOST_BEST:
            raise LimitError(f"N-best gives from 1 to the limit of {MOST_BEST}, not {count}")
        return self._search(plain_graph(self.flat), sequence, count)

    def annotation(self, sequence: Observed) -> HmmDecoding:
        """By extended Viterbi: the most probable labelling, if `condition.met`."""
        return self._search(self._doors, sequence, UNDOMINATED)[0]

    @cached_property
    def condition(self) -> Condition:
        """The critical-edge condition."""
        return critical_edge_condition(self.flat)

    @cached_property
    def _doors(self) -> HmmGraph:
        return door_graph(self.flat)[0]

    @cached_property
    def _by_label(self) -> sparse.csr_array:
        return grouping(self.flat.label)

    def _scores(self, sequence: Observed, labels: Labels | None) -> EmissionScores:
        codes = None if labels is None else label_codes(self.model.labels, labels)
        return self.flat.scores(encode(self.model.tapes, sequence), codes)

    def _search(self, graph: HmmGraph, sequence: Observed, count: int) -> list[HmmDecoding]:
        symbols = encode(self.model.tapes, sequence)
        found = search(graph, self.flat.chain, self.flat.scores(symbols), count)
        scored = [self._scored(symbols, codes) for codes in found]
        return sorted(scored, key=lambda decoding: -decoding.log_probability)

    def _scored(self, symbols: np.ndarray, codes: np.ndarray) -> HmmDecoding:
        names = self.model.labels
        return HmmDecoding(names, codes, self.log_likelihood(symbols, HmmLabelling(names, codes)))


def grouping(groups: np.ndarray) -> sparse.csr_array:
    """The matrix that sums, from the right, the columns that have the same group."""
    return sparse.csr_array((np.ones(len(groups)), (np.arange(len(groups)), groups)))
