"""Breakpoint distances between signed gene orders."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.curation.genome_set.gene_order import OrderedGene
from cristae.genome import Strand
from cristae.kernel import kernel


class SignedOrder(NamedTuple):
    genes: Sequence[tuple[str, Strand]]
    circular: bool


def signed_order(row: Sequence[OrderedGene], *, circular: bool) -> SignedOrder:
    """A tRNA goes by its amino acid if it is the only one for it, for many records say no more."""
    counts = Counter(each.family for each in row)
    names = (each.gene.name if counts[each.family] > 1 else each.family.name for each in row)
    return SignedOrder([(n, each.strand) for n, each in zip(names, row, strict=True)], circular)


def breakpoint_distances(orders: Sequence[SignedOrder]) -> np.ndarray:
    """For each pair, over the genes that each has once: the neighbours that one has and the other
    lacks. Where a circle meets a line the two counts differ, and it is the smaller.
    """
    numbers: dict[str, int] = {}
    rows = np.zeros(
        (len(orders), max((len(each.genes) for each in orders), default=0) + 1), np.int64
    )
    for row, order in zip(rows, orders, strict=True):
        counts = Counter(name for name, _ in order.genes)
        single = [(name, strand) for name, strand in order.genes if counts[name] == 1]
        row[: len(single)] = [numbers.setdefault(n, len(numbers) + 1) * way for n, way in single]
    has = np.zeros((len(orders), len(numbers) + 1), np.bool_)
    np.put_along_axis(has, np.abs(rows), True, axis=1)
    has[:, 0] = False
    lost = _lost_neighbours(rows, has, np.array([each.circular for each in orders]))
    return np.asarray(np.minimum(lost, lost.T))


@kernel
def _lost_neighbours(rows: np.ndarray, has: np.ndarray, circular: np.ndarray) -> np.ndarray:
    """A negative gene is reversed, and indexes `following` from its end."""
    lost = np.zeros((len(rows), len(rows)), np.int64)
    following, kept = np.zeros(2 * has.shape[1], np.int64), np.zeros(rows.shape[1] + 1, np.int64)
    for one in range(len(rows)):
        for other in range(len(rows)):
            following[:] = 0
            for at in range(_shared(rows[other], has[one], circular[other], kept) - 1):
                following[kept[at]], following[-kept[at + 1]] = kept[at + 1], -kept[at]
            for at in range(_shared(rows[one], has[other], circular[one], kept) - 1):
                lost[one, other] += following[kept[at]] != kept[at + 1]
    return lost


@kernel
def _shared(row: np.ndarray, wanted: np.ndarray, circular: bool, kept: np.ndarray) -> int:
    """Fills `kept` with the wanted genes, a circle's first again at the end, and counts them."""
    count = 0
    for gene in row:
        if wanted[abs(gene)]:
            kept[count] = gene
            count += 1
    kept[count] = kept[0]
    return count + 1 if circular and count > 1 else count
