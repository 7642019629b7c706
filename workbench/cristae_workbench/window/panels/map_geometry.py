"""Where things lie on the map: around a circle, or down a line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF

from cristae.genome import Span, Strand
from cristae.reports.spreading import spread
from cristae_workbench.state.map_layout import Landmark

LANE = 11
"""The width of each strand's lane. Forward genes lie outside the circle, or right of the line."""
LEADER = 12
_STEPS_A_TURN = 120
_PADDING = 6


@dataclass(frozen=True)
class MapLabel:
    """A leader runs from `foot`, by the feature, to `head`, by the box."""

    landmark: Landmark
    box: QRectF
    foot: QPointF
    head: QPointF


class MapGeometry:
    """An offset is a distance from the backbone, outwards or rightwards. Bases run clockwise.

    `part` is the whole genome, or the decoded region of a chromosome.
    """

    def __init__(self, part: Span, circular: bool, area: QRectF, label_width: float, line: float):
        self.part, self.size, self.circular, self.line = part, len(part), circular, line
        self.area = area.adjusted(_PADDING, _PADDING, -_PADDING, -_PADDING)
        if not circular:
            self.area.setTop(self.area.top() + 2 * line + _PADDING)
        self.centre = self.area.center()
        room = min(self.area.width() / 2 - label_width, self.area.height() / 2 - line)
        self.radius = max(room - LANE - LEADER, 2 * LANE)

    def point(self, position: float, offset: float) -> QPointF:
        share = (position - self.part.start) / self.size
        if not self.circular:
            share = min(max(share, 0), 1)
            return QPointF(self.centre.x() + offset, self.area.top() + share * self.area.height())
        angle = 2 * math.pi * share
        return self.centre + QPointF(math.sin(angle), -math.cos(angle)) * (self.radius + offset)

    def locate(self, point: QPointF) -> tuple[float, float]:
        """The position and the offset of a point."""
        apart = point - self.centre
        if not self.circular:
            share = (point.y() - self.area.top()) / self.area.height()
            return self.part.start + min(max(share * self.size, 0), self.size - 1), apart.x()
        share = math.atan2(apart.x(), -apart.y()) / (2 * math.pi) % 1
        return share * self.size, math.hypot(apart.x(), apart.y()) - self.radius

    @property
    def bases_a_pixel(self) -> float:
        return self.size / max(
            2 * math.pi * self.radius if self.circular else self.area.height(), 1
        )

    def arc(self, start: float, end: float, offset: float) -> list[QPointF]:
        steps = 1 + int(abs(end - start) / self.size * _STEPS_A_TURN) * self.circular
        return [self.point(start + (end - start) * n / steps, offset) for n in range(steps + 1)]

    def band(self, span: Span, near: float, far: float, *, tip: Strand | None = None) -> QPolygonF:
        """A pixel and a half long at least. With `tip`, it points the way the strand is read."""
        way = tip or Strand.FORWARD
        length = max(len(span), 1.5 * self.bases_a_pixel)
        tail, head = (span.start, span.start + length)[::way]
        neck = head - way * min(4 * self.bases_a_pixel, length) if tip else head
        nose = self.point(head, (near + far) / 2)
        return QPolygonF([*self.arc(tail, neck, near), nose, *self.arc(neck, tail, far)])

    def labels(self, widths: Sequence[tuple[Landmark, float]], drift: float) -> list[MapLabel]:
        """A column on each side. If one is full, the landmarks that come last go without.

        So does a minor one that would push a label more than `drift` from its feature.
        """
        sides: dict[int, list[tuple[Landmark, float, float]]] = {1: [], -1: []}
        half = self.line / 2
        limits = self.area.top() + half, self.area.bottom() - half

        @cache
        def wish(position: float) -> float:
            return self.point(position, LANE + LEADER + half).y()

        def crowds(side: int, position: float) -> bool:
            wishes = sorted(map(wish, (position, *(at for *_, at in sides[side]))))
            places = zip(spread(wishes, self.line, *limits), wishes, strict=True)
            return any(abs(place - wished) > drift for place, wished in places)

        for rank, (landmark, width) in enumerate(widths):
            gene = landmark.gene
            middle = (gene.span.start + gene.span.end) / 2
            middle = middle % self.size if self.circular else middle
            side = (1 if 2 * middle < self.size else -1) if self.circular else int(gene.strand)
            room = len(sides[side]) < self.area.height() // self.line
            if room and not (rank and landmark.minor and crowds(side, middle)):
                sides[side].append((landmark, width, middle))
        labels = []
        for side, members in sides.items():
            way = 1 if self.circular else side
            wished = sorted((wish(at), n) for n, (*_, at) in enumerate(members))
            heights = spread([y for y, _ in wished], self.line, *limits)
            for y, (_, number) in zip(heights, wished, strict=True):
                landmark, width, middle = members[number]
                x = self.centre.x() + side * self._clearance(y)
                box = QRectF(x if side > 0 else x - width, y - half, width, self.line)
                foot = self.point(middle, way * (LANE + 2))
                labels.append(MapLabel(landmark, box, foot, QPointF(x, y)))
        return labels

    def _clearance(self, y: float) -> float:
        """How far from the middle a label at this height must begin, to keep off the lanes."""
        if not self.circular:
            return LANE + 3 * LEADER
        rise = max(abs(y - self.centre.y()) - self.line / 2, 0)
        return max(math.sqrt(max((self.radius + LANE + LEADER) ** 2 - rise**2, 0)), 3)
