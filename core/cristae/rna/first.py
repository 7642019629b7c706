"""Finders that need no trained library: ARAGORN's tRNAs. rRNAs and cores await their profiles."""

from dataclasses import dataclass

import pyaragorn

from cristae.genome import Genome, Part, Span, Strand, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.genome.feature_location import format_location
from cristae.progress import Progress, silent
from cristae.rna.genes import IntronCore, RibosomalRna, TransferRna
from cristae.rna.layout import lay_out


@dataclass(frozen=True)
class Cloverleaf:
    """`points` has x and y for each base, a unit apart; y grows downwards."""

    dna: str
    pairs: tuple[tuple[int, int], ...]
    points: tuple[tuple[float, float], ...]
    anticodon_at: int | None


def cloverleaf(dna: str, anticodon_at: int | None = None) -> Cloverleaf:
    at = anticodon_at
    fits = at is not None and 7 <= at <= len(dna) - 10
    pairs = tuple((at - 7 + k, at + 9 - k) for k in range(5)) if at and fits else ()
    return Cloverleaf(dna, pairs, lay_out(len(dna), pairs), at)


def find_trnas(
    genome: Genome, *, animal: bool, library: object = None, progress: Progress = silent
) -> tuple[TransferRna, ...]:
    found = []
    finder = pyaragorn.RNAFinder(tmrna=False, linear=not genome.circular)
    for gene in finder.find_rna(genome.sequence):
        span, strand = Span(gene.begin - 1, gene.begin - 1 + gene.length), Strand(gene.strand)
        at = gene.anticodon_offset - 1
        anticodon = genome.fetch(span, strand)[at : at + 3]
        letter = genetic_code(genome.code or 4).translate(reverse_complement(anticodon))
        if letter not in "*X" and genome.holds(span):
            start = span.start + at if strand > 0 else span.end - at - 3
            place = format_location([Part(Span(start, start + 3), strand)], genome)
            found.append(TransferRna(letter, anticodon.lower(), strand, span, at, place, 0.0))
    return tuple(found)


def find_rrnas(
    genome: Genome, *, animal: bool, library: object = None, progress: Progress = silent
) -> tuple[RibosomalRna, ...]:
    return ()


def find_cores(genome: Genome, library: object = None) -> tuple[IntronCore, ...]:
    return ()
