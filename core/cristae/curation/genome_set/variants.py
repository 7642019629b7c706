"""How two structures of one gene differ, and the same difference in a related genome."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cristae.curation.structure import edges_of, fused, nearest, with_exons
from cristae.errors import EditError
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.bases import encode
from cristae.genome.splicing import fitted_rule, slid_to_rules

_FLANK = 24
"""Bases on each side of an edge by which it is found again in a relative."""
_LEAST_MATCHES = 36
"""Of those 48. AT-rich DNA reaches this by chance at about one place in a hundred million."""
_REACH = 3000
"""Bases that are searched beyond where the difference could lie."""


class Divergence(NamedTuple):
    """Bases that one structure has in its exons, and the other not. `gained` if the new has."""

    start: int
    end: int
    gained: bool


class Variation(NamedTuple):
    """`stretches` run from left to right, on the old gene's turn of the circle."""

    stretches: tuple[Divergence, ...]
    new_start: bool
    new_stop: bool

    @property
    def span(self) -> Span:
        return Span(self.stretches[0].start, self.stretches[-1].end)


def variation(genome: Genome, old: Gene, new: Gene) -> Variation:
    """Introns that only slide count as the same. The genes must be on one strand."""
    old, new = slid_to_rules(genome, old), slid_to_rules(genome, new)
    turn = nearest(genome, new.span.start, old.span.start) - new.span.start
    before, after = edges_of(old), [(a + turn, b + turn) for a, b in edges_of(new)]
    edges = sorted({edge for exon in (*before, *after) for edge in exon})
    stretches = []
    for start, end in pairwise(edges):
        had, has = (any(a <= start < b for a, b in exons) for exons in (before, after))
        if had != has:
            stretches.append(Divergence(start, end, has))
    moved = before[0][0] != after[0][0], before[-1][1] != after[-1][1]
    return Variation(tuple(stretches), *moved[:: old.strand])


def coding_offset(gene: Gene, change: Variation) -> int:
    """How many of the gene's bases come before the first that the change touches."""
    if gene.strand is Strand.FORWARD:
        return sum(max(min(exon.end, change.span.start) - exon.start, 0) for exon in gene.exons)
    return sum(max(exon.end - max(exon.start, change.span.end), 0) for exon in gene.exons)


def carried(source: Genome, old: Gene, new: Gene, genome: Genome, gene: Gene) -> Gene | None:
    """A relative's `gene`, changed as `old` was changed to `new` in the genome `source`.

    Each changed edge is found again by the bases around it. None if one is not, or if the result
    is no sound gene.
    """
    change = variation(source, old, new)
    if not change.stretches or old.strand is not new.strand:
        return None
    reach = _REACH + len(change.span)
    locus = Span(gene.span.start - reach, gene.span.end + reach)
    if genome.circular and (surplus := len(locus) - len(genome)) > 0:
        locus = Span(locus.start + surplus // 2, locus.end - surplus // 2)
    windows = sliding_window_view(encode(genome.fetch(locus, gene.strand)), 2 * _FLANK)
    exons = edges_of(gene)
    for stretch in change.stretches:
        ends = []
        for edge in stretch[:2]:
            bases = encode(source.fetch(Span(edge - _FLANK, edge + _FLANK), old.strand))
            matches = (windows == bases).sum(axis=1)
            if matches.max() < _LEAST_MATCHES or np.sum(matches == matches.max()) > 1:
                return None
            into = int(matches.argmax()) + _FLANK
            ends.append(locus.start + into if gene.strand is Strand.FORWARD else locus.end - into)
        start, end = sorted(ends)
        exons = fused([*exons, (start, end)]) if stretch.gained else [*_without(exons, start, end)]
    try:
        result = replace(with_exons(genome, gene, exons), phase=0) if exons else None
    except EditError:
        return None
    introns = len(new.introns) - len(old.introns)
    if not result or len(result.introns) - len(gene.introns) not in (0, introns):
        return None
    return result if _faults(genome, result, gene) <= _faults(source, new, old) else None


def _without(exons: list[tuple[int, int]], start: int, end: int) -> Iterator[tuple[int, int]]:
    for left, right in exons:
        pieces = (left, min(right, start)), (max(left, end), right)
        yield from ((a, b) for a, b in pieces if a < b)


def _faults(genome: Genome, gene: Gene, before: Gene) -> set[str]:
    """A relative may share those that the curator has allowed, but have no other."""
    assert genome.code
    code, cds = genetic_code(genome.code), gene.cds(genome)
    fresh = set(slid_to_rules(genome, gene).introns) - set(slid_to_rules(genome, before).introns)
    faults = {
        "no start": cds[:3] not in code.starts,
        "no stop": cds[-3:] not in code.stops or len(cds) % 3,
        "inner stop": "*" in gene.protein(genome, code),
        "odd junction": not all(fitted_rule(genome, each, gene.strand) for each in fresh),
    }
    return {name for name, found in faults.items() if found}
