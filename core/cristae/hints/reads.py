"""What is kept of a library of reads once it is aligned to a genome.

Spans are unwrapped, like a gene's exons. Each method that follows an edit of the sequence takes
the genome as it was before the edit.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, TypeVar

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import reverse_complement

DEPTH = np.dtype("<u4")
"""How a depth is packed."""

MOST_READS = 0.7
"""The share from which the reads speak with one voice, for all their own errors."""

_EDITS = (("C", "T"), ("G", "A"))
_Item = TypeVar("_Item")


class Molecule(StrEnum):
    """What was sequenced. It is unknown where the reads are too few to tell."""

    RNA = "RNA"
    DNA = "DNA"
    UNKNOWN = "unknown"


class Strandedness(StrEnum):
    """How a read, or the first of two mates, lies to its transcript."""

    UNSTRANDED = "unstranded"
    SENSE = "sense"
    ANTISENSE = "antisense"


@dataclass(frozen=True, slots=True)
class Junction:
    """An intron that `reads` are spliced at, and that `unspliced` reads run into.

    `strand` is None where nothing tells it. An exon of a few bases may fit several `places`
    equally. Each is then listed, with the same reads.
    """

    span: Span
    strand: Strand | None
    reads: int
    unspliced: int = 0
    places: int = 1

    @property
    def spliced_share(self) -> float:
        return self.reads / max(self.reads + self.unspliced, 1)


@dataclass(frozen=True, slots=True)
class Mismatch:
    """From `position` on the genome has `genome_bases`, and `reads` of `depth` have `read_bases`.

    Both are of the forward strand. Where the genome has lost bases, `genome_bases` is empty and
    `read_bases` go before `position`. Where it has gained some, `read_bases` is empty.
    """

    position: int
    genome_bases: str
    read_bases: str
    reads: int = 1
    depth: int = 1

    @property
    def end(self) -> int:
        return self.position + len(self.genome_bases)

    @property
    def share(self) -> float:
        return self.reads / max(self.depth, 1)

    def likely_cause(self, molecule: Molecule) -> str:
        """In words. Most editing makes a C a U, which on the reverse strand makes a G an A."""
        if molecule is not Molecule.DNA and (self.genome_bases, self.read_bases) in _EDITS:
            return "an edited base, or an error of the assembly"
        if self.share < MOST_READS:
            return "a mixture of genomes, or errors of the reads"
        rarely = "" if molecule is Molecule.DNA else ", or unusual editing"
        return f"an error of the assembly{rarely}"


@dataclass(frozen=True, slots=True)
class AlignedRead:
    """`blocks` run from left to right, with introns between. `strand` is the read's own.

    `mismatches` are this read's alone, and are unwrapped like its blocks.
    """

    blocks: tuple[Span, ...]
    strand: Strand
    mismatches: tuple[Mismatch, ...] = ()

    @property
    def span(self) -> Span:
        return Span(self.blocks[0].start, self.blocks[-1].end)


@dataclass(frozen=True)
class ReadSet:
    """One library on one genome. Its hints are in the group `name`.

    Of the `total` reads in the library, `aligned` lie on this genome. `packed` has the depth at
    each base, as DEPTH. `sample` has some reads from all along the genome, from left to right.
    """

    name: str
    molecule: Molecule
    strandedness: Strandedness
    total: int
    aligned: int
    packed: bytes = field(repr=False)
    junctions: tuple[Junction, ...] = ()
    mismatches: tuple[Mismatch, ...] = ()
    sample: tuple[AlignedRead, ...] = field(default=(), repr=False)

    @property
    def coverage(self) -> np.ndarray:
        """The reads that have each base. A read has none of the introns that it is spliced at."""
        return np.frombuffer(self.packed, DEPTH)

    def junction_at(self, intron: Span, genome: Genome) -> Junction:
        """What the reads say of any intron, also one that none of them is spliced at.

        A junction counts wherever it gives the same RNA as this intron.
        """
        for junction in self.junctions:
            if len(junction.span) == len(intron):
                places = same_splices(genome, junction.span)
                if any(genome.wrap(each.start) == genome.wrap(intron.start) for each in places):
                    return junction
        ends = self.coverage.take([intron.start, intron.end - 1], mode="wrap")
        return Junction(intron, None, 0, round(float(ends.mean())))

    def rotated(self, origin: int, genome: Genome) -> "ReadSet":
        """On the same circle, read from the base at `origin`."""
        coverage = np.roll(self.coverage, -origin)
        return self._moved(_Move(lambda at: at - origin, genome.circular), coverage)

    def mirrored(self, genome: Genome) -> "ReadSet":
        """On the reverse complement."""
        move = _Move(lambda at: len(genome) - at, genome.circular, turned=True)
        return self._moved(move, self.coverage[::-1])

    def replaced(self, start: int, end: int, bases: str, genome: Genome) -> "ReadSet":
        """With `bases` in place of those from `start` up to `end`, within the first turn.

        Either may be none. A mismatch at those bases goes, since it spoke of the old ones.
        """
        size, growth = len(genome), len(bases) - (end - start)

        def place(at: int) -> int:
            turns, at = divmod(at, size)
            within = at + growth if at >= end and at > start else min(at, start + len(bases))
            return turns * (size + growth) + within

        def stands(mismatch: Mismatch) -> bool:
            first = mismatch.position % size
            if growth and len(mismatch.genome_bases) != len(mismatch.read_bases):
                # In a run of one letter, the same correction can be made at any base.
                last = first + len(mismatch.genome_bases)
                between = genome.sequence[min(first, start) : max(last, end)]
                if len({*between, *bases, *mismatch.read_bases}) == 1:
                    return False
            if not mismatch.genome_bases:
                return not (start < first < end or (growth and first in (start, end)))
            return first >= end or first + len(mismatch.genome_bases) <= start

        old = self.coverage
        filled = np.full(len(bases), old[min(start, size - 1)], DEPTH)
        coverage = np.concatenate([old[:start], filled, old[end:]])
        return self._moved(_Move(place, genome.circular, stands=stands), coverage)

    def _moved(self, move: "_Move", coverage: np.ndarray) -> "ReadSet":
        size = len(coverage)
        junctions = _present(move.junction(each, size) for each in self.junctions)
        mismatches = (
            replace(each, position=each.position - move.turns(each.position, size))
            for each in move.mismatches(self.mismatches)
        )
        sample = _present(move.read(each, size) for each in self.sample)
        return replace(
            self,
            packed=coverage.tobytes(),
            junctions=tuple(sorted(junctions, key=lambda each: each.span)),
            mismatches=tuple(sorted(mismatches, key=lambda each: each.position)),
            sample=tuple(sorted(sample, key=lambda each: each.blocks[0].start)),
        )


def same_splices(genome: Genome, intron: Span) -> list[Span]:
    """Each place, from left to right, at which an intron gives the same RNA."""

    def room(step: int, look: int) -> int:
        for moved in range(len(intron)):
            at = intron.start + step * moved + look
            one, other = (genome.fetch(Span(each, each + 1)) for each in (at, at + len(intron)))
            if one != other or one == "N":
                return moved
        return len(intron)

    return [intron.shifted(distance) for distance in range(-room(-1, -1), room(1, 0) + 1)]


class _Move(NamedTuple):
    """`place` takes each boundary between bases to its new one."""

    place: Callable[[int], int]
    circular: bool
    turned: bool = False
    stands: Callable[[Mismatch], bool] = lambda mismatch: True

    def turns(self, position: int, size: int) -> int:
        """The bases of the whole turns before a position."""
        return position - position % size if self.circular else 0

    def span(self, span: Span) -> Span | None:
        start, end = sorted((self.place(span.start), self.place(span.end)))
        return Span(start, end) if start < end else None

    def junction(self, junction: Junction, size: int) -> Junction | None:
        if (span := self.span(junction.span)) is None:
            return None
        strand = junction.strand.opposite if junction.strand and self.turned else junction.strand
        return replace(junction, span=span.shifted(-self.turns(span.start, size)), strand=strand)

    def mismatches(self, mismatches: Iterable[Mismatch]) -> list[Mismatch]:
        if not self.turned:
            kept = filter(self.stands, mismatches)
            # By the base at it, for a boundary stays before any bases that are added there.
            return [replace(each, position=self.place(each.position + 1) - 1) for each in kept]
        return [
            replace(
                each,
                position=self.place(each.end),
                genome_bases=reverse_complement(each.genome_bases),
                read_bases=reverse_complement(each.read_bases),
            )
            for each in mismatches
        ][::-1]

    def read(self, read: AlignedRead, size: int) -> AlignedRead | None:
        if not (blocks := sorted(_present(map(self.span, read.blocks)))):
            return None
        back = self.turns(blocks[0].start, size)
        return AlignedRead(
            tuple(block.shifted(-back) for block in blocks),
            read.strand.opposite if self.turned else read.strand,
            tuple(replace(m, position=m.position - back) for m in self.mismatches(read.mismatches)),
        )


def _present(items: Iterable[_Item | None]) -> list[_Item]:
    return [item for item in items if item is not None]
