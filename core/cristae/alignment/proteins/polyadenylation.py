"""Stops that the poly(A) tail completes.

An animal's transcript is cut at each tRNA. A gene whose reading frame runs into one ends there if
its last bases are T or TA.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.runs import is_skip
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
    if not all(map(is_skip, gene.introns)) or gene.partial_start:
        return candidate
    span, forward = gene.span, gene.strand is Strand.FORWARD
    # An alignment with no stop ends at its last residue, so the cut may lie just beyond.
    more = 2 * RUN_ON if gene.partial_stop else 0
    read = Span(span.start, span.end + more) if forward else Span(span.start - more, span.end)
    cds = genome.fetch(read, gene.strand)
    intact = _after_its_breaks(genome, candidate)
    if (stop := genetic_code(genome.code or ASSUMED_CODE).translate(cds[intact:]).find("*")) >= 0:
        cds = cds[: intact + 3 * stop + 3]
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
            spare = cds[kept - (kept - intact) % 3 : kept]
            if intact + 3 < kept < len(cds) - 2 and spare in ("T", "TA"):
                return _shortened(genome, candidate, kept)
    return candidate


def _after_its_breaks(genome: Genome, candidate: Candidate) -> int:
    """The distance from the gene's start to the first whole codon after its last break."""
    gene, span = candidate.gene, candidate.gene.span
    forward = gene.strand is Strand.FORWARD
    passed = 0
    for place in (each.place for each in candidate.frameshifts):
        into = genome.wrap(place.start - span.start if forward else span.end - place.end)
        passed = max(passed, into + len(place))
    return passed + (sum(map(len, gene.introns)) - passed) % 3


def _shortened(genome: Genome, candidate: Candidate, kept: int) -> Candidate:
    gene, span = candidate.gene, candidate.gene.span
    start = span.start if gene.strand is Strand.FORWARD else span.end - kept
    inside = (start <= candidate.positions) & (candidate.positions < start + kept)
    edges = [start, *(at for gap in gene.introns for at in (gap.start, gap.end)), start + kept]
    exons = tuple(map(Span, edges[::2], edges[1::2]))
    short = replace(gene, exons=exons, partial_stop=False).shifted(0, genome)
    positions = candidate.positions[inside] + short.span.start - start
    columns, gains = candidate.columns[inside], candidate.gains[inside]
    return replace(candidate, gene=short, columns=columns, positions=positions, gains=gains)
