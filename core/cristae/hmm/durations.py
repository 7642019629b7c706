"""Length distributions as small Markov chains, which `network` multiplies with a box's states."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.models.lengths import LengthModel


@dataclass(frozen=True, eq=False)
class PhaseType:
    """An acyclic phase-type distribution in canonical form (Munch 2005, chapter 2).

    A walk begins in phase i with probability `entry[i]`. After each step it remains there with
    probability `stay[i]`, or else moves to the next phase, or ends if there is none.
    """

    entry: np.ndarray
    stay: np.ndarray


Length = LengthModel | PhaseType


class Clock(NamedTuple):
    """For each phase, the probability of beginning there, staying, advancing and ending."""

    entry: np.ndarray
    stay: np.ndarray
    advance: np.ndarray
    leave: np.ndarray


def phases_of(length: Length) -> int:
    return len(length.entry if isinstance(length, PhaseType) else length.head)


def survival(length: LengthModel) -> np.ndarray:
    """log P(length ≥ n) for each n of the head. The first is 0 if the model sums to 1."""
    masses = np.append(length.head[:-1], length.head[-1] - np.log(-np.expm1(length.slope)))
    return np.logaddexp.accumulate(masses[::-1])[::-1]


def clock_of(length: Length) -> Clock:
    """A LengthModel's phase is the length so far, so each length has exactly one walk."""
    if isinstance(length, PhaseType):
        last = np.arange(len(length.stay)) == len(length.stay) - 1
        return Clock(length.entry, length.stay, (1 - length.stay) * ~last, (1 - length.stay) * last)
    reach = survival(length)
    reach = reach[reach > -np.inf]
    entry, stay = np.zeros(len(reach)), np.zeros(len(reach))
    entry[0] = 1
    if len(reach) == len(length.head):
        stay[-1] = np.exp(length.slope)
    advance = np.append(np.exp(np.diff(reach)), 0)
    return Clock(entry, stay, advance, np.exp(length.head[: len(reach)] - reach))
