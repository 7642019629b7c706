"""Figures as plain data, and the one writer of SVG. Lengths are pixels, and y runs downwards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from numpy.typing import ArrayLike

_FONT_SIZE = 12


class Colour(Enum):
    """The hues are Okabe and Ito's, made for colour blindness."""

    PAPER = "#ffffff"
    INK = "#1d232a"
    RULE = "#d9dde2"
    BLUE = "#0072b2"
    GREEN = "#008a65"
    ORANGE = "#b87a00"
    VERMILION = "#d55e00"


@dataclass(frozen=True)
class Pen:
    """With `rounded` ends, a line of no length still shows as a dot."""

    colour: Colour = Colour.INK
    width: float = 1
    dashed: bool = False
    rounded: bool = False


@dataclass(frozen=True)
class Lines:
    """Rows of x1, y1, x2, y2. A row that has a NaN is left out."""

    rows: ArrayLike
    pen: Pen


@dataclass(frozen=True)
class Text:
    """One line, with its `anchor` at `x` and its baseline at `y`."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = _FONT_SIZE


@dataclass(frozen=True)
class Group:
    """Marks that are turned clockwise by `degrees`, and then moved by `x` and `y`."""

    marks: Sequence["Mark"]
    x: float = 0
    y: float = 0
    degrees: float = 0


Mark = Lines | Text | Group


@dataclass(frozen=True)
class Drawing:
    """A whole figure. Later marks cover earlier ones."""

    width: int
    height: int
    marks: Sequence[Mark]

    def svg(self, recoloured: Mapping[Colour, str] | None = None) -> str:
        """An SVG file with real text. `recoloured` replaces colours, as for a dark background."""
        colours = {colour: colour.value for colour in Colour} | dict(recoloured or {})
        size = {"width": str(self.width), "height": str(self.height)}
        root = Element("svg", size, xmlns="http://www.w3.org/2000/svg", fill=colours[Colour.INK])
        root.attrib |= {"viewBox": f"0 0 {self.width} {self.height}", "font-family": "sans-serif"}
        SubElement(root, "rect", size, fill=colours[Colour.PAPER])
        _write(root, self.marks, colours)
        return tostring(root, "unicode") + "\n"


def legend(pens: Mapping[str, Pen], pitch: float, in_a_row: int = 6) -> list[Mark]:
    """Sample lines with their names, one every `pitch` pixels."""
    marks: list[Mark] = []
    for number, (name, pen) in enumerate(pens.items()):
        row, column = divmod(number, in_a_row)
        entry = Lines([0, 0, 26, 0], pen), Text(31, 4, name, "start")
        marks.append(Group(entry, column * pitch, row * 1.5 * _FONT_SIZE))
    return marks


def _write(parent: Element, marks: Sequence[Mark], colours: Mapping[Colour, str]) -> None:
    for mark in marks:
        match mark:
            case Group(inner, x, y, degrees):
                move = f"translate({x:g} {y:g}) rotate({degrees:g})"
                _write(SubElement(parent, "g", transform=move), inner, colours)
            case Text(x, y, text, anchor, size):
                style = {"text-anchor": anchor, "font-size": f"{size:g}"}
                label = SubElement(parent, "text", style, x=f"{x:.1f}", y=f"{y:.1f}")
                # XML cannot hold control characters, even escaped.
                label.text = "".join(each if each.isprintable() else " " for each in text)
            case Lines(rows, pen) if path := _path(rows):
                style = {"stroke": colours[pen.colour], "stroke-width": f"{pen.width:g}"}
                if pen.dashed:
                    style["stroke-dasharray"] = "5 3"
                if pen.rounded:
                    style["stroke-linecap"] = "round"
                SubElement(parent, "path", style, d=path, fill="none")


def _path(rows: ArrayLike) -> str:
    lines, steps, end = np.asarray(rows, float).reshape(-1, 4), [], ""
    for x1, y1, x2, y2 in lines[np.isfinite(lines).all(axis=1)].tolist():
        # Lines that meet are joined, so that dashes run on round their corners.
        if (start := f"{x1:.1f} {y1:.1f}") != end:
            steps.append(f"M{start}")
        end = f"{x2:.1f} {y2:.1f}"
        steps.append(f"L{end}")
    return "".join(steps)
