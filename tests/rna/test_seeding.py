"""The stages of the rRNA search, each against a plain statement of what it finds."""

import math
from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest

from cristae import Genome, Span, Strand
from cristae.rna import anchors, find_rrnas
from cristae.rna.anchors import Point, RnaAnchor, chain_anchors
from cristae.rna.claims import Claims
from cristae.rna.extension import Extender
from cristae.rna.seeds import find_seeds
from cristae.rna.strands import RnaStrand


@pytest.mark.parametrize(("size", "columns"), [(400, 150), (301, 7), (2, 20), (50, 2)])
def test_seeds_are_where_a_diagonal_reaches_the_threshold(size, columns):
    rng = np.random.default_rng(size)
    bases = rng.integers(0, 5, size).astype(np.uint8)
    odds, costs = rng.integers(-6, 5, (columns, 5)) / 2, rng.integers(-1, 2, size) / 2
    running, expected = {}, []
    for at in range(0, size - 2, 3):
        running = {
            column: max(
                0,
                running.get(column - 3, 0)
                + sum(odds[column + k, bases[at + k]] - costs[at + k] for k in range(3)),
            )
            for column in range(columns - 2)
        }
        if running and running[best := max(running, key=running.get)] >= 5:
            expected.append([at, best])
            running[best] = 0
    assert find_seeds(bases, odds, costs, 5).tolist() == expected
    assert bool(expected) == (min(size, columns) > 2)


@pytest.mark.parametrize("seed", range(5))
def test_an_extension_is_the_best_alignment_through_its_seed(seed):
    rng = np.random.default_rng(seed)
    consensus = rng.integers(0, 4, 40)
    inserted = rng.integers(0, 4, 3)
    pieces = inserted, consensus[:8], consensus[11:28], inserted, consensus[28:], inserted[:seed]
    bases = np.concatenate(pieces).astype(np.uint8)
    matches = rng.normal(-2, 0.5, (40, 5))
    matches[range(40), consensus] += 4
    moves, costs = -rng.uniform(0, 1, (40, 7)) * (1, 4, 4, 2, 1, 2, 1), rng.normal(0, 0.2, 50)
    costs = costs[: len(bases)]

    def step(one, other):
        (i, c), (j, d) = one, other
        if j - i == d - c == 1:
            return moves[c, 0]
        if d - c == 1:
            return moves[c, 1] + moves[c, 4] * (j - i - 2) + moves[c, 3]
        return moves[c, 2] + moves[c + 1 : d - 1, 6].sum() + moves[d - 1, 5]

    def own(cell):
        return matches[cell[1], bases[cell[0]]] - costs[cell[0]]

    @cache
    def gain(cell, way):
        jumps = [(n, 1) for n in range(1, 12)] + [(1, n) for n in range(2, 12)]
        cells = ((cell[0] + way * i, cell[1] + way * c) for i, c in jumps)
        inside = (each for each in cells if 0 <= each[0] < len(bases) and 0 <= each[1] < 40)
        return max([0, *(step(*sorted((cell, to))) + own(to) + gain(to, way) for to in inside)])

    start = (20, 20)
    best = gain(start, -1) + own(start) + gain(start, 1)
    extender = Extender(bases, costs, matches, moves)
    score, points = extender.through(np.array(start))
    path = list(map(tuple, points.tolist()))
    assert score == pytest.approx(best)
    assert sum(map(own, path)) + sum(step(*two) for two in pairwise(path)) == pytest.approx(best)
    assert {at - column for at, column in path} >= {0, 3}
    assert extender.promising(np.array([start, (2, 38)]), best / 2).tolist() == [[20, 20]]


@pytest.mark.parametrize("seed", range(3))
def test_the_chain_is_the_best_subset_in_order(seed):
    rng = np.random.default_rng(seed)
    places = sorted(zip(rng.integers(0, 30_000, 10), rng.integers(0, 300, 10), strict=True))
    given = [RnaAnchor(Point(*place), rng.uniform(8, 40)) for place in places]

    def score(run):
        total = sum(each.score for each in run)
        for ((i, c), _), ((j, d), _) in pairwise(run):
            if min(j - i, d - c) < anchors.PIECE // 4 or j - i > anchors.LONGEST_GAP:
                return -math.inf
            total -= min(anchors.SHIFT_COST * abs(j - i - d + c), anchors.JUMP_COST)
        return total

    best = max((run for n in range(1, 11) for run in combinations(given, n)), key=score)
    totals, before = chain_anchors(given)
    assert totals.max() == pytest.approx(score(best))
    assert [before[given.index(each)] for each in best] == [-1, *map(given.index, best[:-1])]


def test_a_base_s_habit_is_what_its_context_foretells(make):
    dna = make.spacer(3000) + "AT" * 1500
    habit = RnaStrand(Genome("g", dna), Strand.FORWARD, 0).habit
    after = [dna[at + 3] for at in range(len(dna) - 3) if dna.startswith("ATA", at)]
    expected = math.log2(after.count("T") / len(after) / (dna.count("T") / len(dna)))
    assert habit[-1] == pytest.approx(expected, abs=0.05)
    assert habit[:3000].mean() < 0.1 < 0.8 < habit[3000:].mean()


def test_runs_of_at_and_clusters_of_gc_hide_no_rrna_and_make_none(make):
    def junk():
        return "".join("AT" * 40 + "TTAA" * 9 + make.spacer(9) + "GGGGCCCC" * 4 for _ in range(40))

    before, rns = junk(), make.rrna("rns")
    (found,) = find_rrnas(Genome("g", before + rns + junk()), animal=False)
    assert found.exons == (Span(len(before), len(before) + len(rns)),)


def test_claims_give_every_overlap_round_the_circle():
    rng, size = np.random.default_rng(0), 3000
    spans = [Span(at, at + n) for at, n in rng.integers((0, 1), (size, 600), (60, 2)).tolist()]
    bases = [{at % size for at in range(span.start, span.end)} for span in spans]
    claims = Claims(Genome("g", "A" * size))
    for count, span in enumerate(spans):
        shared = [len(bases[count] & other) for other in bases[:count]]
        assert sorted(filter(None, claims.overlaps(span))) == sorted(filter(None, shared))
        claims.add(span)
