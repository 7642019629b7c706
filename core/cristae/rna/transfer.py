"""Finding tRNAs: cloverleaves under a trained model, and ARAGORN's where the model has none."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pyaragorn

from cristae.genome import Genome, Part, Span, Strand, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.genome.clade import Clade
from cristae.genome.feature_location import format_location
from cristae.genome.soundness import ASSUMED_CODE
from cristae.progress import Progress, silent
from cristae.rna.claims import Claims
from cristae.rna.folding import fold
from cristae.rna.genes import TransferRna
from cristae.rna.library import CloverleafModel, RnaLibrary
from cristae.rna.shapes import REACH
from cristae.rna.strands import RnaStrand, bias

LEAST_ARM = -7.0
"""Bits that an anticodon arm needs before the rest is folded. It is there only to save time."""
SURE = 28.0
"""Bits at which a fold is a tRNA whatever else was found."""
SHARED_BASES = 10
"""The most that two tRNAs overlap. Neighbours in animals share up to about eight."""
ARAGORN_ENERGY = 104.0
"""ARAGORN's own threshold is 100. Its calls just above that are mostly false in AT-rich DNA."""
SHORTEST_GENOME = 40
"""No shape is shorter."""


def find_trnas(
    genome: Genome, clade: Clade, library: RnaLibrary, progress: Progress = silent
) -> tuple[TransferRna, ...]:
    """From left to right, named under the genome's code. Of calls that overlap, the best stays."""
    if len(genome) < SHORTEST_GENOME:
        return ()
    genome = replace(genome, code=genome.code or clade.usual_code)
    calls: list[TransferRna] = []
    for done, strand in enumerate(Strand):
        progress("Finding tRNAs", done / 2)
        for model in library.cloverleaves_for(clade):
            calls += _folded(RnaStrand(genome, strand, REACH), model, clade.plausible_trna)
    calls.sort(key=lambda call: -call.score)
    chosen = _chosen(genome, (*calls, *_by_aragorn(genome)))
    return tuple(sorted(chosen, key=lambda call: call.span))


def _folded(reading: RnaStrand, model: CloverleafModel, least: float) -> Iterator[TransferRna]:
    bases, background = reading.bases, reading.background
    for found in fold(bases, model, background, least_arm=LEAST_ARM, least=least):
        score = found.score - bias(bases[found.start : found.end], background)
        (span,) = reading.placed(Span(found.start, found.end))
        if score >= least:
            at = found.anticodon - found.start
            yield from _named(reading.genome, span, reading.strand, at, score)


def _by_aragorn(genome: Genome) -> Iterator[TransferRna]:
    """It knows the bacterial kind of tRNA that plants and protists keep, and our records lack."""
    reading = RnaStrand(genome, Strand.FORWARD, 2 * REACH)
    genes = pyaragorn.RNAFinder(tmrna=False, linear=True).find_rna(reading.dna)
    for gene in sorted(genes, key=lambda gene: -gene.energy):
        if gene.energy >= ARAGORN_ENERGY and gene.anticodon_length == 3:
            (span,) = reading.placed(Span(gene.begin - 1, gene.end))
            yield from _named(genome, span, Strand(gene.strand), gene.anticodon_offset - 1, SURE)


def _named(
    genome: Genome, span: Span, strand: Strand, at: int, score: float
) -> Iterator[TransferRna]:
    """Nothing if the call leaves the genome, or its anticodon reads no amino acid."""
    anticodon = genome.fetch(span, strand)[at : at + 3]
    letter = genetic_code(genome.code or ASSUMED_CODE).translate(reverse_complement(anticodon))
    if letter not in "*X" and genome.holds(span):
        start = span.start + at if strand is Strand.FORWARD else span.end - at - 3
        place = format_location([Part(Span(start, start + 3), strand)], genome)
        yield TransferRna(letter, anticodon.lower(), strand, span, at, place, score)


def _chosen(genome: Genome, calls: Iterable[TransferRna]) -> Iterator[TransferRna]:
    """An earlier call has the right of way."""
    claims, seen = Claims(genome), set()
    for call in calls:
        # Leucine and serine each have two tRNAs, whose anticodons end in different bases.
        isotype = call.amino_acid, call.anticodon[2]
        wanted = call.score >= SURE or isotype not in seen
        if wanted and max(claims.overlaps(call.span), default=0) <= SHARED_BASES:
            claims.add(call.span)
            seen.add(isotype)
            yield call
