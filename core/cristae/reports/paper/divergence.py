"""How far genomes have diverged: Ka and Ks, nucleotide diversity, and protein distances."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from cristae.genome import genetic_code
from cristae.genome.bases import BASES, CODONS, UNKNOWN_BASE, UNKNOWN_CODON, codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE, encode_protein
from cristae.kernel import kernel
from cristae.reports.paper.alignments import GeneAlignment

SATURATED = 0.75
"""The share of differing sites from which Jukes and Cantor's correction has no value."""


class Divergence(NamedTuple):
    """`ka` and `ks` are means over the `pairs` of genomes that share a code and are not saturated.

    `diversity` is the mean share of differing bases over all pairs, each without its own gaps.
    """

    gene: str
    genomes: int
    codons: int
    diversity: float | None
    pairs: int
    ka: float | None
    ks: float | None

    @property
    def ratio(self) -> float | None:
        return self.ka / self.ks if self.ka is not None and self.ks else None


def divergence(gene: GeneAlignment, codes: Mapping[str, int]) -> Divergence:
    """`codes` has each genome's genetic code, by its ID."""
    bases = np.array([encode(row.bases) for row in gene.rows.values()])
    differing, shared = mismatches(bases, UNKNOWN_BASE)
    diversity = _mean(differing[shared > 0] / shared[shared > 0])
    own = np.array([codes[id] for id in gene.rows])
    rates = np.concatenate([pair_rates(bases[own == code], code) for code in set(own.tolist())])
    rates = rates[np.isfinite(rates).all(axis=1)]
    ka, ks = map(_mean, rates.T)
    return Divergence(gene.gene, len(gene.rows), gene.width, diversity, len(rates), ka, ks)


def pair_rates(bases: np.ndarray, code: int) -> np.ndarray:
    """Ka and Ks by Nei and Gojobori (1986) for each pair of rows, or NaN where there is none."""
    codons = np.array([codon_numbers(row)[::3] for row in bases])
    sums = _pair_sums(codons, _codon_table(code))
    with np.errstate(divide="ignore", invalid="ignore"):
        sites = sums[:, 2:4]
        shares = sums[:, :2] / (sites * 3 * sums[:, 4:] / sites.sum(axis=1, keepdims=True))
        return np.where(shares < SATURATED, -SATURATED * np.log1p(-shares / SATURATED), np.nan)


def protein_distances(rows: Sequence[str]) -> np.ndarray:
    """The share of differing residues, for each pair in SciPy's order. 1 if they share none."""
    differing, shared = mismatches(np.array(list(map(encode_protein, rows))), STOP_RESIDUE)
    return np.where(shared > 0, differing / np.maximum(shared, 1), 1.0)


def _mean(values: np.ndarray) -> float | None:
    return float(values.mean()) if len(values) else None


@cache
def _codon_table(number: int) -> np.ndarray:
    """For two codons: nonsynonymous and synonymous differences, sites of each kind, and 1.

    Differences are averaged over the orders of change that pass no stop. A change to a stop is no
    site, and the others are later scaled up to three a codon, as PAML does.
    """
    letters = dict(zip(CODONS, genetic_code(number).letters, strict=True))
    sense = [codon for codon in CODONS if letters[codon] != "*"]
    sites = {}
    for codon in sense:
        near = [
            codon[:at] + b + codon[at + 1 :] for at in range(3) for b in BASES if b != codon[at]
        ]
        silent = [letters[each] == letters[codon] for each in near if letters[each] != "*"]
        sites[codon] = np.array([silent.count(False), silent.count(True)]) / 3
    table = np.zeros((UNKNOWN_CODON + 1, UNKNOWN_CODON + 1, 5))
    for one, other in product(sense, repeat=2):
        places = [at for at in range(3) if one[at] != other[at]]
        paths = (_path(one, other, order, letters) for order in permutations(places))
        counts = [sum(map(str.__eq__, path, path[1:])) for path in paths if "*" not in path]
        if counts:
            same = sum(counts) / len(counts)
            cell = len(places) - same, same, *(sites[one] + sites[other]) / 2, 1
            table[CODONS.index(one), CODONS.index(other)] = cell
    return table


def _path(one: str, other: str, order: Sequence[int], letters: Mapping[str, str]) -> str:
    """The amino acids on the way from one codon to the other."""
    path = letters[one]
    for at in order:
        one = one[:at] + other[at] + one[at + 1 :]
        path += letters[one]
    return path


@kernel
def _pair_sums(rows: np.ndarray, table: np.ndarray) -> np.ndarray:
    sums, pair = np.zeros((len(rows) * (len(rows) - 1) // 2, 5)), 0
    for one in range(len(rows)):
        for other in range(one + 1, len(rows)):
            a = b = c = d = e = 0.0
            for at in range(rows.shape[1]):
                i, j = rows[one, at], rows[other, at]
                a, b = a + table[i, j, 0], b + table[i, j, 1]
                c, d, e = c + table[i, j, 2], d + table[i, j, 3], e + table[i, j, 4]
            sums[pair, 0], sums[pair, 1], sums[pair, 2] = a, b, c
            sums[pair, 3], sums[pair, 4] = d, e
            pair += 1
    return sums


@kernel
def mismatches(rows: np.ndarray, unknown: int) -> tuple[np.ndarray, np.ndarray]:
    """For each pair of rows: in how many columns they differ, and how many both fill."""
    pairs, pair = len(rows) * (len(rows) - 1) // 2, 0
    differing, shared = np.zeros(pairs), np.zeros(pairs)
    for one in range(len(rows)):
        for other in range(one + 1, len(rows)):
            unlike = both = 0
            for at in range(rows.shape[1]):
                known = (rows[one, at] < unknown) & (rows[other, at] < unknown)
                both += known
                unlike += known & (rows[one, at] != rows[other, at])
            differing[pair], shared[pair] = unlike, both
            pair += 1
    return differing, shared
