"""A hidden Markov model as its user declares it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cristae.hmm.durations import Length
from cristae.hmm.soundness import BEGIN, END, check
from cristae.hmm.tapes import Tape

__all__ = ["BEGIN", "END", "Box", "Emission", "Hmm", "State", "Tape"]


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
        check(self)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Those of the emitting states, in order of first use."""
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
