"""Counting what two annotations of a genome share, at four levels."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.clade import Clade, general_clade

LEVELS = ("base", "exon", "intron", "gene")

_Stretch = tuple[int, int, int]
"""A strand, a first base within the first turn, and a length."""


@dataclass(frozen=True, slots=True)
class Counts:
    """A ratio is None where there is nothing to divide by."""

    right: int = 0
    reference: int = 0
    predicted: int = 0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            self.right + other.right,
            self.reference + other.reference,
            self.predicted + other.predicted,
        )

    @property
    def sensitivity(self) -> float | None:
        return self.right / self.reference if self.reference else None

    @property
    def precision(self) -> float | None:
        return self.right / self.predicted if self.predicted else None


@dataclass(frozen=True, slots=True)
class Accuracy:
    """Counts at each of the LEVELS. Those of several genomes add: `sum(each, Accuracy())`."""

    base: Counts = Counts()
    exon: Counts = Counts()
    intron: Counts = Counts()
    gene: Counts = Counts()

    def __add__(self, other: "Accuracy") -> "Accuracy":
        return Accuracy(*(own + other.levels[level] for level, own in self.levels.items()))

    @property
    def levels(self) -> dict[str, Counts]:
        return {level: getattr(self, level) for level in LEVELS}


class _Structure(NamedTuple):
    """What makes two genes the same. Names count only as far as they tell a family."""

    family: str | None
    exons: tuple[_Stretch, ...]
    introns: tuple[_Stretch, ...]


def compare(
    genome: Genome, reference: Iterable[Gene], predicted: Iterable[Gene], clade: Clade | None = None
) -> Accuracy:
    """Compare all the genes given. The cost grows with the exons, not with the bases.

    Strand counts at every level, and exons, introns and genes must be exact. A mitochondrial intron
    that can slide without changing the CDS is the same intron wherever it is drawn. A gene must
    also be of the same family of the clade, which is by default the general one.
    """
    clade = clade or general_clade()
    true, found = (
        {_structure(genome, gene, gene.name if gene.name in clade else None) for gene in side}
        for side in (reference, predicted)
    )
    exons = [{exon for gene in side for exon in gene.exons} for side in (true, found)]
    introns = [{intron for gene in side for intron in gene.introns} for side in (true, found)]
    wanted, got, either = (_coverage(genome, side) for side in (*exons, exons[0] | exons[1]))
    bases = Counts(wanted + got - either, wanted, got)
    return Accuracy(bases, _shared(*exons), _shared(*introns), _shared(true, found))


def same_structure(genome: Genome, one: Gene, other: Gene) -> bool:
    """Whether two genes have the same exons, but for introns that slide. Names do not count."""
    return _structure(genome, one).exons == _structure(genome, other).exons


def same_reading(genome: Genome, one: Gene, other: Gene) -> bool:
    """The same, with a stop's bases left out: records write one poly(A) stop as T, TA or TAA."""
    return one.strand is other.strand and same_structure(genome, _unstopped(one), _unstopped(other))


def _unstopped(gene: Gene) -> Gene:
    stop, exons = (gene.coding_length - gene.phase) % 3 or 3, list(gene.exons)
    last = -1 if gene.strand is Strand.FORWARD else 0
    if gene.partial_stop or len(exons[last]) <= stop:
        return gene
    start, end = exons[last].start, exons[last].end
    exons[last] = Span(start, end - stop) if last else Span(start + stop, end)
    return replace(gene, exons=tuple(exons))


def _shared(reference: Set[object], predicted: Set[object]) -> Counts:
    return Counts(len(reference & predicted), len(reference), len(predicted))


def _structure(genome: Genome, gene: Gene, family: str | None = None) -> _Structure:
    dna, size = genome.sequence, len(genome)
    edges = [edge for exon in gene.exons for edge in (exon.start, exon.end)]
    # GT-AG fixes a nuclear intron. Sliding a wrong one would move the right exon beside it.
    for at in () if genome.nuclear else range(1, len(edges) - 1, 2):
        # Slide left, until the exon before is down to one base.
        while (
            edges[at] - edges[at - 1] > 1
            and dna[(edges[at] - 1) % size] == dna[(edges[at + 1] - 1) % size]
        ):
            edges[at] -= 1
            edges[at + 1] -= 1
    parts = tuple((int(gene.strand), start % size, end - start) for start, end in pairwise(edges))
    return _Structure(family, parts[::2], parts[1::2])


def _coverage(genome: Genome, exons: Iterable[_Stretch]) -> int:
    """How many bases are coding, with the strands laid end to end."""
    size, pieces = len(genome), []
    for strand, start, length in exons:
        origin, over = size * (strand > 0), max(start + length - size, 0)
        pieces += [(origin + start, origin + start + length - over), (origin, origin + over)]
    covered = reached = 0
    for start, end in sorted(pieces):
        covered += max(end - max(start, reached), 0)
        reached = max(reached, end)
    return covered
