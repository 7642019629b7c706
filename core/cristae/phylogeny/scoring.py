"""From columns and a first decoding to the odds of each of the decoder's states."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cristae.decoding import BaseOdds, Lattice
from cristae.genome import Gene, GeneticCode, Genome, Strand, genetic_code
from cristae.genome.bases import UNKNOWN_BASE, UNKNOWN_CODON, codon_numbers
from cristae.phylogeny.columns import Columns
from cristae.phylogeny.felsenstein import patterns
from cristae.phylogeny.rates import Rates, fit_bases, fit_codons
from cristae.phylogeny.substitution import CODON_BASES, Substitution, sense_codons
from cristae.phylogeny.tree import Tree

NATS_PER_UNIT = 100
"""The odds count in hundreds, so that their bonus is of a size with the others on a slider."""
CONSERVATION_BONUS = 0.0
"""Beside the aligner's hints, no bonus did better in cross-validation: see docs/accuracy.md."""
FEWEST_COLUMNS = 30
"""A class with fewer aligned columns gets no rates of its own."""
PLACES = ("first", "second", "third")
_COMPLEMENT = np.array([3, 2, 1, 0, UNKNOWN_BASE], np.uint8)


@dataclass(frozen=True, eq=False)
class Conservation:
    """A genome against its relatives. There are no `odds` if too little coding DNA aligns.

    `rates` are by class: "intergenic", "intron", each of PLACES, and under GY94 "codon".
    """

    columns: Columns
    rates: Mapping[str, Rates]
    odds: BaseOdds | None = field(repr=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.columns.tree is None or self.odds is not None:
            return self.columns.warnings
        idle = "too few coding bases align to the relatives, so they are not scored"
        return (*self.columns.warnings, idle)

    @property
    def conservation(self) -> np.ndarray:
        """For each base, the share of the relatives that have it too. A gap counts against it."""
        rows, own = self.columns.rows, self.columns.rows[self.columns.own]
        present = int((rows < UNKNOWN_BASE).any(axis=1).sum()) - 1
        same = ((rows == own).sum(axis=0) - 1) * (own < UNKNOWN_BASE)
        return (same / max(present, 1)).astype(np.float32)

    def added_to(self, lattice: Lattice) -> Lattice:
        return lattice if self.odds is None else lattice.with_odds(self.odds, CONSERVATION_BONUS)


class _Classes(NamedTuple):
    """Columns that a relative shares, read along their gene. `codons` is by place first."""

    intergenic: np.ndarray
    intron: np.ndarray
    codons: np.ndarray


def compare(
    genome: Genome, columns: Columns, genes: Iterable[Gene], substitution: Substitution
) -> Conservation:
    """`genes` are a first decoding's, and say which columns each class is fitted to."""
    assert genome.code is not None, "a decoded genome has a code"
    tree, rows, code = columns.tree, columns.rows, genetic_code(genome.code)
    classes = _classes(columns, genes)
    if tree is None or classes.codons.shape[2] < FEWEST_COLUMNS:
        return Conservation(columns, {}, None)

    def fitted(sample: np.ndarray) -> Rates:
        return fit_bases(tree, sample, equal_frequencies=substitution is Substitution.K80)

    # Where only genes align, their columns without regard to frame are the fair rival.
    few = classes.intergenic.shape[1] < FEWEST_COLUMNS
    neutral = np.hstack(list(classes.codons)) if few else classes.intergenic
    rates = {"intergenic": fitted(np.hstack([neutral, _COMPLEMENT[neutral]]))}
    few = classes.intron.shape[1] < FEWEST_COLUMNS
    rates["intron"] = rates["intergenic"] if few else fitted(classes.intron)
    rates.update(zip(PLACES, map(fitted, classes.codons), strict=True))
    if substitution is Substitution.GY94:
        numbers = np.array(
            [_sense(each.T.ravel(), code)[::3] for each in classes.codons.swapaxes(0, 1)]
        )
        rates["codon"] = fit_codons(tree, numbers, code)

    intron, coding = np.zeros((2, len(genome))), np.zeros((2, 3, len(genome)))
    for side, strand in enumerate((Strand.FORWARD, Strand.REVERSE)):
        read = rows if strand is Strand.FORWARD else _COMPLEMENT[rows[:, ::-1]]
        distinct, which = patterns(read)
        null, *scores = (
            rates[name].given(tree, distinct, columns.own)[which]
            for name in ("intergenic", "intron", *PLACES)
        )
        odds = np.array(scores) - null
        if "codon" in rates:
            odds[1:] = _codon_odds(tree, read, columns.own, rates, code, circular=genome.circular)
        odds[:, read[columns.own] == UNKNOWN_BASE] = 0
        intron[side], coding[side] = odds[0, ::strand], odds[1:, ::strand]
    return Conservation(columns, rates, BaseOdds(intron / NATS_PER_UNIT, coding / NATS_PER_UNIT))


def _classes(columns: Columns, genes: Iterable[Gene]) -> _Classes:
    rows, size = columns.rows, columns.rows.shape[1]
    known = rows < UNKNOWN_BASE
    shared = known[columns.own] & (known.sum(axis=0) > 1)
    free = shared.copy()
    introns, codons = [rows[:, :0]], [np.empty((3, len(rows), 0), np.uint8)]
    for gene in genes:
        read = rows if gene.strand is Strand.FORWARD else _COMPLEMENT[rows]
        free[np.arange(gene.span.start, gene.span.end) % size] = False
        for intron in gene.introns:
            at = np.arange(intron.start, intron.end) % size
            introns.append(read[:, at[shared[at]]])
        at = np.concatenate([np.arange(exon.start, exon.end) for exon in gene.exons]) % size
        at = at[:: gene.strand][gene.phase :]
        at = at[: len(at) // 3 * 3].reshape(-1, 3)
        codons.append(read[:, at[shared[at].all(axis=1)]].transpose(2, 0, 1))
    return _Classes(rows[:, free], np.hstack(introns), np.concatenate(codons, axis=2))


def _sense(bases: np.ndarray, code: GeneticCode) -> np.ndarray:
    """The codon at each base as a state of GY94. Stops and broken codons are missing data."""
    sense = sense_codons(code)
    states = np.full(UNKNOWN_CODON + 1, len(sense), np.uint8)
    states[sense] = range(len(sense))
    return states[codon_numbers(bases)]


def _codon_odds(
    tree: Tree,
    rows: np.ndarray,
    own: int,
    rates: Mapping[str, Rates],
    code: GeneticCode,
    *,
    circular: bool,
) -> np.ndarray:
    """By place and base: a third of the odds of the codon in which the base has that place."""
    beyond = np.take(rows, [0, 1], axis=1, mode="wrap")
    padded = np.hstack([rows, beyond if circular else np.full_like(beyond, UNKNOWN_BASE)])
    distinct, which = patterns(np.array([_sense(row, code) for row in padded]))
    sense = sense_codons(code)
    # Both models must see the same data, so the rival too loses the codons that GY94 lacks.
    null = np.zeros(distinct.shape[1])
    for place in range(3):
        bases = np.append(CODON_BASES[sense, place], UNKNOWN_BASE)[distinct]
        null += rates["intergenic"].given(tree, bases, own)
    odds = (rates["codon"].given(tree, distinct, own) - null) * (distinct[own] < len(sense))
    return np.array([np.roll(odds[which], place) for place in range(3)]) / 3
