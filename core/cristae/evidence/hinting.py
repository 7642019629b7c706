"""Turns alignments into hints."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cristae.evidence.alignment import SLACK, Alignment, Candidate
from cristae.genome import Genome, Span
from cristae.hints import Hint

GENES, JUNCTIONS, EXONS, ENDS = GROUPS = "genes", "junctions", "exons", "ends"

MOST_GENE_HINTS = 12
FALL = 0.35
"""The weight that a structure has lost at SLACK. The last on the list still beats those off it."""
TEMPERATURE = 2.0
"""Profile scores overstate the odds between structures, so they are divided by this."""
LEAST_WEIGHT = 0.02
SURE_SCORE = 20.0
"""Nats at which an alignment's hints reach their full weight."""

_FLANK = 3
"""Exon bases beside a junction or at an end, which carry the frame."""
_LOOSE_END = 9
"""Bases left off each end of an exon hint, so that it survives a junction's moving."""
_NATS_PER_UNIT = 50.0
_MOST_CAMPS = 2


def hints_from(genome: Genome, alignments: Iterable[Alignment]) -> tuple[Hint, ...]:
    """Numbered hints in the four GROUPS.

    - genes: each of the best structures in full, with a weight that falls as its score does.
    - junctions, ends: each intron, start and stop, weighted by its probability over the structures.
      Among rivals the likeliest gets their sum, for doubt of where is no doubt of whether.
    - exons: the core of each exon that all the structures share, weighted by its score's root.
    """
    hints = [hint for alignment in alignments for hint in _hints(genome, alignment)]
    hints.sort(key=lambda hint: GROUPS.index(hint.group))
    return tuple(replace(hint, number=number) for number, hint in enumerate(hints, 1))


def _hints(genome: Genome, alignment: Alignment) -> Iterator[Hint]:
    losses = alignment.best.score - np.array([each.score for each in alignment.candidates])
    odds = np.exp(-losses / TEMPERATURE)
    strength = float(np.clip(alignment.best.score / SURE_SCORE, 0.5, 1.0))
    weights: dict[Hint, float] = {}
    shares: defaultdict[tuple[str, Hint], np.ndarray] = defaultdict(lambda: np.zeros(len(odds)))
    for rank, candidate in enumerate(alignment.candidates):
        if losses[rank] >= SLACK:
            break
        gene = candidate.gene
        whole = Hint.of_gene(gene, GENES)
        if rank < MOST_GENE_HINTS:
            weights[whole] = 1 - FALL * losses[rank] / SLACK
        parts = [(JUNCTIONS, Span(i.start - _FLANK, i.end + _FLANK)) for i in gene.introns]
        parts += [("left", Span(gene.span.start, gene.span.start + _FLANK))] * whole.opens
        parts += [("right", Span(gene.span.end - _FLANK, gene.span.end))] * whole.closes
        for kind, span in parts:
            group = JUNCTIONS if kind == JUNCTIONS else ENDS
            part = replace(whole.clipped(span), group=group, name="").shifted(0, genome)
            shares[kind, part][rank] = odds[rank] / odds.sum()
    if alignment.best.gene.partial_start:
        # A gene that began at the first codon would respect the partial gene's hint as well.
        whole = Hint.of_gene(replace(alignment.best.gene, partial_start=False), GENES)
        weights[whole] = weights.get(whole, 1 - 2 * FALL) - 1
    for (kind, part), own in shares.items():
        if own.sum() >= LEAST_WEIGHT / 4:
            rivals = np.array(
                [
                    share
                    for (other_kind, other), share in shares.items()
                    if other_kind == kind
                    and (kind != JUNCTIONS or genome.overlap(part.span, other.span))
                ]
            )
            weights[part] = own.sum() * rivals.max(axis=0).sum() / rivals.sum(axis=1).max()
    for hint, weight in [*weights.items(), *_exon_cores(genome, alignment)]:
        if abs(strength * weight) >= LEAST_WEIGHT:
            yield replace(hint, weight=round(float(strength * weight), 3))


def _exon_cores(genome: Genome, alignment: Alignment) -> Iterator[tuple[Hint, float]]:
    """An intron may carry a copy of a long exon. The two copies then share the weight."""
    camps: list[tuple[Candidate, np.ndarray]] = []
    for rival in alignment.candidates:
        if alignment.best.score - rival.score >= SLACK:
            break
        for leader, agreed in camps:
            shared = np.isin(leader.positions % len(genome), rival.positions % len(genome))
            if shared.mean() >= 0.5:
                agreed &= shared
                break
        else:
            camps.append((rival, np.ones(len(rival.positions), bool)))
    weights: defaultdict[Hint, float] = defaultdict(float)
    for leader, agreed in camps[:_MOST_CAMPS]:
        for hint, weight in _agreed_cores(genome, leader, agreed):
            weights[hint] += weight / len(camps[:_MOST_CAMPS])
    yield from weights.items()


def _agreed_cores(
    genome: Genome, best: Candidate, agreed: np.ndarray
) -> Iterator[tuple[Hint, float]]:
    whole = Hint.of_gene(best.gene, EXONS)
    for exon in best.gene.exons:
        inside = agreed & (exon.start <= best.positions) & (best.positions < exon.end)
        if inside.any():
            start = max(exon.start, int(best.positions[inside].min())) + _LOOSE_END
            end = min(exon.end, int(best.positions[inside].max())) - _LOOSE_END
            weight = np.sqrt(max(best.gains[inside].sum(), 0) / _NATS_PER_UNIT)
            if start < end:
                yield whole.clipped(Span(start, end)).shifted(0, genome), weight
