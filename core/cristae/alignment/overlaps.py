"""The bases that an assembler leaves at both ends of a circle."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cristae.alignment.dna import words
from cristae.genome import Genome

SHORTEST_OVERLAP = 21
"""Bases: the least k-mer that assemblers leave at both ends of a circle."""

_SEEDS, _WORD, _SHARED_WORDS = 8, 12, 0.6
"""The two copies of an overlap may differ as long reads do, in up to one base in 25."""
_VARIED = 0.7
"""The share of an overlap's words that must differ, lest a simple repeat pass for one."""
_EARLIEST = 0.45
"""Of the length. The second turn of a doubled circle may be a little longer than the first."""
_SAMPLE = 200
"""Bases that must match, before the whole of a longer overlap is compared."""
_WINDOW, _LEAST_IN_A_WINDOW = 400, 0.25
"""Bases, and the share of their words that must be repeated: less than a read's poor end keeps."""
_TANDEM = 3
"""Lengths of the overlap, from each end, within which a further copy is sought."""
_DRIFT = 0.03
"""Of the distance, by which insertions may move a base's twin."""


class Seam(NamedTuple):
    """The bases from `first` up to `end` go once round, for those at `end` repeat the first."""

    first: int
    end: int


def end_overlap(genome: Genome) -> int:
    """About how many of the last bases repeat the first; 0 if none do."""
    seam = first_seam(genome)
    return len(genome) - seam.end + seam.first if seam else 0


def first_seam(genome: Genome) -> Seam | None:
    dna, size = genome.sequence, len(genome)
    for offset in range(0, _SEEDS * SHORTEST_OVERLAP, SHORTEST_OVERLAP):
        seed = dna[offset : offset + SHORTEST_OVERLAP]
        if len(seed) < SHORTEST_OVERLAP:
            break
        at = int(_EARLIEST * size) + offset
        for _ in range(_SEEDS):
            if (at := dna.find(seed, at + 1)) < 0:
                break
            first, last = dna[: size - at + offset], dna[at - offset :]
            if _likeness(first[:_SAMPLE], last[:_SAMPLE])[1] < _SHARED_WORDS / 2:
                continue
            varied, shared = _likeness(first, last)
            if varied >= _VARIED and shared >= _SHARED_WORDS and _is_all_repeated(dna, len(last)):
                return None if _is_tandem(dna, seed, len(last)) else Seam(offset, at)
    return None


def seams_from(genome: Genome, known: Seam, place: int) -> Iterator[Seam]:
    """Others of the same overlap: those at this place in the first copy, and just after it."""
    dna, turn = genome.sequence, known.end - known.first
    for first in range(place, place + 2 * SHORTEST_OVERLAP):
        seed, drift = dna[first : first + SHORTEST_OVERLAP], int(_DRIFT * first) + 2
        if dna.startswith(seed, first + turn):
            yield Seam(first, first + turn)
        elif (at := dna.find(seed, first + turn - drift, first + turn + drift + len(seed))) > 0:
            yield Seam(first, at)


def _is_tandem(dna: str, seed: str, length: int) -> bool:
    """Whether the origin lies in an array of repeats, which then has a third copy near it."""
    near = _TANDEM * length
    return 2 * near < len(dna) and dna[:near].count(seed) + dna[-near:].count(seed) > 2


def _is_all_repeated(dna: str, length: int) -> bool:
    """Beside a block of duplicated genes, the last bases have a stretch of their own."""
    known, last = _distinct_words(dna[:-length]), dna[-length:]
    windows = (last[max(end - _WINDOW, 0) : end] for end in range(length, _WORD, -_WINDOW // 2))
    shares = (_share_known(_distinct_words(each), known) for each in windows if len(each) > _SAMPLE)
    return all(share >= _LEAST_IN_A_WINDOW for share in shares)


def _share_known(own: np.ndarray, known: np.ndarray) -> float:
    return float((known[known.searchsorted(own).clip(max=len(known) - 1)] == own).mean())


def _likeness(first: str, last: str) -> tuple[float, float]:
    """The share of the first's words that are distinct, and the share of those that both have."""
    own, other = _distinct_words(first), _distinct_words(last)
    return len(own) / (len(first) - _WORD + 1), _share_known(own, other)


def _distinct_words(dna: str) -> np.ndarray:
    """At five bits a letter, which keeps the ambiguous bases apart."""
    found = np.sort(words(np.frombuffer(dna.encode(), np.uint8) & 31, _WORD, 32))
    return found[np.diff(found, prepend=-1) > 0]
