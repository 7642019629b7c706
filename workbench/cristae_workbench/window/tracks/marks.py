"""Where the marks of a thin track and their labels go."""

from collections.abc import Iterable
from typing import TypeVar

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetrics

from cristae.genome import Span
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack

Item = TypeVar("Item")
Mark = tuple[QRectF, QRectF | None, Item]
"""Its box, the room for its label if that is free, and what it marks."""

_GAP = 3
"""Pixels between a mark and its label."""


def labelled_marks(
    track: BrowserTrack, items: Iterable[tuple[Item, Span, str]], narrowest: int
) -> list[Mark[Item]]:
    """Those in view. A label goes right of its mark, or else left, or else on it."""
    boxes = []
    for item, span, label in items:
        for left, right in track.axis.extents(span):
            spare = max(narrowest - (right - left), 0) / 2
            box = QRectF(left - spare, 2, right - left + 2 * spare, track.height() - 5)
            boxes.append((box, label, item))
    metrics, taken = QFontMetrics(track.small_font), [box for box, _, _ in boxes]
    seen = QRectF(GUTTER, 0, track.axis.pixels, track.height())
    marks: list[Mark[Item]] = []
    for box, label, item in boxes:
        width = metrics.horizontalAdvance(label) + 2
        xs = box.right() + _GAP, box.left() - _GAP - width
        *beside, on = (
            QRectF(x, 0, width, track.height() - 1)
            for x in (*xs, box.intersected(seen).center().x() - width / 2)
        )
        free = [each for each in beside if seen.contains(each)]
        free = [each for each in free if not any(map(each.intersects, taken))]
        room = free[0] if free else on if box.width() > width else None
        taken += [room] if room else []
        marks.append((box, room, item))
    return marks


def marks_at(marks: Iterable[Mark[Item]], point: QPointF) -> list[Item]:
    return [
        item
        for box, label, item in marks
        if box.adjusted(-4, -4, 4, 4).contains(point) or (label and label.contains(point))
    ]
