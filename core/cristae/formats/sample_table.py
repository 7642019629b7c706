"""The table of samples: a row a genome, and a column for each thing that is known of them."""

from collections.abc import Sequence
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.cells import table_text
from cristae.formats.insdc.sample_fields import (
    FIELDS,
    checked_value,
    field_like,
    field_named,
    squeezed,
)
from cristae.formats.insdc.source import Sample
from cristae.formats.names import listing
from cristae.formats.spreadsheets import read_sheet
from cristae.formats.text import FilePath, located

SEQUENCE, FILE = "sequence", "file"
"""The columns that tell which genome a row is about."""

_OF_THE_SEQUENCE = ("sequence", "sequencename", "seqid", "genome", "name", "id")
_NOTHING = ("NA", "N/A", "n/a", "#N/A", "-")
"""What R, spreadsheets and people put in an empty cell."""
_MOST_FAULTS = 10


class SampleRow(NamedTuple):
    """`values` has each column of the table, and is empty there where the cell is."""

    line: int
    sequence: str
    file: str
    values: dict[str, str]


class SampleTable(NamedTuple):
    path: FilePath
    rows: list[SampleRow]
    warnings: list[str]


def read_samples(path: FilePath) -> SampleTable:
    """With each value in its standard form. One error names the first ten that have none."""
    if not (sheet := read_sheet(path, lambda cells: _has_both(_keys(cells)))):
        cause = "a table of samples needs a header with the column sequence, and organism or others"
        raise InputError(cause, path)
    (line, titles), *body = sheet
    keys = _keys(titles)
    with located(path, line):
        _require_clear(titles, keys)
    rows, faults = [], []
    for line, cells in body:
        if cells[0].startswith("#") or cells == titles:
            continue
        if any(cells[len(keys) :]):
            cause = "this row has more cells than the header; put quotes around text with commas"
            faults.append((line, cause))
            continue
        said = dict(zip(keys, [*cells, *[""] * len(keys)], strict=False))
        values = {}
        for key in (key for key in keys if key in FIELDS):
            try:
                values[key] = checked_value(key, "" if said[key] in _NOTHING else said[key])
            except InputError as error:
                faults.append((line, error.cause))
        rows.append(SampleRow(line, said.get(SEQUENCE, ""), said.get(FILE, ""), values))
    if faults:
        (line, cause), *others = faults
        more = [f"\nline {at}: {text}" for at, text in others[: _MOST_FAULTS - 1]]
        more += [f"\nand {len(faults) - _MOST_FAULTS:,} more"] if faults[_MOST_FAULTS:] else []
        raise InputError(cause + "".join(more), path, line)
    unknown = [title for title, key in zip(titles, keys, strict=True) if title and not key]
    warning = f"{path}: these columns are no qualifiers, and are left out: {listing(unknown)}"
    return SampleTable(path, rows, [warning] if unknown else [])


def format_samples(rows: Sequence[tuple[str, str, Sample]], keys: Sequence[str]) -> str:
    """Each row is a sequence's name, its file's name and its sample."""
    header = [SEQUENCE, FILE, *keys]
    return table_text([header, *([*row[:2], *(row[2].get(k, "") for k in keys)] for row in rows)])


def _keys(titles: Sequence[str]) -> list[str]:
    """That of each column, or an empty one."""
    plain = list(map(squeezed, titles))
    keys = [FILE if each in ("file", "filename") else field_named(each) or "" for each in plain]
    # NCBI's own source table calls it Sequence_ID, and an accession can name a sequence too.
    names = (*_OF_THE_SEQUENCE, *(() if FILE in keys else ("sequenceid", "accession", "sample")))
    if name := next((each for each in names if each in plain), None):
        keys[plain.index(name)] = SEQUENCE
    return keys


def _has_both(keys: Sequence[str]) -> bool:
    return (SEQUENCE in keys or FILE in keys) and any(key in FIELDS for key in keys)


def _require_clear(titles: Sequence[str], keys: Sequence[str]) -> None:
    for at, (title, key) in enumerate(zip(titles, keys, strict=True)):
        if key and (first := keys.index(key)) < at:
            raise InputError(f"the columns {titles[first]!r} and {title!r} are both the {key}")
        if not key and (meant := field_like(title)) and meant not in keys:
            raise InputError(f"no qualifier is called {title!r}; is {meant} meant?")
