"""Sweeps as an SVG picture, drawn without any plotting library."""

import math
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from cristae.tuning import Sweep

_COLOURS = {"gene": "#0072b2", "exon": "#b87a00", "base": "#008a65"}
_WIDTHS = {"gene": 2.6, "exon": 1.7, "base": 1.0}
_DASHES = {"sensitivity": "none", "precision": "5 3"}
_INK, _RULE = "#1d232a", "#d9dde2"
_WIDTH, _HEIGHT, _LEFT, _TOP = 370, 190, 56, 34
"""Of one plot's frame, and the room beside and above it."""
_CELL = _LEFT + _WIDTH + 24, _TOP + _HEIGHT + 46
_COLUMNS, _LEGEND = 2, 34


def sweeps_as_svg(sweeps: Sequence[Sweep], bonuses: Mapping[str, float]) -> str:
    """A plot for each sweep, with a line at its group's bonus."""
    width = _CELL[0] * _COLUMNS
    height = _LEGEND + _CELL[1] * math.ceil(len(sweeps) / _COLUMNS)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="{_INK}">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for number, (level, measure) in enumerate((a, b) for a in _COLOURS for b in _DASHES):
        x = 24 + 144 * number
        parts.append(f'<path d="M{x} 18h26" {_stroke(level, measure)}/>')
        parts.append(_text(x + 31, 22, f"{level} {measure}", "start"))
    for number, sweep in enumerate(sweeps):
        row, column = divmod(number, _COLUMNS)
        corner = f"{column * _CELL[0] + _LEFT} {_LEGEND + row * _CELL[1] + _TOP}"
        parts += [
            f'<g transform="translate({corner})">',
            *_plot(sweep, bonuses[sweep.group]),
            "</g>",
        ]
    return "\n".join([*parts, "</svg>", ""])


def _plot(sweep: Sweep, bonus: float) -> Iterator[str]:
    low, high = sweep.steps[0].low, sweep.steps[-1].high
    curves = {(a, b): sweep.curve(a, b) for a in _COLOURS for b in _DASHES}
    shares = [share for curve in curves.values() for _, share in curve if not math.isnan(share)]
    floor = min(math.floor(min(shares, default=0) * 10) / 10, 0.9)

    def x(value: float) -> float:
        return round((value - low) / (high - low) * _WIDTH, 2)

    def y(share: float) -> float:
        return round((1 - share) / (1 - floor) * _HEIGHT, 2)

    for tick in _ticks(floor, 1):
        yield f'<path d="M0 {y(tick)}h{_WIDTH}" stroke="{_RULE}"/>'
        yield _text(-7, y(tick) + 4, f"{tick:.0%}", "end")
    for tick in _ticks(low, high):
        yield f'<path d="M{x(tick)} 0v{_HEIGHT + 4}" stroke="{_RULE}"/>'
        yield _text(x(tick), _HEIGHT + 17, f"{tick:g}")
    yield _text(_WIDTH / 2, _HEIGHT + 35, f"bonus of {sweep.group}")
    for key, curve in curves.items():
        steps = [(*a, b[0]) for a, b in zip(curve[::2], curve[1::2], strict=True)]
        path, joined = "", False
        for start, share, end in steps:
            if not math.isnan(share):
                path += f"V{y(share)}H{x(end)}" if joined else f"M{x(start)} {y(share)}H{x(end)}"
            joined = not math.isnan(share)
        yield f'<path d="{path}" {_stroke(*key)}/>'
    if low <= bonus <= high:
        yield f'<path d="M{x(bonus)} -6v{_HEIGHT + 6}" stroke="{_INK}"/>'
        yield _text(x(bonus), -10, f"{bonus:g}")


def _ticks(low: float, high: float) -> list[float]:
    unit = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(unit * times for times in (1, 2, 5, 10) if (high - low) / (unit * times) <= 6.01)
    return [
        n * step for n in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    ]


def _stroke(level: str, measure: str) -> str:
    return (
        f'fill="none" stroke="{_COLOURS[level]}" stroke-width="{_WIDTHS[level]}" '
        f'stroke-dasharray="{_DASHES[measure]}"'
    )


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(printable)}</text>'
