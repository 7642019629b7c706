"""Weak tRNAs where genes lie end to end: the set that best fills the gaps, one for each isotype."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cristae.genome import Gene, Genome, Span, Strand
from cristae.kernel import inner
from cristae.rna.candidates import MANY_GENES, TrnaCandidate

RIVALS = 12
"""The most candidates that are weighed for one isotype."""
GAPS, GAP_BITS = (-40, -25, -10, -4, 3, 12, 40), (-40.0, -8.0, 0.0, 3.0, 3.0, 1.5, 0.0)
"""Bases between a tRNA and its neighbour, negative where they overlap, and the bits that this adds.
Other gaps are interpolated."""
OTHER_STRAND = 0.5
"""The share of that gain that is left if the neighbour is on the other strand."""
LOOSE_END, INSIDE_COST, MOST_INSIDE = 15, 0.3, 16.0
"""Bases that a tRNA may share with an aligned gene, which may run on to a later stop; the bits for
each further one; and the most that they cost, for the alignment may be false."""
LONE_STRAND_COST = 6.0
"""Bits for a tRNA on a strand that has no other gene, in a genome with at least MANY_GENES."""
SECOND_COPY = 16.0
"""Bits more for a tRNA whose isotype has another. Bivalves and tunicates have two trnM."""

_BARRED, _MOST_GAIN = -1000.0, 2 * max(GAP_BITS)


def packed_in(
    genome: Genome,
    candidates: Sequence[TrnaCandidate],
    sure: Sequence[TrnaCandidate],
    genes: Sequence[Gene],
    least: float,
) -> list[TrnaCandidate]:
    """The candidates that go best with the `sure` ones. Each needs `least` bits with its place."""
    seen = {each.isotype for each in sure}
    costs = {each: least + SECOND_COPY * (each.isotype in seen) for each in candidates}
    if not (wanted := [each for each, cost in costs.items() if each.score > cost - _MOST_GAIN]):
        return []
    places = _places([(each.span, each.strand) for each in wanted])
    values = np.array([each.score - costs[each] for each in wanted])
    trnas = _places([(each.span, each.strand) for each in sure])
    values += _fit(genome, places, trnas).sum(axis=1) + _beside_genes(genome, places, genes)
    tried, kept = Counter[str](), []
    for k in np.argsort(-values, kind="stable").tolist():
        tried[wanted[k].isotype] += 1
        if tried[wanted[k].isotype] <= RIVALS and values[k] > -_MOST_GAIN:
            kept.append(k)
    isotypes = np.array([wanted[k].isotype for k in kept])
    twins = (isotypes[:, None] == isotypes) & np.array(
        [each not in seen for each in isotypes], bool
    )
    pairs = _fit(genome, places[kept], places[kept]) - SECOND_COPY * twins
    np.fill_diagonal(pairs, 0.0)
    return [wanted[kept[k]] for k in best_subset(values[kept], pairs)]


def best_subset(values: np.ndarray, pairs: np.ndarray) -> list[int]:
    """A subset with a high sum of its `values` and of its symmetric `pairs`, by local search."""
    state = np.array([np.zeros(len(values)), values])
    _search(pairs, state, state.copy())
    return np.flatnonzero(state[0]).tolist()


def _places(places: Sequence[tuple[Span, Strand]]) -> np.ndarray:
    return np.array([(span.start, span.end, strand) for span, strand in places]).reshape(-1, 3)


def _gaps(genome: Genome, places: np.ndarray, others: np.ndarray) -> np.ndarray:
    """The bases between each place and each other one, negative where they overlap."""
    apart = np.abs(places[:, :2].mean(axis=1)[:, None] - others[:, :2].mean(axis=1))
    if genome.circular:
        apart = np.minimum(apart, np.abs(len(genome) - apart))
    return np.asarray(apart - (np.diff(places[:, :2]) + np.diff(others[:, :2]).T) / 2)


def _fit(genome: Genome, places: np.ndarray, others: np.ndarray) -> np.ndarray:
    bits = np.interp(_gaps(genome, places, others), GAPS, GAP_BITS, left=_BARRED)
    return np.where((bits > 0) & (places[:, 2:] != others[:, 2]), OTHER_STRAND * bits, bits)


def _beside_genes(genome: Genome, places: np.ndarray, genes: Sequence[Gene]) -> np.ndarray:
    exons = _places([(exon, gene.strand) for gene in genes for exon in gene.exons])
    shared = -_gaps(genome, places, exons)
    costs = (INSIDE_COST * (shared - LOOSE_END)).clip(0, MOST_INSIDE)
    bits = (_fit(genome, places, exons).clip(0) - costs).sum(axis=1)
    if len(genes) >= MANY_GENES:
        bits -= LONE_STRAND_COST * ~np.isin(places[:, 2], exons[:, 2])
    return np.asarray(bits)


@inner
def _search(pairs: np.ndarray, state: np.ndarray, trial: np.ndarray) -> None:
    """Row 0 of a state marks its members, and row 1 has what each would add to the others."""
    # Force each outsider in, let the rest settle around it, and keep the result if it is better.
    improved = True
    while improved:
        improved = False
        for forced in range(len(pairs)):
            if state[0, forced]:
                continue
            for k in range(len(pairs)):
                trial[0, k], trial[1, k] = state[0, k], state[1, k]
            gain, flip = 0.0, forced
            while flip >= 0:
                sign = 1.0 - 2.0 * trial[0, flip]
                gain += sign * trial[1, flip]
                trial[0, flip] += sign
                turned, flip, best = flip, -1, 1e-6
                for k in range(len(pairs)):
                    trial[1, k] += sign * pairs[turned, k]
                    if k != forced and (1.0 - 2.0 * trial[0, k]) * trial[1, k] > best:
                        flip, best = k, (1.0 - 2.0 * trial[0, k]) * trial[1, k]
            if gain > 1e-6:
                improved = True
                for k in range(len(pairs)):
                    state[0, k], state[1, k] = trial[0, k], trial[1, k]
