"""The alignment of one family to one locus."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import product

import numpy as np

from cristae.alignment.proteins import breaks, mini_exons, spliced
from cristae.alignment.proteins.loci import (
    END_ROOM,
    INTRON_ROOM,
    MARGIN,
    Locus,
    band,
    extent,
    on_genome,
)
from cristae.alignment.proteins.paths import Candidate, Path
from cristae.alignment.proteins.scan import FORBIDDEN, Frames, residue_scores
from cristae.errors import LimitError
from cristae.genome import Gene, GeneticCode, IntronGroup, Span, Strand
from cristae.genome.bases import codon_numbers
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Model, Profile, Signal
from cristae.models.reading import Reading
from cristae.models.starts import start_scores

SLACK = 16.0
"""Nats behind the best within which a structure is a runner-up."""
MOST_CANDIDATES, MOST_UNSPLICED = 40, 20
"""Structures of one alignment, and of one in a clade that has no introns."""
PARTIAL_END, CONTIG_END = -22.0, -4.0
"""The cost of an end without a start or stop: high, unless the sequence ends there."""
WHOLE_SHARE = 0.6
"""A gene with both ends stands in for a partial one if it keeps this share of the score."""
LEAST_BROKEN = 30.0
"""Nats. A weaker alignment is not told from chance once it may change its frame."""
MOST_CELLS = 40_000_000
"""800 MB. A cox1 of 40 kb takes a tenth of this."""

_DOUBT = 3.0
"""Nats that a break may gain once it is placed."""
_SURCHARGE = 10.0
"""Nats more for each break, in a gene whose breaks crowd, so that the fewest explain it."""
_SHORTEST_SIDE = 18
"""Bases. Fewer cannot score what any clade asks of a break's side."""
_MOST_TRIED = 3
"""Structures whose breaks are placed."""


@dataclass(frozen=True, eq=False)
class Alignment:
    """The structures that a profile of `columns` columns finds at one place, best first.

    `subfamily` is the row of the profile's emissions that scored them. A family may have several
    profiles, and `profile` is the one.
    """

    family: str
    columns: int
    candidates: tuple[Candidate, ...]
    subfamily: int = 0
    profile: Profile | None = field(default=None, repr=False)

    @property
    def best(self) -> Candidate:
        return self.candidates[0]


@dataclass(frozen=True, eq=False)
class Aligner:
    """Aligns one profile to stretches of one genome. Positions count along a strand, 5' to 3'.

    Unless it is `strict`, an alignment in a band may cross frameshifts and stops. `cores` help
    to place exons of a few bases. If it is `joining` pieces, it seeks introns in any clade.
    """

    frames: Frames
    model: Model
    code: GeneticCode
    profile: Profile
    strict: bool = False
    cores: mini_exons.CoreFinder | None = None
    joining: bool = False

    def around(self, locus: Locus, walls: Sequence[Span]) -> Alignment:
        """Within a band around a chain of anchors."""
        genome, profile = self.frames.genome, self.profile
        rooms = [INTRON_ROOM if end else END_ROOM for end in self._may_be_spliced(locus)]
        found = self._within(locus, *extent(genome, locus, len(profile), walls, rooms))
        if END_ROOM in rooms and not self._is_complete(found):
            wide = extent(genome, locus, len(profile), walls, [INTRON_ROOM] * 2)
            return self._within(locus, *wide)
        return found

    def _may_be_spliced(self, locus: Locus) -> tuple[bool, bool]:
        """Whether the family has a known intron near or beyond each end of the chain."""
        if not self.model.clade.introns:
            return False, False
        if self.model.clade.most_profiles == 1:
            # One profile leaves long ends unmatched, and those need the room.
            return True, True
        rates = self.profile.introns
        sites = np.flatnonzero((rates > rates.min(axis=(0, 1))).any(axis=(1, 2)))
        first, last = locus.chain[0].column + MARGIN, locus.chain[-1].end_column - MARGIN
        return bool((sites < first).any()), bool((sites >= last).any())

    def _is_complete(self, found: Alignment) -> bool:
        """Whether more room could not help. An end that lacks it is broken or cut off."""
        if not found.candidates or found.best.frameshifts:
            return False
        best, (first, last) = found.best, self.profile.landmarks
        cut = best.gene.partial_start or best.gene.partial_stop
        reaches = best.columns[0] <= first and best.columns[-1] >= last
        return not cut and (reaches or not self.model.clade.introns)

    def _within(self, locus: Locus, start: int, end: int) -> Alignment:
        genome, profile = self.frames.genome, self.profile
        low, high = band(locus, start, end, len(profile))
        if (high - low).sum() > MOST_CELLS:
            raise LimitError(
                f"{genome.name} has so many repeats of {profile.family} that it cannot be aligned"
            )
        subfamily = _nearest_subfamily(self.frames, self.code, profile, locus)
        introns = self.joining or self.model.clade.introns
        reading, problem = self._pose(
            locus.strand, start, end, subfamily, (low, high), introns=introns
        )
        # A side that matches well enough for a break has an anchor.
        inner = locus.start - start + _SHORTEST_SIDE, locus.end - start - _SHORTEST_SIDE
        broken = partial(
            self._solve_with_breaks, within=inner if self.model.clade.least_side else None
        )
        solve = self._solve if self.strict else broken
        found = solve(reading, problem, subfamily)
        if found.candidates and self._breaks_off(found.best.gene):
            # The decoder has partial genes only at a contig's end, and would drop this one.
            ends = np.where(problem.partial == CONTIG_END, CONTIG_END, spliced.NONE)
            whole = solve(reading, problem._replace(partial=ends), subfamily)
            if whole.candidates and whole.best.score >= WHOLE_SHARE * found.best.score:
                return whole
        return found

    def _breaks_off(self, gene: Gene) -> bool:
        genome = self.frames.genome
        left, right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
        left &= genome.circular or gene.span.start >= 3
        return left or (right and (genome.circular or gene.span.end <= len(genome) - 3))

    def unspliced(self, strand: Strand, start: int, end: int, *, subfamily: int) -> Alignment:
        """With no band and no intron."""
        low = np.zeros(end - start + 1, np.int64)
        limits = low, low + len(self.profile)
        reading, problem = self._pose(strand, start, end, subfamily, limits, introns=False)
        return self._solve(reading, problem, subfamily)

    def _pose(
        self,
        strand: Strand,
        start: int,
        end: int,
        subfamily: int,
        limits: tuple[np.ndarray, np.ndarray],
        *,
        introns: bool,
    ) -> tuple[Reading, spliced.BandProblem]:
        """Gather what the kernel needs to align the profile to a stretch."""
        genome, model, profile, code = self.frames.genome, self.model, self.profile, self.code
        reading = Reading(genome, on_genome(genome, strand, start, end), strand)
        ends = np.full(end - start + 1, PARTIAL_END)
        if not genome.circular:
            ends[: max(3 - start, 0)] = ends[max(len(genome) - 2 - start, 0) :] = CONTIG_END
        emit = residue_scores(profile.emissions[subfamily], self.frames.background(code), FORBIDDEN)
        codons = np.append(reading.codons, 64)
        starts = np.maximum(start_scores(model, profile, code), spliced.NONE)
        donors = acceptors = np.full((len(IntronGroup), end - start + 1), spliced.NONE)
        if introns:
            donors, acceptors = (
                np.array([model.signals[kind(g)].scores(reading.padded) for g in IntronGroup])
                for kind in (Signal.donor, Signal.acceptor)
            )
        return reading, spliced.BandProblem(
            bases=np.append(reading.bases, np.uint8(4)),
            residue_of=_residues_by_bases(code),
            residues=code.residues[codons],
            is_stop=code.residues[codons] == STOP_RESIDUE,
            starts=starts[codons],
            partial=ends,
            donors=donors,
            acceptors=acceptors,
            breaks=np.full((end - start + 1, spliced.WIDEST_BREAK), spliced.NONE, np.float32),
            emit=np.ascontiguousarray(emit, np.float32),
            transitions=np.ascontiguousarray(profile.transitions.T, np.float32),
            entries=profile.entries.astype(np.float32),
            exits=profile.exits.astype(np.float32),
            introns=np.ascontiguousarray(profile.introns.T, np.float32),
            low=limits[0],
            high=limits[1],
        )

    def _solve_with_breaks(
        self,
        reading: Reading,
        problem: spliced.BandProblem,
        subfamily: int,
        *,
        within: tuple[int, int] | None,
    ) -> Alignment:
        """One pass serves an intact gene. Else the breaks are placed, and tried at their cost."""
        paths = self._paths(breaks.anywhere(problem, within=within), subfamily)
        if rooms := mini_exons.suspected(paths):
            problem = mini_exons.informed(problem, rooms, reading, self.model, self.cores)
            paths = self._paths(breaks.anywhere(problem, within=within), subfamily)
        intact = next((score for score, path in paths if not path.widths), spliced.NONE)
        least = self.model.clade.least_side or -np.inf
        broken = [path for score, path in paths if path.widths and score + _DOUBT > intact]
        if not broken:
            return self._alignment(reading, paths, subfamily)
        if broken[0].is_crowded:
            stern = self._paths(breaks.anywhere(problem, _SURCHARGE, within), subfamily)
            broken = [path for _, path in stern[:1]]
        tried = {b for path in broken[:_MOST_TRIED] for b in path.placed_breaks(problem, least)}
        if residue := self.model.clade.traits(self.profile.family).slips_at:
            tried |= {breaks.as_slip(each, broken[0].edges[0], residue) for each in tried}
        paths = self._paths(problem, subfamily, sorted(tried))
        if paths and paths[0][0] < LEAST_BROKEN:
            return self._solve(reading, problem, subfamily)
        return self._alignment(reading, paths, subfamily)

    def _solve(self, reading: Reading, problem: spliced.BandProblem, subfamily: int) -> Alignment:
        return self._alignment(reading, self._paths(problem, subfamily), subfamily)

    def _paths(
        self, problem: spliced.BandProblem, subfamily: int, allowed: Sequence[breaks.Break] = ()
    ) -> list[tuple[float, Path]]:
        """With their scores, the best first."""
        problem = breaks.only_at(problem, allowed) if allowed else problem
        matrices = spliced.fill(problem)
        if matrices.endings[:, 0].max() < spliced.NONE / 2:
            return []
        paths, most = [], MOST_CANDIDATES if self.model.clade.introns else MOST_UNSPLICED
        for score, ending, steps in spliced.trace(problem, matrices, SLACK, most):
            path = Path(problem, steps, matrices.endings[ending], allowed)
            paths.append((score + path.length_score(self.profile, subfamily), path))
        return sorted(paths, key=lambda each: -each[0])

    def _alignment(
        self, reading: Reading, paths: Sequence[tuple[float, Path]], subfamily: int
    ) -> Alignment:
        family = self.profile.family
        genes = mini_exons.with_head_start([each for each in paths if each[1].is_a_gene])
        found = (path.candidate(reading, family, score) for score, path in genes)
        return Alignment(family, len(self.profile), tuple(found), subfamily, self.profile)


@cache
def _residues_by_bases(code: GeneticCode) -> np.ndarray:
    triples = np.array(list(product(range(5), repeat=3)), np.uint8).ravel()
    return code.residues[codon_numbers(triples)[::3]].reshape(5, 5, 5)


def _nearest_subfamily(frames: Frames, code: GeneticCode, profile: Profile, locus: Locus) -> int:
    """The subfamily whose emissions fit the anchors best."""
    residues = code.residues[np.concatenate([frames.matched_codons(a) for a in locus.chain])]
    columns = np.concatenate([np.arange(a.column, a.end_column) for a in locus.chain])
    known = residues < STOP_RESIDUE
    return int(profile.emissions[:, columns[known], residues[known]].sum(axis=1).argmax())
