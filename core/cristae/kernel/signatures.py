"""The types of a kernel's arguments as plain data, and their values as numba passes them."""

import ctypes
from collections.abc import Iterable, Iterator
from pkgutil import resolve_name
from typing import Any

import numpy as np

Signature = list[Any]
"""Fit for JSON. A number is `int64`, an array `uint8 2 C` or with A for any strides, and a named
tuple has its class under "" and then its fields."""

C_TYPES: dict[str, Any] = {
    "bool": ctypes.c_bool,
    "float32": ctypes.c_float,
    "float64": ctypes.c_double,
    **{
        name: getattr(ctypes, f"c_{name}")
        for bits in (8, 16, 32, 64)
        for name in (f"int{bits}", f"uint{bits}")
    },
}
_BEFORE_THE_SHAPE = 5
"""Words of an array: two owners, the number of items, their size, and their address."""
_DATA, _word_at = object.__basicsize__, ctypes.c_ssize_t.from_address
"""Where numpy's C interface keeps that address. `array.ctypes.data` takes eight times as long."""


def flatten(values: Iterable[Any], flat: list[Any], kinds: list[object]) -> None:
    """Add the words of each value to `flat`, and to `kinds` all that its type depends on."""
    for value in values:
        if isinstance(value, np.ndarray):
            kinds += value.dtype, value.ndim, value.flags.c_contiguous
            flat += 0, 0, value.size, value.itemsize, _word_at(id(value) + _DATA).value
            flat += value.shape
            flat += value.strides
        elif isinstance(value, tuple):
            kinds += type(value), len(value)
            flatten(value, flat, kinds)
        else:
            kinds.append(type(value))
            flat.append(value)


def signature_of(arguments: Iterable[Any]) -> Signature | None:
    """None unless they are numbers, arrays of numbers, and named tuples of these."""
    try:
        return list(map(_type_of, arguments))
    except TypeError:
        return None


def _type_of(value: Any) -> Any:
    if isinstance(value, tuple) and (fields := getattr(value, "_fields", ())):
        own = {"": f"{type(value).__module__}:{type(value).__qualname__}"}
        return own | dict(zip(fields, map(_type_of, value), strict=True))
    is_array = isinstance(value, np.ndarray)
    dtype = value.dtype if is_array else np.dtype(type(value))
    if dtype.name not in C_TYPES or not dtype.isnative or (is_array and not value.ndim):
        raise TypeError(dtype)
    layout = "C" if is_array and value.flags.c_contiguous else "A"
    return f"{dtype.name} {value.ndim} {layout}" if is_array else dtype.name


def example_of(kind: Any) -> Any:
    """A value of one type of a signature."""
    if isinstance(kind, dict):
        return resolve_name(kind[""])(**{k: example_of(v) for k, v in kind.items() if k})
    name, *array = kind.split()
    if not array:
        return np.dtype(name).type()
    whole = np.zeros((4,) * int(array[0]), name)
    return whole if array[1] == "C" else whole[..., ::2]


def c_types_of(signature: Iterable[Any]) -> Iterator[Any]:
    """That of each word that `flatten` gives."""
    for kind in signature:
        if isinstance(kind, dict):
            yield from c_types_of(own for field, own in kind.items() if field)
        elif kind in C_TYPES:
            yield C_TYPES[kind]
        else:
            yield from [ctypes.c_ssize_t] * (_BEFORE_THE_SHAPE + 2 * int(kind.split()[1]))
