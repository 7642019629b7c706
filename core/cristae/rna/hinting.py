"""RNA genes and intron cores as evidence about protein genes."""

from collections.abc import Iterable, Iterator

from cristae.genome import Genome, Span
from cristae.hints import Hint, Interval, Label
from cristae.rna.genes import IntronCore, RibosomalRna, Rna

RNAS, CORES = "rnas", "cores"
BONUSES = {RNAS: 4.0, CORES: 2.0}
"""In nats. No bonus of `cores` changed the accuracy, so it is small. See docs/accuracy.md."""
TRNA_WEIGHT = 0.02
"""Beside 1 for a piece of an rRNA. Records often start a gene inside a tRNA, so it breaks ties."""

TRNA_MARGIN = 12
"""Bases at each end of a tRNA that a protein may share; in animals up to about ten are."""
RRNA_MARGIN = 20
"""The same for each exon of an rRNA, whose ends and junctions are less sure."""
UNCERTAIN_MARGIN = 150
"""The same at an end that was estimated and not matched."""
PIECE = 150
"""The most bases in one hint. A hint is all or nothing, so pieces make the cost of covering an
rRNA grow with the overlap, and a wrong end costs only one of them."""
LOOP = 300
"""Elements of a core that are further apart may have an ORF or, by mistake, an exon between."""


def rna_hints(genome: Genome, rnas: Iterable[Rna]) -> tuple[Hint, ...]:
    """Hints that no protein exon lies on an RNA's exons. Its introns are left free for ORFs."""
    return tuple(
        Hint((Interval(piece, Label.INTERGENIC | Label.INTRON),), RNAS, weight).shifted(0, genome)
        for rna in rnas
        for weight in [1.0 if isinstance(rna, RibosomalRna) else TRNA_WEIGHT]
        for piece in _pieces(rna)
    )


def core_hints(
    genome: Genome, cores: Iterable[IntronCore], rnas: Iterable[Rna] = ()
) -> tuple[Hint, ...]:
    """Interval hints for an intron on each core's strand. A core's hints weigh 1 together.

    Cores inside one of `rnas` belong to its introns, and say nothing about proteins.
    """
    taken = [rna.span for rna in rnas]
    hints = []
    for core in cores:
        if any(genome.overlap(core.span, span) for span in taken):
            continue
        runs = [core.elements[0]]
        for element in core.elements[1:]:
            near = element.start - runs[-1].end <= LOOP
            runs.append(Span(runs.pop().start, element.end) if near else element)
        for run in runs:
            hint = Hint((Interval(run, Label.INTRON, core.strand),), CORES, 1 / len(runs))
            hints.append(hint.shifted(0, genome))
    return tuple(hints)


def _pieces(rna: Rna) -> Iterator[Span]:
    left = right = margin = TRNA_MARGIN
    if isinstance(rna, RibosomalRna):
        margin = RRNA_MARGIN
        unsure = (rna.uncertain_start, rna.uncertain_end)[:: rna.strand]
        left, right = (UNCERTAIN_MARGIN if each else margin for each in unsure)
    for exon in rna.exons:
        start = max(exon.start + margin, rna.span.start + left)
        size = min(exon.end - margin, rna.span.end - right) - start
        count = -(-size // PIECE)
        for number in range(count):
            piece = Span(size * number // count, size * (number + 1) // count)
            # Cut from the 5' end, so that the other strand gives the mirror image.
            yield (piece if rna.strand > 0 else piece.mirrored(size)).shifted(start)
