"""A project's JSON text, made in pieces of which the slow ones are kept for the next save."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from cristae.curation.project_values import to_json

_ITEMS_AT_ONCE, _LETTERS_AT_ONCE = 1000, 1 << 19
_MOST_KEPT = 4
"""Long lists: the hints and an imported annotation of a chromosome, before and after an edit."""


@dataclass(frozen=True, eq=False)
class Held:
    """Equal only for the very same tuple, which is quick to tell."""

    items: tuple[Any, ...]

    def __hash__(self) -> int:
        return id(self.items)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Held) and other.items is self.items


def _encode(held: Held) -> tuple[str, ...]:
    return tuple(json_pieces(to_json(held.items, {}), 0))


_encode_once = lru_cache(maxsize=_MOST_KEPT)(_encode)


def json_pieces(value: Any, depth: int) -> Iterator[str]:
    """Long lists and texts go in parts, for the encoder holds the GIL and stalls the window.

    A tuple, and a list within `depth`, go item by item. Only such an item may have a `Held`.
    """
    if isinstance(value, Held):
        yield from (_encode_once if len(value.items) > _ITEMS_AT_ONCE else _encode)(value)
    elif isinstance(value, dict):
        yield "{"
        for number, (key, each) in enumerate(value.items()):
            yield f"{',' * (number > 0)}{json.dumps(key)}:"
            yield from json_pieces(each, depth - 1)
        yield "}"
    elif isinstance(value, tuple) or (isinstance(value, list) and depth > 0):
        yield "["
        for number, each in enumerate(value):
            yield "," * (number > 0)
            yield from json_pieces(each, depth - 1)
        yield "]"
    elif isinstance(value, list):
        yield "["
        for at in range(0, len(value), _ITEMS_AT_ONCE):
            part = json.dumps(value[at : at + _ITEMS_AT_ONCE], separators=(",", ":"))
            yield "," * (at > 0) + part[1:-1]
        yield "]"
    elif isinstance(value, str):
        yield '"'
        for at in range(0, len(value), _LETTERS_AT_ONCE):
            yield json.dumps(value[at : at + _LETTERS_AT_ONCE])[1:-1]
        yield '"'
    else:
        yield json.dumps(value)
