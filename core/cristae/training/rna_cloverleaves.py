"""Cloverleaf models from the tRNAs of records, which give the place but not the structure.

Folding each tRNA and counting the folds alternate, from a model that knows only base pairing.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from Bio.SeqUtils import seq1

from cristae.alignment.dna import composition
from cristae.genome import Feature, Record, Span, genetic_code
from cristae.genome.bases import CODONS, codon_numbers, encode, reverse_complement
from cristae.genome.clade import Clade
from cristae.rna.folding import fold_whole
from cristae.rna.library import CloverleafModel
from cristae.rna.shapes import ARM_LOOP, ARMS, LEFTS, PAIR_SLOTS, REACH, RIGHTS, SHAPES, SLOTS, Fold

ROUNDS = 4
"""Hardly a fold changes after the third."""
MOST_PER_GENUS = 2
"""Records. More of one genus add time and little else."""
LENGTHS = range(45, 101)
"""A feature of another length is a fragment or a mistake."""
ISOTYPE_PRIOR = 6.0
"""The frequencies of all tRNAs count as this many examples of each isotype."""
STRANGER_SHARE = 0.15
"""Of an isotype's frequencies that come from all tRNAs however many examples it has, for the
genome searched may be from another class or phylum."""
SEED_PRIOR = 5.0
"""The first guess counts as this many tRNAs."""
UNSEEN_ANTICODON = 0.1
"""Examples' worth."""


class _Example(NamedTuple):
    bases: np.ndarray  # with REACH more at each end
    anticodons: np.ndarray  # the places that would read its amino acid
    weight: float


def amino_acid_of(feature: Feature) -> str:
    """From a name such as tRNA-Leu, trnL or L2. Empty if it has none."""
    for text in (feature.get("product"), feature.get("gene")):
        if found := re.match(r"tRNA-f?([A-Z][a-z]{2})", text):
            return str(seq1(found[1]))
        if found := re.fullmatch(r"(?:trn)?([A-Z])\d?(?:[-_(].*)?", text):
            return found[1]
    return ""


def train_cloverleaves(records: Sequence[Record], clade: Clade) -> CloverleafModel | None:
    """None if the records hold no tRNA."""
    examples = list(_examples(records, clade.usual_code))
    if not examples:
        return None
    background = composition(np.concatenate([example.bases for example in examples]))
    model = _estimate([], clade)
    for _ in range(ROUNDS):
        folded = []
        for example in examples:
            # One that scores below nothing is on the wrong strand or has the wrong name.
            if folds := fold_whole(example.bases, model, background, example.anticodons, least=0):
                folded.append((example, max(folds)))
        model = _estimate(folded, clade)
    return model


def _examples(records: Sequence[Record], usual_code: int) -> Iterator[_Example]:
    genera: dict[str, list[Record]] = {}
    for record in records:
        if any(feature.kind == "tRNA" for feature in record.features):
            genera.setdefault(record.genus, []).append(record)
    for kin in genera.values():
        for record in kin[:MOST_PER_GENUS]:
            code = genetic_code(record.genome.code or usual_code)
            read = np.array([*(code.translate(reverse_complement(each)) for each in CODONS), "X"])
            for feature in record.features:
                if feature.kind == "tRNA" and len(feature.span) in LENGTHS:
                    around = Span(feature.span.start - REACH, feature.span.end + REACH)
                    bases = encode(record.genome.fetch(around, feature.strand))
                    places = np.flatnonzero(read[codon_numbers(bases)] == amino_acid_of(feature))
                    yield _Example(bases, places, 1 / len(kin[:MOST_PER_GENUS]))


def _isotypes(clade: Clade) -> np.ndarray:
    code = genetic_code(clade.usual_code)
    names = [code.translate(reverse_complement(each)) + each[2] for each in CODONS]
    return np.unique(names, return_inverse=True)[1].astype(np.int64)


def _seed() -> np.ndarray:
    """Stems pair, and the anticodon lies between YT and a purine."""
    sites = np.tile(np.eye(4), (SLOTS, 1, 1))
    sites[:PAIR_SLOTS] = [[1, 1, 1, 25], [1, 1, 15, 1], [1, 15, 1, 5], [25, 1, 5, 1]]
    for slot, counts in enumerate(([1, 8, 1, 8], [1, 1, 1, 30], [15, 1, 6, 1])):
        sites[ARM_LOOP + slot] = np.diag(counts)
    return sites / sites.sum(axis=(1, 2), keepdims=True)


def _estimate(folded: Sequence[tuple[_Example, Fold]], clade: Clade) -> CloverleafModel:
    isotypes = _isotypes(clade)
    sites = np.zeros((isotypes.max() + 1, SLOTS, 5, 5))
    shapes = np.zeros((len(sites), len(SHAPES)))
    anticodons = np.full(64, UNSEEN_ANTICODON)
    for (bases, _, weight), found in folded:
        anticodon = codon_numbers(bases)[found.anticodon]
        first, second, slots = np.array(found.sites()).T
        anticodons[anticodon] += weight
        sites[isotypes[anticodon], slots, bases[first], bases[second]] += weight
        shapes[isotypes[anticodon], [found.arm, found.left, found.right]] += weight
    frequencies = _smoothed(sites[..., :4, :4].reshape(-1, SLOTS, 16), _seed().reshape(SLOTS, 16))
    tables = anticodons / anticodons.sum(), frequencies.reshape(-1, SLOTS, 4, 4), _priors(shapes)
    logs = (np.log2(np.maximum(table, 1e-12)).astype(np.float32) for table in tables)
    return CloverleafModel(clade.name, isotypes, *logs)


def _smoothed(counts: np.ndarray, seed: np.ndarray) -> np.ndarray:
    """Frequencies along the last axis, for each isotype along the first."""
    general = counts.sum(axis=0) + SEED_PRIOR * seed
    general /= general.sum(axis=-1, keepdims=True)
    own = counts + ISOTYPE_PRIOR * general
    return (1 - STRANGER_SHARE) * own / own.sum(axis=-1, keepdims=True) + STRANGER_SHARE * general


def _priors(counts: np.ndarray) -> np.ndarray:
    """A shape's probability is that of having its arm or not, times that of each of its traits."""
    priors, first = np.ones_like(counts), 0
    for family in (ARMS, LEFTS, RIGHTS):
        armless = np.array([shape.traits[1:2] == (0,) for shape in family])
        numbers = first + np.arange(len(family))
        priors[:, numbers] = _shares(counts[:, numbers], armless)
        for lacking in np.unique(armless):
            members = numbers[armless == lacking]
            traits = np.array([SHAPES[number].traits for number in members])
            product = np.prod([_shares(counts[:, members], trait) for trait in traits.T], axis=0)
            priors[:, members] *= product / product.sum(axis=1, keepdims=True)
        first += len(family)
    return priors


def _shares(counts: np.ndarray, trait: np.ndarray) -> np.ndarray:
    """The frequency of each shape's value of a trait, by isotype."""
    values, which = np.unique(trait, return_inverse=True)
    by_value = counts @ np.eye(len(values))[which]
    return _smoothed(by_value, np.full(len(values), 1 / len(values)))[:, which]
