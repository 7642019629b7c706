"""Anchors: ungapped matches between profiles and the six frames of a genome."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.diagonals import Diagonals
from cristae.genome import GeneticCode, Genome, Span, Strand
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Profile
from cristae.models.reading import Reading

LEAST_ANCHOR = 13.0
"""Nats. Chance gives a few dozen such matches a family in a large genome; chaining drops them."""
FORBIDDEN = -1e4
"""The score of a stop codon inside a protein."""

UNITS = 8
"""The scan counts in eighths of a nat, so that a byte holds the score of the least anchor."""


class Anchor(NamedTuple):
    """`length` codons from base `start` of a strand, read 5' to 3', match columns from `column`."""

    strand: Strand
    start: int
    column: int
    length: int
    score: float

    @property
    def end(self) -> int:
        return self.start + 3 * self.length

    @property
    def end_column(self) -> int:
        return self.column + self.length


class Frames:
    """The codons of both strands. A circle is read twice round, so that matches can cross over.

    A part of a genome is scored against the make-up of the frames that it is `like`.
    """

    def __init__(self, genome: Genome, like: "Frames | None" = None) -> None:
        self.genome = genome
        span = Span(0, len(genome) * (2 if genome.circular else 1))
        self.codons = {strand: Reading(genome, span, strand).codons for strand in Strand}
        once = (np.bincount(codons[: len(genome)], minlength=65) for codons in self.codons.values())
        self.counts: np.ndarray = like.counts if like else np.add(*once)[:64]

    def background(self, code: GeneticCode) -> np.ndarray:
        """Log frequencies of the amino acids in the genome's six frames."""
        counts = np.bincount(code.residues[:64], self.counts, STOP_RESIDUE + 1)
        # A short sequence may be little more than one gene, so an even share is mixed in.
        counts = counts + 50
        return np.log(counts / counts.sum())[:STOP_RESIDUE]

    def matched_codons(self, anchor: Anchor) -> np.ndarray:
        return self.codons[anchor.strand][anchor.start : anchor.end : 3]


def residue_scores(emissions: np.ndarray, background: np.ndarray, stop: float) -> np.ndarray:
    """Log-odds by residue and column, with rows for a stop and for an unknown residue."""
    scores = np.zeros((STOP_RESIDUE + 2, len(emissions)), np.float32)
    scores[:STOP_RESIDUE], scores[STOP_RESIDUE] = (emissions - background).T, stop
    return scores


def _diagonals(profile: Profile, background: np.ndarray, stop: float) -> Diagonals:
    scores = np.rint(residue_scores(profile.emissions[0], background, stop) * UNITS)
    return Diagonals(scores, int(LEAST_ANCHOR * UNITS))


def matches_of(
    residues: np.ndarray, profile: Profile, background: np.ndarray, stop: float
) -> np.ndarray:
    """The anchors of one row of residues, as `Diagonals.matches` gives them."""
    return _diagonals(profile, background, stop).matches(residues)


def find_anchors(
    frames: Frames, profiles: Sequence[Profile], code: GeneticCode, stop: float = FORBIDDEN
) -> list[list[Anchor]]:
    """For each profile, the local maxima along its diagonals that reach LEAST_ANCHOR."""
    background, size = frames.background(code), len(frames.genome)
    # On a circle, only matches that begin after a full protein's run-up count, for one turn.
    lead = min(3 * max(map(len, profiles), default=0), size // 2) if frames.genome.circular else 0
    readings = [
        (strand, frame, code.residues[codons[frame : size + 2 * lead : 3]])
        for strand, codons in frames.codons.items()
        for frame in range(3)
    ]

    def anchors_of(profile: Profile) -> list[Anchor]:
        diagonals = _diagonals(profile, background, stop)
        return [
            Anchor(strand, start % size, column, length, score / UNITS)
            for strand, frame, residues in readings
            for first, column, length, score in diagonals.matches(residues).tolist()
            if lead <= (start := frame + 3 * first) < lead + size
        ]

    return list(map(anchors_of, profiles))
