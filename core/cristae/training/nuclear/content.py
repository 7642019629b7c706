"""Markov chains by level of G+C, as complex as the data can bear.

Each order's probabilities are drawn towards those of the order below, and each level's towards
those of all levels together. The order and the count of levels are those that best tell held-out
coding DNA from the rest.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.genome import Span, Strand
from cristae.models import ContentModel
from cristae.models.content import gc_shares
from cristae.models.reading import Reading
from cristae.training.examples import Example

ORDERS, LEVELS = (2, 3, 4, 5, 6), (1, 2, 3, 4)
FOLDS = 3
INTRON, INTERGENIC, UNKNOWN = 3, 4, 5
"""A base's class, unless it is its place in a codon."""

_LOWER_ORDER_WEIGHT, _ALL_LEVELS_WEIGHT = 100.0, 200.0
"""Pseudocounts for each context."""
_STRETCH = 90
"""Bases that are told apart at a time: a short exon, and whole codons."""
_MOST_BASES = 12_000_000
"""Of both strands, for choosing the complexity."""


class Complexity(NamedTuple):
    order: int
    levels: int


class Bases(NamedTuple):
    """Both strands of some loci, end to end. Words are of the highest order."""

    words: np.ndarray
    classes: np.ndarray
    gc: np.ndarray

    @classmethod
    def of(cls, locus: Example) -> "Bases":
        genome, strands = locus.genome, []
        for strand in Strand:
            classes = np.full(len(genome), INTERGENIC, np.int8)
            for gene in locus.genes + locus.doubtful:
                known = gene.strand is strand and gene in locus.genes
                classes[gene.span.start : gene.span.end] = INTRON if known else UNKNOWN
                if known:
                    coding = np.concatenate([np.arange(e.start, e.end) for e in gene.exons])
                    classes[coding[::strand]] = np.arange(len(coding)) % 3
            reading = Reading(genome, Span(0, len(genome)), strand)
            words, gc = reading.words_of(ORDERS[-1]), gc_shares(reading).astype(np.float32)
            keep = (words >= 0) & (classes[::strand] != UNKNOWN)
            strands.append(cls(words[keep], classes[::strand][keep], gc[keep]))
        return cls.joined(strands)

    @classmethod
    def joined(cls, parts: Sequence["Bases"]) -> "Bases":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def gc_bounds(self, levels: int) -> np.ndarray:
        """Each level gets as many coding bases."""
        return np.quantile(self.gc[self.classes == 0], np.arange(1, levels) / levels).astype(float)

    def counts(self, bounds: np.ndarray) -> np.ndarray:
        """By class, level and word."""
        shape = UNKNOWN, len(bounds) + 1, 4 ** (ORDERS[-1] + 1)
        cells = np.ravel_multi_index(
            (self.classes, bounds.searchsorted(self.gc), self.words), shape
        )
        return np.bincount(cells, minlength=np.prod(shape)).reshape(shape)


def _fitted(counts: np.ndarray, bounds: np.ndarray, order: int) -> ContentModel:
    def of_order(order: int) -> np.ndarray:
        return counts.reshape(*counts.shape[:2], -1, 4**order, 4).sum(axis=2)

    def drawn(own: np.ndarray, prior: np.ndarray, weight: float) -> np.ndarray:
        return (own + weight * prior) / (own.sum(axis=-1, keepdims=True) + weight)

    shared = np.full((UNKNOWN, 1, 1, 4), 0.25)
    tilt = np.ones((*counts.shape[:2], 1, 4))
    for step in range(order + 1):
        own = of_order(step)
        if step:
            shared, tilt = np.tile(shared, (1, 1, 4, 1)), np.tile(tilt, (1, 1, 4, 1))
        shared = drawn(own.sum(axis=1, keepdims=True), shared, _LOWER_ORDER_WEIGHT)
        # What a level does to the order below is the best guess of what it does to this one.
        prior = shared * tilt
        table = drawn(own, prior / prior.sum(axis=-1, keepdims=True), _ALL_LEVELS_WEIGHT)
        table = table if len(bounds) else shared
        tilt = table / shared
    tables = np.log(table).reshape(UNKNOWN, -1)
    return ContentModel(tables[:3], tables[INTRON], tables[INTERGENIC], bounds)


def train_content(loci: Sequence[Bases], complexity: Complexity) -> ContentModel:
    bases = Bases.joined(loci)
    bounds = bases.gc_bounds(complexity.levels)
    return _fitted(bases.counts(bounds), bounds, complexity.order)


def choose_complexity(loci: Sequence[Bases]) -> Complexity:
    step = 1 + sum(len(each.words) for each in loci) // _MOST_BASES
    some = loci[::step]
    folds = [Bases.joined(some[fold::FOLDS]) for fold in range(min(FOLDS, len(some)))]
    stretches, losses = list(map(_stretches, folds)), {}
    for levels in LEVELS:
        bounds = Bases.joined(folds).gc_bounds(levels)
        counts = [fold.counts(bounds) for fold in folds]
        for order in ORDERS:
            losses[Complexity(order, levels)] = sum(
                _loss(_fitted(sum(counts) - own, bounds, order), tested)
                for own, tested in zip(counts, stretches, strict=True)
            )
    return min(losses, key=losses.__getitem__)


def _stretches(bases: Bases) -> tuple[Bases, Bases]:
    """Rows of coding bases, and as many rows of others, which are given places in codons."""
    coding, others = np.flatnonzero(bases.classes < 3), np.flatnonzero(bases.classes >= 3)
    rows = [
        each[: len(each) // _STRETCH * _STRETCH].reshape(-1, _STRETCH) for each in (coding, others)
    ]
    rows[1] = rows[1][:: 1 + len(rows[1]) // (2 * len(rows[0]) + 1)]
    true, false = (Bases(*(column[each] for column in bases)) for each in rows)
    return true, false._replace(classes=rows[1] % 3)


def _loss(model: ContentModel, stretches: tuple[Bases, Bases]) -> float:
    """The logistic loss of telling the two apart, at the best of a few scales and offsets."""
    size, scores = 4 ** (model.order + 1), []
    for bases in stretches:
        words = model.gc_bounds.searchsorted(bases.gc) * size + bases.words % size
        scores.append((model.coding - model.intergenic)[bases.classes, words].sum(axis=1))
    return min(
        sum(
            float(np.logaddexp(0, sign * scale * (own - offset)).sum()) / max(len(own), 1)
            for sign, own in zip((-1, 1), scores, strict=True)
        )
        for scale, offset in product((0.3, 0.45, 0.7), (-1.5, 0, 1.5))
    )
