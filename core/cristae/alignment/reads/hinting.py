"""The hints of a library of RNA: where it is spliced, and where it is not.

Neither kind rewards a gene for being transcribed, since RNA genes, untranslated ends and excised
introns are too. A hint weighs 1 at most, for further reads repeat the same biases.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cristae.alignment.reads.library import STRAY, Findings, canonical, rival_reads
from cristae.alignment.reads.splices import RIVAL_BITS, Placing, Splice
from cristae.genome import Genome, Span
from cristae.genome.sequence import wrapped
from cristae.hints import Hint, Interval, Label
from cristae.hints.reads import Junction, Molecule

READS_BONUS = 90.0
"""Fitted by `benchmarks/reads.py accuracy`."""
FLANK = 3
"""Exon bases in a junction's hint: no more than the shortest exon has."""
DOUBT = 0.5
"""What is left of the doubt in a junction after each read."""
UNRULY_WEIGHT, LEAST_UNRULY_READS = 0.7, 2
"""For a junction that fits no splicing rule, as where the polymerase jumped between repeats."""
LEAST_RIVAL = 0.3
"""Of the reads of the best junction that overlaps it. A rarer one is not the gene's."""
LEAST_SPLICED, WELL_SPLICED = 0.02, 0.2
"""Spliced shares: below the first there is no hint, and from the second it has its full weight."""
OPEN_CODONS = 100
"""Outside the conserved genes, the spliced RNA must have so many. Else it is an rRNA's intron."""
UNSPLICED_WEIGHT, MISSED_READS = 0.5, 60.0
"""The most that reads weigh against an intron, and the spliced reads that it must then lack."""
USUAL_SPLICED = 0.8
"""The share of an intron's reads that is expected to be spliced, unless the junctions have less."""
LEVELS = (2, 3, 4, 6, 8, 12, 16, 24, 48)
"""Depths, each with its own hints against introns."""
AROUND = 100
"""Bases beyond a gene that are hinted with it."""
SLIDE = 10
LEAST_WEIGHT = 0.02

_STOPS = ("TAA", "TAG")


def read_hints_of(findings: Findings) -> tuple[Hint, ...]:
    """Numbered, in the library's group. Reads of DNA, or of a distant genome, give none."""
    if findings.reads.molecule is Molecule.DNA or findings.distant:
        return ()
    genome, weights = findings.known.genome, dict[Hint, float]()
    for hint, weight in [*_junction_hints(findings), *_unspliced_hints(findings)]:
        hint = hint.shifted(0, genome)
        if genome.holds(hint.span):
            weights[hint] = min(weights.get(hint, 0.0) + weight, 1.0)
    kept = sorted((h for h in weights if weights[h] >= LEAST_WEIGHT), key=lambda hint: hint.span)
    return tuple(
        replace(hint, weight=round(weights[hint], 3), number=number)
        for number, hint in enumerate(kept, 1)
    )


def _junction_hints(findings: Findings) -> Iterator[tuple[Hint, float]]:
    genome, junctions = findings.known.genome, findings.reads.junctions
    by_place = {canonical(genome, each.span): each for each in junctions}
    for splice in (each for each in findings.splices if each.placings):
        own = [by_place.get(canonical(genome, intron)) for intron in splice.placings[0].introns]
        weight = min(_worth(genome, each, splice, junctions) if each else 0.0 for each in own)
        host = findings.known.host_of(splice.span)
        for placing in splice.placings if weight else ():
            if placing.unruly and splice.reads < LEAST_UNRULY_READS:
                continue
            if (host and host.strand is placing.strand) or _codes(genome, placing, junctions):
                share = (1 - placing.loss / RIVAL_BITS / 2) * (
                    UNRULY_WEIGHT if placing.unruly else 1
                )
                yield _hint(placing, findings.reads.name), weight * share


def _worth(genome: Genome, junction: Junction, splice: Splice, every: Sequence[Junction]) -> float:
    """The splice's part of what a junction is worth."""
    rivalry = junction.reads / rival_reads(genome, junction, every)
    if rivalry < LEAST_RIVAL or junction.spliced_share < LEAST_SPLICED:
        return 0.0
    sure = (1 - DOUBT**junction.reads) * min(junction.spliced_share / WELL_SPLICED, 1)
    return sure * rivalry * splice.reads / junction.reads


def _hint(placing: Placing, group: str) -> Hint:
    edges = [at for intron in placing.introns for at in (intron.start, intron.end)]
    spans = pairwise([edges[0] - FLANK, *edges, edges[-1] + FLANK])
    labels = Label.EXON, Label.INTRON
    parts = (Interval(Span(*span), labels[n % 2], placing.strand) for n, span in enumerate(spans))
    return Hint(tuple(parts), group)


def _codes(genome: Genome, placing: Placing, junctions: Sequence[Junction]) -> bool:
    """Whether a long frame, open under any code, runs through these introns and those nearby."""
    reach = 3 * OPEN_CODONS
    jumps = {-1: dict[int, int](), 1: dict[int, int]()}
    own = (Junction(wrapped(intron, genome), None, 0) for intron in placing.introns)
    for each in (*sorted(junctions, key=lambda each: each.reads), *own):
        jumps[1][each.span.start] = jumps[-1][genome.wrap(each.span.end)] = len(each.span)

    def exon_bases(at: int, step: int) -> str:
        bases = []
        for _ in range(reach):
            bases.append(genome.fetch(Span(at, at + 1).shifted(min(step, 0)), placing.strand))
            at += step
            at += step * jumps[step].get(genome.wrap(at), 0)
        return "".join(bases)

    first = placing.introns[0]
    rna = (exon_bases(first.start, -1)[::-1] + exon_bases(first.end, 1))[:: placing.strand]
    for frame in range(3):
        stops = [at for at in range(frame, len(rna) - 2, 3) if rna[at : at + 3] in _STOPS]
        opened = pairwise([frame - 3, *stops, len(rna)])
        if any(start + 3 < reach < end and end - start > reach for start, end in opened):
            return True
    return False


def _unspliced_hints(findings: Findings) -> Iterator[tuple[Hint, float]]:
    """No intron, in each stretch of a gene that reads run through and that none is spliced in.

    An intron breaks the hint of each depth that it touches, so its length does not count.
    """
    reads, genome = findings.reads, findings.known.genome
    if reads.molecule is not Molecule.RNA or findings.foreign:
        return
    depth = _unspliced_depth(findings)
    shares = [each.spliced_share for each in reads.junctions if each.reads > 1]
    spliced = min(float(np.median(shares or 1)), USUAL_SPLICED)
    missed = spliced / (1 - spliced) * np.array(LEVELS)
    worth = np.minimum(missed / MISSED_READS, 1) * UNSPLICED_WEIGHT
    for gene in findings.known.genes:
        start, end = gene.span.start - AROUND, gene.span.end + AROUND
        start, end = (start, end) if genome.circular else (max(start, 0), min(end, len(genome)))
        own = depth.take(np.arange(start, end), mode="wrap")
        for level, weight in zip(LEVELS, np.diff(worth, prepend=0).tolist(), strict=True):
            edges = (
                start + np.flatnonzero(np.diff(own >= level, prepend=False, append=False))
            ).tolist()
            for run in map(Span, edges[::2], edges[1::2]):
                if weight and any(genome.overlap(run, exon) for exon in gene.exons):
                    yield Hint((Interval(run, Label.EXON | Label.INTERGENIC),), reads.name), weight


def _unspliced_depth(findings: Findings) -> np.ndarray:
    """The reads at each base that would not be there if it were in an intron."""
    through, depth = findings.through, findings.through.copy()

    def cap(start: int, end: int, most: int) -> None:
        bases = np.arange(start - SLIDE, end + SLIDE) % len(depth)
        depth[bases] = np.minimum(depth[bases], most)

    for splice in findings.splices:
        start, end = splice.span.start, splice.span.end
        ends = through.take([start, end - 1], mode="wrap")
        if splice.reads > max(STRAY * ends.max(), 1):
            cap(start, end, 0)
        elif splice.reads >= LEAST_SPLICED * ends.min():
            # It may be a chimera, which must not silence all the genes that it jumps over.
            cap(start, start, 0)
            cap(end, end, 0)
    # The reads on a short outer exon may be those of the next gene's untranslated end.
    for gene in (each for each in findings.known.genes if each.introns):
        first, last = gene.introns[0], gene.introns[-1]
        for exon, intron, inner in (
            (gene.exons[0], first, first.end - 1),
            (gene.exons[-1], last, last.start),
        ):
            if len(exon) < AROUND:
                cap(intron.start, intron.end, through.take(inner, mode="wrap"))
    return depth
