"""Exons of a few bases, which the protein alone cannot tell from a deletion, nor place.

Where an alignment lists a rival with such an exon, it is made again with what the introns say: two
of usual lengths are likelier than a long one, an intron has one core and often ends soon after it,
and no exon lies deep in an intron's ORF. Shares are those of the fungal sets' 1,194 sound introns.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.paths import Path
from cristae.alignment.proteins.spliced import INTRON_COST, SHORTEST_INTRON, BandProblem
from cristae.genome import Span
from cristae.models import Model, Segment
from cristae.models.profile import MATCH_DELETE
from cristae.models.reading import Reading

LONGEST = 9
"""Bases. A longer exon has the matches to speak for itself."""
WORTH_A_LOOK = 9.0
"""Nats behind the best. The introns seldom make up for more."""
HEAD_START = 12.0
"""Nats for a mini-exon that has won. The ranking and the decoder, whose training has next to none,
would charge about as much for it again."""

_NEAR_COLUMNS, _DELETION = 4, -4.0
"""Nats more for a deletion this near the junction: only one of those introns has any."""
_CORE_REACH, _AFTER_A_CORE, _NO_CORE = 150, 3.2, -1.2
"""Three in five cores end within this many bases of the acceptor. 30% of introns show none."""
_BETWEEN_CORES, _IN_A_CORE = 5.0, -6.0
_ORF_DEPTH, _IN_AN_ORF = 200, -3.0
"""Bases with no stop codon on each side."""

CoreFinder = Callable[[str], Sequence[Span]]
"""Gives the extent of each intron core on the forward strand of some DNA, from the left."""


class Room(NamedTuple):
    """From the donor before a mini-exon to the acceptor after it, along the reading."""

    start: int
    end: int
    column: int

    def is_like(self, other: "Room") -> bool:
        return self.start < other.end and other.start < self.end


def rooms_of(path: Path) -> Iterator[Room]:
    edges = path.edges
    for at in range(1, len(edges) - 3, 2):
        start, first, last, end = edges[at : at + 4]
        if last - first <= LONGEST and min(first - start, end - last) >= SHORTEST_INTRON:
            column = path.columns.take(path.firsts.searchsorted(first), mode="clip")
            yield Room(start, end, int(column))


def suspected(paths: Sequence[tuple[float, Path]]) -> list[Room]:
    """Those of the best paths, which come first. No two overlap."""
    rooms: list[Room] = []
    for score, path in paths:
        for room in rooms_of(path) if score >= paths[0][0] - WORTH_A_LOOK else ():
            if not any(map(room.is_like, rooms)):
                rooms.append(room)
    return rooms


def informed(
    problem: BandProblem,
    rooms: Sequence[Room],
    reading: Reading,
    model: Model,
    cores: CoreFinder | None,
) -> BandProblem:
    """The problem with the log-odds of splitting each room added to the acceptors inside it."""
    acceptors, transitions = problem.acceptors.copy(), problem.transitions.copy()
    lengths = model.lengths[Segment.INTRON_I].log_probabilities
    for start, end, column in rooms:
        at = np.arange(start + SHORTEST_INTRON, end - SHORTEST_INTRON)
        odds = lengths(at - start) + lengths(end - at) - lengths(np.array(end - start))
        dna = reading.genome.fetch(reading.on_genome(start, end), reading.strand)
        odds += _by_cores(at - start, cores(dna) if cores else ())
        odds += _IN_AN_ORF * _in_an_orf(problem.is_stop, at)
        acceptors[:, at] += odds - INTRON_COST
        near = slice(max(column - _NEAR_COLUMNS - 1, 0), column + _NEAR_COLUMNS)
        transitions[MATCH_DELETE, near] += _DELETION
    return problem._replace(acceptors=acceptors, transitions=transitions)


def with_head_start(paths: list[tuple[float, Path]]) -> list[tuple[float, Path]]:
    """The rivals fall behind for each of the best path's mini-exons that they lack."""
    won = list(rooms_of(paths[0][1])) if paths else []
    if not won:
        return paths

    def lacks(path: Path) -> int:
        return sum(not any(map(room.is_like, rooms_of(path))) for room in won)

    charged = ((score - HEAD_START * lacks(path), path) for score, path in paths)
    return sorted(charged, key=lambda each: -each[0])


def _by_cores(at: np.ndarray, cores: Sequence[Span]) -> np.ndarray:
    odds = np.full(len(at), _NO_CORE)
    for core in cores:
        odds[(core.end <= at) & (at <= core.end + _CORE_REACH)] += _AFTER_A_CORE
        odds[(core.start < at) & (at < core.end)] += _IN_A_CORE
    if len(cores) > 1:
        odds[(cores[0].end <= at) & (at <= cores[-1].start)] += _BETWEEN_CORES
    return odds


def _in_an_orf(is_stop: np.ndarray, at: np.ndarray) -> np.ndarray:
    stops, inside = np.flatnonzero(is_stop), np.zeros(len(at), bool)
    for frame in range(3):
        own = stops[stops % 3 == frame]
        inside |= own.searchsorted(at - _ORF_DEPTH) == own.searchsorted(at + _ORF_DEPTH)
    return inside
