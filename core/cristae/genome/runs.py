"""What lies between the parts of a feature, and the runs of exons that this leaves."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from itertools import pairwise

from cristae.genome.feature_location import LONGEST_CIS, Part
from cristae.genome.gene import Gene
from cristae.genome.location import Span

LONGEST_SKIP = 2
"""Bases. A ribosome skips one or two to change its frame, and no intron is so short."""


class Gap(Enum):
    """How a feature goes on from one part to the next."""

    NONE = "none"
    INTRON = "intron"
    SKIP = "skipped bases"
    REREAD = "bases read twice"
    TRANS = "trans-splice"


def gap_between(first: Part, second: Part, *, trans_spliced: bool = False) -> Gap:
    """For two parts in reading order. `trans_spliced` is whether their feature says that it is."""
    left, right = (first.span, second.span)[:: first.strand]
    size = right.start - left.end
    if (first.remote, first.strand) != (second.remote, second.strand) or right.start <= left.start:
        return Gap.TRANS
    if size <= 0:
        return Gap.REREAD if size else Gap.NONE
    if size <= LONGEST_SKIP:
        return Gap.SKIP
    return Gap.TRANS if trans_spliced and size > LONGEST_CIS else Gap.INTRON


def is_skip(gap: Span) -> bool:
    """Whether a gap between two exons of a CDS is a frameshift, and no intron."""
    return len(gap) <= LONGEST_SKIP


def runs_of(
    name: str, parts: Sequence[Part], phase: int, *, trans_spliced: bool
) -> tuple[Gene, ...]:
    """The parts as pieces of a gene, from 5' to 3', each in its frame and open towards the next.

    A trans-splice or a re-read base begins a new run. There is none if any part is inexact.
    """
    if any(part.remote or part.between or part.vague for part in parts):
        return ()
    chains = [[parts[0]]]
    for before, part in pairwise(parts):
        gap = gap_between(before, part, trans_spliced=trans_spliced)
        if gap in (Gap.TRANS, Gap.REREAD):
            chains.append([])
        if gap is Gap.NONE:
            left, right = (chains[-1].pop(), part)[:: part.strand]
            span = Span(left.span.start, right.span.end)
            part = Part(span, part.strand, left.open_left, right.open_right)
        chains[-1].append(part)
    runs = []
    for chain in chains:
        strand = chain[0].strand
        opens = chain is not chains[0] or chain[0].open_start
        closes = chain is not chains[-1] or chain[-1].open_stop
        exons = tuple(part.span for part in chain[::strand])
        runs.append(Gene(name, strand, exons, (), phase, opens, closes))
        phase = (phase - runs[-1].coding_length) % 3
    return tuple(runs)


def parts_of(runs: Sequence[Gene]) -> tuple[Part, ...]:
    """The exons from 5' to 3', with an end open where the first or the last run has it so."""
    parts = [Part(exon, run.strand) for run in runs for exon in run.exons[:: run.strand]]
    parts[0] = parts[0].opened(start=runs[0].partial_start)
    parts[-1] = parts[-1].opened(start=parts[-1].open_start, stop=runs[-1].partial_stop)
    return tuple(parts)


def extents(parts: Sequence[Part], gaps: Sequence[Gap]) -> list[Part]:
    """From 5' to 3', the stretches that are each one transcript, with their introns."""
    found = [parts[0]]
    for other, gap in zip(parts[1:], gaps, strict=True):
        if gap is Gap.TRANS:
            found.append(other)
        else:
            spans = found[-1].span, other.span
            found[-1] = replace(other, span=Span(min(spans).start, max(spans).end))
    return found
