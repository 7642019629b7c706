"""Counting what two annotations of a genome share, at four levels."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from cristae.genome import Feature, Gene, Genome, Span, Strand
from cristae.genome.clade import Clade, general_clade
from cristae.genome.feature_genes import as_trans_spliced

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
    genome: Genome,
    reference: Iterable[Gene | Feature],
    predicted: Iterable[Gene | Feature],
    clade: Clade | None = None,
) -> Accuracy:
    """Compare all the genes given. The cost grows with the exons, not with the bases.

    Strand counts at every level, and exons, introns and genes must be exact. A mitochondrial intron
    that can slide without changing the CDS is the same intron wherever it is drawn. A gene must
    also be of the same family of the clade, which is by default the general one. A gene in several
    runs is given as its CDS. It counts once, and a trans-splice is no intron.
    """
    clade = clade or general_clade()
    true, found = (
        {_named_structure(genome, gene, clade) for gene in side} for side in (reference, predicted)
    )
    exons = [{exon for gene in side for exon in gene.exons} for side in (true, found)]
    introns = [{intron for gene in side for intron in gene.introns} for side in (true, found)]
    wanted, got, either = (_coverage(genome, side) for side in (*exons, exons[0] | exons[1]))
    bases = Counts(wanted + got - either, wanted, got)
    return Accuracy(bases, _shared(*exons), _shared(*introns), _shared(true, found))


def same_structure(genome: Genome, one: Gene, other: Gene) -> bool:
    """Whether two genes have the same exons, but for introns that slide. Names do not count."""
    return _structure(genome, one).exons == _structure(genome, other).exons


def same_parts(genome: Genome, one: Feature, other: Feature) -> bool:
    """The same for two features, which may be in several runs or go on in another record."""
    if not (one.runs and other.runs):
        return one.parts == other.parts
    if one.has("trans_splicing") != other.has("trans_splicing"):
        one, other = as_trans_spliced(one, genome), as_trans_spliced(other, genome)
    return _of_runs(genome, one.runs).exons == _of_runs(genome, other.runs).exons


def same_reading(genome: Genome, one: Gene, other: Gene) -> bool:
    """As `same_structure`, but for the stop: records write one poly(A) stop as T, TA or TAA."""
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


def _named_structure(genome: Genome, gene: Gene | Feature, clade: Clade) -> _Structure:
    runs = gene.local_runs if isinstance(gene, Feature) else (gene,)
    return _of_runs(genome, runs)._replace(family=runs[0].name if runs[0].name in clade else None)


def _of_runs(genome: Genome, runs: Sequence[Gene]) -> _Structure:
    """A trans-splice slides as an intron does, and here as far as it can towards the 5' end."""
    if len(runs) == 1:
        return _structure(genome, runs[0])
    slid = list(runs)
    for at in range(1, len(slid)):
        while (moved := _slid_by_one(genome, slid[at - 1], slid[at])) is not None:
            slid[at - 1 : at + 1] = moved
    each = [_structure(genome, run) for run in slid]
    return _Structure(
        None,
        tuple(sorted(exon for run in each for exon in run.exons)),
        tuple(intron for run in each for intron in run.introns),
    )


def _slid_by_one(genome: Genome, first: Gene, second: Gene) -> tuple[Gene, Gene] | None:
    """With the last base of one run given to the next, if that has the same base before it."""
    last, following = first.exons[:: first.strand][-1], second.exons[:: second.strand][0]
    if len(last) == 1:
        return None
    shorter = Span(last.start + (first.strand < 0), last.end - (first.strand > 0))
    longer = Span(following.start - (second.strand > 0), following.end + (second.strand < 0))
    if genome.fetch(last, first.strand)[-1] != genome.fetch(longer, second.strand)[0]:
        return None
    return (
        replace(first, exons=tuple(shorter if exon is last else exon for exon in first.exons)),
        replace(second, exons=tuple(longer if e is following else e for e in second.exons)),
    )


def _structure(genome: Genome, gene: Gene) -> _Structure:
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
    return _Structure(None, parts[::2], parts[1::2])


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
