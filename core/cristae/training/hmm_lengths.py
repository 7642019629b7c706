"""The length distribution of a box in a user's HMM, fitted to observed lengths."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.hmm.durations import Length
from cristae.hmm.flat import UNLABELLED
from cristae.hmm.labelling import HmmLabelling
from cristae.hmm.model import Box, Hmm
from cristae.hmm.phases import fit_phases
from cristae.training.lengths import fit_lengths

PHASE_TYPE = "phases"
_PHASES = 4
"""Enough for a peak and a long tail."""
LONGEST_HEAD = 5000
"""Each length before the tail is a state, and smoothing takes the square of their number."""
_LONGEST = 10**9
"""Beyond any sequence that can be read, and a tail's ratio is still clearly below 1."""
_HEAD_SHARE = 0.9
"""By default the tail has the longest tenth, which is enough to fit its one parameter."""
_WEIGHT = 1000.0
"""`fit_lengths` imagines a few exons and introns. Beside a user's lengths they must not count."""


def fit_length(lengths: np.ndarray, shape: str, tail: int | None, phases: int | None) -> Length:
    """`shape` is PHASE_TYPE, or one of `training.lengths.SHAPES`, whose tail begins at `tail`."""
    if not len(lengths) or lengths.min() < 1:
        raise InputError("a fit needs at least one length, and each is at least 1")
    if lengths.max() > _LONGEST:
        raise LimitError(f"a length of {lengths.max():,} is over the limit of {_LONGEST:,}")
    if shape == PHASE_TYPE:
        return fit_phases(lengths, _PHASES if phases is None else phases)
    if tail is None:
        tail = int(max(np.quantile(lengths, _HEAD_SHARE), lengths.min() + 1))
        tail = min(tail, LONGEST_HEAD)
    if not 1 <= tail <= LONGEST_HEAD:
        raise LimitError(f"a tail begins from 1 to the limit of {LONGEST_HEAD:,}, not at {tail:,}")
    if shape != "geometric" and tail <= lengths.min():
        raise InputError(f"no length is below {tail:,}, so there is no head to fit; try phases")
    return fit_lengths(lengths, np.full(len(lengths), _WEIGHT), shape, tail)


def members(model: Hmm, name: str) -> tuple[str, ...]:
    """The states of the box with this name, or else the one state, which may become a box."""
    if box := next((box for box in model.boxes if box.name == name), model.box_of.get(name)):
        return box.states
    if not any(state.name == name and not state.silent for state in model.states):
        raise InputError(f"the model has no box or emitting state named {name}")
    return (name,)


def with_length(model: Hmm, name: str, length: Length) -> Hmm:
    """A state that was in no box loses its transition to itself."""
    states = members(model, name)
    if old := model.box_of.get(states[0]):
        boxes = tuple(replace(box, length=length) if box is old else box for box in model.boxes)
        return replace(model, boxes=boxes)
    if any(state.like == name or (state.name == name and state.like) for state in model.states):
        raise InputError(f"the transitions of {name} are tied, so declare its box in the model")
    exits = {target: chance for target, chance in model.transitions[name].items() if target != name}
    if not (total := sum(exits.values())):
        raise InputError(f"no transition leaves {name}, so it has no length")
    rows = {**model.transitions, name: {target: p / total for target, p in exits.items()}}
    return replace(model, transitions=rows, boxes=(*model.boxes, Box(name, states, length)))


def observed_lengths(model: Hmm, name: str, labellings: Iterable[HmmLabelling]) -> np.ndarray:
    """The runs of the box's labels, but for those that a gap in the labels or an open end cuts."""
    states = members(model, name)
    labels = {state.label for state in model.states if state.name in states}
    shared = {s.name for s in model.states if s.label in labels and not s.silent} - set(states)
    if shared or not all(model.choices(state)[1] for state in states):
        cause = f"{min(shared)} has the same label" if shared else "not all of its states count"
        raise InputError(f"labels do not show the lengths of {name}, as {cause}; list the lengths")
    found = []
    for labelling in labellings:
        inside = np.array([*(label in labels for label in labelling.names), False])[labelling.codes]
        starts, ends = np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2).T
        known = np.pad(labelling.codes != UNLABELLED, 1, constant_values=model.ends)
        found.append((ends - starts)[known[starts] & known[ends + 1]])
    if not any(map(len, found)):
        raise InputError(f"the labels have no whole run of {name}")
    return np.concatenate(found)
