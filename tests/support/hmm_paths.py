"""Small random HMMs, and every way in which one can tell a sequence, straight from its rules."""

import math
from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.hmm.durations import PhaseType
from cristae.hmm.model import Box, Emission, Hmm, State, Tape
from cristae.models import LengthModel

TAPES = Tape("one", ("x", "y")), Tape("two", ("0", "1", "2"))


def random_hmm(seed, *, boxes=("none", "duration", "box", "phases")):
    """Four emitting states with two labels. The seed decides on tapes, silence, ends and boxes."""
    rng = np.random.default_rng(seed)
    tapes, kind = TAPES[: 1 + seed % 2], boxes[seed // 2 % len(boxes)]
    emissions = [
        Emission(f"{tape.name}{order}", tape.name, order, rng.dirichlet([2] * size, size**order))
        for tape in tapes
        for size in [len(tape.symbols)]
        for order in range(3)
    ]
    states = [
        State(name, label, tuple(f"{tape.name}{rng.integers(3)}" for tape in tapes))
        for name, label in zip("abcd", "PPQQ", strict=True)
    ]
    silent = ["s", "t"][: rng.integers(3)]
    states += [State(name, str(rng.choice(["", "P", "Q"]))) for name in silent]
    ends = ["end"] * int(rng.integers(2))
    inside = {"none": "", "duration": "a", "box": "ab", "phases": "ab"[: rng.integers(1, 3)]}[kind]

    def some(names, always=()):
        names = [name for name in names if name in always or rng.random() < 0.6] or names[:1]
        return dict(zip(names, rng.dirichlet([2] * len(names)).tolist(), strict=True))

    rows = {"begin": some([*"abcd", *silent], "ac")}
    for name in [*"abcd", *silent]:
        onward = [*"dcba", *(other for other in silent if other > name), *ends]
        if name in inside:
            rows[name] = some(list(inside), "a") if len(inside) > 1 else {}
            if name == "a" or rng.random() < 0.7:
                rows[name] |= some([other for other in onward if other not in inside], ends)
        else:
            rows[name] = some(onward, [*ends, "c"])
    if kind == "phases":
        length = PhaseType(rng.dirichlet([2, 2]), rng.uniform(0.1, 0.7, 2))
    else:
        length = LengthModel(np.log(rng.dirichlet([2] * 3) * [1, 1, 0.6]), math.log(0.4), "any")
    found = (Box("box", tuple(inside), length),) if inside else ()
    return Hmm(tapes, tuple(emissions), tuple(states), rows, found)


def random_tracks(model, seed, length=5):
    rng = np.random.default_rng(seed)
    return ["".join(rng.choice([*tape.symbols * 4, "?"], length)) for tape in model.tapes]


def length_chance(length, n):
    if isinstance(length, LengthModel):
        extra = max(n - len(length.head), 0)
        return math.exp(length.head[n - extra - 1] + (length.slope * extra if extra else 0))
    moves = np.diag(length.stay) + np.diag(1 - length.stay[:-1], 1)
    return (length.entry @ np.linalg.matrix_power(moves, n - 1))[-1] * (1 - length.stay[-1])


def emission_rows(model, emission, track, at):
    """The rows that fit what is known of the context, and the symbol's column."""
    symbols = next(tape.symbols for tape in model.tapes if tape.name == emission.tape)
    known = track[max(at - emission.order, 0) : at].rpartition("?")[2]
    contexts = map("".join, product(symbols, repeat=emission.order))
    rows = [row for row, context in enumerate(contexts) if context.endswith(known)]
    return rows, symbols.index(track[at])


class Story(NamedTuple):
    """`steps` has every transition taken. `parse` has each state that emitted, and the length
    of its box before it did, which tells one long stay from two short ones.
    """

    parse: tuple
    steps: tuple
    chance: float

    @property
    def states(self):
        return tuple(name for name, _ in self.parse)


def stories(model, tracks):
    states, size = {state.name: state for state in model.states}, len(tracks[0])
    emissions = {emission.name: emission for emission in model.emissions}
    box = model.boxes[0] if model.boxes else None
    inside = box.states if box else ()
    must_end = any("end" in row for row in model.transitions.values())
    emitted = defaultdict(lambda: 1.0)
    for state, at in product(model.states, range(size)):
        for name, track in zip(state.emissions, tracks, strict=False):
            if track[at] != "?":
                rows, column = emission_rows(model, emissions[name], track, at)
                emitted[state.name, at] *= emissions[name].table[rows, column].mean()

    def tell(name, path, steps, chance, counted):
        """From just after `name` has emitted. `counted` is the length of the open box so far."""
        row = dict(model.transitions[name])
        leaves = name in inside and any(target not in inside for target in row)
        counted += leaves
        if len(path) == size and not must_end:
            if name in inside:
                shorter = range(1, counted + (not leaves))
                chance *= 1 - sum(length_chance(box.length, n) for n in shorter)
            yield Story(path, steps, chance)
            return
        if inside == (name,):
            row[name] = 1.0
        for target, move in row.items():
            onward, count = chance * move, counted
            if name in inside and target not in inside:
                onward, count = onward * length_chance(box.length, counted), 0
            taken = (*steps, (name, target))
            if target == "end":
                if len(path) == size:
                    yield Story(path, taken, onward)
            elif not states[target].emissions:
                yield from tell(target, path, taken, onward, count)
            elif len(path) < size:
                onward *= emitted[target, len(path)]
                yield from tell(target, (*path, (target, count)), taken, onward, count)

    return list(tell("begin", (), (), 1.0, 0))


def labels_of(model, story):
    labels = {state.name: state.label for state in model.states}
    return "".join(labels[name] for name in story.states)


def summed(told, key):
    totals = defaultdict(float)
    for story in told:
        totals[key(story)] += story.chance
    return dict(totals)
