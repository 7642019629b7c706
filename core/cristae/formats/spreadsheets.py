"""Tables as spreadsheet programs save them, and a workbook for those to open."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time
from itertools import dropwhile
from pathlib import Path

from cristae.errors import InputError, LimitError
from cristae.formats.cells import unguarded
from cristae.formats.text import FilePath, read_text, require_within

LARGEST_SHEET = 32 * 2**20
"""Bytes, packed or unpacked."""
MOST_ROWS = 1_048_576
"""Those of a worksheet."""

Row = tuple[int, list[str]]
"""A row's number, from 1, and its cells."""

_SEPARATORS = "\t,;|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_sheet(path: FilePath, is_header: Callable[[list[str]], bool]) -> list[Row]:
    """The header and the filled rows below it, from text or from any sheet of a workbook.

    It is empty if no row is a header. That row also tells which separator is meant.
    """
    for table in _workbook_sheets(path) if _is_workbook(path) else _readings(path):
        rows = [(number, [unguarded(" ".join(c.split())) for c in row]) for number, row in table]
        rows = [row for row in rows if any(row[1])]
        if below := list(dropwhile(lambda row: not is_header(row[1]), rows)):
            return below
    return []


def _is_workbook(path: FilePath) -> bool:
    try:
        if not Path(path).is_file():  # Looking into a pipe would use up its bytes.
            return False
        with Path(path).open("rb") as file:
            return file.read(4) in (_ZIP, _OLD_EXCEL)
    except OSError:
        return False  # The reader of text names the cause.


def _readings(path: FilePath) -> Iterator[list[Row]]:
    text = read_text(path)
    require_within(len(text), LARGEST_SHEET, "letters", path)
    spaced = re.sub(r" {2,}", "\t", text)
    for lines, separator in (*((text, each) for each in _SEPARATORS), (spaced, "\t")):
        reader = csv.reader(io.StringIO(lines), delimiter=separator, skipinitialspace=True)
        try:
            yield [(reader.line_num, row) for row in reader]
        except csv.Error:
            cause = "a cell is too long; perhaps a quotation mark is not closed"
            raise InputError(cause, path, reader.line_num) from None


def _workbook_sheets(path: FilePath) -> Iterator[list[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        size = Path(path).stat().st_size
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                size = sum(each.file_size for each in archive.infolist())
        if size > LARGEST_SHEET:
            raise LimitError(f"a workbook may hold at most {LARGEST_SHEET >> 20} MiB", path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(Path(path).read_bytes()))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield [(number, list(map(_text, row))) for number, row in enumerate(rows, 1)]
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, UnicodeError) as error:
        cause = f"this is no workbook that can be read ({error}); save it as .xlsx or .csv"
        raise InputError(cause, path) from None


def _text(value: object) -> str:
    """A workbook holds 2021 as 2021.0, and a date with a time of day."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def workbook(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """An .xlsx file. Each sheet's first row is its header, and no text becomes a formula."""
    from xlsxwriter import Workbook

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for title, rows in sheets.items():
            sheet, lines = book.add_worksheet(title), iter(rows)
            for column, name in enumerate(map(str, next(lines))):
                sheet.write_string(0, column, name, bold)
                sheet.set_column(column, column, max(len(name) + 2, 10 if column else 22))
            sheet.freeze_panes(1, 1)
            for number, row in enumerate(lines, 1):
                require_within(number + 1, MOST_ROWS, f"rows of {title}")
                for column, value in enumerate(row):
                    if isinstance(value, int | float):
                        sheet.write_number(number, column, value)
                    elif value:
                        sheet.write_string(number, column, str(value))
    return data.getvalue()
