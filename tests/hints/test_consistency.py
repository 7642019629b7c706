import random
from itertools import combinations, pairwise

import pytest

from cristae.errors import LimitError
from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Interval, Label, consistency
from cristae.hints.consistency import best_consistent
from cristae.hints.coverage import coverage_of
from cristae.hints.respect import allowed_states

GENOME = Genome("ring", "ACGT" * 5)


def random_hint(rng):
    start = rng.randrange(len(GENOME))
    edges = [start, *sorted(rng.sample(range(start + 1, start + 12), rng.randint(1, 3)))]
    parts = []
    for left, right in pairwise(edges):
        label, strand = Label(rng.randint(1, 7)), rng.choice([None, None, *Strand])
        phase = rng.choice([None, 0, 1, 2]) if strand and Label.EXON in label else None
        parts.append(Interval(Span(left, right), label, strand, phase))
    return Hint(tuple(parts), "g", rng.randint(-1, 9))


def agree(hints):
    left = [-1] * len(GENOME)
    for part in (part for hint in hints for part in hint.intervals):
        for base in range(part.span.start, part.span.end):
            turns, at = divmod(base, len(GENOME))
            frame = None if part.frame is None else (part.frame - turns * len(GENOME)) % 3
            left[at] &= allowed_states(part.label, part.strand, frame)
    return all(left)


def worth(hints):
    return sum(hint.weight for hint in hints)


def test_the_subset_is_as_good_as_any_by_enumeration():
    rng = random.Random(3)
    for _ in range(100):
        hints = [random_hint(rng) for _ in range(6)]
        subsets = (subset for size in range(7) for subset in combinations(hints, size))
        best = best_consistent(GENOME, hints)
        assert agree(best)
        assert worth(best) == max(map(worth, filter(agree, subsets)))


def test_too_many_overlaps_are_refused(monkeypatch):
    monkeypatch.setattr(consistency, "MOST_SETS", 2)
    hints = [Hint((Interval(Span(4, 9), label),), "g") for label in Label]
    with pytest.raises(LimitError, match="at base 5"):
        best_consistent(GENOME, hints)


def test_coverage_counts_bases_over_the_origin_once():
    parts = Interval(Span(15, 25), Label.EXON), Interval(Span(3, 8), Label.INTRON)
    found = coverage_of(GENOME, [Hint((part,), "g") for part in parts])
    assert (found.covered, found.exon, found.intron, found.disputed) == (13, 10, 5, 2)
