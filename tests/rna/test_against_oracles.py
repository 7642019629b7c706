"""Each kernel against a plain statement of what it maximises."""

import math
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest

from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import IntronGroup
from cristae.genome.bases import encode
from cristae.rna.cores import LEAST_ELEMENT, chains
from cristae.rna.folding import fold
from cristae.rna.library import GAP_EDGES, CoreProfile
from cristae.rna.shapes import SHAPES, TABLE, Fold
from cristae.rna.spliced import NO_RULE_COST, SHORTEST_INTRON, ColumnRun, align_spliced

BACKGROUND = np.array([0.35, 0.15, 0.2, 0.3])


def test_the_fold_is_the_best_of_all_shapes(make):
    model, at = shipped_rna_library().cloverleaves[1], 70
    bases = encode(make.spacer(140)).tolist()
    anticodon = 16 * bases[at] + 4 * bases[at + 1] + bases[at + 2]
    isotype, null = model.isotypes[anticodon], np.log2(BACKGROUND).tolist()
    sites = model.sites[isotype].tolist()

    def score(parts):
        total = model.anticodons[anticodon] + model.shapes[isotype, list(parts)].sum()
        scored = [at, at + 1, at + 2]
        for i, j, slot in Fold(0, at, *parts).sites():
            total += sites[slot][bases[i]][bases[j]]
            scored += {i, j}
        assert len(scored) == len(set(scored))
        return total - sum(null[bases[i]] for i in scored)

    (found,) = fold(np.array(bases, np.uint8), model, BACKGROUND, anticodons=np.array([at]))
    limits = pairwise((0, TABLE.first_left, TABLE.first_right, len(SHAPES)))
    best = max(map(score, product(*(range(*each) for each in limits))))
    assert found.score == pytest.approx(best, abs=1e-3)
    assert score(found[2:]) == pytest.approx(best, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_spliced_alignment_is_the_best_path(seed):
    rng = np.random.default_rng(seed)
    dna = "".join(rng.choice(list("ACGT"), SHORTEST_INTRON * (1 + seed % 2) + 20))
    matches, moves = rng.normal(0, 2, (9, 5)), -rng.random((9, 7)) - 0.3
    opening = rng.uniform(-5, 0, 9) + 8 * (seed % 2)  # A reward brings out paths with two introns.

    def rule(start, end):
        one = dna[start - 1] + dna[end - 1] == "TG"
        donor = dna[start] + dna[start + 2 : start + 5] in ("GGCG", "GGTG")
        return 0 if one or (donor and dna[end - 2 : end] in ("AC", "AT")) else -NO_RULE_COST

    @cache
    def best(column, at):
        """From a match of this column and base to the end, with that match and the introns."""
        here = matches[column, "ACGT".index(dna[at])]
        if column == 8 or at == len(dna) - 1:
            return (here if (column, at) == (8, len(dna) - 1) else -math.inf), ()
        _, mi, md, im, ii, *_ = moves[column]
        ways = [(moves[column, 0], column + 1, at + 1, ())]
        for to in range(at + 2, len(dna)):
            ways.append((mi + ii * (to - at - 2) + im, column + 1, to, ()))
            if to - at - 1 >= SHORTEST_INTRON:
                intron = at + 1, to, column + 1
                ways.append((opening[column] + rule(at + 1, to), column + 1, to, (intron,)))
        for to in range(column + 2, 9):
            ways.append(
                (md + moves[column + 1 : to - 1, 6].sum() + moves[to - 1, 5], to, at + 1, ())
            )
        return max((here + cost + best(c, i)[0], own + best(c, i)[1]) for cost, c, i, own in ways)

    score, introns = align_spliced(encode(dna), ColumnRun(matches, moves, opening))
    assert score == pytest.approx(best(0, 0)[0])
    assert [each.column for each in introns] == [each[2] for each in best(0, 0)[1]]
    assert len(introns) == 1 + seed % 2


@pytest.mark.parametrize("seed", range(3))
def test_the_core_is_the_best_chain(seed):
    rng = np.random.default_rng(seed)
    elements = np.log2(rng.dirichlet(np.ones(4), (3, 2, 4)))
    shares, gaps = np.log2(rng.dirichlet((1, 1), 3)), -4 * rng.random((2, len(GAP_EDGES)))
    bases = rng.integers(0, 4, 36).astype(np.uint8)

    def element(number, at):
        own = bases[at : at + 4]
        odds = elements[number][:, range(4), own] - np.log2(BACKGROUND[own])
        score = max(odds.sum(axis=1) + shares[number])
        return score if score >= LEAST_ELEMENT else -math.inf

    table = [[element(number, at) for at in range(33)] for number in range(3)]
    best = max(
        (
            table[0][a] + table[1][b] + table[2][c]
            + gaps[0, sum(b - a - 4 >= GAP_EDGES)] + gaps[1, sum(c - b - 4 >= GAP_EDGES)],
            [a, b, c],
        )
        for a in range(33) for b in range(a + 4, 33) for c in range(b + 4, 33)
    )  # fmt: skip
    profile = CoreProfile(IntronGroup.ONE, elements, shares, gaps)
    score, starts = max(chains(bases, profile, BACKGROUND, -99))
    assert (score, starts) == (pytest.approx(best[0]), best[1])
