"""Reading a user's hidden Markov model. docs/hmm.md describes the format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cristae.errors import InputError
from cristae.formats.evidence.words import parse_name
from cristae.formats.hmm.statements import (
    Statement,
    contexts_of,
    parse_probability,
    rescaled,
    split_statements,
)
from cristae.formats.text import FilePath, located, read_text
from cristae.hmm.durations import Length, PhaseType
from cristae.hmm.limits import MOST_STATES, check_count, table_size
from cristae.hmm.model import Box, Emission, Hmm, ModelError, State, Tape, divide
from cristae.models.lengths import LengthModel


def read_hmm(path: FilePath) -> Hmm:
    with located(path):
        return parse_hmm(read_text(path))


def parse_hmm(text: str) -> Hmm:
    statements = split_statements(text)
    tapes = _tapes(statements["tape"], statements["unknown"])
    emissions = tuple(_emissions(statements["emission"], tapes))
    states = tuple(_state(statement) for statement in statements["state"])
    boxes = [_box(statement) for statement in statements["box"]]
    transitions = _transitions(statements["from"], boxes)
    try:
        return Hmm(tapes, emissions, states, transitions, tuple(boxes))
    except ModelError as error:
        kind, name = error.subject
        lines = {statement.name: statement.line for statement in statements[kind]}
        raise InputError(error.cause, line=lines.get(name)) from None


def _tapes(declared: Sequence[Statement], unknown: Sequence[Statement]) -> tuple[Tape, ...]:
    if not declared:
        raise InputError("the model needs an alphabet, such as `tape dna A C G T`")
    tapes: dict[str, Tape] = {}
    for statement in (*declared, *unknown):
        with located(line=statement.line):
            name, symbols = statement.name, tuple(map(parse_name, statement.flat_words()))
            if statement.keyword == "tape":
                if name in tapes:
                    raise InputError(f"tape {name} is declared twice")
                tapes[name] = Tape(name, symbols)
            elif name in tapes:
                tapes[name] = replace(tapes[name], unknown=tapes[name].unknown + symbols)
            else:
                raise InputError(f"there is no tape named {name}")
    return tuple(tapes.values())


def _emissions(statements: Sequence[Statement], tapes: Sequence[Tape]) -> Iterator[Emission]:
    by_name, total, headed = {tape.name: tape for tape in tapes}, 0, []
    for statement in statements:
        with located(line=statement.line):
            options = statement.options("tape=", "order=", "fixed")
            tape = by_name.get(options.get("tape", tapes[0].name if len(tapes) == 1 else ""))
            if tape is None:
                raise InputError(f"the emission needs tape= with one of {', '.join(by_name)}")
            if not re.fullmatch("[0-9]{1,18}", order := options.get("order", "0")):
                raise InputError(f"an order is a small whole number, not {order[:20]}")
            total = table_size(len(tape.symbols), int(order), total)
            headed.append((statement, tape, int(order), "fixed" in options))
    for statement, tape, depth, fixed in headed:
        yield Emission(statement.name, tape.name, depth, _table(statement, tape, depth), fixed)


def _table(statement: Statement, tape: Tape, order: int) -> np.ndarray:
    size = len(tape.symbols)
    table = np.full((size**order, size), 1 / size)
    if not statement.rows:
        return table
    if len(statement.rows) != len(table):
        raise InputError(
            f"emission {statement.name} of order {order} needs {len(table):,} "
            f"row{'s' if len(table) > 1 else ''}, not {len(statement.rows):,}",
            line=statement.line,
        )
    places = {context: at for at, context in enumerate(contexts_of(tape, order))}
    filled = set()
    for at, (line, words) in enumerate(statement.rows):
        with located(line=line):
            if words[0].endswith(":"):
                context, words = parse_name(words[0][:-1]), words[1:]
                spellings = [s for s in (context, context.upper(), context.lower()) if s in places]
                if not spellings:
                    raise InputError(f"{context} is not {order} symbols of tape {tape.name}")
                at = places[spellings[0]]
            if at in filled:
                raise InputError("this context already has a row")
            if len(words) != size:
                raise InputError(f"a row needs {size} probabilities, not {len(words)}")
            filled.add(at)
            table[at] = rescaled([parse_probability(word) for word in words], "the row")
    return table


def _state(statement: Statement) -> State:
    statement.refuse_rows()
    with located(line=statement.line):
        options = statement.options("label=", "emits=", "like=", "silent", "fixed")
        if ("silent" in options) == ("emits" in options):
            raise InputError(f"state {statement.name} needs either emits=EMISSION or `silent`")
    emissions = tuple(options["emits"].split(",")) if "emits" in options else ()
    label = options.get("label", statement.name if emissions else "")
    return State(statement.name, label, emissions, options.get("like", ""), "fixed" in options)


def _box(statement: Statement) -> Box:
    with located(line=statement.line):
        options = statement.options("states=", "tail=", "shape=", "phases")
        if not statement.rows:
            raise InputError(f"box {statement.name} needs its lengths on the lines below it")
        check_count(sum(len(words) for _, words in statement.rows) // 2, MOST_STATES, "states")
        if "phases" in options and "tail" in options:
            raise InputError("a box has either phases or a tail")
        length: Length = _phases(statement) if "phases" in options else _head(statement, options)
    return Box(statement.name, tuple(options.get("states", statement.name).split(",")), length)


def _phases(statement: Statement) -> PhaseType:
    for line, words in statement.rows:
        if len(words) != 2:
            raise InputError("a phase has two probabilities: to enter, and to stay", line=line)
    numbers = statement.probabilities()
    return PhaseType(np.array(rescaled(numbers[::2], "the first column")), np.array(numbers[1::2]))


def _head(statement: Statement, options: dict[str, str]) -> LengthModel:
    ratio, masses = parse_probability(options.get("tail", "0")), statement.probabilities()
    if ratio == 1:
        raise InputError("a tail must fall, so tail= is below 1")
    masses[-1] /= 1 - ratio
    masses = rescaled(masses, "the length distribution, with its tail,")
    masses[-1] *= 1 - ratio
    with np.errstate(divide="ignore"):
        return LengthModel(np.log(masses), float(np.log(ratio)), options.get("shape", "explicit"))


def _transitions(
    statements: Sequence[Statement], boxes: Sequence[Box]
) -> dict[str, dict[str, float]]:
    rows: dict[str, dict[str, float]] = {}
    for statement in statements:
        row = rows.setdefault(statement.name, {})
        for line, words in [(statement.line, statement.words), *statement.rows]:
            with located(line=line):
                if len(words) % 2:
                    raise InputError("transitions are pairs of a state and a probability")
                for target, word in zip(words[::2], words[1::2], strict=True):
                    if target in row:
                        raise InputError(f"{statement.name} already has a transition to {target}")
                    row[target] = parse_probability(word)
    box_of = {name: box.name for box in boxes for name in box.states}
    for source, row in rows.items():
        for targets in divide(box_of, source, row):
            # The model names what is wrong with a sum, after any misspelt state that explains it.
            row.update(zip(targets, rescaled([row[name] for name in targets]), strict=True))
    return rows
