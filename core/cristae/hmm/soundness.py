"""What makes a declared model usable, and the limits on its size."""

import re
from collections import Counter
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.hmm.durations import PhaseType, phases_of, survival

if TYPE_CHECKING:
    from cristae.hmm.model import Box, Emission, Hmm, State

BEGIN, END = "begin", "end"

MOST_STATES = 50_000
"""With boxes unrolled. A state's number fits 16 bits, and so does a back-pointer."""
MOST_EDGES = 4_000_000
"""With boxes unrolled and silent states removed: 2,000 states that are all connected."""
MOST_TAPES = 16
"""Each tape costs two bytes a position, and one more look-up for each score."""
HIGHEST_ORDER = 10
MOST_PROBABILITIES = 2**23
"""In all emission tables: two of the highest order over DNA, or 64 MiB."""

_SLACK = 1e-6
"""How far a distribution may be from summing to 1, so that single precision passes."""
_NAME = re.compile(r'[^\s#=,">]+')


class ModelError(InputError):
    """`subject` is the kind and name of the part at fault, by which a reader finds its line."""

    subject = ("", "")


def fault(kind: str, name: str, cause: str) -> ModelError:
    error = ModelError(cause)
    error.subject = kind, name
    return error


def table_size(symbols: int, order: int, before: int = 0) -> int:
    """The probabilities in all tables so far, with one more. Call it before making the table."""
    if not 0 <= order <= HIGHEST_ORDER:
        raise LimitError(f"an order is from 0 to the limit of {HIGHEST_ORDER}, not {order}")
    total = before + symbols ** (order + 1)
    if total > MOST_PROBABILITIES:
        raise LimitError(
            f"with order {order} over {symbols} symbols, the emissions exceed the limit of "
            f"{MOST_PROBABILITIES:,} probabilities"
        )
    return total


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"the model has more than the limit of {limit:,} {what}")


def check(model: "Hmm") -> None:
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
            raise fault("emission", emission.name, f"there is no tape named {emission.tape}")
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
            raise fault(kind, name, f'{name!r} cannot be a name: use one word without # = , > or "')
        if count > 1:
            raise fault(kind, name, f"{kind} {name} is declared twice")


def _is_distribution(rows: np.ndarray) -> bool:
    return bool((rows >= 0).all() and (abs(rows.sum(axis=-1) - 1) <= _SLACK).all())


def _check_emission(emission: "Emission", symbols: int) -> None:
    rows = symbols**emission.order
    if emission.table.shape != (rows, symbols) or not _is_distribution(emission.table):
        cause = f"needs {rows} rows of {symbols} probabilities, each of which sums to 1"
        raise fault("emission", emission.name, f"emission {emission.name} {cause}")


def _check_state(state: "State", tape_of: dict[str, str], tapes: list[str]) -> None:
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
        raise fault("state", state.name, cause)


def _check_box(model: "Hmm", box: "Box", states: dict[str, "State"]) -> None:
    for name, count in Counter(box.states).items():
        if name not in states or states[name].silent:
            raise fault("box", box.name, f"there is no emitting state named {name}")
        if count > 1 or model.box_of[name] is not box:
            raise fault("box", box.name, f"state {name} is put in a box twice")
    if not any(model.choices(name)[1] for name in box.states):
        raise fault("box", box.name, f"no transition leaves box {box.name}")
    length = box.length
    if isinstance(length, PhaseType):
        sound = length.entry.ndim == 1 and length.entry.shape == length.stay.shape
        sound = sound and _is_distribution(length.entry)
        if not sound or not ((length.stay >= 0) & (length.stay < 1)).all():
            cause = "the phases' entries must sum to 1, and each stay must be below 1"
            raise fault("box", box.name, cause)
    elif not abs(survival(length)[0]) <= _SLACK:
        raise fault("box", box.name, f"the lengths of box {box.name} do not sum to 1")


def _check_transitions(model: "Hmm", source: str, states: dict[str, "State"]) -> None:
    if source != BEGIN and source not in states:
        raise fault("from", source, f"there is no state named {source} to leave")
    row, box = model.transitions.get(source), model.box_of.get(source)
    if not row:
        raise fault("state", source, f"there is no transition from {source}")
    for target in row:
        if target != END and target not in states:
            raise fault("from", source, f"there is no state named {target} to enter")
    inner, outer = model.choices(source)
    if box and not inner and len(box.states) > 1:
        raise fault("from", source, f"{source} needs a transition within box {box.name}")
    for targets, where in ((inner, " within its box"), (outer, " out of its box" * bool(box))):
        chances = np.array([row[target] for target in targets])
        if targets and not _is_distribution(chances):
            cause = f"must be probabilities that sum to 1, and they sum to {chances.sum():.6g}"
            raise fault("from", source, f"the transitions from {source}{where} {cause}")


def _check_tie(model: "Hmm", state: "State", states: dict[str, "State"]) -> None:
    other = states.get(state.like)
    if other is None or other.like:
        raise fault("state", state.name, f"like={state.like} must name a state that is like none")
    own, theirs = (
        [[model.transitions[name][target] for target in part] for part in model.choices(name)]
        for name in (state.name, other.name)
    )
    if list(map(len, own)) != list(map(len, theirs)) or not all(map(np.allclose, own, theirs)):
        cause = f"is like {other.name}, so it needs the same probabilities in the same order"
        raise fault("from", state.name, f"{state.name} {cause}")


def _check_silence(model: "Hmm", silent: set[str]) -> None:
    try:
        TopologicalSorter(
            {name: silent.intersection(model.transitions[name]) for name in sorted(silent)}
        ).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise fault("from", cycle[0], f"silent states form a cycle: {' '.join(cycle)}") from None
