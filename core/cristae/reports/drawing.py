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


Paint = Colour | str
"""A colour that follows the window's theme, or one such as "#ffcc00" that is meant for paper."""


@dataclass(frozen=True)
class Pen:
    """With `rounded` ends, a line of no length still shows as a dot."""

    colour: Paint = Colour.INK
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
    """One line, with its `anchor` at `x` and its baseline at `y`.

    `italic` counts the letters at its start that are in italics, such as a species' name.
    """

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = _FONT_SIZE
    italic: int = 0
    bold: bool = False
    colour: Paint = Colour.INK


@dataclass(frozen=True)
class Letters:
    """Each letter centred on the x of its point, with its baseline at the y."""

    points: ArrayLike
    letters: str
    size: float
    colour: Paint = Colour.INK


@dataclass(frozen=True)
class Shape:
    """A filled polygon through rows of x and y, with an outline if it has a pen."""

    points: ArrayLike
    fill: Paint
    pen: Pen | None = None


@dataclass(frozen=True)
class Group:
    """Marks that are turned clockwise by `degrees`, and then moved by `x` and `y`."""

    marks: Sequence["Mark"]
    x: float = 0
    y: float = 0
    degrees: float = 0


Mark = Lines | Text | Letters | Shape | Group


@dataclass(frozen=True)
class Drawing:
    """A whole figure. Later marks cover earlier ones."""

    width: int
    height: int
    marks: Sequence[Mark]
    font: str = "sans-serif"
    title: str = ""

    def svg(
        self, recoloured: Mapping[Colour, str] | None = None, *, millimetres: float | None = None
    ) -> str:
        """An SVG file with real text, as wide as `millimetres` if that is given.

        `recoloured` replaces colours, as for a dark background.
        """
        colours = {colour: colour.value for colour in Colour} | dict(recoloured or {})
        size = {"width": str(self.width), "height": str(self.height)}
        root = Element("svg", size, xmlns="http://www.w3.org/2000/svg", fill=colours[Colour.INK])
        root.attrib |= {"viewBox": f"0 0 {self.width} {self.height}", "font-family": self.font}
        if millimetres:
            height = millimetres * self.height / self.width
            root.attrib |= {"width": f"{millimetres:.1f}mm", "height": f"{height:.1f}mm"}
        if self.title:
            SubElement(root, "title").text = printable(self.title)
        SubElement(root, "rect", size, fill=colours[Colour.PAPER])
        _write(root, self.marks, colours)
        return tostring(root, "unicode") + "\n"


def box(left: float, top: float, width: float, height: float) -> list[tuple[float, float]]:
    """The corners of a rectangle, for a `Shape`."""
    right, bottom = left + width, top + height
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def through(points: ArrayLike) -> np.ndarray:
    """The rows of `Lines` that join these points."""
    own = np.asarray(points, float)
    return np.hstack([own[:-1], own[1:]])


def printable(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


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
            case Text():
                _write_text(parent, mark, colours)
            case Letters(points, letters, size, colour):
                style = {"text-anchor": "middle", "font-size": f"{size:g}"}
                group = SubElement(parent, "g", style, fill=_painted(colour, colours))
                for (x, y), letter in zip(np.asarray(points).tolist(), letters, strict=True):
                    SubElement(group, "text", x=f"{x:.1f}", y=f"{y:.1f}").text = printable(letter)
            case Shape(points, fill, pen):
                corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(points).tolist())
                style = _stroke(pen, colours) if pen else {}
                SubElement(parent, "polygon", style, points=corners, fill=_painted(fill, colours))
            case Lines(rows, pen) if path := _path(rows):
                SubElement(parent, "path", _stroke(pen, colours), d=path, fill="none")


def _write_text(parent: Element, text: Text, colours: Mapping[Colour, str]) -> None:
    style = {"text-anchor": text.anchor, "font-size": f"{text.size:g}"}
    if text.bold:
        style["font-weight"] = "bold"
    if text.colour is not Colour.INK:
        style["fill"] = _painted(text.colour, colours)
    label = SubElement(parent, "text", style, x=f"{text.x:.1f}", y=f"{text.y:.1f}")
    words = printable(text.text)
    if 0 < text.italic < len(words):
        lead = SubElement(label, "tspan", {"font-style": "italic"})
        lead.text, lead.tail = words[: text.italic], words[text.italic :]
        return
    label.text = words
    if text.italic:
        label.set("font-style", "italic")


def _stroke(pen: Pen, colours: Mapping[Colour, str]) -> dict[str, str]:
    style = {"stroke": _painted(pen.colour, colours), "stroke-width": f"{pen.width:g}"}
    if pen.dashed:
        style["stroke-dasharray"] = "5 3"
    if pen.rounded:
        style["stroke-linecap"] = "round"
    return style


def _painted(paint: Paint, colours: Mapping[Colour, str]) -> str:
    return colours[paint] if isinstance(paint, Colour) else paint


def _path(rows: ArrayLike) -> str:
    lines, steps, end = np.asarray(rows, float).reshape(-1, 4), [], ""
    for x1, y1, x2, y2 in lines[np.isfinite(lines).all(axis=1)].tolist():
        # Lines that meet are joined, so that dashes run on round their corners.
        if (start := f"{x1:.1f} {y1:.1f}") != end:
            steps.append(f"M{start}")
        end = f"{x2:.1f} {y2:.1f}"
        steps.append(f"L{end}")
    return "".join(steps)
