"""The one page that shows a report. It has no script, and its pictures are within it."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from cristae.reports.drawing import printable
from cristae.reports.paper.specimens import Caption, Cell
from cristae.reports.paper.tables import Row

_STYLE = """
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1d232a; background: #fff;
  max-width: 1180px; margin: 0 auto; padding: 1em 1.5em 4em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #d9dde2 }
h3 { margin-bottom: .3em }
a { color: #0063a0 }
nav a, .files a { margin-right: .9em; white-space: nowrap }
.files { font-size: 13px; margin: .3em 0 1em }
.scroll { overflow: auto; max-height: 34em; margin: .5em 0 }
.wide { overflow-x: auto }
.wide img { max-width: none }
img { max-width: 100%; height: auto }
table { border-collapse: collapse; font-size: 13px; white-space: nowrap }
th, td { padding: 2px 9px; text-align: left }
th { position: sticky; top: 0; background: #e9edf1 }
tr:nth-child(even) { background: #f6f7f9 }
.n { text-align: right; font-variant-numeric: tabular-nums }
summary { cursor: pointer; font-size: 17px; padding: .35em 0 }
details { border-bottom: 1px solid #e9edf1 }
.notice { background: #fff4d6; border-left: 4px solid #b87a00; padding: .6em 1em }
"""
_WORDS = {
    each.lower(): each
    for each in ["A", "C", "G", "T", "AT", "GC", "ID", "RSCU", "Ka", "Ks", "tRNAs", "rRNAs", "ORFs"]
}
_WORDS["percent"] = "%"
_WIDEST_FITTED = 1700
"""A wider figure scrolls, for its text would be too small to read."""


def page(title: Caption, notice: str, sections: dict[str, Iterable[str]]) -> Iterator[str]:
    """Each section is pieces of HTML, under its heading."""
    yield (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
        f"<title>{_text(title.text)}</title><style>{_STYLE}</style></head><body>\n"
        f"<h1>{captioned(title)}</h1>\n"
    )
    links = (f'<a href="#s{n}">{_text(heading)}</a>' for n, heading in enumerate(sections))
    yield f"<nav>{' '.join(links)}</nav>\n"
    yield f'<p class="notice">{_text(notice)}</p>\n' if notice else ""
    for number, (heading, pieces) in enumerate(sections.items()):
        yield f'<h2 id="s{number}">{_text(heading)}</h2>\n'
        yield from pieces
    yield "</body></html>\n"


def captioned(caption: Caption) -> str:
    text, italic = caption
    return (f"<i>{_text(text[:italic])}</i>" if italic else "") + _text(text[italic:])


def paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>\n"


def subheading(text: str) -> str:
    return f"<h3>{_text(text)}</h3>\n"


def folded(caption: Caption, inner: str, *, open: bool = False) -> str:
    tag = "<details open>" if open else "<details>"
    return f"{tag}<summary>{captioned(caption)}</summary>\n{inner}</details>\n"


def picture(svg: bytes, width: int, height: int, words: str, *, deferred: bool = False) -> str:
    """A browser reads every image at once, but a `deferred` one only when it is unfolded."""
    source = f"data:image/svg+xml;base64,{b64encode(svg).decode()}"
    if deferred:
        style = f"max-width:{width}px;aspect-ratio:{width}/{height};background:url({source}) 0/100%"
        return f'<div role="img" aria-label="{_text(words)}" style="{style}"></div>\n'
    tag = '<div class="wide">' if width > _WIDEST_FITTED else "<div>"
    size = f'width="{width}" height="{height}"'
    return f'{tag}<img alt="{_text(words)}" {size} src="{source}"></div>\n'


def file_links(names: Iterable[str]) -> str:
    """The names are Cristae's own, and need no quoting."""
    links = (f'<a href="{_text(name)}">{_text(name.rpartition("/")[2])}</a>' for name in names)
    return f'<p class="files">{" ".join(links)}</p>\n'


def table(rows: Sequence[Row]) -> str:
    header, *body = rows
    numbers = [any(isinstance(row[at], int | float) for row in body) for at in range(len(header))]
    tags = [' class="n"' if each else "" for each in numbers]
    titles = (f"<th{tag}>{_heading(each)}" for each, tag in zip(header, tags, strict=True))
    lines = (
        "<tr>" + "".join(f"<td{t}>{_cell(c)}" for c, t in zip(row, tags, strict=True))
        for row in body
    )
    return f'<div class="scroll"><table><tr>{"".join(titles)}{"".join(lines)}</table></div>\n'


def _heading(title: Cell) -> str:
    """As AT %, for at_percent."""
    words = (_WORDS.get(each, each) for each in str(title).split("_"))
    return _text(" ".join(words))


def _cell(value: Cell) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    return "" if value is None else _text(str(value))


def _text(text: str) -> str:
    return escape(printable(text))
