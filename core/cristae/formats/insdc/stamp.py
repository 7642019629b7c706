"""The date and the division on a flat file's first line, for a record that states none."""

import os
from datetime import UTC, date, datetime

from cristae.formats.trained.shipped import SHIPPED_MODELS, clade_of_model
from cristae.genome import Record

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_VERTEBRATE_CODE = 2
_DIVISIONS = {"fungi": "PLN", "plants": "PLN", "animals": "INV", "corals": "INV"}
"""GenBank's, by clade. It spreads the protists over two."""


def today() -> date:
    """SOURCE_DATE_EPOCH sets it, so that runs on different days can give equal files."""
    stated = os.environ.get("SOURCE_DATE_EPOCH", "")
    if stated.isascii() and stated.isdigit() and len(stated) <= 10:
        return datetime.fromtimestamp(int(stated), UTC).date()
    return date.today()


def flat_date(day: date) -> str:
    return f"{day.day:02}-{_MONTHS[day.month - 1]}-{day.year}"


def date_of(record: Record) -> str:
    return record.header.date or flat_date(today())


def division_of(record: Record) -> str:
    """Empty if neither its model, its lineage nor its genetic code tells."""
    if record.header.division or record.genome.nuclear:
        return record.header.division
    if record.genome.code == _VERTEBRATE_CODE:
        return "VRT"
    clade = clade_of_model(record.model) if record.model in SHIPPED_MODELS else record.clade
    return _DIVISIONS.get(clade.name, "")
