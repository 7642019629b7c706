"""A label for each position of a sequence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cristae.errors import InputError
from cristae.hmm.flat import UNLABELLED
from cristae.hmm.model import Hmm

ANY_LABEL = "?"


@dataclass(frozen=True, eq=False)
class HmmLabelling:
    """Position i has the label `names[codes[i]]`, or none if the code is UNLABELLED."""

    names: tuple[str, ...]
    codes: np.ndarray

    def __len__(self) -> int:
        return len(self.codes)

    def runs(self) -> tuple[np.ndarray, np.ndarray]:
        """The starts and the ends of the runs of one label."""
        changes = np.flatnonzero(self.codes[1:] != self.codes[:-1]) + 1
        return np.append(0, changes), np.append(changes, len(self))

    def intervals(self) -> Iterator[tuple[int, int, str]]:
        """Start, end and label, 0-based and half-open."""
        for start, end in zip(*self.runs(), strict=True):
            if (code := self.codes[start]) != UNLABELLED:
                yield int(start), int(end), self.names[code]

    def labels(self) -> list[str]:
        return list(np.array([*self.names, ANY_LABEL], object)[self.codes])


@dataclass(frozen=True, eq=False)
class HmmDecoding(HmmLabelling):
    """`log_probability` is joint with the sequence, and sums all the paths with these labels.

    Viterbi's is that of its one path, and only it has `states`: indices into the model's.
    """

    log_probability: float
    states: np.ndarray | None = None


Labels = HmmLabelling | str | Sequence[str]
"""A text has words, or letters if each of the model's labels is one letter. ? is any label."""


def label_codes(names: Sequence[str], labels: Labels) -> np.ndarray:
    """Labels in any of their forms, as indices into `names`."""
    numbers = {name: number for number, name in enumerate(names)} | {ANY_LABEL: UNLABELLED}
    kind = np.min_scalar_type(-len(names))
    try:
        if isinstance(labels, HmmLabelling):
            used = set(np.unique(labels.codes))
            own = [numbers[name] if at in used else 0 for at, name in enumerate(labels.names)]
            return np.array([*own, UNLABELLED], kind)[labels.codes]
        if isinstance(labels, str):
            labels = labels.split() if max(map(len, names)) > 1 else "".join(labels.split())
        return np.fromiter(map(numbers.__getitem__, labels), kind, len(labels))
    except KeyError as error:
        raise no_such_label(error.args[0], names) from None


def no_such_label(label: str, names: Sequence[str]) -> InputError:
    listed = ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
    return InputError(f"{str(label)[:40]} is not a label of the model, which has {listed}")


def by_state(model: Hmm) -> Hmm:
    """The same model with each state's name for its label."""
    states = (replace(state, label="" if state.silent else state.name) for state in model.states)
    return replace(model, states=tuple(states))
