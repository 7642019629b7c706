"""What RNA reads say of the editing of each coding C."""

from collections.abc import Iterator, Sequence

import numpy as np

from cristae.genome import Strand
from cristae.hints.reads import Molecule, ReadSet

Place = int
"""A base as one strand reads it: counted from 1, and negative on the reverse strand."""

FAIR_SHARE = 1 / 3
"""Of the reads, for an edit that was not predicted to change the protein. Many are rarer."""
GOOD_DEPTH = 12
"""Reads that must all but lack an edit to refute it. Of fewer, one made in half may go uncalled."""
DEPTH_AT_AN_END = 50
"""The same for an edit that makes a start or a stop. The gene rests on it, and it may be rare."""

_STRANDS = {("C", "T"): Strand.FORWARD, ("G", "A"): Strand.REVERSE}


class ReadEdits:
    """`seen` has the Cs that some reads have as U, and `usual` those that a fair share have.

    DNA reads say nothing.
    """

    def __init__(self, libraries: Sequence[ReadSet]) -> None:
        of_rna = [each for each in libraries if each.molecule is Molecule.RNA]
        shares = [pair for library in of_rna for pair in _shares(library)]
        self.seen = {place for place, _ in shares}
        self.usual = {place for place, share in shares if share >= FAIR_SHARE}
        # Each library's mismatches are called alone, so the depths do not add up.
        depths = [each.coverage for each in of_rna]
        self._depth = np.max(depths, axis=0) if depths else None

    def refute(self, place: Place, *, at_an_end: bool) -> bool:
        """Whether enough reads have the base, and have it unedited."""
        if self._depth is None or place in self.seen:
            return False
        least = DEPTH_AT_AN_END if at_an_end else GOOD_DEPTH
        return bool(self._depth[abs(place) - 1] >= least)


def _shares(library: ReadSet) -> Iterator[tuple[Place, float]]:
    """One mismatch may hold several edits side by side."""
    size = len(library.coverage)
    for each in library.mismatches:
        if len(each.genome_bases) == len(each.read_bases):
            changes = zip(each.genome_bases, each.read_bases, strict=True)
            for at, change in enumerate(changes, each.position):
                if change in _STRANDS:
                    yield (at % size + 1) * _STRANDS[change], each.share
