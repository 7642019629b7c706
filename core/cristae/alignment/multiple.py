"""Related proteins or RNAs side by side, quickly enough to follow an edit of one of a hundred.

Each is aligned to one central sequence, and each such pair is kept. Words that occur once in both
anchor a pair, and only the stretches between anchors need dynamic programming.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

GAP = -1

_MOST_CELLS = 10_000_000
"""Of one stretch, which then takes about 50 ms. A larger one has nothing alike, and stays apart."""
_SLACK = 3
"""Letters left off each end of an anchor, so that a gap beside it can find its best place."""
_KEPT_PAIRS = 16_384
"""Every gene of a hundred genomes, twice over."""


class _Scoring(NamedTuple):
    word: int
    matrix: str
    gap_open: float
    gap_extend: float


_PROTEIN, _DNA = _Scoring(8, "BLOSUM62", -11, -1), _Scoring(20, "NUC.4.4", -16, -1)
"""Words that seldom match by chance in AT-rich genes, and EMBOSS's matrices."""


class _Anchor(NamedTuple):
    one: int
    other: int
    size: int


def side_by_side(sequences: Sequence[str], *, protein: bool, centre: int = 0) -> np.ndarray:
    """For each sequence and column, the index of its letter there, or GAP.

    Letters that the centre lacks are not aligned to each other. They begin together, but before
    the centre's first letter they end together.
    """
    size = len(sequences[centre])
    pairs = {each: partners(sequences[centre], each, protein=protein) for each in sequences}
    # Slot 2k holds what comes before the centre's letter k, and slot 2k + 1 that letter.
    slots = {each: _slots(found) for each, found in pairs.items()}
    widths = np.max([np.bincount(own, minlength=2 * size + 1) for own in slots.values()], axis=0)
    firsts = np.cumsum(widths) - widths
    rows = {}
    for each, own in slots.items():
        letters = np.arange(len(own))
        columns = firsts[own] + letters - np.searchsorted(own, own)
        if len(matched := np.flatnonzero(own % 2)):
            leading = matched[0]
            columns[:leading] = np.arange(columns[leading] - leading, columns[leading])
        rows[each] = np.full(widths.sum(), GAP, np.int32)
        rows[each][columns] = letters
    places = np.array([rows[each] for each in sequences])
    return places[:, (places != GAP).any(axis=0)]


@lru_cache(maxsize=_KEPT_PAIRS)
def partners(one: str, other: str, *, protein: bool) -> np.ndarray:
    """For each letter of `other`, the index of its partner in `one`, or GAP. Ends cost nothing."""
    scoring = _PROTEIN if protein else _DNA
    if one == other:
        return np.arange(len(one), dtype=np.int32)
    found, (i, j) = np.full(len(other), GAP, np.int32), (0, 0)
    anchors = _chained(_anchors(one, other, scoring.word))
    for at, there, size in (*anchors, _Anchor(len(one), len(other), 0)):
        if 0 < (at - i) * (there - j) <= _MOST_CELLS:
            aligner = _aligner(scoring, free_left=not i, free_right=not size)
            blocks = aligner.align(one[i:at], other[j:there])[0].aligned
            for (first, last), (start, end) in zip(*blocks, strict=True):
                found[j + start : j + end] = range(i + first, i + last)
        found[there : there + size] = range(at, at + size)
        i, j = at + size, there + size
    return found


def _slots(found: np.ndarray) -> np.ndarray:
    """Letters before the first that has a partner lie just before that partner."""
    paired = found != GAP
    first = found[paired][0] if paired.any() else 0
    before = np.maximum.accumulate(np.where(paired, found + 1, first))
    return np.where(paired, 2 * found + 1, 2 * before)


@lru_cache(maxsize=128)
def _single_words(sequence: str, size: int) -> dict[str, int]:
    words = [sequence[at : at + size] for at in range(len(sequence) - size + 1)]
    counts = Counter(words)
    return {word: at for at, word in enumerate(words) if counts[word] == 1}


def _anchors(one: str, other: str, word: int) -> list[_Anchor]:
    """Runs of shared words, in their order in `other`."""
    places, runs = _single_words(one, word), list[_Anchor]()
    for letters, there in _single_words(other, word).items():
        if (at := places.get(letters)) is None:
            continue
        last = runs[-1] if runs else None
        if last and at - there == last.one - last.other and there <= last.other + last.size:
            runs[-1] = last._replace(size=there + word - last.other)
        else:
            runs.append(_Anchor(at, there, word))
    return [_Anchor(at + _SLACK, there + _SLACK, size - 2 * _SLACK) for at, there, size in runs]


def _chained(anchors: list[_Anchor]) -> list[_Anchor]:
    """The longest first, each if it keeps to the order of those before it in both sequences."""
    chain: list[_Anchor] = []
    for anchor in sorted(anchors, key=lambda each: -each.size):
        at = bisect_left(chain, anchor)
        pairs = [(each, anchor) for each in chain[at - 1 : at]]
        pairs += [(anchor, each) for each in chain[at : at + 1]]
        if all(a.one + a.size <= b.one and a.other + a.size <= b.other for a, b in pairs):
            chain.insert(at, anchor)
    return chain


@cache
def _aligner(scoring: _Scoring, *, free_left: bool, free_right: bool) -> Any:
    from Bio.Align import PairwiseAligner, substitution_matrices

    aligner = PairwiseAligner(mode="global")
    aligner.substitution_matrix = substitution_matrices.load(scoring.matrix)
    aligner.open_gap_score, aligner.extend_gap_score = scoring.gap_open, scoring.gap_extend
    if free_left:
        aligner.left_gap_score = 0
    if free_right:
        aligner.right_gap_score = 0
    return aligner
