"""A library's junctions and sampled reads, laid out as arrays that a track can cull and draw."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from cristae.genome import Gene, Genome, Span
from cristae.genome.runs import is_skip
from cristae.hints.reads import AlignedRead, Junction, Mismatch, Molecule, ReadSet, same_splices
from cristae_workbench.state.layout import stack

_MOST_LEVELS = 3
"""Of arcs above each other. The weaker ones of a deeper pile share the highest."""
_BETWEEN_READS = 3
"""Bases, so that neighbours in a row do not look like one read."""
_FEWEST_UNSPLICED = 3
"""Reads in an intron, below which it says nothing that none is spliced there."""

Place = tuple[int, int]
"""An intron's first base, within the first turn, and its length."""


class KnownIntron(NamedTuple):
    """`number` counts from the left, from 0."""

    gene: Gene
    number: int


class Arc(NamedTuple):
    """A junction as it is drawn: at the annotation's `intron`, if that gives the same RNA.

    An intron that no read is spliced at has one too, with a `level` of 0. The others' begin at 1.
    """

    junction: Junction
    span: Span
    level: int
    intron: KnownIntron | None


def introns_of(shapes: Iterable[Gene], genome: Genome) -> dict[Place, KnownIntron]:
    """An ORF may share its host's first introns, so the gene with the most has them."""
    return {
        _place(span, genome): KnownIntron(gene, index)
        for gene in sorted(shapes, key=lambda gene: len(gene.exons))
        for index, span in enumerate(gene.introns)
        if not is_skip(span)
    }


def _place(span: Span, genome: Genome) -> Place:
    return genome.wrap(span.start), len(span)


class JunctionLayout:
    """What does not depend on the annotation is worked out once, for a drag changes that often."""

    def __init__(self, reads: ReadSet, genome: Genome) -> None:
        self._reads, self._genome = reads, genome
        held = (each for each in reads.junctions if genome.holds(each.span))
        self._junctions = sorted(held, key=lambda each: (each.places > 1, -each.reads))
        spans = [each.span for each in self._junctions]
        self._levels = [row + 1 for row in stack(spans, genome, _MOST_LEVELS)]
        self._numbers = {
            _place(same, genome): number
            for number, span in reversed(list(enumerate(spans)))
            for same in same_splices(genome, span)
        }

    @property
    def levels(self) -> int:
        return max(self._levels, default=0)

    def arcs(self, introns: Mapping[Place, KnownIntron]) -> list[Arc]:
        """The strongest first. Of places that fit the same reads, the annotation's stands alone."""
        pairs = zip(self._junctions, self._levels, strict=True)
        arcs = [Arc(junction, junction.span, level, None) for junction, level in pairs]
        for (start, length), intron in introns.items():
            span = Span(start, start + length)
            if (number := self._numbers.get((start, length))) is not None:
                arcs[number] = arcs[number]._replace(span=span, intron=intron)
            elif self._reads.molecule is not Molecule.DNA:
                junction = self._reads.junction_at(span, self._genome)
                if junction.unspliced >= _FEWEST_UNSPLICED:
                    arcs.append(Arc(junction, span, 0, intron))
        chosen = [arc.span for arc in arcs if arc.intron and arc.junction.places > 1]

        def passed_over(arc: Arc) -> bool:
            spare = arc.junction.places > 1 and not arc.intron
            return spare and any(self._genome.overlap(arc.span, span) for span in chosen)

        return [arc for arc in arcs if not passed_over(arc)]


@dataclass(frozen=True, eq=False)
class Pile:
    """Reads in rows. Each table has a line for each thing: its start, its end, its read's row.

    `spans` has the lines of `reads`, and `gaps` those of their introns. `changes` has those of
    `mismatches`, which are all the reads' own.
    """

    reads: Sequence[AlignedRead]
    spans: np.ndarray
    blocks: np.ndarray
    gaps: np.ndarray
    mismatches: Sequence[Mismatch]
    changes: np.ndarray

    @classmethod
    def of(cls, reads: Sequence[AlignedRead], genome: Genome) -> "Pile":
        spans = [read.span for read in reads]
        placed = list(zip(reads, _rows(spans, len(genome)), strict=True))
        blocks = _table((b.start, b.end, row) for read, row in placed for b in read.blocks)
        last = np.cumsum([len(read.blocks) for read in reads], dtype=int) - 1
        gaps = np.column_stack([blocks[:, 1], np.roll(blocks[:, 0], -1), blocks[:, 2]])
        return cls(
            reads,
            _table((s.start, s.end, row) for s, (_, row) in zip(spans, placed, strict=True)),
            blocks,
            np.delete(gaps, last, axis=0),
            [each for read in reads for each in read.mismatches],
            _table((m.position, m.end, row) for read, row in placed for m in read.mismatches),
        )

    @property
    def depth(self) -> int:
        return int(self.spans[:, 2].max(initial=-1)) + 1


def _table(lines: Iterable[tuple[int, int, int]]) -> np.ndarray:
    return np.fromiter(lines, np.dtype((np.int64, 3))).reshape(-1, 3)


def _rows(spans: Sequence[Span], size: int) -> list[int]:
    """The first free row for each. One that runs over the origin takes its row there too."""
    rows, firsts = [0] * len(spans), list[int]()
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    over = [number for number, span in enumerate(spans) if span.end > size]
    for row, number in enumerate(over):
        rows[number] = row
        firsts.append(spans[number].start)
        heappush(busy, (spans[number].end - size, row))
    others = set(range(len(spans))).difference(over)
    for number in sorted(others, key=lambda number: (spans[number].start, number)):
        span, too_near = spans[number], []
        while busy and busy[0][0] + _BETWEEN_READS <= span.start:
            heappush(free, heappop(busy)[1])
        while free and free[0] < len(over) and span.end + _BETWEEN_READS > firsts[free[0]]:
            too_near.append(heappop(free))
        rows[number] = heappop(free) if free else len(busy) + len(too_near)
        heappush(busy, (span.end, rows[number]))
        for row in too_near:
            heappush(free, row)
    return rows
