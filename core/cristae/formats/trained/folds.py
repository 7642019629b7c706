"""A table that puts records in the folds of a cross-validation."""

import csv
import re
from collections.abc import Iterator

from cristae.errors import InputError
from cristae.formats.text import FilePath, numbered_lines, read_text

_COLUMNS = ("accession", "fold")
_DELIMITERS = "\t,;| "
_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0*)?")


def read_folds(path: FilePath) -> dict[str, str]:
    """Each accession's fold. Lines above the header, and other columns, are passed over."""
    lines = numbered_lines(read_text(path))
    delimiter, columns = _header(lines, path)
    folds: dict[str, str] = {}
    for number, line in lines:
        cells = _cells(line, delimiter)
        if line.lstrip().startswith("#") or not any(cells):
            continue
        accession, fold = (cells[at] if at < len(cells) else "" for at in columns)
        if not accession or not fold:
            raise InputError("this row needs both an accession and a fold", path, number)
        # Spreadsheets write the same fold as 1, 01 or 1.0.
        fold = found[1] if (found := _WHOLE_NUMBER.fullmatch(fold)) else fold
        if folds.setdefault(accession, fold) != fold:
            raise InputError(f"{accession} is already in fold {folds[accession]}", path, number)
    return folds


def _header(lines: Iterator[tuple[int, str]], path: FilePath) -> tuple[str, list[int]]:
    for _, line in lines:
        for delimiter in _DELIMITERS:
            titles = _cells(line.lstrip("#").lower(), delimiter)
            # With spaces between its words, a title or a comment would pass for a header.
            if set(_COLUMNS) <= set(titles) and (delimiter != " " or len(titles) == len(_COLUMNS)):
                return delimiter, [titles.index(column) for column in _COLUMNS]
    raise InputError("a table of folds needs a header with the columns accession and fold", path)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    # Cut short, for the csv module raises on a longer field.
    row = csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(row, [])]
