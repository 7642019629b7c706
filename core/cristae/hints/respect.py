"""Comparing hints with an annotation."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from cristae.genome import Gene, Genome, Strand
from cristae.hints.hint import Hint, Interval, Label

STATES = 9
"""What a hint can tell apart: intergenic, an intron on each strand, an exon in each of 6 frames."""
INTERGENIC_STATE = 0
ANY_STATE = (1 << STATES) - 1


def intron_state(strand: Strand) -> int:
    return 1 if strand is Strand.FORWARD else 2


def exon_state(strand: Strand, frame: int) -> int:
    """`frame` is the position, modulo 3, of the boundaries between codons."""
    return (3 if strand is Strand.FORWARD else 6) + frame


@cache
def allowed_states(label: Label, strand: Strand | None, frame: int | None) -> int:
    """A bit for each state that an interval allows."""
    states = [INTERGENIC_STATE] if Label.INTERGENIC in label else []
    for way in Strand if strand is None else (strand,):
        if Label.INTRON in label:
            states.append(intron_state(way))
        if Label.EXON in label:
            states += [exon_state(way, f) for f in range(3) if frame in (None, f)]
    return sum(1 << state for state in states)


def interval_states(part: Interval, shift: int = 0) -> int:
    """The states that an interval allows once it has moved by `shift` bases."""
    frame = part.frame
    return allowed_states(part.label, part.strand, None if frame is None else (frame + shift) % 3)


class Labelling:
    """The states of each base under an annotation. Where genes overlap, a base has both."""

    def __init__(self, genome: Genome, genes: Iterable[Gene]) -> None:
        size = len(genome)
        # Two turns of a circle, for hints are unwrapped.
        self._states = np.zeros(size * (2 if genome.circular else 1), np.uint16)
        self._lefts: set[int] = set()
        self._rights: set[int] = set()
        for gene in genes:
            whole = Hint.of_gene(gene, "")
            for turn in (-size, 0, size) if genome.circular else (0,):
                self._paint(whole, turn)
        self._states[self._states == 0] = 1 << INTERGENIC_STATE

    def _paint(self, gene: Hint, turn: int) -> None:
        for part in gene.intervals:
            start, end = max(part.span.start + turn, 0), max(part.span.end + turn, 0)
            self._states[start:end] |= interval_states(part, turn)
        if gene.opens:
            self._lefts.add(gene.span.start + turn)
        if gene.closes:
            self._rights.add(gene.span.end + turn)

    def first_break(self, hint: Hint) -> int | None:
        """The leftmost base, unwrapped, at which the genes leave a hint; None if they do not."""
        if hint.opens and hint.span.start not in self._lefts:
            return hint.span.start
        for part in hint.intervals:
            agrees = self._states[part.span.start : part.span.end] & interval_states(part)
            if not agrees.all():
                return part.span.start + int(np.argmax(agrees == 0))
        return hint.span.end - 1 if hint.closes and hint.span.end not in self._rights else None
