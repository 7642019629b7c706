"""A hidden Markov model as its user declares it, checked when it is made."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

import numpy as np

from cristae.errors import InputError
from cristae.hmm.durations import Length, PhaseType, phases_of, survival
from cristae.hmm.limits import MOST_STATES, MOST_TAPES, check_count, table_size
from cristae.hmm.tapes import Tape

BEGIN, END = "begin", "end"

_SLACK = 1e-6
"""How far a distribution may be from summing to 1, so that single precision passes."""
_NAME = re.compile(r'[^\s#=,">]+')


class ModelError(InputError):
    """`subject` is the kind and name of the part at fault, by which a reader finds its line."""

    subject = ("", "")


def _fault(kind: str, name: str, cause: str) -> ModelError:
    error = ModelError(cause)
    error.subject = kind, name
    return error


@dataclass(frozen=True, eq=False)
class Emission:
    """`table[context, symbol]`. Contexts are in alphabet order, with the oldest symbol first.

    States that name the same emission are tied. Training leaves a `fixed` one alone.
    """

    name: str
    tape: str
    order: int
    table: np.ndarray
    fixed: bool = False


@dataclass(frozen=True)
class State:
    """A state names one emission for each tape, or none if it is silent.

    Only a silent state may lack a label. Training pools this state's transitions, in their
    order, with those of the state that it is `like`, and leaves them alone if they are `fixed`.
    """

    name: str
    label: str = ""
    emissions: tuple[str, ...] = ()
    like: str = ""
    fixed: bool = False

    @property
    def silent(self) -> bool:
        return not self.emissions


@dataclass(frozen=True, eq=False)
class Box:
    """States that share one length distribution (Vinař 2005, 3.5).

    A boxed state's transitions within the box sum to 1, and so do those out of it. The length
    counts the positions of the states that have a way out. A box of one state is an explicit
    duration, and needs no transition to itself.
    """

    name: str
    states: tuple[str, ...]
    length: Length


@dataclass(frozen=True, eq=False)
class Hmm:
    """`transitions[source][target]` is a probability. Paths start from BEGIN.

    If any state leads to END, every path must end so. Otherwise a path may stop anywhere.
    """

    tapes: tuple[Tape, ...]
    emissions: tuple[Emission, ...]
    states: tuple[State, ...]
    transitions: Mapping[str, Mapping[str, float]]
    boxes: tuple[Box, ...] = ()

    def __post_init__(self) -> None:
        _check(self)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The labels of the emitting states, in order of first use."""
        return tuple(dict.fromkeys(state.label for state in self.states if not state.silent))

    @cached_property
    def ends(self) -> bool:
        return any(END in row for row in self.transitions.values())

    @cached_property
    def box_of(self) -> dict[str, Box]:
        return {name: box for box in self.boxes for name in box.states}

    def choices(self, source: str) -> tuple[list[str], list[str]]:
        """The targets inside the source's box, and the others. Each is one distribution."""
        return divide(self.box_of, source, self.transitions.get(source, {}))


def divide(
    box_of: Mapping[str, object], source: str, targets: Mapping[str, float]
) -> tuple[list[str], list[str]]:
    box = box_of.get(source)
    inner: list[str] = []
    outer: list[str] = []
    for target in targets:
        (inner if box is not None and box_of.get(target) == box else outer).append(target)
    return inner, outer


def _check(model: Hmm) -> None:
    check_count(len(model.tapes), MOST_TAPES, "tapes")
    unrolled = sum(len(box.states) * (phases_of(box.length) - 1) for box in model.boxes)
    check_count(len(model.states) + unrolled, MOST_STATES, "states, with its boxes unrolled")
    _check_names("tape", (tape.name for tape in model.tapes))
    _check_names("emission", (emission.name for emission in model.emissions))
    _check_names("state", (state.name for state in model.states))
    _check_names("box", (box.name for box in model.boxes))
    if not model.labels:
        raise InputError("the model has no state that emits")
    sizes, total = {tape.name: len(tape.symbols) for tape in model.tapes}, 0
    for emission in model.emissions:
        if emission.tape not in sizes:
            raise _fault("emission", emission.name, f"there is no tape named {emission.tape}")
        total = table_size(sizes[emission.tape], emission.order, total)
        _check_emission(emission, sizes[emission.tape])
    states = {state.name: state for state in model.states}
    tape_of = {emission.name: emission.tape for emission in model.emissions}
    for state in model.states:
        _check_state(state, tape_of, list(sizes))
    for box in model.boxes:
        _check_box(model, box, states)
    for source in dict.fromkeys([*model.transitions, BEGIN, *states]):
        _check_transitions(model, source, states)
    for state in model.states:
        if state.like:
            _check_tie(model, state, states)
    _check_silence(model, {state.name for state in model.states if state.silent})


def _check_names(kind: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if not _NAME.fullmatch(name) or not name.isprintable():
            raise _fault(
                kind, name, f'{name!r} cannot be a name: use one word without # = , > or "'
            )
        if count > 1:
            raise _fault(kind, name, f"{kind} {name} is declared twice")


def _is_distribution(rows: np.ndarray) -> bool:
    return bool((rows >= 0).all() and (abs(rows.sum(axis=-1) - 1) <= _SLACK).all())


def _check_emission(emission: Emission, symbols: int) -> None:
    rows = symbols**emission.order
    if emission.table.shape != (rows, symbols) or not _is_distribution(emission.table):
        cause = f"needs {rows} rows of {symbols} probabilities, each of which sums to 1"
        raise _fault("emission", emission.name, f"emission {emission.name} {cause}")


def _check_state(state: State, tape_of: dict[str, str], tapes: list[str]) -> None:
    cause = ""
    if state.name in (BEGIN, END):
        cause = f"{state.name} is built in, so no state can have that name"
    elif (state.label or not state.silent) and not (
        _NAME.fullmatch(state.label) and state.label.isprintable() and state.label != "?"
    ):
        cause = f'{state.label!r} cannot be a label: use one word without # = , > or ", and not ?'
    elif missing := [name for name in state.emissions if name not in tape_of]:
        cause = f"there is no emission named {missing[0]}"
    elif state.emissions and sorted(map(tape_of.__getitem__, state.emissions)) != sorted(tapes):
        cause = f"state {state.name} needs one emission for each tape: {', '.join(tapes)}"
    if cause:
        raise _fault("state", state.name, cause)


def _check_box(model: Hmm, box: Box, states: dict[str, State]) -> None:
    for name, count in Counter(box.states).items():
        if name not in states or states[name].silent:
            raise _fault("box", box.name, f"there is no emitting state named {name}")
        if count > 1 or model.box_of[name] is not box:
            raise _fault("box", box.name, f"state {name} is put in a box twice")
    if not any(model.choices(name)[1] for name in box.states):
        raise _fault("box", box.name, f"no transition leaves box {box.name}")
    length = box.length
    if isinstance(length, PhaseType):
        sound = length.entry.ndim == 1 and length.entry.shape == length.stay.shape
        sound = sound and _is_distribution(length.entry)
        if not sound or not ((length.stay >= 0) & (length.stay < 1)).all():
            cause = "the phases' entries must sum to 1, and each stay must be below 1"
            raise _fault("box", box.name, cause)
    elif not abs(survival(length)[0]) <= _SLACK:
        raise _fault("box", box.name, f"the lengths of box {box.name} do not sum to 1")


def _check_transitions(model: Hmm, source: str, states: dict[str, State]) -> None:
    if source != BEGIN and source not in states:
        raise _fault("from", source, f"there is no state named {source} to leave")
    row, box = model.transitions.get(source), model.box_of.get(source)
    if not row:
        raise _fault("state", source, f"there is no transition from {source}")
    for target in row:
        if target != END and target not in states:
            raise _fault("from", source, f"there is no state named {target} to enter")
    inner, outer = model.choices(source)
    if box and not inner and len(box.states) > 1:
        raise _fault("from", source, f"{source} needs a transition within box {box.name}")
    for targets, where in ((inner, " within its box"), (outer, " out of its box" if box else "")):
        chances = np.array([row[target] for target in targets])
        if targets and not _is_distribution(chances):
            cause = f"must be probabilities that sum to 1, and they sum to {chances.sum():.6g}"
            raise _fault("from", source, f"the transitions from {source}{where} {cause}")


def _check_tie(model: Hmm, state: State, states: dict[str, State]) -> None:
    other = states.get(state.like)
    if other is None or other.like:
        raise _fault("state", state.name, f"like={state.like} must name a state that is like none")
    own, theirs = (
        [[model.transitions[name][target] for target in part] for part in model.choices(name)]
        for name in (state.name, other.name)
    )
    if list(map(len, own)) != list(map(len, theirs)) or not all(map(np.allclose, own, theirs)):
        cause = f"is like {other.name}, so it needs the same probabilities in the same order"
        raise _fault("from", state.name, f"{state.name} {cause}")


def _check_silence(model: Hmm, silent: set[str]) -> None:
    try:
        TopologicalSorter(
            {name: silent.intersection(model.transitions[name]) for name in sorted(silent)}
        ).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise _fault("from", cycle[0], f"silent states form a cycle: {' '.join(cycle)}") from None
