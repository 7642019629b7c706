"""Tab-separated tables as R and spreadsheets save them."""

import re
from decimal import Decimal

_QUOTED_ROW = re.compile(r'^"[^"\t\n]*+"\t', re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?<![^\t\n])"((?:[^"\t\n]|"")*+)"(?![^\t\n])')
# R writes 100000 as 1e+05, without loss. A spreadsheet's 1.23E+07 is rounded, and stays an error.
_ROUND_NUMBER = re.compile(r"\t([1-9](?:\.[0-9]{1,4})?e\+(?:0[4-9]|1[01]))(?![^\t\n])")


def plain_cells(text: str) -> str:
    """Without quotes around whole cells, and with whole numbers written out."""
    if '"\t' in text and _QUOTED_ROW.search(text):
        text = _QUOTED_CELL.sub(lambda cell: cell[1].replace('""', '"'), text)
    if "e+" in text:
        text = _ROUND_NUMBER.sub(lambda cell: f"\t{Decimal(cell[1]):f}", text)
    return text
