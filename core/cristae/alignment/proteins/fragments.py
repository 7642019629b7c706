"""Matches to a family that are no gene of it: pieces of one, and the plastid's counterpart."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cristae.alignment.plastid import plastid_pieces
from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.loci import on_genome
from cristae.alignment.proteins.scan import Anchor
from cristae.genome import Genome, Span, Strand
from cristae.genome.sequence import wrapped
from cristae.models import Model, Profile

COPY_COLUMNS = 0.75
"""Of the columns of a family's best gene, which a further copy must match too."""
LEAST_COLUMNS = 0.55
"""Of a short protein of the family, which even the best must match where fragments abound."""
LEAST_STRAY = 60.0
"""Nats for an anchor outside the genes to be marked: some 25 residues."""
FOREIGN_SHARE = 0.5
"""Of the nats a residue that the genome's genes score. Their pieces score as they do."""


class Fragment(NamedTuple):
    """It is `foreign` if it is the plastid's counterpart of the family."""

    family: str
    span: Span
    strand: Strand
    foreign: bool


class Sorter:
    """Tells the genes from the fragments among the alignments of one genome."""

    def __init__(self, genome: Genome, model: Model, alignments: Sequence[Alignment]) -> None:
        self._genome, self._model = genome, model
        by_score = sorted(alignments, key=lambda each: each.best.score)
        self._best = {each.family: each.best for each in by_score}
        self.plastid = plastid_pieces(genome, model.plastid)
        self._least_rate = -np.inf
        if model.clade.has_fragments and alignments:
            usual = np.median([each.gains.mean() for each in self._best.values()])
            self._least_rate = FOREIGN_SHARE * float(usual)

    def fragment(self, alignment: Alignment) -> Fragment | None:
        """None for a gene. One that a contig's end cuts is a gene."""
        genome, found = self._genome, alignment.best
        gene = found.gene
        cut = not genome.circular and (gene.span.start < 3 or gene.span.end > len(genome) - 3)
        first, last = int(found.positions.min()), int(found.positions.max())
        span = Span(first, last + 3) if gene.strand is Strand.FORWARD else Span(first - 2, last + 1)
        foreign = self._is_foreign(span, float(found.gains.mean()))
        if foreign or (not cut and self._is_short(alignment)):
            return Fragment(alignment.family, wrapped(span, genome), gene.strand, foreign)
        return None

    def strays(
        self, matches: Iterable[tuple[str, Sequence[Anchor]]], taken: Sequence[Span]
    ) -> list[Fragment]:
        """The families' strong anchors that lie outside the `taken` spans and each other."""
        genome = self._genome
        strong = [(a, family) for family, own in matches for a in own if a.score >= LEAST_STRAY]
        fragments, covered = [], np.zeros(len(genome), bool)
        for piece in (piece for span in taken for piece in genome.pieces(span)):
            covered[piece.start : piece.end] = True
        for anchor, family in sorted(strong, key=lambda each: -each[0].score):
            span = wrapped(on_genome(genome, anchor.strand, anchor.start, anchor.end), genome)
            bases = np.arange(span.start, span.end) % len(genome)
            if covered[bases].mean() < 0.5:
                foreign = self._is_foreign(span, anchor.score / anchor.length)
                fragments.append(Fragment(family, span, anchor.strand, foreign))
                covered[bases] = True
        return fragments

    def _is_foreign(self, span: Span, rate: float) -> bool:
        inside = sum(self._genome.overlap(span, piece) for piece in self.plastid)
        return rate < self._least_rate or (2 * inside > len(span) and rate < 1.5 * self._least_rate)

    def _is_short(self, alignment: Alignment) -> bool:
        found, leader = alignment.best, self._best[alignment.family]
        matched, strewn = len(found.columns), self._model.clade.has_fragments
        shortest = _short_length(self._model.profile_of(alignment.family), alignment.columns)
        if strewn and matched < LEAST_COLUMNS * shortest:
            return True
        # The halves of a split gene match other columns, and each is a gene.
        if found is leader or 2 * len(np.intersect1d(found.columns, leader.columns)) <= matched:
            return False
        # A chimeric ORF reaches a usual length by a false intron or frameshift.
        mended = strewn and len(found.gene.exons) != len(leader.gene.exons)
        return mended or matched < COPY_COLUMNS * min(len(leader.columns), shortest)


def _short_length(profile: Profile | None, columns: int) -> float:
    """What a tenth of the family's proteins fall short of, if that is less than `columns`."""
    references = profile and profile.references
    return min(columns, float(np.quantile(references.ends[:, 2], 0.1))) if references else columns
