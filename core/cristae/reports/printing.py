"""Drawings for print: the widths of their texts, and files of a chosen size in each format."""

import io
import threading
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from anyascii import anyascii

from cristae.errors import LimitError
from cristae.reports.drawing import (
    Colour,
    Drawing,
    Group,
    Letters,
    Lines,
    Mark,
    Paint,
    Pen,
    Shape,
    Text,
    printable,
)

FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
"""The three have the same widths."""
MILLIMETRES_A_UNIT = 0.2
"""A figure's own size, at which its usual text of 12 units has about 7 points."""
WIDTH_RANGE, DPI_RANGE = (20, 2000), (30, 2400)
MOST_PIXELS = 200_000_000

_PDFIUM = threading.Lock()
"""Two threads must not be in it at once."""
_POINTS_A_MILLIMETRE = 72 / 25.4
_STANDARD = ("Helvetica", "Helvetica-Oblique", "Helvetica-Bold", "Helvetica-BoldOblique")
"""Plain, italic, bold, and both. Every reader of PDF has them."""
_EMBEDDED = (
    tuple(f"LiberationSans-{each}.ttf" for each in ("Regular", "Italic", "Bold", "BoldItalic")),
    ("arial.ttf", "ariali.ttf", "arialbd.ttf", "arialbi.ttf"),
    ("Arial.ttf", "Arial Italic.ttf", "Arial Bold.ttf", "Arial Bold Italic.ttf"),
)
_FONT_FOLDERS = (
    "/usr/share/fonts/truetype/liberation", "/usr/share/fonts/truetype/liberation2",
    "/usr/share/fonts/liberation-sans", "/usr/share/fonts/liberation", "C:/Windows/Fonts",
    "/System/Library/Fonts/Supplemental",
)  # fmt: skip


class PictureFormat(StrEnum):
    SVG = "svg"
    PDF = "pdf"
    PNG = "png"


@dataclass(frozen=True)
class PrintSize:
    """`width` is in millimetres. With none, each figure has its own, and all have one type size."""

    width: float | None = None
    dpi: int = 300

    def millimetres(self, drawing: Drawing) -> float:
        return self.width or drawing.width * MILLIMETRES_A_UNIT


def printed(
    drawing: Drawing, formats: Sequence[PictureFormat], size: PrintSize
) -> dict[PictureFormat, bytes]:
    files, width = {}, size.millimetres(drawing)
    if PictureFormat.SVG in formats:
        files[PictureFormat.SVG] = drawing.svg(millimetres=width).encode()
    if PictureFormat.PDF in formats or PictureFormat.PNG in formats:
        files[PictureFormat.PDF] = _pdf(drawing, width)
    if PictureFormat.PNG in formats:
        files[PictureFormat.PNG] = _png(files[PictureFormat.PDF], size.dpi)
    return {each: files[each] for each in formats}


@lru_cache(maxsize=8192)
def text_width(text: str, size: float, *, bold: bool = False) -> float:
    from reportlab.pdfbase.pdfmetrics import stringWidth

    return float(stringWidth(_in_latin(text), _STANDARD[2 * bold], size))


def shortened(text: str, size: float, room: float) -> str:
    if text_width(text, size) <= room:
        return text
    cuts = (f"{text[:end]}…" for end in range(min(len(text), int(room)), 0, -1))
    return next((cut for cut in cuts if text_width(cut, size) <= room), "…")


def _in_latin(text: str) -> str:
    """The standard fonts have only the letters of Western Europe."""
    if text.isascii():
        return text
    return "".join(each if each.encode("cp1252", "ignore") else anyascii(each) for each in text)


@cache
def _fonts() -> tuple[str, ...]:
    """Journals want fonts to be embedded, which takes a system that has one of these."""
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFError, TTFont

    for files in ([Path(f, name) for name in names] for f in _FONT_FOLDERS for names in _EMBEDDED):
        try:
            if all(file.is_file() for file in files):
                for file in files:
                    registerFont(TTFont(file.name, file))
                return tuple(file.name for file in files)
        except (OSError, TTFError):
            continue
    return _STANDARD


def _pdf(drawing: Drawing, millimetres: float) -> bytes:
    from reportlab import rl_config
    from reportlab.pdfgen.canvas import Canvas

    rl_config.useA85 = False  # It would only make the files larger, and takes a third of the time.
    scale, data = millimetres * _POINTS_A_MILLIMETRE / drawing.width, io.BytesIO()
    page = drawing.width * scale, drawing.height * scale
    canvas = Canvas(data, page, invariant=True, pageCompression=1, initialFontName=_fonts()[0])
    canvas.setCreator("Cristae")
    canvas.setTitle(drawing.title)
    canvas.setAuthor("")
    canvas.setSubject("")
    # PDF counts upwards, so each y below changes its sign.
    canvas.transform(scale, 0, 0, scale, 0, page[1])
    _draw(canvas, drawing.marks)
    canvas.save()
    return data.getvalue()


def _draw(canvas: Any, marks: Sequence[Mark]) -> None:
    """Paths are given as PDF's own operators, for reportlab formats numbers ten times slower."""
    for mark in marks:
        match mark:
            case Group(inner, x, y, degrees):
                cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
                canvas.addLiteral(f"q {cos:.5f} {-sin:.5f} {sin:.5f} {cos:.5f} {x:.2f} {-y:.2f} cm")
                _draw(canvas, inner)
                canvas.addLiteral("Q")
            case Text():
                canvas.addLiteral(f"{_rgb(mark.colour)} rg {_text_code(canvas, mark)}")
            case Letters(points, letters, size, colour):
                codes = {
                    c: _text_code(canvas, Text(0, 0, c, size=size)) for c in sorted(set(letters))
                }
                pairs = zip(np.asarray(points).tolist(), letters, strict=True)
                moved = (f"q 1 0 0 1 {x:.1f} {-y:.1f} cm {codes[c]} Q" for (x, y), c in pairs)
                canvas.addLiteral(f"{_rgb(colour)} rg {' '.join(moved)}")
            case Shape(points, fill, pen):
                first, *others = (f"{x:.2f} {-y:.2f}" for x, y in np.asarray(points).tolist())
                path = f"{first} m {' l '.join(others)} l h {'B*' if pen else 'f*'}"
                canvas.addLiteral(f"{_rgb(fill)} rg {_stroke(pen) if pen else ''} {path}")
            case Lines(rows, pen):
                lines, steps, end = np.asarray(rows, float).reshape(-1, 4), [], ""
                for x1, y1, x2, y2 in lines[np.isfinite(lines).all(axis=1)].tolist():
                    steps += [f"{at} m"] if (at := f"{x1:.2f} {-y1:.2f}") != end else []
                    steps.append(f"{(end := f'{x2:.2f} {-y2:.2f}')} l")
                canvas.addLiteral(f"{_stroke(pen)} {' '.join(steps)} S" if steps else "")


def _text_code(canvas: Any, text: Text) -> str:
    fonts, words = _fonts(), printable(text.text)
    plain = _in_latin if fonts == _STANDARD else str
    halves = words[: text.italic], words[text.italic :]
    parts = [
        (plain(w), fonts[2 * text.bold + it]) for w, it in zip(halves, (1, 0), strict=True) if w
    ]
    width = sum(canvas.stringWidth(part, font, text.size) for part, font in parts)
    left = text.x - width * ("start", "middle", "end").index(text.anchor) / 2
    run = canvas.beginText(round(left, 1), round(-text.y, 1))
    for part, font in parts:
        run.setFont(font, text.size)
        run.textOut(part)
    return str(run.getCode())


@cache
def _rgb(paint: Paint) -> str:
    digits = (paint.value if isinstance(paint, Colour) else paint)[1:]
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(digits))


@cache
def _stroke(pen: Pen) -> str:
    dashes = "[5 3]" if pen.dashed else "[]"
    return f"{_rgb(pen.colour)} RG {pen.width:g} w {int(pen.rounded)} J 1 j {dashes} 0 d"


def _png(pdf: bytes, dpi: int) -> bytes:
    from pypdfium2 import PdfDocument

    data = io.BytesIO()
    with _PDFIUM, closing(PdfDocument(pdf)) as document:
        width, height = (side * dpi / 72 for side in document[0].get_size())
        if width * height > MOST_PIXELS:
            size = f"{width:,.0f} by {height:,.0f} pixels"
            raise LimitError(f"a PNG of {size} is too large; choose a smaller width or fewer dpi")
        document[0].render(scale=dpi / 72).to_pil().save(data, "PNG", dpi=(dpi, dpi))
    return data.getvalue()
