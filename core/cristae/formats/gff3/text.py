"""The text of GFF3, GTF and GFF2: rows and their escapes, not yet interpreted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote, unquote

from cristae.errors import InputError
from cristae.formats.text import numbered_lines

_RESERVED = re.compile(r"[%;=&,\x00-\x1f\x7f\x85\u2028\u2029]|^\s|\s$")
_FASTA = re.compile(r"\n[^\S\n]*+(?:>|##FASTA[^\S\n]*+$)", re.IGNORECASE | re.MULTILINE)
_SEQUENCE_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+([0-9]{1,12})")
_PAIR = re.compile(r'(?<![^\s=;"])([^\s=;"]++)(?:=\s*+|\s++=?\s*+)(?:"([^"]*+)"|([^;]*+))')
"""An attribute of any dialect: `key=value`, `key value` or `key "value"`."""
_COLUMNS, _MOST_DIGITS = 9, 12


class GffRow(NamedTuple):
    """One feature line, with 1-based coordinates as written. Attributes stay escaped."""

    seqid: str
    source: str
    kind: str
    first: int
    last: int
    strand: str
    phase: str
    attributes: Mapping[str, str]
    line: int

    def get(self, key: str) -> str:
        """An attribute without its escapes, or "" if there is none."""
        return unquote(self.attributes.get(key, ""))

    def values(self, key: str) -> list[str]:
        """The items of a list, still escaped."""
        return [item for item in self.attributes.get(key, "").split(",") if item]

    @property
    def parents(self) -> list[str]:
        return list(map(unquote, self.values("Parent")))


@dataclass
class GffTable:
    """Rows by sequence, the lengths that are declared, and the text of the FASTA section."""

    rows: dict[str, list[GffRow]] = field(default_factory=dict)
    lengths: dict[str, int] = field(default_factory=dict)
    fasta: str = ""
    fasta_line: int = 0


def split_fasta(text: str) -> tuple[str, str]:
    """The text before the FASTA section, and that section, which is empty if there is none."""
    found = _FASTA.search("\n" + text)
    return (text[: found.start()], text[found.start() :]) if found else (text, "")


def split_table(text: str) -> GffTable:
    """A whole GFF3 file."""
    rows, fasta = split_fasta(text)
    table = GffTable(fasta=fasta, fasta_line=rows.count("\n") + 1 if fasta else 0)
    for number, line in numbered_lines(rows):
        line = line.lstrip()
        if not line.startswith("#"):
            row = parse_row(line, number)
            table.rows.setdefault(row.seqid, []).append(row)
        elif found := _SEQUENCE_REGION.fullmatch(line):
            table.lengths[unquote(found[1])] = int(found[2])
            table.rows.setdefault(unquote(found[1]), [])
    return table


def parse_row(line: str, number: int, *, any_dialect: bool = False) -> GffRow:
    """A line of GFF3, or with `any_dialect` also of GTF or GFF2.

    Programs disagree on the case of keys, so `any_dialect` lowers it. It also takes the quotes off
    values, which in GFF3 are part of the text.
    """
    cells = line.split("\t", _COLUMNS - 1)
    if len(cells) < _COLUMNS - 1 and (any_dialect or len(cells) == 1):
        # Editors and web pages turn tabs into spaces.
        cells = line.split(None, _COLUMNS - 1)
    if len(cells) < _COLUMNS - 1:
        dialect = "GFF" if any_dialect else "GFF3"
        raise InputError(f"a {dialect} row has {_COLUMNS} columns, not {len(cells)}", line=number)
    if len(cells) < _COLUMNS:
        cells.append("")
    seqid, source, kind, first, last, _, strand, phase, column = map(str.strip, cells)
    start, end = _position(first, number), _position(last, number)
    if column.startswith('"'):  # as a spreadsheet saves a cell with a comma or quotes
        column = column[1:].removesuffix('"').replace('""', '"')
    if any_dialect:
        found = reversed(_PAIR.findall(column))  # Of repeated keys, the first counts.
        attributes = {key.lower(): quoted or bare.strip() for key, quoted, bare in found}
    else:
        pairs = (pair.split("=", 1) for pair in column.split(";") if "=" in pair)
        attributes = {key.strip(): value.strip() for key, value in pairs}
        if kind == "CDS" and not attributes and column not in ("", "."):
            cause = "the attributes are not key=value: GFF2 and GTF are not read"
            raise InputError(cause, line=number)
    seqid = unquote(seqid) if "%" in seqid else seqid
    # `_make` takes half the time of a call, and a file may have millions of rows.
    return GffRow._make((seqid, source, kind, start, end, strand, phase, attributes, number))


def _position(word: str, line: int) -> int:
    if word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS and (position := int(word)):
        return position
    raise InputError(f"a position is a whole number from 1, not {word[:40]!r}", line=line)


def escape(value: str) -> str:
    """An attribute's key or value, with the characters that GFF3 reserves as %XX."""
    return _RESERVED.sub(lambda found: quote(found[0], safe=""), value)


def escape_seqid(name: str) -> str:
    return quote(name, safe=":^*$@!+?|")
