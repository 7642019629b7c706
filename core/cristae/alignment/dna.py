"""Seed and extend: the words that two sequences share, grown without gaps while they score.

Sequences are arrays of small numbers, as `bases.encode` gives them. Any alphabet will do.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.genome.bases import UNKNOWN_BASE
from cristae.kernel import kernel

DROP = 8.0
"""Nats under its best at which an extension gives up."""
FIRST, SECOND, LENGTH, SAME, SCORE = range(5)
"""A match's columns: its start in the query and in the target, its length, the letters that are
the same, and its score in whole nats."""


def composition(bases: np.ndarray) -> np.ndarray:
    """The share of A, C, G and T, none of them 0."""
    counts = np.bincount(bases, minlength=5)[:4] + 1.0
    return counts / counts.sum()


def words(text: np.ndarray, size: int | Sequence[int], letters: int = 5) -> np.ndarray:
    """The number, in base `letters`, of the word that begins at each place with room for one.

    `size` is a word's length, or for a spaced word the offsets of its letters. The first letter
    is the highest digit. The numbers take 16 bits if they fit, and must fit 63.
    """
    offsets = range(size) if isinstance(size, int) else size
    kind = np.uint16 if letters ** len(offsets) <= 2**16 else np.int64
    numbers = np.zeros(max(len(text) - offsets[-1], 0), kind)
    for offset in offsets:
        numbers = letters * numbers + text[offset : offset + len(numbers)]
    return numbers


@dataclass(frozen=True)
class Seeding:
    """How a search finds its matches.

    Attributes:
        word: A seed's length, or the offsets of its letters.
        commonest: A seed with more copies in the target is a repeat, and starts nothing.
        letters: Numbers from this one up, such as an unknown base, are in no seed.
        disjoint: Matches on one diagonal share no letter, and every seed outside them is tried.
            Otherwise they may overlap, and no seed is tried that an extension has passed.
    """

    word: int | tuple[int, ...]
    commonest: int
    letters: int = UNKNOWN_BASE
    disjoint: bool = True

    def seeds(self, text: np.ndarray) -> np.ndarray:
        """The seed that begins at each place, or -1 where there is none."""
        spoiled = words(text >= self.letters, self.word, 2) > 0
        return np.where(spoiled, np.int64(-1), words(text, self.word, self.letters))


class Extensions(NamedTuple):
    """A row of five columns for each match, in the order of their seeds, and its exact score."""

    rows: np.ndarray
    scores: np.ndarray


class _Hits(NamedTuple):
    """The seed at `i` in the query lies at `places[begins[i] : ends[i]]` in the target."""

    places: np.ndarray
    begins: np.ndarray
    ends: np.ndarray


class SeedIndex:
    """The seeds of a target, sorted once for any number of queries and threads."""

    def __init__(self, target: np.ndarray, seeding: Seeding) -> None:
        self._target, self._seeding = target, seeding
        seeds = seeding.seeds(target)
        self._places = np.argsort(seeds, kind="stable")
        self._seeds = seeds[self._places]

    def matches(
        self, query: np.ndarray, table: np.ndarray, least: float, most: int | None = None
    ) -> Extensions:
        """The ungapped matches that score `least` or more, or the first `most` of them.

        `table[query's letter, target's letter]` is a pair's score in nats.
        """
        seeding, seeds = self._seeding, self._seeding.seeds(query)
        # Sought in order, the seeds are found several times as fast.
        distinct, back = np.unique(seeds, return_inverse=True)
        begins, ends = (
            self._seeds.searchsorted(distinct, side)[back] for side in ("left", "right")
        )
        ends = np.where((seeds < 0) | (ends - begins > seeding.commonest), begins, ends)
        hits = _Hits(self._places, begins, ends)
        room = int((ends - begins).sum()) if most is None else most
        found = _extend(query, self._target, table, hits, least, seeding.disjoint, room)
        return Extensions(found.astype(np.int64), found[:, SCORE])


@kernel
def _extend(
    query: np.ndarray,
    target: np.ndarray,
    table: np.ndarray,
    hits: _Hits,
    least: float,
    disjoint: bool,
    most: int,
) -> np.ndarray:
    places, begins, ends = hits
    # For each diagonal, the place in the query before which no seed is tried.
    passed = np.zeros(len(query) + len(target), np.int64)
    found: list[tuple[int, int, int, int, float]] = []
    for seed in range(len(begins)):
        for hit in range(begins[seed], ends[seed]):
            shift = places[hit] - seed
            diagonal = shift + len(query)
            if seed < passed[diagonal]:
                continue
            right, score, end = 0.0, 0.0, seed
            for at in range(seed, min(len(query), len(target) - shift)):
                score += table[query[at], target[at + shift]]
                if score > right:
                    right, end = score, at + 1
                elif score < right - DROP:
                    break
            left, score, start = 0.0, 0.0, seed
            for at in range(seed - 1, max(passed[diagonal] if disjoint else 0, -shift) - 1, -1):
                score += table[query[at], target[at + shift]]
                if score > left:
                    left, start = score, at
                elif score < left - DROP:
                    break
            good = right + left >= least
            if not disjoint:
                passed[diagonal] = end - 1
            elif good:
                passed[diagonal] = end
            if good and len(found) < most:
                same = 0
                for at in range(start, end):
                    same += query[at] == target[at + shift]
                found.append((start, start + shift, end - start, same, right + left))
    rows = np.empty((len(found), 5))
    for row, (first, second, length, same, score) in enumerate(found):
        rows[row, FIRST], rows[row, SECOND], rows[row, LENGTH] = first, second, length
        rows[row, SAME], rows[row, SCORE] = same, score
    return rows
