"""The frameshifts and stops that a gene may cross, as the lattice sees them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cristae.genome import Genome, Span, Strand
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.hints import Hint, Interval, Label
from cristae.models.reading import Reading


class Skip(NamedTuple):
    """Bases along a reading. `frame` is that of the codons before them."""

    start: int
    end: int
    frame: int


class Breaks(NamedTuple):
    """Those of one strand. `stops` has the first base of each stop that may be read through."""

    skips: list[Skip]
    stops: list[int]


def breaks_on(reading: Reading, frameshifts: Iterable[Frameshift]) -> Breaks:
    """The distinct ones that lie inside a reading."""
    skips, stops = set(), set()
    for each in frameshifts:
        start = reading.genome.wrap(each.position - reading.span.start)
        if reading.strand is Strand.REVERSE:
            start = len(reading) - start - len(each.place)
        if each.strand is reading.strand and 0 < start < len(reading) - len(each.place):
            if each.kind is ShiftKind.STOP:
                stops.add(start)
            else:
                frame = (start - _bases_of_its_codon(each, reading.genome)) % 3
                skips.add(Skip(start, start + len(each.place), frame))
    return Breaks(sorted(skips), sorted(stops))


def _bases_of_its_codon(shift: Frameshift, genome: Genome) -> int:
    """How many of them come before a skip."""
    gene = shift.gene
    assert gene
    index = [genome.wrap(gap.start) for gap in gene.introns].index(shift.position)
    return -gene.phases[index + (gene.strand is Strand.FORWARD)] % 3


def skips_of(genome: Genome, frameshifts: Iterable[Frameshift]) -> list[tuple[Span, Strand]]:
    """From left to right, on both turns of a circle."""
    turns = (0, len(genome)) if genome.circular else (0,)
    shifts = [each for each in frameshifts if each.kind is not ShiftKind.STOP]
    return sorted({(each.place.shifted(turn), each.strand) for each in shifts for turn in turns})


def across(hint: Hint, skips: Sequence[tuple[Span, Strand]]) -> Hint:
    """The hint, with the skips that lie inside its exons allowed: a transcript has those bases."""
    span = hint.span if skips else None
    inside = [each for each in skips if span and span.start < each[0].start < span.end]
    for skip, strand in inside:
        hint = replace(hint, intervals=tuple(_split(hint, skip, strand)))
    return hint


def _split(hint: Hint, skip: Span, strand: Strand) -> Iterator[Interval]:
    for part in hint.intervals:
        around = part.span.start < skip.start and skip.end < part.span.end
        exon = Label.EXON in part.label and Label.INTRON not in part.label
        # An exon with a phase says that the frame goes on.
        if around and exon and part.phase is None and part.strand in (None, strand):
            yield replace(part, span=Span(part.span.start, skip.start))
            yield replace(part, span=skip, label=part.label | Label.INTRON)
            yield replace(part, span=Span(skip.end, part.span.end))
        else:
            yield part
