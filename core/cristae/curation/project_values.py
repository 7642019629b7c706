"""Frozen dataclasses as JSON and back, guided by their type annotations.

The keys are the fields' names, so a field that gains a default leaves old files readable. Only
the annotations choose which classes are built: nothing in a file names one.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from pathlib import PurePath
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from cristae.genome import Span

_LARGEST_NUMBER = 10**18
"""So that the difference of two fits 64 bits."""


def to_json(value: Any, blobs: dict[str, bytes]) -> Any:
    """Bytes go into `blobs` under their digest, which stands for them."""
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, PurePath):
        return value.name  # It serves only messages, and its folders are private.
    if isinstance(value, Span):
        return [int(value.start), int(value.end)]
    if isinstance(value, bytes):
        blobs[digest := hashlib.sha256(value).hexdigest()] = value
        return digest
    if is_dataclass(value):
        return {each.name: to_json(getattr(value, each.name), blobs) for each in fields(value)}
    if isinstance(value, Mapping):
        return [to_json(pair, blobs) for pair in value.items()]
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, tuple):
        return [to_json(item, blobs) for item in value]
    return value.item()  # One of numpy's numbers.


def from_json(value: Any, kind: Any, blob: Callable[[str], bytes]) -> Any:
    """Raises TypeError, ValueError or LookupError where the value is not of this kind."""
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        present = next(each for each in inner if each is not NoneType)
        return None if value is None else from_json(value, present, blob)
    if origin is tuple:
        items = _expect(value, list)
        kinds = [inner[0]] * len(items) if inner[-1] is ... else inner
        return tuple(from_json(*pair, blob) for pair in zip(items, kinds, strict=True))
    if origin in (frozenset, Mapping):
        item: Any = inner[0] if origin is frozenset else tuple.__class_getitem__(inner)
        members = (from_json(each, item, blob) for each in _expect(value, list))
        return frozenset(members) if origin is frozenset else dict(members)
    if kind is Span:
        return Span(*from_json(value, tuple[int, int], blob))
    if kind is bytes:
        return blob(_expect(value, str))
    if kind is float:
        return float(_expect(value, int, float))
    if kind is int and abs(_expect(value, int)) > _LARGEST_NUMBER:
        raise ValueError(f"{str(value)[:40]} is too large")
    if kind in (str, int, bool):
        return _expect(value, kind)
    if issubclass(kind, Enum):
        return kind(value)
    known = _annotations(kind)
    if issubclass(kind, tuple):
        pairs = zip(_expect(value, list), known.values(), strict=False)
        return kind(*(from_json(*pair, blob) for pair in pairs))
    stored = _expect(value, dict)
    return kind(**{name: from_json(each, known[name], blob) for name, each in stored.items()})


@cache
def _annotations(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _expect(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError(f"expected {kinds[0].__name__}, but found {str(value)[:40]!r}")
    return value
