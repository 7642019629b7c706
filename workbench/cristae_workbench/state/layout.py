"""Features stacked in rows, as arrays that a track can cull and draw in batches."""

from bisect import bisect, insort
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cristae.genome import Genome, Span
from cristae.hints import Hint

BUILT_IN = "Built in"
MOST_HINT_ROWS = 10
"""Deeper piles share the last, so that one group cannot push the others off the screen."""
_SITE, _MOST_SITE_ROWS = 6, 3
"""Hints this short seldom overlap, and come apart on zooming in, so they need few rows."""
_SCREEN_FRACTION = 250
"""Hints nearer than this fraction of what is decoded get different rows, or would look like one."""


def stack(spans: Sequence[Span], genome: Genome, most_rows: int, gap: int = 0) -> list[int]:
    """For each span in turn, the first row in which it is `gap` bases clear of the others.

    A negative gap allows that much overlap. Spans that fit nowhere share the last row.
    """
    taken: list[list[tuple[int, int]]] = [[] for _ in range(most_rows)]

    def fits(row: list[tuple[int, int]], piece: Span) -> bool:
        after = bisect(row, (piece.start, piece.end))
        return (after == 0 or row[after - 1][1] + gap <= piece.start) and (
            after == len(row) or piece.end + gap <= row[after][0]
        )

    rows = []
    for span in spans:
        pieces = genome.pieces(span)
        for number, row in enumerate(taken):
            if all(fits(row, piece) for piece in pieces):
                for piece in pieces:
                    insort(row, (piece.start, piece.end))
                rows.append(number)
                break
        else:
            rows.append(most_rows - 1)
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


def lay_out(
    hints: Sequence[Hint], genome: Genome, region: Span | None = None, first: Sequence[str] = ()
) -> tuple[HintLayout, ...]:
    """A layout for each group, in their order of appearance after the `first`.

    Heavy hints go on top.
    """
    members: dict[str, list[int]] = {group: [] for group in first}
    for index, hint in enumerate(hints):
        members.setdefault(hint.group, []).append(index)
    layouts = []
    for group, indices in members.items():
        if not indices:
            continue
        indices.sort(key=lambda index: -abs(hints[index].weight))
        spans = [hints[index].span for index in indices]
        parts = [
            (owner, part.span.start, part.span.end, part.label.value)
            for owner, index in enumerate(indices)
            for part in hints[index].intervals
        ]
        table = np.array(parts)
        gap = len(region or genome) // _SCREEN_FRACTION
        most_rows = MOST_HINT_ROWS if max(map(len, spans)) > _SITE else _MOST_SITE_ROWS
        rows = np.array(stack(spans, genome, most_rows, gap))
        ends = np.array([(span.start, span.end) for span in spans])
        layouts.append(
            HintLayout(
                group, np.array(indices), ends, rows, table[:, 0], table[:, 1:3], table[:, 3]
            )
        )
    return tuple(layouts)


def in_one_row(layouts: Sequence[HintLayout]) -> HintLayout:
    """The hints of several groups, under the name BUILT_IN."""
    firsts = np.cumsum([0, *(len(each.indices) for each in layouts)])
    return HintLayout(
        BUILT_IN,
        np.concatenate([each.indices for each in layouts]),
        np.concatenate([each.spans for each in layouts]),
        np.zeros(firsts[-1], np.int64),
        np.concatenate([each.owners + first for each, first in zip(layouts, firsts, strict=False)]),
        np.concatenate([each.parts for each in layouts]),
        np.concatenate([each.labels for each in layouts]),
    )
