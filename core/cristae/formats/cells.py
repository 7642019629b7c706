"""Tab-separated tables as R and spreadsheets save them, and as they can safely open them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `cristae --help` imports this module.
    from cristae.genome import Genome, Span

_QUOTED_ROW = re.compile(r'^"[^"\t\n]*+"\t', re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?<![^\t\n])"((?:[^"\t\n]|"")*+)"(?![^\t\n])')
# R writes 100000 as 1e+05, without loss. A spreadsheet's 1.23E+07 is rounded, and stays an error.
_ROUND_NUMBER = re.compile(r"\t([1-9](?:\.[0-9]{1,4})?e\+(?:0[4-9]|1[01]))(?![^\t\n])")
_ACTIVE = ("=", "+", "-", "@", '"')
"""A quote is among these, for a spreadsheet takes it off and reads what is inside."""
_HARMLESS = re.compile(r"[-+]([0-9.]*|[0-9.]+ m|inf)")
"""A strand, a number or an altitude."""


def tab_separated(header: str, rows: Iterable[Iterable[object]]) -> str:
    return table_text((header.split(), *rows))


def table_text(rows: Iterable[Iterable[object]]) -> str:
    return "".join("\t".join(map(safe_cell, row)) + "\n" for row in rows)


def span_cells(span: "Span", genome: "Genome") -> tuple[int, int]:
    """Its first and last base, from 1. Over the origin, the last is the lower."""
    return genome.wrap(span.start) + 1, genome.wrap(span.end - 1) + 1


def safe_cell(value: object) -> str:
    """On one line, and with an apostrophe before what a spreadsheet would take for a formula."""
    text = " ".join(str(value).split())
    return f"'{text}" if text.startswith(_ACTIVE) and not _HARMLESS.fullmatch(text) else text


def unguarded(cell: str) -> str:
    """Without the apostrophe that `safe_cell` gave it."""
    return cell[1:] if cell[:1] == "'" and cell[1:].startswith(_ACTIVE) else cell


def plain_cells(text: str) -> str:
    """Without quotes around whole cells, and with whole numbers written out."""
    if '"\t' in text and _QUOTED_ROW.search(text):
        text = _QUOTED_CELL.sub(lambda cell: cell[1].replace('""', '"'), text)
    if "e+" in text:
        text = _ROUND_NUMBER.sub(lambda cell: f"\t{Decimal(cell[1]):f}", text)
    return text
