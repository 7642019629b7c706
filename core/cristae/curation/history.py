"""Undo and redo. Documents are immutable and share their parts, so every state is kept."""

from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from cristae.curation.document import Change, Document
from cristae.errors import EditError

_moments = count(1)


def next_moment() -> int:
    """A number above that of every step so far, in any history."""
    return next(_moments)


class HistoryStep(NamedTuple):
    """Changes of several documents that share a `moment` are one step of their project."""

    change: Change
    moment: int


class History:
    """The states that one document has been through. It is for one thread."""

    def __init__(self, document: Document) -> None:
        self._states = [HistoryStep(Change("", document), 0)]
        self._at = 0
        self._gesture: object = None
        self.forgotten_edits = 0
        """Those before its first state, for a saved project keeps only its last steps."""

    @classmethod
    def resumed(cls, first: Document, steps: Sequence[HistoryStep], done: int) -> "History":
        """With these steps from the first document on, of which all after `done` are undone."""
        history = cls(first)
        history._states += steps
        history._at = done
        return history

    @property
    def states(self) -> tuple[tuple[HistoryStep, ...], int]:
        """Each state after the step that led to it, and the present one's index. For any thread."""
        states = tuple(self._states)
        return states, min(self._at, len(states) - 1)

    @property
    def document(self) -> Document:
        return self._states[self._at].change.document

    @property
    def done(self) -> tuple[str, ...]:
        """The names of the steps that can be undone, the next one last."""
        return tuple(step.change.name for step in self._states[1 : self._at + 1])

    @property
    def edits(self) -> int:
        """How many steps have changed a feature, a pin or a base, with the forgotten ones."""
        return self.forgotten_edits + edits_among(self._states[: self._at + 1])

    @property
    def undone(self) -> tuple[str, ...]:
        """The names of the steps that can be redone, the next one first."""
        return tuple(step.change.name for step in self._states[self._at + 1 :])

    @property
    def to_undo(self) -> HistoryStep | None:
        return self._states[self._at] if self._at else None

    @property
    def to_redo(self) -> HistoryStep | None:
        return self._states[self._at + 1] if self._at + 1 < len(self._states) else None

    def apply(self, change: Change, gesture: object = None, *, moment: int = 0) -> Document:
        """Add a step. Successive changes with the same `gesture`, such as a drag, are one step.

        A change that changes nothing is no step, nor is a drag that ends where it began.
        """
        if change.document == self.document:
            return self.document
        if gesture is not None and gesture == self._gesture:
            self._at -= 1
        self.end_here()
        if change.document != self.document:
            self._states.append(HistoryStep(change, moment or next_moment()))
            self._at += 1
            self._gesture = gesture
        return self.document

    def end_here(self) -> None:
        """Forget the steps that could be redone, and let no gesture go on."""
        del self._states[self._at + 1 :]
        self._gesture = None

    def return_to(self, change: Change) -> None:
        """Undo or redo to the nearest state that has this document, or else add it as a step."""
        for at in sorted(range(len(self._states)), key=lambda at: abs(at - self._at)):
            if self._states[at].change.document == change.document:
                self._at, self._gesture = at, None
                return
        self.apply(change)

    def amend(self, fill: Callable[[Document], Document]) -> None:
        """Change every state alike, without a step."""
        self._states = [
            HistoryStep(change._replace(document=fill(change.document)), moment)
            for change, moment in self._states
        ]

    def refresh(self, document: Document) -> None:
        """Put an equal document in the present one's place, such as one that follows others."""
        change, moment = self._states[self._at]
        self._states[self._at] = HistoryStep(change._replace(document=document), moment)

    def undo(self) -> Change:
        """Go back a step, and give that step."""
        if not self._at:
            raise EditError("there is nothing to undo")
        self._at -= 1
        self._gesture = None
        return self._states[self._at + 1].change

    def redo(self) -> Change:
        """Take the step that was last undone, and give it."""
        if self._at + 1 == len(self._states):
            raise EditError("there is nothing to redo")
        self._at += 1
        return self._states[self._at].change


def edits_among(states: Sequence[HistoryStep]) -> int:
    """Of the steps from the first of these states to the last."""

    def work(document: Document) -> object:
        features = [each for each in document.features if each.kind != "source"]
        return features, document.pins, document.genome.sequence

    return sum(a != b for a, b in pairwise(work(each.change.document) for each in states))
