"""The conservation bonus in the decoder, against a list of all annotations."""

import numpy as np
import pytest
from scipy.special import logsumexp, softmax

from cristae.decoding import CONSERVATION, BaseOdds, alternatives, explain
from cristae.decoding.likelihood import Likelihood
from cristae.hints import Pin
from cristae.tuning import Scope, Target, envelope, fit
from support.cases import solved_case
from support.enumeration import structure

BONUS = 0.7


def earned(odds, gene):
    side, size = int(gene.strand < 0), len(odds)
    coding = [base for a, b in gene.exons for base in range(a, b)][:: gene.strand]
    introns = set(range(gene.exons[0][0], gene.exons[-1][1])).difference(coding)
    total = sum(odds.intron[side, base % size] for base in introns)
    return total + sum(
        odds.coding[side, (n - gene.phase) % 3, base % size] for n, base in enumerate(coding)
    )


class Conserved:
    def __init__(self, seed):
        self.case = case = solved_case(seed)
        rng, size = np.random.default_rng(seed), len(case.lattice.genome)
        odds = BaseOdds(rng.normal(0.2, 1, (2, size)), rng.normal(0.2, 1, (2, 3, size)))
        self.lattice = case.lattice.with_odds(odds, 1.0)
        self.bonuses = case.bonuses.updated({CONSERVATION: BONUS})
        self.sums = np.array([sum(earned(odds, g) for g in genes) for genes in case.annotations])
        self.scores = case.scores() + BONUS * self.sums
        self.best = self.lattice.decode(self.bonuses)

    def index(self, genes):
        return self.case.annotations.index(frozenset(map(structure, genes)))


@pytest.fixture(scope="module", params=range(16))
def problem(request):
    return Conserved(request.param)


def test_the_best_annotation_and_the_posteriors_are_exact(problem):
    best = problem.best
    assert best.score == pytest.approx(problem.scores.max())
    assert best.conservation == pytest.approx(problem.sums[problem.index(best.genes)])
    expected = softmax(problem.scores) @ problem.case.respected
    assert best.posterior().hints == pytest.approx(expected, abs=1e-8)
    other = best.posterior().decode()
    assert other.score == pytest.approx(problem.scores[problem.index(other.genes)])


def test_switching_it_off_gives_the_plain_result(problem):
    off = problem.lattice.decode(problem.bonuses.switched(CONSERVATION, on=False))
    plain = problem.case.lattice.decode(problem.case.bonuses)
    assert (off.genes, off.score) == (plain.genes, plain.score)
    assert problem.lattice.groups == (*problem.case.lattice.groups, CONSERVATION)


def test_breakpoints_follow_the_best_score(problem):
    found = envelope(problem.lattice, problem.bonuses, CONSERVATION, (-3, 3))
    for bonus in np.linspace(-3, 3, 25):
        piece, scores = found.at(bonus), problem.case.scores() + bonus * problem.sums
        assert piece.base + piece.slope * bonus == pytest.approx(scores.max(), abs=1e-6)


def test_explanations_add_up_to_the_loss(problem):
    for gene in problem.best.genes:
        for rival, loss in alternatives(problem.best, gene, 3)[1:]:
            why = explain(problem.best, gene, rival)
            assert why.margin <= loss + 1e-6
            held = [
                structure(why.rival)[:2] in [g[:2] for g in a] for a in problem.case.annotations
            ]
            assert np.isclose(problem.best.score - problem.scores[held], why.margin).any()


def test_pins_hold_against_any_bonus(problem):
    hostile = problem.bonuses.updated({CONSERVATION: -1e6})
    for gene in problem.best.genes:
        pin = Pin.gene(gene)
        assert problem.lattice.decode(hostile, [pin]).first_break(pin.pattern) is None


def test_the_gradient_is_exact_and_a_fit_climbs_it(problem):
    lattice, genes = problem.lattice, problem.best.genes
    earnings = [*map(problem.bonuses.of, lattice.hints), BONUS]
    found = Likelihood(lattice, genes, ()).evaluate(lattice.model.weights, np.array(earnings))

    def shape(annotation):
        return {each._replace(groups=()) for each in annotation}

    agree = [shape(each) == shape(map(structure, genes)) for each in problem.case.annotations]
    scores, sums = problem.scores, problem.sums
    assert found.log_likelihood == pytest.approx(
        logsumexp(scores[agree]) - logsumexp(scores), abs=1e-6
    )
    slope = softmax(scores[agree]) @ sums[agree] - softmax(scores) @ sums
    assert found.by_hint[-1] == pytest.approx(slope, abs=1e-6)
    if genes:
        fitted = fit([Target(lattice, problem.bonuses, genes, Scope.ALL)])
        assert fitted.before.log_likelihood == pytest.approx(found.log_likelihood, abs=1e-6)
        assert fitted.after.log_likelihood >= fitted.before.log_likelihood - 1e-3
        assert CONSERVATION in fitted.after.groups
