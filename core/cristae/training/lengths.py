"""Length distributions, each with the shape that predicts held-out genera best.

All shapes end in a geometric tail fitted by maximum likelihood (Vinař 2005, 3.2.1). They differ
in the head: none, smoothed histograms, steps of about its square root in width (3.3), or a
mixture of two gamma distributions as in MtConrad.
"""

from collections.abc import Callable, Iterator, Sequence
from math import isqrt

import numpy as np
from scipy.special import gammaln, logsumexp

from cristae.genome import Gene
from cristae.models import LengthModel, Segment
from cristae.models.introns import EXONS
from cristae.training.examples import Example, folds_by_genus

HEADS = {**dict.fromkeys(EXONS, 2100), Segment.INTRON_I: 1500, Segment.INTRON_II: 2600}
"""Where the tail begins: past the commonest lengths. An intron's head costs lattice edges."""
FLOOR = 0.002
"""The share of each head that is spread evenly, so that no length is impossible."""
FOLDS = 3

_PRIOR_LENGTHS = np.array([100, 400, 1200, 3000])
_PRIOR_WEIGHT = 0.25
"""Imagined lengths, so that a kind of segment with no example still has a model."""
_SMOOTHING = 0.2
"""The kernel's width in natural logarithms of length."""
_NARROWEST = 0.02
_EM_ROUNDS = 40


def _smoothed(lengths: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    grid = np.arange(1, size + 1)
    counts = np.bincount(lengths, weights, size + 1)
    seen = np.flatnonzero(counts)
    kernels = np.exp(-0.5 * (np.log(grid / seen[:, None]) / _SMOOTHING) ** 2) / grid
    return np.einsum("s,sg->g", counts[seen], kernels)


def _by_neighbours(lengths: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    """Each length's kernel reaches its neighbours, so that a crowded peak stays sharp."""
    grid, ordered = np.arange(1, size + 1), np.log(np.sort(lengths))
    counts = np.bincount(lengths, weights, size + 1)
    seen, reach = np.flatnonzero(counts), 2 * isqrt(len(lengths))
    ranks = np.searchsorted(ordered, np.log(seen))
    lower, upper = (ordered[np.clip(ranks + by, 0, len(ordered) - 1)] for by in (-reach, reach))
    widths = np.maximum((upper - lower) / 2, _NARROWEST)[:, None]
    kernels = np.exp(-0.5 * (np.log(grid / seen[:, None]) / widths) ** 2) / (grid * widths)
    return np.einsum("s,sg->g", counts[seen], kernels)


def _steps(lengths: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    width = isqrt(size)
    counts = np.bincount((lengths - 1) // width, weights, size // width + 1)
    return np.repeat(np.convolve(counts + 0.1, [1, 2, 1], "same"), width)[:size]


def _gamma_mixture(lengths: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    """By EM, with Minka's closed form for the likeliest shape."""
    lengths, grid = lengths.astype(float), np.arange(1.0, size + 1)
    upper = lengths > np.median(lengths)
    shares = np.array([~upper, upper]) * 0.9 + 0.05
    for _ in range(_EM_ROUNDS):
        mass = shares * weights + 1e-12
        total = mass.sum(axis=1, keepdims=True)
        mean = (mass * lengths).sum(axis=1, keepdims=True) / total
        spread = np.log(mean) - (mass * np.log(lengths)).sum(axis=1, keepdims=True) / total
        spread = np.maximum(spread, 0.005)
        shape = (3 - spread + np.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread)
        constant = np.log(total) + shape * np.log(shape / mean) - gammaln(shape)
        joint = constant + (shape - 1) * np.log(lengths) - shape / mean * lengths
        shares = np.exp(joint - logsumexp(joint, axis=0))
    return np.exp(constant + (shape - 1) * np.log(grid) - shape / mean * grid).sum(axis=0)


SHAPES: dict[str, Callable[[np.ndarray, np.ndarray, int], np.ndarray] | None] = {
    "geometric": None,
    "smoothed": _smoothed,
    "steps": _steps,
    "gamma mixture": _gamma_mixture,
}
NUCLEAR_SHAPES = {**SHAPES, "neighbours": _by_neighbours}
"""The spliceosome's short introns have a peak a few bases wide."""


def fit_lengths(lengths: np.ndarray, weights: np.ndarray, shape: str, tail: int) -> LengthModel:
    """The tail begins at length `tail`, or at 1 for the geometric shape."""
    lengths = np.concatenate([lengths, _PRIOR_LENGTHS, [2 * tail]]).astype(np.int64)
    weights = np.concatenate([weights, np.full(len(_PRIOR_LENGTHS) + 1, _PRIOR_WEIGHT)])
    density = NUCLEAR_SHAPES[shape]
    tail = tail if density else 1
    long = lengths >= tail
    beyond = weights[long] @ (lengths[long] - tail)
    ratio, tail_share = beyond / (beyond + weights[long].sum()), weights[long].sum() / weights.sum()
    head = np.empty(0)
    if density:
        head = density(lengths[~long], weights[~long], tail - 1)
        head = (1 - tail_share) * ((1 - FLOOR) * head / head.sum() + FLOOR / len(head))
    return LengthModel(
        np.log(np.append(head, tail_share * (1 - ratio))), float(np.log(ratio)), shape
    )


def _lengths(segment: Segment, gene: Gene) -> Iterator[int]:
    for number, exon in enumerate(gene.exons[:: gene.strand]):
        if segment is Segment.exon(first=number == 0, last=number == len(gene.introns)):
            yield len(exon)
    for intron, group in zip(gene.introns, gene.groups, strict=True):
        if segment is (Segment.intron(group) if group else Segment.INTRON):
            yield len(intron)


def sample_of(segment: Segment, examples: Sequence[Example]) -> tuple[np.ndarray, ...]:
    """Lengths, weights and folds."""
    folds = folds_by_genus([example.genus for example in examples], FOLDS)
    rows = [
        (length, example.weight, fold)
        for example, fold in zip(examples, folds, strict=True)
        for gene in example.genes
        for length in _lengths(segment, gene)
    ]
    lengths, weights, numbers = np.array(rows).reshape(-1, 3).T
    return lengths.astype(np.int64), weights, numbers


def held_out(sample: tuple[np.ndarray, ...], shape: str, tail: int) -> float:
    """The mean log-likelihood of a length under a model that did not see its genus."""
    lengths, weights, folds = sample
    total = 0.0
    for fold in np.unique(folds):
        tested = folds == fold
        model = fit_lengths(lengths[~tested], weights[~tested], shape, tail)
        total += weights[tested] @ model.log_probabilities(lengths[tested])
    return total / max(weights.sum(), 1e-9)


def train_lengths(
    examples: Sequence[Example], like: dict[Segment, LengthModel] | None = None
) -> dict[Segment, LengthModel]:
    """With `like`, each segment takes the shape that it has there."""
    models = {}
    for segment, tail in HEADS.items():
        sample = sample_of(segment, examples)
        if like:
            shape = like[segment].shape
        else:
            shape = max((held_out(sample, shape, tail), shape) for shape in SHAPES)[1]
        models[segment] = fit_lengths(sample[0], sample[1], shape, tail)
    return models
