"""The ways in which a stretch of DNA can be spliced to give a stretch of RNA.

Both are text, read 5' to 3'. They begin alike and end alike, with the introns between.
"""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from cristae.alignment.reads.chains import SHORTEST_INTRON
from cristae.genome.splicing import rule_of_ends

SHORTEST_EXON = 3
SURE_EXON = 12
"""Bases that chance does not put into an intron, so that their junctions need fit no rule."""
EDGE = 3
"""Bases at each end of the RNA that are surely exon."""
LONGEST_SLIDE = 10
MOST_DRIFT = 2
"""Bases by which the reads' errors may have changed the length of an intron."""

Intron = tuple[int, int]


class Parse(NamedTuple):
    """Introns from 5' to 3', and how many of them fit no splicing rule."""

    introns: tuple[Intron, ...]
    unruly: int

    @classmethod
    def of(cls, dna: str, *introns: Intron) -> "Parse":
        return cls(introns, sum(not _fits(dna, *intron) for intron in introns))

    def spliced(self, dna: str) -> str:
        edges = 0, *(edge for intron in self.introns for edge in intron), len(dna)
        return "".join(dna[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def with_one_intron(dna: str, rna: str) -> Iterator[Parse]:
    """Each intron of about the right length that fits a rule, and those that fit the RNA best."""
    length, cuts = len(dna) - len(rna), range(EDGE, len(rna) - EDGE + 1)
    # How the count of wrong bases changes as the cut moves right.
    wrong, count = {}, 0
    for cut in cuts:
        wrong[cut] = count
        count += (rna[cut] != dna[cut]) - (rna[cut] != dna[cut + length])
    fewest = min(wrong.values())
    for cut, drift in product(cuts, range(-MOST_DRIFT, MOST_DRIFT + 1)):
        parse = Parse.of(dna, (cut, cut + length + drift))
        if not parse.unruly or (not drift and wrong[cut] == fewest):
            yield parse


def with_short_exons(dna: str, rna: str, count: int) -> Iterator[Parse]:
    """Each exact spelling of the RNA with one inner exon, or with two."""
    head, tail = _alike(dna, rna), _alike(dna[::-1], rna[::-1])
    donors = range(max(head - LONGEST_SLIDE, EDGE), min(head, len(rna) - EDGE) + 1)
    first = max(len(rna) - tail, EDGE)
    for donor, last in product(donors, range(first, min(first + LONGEST_SLIDE, len(rna) - EDGE))):
        acceptor, inner = len(dna) - len(rna) + last, rna[donor:last]
        if len(inner) < count * SHORTEST_EXON:
            continue
        if count == 1:
            for start, end in _places(dna, inner, donor, acceptor):
                parse = Parse.of(dna, (donor, start), (end, acceptor))
                if not parse.unruly or len(inner) >= SURE_EXON:
                    yield parse
        elif _may_begin(dna, donor):
            yield from _with_two(dna, inner, donor, acceptor)


def _alike(dna: str, rna: str) -> int:
    return next((at for at, base in enumerate(rna) if base != dna[at]), len(rna))


def _with_two(dna: str, inner: str, donor: int, acceptor: int) -> Iterator[Parse]:
    for cut in range(SHORTEST_EXON, len(inner) - SHORTEST_EXON + 1):
        firsts = [x for x in _places(dna, inner[:cut], donor, acceptor) if _fits(dna, donor, x[0])]
        seconds = _places(dna, inner[cut:], donor, acceptor) if firsts else ()
        for second in (x for x in seconds if _fits(dna, x[1], acceptor)):
            for first in firsts:
                if second[0] - first[1] >= SHORTEST_INTRON and _fits(dna, first[1], second[0]):
                    exons = (0, donor), first, second, (acceptor, len(dna))
                    yield Parse(tuple((a[1], b[0]) for a, b in pairwise(exons)), 0)


def _places(dna: str, exon: str, donor: int, acceptor: int) -> Iterator[tuple[int, int]]:
    at = donor + SHORTEST_INTRON - 1
    while (at := dna.find(exon, at + 1, acceptor - SHORTEST_INTRON)) >= 0:
        yield at, at + len(exon)


def _fits(dna: str, start: int, end: int) -> bool:
    return rule_of_ends(dna[start - 1 : start + 5], dna[end - 1]) is not None


def _may_begin(dna: str, start: int) -> bool:
    return any(rule_of_ends(dna[start - 1 : start + 5], last) for last in "GT")
