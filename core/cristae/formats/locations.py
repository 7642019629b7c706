"""INSDC feature locations, such as `complement(join(<1..20,81..99))`."""

import re
from typing import NamedTuple

from cristae.errors import InputError
from cristae.genome import Strand

_RANGE = re.compile(r"([<>]?)([0-9]{1,12})(?:\.\.([<>]?)([0-9]{1,12}))?")
_OPERATOR = re.compile(r"(complement|join|order)\((.*)\)")
_INEXACT = re.compile(r"[\w.]+:[0-9.<>^]+|[0-9]+[.^][0-9]+|.*(\([0-9]+\.[0-9]+\)|one-of).*")
_DEEPEST = 8
"""Real locations nest two or three operators."""


class Part(NamedTuple):
    """Bases from `start` (0-based) up to `end`, with whether the feature goes on past each."""

    start: int
    end: int
    strand: Strand
    open_left: bool
    open_right: bool


def parse_location(text: str, depth: int = 0) -> list[Part | None]:
    """The parts from 5' to 3'. None stands for one in another record or without exact bases."""
    if found := _RANGE.fullmatch(text):
        before, first, after, last = found.groups()
        opens = before == "<", ">" in (before, after)
        return [Part(int(first) - 1, int(last or first), Strand.FORWARD, *opens)]
    if (found := _OPERATOR.fullmatch(text)) and depth < _DEEPEST:
        parts = [part for item in _items(found[2]) for part in parse_location(item, depth + 1)]
        if found[1] != "complement":
            return parts
        return [part and part._replace(strand=part.strand.opposite) for part in reversed(parts)]
    if _INEXACT.fullmatch(text):
        return [None]
    raise InputError(f"{text[:60]!r} is not a location")


def _items(text: str) -> list[str]:
    """Split at the commas outside brackets."""
    items: list[str] = []
    depth = 0
    for piece in text.split(","):
        if depth:
            items[-1] += f",{piece}"
        else:
            items.append(piece)
        depth += piece.count("(") - piece.count(")")
    return items
