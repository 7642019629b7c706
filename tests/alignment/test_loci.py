"""Chains of anchors, against every subset of them."""

import random
from itertools import combinations, pairwise

import pytest

from cristae import Genome, Span, Strand
from cristae.alignment.proteins.loci import find_loci
from cristae.alignment.proteins.scan import Anchor

GENOME = Genome("line", "A" * 40_000, circular=False)


def link_cost(one, other, wall):
    """None if `other` cannot follow `one`."""
    columns, bases = other.column - one.end_column, other.start - one.end
    gap = bases - 3 * columns
    advances = (
        other.column > one.column and other.end_column > one.end_column and other.end > one.end
    )
    walled = (one.start + one.end) / 2 <= wall < (other.start + other.end) / 2
    is_indel = abs(gap) <= 150 and gap % 3 == 0
    if walled or not advances or not (is_indel or 0 < gap < 20_000):
        return None
    twice = max(0, -columns, -bases / 3)
    rate = max(anchor.score / anchor.length for anchor in (one, other))
    return (6 if is_indel else 11) + abs(gap) / 1500 + twice * rate


def chain_score(chain, wall):
    costs = [link_cost(*pair, wall) for pair in pairwise(chain)]
    return -1 if None in costs else sum(anchor.score for anchor in chain) - sum(costs)


def scattered(rng):
    start, column = 100, 30
    for _ in range(7):
        length = rng.randint(8, 30)
        yield Anchor(Strand.FORWARD, start, column, length, rng.uniform(17, 60))
        step = rng.randint(3, 40)
        start += 3 * step + rng.choice([0, -3, 6, 1, rng.randrange(200, 2500)])
        column = max(0, column + rng.choice([step, step, step, -10]))


@pytest.mark.parametrize("seed", range(40))
def test_the_first_locus_is_the_best_of_all_chains(seed):
    rng = random.Random(seed)
    anchors, wall = list(scattered(rng)), rng.randrange(6000)
    chains = [chain for count in range(1, 8) for chain in combinations(anchors, count)]
    locus = find_loci(GENOME, anchors, [Span(wall, wall + 1)])[0]
    assert locus.score == pytest.approx(max(chain_score(chain, wall) for chain in chains))
    assert locus.score == pytest.approx(chain_score(locus.chain, wall))
