"""Felsenstein's algorithm against sums over ancestors, and fits against known rates."""

from itertools import product

import numpy as np
import pytest
from Bio.Data import CodonTable
from scipy.linalg import expm

from cristae.genome import genetic_code
from cristae.phylogeny.felsenstein import log_likelihoods
from cristae.phylogeny.rates import fit_bases, fit_codons
from cristae.phylogeny.substitution import gy94, hky85
from cristae.phylogeny.tree import neighbour_joining, parse_newick

TREE = parse_newick("((a:0.1,b:0.3):0.2,c:0.15,d:0.4);")
BRANCHES = {"a": 0.1, "b": 0.3, "inner": 0.2, "c": 0.15, "d": 0.4}
AT_RICH = np.array([0.4, 0.08, 0.12, 0.4])
TABLE = CodonTable.unambiguous_dna_by_id[4].forward_table


def textbook(words, frequencies, kappa, omega=1.0):
    rates = np.zeros((len(words), len(words)))
    for (i, one), (j, other) in product(enumerate(words), repeat=2):
        changes = [{a, b} for a, b in zip(one, other, strict=True) if a != b]
        if len(changes) == 1:
            rates[i, j] = frequencies[j] * (kappa if changes[0] in ({"A", "G"}, {"C", "T"}) else 1)
            rates[i, j] *= omega if TABLE.get(one) != TABLE.get(other) else 1
    rates *= len(words[0]) / (frequencies @ rates.sum(axis=1))
    return rates - np.diag(rates.sum(axis=1)), frequencies


def model(name):
    if name == "K80":
        return hky85(3.0, np.full(4, 0.25)), *textbook("ACGT", np.full(4, 0.25), 3.0)
    if name == "HKY85":
        return hky85(3.0, AT_RICH), *textbook("ACGT", AT_RICH, 3.0)
    codons = sorted(TABLE)
    shares = np.array([np.prod([AT_RICH["ACGT".index(b)] for b in codon]) for codon in codons])
    shares /= shares.sum()
    return gy94(3.0, 0.2, shares, genetic_code(4)), *textbook(codons, shares, 3.0, 0.2)


@pytest.mark.parametrize("name", ["K80", "HKY85", "GY94"])
def test_likelihoods_equal_the_sum_over_ancestors(name):
    process, rates, shares = model(name)
    size = len(shares)
    rows = np.random.default_rng(1).integers(0, size, (4, 12))
    rows[0, :3] = rows[1, 2:5] = rows[:, 5] = size
    step = {node: expm(rates * 1.7 * length) for node, length in BRANCHES.items()}
    step = {node: np.column_stack([matrix, np.ones(size)]) for node, matrix in step.items()}
    expected = [
        sum(
            shares[root]
            * step["inner"][root, inner]
            * step["a"][inner, a]
            * step["b"][inner, b]
            * step["c"][root, c]
            * step["d"][root, d]
            for root, inner in product(range(size), repeat=2)
        )
        for a, b, c, d in rows.T
    ]
    assert log_likelihoods(TREE, process, rows, 1.7) == pytest.approx(np.log(expected), abs=1e-7)


def test_many_leaves_do_not_underflow():
    star = parse_newick(f"({','.join(f'n{n}:50' for n in range(900))});")
    (found,) = log_likelihoods(star, hky85(2.0, np.full(4, 0.25)), np.zeros((900, 1), np.uint8))
    assert found == pytest.approx(900 * np.log(0.25))


@pytest.mark.parametrize("name", ["K80", "HKY85", "GY94"])
def test_fits_recover_the_rates_that_made_the_columns(name):
    _, rates, shares = model(name)
    rng = np.random.default_rng(2)

    def child(states, node):
        bounds = expm(rates * 0.5 * BRANCHES[node]).cumsum(axis=1)[states]
        return (rng.random((len(states), 1)) > bounds).sum(axis=1)

    root = rng.choice(len(shares), 6000, p=shares)
    inner = child(root, "inner")
    rows = np.array([child(inner, "a"), child(inner, "b"), child(root, "c"), child(root, "d")])
    if name == "GY94":
        found = fit_codons(TREE, rows, genetic_code(4))
        assert found.omega == pytest.approx(0.2, rel=0.15)
    else:
        found = fit_bases(TREE, rows, equal_frequencies=name == "K80")
    assert (found.rate, found.kappa) == pytest.approx((0.5, 3.0), rel=0.15)


def test_joining_recovers_a_tree_from_its_distances():
    matrix = np.array([[0, 4, 4.5, 7], [4, 0, 6.5, 9], [4.5, 6.5, 0, 5.5], [7, 9, 5.5, 0]]) / 10
    tree = neighbour_joining("abcd", matrix)
    parents = dict(zip(tree.names, tree.parents, strict=False))
    assert parents["a"] == parents["b"] != parents["c"] == parents["d"]
    assert sorted(tree.lengths) == pytest.approx(sorted(BRANCHES.values()))
