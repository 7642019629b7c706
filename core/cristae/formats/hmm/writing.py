"""Writing a user's hidden Markov model, so that it reads back the same."""

from collections.abc import Iterable, Iterator

import numpy as np

from cristae.formats.evidence.words import format_name, format_number, is_number
from cristae.formats.hmm.statements import SIGNATURE, VERSION, contexts_of
from cristae.hmm.durations import PhaseType
from cristae.hmm.model import Box, Emission, Hmm, State, Tape

_PER_LINE = 4
"""Lengths or transitions, which at full precision fill a line."""


def format_hmm(model: Hmm) -> str:
    tapes = {tape.name: tape for tape in model.tapes}
    sections: list[Iterable[str]] = [
        [f"{SIGNATURE} {VERSION}"],
        [line for tape in model.tapes for line in _tape(tape)],
        *(_emission(emission, tapes[emission.tape]) for emission in model.emissions),
        map(_state, model.states),
        _transitions(model),
        *map(_box, model.boxes),
    ]
    return "\n\n".join("\n".join(section) for section in sections) + "\n"


def _symbol(text: str) -> str:
    return text if is_number(text) else format_name(text)


def _numbers(values: Iterable[float]) -> str:
    return " ".join(map(format_number, values))


def _tape(tape: Tape) -> Iterator[str]:
    for keyword, symbols in (("tape", tape.symbols), ("unknown", tape.unknown)):
        if symbols:
            yield " ".join([keyword, tape.name, *map(_symbol, symbols)])


def _emission(emission: Emission, tape: Tape) -> Iterator[str]:
    fixed = " fixed" if emission.fixed else ""
    yield f"emission {emission.name} tape={tape.name} order={emission.order}{fixed}"
    for context, row in zip(contexts_of(tape, emission.order), emission.table, strict=True):
        yield f"  {_symbol(context)}: {_numbers(row)}" if context else f"  {_numbers(row)}"


def _state(state: State) -> str:
    words = [
        f"label={state.label}" if state.label else "",
        "silent" if state.silent else f"emits={','.join(state.emissions)}",
        f"like={state.like}" if state.like else "",
        "fixed" if state.fixed else "",
    ]
    return " ".join(["state", state.name, *filter(None, words)])


def _transitions(model: Hmm) -> Iterator[str]:
    for source, row in model.transitions.items():
        pairs = [f"{target} {format_number(chance)}" for target, chance in row.items()]
        for at in range(0, len(pairs), _PER_LINE):
            yield "  ".join([f"from {source}", *pairs[at : at + _PER_LINE]])


def _box(box: Box) -> Iterator[str]:
    title, length = f"box {box.name} states={','.join(box.states)}", box.length
    if isinstance(length, PhaseType):
        yield f"{title} phases"
        yield from (f"  {_numbers(row)}" for row in zip(length.entry, length.stay, strict=True))
    else:
        shape = "-".join(length.shape.split()) or "explicit"
        yield f"{title} tail={format_number(np.exp(length.slope))} shape={shape}"
        for at in range(0, len(length.head), _PER_LINE):
            yield f"  {_numbers(np.exp(length.head[at : at + _PER_LINE]))}"
