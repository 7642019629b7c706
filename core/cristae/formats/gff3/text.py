"""The text of a GFF3 file: rows and their escapes, not yet interpreted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import quote, unquote

from cristae.errors import InputError
from cristae.formats.text import numbered_lines

_RESERVED = re.compile(r"[%;=&,\x00-\x1f\x7f\x85\u2028\u2029]|^\s|\s$")
_POSITION = re.compile("[0-9]{1,12}")
_COLUMNS = 9


@dataclass(frozen=True)
class Row:
    """One feature line, with 1-based coordinates as written. Attributes stay escaped."""

    seqid: str
    kind: str
    first: int
    last: int
    strand: str
    phase: str
    attributes: Mapping[str, str]
    line: int

    def get(self, key: str) -> str:
        return unquote(self.attributes.get(key, ""))

    def values(self, key: str) -> list[str]:
        """The items of a list, still escaped."""
        return [item for item in self.attributes.get(key, "").split(",") if item]

    @property
    def parents(self) -> list[str]:
        return list(map(unquote, self.values("Parent")))


@dataclass
class Table:
    """Rows by sequence, the lengths that are declared, and the text of the FASTA section."""

    rows: dict[str, list[Row]] = field(default_factory=dict)
    lengths: dict[str, int] = field(default_factory=dict)
    fasta: str = ""
    fasta_line: int = 0


def split_table(text: str) -> Table:
    table = Table()
    for number, line in numbered_lines(text):
        line = line.lstrip()
        if line.startswith(">") or line.upper() == "##FASTA":
            table.fasta, table.fasta_line = text.split("\n", number - 1)[-1], number
            break
        if found := re.fullmatch(r"##sequence-region\s+(\S+)\s+1\s+([0-9]{1,12})", line):
            table.lengths[unquote(found[1])] = int(found[2])
            table.rows.setdefault(unquote(found[1]), [])
        elif not line.startswith("#"):
            row = _row(line, number)
            table.rows.setdefault(row.seqid, []).append(row)
    return table


def _row(line: str, number: int) -> Row:
    # Editors and web pages turn tabs into spaces.
    cells = line.split("\t" if "\t" in line else None, _COLUMNS - 1)
    if len(cells) < _COLUMNS - 1:
        raise InputError(f"a GFF3 row has {_COLUMNS} columns, not {len(cells)}", line=number)
    seqid, _, kind, first, last, _, strand, phase, *rest = (cell.strip() for cell in cells)
    for position in (first, last):
        if not _POSITION.fullmatch(position) or int(position) == 0:
            raise InputError(f"a position is a whole number from 1, not {position!r}", line=number)
    column = "".join(rest)
    if column.startswith('"'):  # as a spreadsheet saves a cell with a comma
        column = column.strip('"')
    pairs = (pair.split("=", 1) for pair in column.split(";") if "=" in pair)
    attributes = {key.strip(): value.strip() for key, value in pairs}
    if kind == "CDS" and not attributes and column not in ("", "."):
        raise InputError("the attributes are not key=value: GFF2 and GTF are not read", line=number)
    return Row(unquote(seqid), kind, int(first), int(last), strand, phase, attributes, number)


def escape(value: str) -> str:
    """An attribute's key or value."""
    return _RESERVED.sub(lambda found: quote(found[0], safe=""), value)


def escape_seqid(name: str) -> str:
    return quote(name, safe=":^*$@!+?|")
