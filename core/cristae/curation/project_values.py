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
_PLAIN = frozenset({NoneType, bool, int, float, str})

Blob = Callable[[str], bytes]
"""Gives the bytes that a digest stands for."""
_Reader = Callable[[Any, Blob], Any]


def to_json(value: Any, blobs: dict[str, bytes]) -> Any:
    """Bytes go into `blobs` under their digest, which stands for them."""
    kind: type = type(value)
    if kind in _PLAIN:
        return value
    if kind is tuple:
        return [item if type(item) in _PLAIN else to_json(item, blobs) for item in value]
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, PurePath):
        return value.name  # It serves only messages, and its folders are private.
    if isinstance(value, Span):
        return [int(value.start), int(value.end)]
    if isinstance(value, bytes):
        blobs[digest := hashlib.sha256(value).hexdigest()] = value
        return digest
    if is_dataclass(value):
        return {name: to_json(getattr(value, name), blobs) for name in field_names(kind)}
    if isinstance(value, Mapping):
        return [to_json(pair, blobs) for pair in value.items()]
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, tuple):
        return [to_json(item, blobs) for item in value]
    return value.item()  # One of numpy's numbers.


def from_json(value: Any, kind: Any, blob: Blob) -> Any:
    """Raises TypeError, ValueError or LookupError where the value is not of this kind."""
    return _reader(kind)(value, blob)


@cache
def field_names(kind: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(kind))


@cache
def annotations_of(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


@cache
def _reader(kind: Any) -> _Reader:
    """Made once for each kind, as looking into a kind takes longer than reading its value."""
    if origin := get_origin(kind):
        return _generic_reader(origin, get_args(kind))
    if kind is Span:
        return lambda value, blob: Span(*map(_integer, _expect(value, list)))
    if kind is bytes:
        return lambda value, blob: blob(_expect(value, str))
    if kind is float:
        return lambda value, _: float(_expect(value, int, float))
    if kind is int:
        return lambda value, _: _integer(value)
    if kind in (str, bool):
        return lambda value, _: value if type(value) is kind else _expect(value, kind)
    if issubclass(kind, Enum):
        return lambda value, _: kind(value)
    return _class_reader(kind)


def _generic_reader(origin: Any, inner: tuple[Any, ...]) -> _Reader:
    if origin in (UnionType, Union):
        present = _reader(next(each for each in inner if each is not NoneType))
        return lambda value, blob: None if value is None else present(value, blob)
    if origin is tuple and inner[-1] is not ...:
        readers = list(map(_reader, inner))
        return lambda value, blob: tuple(
            [read(each, blob) for each, read in zip(_expect(value, list), readers, strict=True)]
        )
    item = _reader(tuple.__class_getitem__(inner) if origin is Mapping else inner[0])
    collect = dict if origin is Mapping else origin
    return lambda value, blob: collect([item(each, blob) for each in _expect(value, list)])


def _class_reader(kind: type) -> _Reader:
    @cache  # Not at once, for a class may have fields of its own kind.
    def readers() -> dict[str, _Reader]:
        return {name: _reader(each) for name, each in annotations_of(kind).items()}

    def named_tuple(value: Any, blob: Blob) -> Any:
        pairs = zip(_expect(value, list), readers().values(), strict=False)
        return kind(*[read(each, blob) for each, read in pairs])

    def dataclass(value: Any, blob: Blob) -> Any:
        known, stored = readers(), _expect(value, dict)
        return kind(**{name: known[name](each, blob) for name, each in stored.items()})

    return named_tuple if issubclass(kind, tuple) else dataclass


def _integer(value: Any) -> int:
    if type(value) is int and abs(value) <= _LARGEST_NUMBER:
        return value
    raise ValueError(f"{str(_expect(value, int))[:40]} is too large")


def _expect(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError(f"expected {kinds[0].__name__}, but found {str(value)[:40]!r}")
    return value
