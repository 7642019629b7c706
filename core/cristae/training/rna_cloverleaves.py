"""Cloverleaf models from the tRNAs of records, which give the place but not the structure.

Folding each tRNA and counting the folds alternate, from a model that knows only base pairing.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from Bio.SeqUtils import seq1

from cristae.alignment.dna import composition
from cristae.genome import Feature, Record, Span
from cristae.genome.bases import CODONS, codon_numbers, encode
from cristae.genome.clade import Clade
from cristae.rna.candidates import amino_acids_read
from cristae.rna.folding import fold, own_ends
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
LINEAGE_PRIOR, LINEAGE_STRANGER_SHARE = 8.0, 0.15
"""As ISOTYPE_PRIOR and STRANGER_SHARE, for what the whole group says of a lineage's isotype."""
UNSEEN_ANTICODON = 0.1
"""Examples' worth."""


class _Example(NamedTuple):
    bases: np.ndarray  # with REACH more at each end
    anticodons: np.ndarray  # the places that would read its amino acid
    weight: float


class _Counts(NamedTuple):
    """The tables of a model before they are smoothed. `names` are those of its isotypes."""

    names: list[str]
    isotypes: np.ndarray
    anticodons: np.ndarray
    sites: np.ndarray
    shapes: np.ndarray


def amino_acid_of(feature: Feature) -> str:
    """From a name such as tRNA-Leu, trnL or L2. Empty if it has none."""
    for text in (feature.get("product"), feature.get("gene")):
        if found := re.match(r"tRNA-f?([A-Z][a-z]{2})", text):
            return str(seq1(found[1]))
        if found := re.fullmatch(r"(?:trn)?f?([A-Z])\d?(?:[-_(].*)?", text):
            return found[1]
    return ""


def train_cloverleaves(
    records: Sequence[Record],
    clade: Clade,
    lineages: Mapping[str, Sequence[Record]] | None = None,
    earlier: Sequence[CloverleafModel] = (),
) -> list[CloverleafModel]:
    """The model of all the records, and then one for each of the `lineages` that has tRNAs.

    Each takes one more round from its namesake in `earlier`, if there is one.
    """
    starts = {model.lineage: model for model in earlier}

    def trained(
        kin: Sequence[Record], lineage: str, code: int, parent: _Counts | None
    ) -> tuple[CloverleafModel, _Counts] | None:
        if not (examples := list(_examples(kin, clade.usual_code))):
            return None
        counts = _counted([], code)
        model = starts.get(lineage) or starts.get("") or _model(counts, None, clade.name, "")
        for _ in range(1 if lineage in starts else ROUNDS):
            counts = _counted(_folded(examples, model), code)
            model = _model(counts, parent, clade.name, lineage)
        return model, counts

    if not (whole := trained(records, "", clade.usual_code, None)):
        return []
    models = [whole[0]]
    starts[""] = whole[0]
    for lineage, kin in (lineages or {}).items():
        codes = Counter(record.genome.code or clade.usual_code for record in kin)
        if own := trained(kin, lineage, codes.most_common(1)[0][0], whole[1]):
            models.append(own[0])
    return models


def _examples(records: Sequence[Record], usual_code: int) -> Iterator[_Example]:
    genera: dict[str, list[Record]] = {}
    for record in records:
        if any(feature.kind == "tRNA" for feature in record.features):
            genera.setdefault(record.genus, []).append(record)
    for kin in genera.values():
        for record in kin[:MOST_PER_GENUS]:
            read = np.array([*amino_acids_read(record.genome.code or usual_code), "X"])
            for feature in record.features:
                if feature.kind == "tRNA" and len(feature.span) in LENGTHS:
                    around = Span(feature.span.start - REACH, feature.span.end + REACH)
                    bases = encode(record.genome.fetch(around, feature.strand))
                    inside = codon_numbers(bases)[REACH:-REACH]
                    places = REACH + np.flatnonzero(read[inside] == amino_acid_of(feature))
                    yield _Example(bases, places, 1 / len(kin[:MOST_PER_GENUS]))


def _folded(examples: Sequence[_Example], model: CloverleafModel) -> list[tuple[_Example, Fold]]:
    """Each one's best fold. One that scores below nothing is on the wrong strand, or misnamed."""
    bases = np.concatenate([example.bases for example in examples])
    starts = np.cumsum([0, *(len(example.bases) for example in examples)]).tolist()
    places = np.concatenate([e.anticodons + at for e, at in zip(examples, starts, strict=False)])
    edges = np.concatenate([own_ends(len(each.bases))[:, :-1] for each in examples], axis=1)
    folds = fold(bases, model, composition(bases), anticodons=places, edges=edges, least=0)
    best = {bisect_right(starts, each.anticodon) - 1: each for each in sorted(folds)}
    return [
        (examples[k], each._replace(anticodon=each.anticodon - starts[k]))
        for k, each in sorted(best.items())
    ]


def _seed() -> np.ndarray:
    """Stems pair, and the anticodon lies between YT and a purine."""
    sites = np.tile(np.eye(4), (SLOTS, 1, 1))
    sites[:PAIR_SLOTS] = [[1, 1, 1, 25], [1, 1, 15, 1], [1, 15, 1, 5], [25, 1, 5, 1]]
    for slot, counts in enumerate(([1, 8, 1, 8], [1, 1, 1, 30], [15, 1, 6, 1])):
        sites[ARM_LOOP + slot] = np.diag(counts)
    return _normal(sites.reshape(SLOTS, 16))


def _counted(folded: Sequence[tuple[_Example, Fold]], code: int) -> _Counts:
    read = [letter + each[2] for letter, each in zip(amino_acids_read(code), CODONS, strict=True)]
    names, isotypes = np.unique(read, return_inverse=True)
    sites, shapes = np.zeros((len(names), SLOTS, 5, 5)), np.zeros((len(names), len(SHAPES)))
    anticodons = np.full(64, UNSEEN_ANTICODON)
    for (bases, _, weight), found in folded:
        anticodon = codon_numbers(bases[found.anticodon : found.anticodon + 3])[0]
        first, second, slots = np.array(found.sites()).T
        anticodons[anticodon] += weight
        sites[isotypes[anticodon], slots, bases[first], bases[second]] += weight
        shapes[isotypes[anticodon], [found.arm, found.left, found.right]] += weight
    known = sites[..., :4, :4].reshape(-1, SLOTS, 16)
    return _Counts(names.tolist(), isotypes.astype(np.int64), anticodons, known, shapes)


_Pick = Callable[[_Counts], np.ndarray]
"""Takes one table of counts, with the isotypes along its first axis and the outcomes its last."""


def _model(counts: _Counts, parent: _Counts | None, group: str, lineage: str) -> CloverleafModel:
    """`parent` has the whole group's counts, if these are a lineage's."""
    sites = _smoothed(counts, parent, lambda each: each.sites, _seed()).reshape(-1, SLOTS, 4, 4)
    anticodons = counts.anticodons + (LINEAGE_PRIOR * _normal(parent.anticodons) if parent else 0)
    tables = _normal(anticodons), sites, _priors(counts, parent)
    by_anticodon, by_site, by_shape = (
        np.log2(np.maximum(table, 1e-12)).astype(np.float32) for table in tables
    )
    return CloverleafModel(group, counts.isotypes, by_anticodon, by_site, by_shape, lineage)


def _normal(counts: np.ndarray) -> np.ndarray:
    return np.asarray(counts / counts.sum(axis=-1, keepdims=True))


def _smoothed(counts: _Counts, parent: _Counts | None, pick: _Pick, seed: np.ndarray) -> np.ndarray:
    """Frequencies for each isotype."""
    own = pick(counts)
    if not parent:
        general = _normal(own.sum(axis=0) + SEED_PRIOR * seed)
        return _blend(own, general, ISOTYPE_PRIOR, STRANGER_SHARE)
    # An isotype is expected to differ from the group's as all the lineage's tRNAs do. So a few
    # nematodes are enough to show that every T arm is lost.
    general = _normal(pick(parent).sum(axis=0) + SEED_PRIOR * seed)
    shift = _normal(own.sum(axis=0) + SEED_PRIOR * general) / np.maximum(general, 1e-12)
    by_name = dict(zip(parent.names, _smoothed(parent, None, pick, seed), strict=True))
    expected = _normal(np.array([by_name.get(name, general) for name in counts.names]) * shift)
    return _blend(own, expected, LINEAGE_PRIOR, LINEAGE_STRANGER_SHARE)


def _blend(counts: np.ndarray, expected: np.ndarray, prior: float, share: float) -> np.ndarray:
    return np.asarray((1 - share) * _normal(counts + prior * expected) + share * expected)


def _priors(counts: _Counts, parent: _Counts | None) -> np.ndarray:
    """A shape's probability is that of having its arm or not, times that of each of its traits."""

    def shares(shapes: np.ndarray, trait: np.ndarray) -> np.ndarray:
        """The frequency of each of these shapes' value of a trait, by isotype."""
        values, which = np.unique(trait, return_inverse=True)
        sums, even = np.eye(len(values))[which], np.full(len(values), 1 / len(values))
        return _smoothed(counts, parent, lambda each: each.shapes[:, shapes] @ sums, even)[:, which]

    priors, first = np.ones_like(counts.shapes), 0
    for family in (ARMS, LEFTS, RIGHTS):
        armless = np.array([shape.traits[1:2] == (0,) for shape in family])
        numbers = first + np.arange(len(family))
        priors[:, numbers] = shares(numbers, armless)
        for lacking in np.unique(armless):
            members = numbers[armless == lacking]
            traits = np.array([SHAPES[number].traits for number in members])
            priors[:, members] *= _normal(np.prod([shares(members, t) for t in traits.T], axis=0))
        first += len(family)
    return priors
