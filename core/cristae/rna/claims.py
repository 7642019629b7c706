"""The places that accepted calls have taken, so that a rival is tested against its neighbours."""

from collections import defaultdict

from cristae.genome import Genome, Span

BIN = 256
"""Bases. It sets only the speed: a tRNA lies in one or two bins, and so do few others."""


class Claims:
    def __init__(self, genome: Genome) -> None:
        self._genome = genome
        self._bins: dict[int, list[Span]] = defaultdict(list)

    def add(self, span: Span) -> None:
        for number in self._bins_of(span):
            self._bins[number].append(span)

    def overlaps(self, span: Span) -> list[int]:
        """The bases that a span shares with each claim near it, which may be none."""
        near = {other for number in self._bins_of(span) for other in self._bins[number]}
        return [self._genome.overlap(span, other) for other in near]

    def _bins_of(self, span: Span) -> list[int]:
        pieces = self._genome.pieces(span)
        return [n for piece in pieces for n in range(piece.start // BIN, piece.end // BIN + 1)]
