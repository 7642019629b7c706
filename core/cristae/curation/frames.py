"""Where a protein gene could begin and end in its own reading frame."""

from dataclasses import replace
from typing import NamedTuple

from cristae.curation.structure import base_at, recut
from cristae.genome import Gene, GeneticCode, Genome, Span, Strand

FARTHEST = 3000
"""Bases of flank that are searched. Mitochondrial DNA is too AT-rich for a longer chance ORF."""


class Start(NamedTuple):
    """`position` is the codon's first base. `shift` counts the bases gained at the 5' end."""

    position: int
    codon: str
    shift: int
    gene: Gene


def in_frame_starts(
    genome: Genome, gene: Gene, code: GeneticCode, *, most: int | None = None
) -> tuple[Start, ...]:
    """From 5' to 3': those upstream as far as a stop codon, and all that lie in the gene.

    With `most`, only so many of the nearest to the gene's 5' end.
    """
    cds, flank = gene.cds(genome), flank_of(genome, gene, upstream=True)
    # While the 5' end is being mended, only the stop codon knows the frame.
    phase = len(cds) % 3 if cds[-3:] in code.stops and not gene.partial_stop else gene.phase
    dna, first = flank + cds, len(flank) + phase
    while first >= 3 and dna[first - 3 : first] not in code.stops:
        first -= 3
    places = (at for at in range(first, len(dna) - 5, 3) if dna[at : at + 3] in code.starts)
    starts = []
    for offset in sorted(sorted((at - len(flank) for at in places), key=abs)[:most]):
        moved = replace(recut(genome, gene, offset, len(cds)), phase=0, partial_start=False)
        codon = dna[len(flank) + offset :][:3]
        starts.append(Start(genome.wrap(base_at(gene, offset)), codon, -offset, moved))
    return tuple(starts)


def run_to_stop(genome: Genome, gene: Gene, code: GeneticCode) -> Gene | None:
    """The gene ending at the first stop in its frame, inside it or beyond its end."""
    dna = gene.cds(genome) + flank_of(genome, gene, upstream=False)
    for at in range(gene.phase + 3, len(dna) - 2, 3):
        if dna[at : at + 3] in code.stops:
            return replace(recut(genome, gene, 0, at + 3), partial_stop=False)
    return None


def flank_of(genome: Genome, gene: Gene, *, upstream: bool) -> str:
    """The bases beside one end of a gene, on its strand."""
    span, left = gene.span, upstream == (gene.strand is Strand.FORWARD)
    room = span.start if left else len(genome) - span.end
    size = min(len(genome) - len(span) if genome.circular else room, FARTHEST)
    if not size:
        return ""
    start = span.start - size if left else span.end
    return genome.fetch(Span(start, start + size), gene.strand)
