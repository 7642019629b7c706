"""Trained parameters in a file: a zip of one JSON header and arrays in numpy's format.

Nothing in it is executed, and no size that it states is believed before it is checked.
"""

import io
import json
import math
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from enum import Enum
from functools import partial
from pathlib import Path
from tokenize import TokenError
from typing import Any, TypeVar

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.formats.text import FilePath, read_up_to
from cristae.formats.trained.lazy import lazily

Part = TypeVar("Part")

LARGEST_PARAMETER = 1e6
"""They are logarithms, counts and weights. Sums of larger ones could overflow."""
LARGEST_MODEL, LARGEST_LIBRARY = 256 * 2**20, 32 * 2**20
"""Bytes, packed or unpacked. A shipped model has under 10 MB."""
LARGEST_HEADER = 4 * 2**20
"""Bytes. A shipped header has under 20 kB, and JSON takes many times its size once parsed."""

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, AttributeError,
    RuntimeError, OverflowError, SyntaxError, TokenError,
)  # fmt: skip
_OTHERS = {
    "project.json": "a Cristae project (`cristae train` makes a model of one)",
    "model.json": "a model",
    "library.json": "an RNA library",
}
"""By the member that is their header."""
_TYPES = ("f4", "f8", "i4", "i8")
_ARRAY_HEADERS = {
    (1, 0): np.lib.format.read_array_header_1_0,
    (2, 0): np.lib.format.read_array_header_2_0,
}


@dataclass(frozen=True)
class ArchiveFormat:
    """`title` names the contents in messages, and `largest` is in unpacked bytes."""

    name: str
    version: int
    header: str
    title: str
    largest: int

    def read_bytes(self, path: FilePath) -> bytes:
        try:
            with Path(path).open("rb") as file:
                data = read_up_to(file, self.largest)
        except OSError as error:
            raise InputError(f"cannot read the {self.title}: {error.strerror}", path) from error
        if len(data) > self.largest:
            raise self.too_large(path)
        return data

    def too_large(self, path: FilePath) -> LimitError:
        limit = f"{self.largest / 2**20:g} MiB"
        return LimitError(f"the {self.title} unpacks to more than the limit of {limit}", path)

    def pack(self, contents: dict[str, object]) -> bytes:
        """Arrays and enums may be anywhere in it. The same contents always give the same bytes."""
        members: dict[str, bytes] = {}

        def store(value: np.ndarray | Enum) -> dict[str, object]:
            if isinstance(value, Enum):
                return {"group": value.value}
            name, array = f"{len(members)}.npy", io.BytesIO()
            np.save(array, value, allow_pickle=False)
            members[name] = array.getvalue()
            return {"array": name}

        header = {"format": self.name, "version": self.version, **contents}
        text, packed = json.dumps(header, indent=1, default=store), io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in {self.header: text.encode(), **members}.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return packed.getvalue()

    @contextmanager
    def opened(
        self, data: bytes, path: FilePath, wanted: str, *, shipped: bool = False
    ) -> Iterator["Archive"]:
        """Whatever goes wrong inside is damage. `wanted` is the title, after its article.

        The tests check a `shipped` file, so its tables are unpacked only when they are used.
        """
        try:
            yield Archive(self, zipfile.ZipFile(io.BytesIO(data)), path, shipped)
        except _DAMAGE as error:
            if isinstance(error, InputError) and error.path:
                raise
            cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else error
            raise InputError(f"not {wanted}, or a damaged one ({cause})", path) from error


MODEL_FILE = ArchiveFormat("cristae-model", 5, "model.json", "model", LARGEST_MODEL)
"""Version 2 adds nuclear models and levels of G+C, 3 the clade, 4 the ranking and the trust, and 5
start codons and RNA edits by family, several profiles for one, and the plastid's words."""
LIBRARY_FILE = ArchiveFormat("cristae-rna", 3, "library.json", "RNA library", LARGEST_LIBRARY)
"""Version 2 names the group of each model, and 3 its lineage and the organisms of a core."""


class Archive:
    """An open file, whose `header` is of the right format and of a version that is known."""

    def __init__(
        self, form: ArchiveFormat, members: zipfile.ZipFile, path: FilePath, shipped: bool
    ) -> None:
        self._members, self._used, self._shipped = members, set[str](), shipped
        if sum(member.file_size for member in members.infolist()) > form.largest:
            raise form.too_large(path)
        if form.header not in members.namelist():
            if other := next((_OTHERS[n] for n in members.namelist() if n in _OTHERS), None):
                raise InputError(f"this is {other}, and no {form.title}", path)
            raise ValueError(f"it has no {form.header}")
        if members.getinfo(form.header).file_size > LARGEST_HEADER:
            raise ValueError("its header is too long")
        self.header: dict[str, Any] = json.loads(self._member(form.header))
        if self.header["format"] != form.name:
            raise ValueError(f"its format is {self.header['format']!r}")
        if self.header["version"] > form.version:
            raise InputError(
                f"the {form.title} has format {self.header['version']}, from a newer release of "
                f"Cristae; this one reads up to {form.version}",
                path,
            )

    def part(self, kind: type[Part], stored: dict[str, Any], **known: Any) -> Part:
        """A dataclass, each of whose `stored` fields is made sure to be of its declared type."""
        types = {field.name: field.type for field in fields(kind)}  # type: ignore[arg-type]
        later = {}
        for name, value in stored.items():
            if self._shipped and types[name] is np.ndarray:
                later[name] = partial(self._array, value["array"])
            else:
                known[name] = self.value(types[name], value)
        return lazily(kind, known, later) if later else kind(**known)

    def value(self, kind: Any, stored: Any) -> Any:
        if kind is np.ndarray:
            return _bounded(self._array(stored["array"]))
        if issubclass(kind, Enum):
            return kind(stored["group"])
        if type(stored) not in ((int, float) if kind is float else (kind,)):
            raise ValueError(f"{str(stored)[:40]} is of the wrong type")
        return _bounded(kind(stored)) if kind in (int, float) else stored

    def _array(self, name: str) -> np.ndarray:
        stream = io.BytesIO(data := self._member(name))
        shape, by_columns, dtype = _ARRAY_HEADERS[np.lib.format.read_magic(stream)](stream)
        if dtype.str[1:] not in _TYPES or not shape:
            raise ValueError(f"{name} is not a table of numbers")
        if math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
            raise ValueError(f"{name} is not of the size that it states")
        array = np.frombuffer(data, dtype, offset=stream.tell())
        array = array.reshape(shape, order="F" if by_columns else "C")
        return array.astype(dtype.newbyteorder("="), order="C")

    def _member(self, name: str) -> bytes:
        """Each is read once, so that the limit holds."""
        if name in self._used:
            raise ValueError(f"{name} is used twice")
        self._used.add(name)
        return read_member(self._members, name)


def read_member(members: zipfile.ZipFile, name: str) -> bytes:
    """No further than its stated size. Only deflate can be unpacked a little at a time."""
    member = members.getinfo(name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} is packed in an unknown way")
    with members.open(member) as stream:
        return stream.read(member.file_size + 1)


def _bounded(numbers: Any) -> Any:
    within = (numbers >= -LARGEST_PARAMETER) & (numbers <= LARGEST_PARAMETER)
    if within is not True and not np.all(within):
        raise ValueError(f"a parameter is not a number within ±{LARGEST_PARAMETER:g}")
    return numbers


def fields_of(part: Any) -> dict[str, object]:
    return {field.name: getattr(part, field.name) for field in fields(part)}
