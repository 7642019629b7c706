"""Every fold of a genome that may be a tRNA, under the model of the lineage that fits best."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from cristae.genome import Gene, Span, Strand, genetic_code
from cristae.genome.bases import CODONS, UNKNOWN_BASE, codon_numbers, reverse_complement
from cristae.genome.clade import Clade
from cristae.rna.folding import fold
from cristae.rna.genes import exons_around
from cristae.rna.library import CloverleafModel
from cristae.rna.shapes import Fold
from cristae.rna.strands import RnaStrand, biases

LEAST_ARM = -7.0
"""Bits that an anticodon arm needs before the rest is folded. It is there only to save time."""
GAP_ARM, GENE_ARM = -13.0, -3.0
"""The same in a packed genome whose genes are known: between them, and deep inside them."""
MANY_GENES = 8
"""With fewer, a genome's protein genes do not count as known."""
GENE_MARGIN = 100
"""Bases at each end of a gene that are not deep inside it."""
SAMPLE_ARM, SAMPLE_SIZE = -3.0, 40
"""The same for a first look at a genome, and how many of its best folds choose the lineage."""
LEAST_PACKED = -4.0
"""Bits for a fold to be kept where genes lie end to end, for its place may yet speak for it."""
SURE = 28.0
"""Bits at which a fold is a tRNA whatever else was found."""
EDIT_COST = 3.0
"""Bits for reading an anticodon as edited, which few genomes need."""


class TrnaCandidate(NamedTuple):
    """`read` is the anticodon as it works, after any editing. `at` counts the bases before it."""

    score: float
    span: Span
    strand: Strand
    at: int
    amino_acid: str
    read: str
    lineage: str = ""
    intron: Span | None = None

    @property
    def exons(self) -> tuple[Span, ...]:
        return exons_around(self.span, self.intron)

    @property
    def isotype(self) -> str:
        """Leucine and serine each have two tRNAs, whose anticodons end in different bases."""
        return self.amino_acid + self.read[2]


@cache
def amino_acids_read(code: int) -> tuple[str, ...]:
    """By the anticodon's number. A stop is `*`."""
    return tuple(genetic_code(code).translate(reverse_complement(each)) for each in CODONS)


def find_candidates(
    readings: Sequence[RnaStrand],
    clade: Clade,
    models: Sequence[CloverleafModel],
    genes: Sequence[Gene],
) -> list[TrnaCandidate]:
    """From the best down. `readings` are the two strands, with a margin of REACH."""
    genome = readings[0].genome
    letters = amino_acids_read(genome.code or clade.usual_code)
    least = LEAST_PACKED if clade.packed else clade.plausible_trna
    genes = genes if clade.packed else ()
    found: list[TrnaCandidate] = []
    for model in _fitting(readings, models, genes):
        for reading in readings:
            for each, number in _folds(reading, model, clade, least, genes):
                (span,) = reading.placed(Span(each.start, each.end))
                if letters[number] != "*" and genome.holds(span):
                    place = span, reading.strand, each.anticodon - each.start
                    read = letters[number], CODONS[number]
                    found.append(TrnaCandidate(each.score, *place, *read, model.lineage))
    return sorted(found, key=lambda each: -each.score)


def _fitting(
    readings: Sequence[RnaStrand], models: Sequence[CloverleafModel], genes: Sequence[Gene]
) -> list[CloverleafModel]:
    """The whole group's models, or the one lineage's that gives the best set of tRNAs."""
    general = [model for model in models if not model.lineage]
    if not general or len(general) == len(models):
        return list(models)
    sample = [
        (each, reading.bases)
        for reading in readings
        for each in fold(
            reading.bases,
            general[0],
            reading.background,
            anticodons=_stretches(reading, genes)[0][0],
            least_arm=SAMPLE_ARM,
            least=0,
        )
    ]
    best = sorted(sample, key=lambda pair: -pair[0].score)[:SAMPLE_SIZE]
    if not best:
        return general
    codons = np.array([codon_numbers(bases[f.anticodon : f.anticodon + 3])[0] for f, bases in best])
    shapes = np.array([each[2:] for each, _ in best])
    rows = [
        (k, slot, text[i], text[j])
        for k, (each, bases) in enumerate(best)
        for text in [bases.data]
        for i, j, slot in each.sites()
    ]
    owner, *sites = np.array([row for row in rows if UNKNOWN_BASE not in row[2:]]).T

    def bits(model: CloverleafModel) -> np.ndarray:
        """The log probability of each of the folds, as they are."""
        isotypes = model.isotypes[codons]
        paired = np.bincount(owner, model.sites[isotypes[owner], *sites], len(best))
        return paired + model.anticodons[codons] + model.shapes[isotypes[:, None], shapes].sum(1)

    chance = bits(general[0]) - [each.score for each, _ in best]

    def fit(model: CloverleafModel) -> float:
        tops = np.zeros(len(model.sites))
        np.maximum.at(tops, model.isotypes[codons], bits(model) - chance)
        return float(tops.sum())

    return [max(models, key=fit)]


def _stretches(reading: RnaStrand, genes: Sequence[Gene]) -> list[tuple[np.ndarray, float]]:
    """Places for an anticodon, with the bits that its arm needs there. The likeliest are first."""
    places = np.arange(reading.own.start, reading.own.stop)
    if len(genes) < MANY_GENES:
        return [(places, LEAST_ARM)]
    inside = np.zeros(len(places), bool)
    for exon in (exon for gene in genes for exon in gene.exons):
        inside[np.arange(exon.start + GENE_MARGIN, exon.end - GENE_MARGIN) % len(inside)] = True
    inside = inside[:: reading.strand]
    return [(places[~inside], GAP_ARM), (places[inside], GENE_ARM)]


def _folds(
    reading: RnaStrand, model: CloverleafModel, clade: Clade, least: float, genes: Sequence[Gene]
) -> Iterator[tuple[Fold, int]]:
    """Each with the number of the anticodon that it is read as."""
    bases, background = reading.bases, reading.background
    codons = codon_numbers(bases)
    folds = []
    for places, arm in _stretches(reading, genes):
        folds += fold(bases, model, background, anticodons=places, least_arm=arm, least=least)
    numbers = [int(codons[each.anticodon]) for each in folds]
    for edit in clade.edited_anticodons:
        written, read = map(CODONS.index, edit.split(">"))
        places = np.flatnonzero(codons == written)
        edited = fold(bases, model, background, anticodons=places, read_as=read, least=SURE)
        folds += [each._replace(score=each.score - EDIT_COST) for each in edited]
        numbers += [read] * len(edited)
    unearned = biases(bases, [(each.start, each.end) for each in folds], background)
    for each, number, bias in zip(folds, numbers, unearned.tolist(), strict=True):
        if each.score - bias >= least:
            yield each._replace(score=each.score - bias), number
