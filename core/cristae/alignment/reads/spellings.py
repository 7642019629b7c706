"""What the reads over one intron say that the RNA is, through their errors."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from Bio.Align import PairwiseAligner


class Difference(NamedTuple):
    """One text's bases from `start` up to `end` are `bases` in another."""

    start: int
    end: int
    bases: str


@cache
def _aligner() -> PairwiseAligner:
    return PairwiseAligner(mode="global", match_score=0, mismatch_score=-1, gap_score=-1)


def distance(one: str, other: str) -> int:
    """The fewest bases changed, lost and gained that make one text the other."""
    return 0 if one == other else -round(_aligner().score(one, other))


def errors(text: str, spellings: Mapping[str, int]) -> int:
    """Those that the reads have, if this is the true text."""
    return sum(reads * distance(text, spelling) for spelling, reads in spellings.items())


def differences(text: str, other: str) -> Iterator[Difference]:
    columns = _aligner().align(text, other)[0].coordinates.T.tolist()
    for (start, first), (end, last) in pairwise(columns):
        if end - start != last - first:
            yield Difference(start, end, other[first:last])
        else:
            for at, base in enumerate(other[first:last], start):
                if base != text[at]:
                    yield Difference(at, at + 1, base)


def consensus(spellings: Mapping[str, int]) -> str:
    """The most central spelling, with each change that others have and that lessens the errors."""
    text = max(spellings, key=spellings.__getitem__)
    if 2 * spellings[text] > sum(spellings.values()):
        return text
    least, text = min((errors(each, spellings), each) for each in spellings)
    while True:
        votes = Counter(change for each in spellings for change in differences(text, each))
        shared = (change for change, count in votes.items() if count > 1)
        trials = (text[:start] + bases + text[end:] for start, end, bases in shared)
        count, best = min(((errors(each, spellings), each) for each in trials), default=(least, ""))
        if count >= least:
            return text
        least, text = count, best
