"""Nuclear signals: true sites against the false ones that have the same consensus."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cristae.genome import Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode
from cristae.models import Signal, SignalModel
from cristae.models.reading import Reading
from cristae.training.examples import Example
from cristae.training.signals import TOPOLOGIES, Sample, base_frequencies, sample_of
from cristae.training.topology import chain

WINDOWS = {
    Signal.START: (-12, 4),
    Signal.STOP: (-3, 6),
    Signal.DONOR: (-4, 9),
    Signal.ACCEPTOR: (-14, 2),
    Signal.BEFORE_ACCEPTOR: (-44, -14),
}
_CONSENSUS = {
    Signal.START: (0, ("ATG",)),
    Signal.STOP: (-3, ("TAA", "TAG", "TGA")),
    Signal.DONOR: (0, ("GT",)),
    Signal.ACCEPTOR: (-2, ("AG",)),
    Signal.BEFORE_ACCEPTOR: (-2, ("AG",)),
}
"""What a false site has, and where. False GC donors are left out, so that true ones pay for it."""
MISSED_SHARE, THRESHOLD_SLACK = 0.003, 1.0
"""A junction's threshold lies this many nats below the score of all but this share of true ones."""
ONLY_ATG = 1e3
"""A threshold that no other start reaches."""

_MOST_DECOYS = 40_000
_SMEAR = 2
"""A branch point has no fixed place, so each position learns from this many to each side."""
_SMEARED = {f"windowed chain {order}": order for order in range(3)}


def decoys_of(signal: Signal, loci: Sequence[Example]) -> np.ndarray:
    """Windows around places that have the consensus. The few true sites among them do no harm."""
    (first, last), (offset, words) = WINDOWS[signal], _CONSENSUS[signal]
    low, high = min(first, offset), max(last, offset + len(words[0]))
    found = [np.empty((0, last - first), np.uint8)]
    for locus in (each for each in loci if len(each.genome) >= high - low):
        for strand in Strand:
            bases = Reading(locus.genome, Span(0, len(locus.genome)), strand).bases
            fits = np.zeros(len(bases) - (high - low) + 1, bool)
            for word in words:
                letters = enumerate(encode(word), offset - low)
                fits |= np.all([bases[at:][: len(fits)] == base for at, base in letters], axis=0)
            found.append(sliding_window_view(bases, high - low)[fits, first - low : last - low])
    windows = np.concatenate(found)
    windows = windows[:: 1 + len(windows) // _MOST_DECOYS]
    return windows[(windows != UNKNOWN_BASE).all(axis=1)].astype(np.int64)


def true_sample(signal: Signal, loci: Sequence[Example]) -> Sample:
    site = Signal.ACCEPTOR if signal is Signal.BEFORE_ACCEPTOR else signal
    return sample_of(site, loci, base_frequencies(loci), WINDOWS[signal])


def fit_signal(signal: Signal, true: Sample, decoys: np.ndarray, name: str) -> SignalModel:
    """`name` is one of TOPOLOGIES, or for the region before the acceptor a windowed chain."""
    false = Sample(decoys, np.ones(len(decoys)), np.zeros(len(decoys)), true.prior)
    if name in _SMEARED:
        shape, taught = chain(true.windows.shape[1], _SMEARED[name]), _smeared(true)
    else:
        shape, taught = TOPOLOGIES[name](true.windows, true.weights), true
    parents, tables = taught.tabulate(shape, np.ones(len(taught.weights), bool))
    background = false.tabulate(shape, np.ones(len(decoys), bool))[1].copy()
    first, (offset, words) = WINDOWS[signal][0], _CONSENSUS[signal]
    for place in range(offset - first, min(offset - first + len(words[0]), len(shape))):
        # Where false sites cannot vary, they say nothing of a base that breaks the consensus.
        if len({word[place + first - offset] for word in words}) == 1:
            background[place] = 0.0
    odds = true.log_likelihoods(parents, tables - background)
    threshold = ONLY_ATG if signal is Signal.START or not len(odds) else 0.0
    if signal in (Signal.DONOR, Signal.ACCEPTOR) and len(odds):
        threshold = float(np.quantile(odds, MISSED_SHARE)) - THRESHOLD_SLACK
    return SignalModel(first, parents, tables, background, threshold, name)


def _smeared(sample: Sample) -> Sample:
    width, moves = sample.windows.shape[1], range(-_SMEAR, _SMEAR + 1)
    # Reflected at the window's ends.
    padded = np.pad(sample.windows, ((0, 0), (_SMEAR, _SMEAR)), "reflect")
    windows = np.concatenate([padded[:, _SMEAR + by :][:, :width] for by in moves])
    weights, folds = np.tile(sample.weights, len(moves)), np.tile(sample.folds, len(moves))
    return Sample(windows, weights, folds, sample.prior)


def _held_out(true: Sample, order: int) -> float:
    smeared, total = _smeared(true), 0.0
    for fold in np.unique(true.folds):
        fitted = smeared.tabulate(chain(true.windows.shape[1], order), smeared.folds != fold)
        total += true.log_likelihoods(*fitted)[true.folds == fold].sum()
    return total


def train_signals(
    loci: Sequence[Example], like: Mapping[Signal, SignalModel] | None = None
) -> dict[Signal, SignalModel]:
    """Each takes the kind of topology that predicts held-out loci best, or its kind in `like`."""
    models = {}
    for signal in WINDOWS:
        true = true_sample(signal, loci)
        if like:
            name = like[signal].topology
        elif signal is Signal.BEFORE_ACCEPTOR:
            name = max(_SMEARED, key=lambda name: _held_out(true, _SMEARED[name]))
        else:
            name = max(TOPOLOGIES, key=true.held_out)
        models[signal] = fit_signal(signal, true, decoys_of(signal, loci), name)
    return models
