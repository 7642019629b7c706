"""Turns alignments into hints."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cristae.evidence.alignment import SLACK, Alignment, Candidate
from cristae.genome import Genome, Span
from cristae.hints import Hint

GENES, JUNCTIONS, EXONS, ENDS = GROUPS = "genes", "junctions", "exons", "ends"

MOST_GENE_HINTS = 8
TEMPERATURE = 2.0
"""Profile scores overstate the odds between structures, so they are divided by this."""
LEAST_WEIGHT = 0.02
SURE_SCORE = 60.0
"""Nats at which an alignment's hints reach their full weight."""

_FLANK = 3
"""Exon bases beside a junction or at an end, which carry the frame."""
_LOOSE_END = 9
"""Bases left off each end of an exon hint, so that it survives a junction's moving."""
_NATS_PER_UNIT = 50.0


def hints_from(genome: Genome, alignments: Iterable[Alignment]) -> tuple[Hint, ...]:
    """Numbered hints in the four GROUPS.

    - genes: each of the best structures in full, with a weight that falls as its score does.
    - junctions, ends: each intron, start and stop, weighted by its probability over the structures.
    - exons: the aligned core of each exon of the best structure, weighted by its score.
    """
    hints = [hint for alignment in alignments for hint in _hints(genome, alignment)]
    hints.sort(key=lambda hint: GROUPS.index(hint.group))
    return tuple(replace(hint, number=number) for number, hint in enumerate(hints, 1))


def _hints(genome: Genome, alignment: Alignment) -> Iterator[Hint]:
    losses = alignment.best.score - np.array([each.score for each in alignment.candidates])
    odds = np.exp(-losses / TEMPERATURE)
    strength = min(alignment.best.score / SURE_SCORE, 1.0)
    weights: Counter[Hint] = Counter()
    for rank, candidate in enumerate(alignment.candidates):
        if losses[rank] >= SLACK:
            break
        gene = candidate.gene
        whole = Hint.of_gene(gene, GENES)
        if rank < MOST_GENE_HINTS:
            weights[whole] = 1 - losses[rank] / SLACK
        parts = [(JUNCTIONS, Span(i.start - _FLANK, i.end + _FLANK)) for i in gene.introns]
        parts += [(ENDS, Span(gene.span.start, gene.span.start + _FLANK))] * whole.opens
        parts += [(ENDS, Span(gene.span.end - _FLANK, gene.span.end))] * whole.closes
        for group, span in parts:
            part = replace(whole.clipped(span), group=group, name="").shifted(0, genome)
            weights[part] += odds[rank] / odds.sum()
    for hint, weight in [*weights.items(), *_exon_cores(genome, alignment.best)]:
        if strength * weight >= LEAST_WEIGHT:
            yield replace(hint, weight=round(float(strength * weight), 3))


def _exon_cores(genome: Genome, candidate: Candidate) -> Iterator[tuple[Hint, float]]:
    whole = Hint.of_gene(candidate.gene, EXONS)
    for exon in candidate.gene.exons:
        inside = (exon.start <= candidate.positions) & (candidate.positions < exon.end)
        if inside.any():
            start = max(exon.start, int(candidate.positions[inside].min())) + _LOOSE_END
            end = min(exon.end, int(candidate.positions[inside].max())) - _LOOSE_END
            weight = min(candidate.gains[inside].sum() / _NATS_PER_UNIT, 1.0)
            if start < end:
                yield whole.clipped(Span(start, end)).shifted(0, genome), weight
