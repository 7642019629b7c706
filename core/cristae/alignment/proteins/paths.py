"""From the traceback of a spliced alignment to a gene, with the codons that it matches."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from cristae.alignment.proteins.breaks import SHORTEST_PIECE, Break, placed
from cristae.alignment.proteins.spliced import MATCH, BandProblem, begins_partial
from cristae.genome import Gene, IntronGroup, Strand
from cristae.genome.bases import reverse_complement
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.sequence import wrapped
from cristae.kernel import inner
from cristae.models import Profile
from cristae.models.profile import REACH
from cristae.models.reading import Reading

_BEYOND_REACH = -0.1
"""For each residue by which a protein stops short of a landmark, or outruns the table."""
_CROWDED = 10
"""Codons. Two breaks in long runs can cost less than the one between them that is real."""
_GROUPS = tuple(IntronGroup)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One structure for a gene.

    For each matched codon in reading order, `columns` has its profile column, `positions` its
    first base (unwrapped like the gene's exons) and `gains` its score. The gene skips bases, or
    reads through a stop, at each of its `frameshifts`. Its last exon may be longer by each of
    `other_ends`, where the stop is made in the transcript.
    """

    gene: Gene
    score: float
    columns: np.ndarray = field(repr=False)
    positions: np.ndarray = field(repr=False)
    gains: np.ndarray = field(repr=False)
    frameshifts: tuple[Frameshift, ...] = ()
    other_ends: tuple[int, ...] = ()


class Path:
    """Of the steps that `trace` gives, and the row of the endings that they lead to.

    `widths` has the bases of each broken codon, by its index among the matched ones. Those of them
    that are among the `known` are its `breaks`, and their skips are among its `edges`.
    """

    def __init__(
        self,
        problem: BandProblem,
        steps: np.ndarray,
        ending: np.ndarray,
        known: Sequence[Break] = (),
    ) -> None:
        self.partial_start, self.partial_stop = begins_partial(steps), bool(ending[4])
        matches, introns, self.gains = _read(problem, steps)
        self.columns, self.firsts, self.numbers, widths = matches
        self.widths = {int(index): int(widths[index]) for index in np.flatnonzero(widths)}
        broken = {(self.firsts[index], width) for index, width in self.widths.items()}
        by_codon = {(each.first, each.width): each for each in known}
        self.breaks = [each for codon, each in by_codon.items() if codon in broken]
        gaps = [(donor, acceptor, _GROUPS[group]) for donor, acceptor, group in introns.tolist()]
        skips = [(*each.place, None) for each in self.breaks if each.width != 3]
        ordered = sorted([*gaps, *skips], key=lambda gap: gap[0])
        self.groups = [gap[2] for gap in ordered]
        inner = (edge for gap in ordered for edge in gap[:2])
        self.edges = [int(steps[-1, 2]), *inner, int(ending[3])]

    @property
    def is_a_gene(self) -> bool:
        shortest = min(b - a for a, b in zip(self.edges[::2], self.edges[1::2], strict=True))
        return (
            all(left < right for left, right in pairwise(self.edges))
            and len(self.breaks) == len(self.widths)
            and (not self.breaks or shortest >= SHORTEST_PIECE)
        )

    @property
    def is_crowded(self) -> bool:
        """Whether two broken codons lie so close that they may stand for one."""
        return any(later - one <= _CROWDED for one, later in pairwise(self.widths))

    def placed_breaks(self, problem: BandProblem, least: float) -> list[Break]:
        """Its broken codons with `least` nats each side, moved to where a correction fits best."""
        found = (
            placed(problem, self.firsts, self.columns, self.edges, index, width)
            for index, width in self.widths.items()
            if min(self.gains[:index].sum(), self.gains[index:].sum()) >= least
        )
        return [each for each in found if each]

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
            groups=tuple(self.groups[::strand]),
            partial_start=self.partial_start,
            partial_stop=self.partial_stop,
        )
        origin = reading.span.start if strand is Strand.FORWARD else reading.span.end - 1
        positions = origin + shift + int(strand) * self.firsts
        shifts = tuple(_frameshift(reading, gene, each) for each in self.breaks)
        return Candidate(gene, float(score), self.columns, positions, self.gains, shifts)


def _frameshift(reading: Reading, gene: Gene, broken: Break) -> Frameshift:
    place, replaced = (
        wrapped(reading.on_genome(*each), reading.genome)
        for each in (broken.place, broken.replaced)
    )
    bases = "".join("ACGTN"[base] for base in broken.bases)
    if gene.strand is Strand.REVERSE:
        bases = reverse_complement(bases)
    kind = ShiftKind.LOST if broken.width < 3 else ShiftKind.GAINED
    kind = ShiftKind.STOP if broken.width == 3 else kind
    return Frameshift(gene.name, place, gene.strand, kind, replaced, bases, gene)


def _read(problem: BandProblem, steps: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """In reading order: the matched codons, the introns, and what each of those codons scores.

    A codon has its column, first base and number, and its width if it is broken and else 0. An
    intron has its donor, acceptor and group.
    """
    matches, introns = np.zeros((4, len(steps)), np.int64), np.empty((len(steps), 3), np.int64)
    gains = np.empty(len(steps), np.float32)
    codons = problem.bases, problem.residue_of, problem.emit, problem.is_stop
    matched, crossed = _read_into(*codons, steps, MATCH, matches, introns, gains)
    return matches[:, :matched].copy(), introns[:crossed], gains[:matched].copy()


@inner
def _read_into(
    bases: np.ndarray,
    residue_of: np.ndarray,
    emit: np.ndarray,
    is_stop: np.ndarray,
    steps: np.ndarray,
    match: int,
    matches: np.ndarray,
    introns: np.ndarray,
    gains: np.ndarray,
) -> tuple[int, int]:
    matched, crossed, skipped = 0, 0, steps[-1, 2]
    for index in range(len(steps) - 1, 0, -1):
        # A step holds the cell that it leaves and the intron that it crosses.
        first, donor, acceptor = int(steps[index, 2]), int(steps[index, 4]), int(steps[index, 5])
        jump = acceptor - donor
        if steps[index - 1, 1] == match:
            column = int(steps[index - 1, 3])
            second, third = first + 1 + jump * (donor == first + 1), first + 2 + jump
            width = int(steps[index - 1, 2]) - first
            matches[0, matched], matches[1, matched] = column, first
            matches[2, matched] = (first - skipped) // 3
            if donor < 0 and (width != 3 or is_stop[first]):
                gains[matched], matches[3, matched], skipped = 0, width, skipped + width % 3
            else:
                gains[matched] = emit[residue_of[bases[first], bases[second], bases[third]], column]
            matched += 1
        if donor >= 0:
            introns[crossed, 0], introns[crossed, 1] = donor, acceptor
            introns[crossed, 2] = steps[index, 6]
            crossed, skipped = crossed + 1, skipped + jump
    return matched, crossed
