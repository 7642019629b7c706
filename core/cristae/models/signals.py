"""Signal models: Bayesian networks over the bases around a site."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

import numpy as np

from cristae.genome import IntronGroup
from cristae.kernel import inner

MOST_PARENTS = 2
"""A third would need 192 parameters a position, more than there are introns to train on."""
MARGIN = 48
"""No window reaches further from its site."""
_BLOCK = 2048
"""Sites scored at once, so that their sums stay in the nearest cache."""


class Signal(Enum):
    START = "start"
    STOP = "stop"
    DONOR_I = "donor I"
    ACCEPTOR_I = "acceptor I"
    DONOR_II = "donor II"
    ACCEPTOR_II = "acceptor II"
    DONOR = "donor"
    ACCEPTOR = "acceptor"
    BEFORE_ACCEPTOR = "before the acceptor"

    @classmethod
    def donor(cls, group: IntronGroup) -> "Signal":
        return cls(f"donor {group.value}")

    @classmethod
    def acceptor(cls, group: IntronGroup) -> "Signal":
        return cls(f"acceptor {group.value}")


@dataclass(frozen=True, eq=False)
class SignalModel:
    """Each base of a window depends on up to two others: a PWM, a tree or a higher-order tree.

    A site lies between two bases, and the window begins `offset` bases after it. `parents[i]`
    lists window positions, with i itself filling unused places. `tables[i, a, b, c]` is
    log P(base c at i | a and b at its parents). `background` has either the bases' frequencies, or
    like tables for false sites. Sites that score `threshold` are candidates.
    """

    offset: int
    parents: np.ndarray
    tables: np.ndarray
    background: np.ndarray
    threshold: float
    topology: str

    def __post_init__(self) -> None:
        width = len(self.parents)
        shapes = self.parents.shape, self.tables.shape
        fits = self.background.shape in ((4,), self.tables.shape)
        if shapes != ((width, MOST_PARENTS), (width, 4, 4, 4)) or not fits:
            raise ValueError("a signal's tables have the wrong size")
        if not -MARGIN <= self.offset <= MARGIN - width:
            raise ValueError("a signal's window is too far from its site")
        if self.parents.dtype.kind != "i" or not np.isin(self.parents, range(width)).all():
            raise ValueError("a signal depends on bases outside its window")
        try:
            self.sampling_order()
        except CycleError as error:
            raise ValueError("a signal's bases depend on each other in a cycle") from error

    def sampling_order(self) -> list[int]:
        """Window positions, parents first."""
        needs = {child: set(row) - {child} for child, row in enumerate(self.parents.tolist())}
        return list(TopologicalSorter(needs).static_order())

    @cached_property
    def _odds(self) -> np.ndarray:
        """Log-odds with a fifth base, the unknown one, which counts for nothing."""
        odds = np.pad(self.tables - self.background, ((0, 0), (0, 1), (0, 1), (0, 1)))
        return odds.reshape(len(odds), -1)

    def scores(self, padded: np.ndarray) -> np.ndarray:
        """The log-odds of a site at each boundary of bases that come with MARGIN more each side."""
        first, count = MARGIN + self.offset, len(padded) - 2 * MARGIN + 1
        scores, words = np.zeros(count), np.empty(_BLOCK, np.uint8)
        _scan(padded[first:], self.parents.astype(np.int64), self._odds, words, scores)
        return scores

    def scores_at(self, padded: np.ndarray, sites: np.ndarray) -> np.ndarray:
        """The same for some boundaries only."""
        first, scores = MARGIN + self.offset, np.zeros(len(sites))
        _probe(padded[first:], self.parents.astype(np.int64), self._odds, sites, scores)
        return scores


@inner
def _scan(
    bases: np.ndarray, parents: np.ndarray, odds: np.ndarray, words: np.ndarray, scores: np.ndarray
) -> None:
    for start in range(0, len(scores), _BLOCK):
        block, near = scores[start : start + _BLOCK], bases[start:]
        for child in range(len(parents)):
            first, second, own = near[parents[child, 0] :], near[parents[child, 1] :], near[child:]
            table = odds[child]
            # Two loops, for the first vectorises and the second, which looks up, does not.
            for at in range(len(block)):
                words[at] = first[at] * 25 + second[at] * 5 + own[at]
            for at in range(len(block)):
                block[at] += table[words[at]]


@inner
def _probe(
    bases: np.ndarray, parents: np.ndarray, odds: np.ndarray, sites: np.ndarray, scores: np.ndarray
) -> None:
    for number, at in enumerate(sites):
        for child in range(len(parents)):
            context = bases[at + parents[child, 0]] * 5 + bases[at + parents[child, 1]]
            scores[number] += odds[child, context * 5 + bases[at + child]]
