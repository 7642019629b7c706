"""Sequences drawn from a model, with their true labels."""

from typing import NamedTuple

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.hmm.chain import Chain
from cristae.hmm.emissions import Tables
from cristae.hmm.flat import flatten
from cristae.hmm.labelling import HmmLabelling
from cristae.hmm.model import Hmm
from cristae.kernel import kernel

MOST_SAMPLED = 50_000_000
"""Positions in all. It also stops a walk that can never reach the end."""
MOST_SEQUENCES = 1_000_000
"""Each is a few Python objects, however short."""


class HmmSample(NamedTuple):
    """`sequence` has the text of each tape, by its name."""

    sequence: dict[str, str]
    labels: HmmLabelling


def sample_hmm(
    model: Hmm, length: int | None = None, *, count: int = 1, seed: int = 0
) -> list[HmmSample]:
    """A model with an end decides its own lengths, and any other needs `length`."""
    if model.ends == (length is not None):
        raise InputError(
            "the model has an end and decides its own lengths, so give none"
            if model.ends
            else "the model has no end, so a length is needed"
        )
    if count < 1 or seed < 0 or (length is not None and length < 1):
        raise InputError("the length and the count are at least 1, and the seed at least 0")
    too_long = LimitError(
        f"the sample passes the limit of {MOST_SAMPLED:,} positions or {MOST_SEQUENCES:,} sequences"
    )
    if count * (length or 1) > MOST_SAMPLED or count > MOST_SEQUENCES:
        raise too_long
    flat, random = flatten(model), np.random.default_rng(seed)
    label = flat.label.astype(np.min_scalar_type(-len(model.labels)))
    samples, room = [], MOST_SAMPLED
    for _ in range(count):
        path = _walk(flat.chain, length or room + 1, model.ends, random)
        if (room := room - len(path)) < 0:
            raise too_long
        symbols = _emit(flat.tables, flat.chain.column, path, random)
        texts = {tape.name: tape.spell(row) for tape, row in zip(model.tapes, symbols, strict=True)}
        samples.append(HmmSample(texts, HmmLabelling(model.labels, label[path])))
    return samples


@kernel
def _pick(chances: np.ndarray, draw: float) -> int:
    """Where the running sum passes the draw, or the last that is possible if rounding is short."""
    chosen = 0
    for at in range(len(chances)):
        if chances[at] > 0:
            chosen, draw = at, draw - chances[at]
            if draw < 0:
                break
    return chosen


@kernel
def _walk(chain: Chain, most: int, ends: bool, random: np.random.Generator) -> np.ndarray:
    offsets, others, _, chances = chain.out
    start, end = np.exp(chain.start), np.exp(chain.end) * ends
    state = _pick(start, random.random() * start.sum())
    path = [np.uint16(state)]
    while len(path) < most:
        first, last, draw = offsets[state], offsets[state + 1], random.random() - end[state]
        if draw < 0 or first == last:
            break
        state = others[first + _pick(chances[first:last], draw)]
        path.append(np.uint16(state))
    return np.array(path)


@kernel
def _emit(
    tables: Tables, column: np.ndarray, path: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    symbols = np.empty((tables.bases.shape[1], len(path)), np.int16)
    for at in range(len(path)):
        for tape in range(len(symbols)):
            _, size, order = tables.shapes[tables.views[column[path[at]], tape]]
            cell = tables.bases[column[path[at]], tape] + 1
            for back in range(1, min(order, at) + 1):
                cell += (symbols[tape, at - back] + 1) * size**back
            symbols[tape, at] = _pick(np.exp(tables.cells[cell : cell + size]), random.random())
    return symbols
