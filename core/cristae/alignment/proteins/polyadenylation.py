"""Stops that the poly(A) tail completes.

An animal's transcript is cut at each tRNA. A gene whose reading frame runs into one ends there if
its last bases are T or TA.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.soundness import ASSUMED_CODE

SLACK = 3
"""Bases by which a tRNA's predicted 5' end may miss the cut."""
LEAST_KEPT = 0.8
"""Of a gene's bases. A tRNA further inside is a false one."""
RUN_ON, NEAR_THE_END = 36, 12
"""With no tRNA to go by, a gene that runs far past its profile's end is cut near that end."""

Cut = tuple[Span, Strand]


def polyadenylated(
    genome: Genome, alignments: Iterable[Alignment], trnas: Sequence[Cut]
) -> tuple[Alignment, ...]:
    """The alignments with their structures cut short at the tRNAs of their strand."""
    shortened = []
    for alignment in alignments:
        distinct: dict[Gene, Candidate] = {}
        for candidate in alignment.candidates:
            cut = _cut(genome, candidate, trnas, alignment.columns)
            distinct.setdefault(cut.gene, cut)
        shortened.append(replace(alignment, candidates=tuple(distinct.values())))
    return tuple(shortened)


def _cut(genome: Genome, candidate: Candidate, trnas: Sequence[Cut], columns: int) -> Candidate:
    gene = candidate.gene
    if gene.introns or gene.partial_start:
        return candidate
    span, forward = gene.span, gene.strand is Strand.FORWARD
    # An alignment with no stop ends at its last residue, so the cut may lie just beyond.
    more = 2 * RUN_ON if gene.partial_stop else 0
    read = Span(span.start, span.end + more) if forward else Span(span.start - more, span.end)
    cds = genome.fetch(read, gene.strand)
    if (stop := genetic_code(genome.code or ASSUMED_CODE).translate(cds).find("*")) >= 0:
        cds = cds[: 3 * stop + 3]
    distances = sorted(
        genome.wrap(trna.start - span.start if forward else span.end - trna.end)
        for trna, strand in trnas
        if strand is gene.strand
    )
    places = [(distance, SLACK) for distance in distances if distance >= LEAST_KEPT * len(cds)]
    last = int(candidate.positions[-1])
    expected = last - span.start if forward else span.end - 1 - last
    expected += 3 * (columns - int(candidate.columns[-1])) + 1
    if len(cds) - expected > RUN_ON:
        places.append((expected, NEAR_THE_END))
    for place, slack in places:
        for kept in sorted(range(place - slack, place + slack + 1), key=lambda at: abs(at - place)):
            # A whole stop that reaches a base or two into the tRNA stands as it is.
            if kept < len(cds) - 2 and cds[kept - kept % 3 : kept] in ("T", "TA"):
                return _shortened(genome, candidate, kept)
    return candidate


def _shortened(genome: Genome, candidate: Candidate, kept: int) -> Candidate:
    gene, span = candidate.gene, candidate.gene.span
    start = span.start if gene.strand is Strand.FORWARD else span.end - kept
    inside = (start <= candidate.positions) & (candidate.positions < start + kept)
    short = replace(gene, exons=(Span(start, start + kept),), partial_stop=False).shifted(0, genome)
    positions = candidate.positions[inside] + short.span.start - start
    columns, gains = candidate.columns[inside], candidate.gains[inside]
    return Candidate(short, candidate.score, columns, positions, gains)
