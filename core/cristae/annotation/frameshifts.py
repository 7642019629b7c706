"""The frameshifts and in-frame stops of decoded genes."""

from collections.abc import Iterable
from dataclasses import replace

from cristae.alignment.proteins import Alignment
from cristae.genome import Clade, Gene, Genome, Span
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.suspicion import broken_places


def proposed(alignments: Iterable[Alignment]) -> tuple[Frameshift, ...]:
    """Those of all the aligner's structures, each once."""
    candidates = (candidate for each in alignments for candidate in each.candidates)
    return tuple(dict.fromkeys(shift for each in candidates for shift in each.frameshifts))


def frameshifts_of(
    genome: Genome,
    genes: Iterable[Gene],
    known: Iterable[Frameshift] = (),
    clade: Clade | None = None,
) -> tuple[Frameshift, ...]:
    """One for each skip and inner stop, with the correction of a `known` one at its place."""
    known = tuple(known)
    return tuple(
        frameshift_at(genome, gene, place, known)
        for gene in genes
        for place in broken_places(genome, gene, clade)
    )


def frameshift_at(
    genome: Genome, gene: Gene, place: Span, known: Iterable[Frameshift]
) -> Frameshift:
    """Where the aligner proposes no correction, it is the least change, with N for a new base."""
    for each in known:
        if (each.place, each.strand) == (place, gene.strand):
            return replace(each, name=gene.name, gene=gene)
    kind, bases = {
        1: (ShiftKind.GAINED, ""),
        2: (ShiftKind.LOST, f"{genome.fetch(place)}N"),
        3: (ShiftKind.STOP, "NNN"),
    }[len(place)]
    return Frameshift(gene.name, place, gene.strand, kind, place, bases, gene)
