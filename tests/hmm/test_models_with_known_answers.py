import math
from itertools import product

import numpy as np
import pytest

from cristae import HmmDecoder, InputError, sample_hmm, train_hmm
from cristae.errors import LimitError
from cristae.formats.hmm.reading import parse_hmm
from cristae.hmm import doors, hypotheses
from cristae.hmm.durations import PhaseType
from cristae.hmm.labelling import HmmLabelling
from cristae.hmm.phases import fit_phases, improve
from cristae.training.hmm_lengths import fit_length, observed_lengths, with_length
from support.hmm_manual import ISLANDS
from support.hmm_paths import length_chance

COINS = "cristae-hmm 1;tape coin H T;emission fair;emission heads;0.9 0.1;emission sure;1 0;"


def coins(text):
    return parse_hmm((COINS + text).replace(";", "\n"))


def test_a_state_that_falls_far_behind_still_counts():
    model = coins(
        "state a emits=sure;state b emits=fair;from begin a .5 b .5;from a a 1;from b b 1"
    )
    tosses, decoder = "H" * 5000 + "T", HmmDecoder(model)
    assert decoder.log_likelihood(tosses) == pytest.approx(5002 * math.log(0.5))
    assert decoder.posterior(tosses)[:, 1] == pytest.approx(1)
    assert train_hmm(model, [tosses], rounds=1).model.transitions["begin"]["b"] == pytest.approx(
        2 / 3
    )


def test_counts_survive_when_the_past_and_the_future_disagree():
    model = coins(
        "emission tails;0.1 0.9;state a emits=heads;state b emits=tails;state c emits=tails;"
        "from begin a .5 b .5;from a a 1;from b b .5 c .5;from c b .5 c .5"
    )
    trained = train_hmm(model, ["H" * 2000 + "T" * 3000], rounds=1, pseudocount=0).model
    assert trained.transitions["begin"]["b"] == pytest.approx(1)
    assert trained.emissions[3].table[0] == pytest.approx([0.4, 0.6])
    assert trained.transitions["b"]["c"] == pytest.approx(0.5)


@pytest.mark.parametrize("method", ["viterbi", "posterior", "nbest", "annotation"])
@pytest.mark.parametrize(("tosses", "cause"), [("HHTH", "reaches position 3"), ("H", "can end")])
def test_an_impossible_sequence_is_refused_with_the_place(method, tosses, cause):
    model = coins(
        "state a emits=sure;state b emits=sure;from begin a 1;from a b 1;from b a .5 end .5"
    )
    with pytest.raises(InputError, match=cause):
        getattr(HmmDecoder(model), method)(tosses)


FORK = (
    "state o emits=fair;state x label=i emits=heads;state y label=i emits=fair;from begin o 1;"
    "from x x .4 y .4 o .2;from y x .4 y .4 o .2;"
)
HUB = FORK + "state hub silent;from o o .6 hub .4;from hub x .5 y .5"


def test_a_silent_state_mends_the_condition_and_the_annotation_then_beats_viterbi():
    assert HmmDecoder(coins(FORK + "from o o .6 x .2 y .2")).condition == (False, ("x", "y"))
    decoder, tosses = HmmDecoder(coins(HUB)), "THTHTHTHH"
    best = max(decoder.log_likelihood(tosses, labels) for labels in product("oi", repeat=9))
    assert decoder.condition.met
    assert decoder.annotation(tosses).log_probability == pytest.approx(best)
    assert decoder.log_likelihood(tosses, decoder.viterbi(tosses)) < best - 0.01


def test_the_condition_is_met_when_a_length_decides_the_edge_and_undecided_when_too_large(
    monkeypatch,
):
    model = coins(
        "state e0 label=e emits=fair;state e1 label=e emits=fair;state i0 label=i emits=fair;"
        "state i1 label=i emits=fair;from begin e0 1;from e0 e1 .5 i0 .5;from e1 e0 .5 i1 .5;"
        "from i0 i0 .5 e1 .5;from i1 i1 .5 e0 .5"
    )
    assert HmmDecoder(model).condition.met
    monkeypatch.setattr(doors, "MOST_PAIRS", 2)
    assert HmmDecoder(model).condition.met is None


def test_dominated_hypotheses_are_dropped_so_a_long_sequence_stays_within_the_limit():
    decoder = HmmDecoder(coins(HUB))
    symbols = np.zeros(3 * hypotheses.MOST_HYPOTHESES, np.int8)
    assert list(decoder.annotation(symbols).intervals()) == [(0, 1, "o"), (1, len(symbols), "i")]


def test_counting_pools_ties_and_spares_what_is_fixed():
    model = coins(
        "emission kept fixed;.3 .7;state a emits=fair;state b emits=fair like=a;"
        "state c emits=kept fixed;from begin a 1;from a a .5 b .5;from b b .5 c .5;from c c .9 a .1"
    )
    trained = train_hmm(model, ["HHHTHHHH"], ["aaabbccc"], counting=True, pseudocount=0.5).model
    assert trained.transitions["a"] == pytest.approx({"a": 3.5 / 6, "b": 2.5 / 6})
    assert trained.transitions["b"] == pytest.approx({"b": 3.5 / 6, "c": 2.5 / 6})
    assert trained.transitions["c"] == {"c": 0.9, "a": 0.1}
    tables = [emission.table[0, 0] for emission in trained.emissions]
    assert tables == pytest.approx([4.5 / 6, 0.9, 1, 0.3])


def test_counting_refuses_labels_that_leave_a_choice():
    with pytest.raises(InputError, match="sequence 1: position 2 may be in state x or y"):
        train_hmm(coins(HUB), ["HHH"], ["oio"], counting=True)


def test_a_seed_parts_equal_states():
    model = coins(
        "emission other;state a emits=fair;state b emits=other;from begin a .5 b .5;"
        "from a a .9 b .1;from b b .9 a .1"
    )
    tosses = [("H" * 30 + "T" * 30) * 5]
    stuck, parted = (train_hmm(model, tosses, seed=seed) for seed in (None, 1))
    assert parted.converged and parted.log_likelihoods[-1] > stuck.log_likelihoods[-1] + 100


def test_a_codon_box_counts_codons():
    model = coins(
        "state a emits=fair;state b emits=fair;state c emits=fair;from begin a 1;from a b 1;"
        "from b c 1;from c a 1 end 1;box codons states=a,b,c;0 .25 .75"
    )
    chances = [math.exp(HmmDecoder(model).log_likelihood("?" * n)) for n in range(1, 13)]
    assert chances == pytest.approx([0] * 5 + [0.25, 0, 0, 0.75, 0, 0, 0])


def test_a_walk_that_never_ends_is_stopped(monkeypatch):
    monkeypatch.setattr("cristae.hmm.sampling.MOST_SAMPLED", 1000)
    with pytest.raises(LimitError):
        sample_hmm(
            coins("state a emits=fair;state b emits=fair;from begin a 1;from a a 1;from b end 1")
        )


def test_a_round_of_phase_fitting_normalises_the_expected_counts_of_all_walks():
    shares, entry, stay = (
        np.array([0.1, 0, 0.5, 0.4]),
        np.array([0.5, 0.3, 0.2]),
        np.r_[0.6, 0.2, 0.4],
    )
    entered, stays, visits, score = np.zeros(3), np.zeros(3), np.zeros(3), 0
    for length in (1, 3, 4):
        dwells = [d for d in product(range(5), repeat=3) if sum(d) == length]
        dwells = [d for d in dwells if 0 not in d[np.flatnonzero(d)[0] :]]
        chances = [
            entry[d.count(0)]
            * math.prod(q ** (n - 1) * (1 - q) for q, n in zip(stay, d, strict=True) if n)
            for d in dwells
        ]
        score += shares[length - 1] * math.log(sum(chances))
        for dwell, chance in zip(dwells, chances, strict=True):
            weight = shares[length - 1] * chance / sum(chances)
            entered[dwell.count(0)] += weight
            visits += weight * np.array(dwell)
            stays += weight * np.maximum(np.array(dwell) - 1, 0)
    assert np.hstack(improve(shares, entry, stay)) == pytest.approx(
        [*entered, *stays / visits, score]
    )


def test_fitted_phases_are_as_likely_as_the_truth():
    lengths = np.random.default_rng(0).geometric([0.05, 0.2, 0.2], (500, 3)).sum(axis=1)
    truth = PhaseType(np.array([1.0, 0, 0]), np.array([0.95, 0.8, 0.8]))
    fitted, true = (
        sum(math.log(length_chance(each, n)) for n in lengths)
        for each in (fit_phases(lengths, 3), truth)
    )
    assert true <= fitted < true + 10


@pytest.mark.parametrize("shape", ["geometric", "smoothed", "steps", "gamma mixture", "phases"])
def test_a_fitted_duration_has_the_observed_mean_and_is_what_the_state_then_follows(shape):
    lengths = np.random.default_rng(1).poisson(12, 200) + 1
    length = fit_length(lengths, shape, None, None)
    model = with_length(coins("state a emits=fair;from begin a 1;from a a .5 end .5"), "a", length)
    chances = np.array([length_chance(length, n) for n in range(1, 400)])
    assert chances @ np.arange(1, 400) == pytest.approx(lengths.mean(), rel=0.06)
    for n in (5, 13, 40):
        assert HmmDecoder(model).log_likelihood("?" * n) == pytest.approx(math.log(chances[n - 1]))


def test_runs_that_are_cut_are_not_lengths():
    model = parse_hmm(ISLANDS)
    labelling = HmmLabelling(model.labels, np.array([1, 0, 1, 1, 1, 0, 1, 1, -1, 0, 1, 0, 1]))
    assert list(observed_lengths(model, "island", [labelling])) == [3, 1]
