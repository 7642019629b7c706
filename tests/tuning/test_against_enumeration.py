from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.special import logsumexp

from cristae.errors import CancelledError, InputError
from cristae.evaluation import Accuracy
from cristae.genome import Gene, IntronGroup, Span, Strand
from cristae.tuning import Objective, Scope, Target, envelope, fit, sweep
from cristae.tuning.fitting import PRIOR_WIDTH, merit
from support.cases import solved_case
from support.enumeration import structure

BOUNDS = -15, 15


def cases(count):
    """Problems with hints of both groups."""
    both = (case for case in map(solved_case, range(240)) if len(case.lattice.groups) == 2)
    return [case for _, case in zip(range(count), both, strict=False)]


def target_of(case):
    """Its known genes are those that other bonuses would give."""
    index = max(range(len(case.annotations)), key=lambda n: case.respected[n].sum())
    genes = tuple(
        Gene(
            "g",
            Strand(each.strand),
            tuple(Span(*exon) for exon in each.exons),
            tuple(map(IntronGroup, each.groups)),
            *each[3:],
        )
        for each in case.annotations[index]
    )
    return Target(case.lattice, case.bonuses, genes, Scope.ALL)


def test_each_piece_is_best_from_end_to_end_and_jumps_visit_them_all():
    crossed = 0
    for case in cases(60):
        found = envelope(case.lattice, case.bonuses, "a", BOUNDS)
        edges = [BOUNDS[0], *(point.bonus for point in found.breakpoints), BOUNDS[1]]
        assert [piece[:2] for piece in found.pieces] == list(pairwise(edges))
        for piece in found.pieces:
            own = case.annotations.index(frozenset(map(structure, piece.genes)))
            for bonus in piece[:2]:
                scores = case.scores(case.bonuses.updated({"a": bonus}))
                assert scores[own] == pytest.approx(scores.max(), abs=1e-6)
        bonus = BOUNDS[0]
        for point in found.breakpoints:
            before = set(found.at(bonus).genes)
            reached, bonus = found.jump(bonus, 1)
            after = set(case.lattice.decode(case.bonuses.updated({"a": bonus})).genes)
            assert reached == point == found.jump(bonus, -1)[0]
            assert (set(point.lost), set(point.gained)) == (before - after, after - before)
            assert all(gene.name in point.change() for gene in before ^ after)
            crossed += 1
        assert found.jump(bonus, 1) is None
    assert crossed > 30


def test_a_broken_hint_is_respected_from_the_bonus_named_and_not_before():
    checked = 0
    for case in cases(40):
        now, found = case.bonuses.groups["a"], envelope(case.lattice, case.bonuses, "a", BOUNDS)
        for hint in np.flatnonzero(~found.at(now).respected):
            if (least := found.nearest_respecting(hint, now)) is not None:
                nudge = np.sign(least - now) * 1e-5
                for bonus, kept in ((least - nudge, 0), (least + nudge, 1)):
                    best = case.scores(case.bonuses.updated({"a": bonus})).argmax()
                    assert case.respected[best, hint] == kept
                checked += 1
    assert checked > 10


def test_a_sweep_over_several_genomes_is_what_decoding_at_each_bonus_gives():
    targets = list(map(target_of, cases(12)))
    curve = sweep(targets, "b", BOUNDS)
    assert len(curve.steps) > 3
    for bonus in np.linspace(-14.9, 14.9, 37):
        assert curve.at(bonus) == sum((t.accuracy({"b": bonus}) for t in targets), Accuracy())


def test_the_fit_by_likelihood_reaches_the_peak_that_enumeration_gives():
    chosen = cases(10)
    targets = list(map(target_of, chosen))

    def likelihood(groups):
        total = 0
        for case, target in zip(chosen, targets, strict=True):
            shape = {(g.strand, g.exons, *g[3:]) for g in map(structure, target.genes)}
            agrees = [{(g.strand, g.exons, *g[3:]) for g in a} == shape for a in case.annotations]
            scores = case.scores(case.bonuses.updated(groups))
            total += logsumexp(scores[agrees]) - logsumexp(scores)
        return total

    result = fit(targets)
    start, best = result.before.groups, result.after.groups

    def objective(groups):
        return (
            likelihood(groups) - sum(((groups[g] - start[g]) / PRIOR_WIDTH) ** 2 for g in "ab") / 2
        )

    assert result.after.log_likelihood == pytest.approx(likelihood(best), abs=1e-5)
    assert result.after.log_likelihood > result.before.log_likelihood
    for group in "ab":
        for step in (-0.1, 0.1):
            assert objective({**best, group: best[group] + step}) < objective(best)


def test_after_the_fit_by_accuracy_no_single_bonus_can_do_better():
    targets = list(map(target_of, cases(10)))
    result = fit(targets, Objective.ACCURACY)
    assert merit(result.after.accuracy) > merit(result.before.accuracy)
    for group in "ab":
        for bonus in np.linspace(-19.7, 19.7, 15):
            tried = {**result.after.groups, group: bonus}
            accuracy = sum((target.accuracy(tried) for target in targets), Accuracy())
            assert merit(accuracy) <= merit(result.after.accuracy)


def test_accepted_genes_say_nothing_of_predictions_elsewhere():
    target = target_of(cases(1)[0])
    here, there = (Gene("g", Strand.FORWARD, (Span(at, at + 6),)) for at in (1, 9))
    precisions = [
        replace(target, genes=(here,), scope=scope).judge([here, there]).gene.precision
        for scope in (Scope.ACCEPTED, Scope.ALL)
    ]
    assert precisions == [1, 0.5]


@pytest.mark.parametrize("objective", Objective)
def test_a_fit_can_be_cancelled_and_leaves_groups_that_are_off_alone(objective):
    targets = [
        replace(t, bonuses=t.bonuses.switched("b", on=False)) for t in map(target_of, cases(4))
    ]
    assert list(fit(targets, objective).after.groups) == ["a"]

    def cancel(step, done):
        if done >= 0.1:
            raise CancelledError

    with pytest.raises(CancelledError):
        fit(targets, objective, progress=cancel)
    with pytest.raises(InputError, match="no known gene"):
        fit([replace(targets[0], genes=())], objective)
