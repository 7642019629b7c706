import math
from collections import Counter, defaultdict
from functools import cache, partial

import numpy as np
import pytest

from cristae import HmmDecoder, sample_hmm, train_hmm
from cristae.hmm import chain, viterbi
from cristae.hmm.durations import PhaseType
from support.hmm_paths import emission_rows, labels_of, random_hmm, random_tracks, stories, summed

SEEDS = range(40)


@cache
def case(seed):
    model = random_hmm(seed)
    tracks = random_tracks(model, seed, 4 + (len(model.states) == 4))
    told = stories(model, tracks)
    return HmmDecoder(model), tracks, told, summed(told, partial(labels_of, model))


@pytest.fixture(autouse=True)
def tiny_blocks(monkeypatch):
    """Blocks of two positions and no room for pointers, so that checkpoints are at work."""
    monkeypatch.setattr(chain, "BLOCK_CELLS", 1)
    monkeypatch.setattr(viterbi, "POINTER_BYTES", 8)


def text(labelling):
    return "".join(labelling.labels())


@pytest.mark.parametrize("seed", SEEDS)
def test_viterbi_finds_the_likeliest_states(seed):
    decoder, tracks, told, _ = case(seed)
    paths, found = summed(told, lambda story: story.parse), decoder.viterbi(tracks)
    names = [decoder.model.states[state].name for state in found.states]
    chance = max(paths[parse] for parse in paths if [name for name, _ in parse] == names)
    if any(isinstance(box.length, PhaseType) for box in decoder.model.boxes):
        assert math.exp(found.log_probability) <= chance * (1 + 1e-9)
    else:
        assert found.log_probability == pytest.approx(math.log(chance))
        assert chance == pytest.approx(max(paths.values()))


@pytest.mark.parametrize("seed", SEEDS)
def test_likelihoods_and_posteriors_sum_the_paths(seed):
    decoder, tracks, _, labellings = case(seed)
    total, table = sum(labellings.values()), np.zeros((len(tracks[0]), 2))
    for labels, chance in labellings.items():
        table[range(len(labels)), ["PQ".index(label) for label in labels]] += chance / total
        assert decoder.log_likelihood(tracks, labels) == pytest.approx(math.log(chance))
    assert decoder.log_likelihood(tracks) == pytest.approx(math.log(total))
    assert decoder.posterior(tracks) == pytest.approx(table)
    assert list(decoder.posterior_decoding(tracks).codes) == list(table.argmax(axis=1))


@pytest.mark.parametrize("seed", SEEDS)
def test_nbest_with_room_for_all_lists_every_labelling_in_order(seed):
    decoder, tracks, _, labellings = case(seed)
    found = {text(each): math.exp(each.log_probability) for each in decoder.nbest(tracks, 32)}
    assert found == pytest.approx(labellings, rel=1e-9, abs=0)
    assert list(found.values()) == sorted(found.values(), reverse=True)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("count", [1, 2])
def test_nbest_keeps_what_kroghs_rule_keeps(seed, count):
    models = (random_hmm(each, boxes=("none",)) for each in range(50 * seed, 999))
    model = next(model for model in models if not model.ends)
    tracks, kept = random_tracks(model, seed, 5), {""}
    for size in range(1, 6):
        told = stories(model, [track[:size] for track in tracks])
        told = [story for story in told if labels_of(model, story)[:-1] in kept]
        chances = summed(told, lambda story: (story.states[-1], labels_of(model, story)))
        ranked = sorted(chances, key=chances.get, reverse=True)
        kept = {key[1] for s in "abcd" for key in [key for key in ranked if key[0] == s][:count]}
    totals = summed(told, partial(labels_of, model))
    expected = sorted(totals, key=totals.get, reverse=True)[:count]
    assert list(map(text, HmmDecoder(model).nbest(tracks, count))) == expected


def doors_of(model, story):
    """At each change of label, the first state on the way that lacks the old label."""
    states = {state.name: state for state in model.states}
    doors, label, first = [], None, None
    for _, name in story.steps:
        if name != "end":
            first = first or (name if states[name].label != label else None)
            if states[name].emissions:
                if label not in (None, states[name].label):
                    doors.append(first)
                label, first = states[name].label, None
    return labels_of(model, story), *doors


@pytest.mark.parametrize("seed", range(120))
def test_extended_viterbi_sums_between_doors_and_is_exact_under_the_condition(seed):
    decoder, tracks, told, labellings = case(seed)
    extended = summed(told, partial(doors_of, decoder.model))
    found = decoder.annotation(tracks)
    best = max(chance for key, chance in extended.items() if key[0] == text(found))
    assert best == pytest.approx(max(extended.values()), abs=0)
    assert decoder.condition.met is (len(extended) == len(labellings))
    if decoder.condition.met:
        assert found.log_probability == pytest.approx(math.log(max(labellings.values())))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("labelled", [False, True])
def test_a_round_of_baum_welch_normalises_the_expected_counts(seed, labelled):
    decoder, tracks, told, labellings = case(seed)
    model, labels = decoder.model, None
    if labelled:
        labels = "?" + max(labellings, key=labellings.get)[1:]
        told = [story for story in told if labels_of(model, story)[1:] == labels[1:]]
    moves, visits = defaultdict(float), defaultdict(float)
    for story in told:
        for step in story.steps:
            moves[step] += story.chance
        for visit in enumerate(story.states):
            visits[visit] += story.chance
    trained = train_hmm(model, [tracks], [labels], rounds=1, pseudocount=0)
    inside = model.boxes[0].states if model.boxes else ()
    for source, row in trained.model.transitions.items():
        for target, chance in row.items():
            side = [t for t in row if source not in inside or (t in inside) == (target in inside)]
            if total := sum(moves[source, other] for other in side):
                assert chance == pytest.approx(moves[source, target] / total, abs=1e-9)
    users = {state.name: state.emissions for state in model.states}
    for old, new in zip(model.emissions, trained.model.emissions, strict=True):
        counts, track = np.zeros(old.table.shape), tracks[old.tape == "two"]
        for (at, name), chance in visits.items():
            if old.name in users[name] and track[at] != "?":
                rows, column = emission_rows(model, old, track, at)
                counts[rows, column] += chance * (cells := old.table[rows, column]) / cells.sum()
        counts = np.where(counts.any(axis=1, keepdims=True), counts, old.table)
        assert new.table == pytest.approx(counts / counts.sum(axis=1, keepdims=True))
    assert trained.log_likelihoods[1] > trained.log_likelihoods[0]


@pytest.mark.parametrize("seed", range(0, 16, 2))
def test_samples_come_as_often_as_their_probability(seed):
    model, draws = random_hmm(seed), 4000
    samples = sample_hmm(model, None if model.ends else 3, count=draws, seed=seed)
    seen = Counter((sample.sequence["one"], text(sample.labels)) for sample in samples)
    empty = sum(story.chance for story in stories(model, [""])) if model.ends else 0
    for track in ("xxx", "xyx", "yyx", "yxy", *["x", "yx"] * model.ends):
        for labels, chance in summed(stories(model, [track]), partial(labels_of, model)).items():
            expected = draws * chance / (1 - empty)
            assert abs(seen[track, labels] - expected) < 4 * math.sqrt(expected) + 2
