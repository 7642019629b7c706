import numpy as np
import pytest
from scipy.special import logsumexp

from cristae.decoding import sweeps
from support.cases import solved_case
from support.enumeration import structure

SEEDS = range(240)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_annotation_and_its_hints_are_those_of_enumeration(seed):
    case = solved_case(seed)
    scores, decoding = case.scores(), case.lattice.decode(case.bonuses)
    found = case.annotations.index(frozenset(map(structure, decoding.genes)))
    assert decoding.score == pytest.approx(scores.max(), abs=1e-8)
    assert scores[found] == pytest.approx(scores.max(), abs=1e-8)
    assert decoding.respected.tolist() == case.respected[found].astype(bool).tolist()
    unbroken = [decoding.first_break(hint) is None for hint in case.lattice.hints]
    assert unbroken == decoding.respected.tolist()


@pytest.mark.parametrize("seed", SEEDS)
def test_every_annotation_has_exactly_one_path_with_the_right_score(seed):
    case = solved_case(seed)
    decoding = case.lattice.decode(case.bonuses)
    graph, scores = decoding.trellis.graph, decoding.scores
    count, _ = sweeps.forward(graph, sweeps.Scores(*map(np.zeros_like, scores)))
    assert round(np.exp(count)) == len(case.annotations)
    assert sweeps.forward(graph, scores)[0] == pytest.approx(logsumexp(case.scores()), abs=1e-8)


def test_the_cases_cover_what_is_hard():
    cases = [solved_case(seed) for seed in SEEDS]
    best = [case.lattice.decode(case.bonuses) for case in cases]
    genes = [gene for decoding in best for gene in decoding.genes]
    assert sum(len(gene.exons) > 1 for gene in genes) > 20
    assert sum(gene.partial_start or gene.partial_stop for gene in genes) > 5
    ends = [max(g.exons[-1][1] for each in case.annotations for g in each) for case in cases]
    assert sum(end > len(case.lattice.genome) for end, case in zip(ends, cases, strict=True)) > 10
    assert sum(case.features[:, 18].any() for case in cases) > 20
    assert sum(decoding.respected.sum() for decoding in best) > 50
