"""What the alignments and genes of one source say of each other."""

from collections.abc import Iterable, Sequence

import numpy as np

from cristae.formats.evidence.match import EXON, INTRON, Block, EvidenceMatch
from cristae.genome import Genome, Strand
from cristae.genome.feature_location import LONGEST_CIS

NESTED_SHARE = 1 / 3
"""Of its exons. An intron's ORF may begin with all of its host's exons so far."""


def shares(matches: Sequence[EvidenceMatch]) -> list[float]:
    """One over the number of matches at each one's place and strand.

    An aligner repeats its mistakes with each relative's protein, so ten know little more than one.
    """
    exons = [_blocks(match) for match in matches]
    piles = {
        strand: _Pile(
            b for m, own in zip(matches, exons, strict=True) if m.strand is strand for b in own
        )
        for strand in Strand
    }
    return [
        1 / max(round(piles[match.strand or Strand.FORWARD].mean(own)), 1)
        for match, own in zip(matches, exons, strict=True)
    ]


def nested(matches: Sequence[EvidenceMatch], genome: Genome) -> list[bool]:
    """Whether each lies in the introns of others, as a mitochondrial intron's ORF does."""
    if genome.nuclear:
        return [False] * len(matches)
    turns = (-len(genome), 0, len(genome)) if genome.circular else (0,)
    introns = [
        (start + turn, end + turn)
        for match in matches
        for start, end, label, _ in match.pieces
        if label is INTRON and end - start <= LONGEST_CIS
        for turn in turns
    ]
    pile = _Pile(introns, most=1)
    return [pile.mean(_blocks(match)) > NESTED_SHARE for match in matches]


def _blocks(match: EvidenceMatch) -> list[Block]:
    return [piece[:2] for piece in match.pieces if piece[2] is EXON]


class _Pile:
    """How many blocks lie over each base, counted up to `most`."""

    def __init__(self, blocks: Iterable[Block], most: int | None = None) -> None:
        edges = np.array([*blocks, (0, 0)], np.int64).ravel()
        order = np.argsort(edges, kind="stable")
        depths = np.cumsum(np.tile([1, -1], len(edges) // 2)[order]).clip(0, most)
        self._edges = edges[order]
        self._sums = np.append(0, np.cumsum(depths[:-1] * np.diff(self._edges))).astype(float)
        self._edges = self._edges.astype(float)

    def mean(self, blocks: Sequence[Block]) -> float:
        if not blocks:
            return 0.0
        edges = np.array(blocks, float)
        sums = np.interp(edges, self._edges, self._sums)
        return float(np.diff(sums).sum() / np.diff(edges).sum())
