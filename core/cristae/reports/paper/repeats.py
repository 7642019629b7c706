"""The repeats of a sequence: perfect tandem ones, and pairs of dispersed copies."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from cristae.alignment.dna import FIRST, LENGTH, SAME, SECOND
from cristae.comparison.matches import find_matches
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode

LEAST_COPIES = (10, 5, 4, 3, 3, 3)
"""Of a microsatellite, by the length of its unit: MISA's usual settings for organelles."""
LONGEST_UNIT, SHORTEST_TANDEM = 200, 24
"""Bases. A longer unit than six needs two copies, and this many bases in all."""
SHORTEST_DISPERSED, LEAST_IDENTITY = 30, 0.9
MOST_DISPERSED = 1000
"""Pairs on a sequence. The longest are kept, for a family of n copies has n² pairs."""


class RepeatKind(StrEnum):
    MICROSATELLITE = "microsatellite"
    TANDEM = "tandem"
    DIRECT = "direct"
    INVERTED = "inverted"


class Repeat(NamedTuple):
    """A tandem one has its `unit`. A dispersed one has its `other` copy, which lies further on."""

    kind: RepeatKind
    span: Span
    unit: str = ""
    other: Span | None = None
    identity: float = 1.0


def repeats_of(genome: Genome) -> list[Repeat]:
    """By kind and position. One that runs over the origin is seen as two."""
    found = [*tandem_repeats(genome.sequence), *dispersed_repeats(genome)]
    return sorted(found, key=lambda each: (list(RepeatKind).index(each.kind), each.span))


def tandem_repeats(dna: str) -> Iterator[Repeat]:
    """Each longest stretch of whole copies, under its shortest unit."""
    bases = encode(dna)
    known = bases < UNKNOWN_BASE
    for size in range(1, min(LONGEST_UNIT, len(dna) // 2) + 1):
        small = size <= len(LEAST_COPIES)
        copies = LEAST_COPIES[size - 1] if small else max(2, -(-SHORTEST_TANDEM // size))
        alike = np.concatenate([[False], (bases[size:] == bases[:-size]) & known[size:], [False]])
        starts, ends = np.flatnonzero(alike[1:] != alike[:-1]).reshape(-1, 2).T
        long = ends - starts >= (copies - 1) * size
        for start, end in zip(starts[long].tolist(), ends[long].tolist(), strict=True):
            unit = dna[start : start + size]
            if (unit + unit).find(unit, 1) == size:
                span = Span(start, start + size + (end - start) // size * size)
                yield Repeat(RepeatKind.MICROSATELLITE if small else RepeatKind.TANDEM, span, unit)


def dispersed_repeats(genome: Genome) -> list[Repeat]:
    """Matches without gaps that chance would not give, whose copies do not overlap."""
    pairs = {}
    for strand, rows in find_matches(genome).rows.items():
        kind = RepeatKind.DIRECT if strand is Strand.FORWARD else RepeatKind.INVERTED
        good = rows[:, SAME] >= LEAST_IDENTITY * rows[:, LENGTH]
        kept = rows[good & (rows[:, LENGTH] >= SHORTEST_DISPERSED)]
        for first, second, size, same in kept[:, [FIRST, SECOND, LENGTH, SAME]].tolist():
            second = second if strand is Strand.FORWARD else len(genome) - second - size
            # Each pair is found from both of its copies.
            if first + size <= second:
                copies = Span(first, first + size), Span(second, second + size)
                pairs[kind, copies] = Repeat(kind, copies[0], "", copies[1], same / size)
    return sorted(pairs.values(), key=lambda each: -len(each.span))[:MOST_DISPERSED]
