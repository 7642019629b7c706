"""Finding tRNAs: cloverleaves under a trained model, and ARAGORN's where the model has none."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pyaragorn

from cristae.genome import Genome, Part, Span, Strand, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.genome.feature_location import format_location
from cristae.progress import Progress, silent
from cristae.rna.folding import fold
from cristae.rna.genes import TransferRna
from cristae.rna.library import CloverleafModel, RnaLibrary
from cristae.rna.shapes import REACH
from cristae.rna.shipped import shipped_library
from cristae.rna.strands import Reading, composition

ANIMAL_CODE, FUNGAL_CODE = 5, 4
"""For a genome that states no code. Each is the commonest in its kingdom."""
LEAST_ARM = -7.0
"""Bits that an anticodon arm needs before the rest is folded. It is there only to save time."""
SURE = 28.0
"""Bits at which a fold is a tRNA whatever else was found."""
PLAUSIBLE = {True: 4.0, False: 16.0}
"""Bits that do for an isotype that the genome would otherwise lack, by whether it is an animal's.
Most have a full set. Animals' tRNAs score less, and their genomes leave less room for chance."""
SHARED_BASES = 10
"""The most that two tRNAs overlap. Neighbours in animals share up to about eight."""
ARAGORN_ENERGY = 104.0
"""ARAGORN's own threshold is 100. Its calls just above that are mostly false in AT-rich DNA."""
SHORTEST_GENOME = 40
"""No shape is shorter."""


def find_trnas(
    genome: Genome, *, animal: bool, library: RnaLibrary | None = None, progress: Progress = silent
) -> tuple[TransferRna, ...]:
    """From left to right, named under the genome's code. Of calls that overlap, the best stays."""
    if len(genome) < SHORTEST_GENOME:
        return ()
    genome = replace(genome, code=genome.code or (ANIMAL_CODE if animal else FUNGAL_CODE))
    calls: list[TransferRna] = []
    for done, strand in enumerate(Strand):
        progress("Finding tRNAs", done / 2)
        for model in (library or shipped_library()).cloverleaves:
            if model.animal == animal:
                calls += _folded(Reading(genome, strand, REACH), model)
    chosen = _chosen(genome, calls)
    for call in _by_aragorn(genome):
        if _is_free(genome, call, chosen):
            chosen.append(call)
    return tuple(sorted(chosen, key=lambda call: call.span))


def _folded(reading: Reading, model: CloverleafModel) -> Iterator[TransferRna]:
    bases, background = reading.bases, reading.background
    least = PLAUSIBLE[model.animal]
    for found in fold(bases, model, background, least_arm=LEAST_ARM, least=least):
        # Low-complexity DNA pairs with itself by chance, so a fold must beat its own composition
        # too. Fitting three frequencies gains about two bits on any DNA.
        own = bases[found.start : found.end]
        bias = np.log2(composition(own) / background)[own[own < 4]].sum()
        score = found.score - max(0.0, float(bias) - 2.0)
        (span,) = reading.placed(Span(found.start, found.end))
        if score >= least:
            at = found.anticodon - found.start
            yield from _named(reading.genome, span, reading.strand, at, score)


def _by_aragorn(genome: Genome) -> Iterator[TransferRna]:
    """It knows the bacterial kind of tRNA that plants and protists keep, and our records lack."""
    reading = Reading(genome, Strand.FORWARD, 2 * REACH)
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
    letter = genetic_code(genome.code or FUNGAL_CODE).translate(reverse_complement(anticodon))
    if letter not in "*X" and genome.holds(span):
        start = span.start + at if strand is Strand.FORWARD else span.end - at - 3
        place = format_location([Part(Span(start, start + 3), strand)], genome)
        yield TransferRna(letter, anticodon.lower(), strand, span, at, place, score)


def _chosen(genome: Genome, calls: Iterable[TransferRna]) -> list[TransferRna]:
    chosen: list[TransferRna] = []
    seen = set()
    for call in sorted(calls, key=lambda call: -call.score):
        # Leucine and serine each have two tRNAs, whose anticodons end in different bases.
        isotype = call.amino_acid, call.anticodon[2]
        if (call.score >= SURE or isotype not in seen) and _is_free(genome, call, chosen):
            chosen.append(call)
            seen.add(isotype)
    return chosen


def _is_free(genome: Genome, call: TransferRna, chosen: Iterable[TransferRna]) -> bool:
    return all(genome.overlap(call.span, other.span) <= SHARED_BASES for other in chosen)
