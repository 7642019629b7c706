"""Anchors: ungapped matches between profiles and the six frames of a genome."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.genome import GeneticCode, Genome, Span, Strand
from cristae.genome.codes import STOP_RESIDUE
from cristae.kernel import kernel
from cristae.models import Profile
from cristae.models.reading import Reading

LEAST_ANCHOR = 13.0
"""Nats. Chance gives a few dozen such matches a family in a large genome; chaining drops them."""
FORBIDDEN = -1e4
"""The score of a stop codon inside a protein."""

_UNITS = 8
"""The scan counts in eighths of a nat, so that 16-bit integers hold scores to 4,000 nats."""
_CEILING = 32000
_MOST_ANCHORS = 20_000
"""For each frame. Only a repeat reaches it."""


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
    """The codons of both strands. A circle is read twice round, so that matches can cross over."""

    def __init__(self, genome: Genome) -> None:
        self.genome = genome
        span = Span(0, len(genome) * (2 if genome.circular else 1))
        self.codons = {strand: Reading(genome, span, strand).codons for strand in Strand}
        once = np.concatenate([codons[: len(genome)] for codons in self.codons.values()])
        self._counts = np.bincount(once, minlength=65)[:64]

    def background(self, code: GeneticCode) -> np.ndarray:
        """Log frequencies of the amino acids in the genome's six frames."""
        counts = np.bincount(code.residues[:64], self._counts, STOP_RESIDUE + 1)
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


def find_anchors(
    frames: Frames, profiles: Sequence[Profile], code: GeneticCode, stop: float = FORBIDDEN
) -> list[list[Anchor]]:
    """For each profile, the local maxima along its diagonals that reach LEAST_ANCHOR."""
    if not profiles:
        return []
    background, size = frames.background(code), len(frames.genome)
    wall = np.full((STOP_RESIDUE + 2, 1), FORBIDDEN)
    tables = [residue_scores(profile.emissions[0], background, stop) for profile in profiles]
    scores = np.hstack([part for table in tables for part in (wall, table)])
    scores = np.maximum(np.rint(scores * _UNITS), -_CEILING).astype(np.int16)
    firsts = np.cumsum([1] + [len(profile) + 1 for profile in profiles])
    # On a circle, only matches that begin after a full protein's run-up count, for one turn.
    lead = min(3 * max(map(len, profiles)), size // 2) if frames.genome.circular else 0
    anchors: list[list[Anchor]] = [[] for _ in profiles]
    for strand, codons in frames.codons.items():
        for frame in range(3):
            residues = code.residues[codons[frame : size + 2 * lead : 3]]
            found = _scan(residues, scores, int(LEAST_ANCHOR * _UNITS))
            for last, column, length, score in found.tolist():
                start, column = frame + 3 * (last + 1 - length), column + 1 - length
                if lead <= start < lead + size:
                    family = int(np.searchsorted(firsts, column, "right")) - 1
                    column -= int(firsts[family])
                    anchors[family].append(
                        Anchor(strand, start % size, column, length, score / _UNITS)
                    )
    return anchors


@kernel
def _advance(before: np.ndarray, scores: np.ndarray, after: np.ndarray) -> int:
    top = np.int16(0)
    for column in range(len(scores)):
        score = max(np.int16(before[column] + scores[column]), np.int16(0))
        after[column] = score = min(score, np.int16(_CEILING))
        top = max(top, score)
    return int(top)


@kernel
def _scan(residues: np.ndarray, scores: np.ndarray, least: int) -> np.ndarray:
    """Rows of last residue, last column, length and score.

    run[i, k] = max(0, run[i - 1, k - 1] + scores[residue i, k])
    """
    columns = scores.shape[1]
    before, after = np.zeros(columns + 1, np.int16), np.zeros(columns + 1, np.int16)
    found, count = np.zeros((_MOST_ANCHORS, 4), np.int64), 0
    record = np.full(len(residues) + columns, -1)  # by diagonal: its latest match
    seen = np.full(len(residues) + columns, -2)
    for at in range(len(residues)):
        if _advance(before, scores[residues[at]], after[1:]) >= least:
            for column in range(columns):
                score, diagonal = after[column + 1], at - column + columns
                if score < least:
                    continue
                if seen[diagonal] != at - 1 and count < _MOST_ANCHORS:
                    record[diagonal], count = count, count + 1
                seen[diagonal], match = at, record[diagonal]
                if match >= 0 and score > found[match, 3]:
                    found[match, 0], found[match, 1], found[match, 3] = at, column, score
        before, after = after, before
    for match in found[:count]:
        score = 0
        while score < match[3] and match[2] <= min(match[0], match[1]):
            score += scores[residues[match[0] - match[2]], match[1] - match[2]]
            match[2] += 1
    return found[:count]
