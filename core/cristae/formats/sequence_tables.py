"""Sequences with no `>` before their names: a name and its bases on each line, or a name above."""

import re

from cristae.errors import InputError
from cristae.formats.dna import looks_like_dna
from cristae.formats.text import numbered_lines

_HEADING = re.compile(r'(?i)"?#?\w+"?[\s,;]+"?(seq|sequence|dna|bases)"?[\s,;]*')
_BASES = re.compile("[ACGTUNRYSWKMBDHV]+", re.IGNORECASE)
_LETTERS = re.compile(r"[-*.A-Za-z\s]+")
_PLAIN_BASES = re.compile(r"[ACGTUN\s0-9]*", re.IGNORECASE)
_SHORTEST = 20
"""Letters that tell bases from a word."""
_LONGEST_NAME = 9
"""Letters of a name that could be bases, as `cat` could. Sequences come in blocks of ten."""


def as_fasta(text: str) -> str | None:
    """None if it has no names, as a bare sequence has none."""
    lines = [(n, line.strip()) for n, line in numbered_lines(text) if line.strip()[0] not in "#;"]
    lines = lines[1:] if lines and _HEADING.fullmatch(lines[0][1]) else lines
    rows = [_row(line) for _, line in lines]
    if rows and all(rows) and not _are_positions([row for row in rows if row]):
        return "".join(f">{name}\n{bases}\n" for name, bases in filter(None, rows))
    if lines[1:] and _is_title(lines[0][1], lines[1][1]):
        return "".join(f"{'' if at else '>'}{line}\n" for at, (_, line) in enumerate(lines))
    for (number, _), row in zip(lines, rows, strict=True):
        if row and not row[0].isdecimal():
            cause = f"{row[0][:40]!r} looks like a name, but other lines have none; use FASTA"
            raise InputError(cause, line=number)
    return None


def _row(line: str) -> tuple[str, str] | None:
    """Its name and its bases, if it has both. Other columns are passed over."""
    cells = list(filter(None, (each.strip('" ') for each in re.split("[\t,;]", line))))
    if sum(map(_are_bases, cells)) != 1 or not cells[1:]:
        cells = line.split(maxsplit=1)  # The bases may be in blocks.
    if not (cells[1:] and (bases := next(filter(_are_bases, cells[1:]), ""))):
        return _named_after(line)
    is_block = len(cells[0]) > _LONGEST_NAME or len(bases.split()) > 1
    return None if is_block and _BASES.fullmatch(cells[0]) else (cells[0], bases)


def _named_after(line: str) -> tuple[str, str] | None:
    """A number there counts the bases."""
    bases, name, *_ = [*re.findall(r'[^\s,;"]+', line), "", ""]
    is_name = name and not (name.isdecimal() or _BASES.fullmatch(name) or _are_bases(name))
    return (name, bases) if is_name and name[0].isalnum() and _are_bases(bases) else None


def _are_bases(text: str) -> bool:
    return len(text) >= _SHORTEST and bool(_LETTERS.fullmatch(text)) and looks_like_dna(text)


def _are_positions(rows: list[tuple[str, str]]) -> bool:
    """Whether the names only count the bases, as the lines of a GenBank record do."""
    if not all(name.isdecimal() for name, _ in rows):
        return False
    return not (rows[1:] and any(map(_is_no_step, rows, rows[1:])))


def _is_no_step(row: tuple[str, str], later: tuple[str, str]) -> bool:
    return int(later[0][:12]) - int(row[0][:12]) != len("".join(row[1].split()))


def _is_title(line: str, below: str) -> bool:
    if len(below) < _SHORTEST or not _PLAIN_BASES.fullmatch(below) or not looks_like_dna(below):
        return False
    if line.isdecimal() or len(line.split()[0]) > _SHORTEST or len(line) >= len(below):
        return False
    other_case = line.isupper() != below.isupper() and len(line) <= _LONGEST_NAME
    numbered = line[0].isalpha() and len(line.split()) == 1 and not line.isalpha()
    return other_case or numbered or not looks_like_dna(line)
