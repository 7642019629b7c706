"""From the traceback of a spliced alignment to a gene, with the codons that it matches."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from cristae.alignment.proteins.spliced import MATCH, BandProblem, begins_partial
from cristae.genome import Gene, IntronGroup, Strand
from cristae.kernel import kernel
from cristae.models import Profile
from cristae.models.profile import REACH
from cristae.models.reading import Reading

_BEYOND_REACH = -0.1
"""For each residue by which a protein stops short of a landmark, or outruns the table."""
_GROUPS = tuple(IntronGroup)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One structure for a gene.

    For each matched codon in reading order, `columns` has its profile column, `positions` its
    first base (unwrapped like the gene's exons) and `gains` its score.
    """

    gene: Gene
    score: float
    columns: np.ndarray = field(repr=False)
    positions: np.ndarray = field(repr=False)
    gains: np.ndarray = field(repr=False)


class Path:
    """Of the steps that `trace` gives, and the row of the endings that they lead to."""

    def __init__(self, problem: BandProblem, steps: np.ndarray, ending: np.ndarray) -> None:
        self.partial_start, self.partial_stop = begins_partial(steps), bool(ending[4])
        matches, introns, self.gains = _read(
            steps, MATCH, problem.bases, problem.residue_of, problem.emit
        )
        self.columns, self.firsts, self.numbers = matches
        self.groups = introns[:, 2].tolist()
        self.edges = [int(steps[-1, 2]), *introns[:, :2].ravel().tolist(), int(ending[3])]

    @property
    def is_a_gene(self) -> bool:
        return all(left < right for left, right in pairwise(self.edges))

    def length_score(self, profile: Profile, subfamily: int) -> float:
        """How usual the distances from the protein's ends to the profile's landmarks are."""
        residues = (sum(self.edges[1::2]) - sum(self.edges[::2])) // 3 - (not self.partial_stop)
        score = 0.0
        for side, partial in enumerate((self.partial_start, self.partial_stop)):
            landmark = int(profile.landmarks[side])
            nearest = np.abs(self.columns - landmark).argmin()
            number = int(self.numbers[nearest]) + landmark - int(self.columns[nearest])
            reach = residues - 1 - number if side else number
            within = min(max(reach, 0), REACH - 1)
            if not partial:
                beyond = _BEYOND_REACH * abs(reach - within)
                score += profile.reaches[subfamily, side, within] + beyond
        return score

    def candidate(self, reading: Reading, family: str, score: float) -> Candidate:
        strand = reading.strand
        exons = list(map(reading.on_genome, self.edges[::2], self.edges[1::2]))[::strand]
        shift = reading.genome.wrap(exons[0].start) - exons[0].start
        gene = Gene(
            name=family,
            strand=strand,
            exons=tuple(exon.shifted(shift) for exon in exons) if shift else tuple(exons),
            groups=tuple(_GROUPS[group] for group in self.groups[::strand]),
            partial_start=self.partial_start,
            partial_stop=self.partial_stop,
        )
        origin = reading.span.start if strand is Strand.FORWARD else reading.span.end - 1
        positions = origin + shift + int(strand) * self.firsts
        return Candidate(gene, float(score), self.columns, positions, self.gains)


@kernel
def _read(
    steps: np.ndarray, match: int, bases: np.ndarray, residue_of: np.ndarray, emit: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """In reading order: the matched codons, the introns, and what each of those codons scores.

    A codon has its column, first base and number, and an intron its donor, acceptor and group.
    """
    matches, introns = np.empty((3, len(steps)), np.int64), np.empty((len(steps), 3), np.int64)
    gains, matched, crossed, skipped = np.empty(len(steps), np.float32), 0, 0, steps[-1, 2]
    for index in range(len(steps) - 1, 0, -1):
        # A step holds the cell that it leaves and the intron that it crosses.
        first, donor, acceptor = int(steps[index, 2]), int(steps[index, 4]), int(steps[index, 5])
        jump = acceptor - donor
        if steps[index - 1, 1] == match:
            column = int(steps[index - 1, 3])
            second, third = first + 1 + jump * (donor == first + 1), first + 2 + jump
            gains[matched] = emit[residue_of[bases[first], bases[second], bases[third]], column]
            matches[0, matched], matches[1, matched] = column, first
            matches[2, matched] = (first - skipped) // 3
            matched += 1
        if donor >= 0:
            introns[crossed, 0], introns[crossed, 1] = donor, acceptor
            introns[crossed, 2] = steps[index, 6]
            crossed, skipped = crossed + 1, skipped + jump
    return matches[:, :matched].copy(), introns[:crossed], gains[:matched].copy()
