"""Stops that the poly(A) tail completes.

An animal's transcript is cut at each tRNA. A gene whose reading frame runs into one ends there if
its last bases are T or TA.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.evidence.alignment import Alignment, Candidate
from cristae.genome import Gene, Genome, Span, Strand

SLACK = 3
"""Bases by which a tRNA's predicted 5' end may miss the cut."""
LEAST_KEPT = 0.8
"""Of a gene's bases. A tRNA further inside is a false one."""

Cut = tuple[Span, Strand]


def polyadenylated(
    genome: Genome, alignments: Iterable[Alignment], trnas: Sequence[Cut]
) -> tuple[Alignment, ...]:
    """The alignments with their structures cut short at the tRNAs of their strand."""
    return tuple(
        replace(each, candidates=_distinct(_cut(genome, c, trnas) for c in each.candidates))
        for each in alignments
    )


def _distinct(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    first: dict[Gene, Candidate] = {}
    for candidate in candidates:
        first.setdefault(candidate.gene, candidate)
    return tuple(first.values())


def _cut(genome: Genome, candidate: Candidate, trnas: Sequence[Cut]) -> Candidate:
    gene = candidate.gene
    if gene.introns or gene.partial_start:
        return candidate
    cds, span, forward = gene.cds(genome), gene.span, gene.strand is Strand.FORWARD
    distances = [
        genome.wrap(trna.start - span.start if forward else span.end - trna.end)
        for trna, strand in trnas
        if strand is gene.strand
    ]
    # A whole stop that reaches a base or two into the tRNA stands as it is.
    for distance in sorted(d for d in distances if LEAST_KEPT * len(cds) <= d < len(cds) - 2):
        for shift in sorted(range(-SLACK, SLACK + 1), key=abs):
            kept = distance + shift
            if kept < len(cds) - 2 and cds[kept - kept % 3 : kept] in ("T", "TA"):
                exon = (
                    Span(span.start, span.start + kept)
                    if forward
                    else Span(span.end - kept, span.end)
                )
                inside = (exon.start <= candidate.positions) & (candidate.positions < exon.end)
                short = replace(gene, exons=(exon,), partial_stop=False).shifted(0, genome)
                positions = candidate.positions[inside] + short.span.start - exon.start
                columns, gains = candidate.columns[inside], candidate.gains[inside]
                return Candidate(short, candidate.score, columns, positions, gains)
    return candidate
