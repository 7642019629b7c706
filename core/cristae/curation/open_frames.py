"""The open frame at a codon, and the CDS that it holds."""

from collections.abc import Collection, Iterator

from cristae.errors import EditError
from cristae.genome import Gene, GeneticCode, Genome, Span, Strand
from cristae.genome.search import Stretch
from cristae.genome.sequence import wrapped

_GAP = "NNN"
"""It may hide a stop, so no frame is open across it. A linear genome's flanks read so too."""
_MOST_CODONS = 100_000
"""Read each way. Only a simple repeat stays open for so long."""


def frame_around(genome: Genome, code: GeneticCode, codon: Span, strand: Strand) -> Stretch:
    """From just after the stop before a codon, to the end of the first stop from it on.

    A gap or the end of a linear genome ends it too. `codon` may lie on any turn of a circle.
    """
    if not (ahead := _codons_to_stop(genome, code, codon, strand)):
        raise EditError("there is no whole codon here")
    behind = 0
    for bases in _codons(genome, codon.shifted(-3 * strand), strand, -strand):
        if bases in code.stops or 3 * (behind + len(ahead) + 1) > len(genome):
            break
        behind += 1
    return Stretch((_extent(genome, codon, strand, -behind, len(ahead)),), strand)


def orf_in(
    genome: Genome, code: GeneticCode, stretch: Stretch, usual_starts: Collection[str] = ()
) -> Gene:
    """From the first start of a stretch, read from its 5' end, to the stop that follows it.

    The code's other starts count only if it has none of the `usual_starts`. It is named orfN.
    """
    span, strand = stretch.span, stretch.strand
    left = span.start if strand is Strand.FORWARD else span.end - 3
    first = Span(left, left + 3)
    codons = _codons_to_stop(genome, code, first, strand)
    starts = [n for n, each in enumerate(codons[: len(span) // 3]) if each in code.starts]
    if not starts:
        raise EditError("no start codon lies in this frame; Create feature makes a CDS without one")
    start = next((n for n in starts if codons[n] in usual_starts), starts[0])
    stopped = codons[-1] in code.stops
    exon = _extent(genome, first, strand, start, len(codons))
    return Gene(f"orf{len(codons) - start - stopped}", strand, (exon,), partial_stop=not stopped)


def _codons(genome: Genome, first: Span, strand: Strand, way: int) -> Iterator[str]:
    """Rightwards if `way` is 1, and else leftwards. They end at a gap, and within one turn."""
    for number in range(min(len(genome) // 3, _MOST_CODONS)):
        span = first.shifted(3 * number * way)
        bases = genome.fetch(span, strand)
        if bases == _GAP or not (genome.circular or genome.holds(span)):
            return
        yield bases


def _codons_to_stop(genome: Genome, code: GeneticCode, first: Span, strand: Strand) -> list[str]:
    """The stop is the last of them, if there is one."""
    codons = []
    for bases in _codons(genome, first, strand, strand):
        codons.append(bases)
        if bases in code.stops:
            break
    return codons


def _extent(genome: Genome, codon: Span, strand: Strand, first: int, end: int) -> Span:
    """The codons with these numbers, half-open, where `codon` is number 0."""
    edge = codon.start if strand is Strand.FORWARD else codon.end
    return wrapped(Span(*sorted(edge + 3 * number * strand for number in (first, end))), genome)
