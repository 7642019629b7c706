"""Features stacked in rows, as arrays that a track can cull and draw in batches."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cristae.genome import Genome, Span
from cristae.hints import Hint

MOST_HINT_ROWS = 10
"""Deeper piles share rows, so that one group cannot push the others off the screen."""


def stack(spans: Sequence[Span], genome: Genome, most_rows: int, slack: int = 0) -> np.ndarray:
    """A row for each span, so that those in a row overlap by `slack` bases at most."""
    size = len(genome)
    rows = np.zeros(len(spans), int)
    free_from, free_until = [0] * most_rows, [2 * size] * most_rows
    # Spans over the origin go first, for they take both ends of a row.
    for index in sorted(range(len(spans)), key=lambda i: (spans[i].end <= size, spans[i].start)):
        span = spans[index]
        fitting = (
            row
            for row in range(most_rows)
            if free_from[row] <= span.start + slack and span.end - slack <= free_until[row]
        )
        rows[index] = row = next(fitting, free_from.index(min(free_from)))
        if span.end > size:
            free_from[row], free_until[row] = span.end - size, span.start
        else:
            free_from[row] = max(free_from[row], span.end)
    return rows


@dataclass(frozen=True, eq=False)
class HintLayout:
    """One group's hints.

    `indices`, `spans` and `rows` have an entry a hint; `indices` points into the lattice's hints.
    `owners`, `parts` and `labels` have an entry an interval; `owners` points into the former.
    """

    group: str
    indices: np.ndarray
    spans: np.ndarray
    rows: np.ndarray
    owners: np.ndarray
    parts: np.ndarray
    labels: np.ndarray

    @property
    def depth(self) -> int:
        return int(self.rows.max()) + 1


def lay_out(hints: Sequence[Hint], genome: Genome) -> tuple[HintLayout, ...]:
    """A layout for each group, in the order in which the groups first appear."""
    members: dict[str, list[int]] = {}
    for index, hint in enumerate(hints):
        members.setdefault(hint.group, []).append(index)
    layouts = []
    for group, indices in members.items():
        spans = [hints[index].span for index in indices]
        parts = [
            (owner, part.span.start, part.span.end, part.label.value)
            for owner, index in enumerate(indices)
            for part in hints[index].intervals
        ]
        table, rows = np.array(parts), stack(spans, genome, MOST_HINT_ROWS)
        ends = np.array([(span.start, span.end) for span in spans])
        layouts.append(
            HintLayout(
                group, np.array(indices), ends, rows, table[:, 0], table[:, 1:3], table[:, 3]
            )
        )
    return tuple(layouts)
