"""Turns alignments into hints."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from cristae.alignment.proteins.alignment import SLACK, Alignment
from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints import Hint, Interval, Label

GENES, JUNCTIONS, EXONS, ENDS = GROUPS = "genes", "junctions", "exons", "ends"
APART, APART_BONUS = "apart", 12.0
"""The group that keeps decoded genes off those that are predicted apart, and off fragments."""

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
_SHARED, _PIECE = 45, 150
"""Bases that a neighbour may share at each end of such a stretch, and the most in one hint."""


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


def barring_hints(genome: Genome, spans: Iterable[Span]) -> Iterator[Hint]:
    """Hints in the group APART, that no decoded exon lies on these spans."""
    for span in spans:
        size = len(span) - 2 * _SHARED
        edges = np.linspace(0, size, max(-(-size // _PIECE), 0) + 1).astype(int).tolist()
        for piece in map(Span, edges, edges[1:]):
            part = Interval(piece.shifted(span.start + _SHARED), Label.INTERGENIC | Label.INTRON)
            yield Hint((part,), APART).shifted(0, genome)


def _hints(genome: Genome, alignment: Alignment) -> Iterator[Hint]:
    losses = alignment.best.score - np.array([each.score for each in alignment.candidates])
    odds = np.exp(-losses / TEMPERATURE)
    strength = float(np.clip(alignment.best.score / SURE_SCORE, 0.5, 1.0))
    weights: dict[Hint, float] = {}
    shares: defaultdict[tuple[str, Hint], np.ndarray] = defaultdict(lambda: np.zeros(len(odds)))
    known: dict[tuple[object, ...], np.ndarray] = {}
    chances = odds / odds.sum()
    for rank, candidate in enumerate(alignment.candidates):
        if losses[rank] >= SLACK:
            break
        gene = candidate.gene
        whole = cache(partial(Hint.of_gene, gene, GENES))
        if rank < MOST_GENE_HINTS:
            weights[whole()] = 1 - FALL * losses[rank] / SLACK
        for kind, start, end, shape in _parts(gene):
            # Runners-up share nearly all their parts, and hints are slow to make.
            if (key := (kind, shape)) not in known:
                group = JUNCTIONS if kind == JUNCTIONS else ENDS
                part = replace(whole().clipped(Span(start, end)), group=group, name="")
                known[key] = shares[kind, part.shifted(0, genome)]
            known[key][rank] = chances[rank]
    if alignment.best.gene.partial_start:
        # A gene that began at the first codon would respect the partial gene's hint as well.
        begun = Hint.of_gene(replace(alignment.best.gene, partial_start=False), GENES)
        weights[begun] = weights.get(begun, 1 - 2 * FALL) - 1
    spans = [(kind, part.span, own) for (kind, part), own in shares.items()]
    for (kind, part), own in shares.items():
        span = part.span
        if own.sum() >= LEAST_WEIGHT / 4:
            rivals = np.array(
                [
                    share
                    for other_kind, other, share in spans
                    if other_kind == kind and (kind != JUNCTIONS or genome.overlap(span, other))
                ]
            )
            weights[part] = own.sum() * rivals.max(axis=0).sum() / rivals.sum(axis=1).max()
    for hint, weight in [*weights.items(), *_exon_cores(genome, alignment)]:
        if abs(strength * weight) >= LEAST_WEIGHT:
            yield replace(hint, weight=round(float(strength * weight), 3))


def _parts(gene: Gene) -> Iterator[tuple[str, int, int, object]]:
    """Each junction and end: its kind, its bases, and what decides the hint for those."""
    edges = [edge for exon in gene.exons for edge in (exon.start, exon.end)]
    opens, closes = (not gene.partial_start, not gene.partial_stop)[:: gene.strand]
    fives = edges[::2] if gene.strand is Strand.FORWARD else edges[1::2]
    frames = [(at + gene.strand * phase) % 3 for at, phase in zip(fives, gene.phases, strict=True)]
    parts = [
        (JUNCTIONS, a - _FLANK, b + _FLANK) for a, b in zip(edges[1::2], edges[2::2], strict=False)
    ]
    if opens:
        parts.append(("left", edges[0], edges[0] + _FLANK))
    if closes:
        parts.append(("right", edges[-1] - _FLANK, edges[-1]))
    for kind, start, end in parts:
        first, last = bisect_left(edges, start), bisect_right(edges, end)
        ends = opens and first == 0, closes and last == len(edges)
        touched = *edges[first:last], *frames[first // 2 : (last + 1) // 2]
        yield kind, start, end, (start, end, touched, ends)


def _exon_cores(genome: Genome, alignment: Alignment) -> Iterator[tuple[Hint, float]]:
    """An intron may carry a copy of a long exon. The two copies then share the weight."""
    camps: list[tuple[Candidate, np.ndarray]] = []
    for rival in alignment.candidates:
        if alignment.best.score - rival.score >= SLACK:
            break
        matched = np.sort(rival.positions % len(genome))
        for leader, agreed in camps:
            own = leader.positions % len(genome)
            shared = matched.take(matched.searchsorted(own), mode="clip") == own
            if 2 * np.count_nonzero(shared) >= len(shared):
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
