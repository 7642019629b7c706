"""A lane of hints. Each is one connected glyph: filled if followed, hollow if not."""

import numpy as np
from PySide6.QtCore import QLine, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from cristae.hints import Label
from cristae.reports.grades import percent_text
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import hint_text
from cristae_workbench.state.groups import group_text, group_title
from cristae_workbench.state.layout import BUILT_IN, HintLayout
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.track import GUTTER, BrowserTrack, MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis
from cristae_workbench.window.widgets.plain_text import explained
from cristae_workbench.window.widgets.plot import draw_lines, draw_rects

_PITCH = 9
_CALM_ROWS = 2
"""Until it is expanded, a lane has its heaviest hints in these rows, and all that are respected."""
_NARROWEST = 3
"""Pixels that a box needs for its hollow to show."""
_TALL, _LOW = 3, 1
"""Half the height of an exon's box, and of the box for any other label but an intron."""
_MOST_DOTTED = 300
"""Qt is slow to dot lines."""
_MOST_MARKS = 200
"""Finding a break is slow, so where more hints are in view only the widest are marked."""


class HintLane(BrowserTrack):
    regional = True

    def __init__(self, workspace: Workspace, axis: Axis, layout: HintLayout) -> None:
        purpose = (
            f"{group_text(layout.group)}\nFilled: the prediction follows it. Hollow: it does not, "
            "from the cross on\nBox: exon. Line: intron. Low box: any other label\n"
            "Click the title to show all the hints, or only the followed and the heaviest"
        )
        super().__init__(workspace, axis, layout.group, purpose)
        self.hints, self.label = layout, group_title(layout.group)
        self._breaks: dict[int, int | None] = {}
        self.expand(False)

    def is_empty(self) -> bool:
        study = self.workspace.study
        return bool(study and self.workspace.folded and self.title in study.built_in_groups)

    def arrange(self, wanted: bool, stretch: int) -> None:
        stretched = stretch != self.stretch
        super().arrange(wanted, stretch)
        if stretched:
            self.expand(self.expanded)

    def expand(self, expanded: bool) -> None:
        """Also catches up with a new layout. A lane that was made taller has more rows."""
        self._breaks_of: object = None
        self.expanded = expanded
        usual = self.hints.depth if expanded else min(self.hints.depth, _CALM_ROWS)
        self.fit(max(usual * _PITCH + 7, 2 * self.line_height + 3))
        self._rows = depth = min(self.hints.depth, max(usual + self.stretch // _PITCH, 1))
        top = (self.height() - depth * _PITCH) // 2
        self._middles = top + _PITCH // 2 - 1 + np.minimum(self.hints.rows, depth - 1) * _PITCH
        self.redraw()

    @property
    def _selected(self) -> np.ndarray:
        return self.hints.indices == self.workspace.hint_choice.index

    @property
    def _listed(self) -> np.ndarray:
        """For each hint, whether the lane has room for it."""
        return (self.hints.rows < self._rows) | self._respected | self._selected | self.expanded

    @property
    def _respected(self) -> np.ndarray:
        prediction = self.workspace.prediction
        assert prediction is not None
        return prediction.decoding.respected[self.hints.indices]

    def subtitle(self) -> str:
        total = len(self.hints.indices)
        if self.hints.group in self.workspace.bonuses.off:
            return "hints, off"
        if self.hints.depth <= _CALM_ROWS:
            return counted(total, "hint")
        if self.expanded:
            return f"▾ all {total:,}"
        hidden = total - self._listed.sum()
        return f"▸ {hidden:,} more" if hidden else f"▸ {total:,} hints"

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        if self.hints.group in self.workspace.bonuses.off:
            painter.setOpacity(0.4)
        respected, parts = self._respected, self.hints.parts
        if self.workspace.hint_choice.hint:
            self._draw_selection(painter, theme)
        shown, edges = self._in_view(parts, self._listed[self.hints.owners])
        owners, labels = self.hints.owners[shown], self.hints.labels[shown]
        shapes = np.column_stack([edges, self._middles[owners]])
        # Respected hints go last, so that they stay visible where hints share pixels.
        for chosen, pen, fill in (
            (~respected[owners], theme.muted, theme.canvas),
            (respected[owners], theme.hint, theme.hint),
        ):
            _draw_parts(painter, shapes[chosen], labels[chosen], pen, fill)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.broken, 1.4))
        painter.translate(0.5, 0.5)
        marks = () if self.workspace.crowded else self.break_marks(study)
        painter.drawLines([QLine(x - 3, y - d, x + 3, y + d) for x, y in marks for d in (-3, 3)])

    def _draw_selection(self, painter: QPainter, theme: Theme) -> None:
        shown, edges = self._in_view(self.hints.spans, self._selected)
        painter.setPen(QPen(theme.text, 1))
        painter.setBrush(faded(theme.changed, 0.25))
        for y, (left, right) in zip(self._middles[shown].tolist(), edges.tolist(), strict=True):
            width = max(right - left, _NARROWEST)
            painter.drawRoundedRect(left - 3, y - _TALL - 2, width + 6, 2 * _TALL + 4, 2, 2)

    def break_marks(self, study: Study) -> set[tuple[int, int]]:
        """The pixels at which the prediction first leaves each broken hint in view."""
        prediction = self.workspace.prediction
        assert prediction is not None
        shown, edges = self._in_view(self.hints.spans, self._listed)
        widths = edges[:, 1] - edges[:, 0]
        # On a glyph hardly wider than the cross, the cross would hide the hollow.
        marked = ~self._respected[shown] & (widths > 2 * _NARROWEST)
        owns = shown[marked][np.argsort(-widths[marked])[:_MOST_MARKS]]
        if self._breaks_of != prediction.decoding.genes:
            self._breaks_of, self._breaks = prediction.decoding.genes, {}
        view, marks = self.axis.view, set()
        turns, start, end = view.turns, view.start, view.end
        for own, y in zip(owns.tolist(), self._middles[owns].tolist(), strict=True):
            if own not in self._breaks:
                hint = study.analysis.lattice.hints[self.hints.indices[own]]
                self._breaks[own] = prediction.decoding.first_break(hint)
            if (position := self._breaks[own]) is not None:
                for turn in turns:
                    if start <= (at := position + turn + 0.5) <= end:
                        marks.add((round(self.axis.x(at)), y))
        return marks

    def _in_view(self, spans: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which spans are in view, and their edges in pixels. One may show at both ends."""
        view, indices, edges = self.axis.view, [], []
        candidates = np.flatnonzero(among)
        starts, ends = spans.take(candidates, axis=0).T
        for turn in view.turns:
            seen = candidates[(ends > view.start - turn) & (starts < view.end - turn)]
            indices.append(seen)
            edges.append(self.axis.x(spans.take(seen, axis=0) + turn))
        pixels = np.clip(np.concatenate(edges), 0, GUTTER + self.axis.pixels + 9)
        return np.concatenate(indices), pixels.round().astype(np.int64)

    def _hint_at(self, point: QPointF) -> int | None:
        """The lattice's index of the topmost hint under a point."""
        shown, edges = self._in_view(self.hints.spans, self._listed)
        under = shown[
            (edges[:, 0] - _NARROWEST <= point.x())
            & (point.x() <= edges[:, 1] + _NARROWEST)
            & (np.abs(self._middles[shown] - point.y()) <= _PITCH / 2)
        ]
        return (
            int(self.hints.indices[under[self._respected[under].argmax()]]) if len(under) else None
        )

    def describe(self, point: QPointF, study: Study) -> str:
        prediction, index = self.workspace.prediction, self._hint_at(point)
        if prediction is None or index is None:
            return ""
        hint, decoding = study.analysis.lattice.hints[index], prediction.decoding
        text = hint_text(hint, study.genome, decoding.bonuses, decoding.first_break(hint))
        assessment = self.workspace.certainty.result
        return f"{text}\n{percent_text(assessment.hints[index])} likely" if assessment else text

    def clicked(self, point: QPointF) -> None:
        self.workspace.hint_choice.select(self._hint_at(point))

    def aim(self, point: QPointF) -> MenuTarget:
        self.clicked(point)
        return MenuTarget.HINT if self.workspace.hint_choice.hint else MenuTarget.NOTHING

    def title_clicked(self) -> None:
        self.expand(not self.expanded)


class BuiltInLane(HintLane):
    """Stands for the built-in groups. While they are unfolded, it is only their heading."""

    def __init__(self, workspace: Workspace, axis: Axis, layout: HintLayout) -> None:
        super().__init__(workspace, axis, layout)
        self.purpose = (
            "The hints that Cristae makes itself, as far as the prediction follows them\n"
            "Click to show a lane for each group, or to fold them away (Ctrl+Alt+F)"
        )
        explained(self, self.purpose)

    def expand(self, expanded: bool) -> None:
        super().expand(False)
        self.fit(self.line_height + 6)
        self._middles[:] = self.height() // 2 - 1

    @property
    def _listed(self) -> np.ndarray:
        return self._respected & self.workspace.folded

    def draw_title(self, painter: QPainter, theme: Theme) -> None:
        arrow = "▸" if self.workspace.folded else "▾"
        painter.setFont(self.font())
        painter.setPen(theme.text)
        area = QRectF(8, 0, GUTTER - 10, self.height() - 1)
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, f"{arrow} {self.title}")

    def describe(self, point: QPointF, study: Study) -> str:
        return super().describe(point, study) or self.purpose

    def clicked(self, point: QPointF) -> None:
        self.title_clicked()

    def aim(self, point: QPointF) -> MenuTarget:
        return MenuTarget.NOTHING

    def title_clicked(self) -> None:
        self.workspace.fold(not self.workspace.folded)


def hint_lane(workspace: Workspace, axis: Axis, layout: HintLayout) -> HintLane:
    return (BuiltInLane if layout.group == BUILT_IN else HintLane)(workspace, axis, layout)


def _draw_parts(
    painter: QPainter, shapes: np.ndarray, labels: np.ndarray, pen: QColor, fill: QColor
) -> None:
    """Each row of `shapes` is an interval's left, right and middle."""
    introns, exons = labels == Label.INTRON.value, labels == Label.EXON.value
    lines = _distinct(shapes[introns], 1)[:, [0, 2, 1, 2]]
    dotted = fill != pen and len(lines) <= _MOST_DOTTED
    painter.setPen(QPen(pen, 1, Qt.PenStyle.DotLine if dotted else Qt.PenStyle.SolidLine))
    draw_lines(painter, lines)
    painter.setPen(QPen(pen, 1))
    painter.setBrush(fill)
    for chosen, half in ((~introns & ~exons, _LOW), (exons, _TALL)):
        left, right, y = _distinct(shapes[chosen], _NARROWEST + 1).T
        draw_rects(painter, left, y - half, np.maximum(right - left, _NARROWEST), 2 * half)


def _distinct(shapes: np.ndarray, pixels: int) -> np.ndarray:
    """The longest shape that begins in each stretch of that many pixels.

    So the lane's size bounds the work, and a pile of hollow boxes does not look filled.
    """
    if len(shapes) < 2:
        return shapes
    left, right, middle = shapes.T
    places = middle * (left.max() // pixels + 1) + left // pixels
    longest = np.full(places.max() + 1, -1)
    np.maximum.at(longest, places, right << 32 | np.arange(len(shapes)))
    return shapes[longest[longest >= 0] & 0xFFFFFFFF]
