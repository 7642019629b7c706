"""Sensitivity and precision against the bonus of a group of hints."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from cristae.reports.drawing import Colour, Drawing, Group, Lines, Mark, Pen, Text, legend
from cristae.reports.scales import PlotScale, axes
from cristae.tuning import Sweep

_LEVELS = ("gene", Colour.BLUE, 2.6), ("exon", Colour.ORANGE, 1.7), ("base", Colour.GREEN, 1.0)
PENS = {
    (level, measure): Pen(colour, width, dashed=measure == "precision")
    for measure in ("sensitivity", "precision")
    for level, colour, width in _LEVELS
}
"""How the curve of each level and measure is drawn."""
_WIDTH, _HEIGHT, _LEFT, _TOP = 370, 190, 56, 34
"""Of one plot's frame, and the room beside and above it."""
_CELL = _LEFT + _WIDTH + 24, _TOP + _HEIGHT + 46
_COLUMNS, _LEGEND = 2, 34


def sweep_plots(sweeps: Sequence[Sweep], bonuses: Mapping[str, float]) -> Drawing:
    """A plot for each sweep, with a line at its group's bonus."""
    columns = 1 if len(sweeps) == 1 else _COLUMNS
    names = {" ".join(key): pen for key, pen in PENS.items()}
    marks = [Group(legend(names, 144, columns * len(_LEVELS)), 16, 14)]
    for number, sweep in enumerate(sweeps):
        row, column = divmod(number, _COLUMNS)
        corner = column * _CELL[0] + _LEFT, _LEGEND + row * _CELL[1] + _TOP
        marks.append(Group(_plot(sweep, bonuses[sweep.group]), *corner))
    rows = math.ceil(len(sweeps) / _COLUMNS)
    return Drawing(_CELL[0] * columns, _LEGEND + _CELL[1] * rows, marks)


def percent_curves(sweep: Sweep) -> tuple[dict[tuple[str, str], np.ndarray], int]:
    """Rows of a bonus and a percentage for each key of `PENS`, and a round percentage below all."""
    curves = {key: np.array(sweep.curve(*key)) * (1, 100) for key in PENS}
    lowest = min(np.nanmin(curve[:, 1], initial=90) for curve in curves.values())
    return curves, int(lowest // 10 * 10)


def _plot(sweep: Sweep, bonus: float) -> list[Mark]:
    curves, floor = percent_curves(sweep)
    across = PlotScale(sweep.steps[0].low, sweep.steps[-1].high, _WIDTH, f"bonus of {sweep.group}")
    up = PlotScale(floor, 100, _HEIGHT, unit="%")
    marks = axes(across, up, (_WIDTH / 6, _HEIGHT / 6))
    for key, curve in curves.items():
        points = np.column_stack([across.pixel(curve[:, 0]), _HEIGHT - up.pixel(curve[:, 1])])
        marks.append(Lines(np.hstack([points[:-1], points[1:]]), PENS[key]))
    if across.low <= bonus <= across.high:
        x = across.pixel(bonus)
        marks += [Lines([x, -6, x, _HEIGHT], Pen()), Text(x, -10, f"{bonus:g}")]
    return marks
