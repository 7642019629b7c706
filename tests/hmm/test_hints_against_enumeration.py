"""The oracle scores every path of states from the declared numbers, and reads hints by base."""

import math
import random
from itertools import pairwise, product

import numpy as np
import pytest

from cristae.errors import InputError, LimitError
from cristae.formats.hmm.reading import parse_hmm
from cristae.genome import Span, Strand
from cristae.hints import Bonuses, Hint, Interval, Label, Scale
from cristae.hmm import hint_viterbi
from cristae.hmm.decoder import HmmDecoder
from cristae.hmm.hint_labels import HintLabel
from cristae.hmm.model import Emission, Hmm, State, Tape

E, I, X = Label.EXON, Label.INTRON, Label.INTERGENIC  # noqa: E741
PLUS, MINUS = Strand.FORWARD, Strand.REVERSE
KINDS = [(E,), (I,), (X,), (E | I,), (I | X,), (E | X,), (I, PLUS), (I, MINUS), (E, PLUS)]
KINDS += [(E, strand, phase) for strand in Strand for phase in range(3)]
CASINO = """cristae-hmm 1
tape coin H T
emission fair
  0.5 0.5
emission bent
  0.9 0.1
state a label=intergenic emits=fair
state b label=exon emits=bent
from begin a 0.5 b 0.5
from a a 0.9 b 0.1
from b a 0.2 b 0.8
"""


def decode_with_hints(model, text, hints, bonuses, conversion=None):
    return HmmDecoder(model).hinted(text, hints, bonuses=bonuses, conversion=conversion)


def shares(chance, names):
    weights = [chance.random() + 0.05 for _ in names]
    return {name: weight / sum(weights) for name, weight in zip(names, weights, strict=True)}


def random_model(chance, count):
    names = [f"s{n}" for n in range(count)]
    tables = [[list(shares(chance, "HT").values())] for _ in names]
    transitions = {"begin": shares(chance, names)}
    for name, following in zip(names, names[1:] + names[:1], strict=True):
        targets = [n for n in [*names, "end"] if n == following or chance.random() < 0.8]
        transitions[name] = shares(chance, targets)
    return Hmm(
        (Tape("coin", ("H", "T")),),
        tuple(Emission(n, "coin", 0, np.array(t)) for n, t in zip(names, tables, strict=True)),
        tuple(State(name, name, (name,)) for name in names),
        transitions,
    )


def random_hint(chance, size, kinds):
    edges = sorted(chance.sample(range(size + 1), chance.choice([2, 2, 3, 4])))
    parts = tuple(Interval(Span(a, b), *chance.choice(kinds)) for a, b in pairwise(edges))
    return Hint(parts, "g", chance.uniform(-3, 5), chance.random() < 0.1, chance.random() < 0.1)


def fits(base, part, at):
    if base is None:
        return False
    shared = base.label & part.label
    if X in shared:
        return True
    if not shared or (base.strand and part.strand and base.strand != part.strand):
        return False
    if I in shared or base.phase is None or part.phase is None:
        return True
    from_five_prime = at - part.span.start if part.strand is PLUS else part.span.end - 1 - at
    return (part.phase - from_five_prime) % 3 == base.phase


def respects(bases, hint):
    beside = [hint.span.start - 1] * hint.opens + [hint.span.end] * hint.closes
    return all(
        fits(bases[at], part, at)
        for part in hint.intervals
        for at in range(part.span.start, part.span.end)
    ) and all(bases[at] and X in bases[at].label for at in beside if 0 <= at < len(bases))


def log_probability(model, path, text):
    ends = any("end" in row for row in model.transitions.values())
    route = ["begin", *(f"s{state}" for state in path), *["end"] * ends]
    chance = math.prod(model.transitions[a].get(b, 0) for a, b in pairwise(route))
    for state, symbol in zip(path, text, strict=True):
        chance *= model.emissions[state].table[0, "HT".index(symbol)]
    return math.log(chance) if chance else -math.inf


@pytest.mark.parametrize("tiny_blocks", [False, True])
def test_the_best_of_all_paths_is_found_with_bonuses_of_both_signs(tiny_blocks, monkeypatch):
    if tiny_blocks:
        monkeypatch.setattr(hint_viterbi, "BLOCK_CELLS", 1)
        monkeypatch.setattr(hint_viterbi, "POINTER_BYTES", 30)
    paid = set()
    for seed in range(50):
        chance = random.Random(2 * seed + tiny_blocks)
        count, size = chance.choice([(2, 8), (2, 10), (3, 6), (4, 5)])
        model, text = random_model(chance, count), "".join(chance.choices("HT", k=size))
        kinds = KINDS[: chance.choice([3, 6, len(KINDS)])]
        own = [HintLabel(*chance.choice(kinds)) if chance.random() < 0.9 else None for _ in "abcd"]
        hints = [random_hint(chance, size, kinds) for _ in range(chance.randint(1, 7))]
        values = [2 * hint.weight * len(hint.intervals) for hint in hints]

        def score(path, model=model, text=text, own=own, hints=hints, values=values):
            bases = [own[state] for state in path]
            earned = sum(v for v, hint in zip(values, hints, strict=True) if respects(bases, hint))
            return log_probability(model, path, text) + earned

        best = max(map(score, product(range(count), repeat=size)))
        conversion = {f"s{n}": each for n, each in enumerate(own)}
        arguments = model, text, hints, Bonuses({"g": 2}, Scale.INT), conversion
        if best == -math.inf:
            with pytest.raises(InputError, match="no path"):
                decode_with_hints(*arguments)
            continue
        found = decode_with_hints(*arguments)
        total = found.log_probability + found.earned
        assert total == pytest.approx(best) == score(found.states), seed
        assert found.log_probability == pytest.approx(log_probability(model, found.states, text))
        bases = [own[state] for state in found.states]
        assert found.respected_hints == tuple(h for h in hints if respects(bases, h)), seed
        paid |= {hint.weight > 0 for hint in found.respected_hints}
    assert paid == {False, True}


def test_a_penalty_on_a_long_hint_is_escaped_by_one_base_at_the_cheapest_place():
    text = "T" * 70_000 + "H" + "T" * 70_000
    hint = Hint((Interval(Span(10, 139_000), X),), "g")
    model = parse_hmm(CASINO)
    cost = math.log(0.9 * 0.9 * 0.5) - math.log(0.1 * 0.2 * 0.9)
    mild, harsh = (
        decode_with_hints(model, text, [hint], Bonuses({"g": -cost + change}))
        for change in (0.01, -0.01)
    )
    assert mild.respected_hints and not mild.codes.any()
    assert not harsh.respected_hints and np.flatnonzero(harsh.codes).tolist() == [70_000]


def test_a_hint_cannot_buy_a_length_that_a_box_forbids():
    boxed = CASINO.replace("from b a 0.2 b 0.8", "from b a 1\nbox b\n  0 0 1")
    hints = [
        Hint(tuple(map(Interval, map(Span, edges, edges[1:]), (X, E, X))), "g")
        for edges in ([1, 2, 4, 5], [7, 8, 11, 12])
    ]
    found = decode_with_hints(parse_hmm(boxed), "T" * 14, hints, Bonuses({"g": 100}))
    assert found.respected_hints == (hints[1],)
    assert np.flatnonzero(found.codes).tolist() == [8, 9, 10]


def test_the_public_call_takes_plain_labels_and_gives_a_group_bonus_1():
    decoder = HmmDecoder(parse_hmm(CASINO.replace("=exon", "=loaded")))
    hint = Hint((Interval(Span(0, 1), X), Interval(Span(1, 2), I)), "g", weight=2)
    # The last state costs log(0.9 * 0.5 / (0.1 * 0.1)), which is 3.8.
    weak, strong = (
        decoder.hinted("TT", iter([hint]), conversion={"loaded": I}, scale=scale)
        for scale in (None, Scale.INT)
    )
    assert (weak.labels(), weak.earned, weak.respected_hints) == (["intergenic"] * 2, 0, ())
    assert (strong.labels()[1], strong.earned, strong.respected_hints) == ("loaded", 4, (hint,))
    for meaning in ("i", (I, PLUS, 0), (E, None, 1)):
        with pytest.raises(InputError, match="the label loaded converts to"):
            decoder.hinted("TT", [hint], conversion={"loaded": meaning})


def test_what_cannot_be_decoded_is_refused_with_its_cause(monkeypatch):
    hints, bonuses = [Hint((Interval(Span(0, 4), E),), "g", number=7)], Bonuses({"g": 1})
    with pytest.raises(InputError, match=r"hint 7 .* has 3 positions"):
        decode_with_hints(parse_hmm(CASINO), "HHT", hints, bonuses)
    with pytest.raises(InputError, match="label loaded has no hint label"):
        decode_with_hints(parse_hmm(CASINO.replace("=exon", "=loaded")), "HHTT", hints, bonuses)
    monkeypatch.setattr(hint_viterbi, "MOST_BLOCK_CELLS", 1)
    with pytest.raises(LimitError, match="up to 3 ways"):
        decode_with_hints(parse_hmm(CASINO), "HHTT", hints, bonuses)
