"""Training by counting and by Baum-Welch, with labels (Munch 2005, 2.2) or without."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.hmm.expectation import ExpectedCounts
from cristae.hmm.flat import flatten
from cristae.hmm.labelling import Labels, label_codes
from cristae.hmm.model import Hmm
from cristae.hmm.tapes import Observed, encode
from cristae.progress import Progress, silent

ROUNDS, TOLERANCE = 100, 1e-7
"""Training ends when a round changes the log-likelihood by less than this for each position."""
PSEUDOCOUNT = 1.0
"""Laplace's rule, so that what the training data lacks is still possible."""
_SHAKE = 0.5
"""The most by which a random start changes the logarithm of an emission."""


class Trained(NamedTuple):
    """`log_likelihoods` has that of the data before each round, and then under `model`."""

    model: Hmm
    log_likelihoods: list[float]
    converged: bool


def train_hmm(
    model: Hmm,
    sequences: Sequence[Observed] | Mapping[str, Observed],
    labels: Sequence[Labels | None] | None = None,
    *,
    counting: bool = False,
    rounds: int = ROUNDS,
    tolerance: float = TOLERANCE,
    pseudocount: float = PSEUDOCOUNT,
    seed: int | None = None,
    progress: Progress = silent,
) -> Trained:
    """A probability of 0 stays 0, and the lengths of boxes stay as they are.

    `counting` needs labels that decide the state at each position. A `seed` shakes the emissions
    first, which parts states that begin alike. A mapping's keys name sequences in errors.
    """
    if rounds < 1 or not 0 <= pseudocount < np.inf or not tolerance >= 0:
        raise InputError("rounds are at least 1, and the pseudocount and tolerance at least 0")
    examples = list(_examples(model, sequences, labels))
    positions = sum(symbols.shape[1] for _, symbols, _ in examples)
    model = model if seed is None else _shaken(model, seed)
    history: list[float] = []
    while True:
        counts = ExpectedCounts(flatten(model))
        for name, symbols, codes in examples:
            with naming(name):
                counts.add(symbols, codes, certain=counting)
        history.append(counts.log_likelihood)
        converged = len(history) > 1 and (
            counting or abs(history[-1] - history[-2]) < tolerance * positions
        )
        if converged or len(history) > rounds:
            return Trained(model, history, converged)
        progress("Counting" if counting else "Baum-Welch", (len(history) - 1) / rounds)
        model = _maximised(counts, pseudocount)


@contextmanager
def naming(sequence: str) -> Iterator[None]:
    """Add the name of the sequence to an InputError."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"sequence {sequence}: {error.cause}", error.path, error.line) from None


def _examples(
    model: Hmm,
    sequences: Sequence[Observed] | Mapping[str, Observed],
    labels: Sequence[Labels | None] | None,
) -> Iterator[tuple[str, np.ndarray, np.ndarray | None]]:
    if isinstance(sequences, str) or not len(sequences):
        raise InputError("training needs a list of one or more sequences")
    if not isinstance(sequences, Mapping):
        sequences = {str(number): each for number, each in enumerate(sequences, 1)}
    labels = [None] * len(sequences) if labels is None else labels
    if len(labels) != len(sequences):
        raise InputError(f"there are {len(labels)} labellings for {len(sequences)} sequences")
    for (name, sequence), known in zip(sequences.items(), labels, strict=True):
        with naming(name):
            codes = None if known is None else label_codes(model.labels, known)
            symbols = encode(model.tapes, sequence)
        yield name, symbols, codes


def _shaken(model: Hmm, seed: int) -> Hmm:
    if seed < 0:
        raise InputError(f"a seed is a whole number from 0, not {seed}")
    random = np.random.default_rng(seed)
    tables = [
        emission.table * np.exp(random.uniform(-_SHAKE, _SHAKE, emission.table.shape))
        for emission in model.emissions
    ]
    return _with_emissions(model, tables, 0.0)


def _estimate(old: np.ndarray, counts: np.ndarray, pseudocount: float) -> np.ndarray:
    """A row that was never used stays as it was."""
    seen = counts.sum(axis=-1, keepdims=True) > 0
    rows = np.where(seen, counts + pseudocount * (old > 0), old)
    return rows / rows.sum(axis=-1, keepdims=True)


def _with_emissions(model: Hmm, counts: Sequence[np.ndarray], pseudocount: float) -> Hmm:
    emissions = (
        old if old.fixed else replace(old, table=_estimate(old.table, seen, pseudocount))
        for old, seen in zip(model.emissions, counts, strict=True)
    )
    return replace(model, emissions=tuple(emissions))


def _maximised(counts: ExpectedCounts, pseudocount: float) -> Hmm:
    model, uses = counts.flat.model, counts.transitions()
    leaders = {state.name: state.like for state in model.states if state.like}
    fixed = {state.like or state.name for state in model.states if state.fixed}
    pools = defaultdict(list)
    for source in model.transitions:
        for part, targets in enumerate(model.choices(source)):
            if targets and (leader := leaders.get(source, source)) not in fixed:
                pools[leader, part].append([(source, target) for target in targets])
    rows = {source: dict(row) for source, row in model.transitions.items()}
    for pool in pools.values():
        old = np.array([rows[source][target] for source, target in pool[0]])
        seen = np.sum([[uses[pair] for pair in pairs] for pairs in pool], axis=0)
        chances = _estimate(old, seen, pseudocount).tolist()
        for pairs in pool:
            for (source, target), chance in zip(pairs, chances, strict=True):
                rows[source][target] = chance
    return _with_emissions(replace(model, transitions=rows), counts.emissions(), pseudocount)
