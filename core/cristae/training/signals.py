"""Signal models, each with the topology that predicts held-out genera best."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cristae.genome import Gene, IntronGroup, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode
from cristae.models import Signal, SignalModel
from cristae.models.reading import Reading
from cristae.models.signals import MOST_PARENTS
from cristae.training import topology
from cristae.training.examples import Example, folds_by_genus
from cristae.training.topology import Topology, family_costs

WINDOWS = {
    Signal.START: (-15, 0),
    Signal.STOP: (-3, 9),
    Signal.DONOR_I: (-6, 10),
    Signal.ACCEPTOR_I: (-10, 3),
    Signal.DONOR_II: (-2, 10),
    Signal.ACCEPTOR_II: (-12, 2),
}
CANDIDATE_RATES = {IntronGroup.ONE: 0.012, IntronGroup.TWO: 0.003}
"""The share of all positions that pass a junction's threshold. It sets the lattice's size."""
START_SHARE = 0.5
"""A start other than ATG needs no hint if it scores like this share of the true starts."""
FOLDS = 3

_RULES = {
    Signal.DONOR_I: {-1: "T"},
    Signal.ACCEPTOR_I: {-1: "G"},
    Signal.DONOR_II: {0: "G", 1: "T", 2: "G", 3: "CT", 4: "G"},
    Signal.ACCEPTOR_II: {-2: "A", -1: "CT"},
}
"""The splicing rules are the prior, so that a group with no example still has a model."""
_RULE_STRENGTH = 0.85
_PRIOR_WEIGHT = 3.0
_CONTEXT_WEIGHT = 12.0
"""Pseudocounts that draw a base's distribution, given its parents, towards the one without."""

TOPOLOGIES: dict[str, Callable[[np.ndarray, np.ndarray], Topology]] = {
    "PWM 0": lambda windows, _: topology.chain(windows.shape[1], 0),
    "PWM 1": lambda windows, _: topology.chain(windows.shape[1], 1),
    "PWM 2": lambda windows, _: topology.chain(windows.shape[1], 2),
    "tree": lambda windows, weights: topology.greedy(family_costs(windows, weights, 1)),
    "HOT 2, greedy": lambda windows, weights: topology.greedy(family_costs(windows, weights, 2)),
    "HOT 2, optimal": lambda windows, weights: topology.optimal(family_costs(windows, weights, 2)),
}


@dataclass(frozen=True)
class Sample:
    """The windows around the true sites of one signal, and the base frequencies to expect."""

    windows: np.ndarray
    weights: np.ndarray
    folds: np.ndarray
    prior: np.ndarray

    def fit(self, name: str, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The parents and the tables of a SignalModel."""
        return self.tabulate(TOPOLOGIES[name](self.windows[among], self.weights[among]), among)

    def tabulate(self, shape: Topology, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        windows, weights = self.windows[among], self.weights[among]
        parents, tables = [], []
        for child, own in enumerate(shape):
            plain = np.bincount(windows[:, child], weights, 4) + _PRIOR_WEIGHT * self.prior[child]
            table = plain / plain.sum()
            if own:
                counts = np.zeros((4,) * (len(own) + 1))
                np.add.at(counts, tuple(windows[:, [*own, child]].T), weights)
                counts += _CONTEXT_WEIGHT * table
                table = counts / counts.sum(axis=-1, keepdims=True)
            parents.append([child] * (MOST_PARENTS - len(own)) + list(own))
            tables.append(np.broadcast_to(np.log(table), (4, 4, 4)))
        return np.array(parents), np.array(tables)

    def log_likelihoods(self, parents: np.ndarray, tables: np.ndarray) -> np.ndarray:
        first, second = self.windows[:, parents[:, 0]], self.windows[:, parents[:, 1]]
        return tables[np.arange(len(parents)), first, second, self.windows].sum(axis=1)

    def held_out(self, name: str) -> float:
        """The mean log-likelihood of a window under a model that did not see its genus."""
        total = 0.0
        for fold in np.unique(self.folds):
            tested = self.folds == fold
            total += (self.weights * self.log_likelihoods(*self.fit(name, ~tested)))[tested].sum()
        return total / max(self.weights.sum(), 1e-9)


def base_frequencies(examples: Sequence[Example]) -> np.ndarray:
    counts = np.ones(4)
    for example in examples:
        own = np.bincount(encode(example.genome.sequence), minlength=5)[:4]
        counts += example.weight * (own + own[::-1])
    return counts / counts.sum()


def sample_of(
    signal: Signal,
    examples: Sequence[Example],
    background: np.ndarray,
    extent: tuple[int, int] | None = None,
) -> Sample:
    first, last = extent or WINDOWS[signal]
    windows, owners = [], []
    for number, example in enumerate(examples):
        for genome, gene, _ in example.specimens:
            for site in _sites(signal, gene):
                span = Span(first, last) if gene.strand is Strand.FORWARD else Span(-last, -first)
                window = encode(genome.fetch(span.shifted(site), gene.strand))
                if UNKNOWN_BASE not in window:
                    windows.append(window)
                    owners.append(number)
    prior = np.tile(background, (last - first, 1))
    for place, letters in _RULES.get(signal, {}).items():
        prior[place - first] *= 1 - _RULE_STRENGTH
        prior[place - first, encode(letters)] += _RULE_STRENGTH / len(letters)
    folds = folds_by_genus([example.genus for example in examples], FOLDS)
    return Sample(
        np.array(windows, np.int64).reshape(-1, last - first),
        np.array([examples[owner].weight for owner in owners]),
        np.array([folds[owner] for owner in owners]),
        prior,
    )


def _sites(signal: Signal, gene: Gene) -> Iterator[int]:
    start, stop = (gene.span.start, gene.span.end)[:: gene.strand]
    if signal is Signal.START:
        yield start
    if signal is Signal.STOP and not gene.coding_length % 3:
        yield stop
    for intron, group in zip(gene.introns, gene.groups, strict=True):
        donor, acceptor = (intron.start, intron.end)[:: gene.strand]
        if signal is (Signal.donor(group) if group else Signal.DONOR):
            yield donor
        if signal is (Signal.acceptor(group) if group else Signal.ACCEPTOR):
            yield acceptor


def train_signals(
    examples: Sequence[Example],
    start_codons: np.ndarray,
    like: dict[Signal, SignalModel] | None = None,
) -> dict[Signal, SignalModel]:
    """With `like`, each signal takes the kind of topology that it has there."""
    background = base_frequencies(examples)
    readings = [
        Reading(example.genome, Span(0, len(example.genome)), Strand.FORWARD)
        for example in examples[:: 1 + len(examples) // 24]
    ]
    models = {}
    for signal in WINDOWS:
        sample = sample_of(signal, examples, background)
        name = like[signal].topology if like else max(TOPOLOGIES, key=sample.held_out)
        parents, tables = sample.fit(name, np.ones(len(sample.weights), bool))
        model = SignalModel(WINDOWS[signal][0], parents, tables, np.log(background), 0.0, name)
        if signal in _RULES:
            rate = CANDIDATE_RATES[IntronGroup(signal.value.split()[1])]
            scores = np.concatenate([model.scores(reading.padded) for reading in readings])
            model = replace(model, threshold=float(np.quantile(scores, 1 - rate)))
        elif signal is Signal.START and len(sample.weights):
            odds = sample.log_likelihoods(parents, tables) - model.background[sample.windows].sum(1)
            threshold = np.quantile(odds, 1 - START_SHARE) + start_codons.max()
            model = replace(model, threshold=float(threshold))
        models[signal] = model
    return models
