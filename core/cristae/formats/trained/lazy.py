"""Dataclasses whose tables are unpacked when they are first read.

Choosing among the shipped models reads a few tables of each, and annotating those of one.
"""

import threading
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, TypeVar, cast

Part = TypeVar("Part")

_unpacking = threading.Lock()


def lazily(
    kind: type[Part], known: Mapping[str, object], loaders: Mapping[str, Callable[[], object]]
) -> Part:
    """An instance that is not checked, with the `known` fields, and a function for each other."""
    part = object.__new__(_deferring(cast(type, kind)))
    for field in fields(part):
        if field.name not in known and field.name not in loaders:
            made = field.default_factory
            vars(part)[field.name] = field.default if made is MISSING else made()
    vars(part).update(known, _loaders=loaders)
    return part


class _Deferred:
    """Stands for a field until the instance has a value of that name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, part: object, _: type) -> object:
        own = vars(part)
        with _unpacking:
            if self._name not in own:
                own[self._name] = own["_loaders"][self._name]()
        return own[self._name]


@cache
def _deferring(kind: Any) -> Any:
    names = [field.name for field in fields(kind)]

    def plain(part: object) -> tuple[type, tuple[object, ...]]:
        return kind, tuple(getattr(part, name) for name in names)

    deferred = {name: _Deferred(name) for name in names}
    return type(kind.__name__, (kind,), {**deferred, "__reduce__": plain})
