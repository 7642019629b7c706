"""RNA libraries: a zip of one JSON header and arrays in numpy's format. Nothing is executed."""

import io
import json
import zipfile
import zlib
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.formats.text import write_atomically
from cristae.genome import IntronGroup
from cristae.rna.library import CloverleafModel, CoreProfile, RibosomalProfile, RnaLibrary

FORMAT, VERSION = "cristae-rna", 1
LARGEST_LIBRARY = 32 * 2**20
"""Unpacked bytes. The shipped library has under 1 MB."""

_HEADER = "library.json"
_BAD_ZIP = zipfile.BadZipFile, zlib.error, EOFError, RuntimeError
_BAD_CONTENT = LookupError, TypeError, ValueError, AttributeError, MemoryError
_PARTS = {"cloverleaves": CloverleafModel, "ribosomal": RibosomalProfile, "cores": CoreProfile}


def write_library(library: RnaLibrary, path: str | PathLike[str]) -> None:
    write_atomically(path, pack_library(library))


def read_library(path: str | PathLike[str]) -> RnaLibrary:
    try:
        return unpack_library(Path(path).read_bytes(), path)
    except OSError as error:
        raise InputError(f"cannot read the RNA library: {error.strerror}", path) from error


def pack_library(library: RnaLibrary) -> bytes:
    """The same library always gives the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:

        def store(value: np.ndarray | IntronGroup) -> dict[str, str]:
            if isinstance(value, IntronGroup):
                return {"group": value.value}
            name, array = f"{len(archive.namelist())}.npy", io.BytesIO()
            np.save(array, value, allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(name), array.getvalue(), zipfile.ZIP_DEFLATED)
            return {"array": name}

        parts = {key: [vars(part) for part in getattr(library, key)] for key in _PARTS}
        header = {"format": FORMAT, "version": VERSION, "provenance": library.provenance, **parts}
        text = json.dumps(header, indent=1, default=store)
        archive.writestr(zipfile.ZipInfo(_HEADER), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def unpack_library(data: bytes, path: str | PathLike[str]) -> RnaLibrary:
    """`path` is for messages."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_LIBRARY:
                raise LimitError(f"the library unpacks to over {LARGEST_LIBRARY >> 20} MB", path)
            return _library(archive, path)
    except (*_BAD_ZIP, *_BAD_CONTENT) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"not an RNA library, or a damaged one ({error})", path) from error


def _library(archive: zipfile.ZipFile, path: str | PathLike[str]) -> RnaLibrary:
    def load(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        if "group" in value:
            return IntronGroup(value["group"])
        array = np.load(io.BytesIO(archive.read(value["array"])), allow_pickle=False)
        if not np.isfinite(array).all():
            raise ValueError("it has a value that is no finite number")
        return array

    header = json.loads(archive.read(_HEADER))
    if header["format"] != FORMAT:
        raise ValueError(f"it is a {header['format']!r} file")
    if header["version"] > VERSION:
        newer = f"the RNA library has format {header['version']}, from a newer release of Cristae"
        raise InputError(f"{newer}; this one reads up to {VERSION}", path)
    parts = {
        key: tuple(kind(**{name: load(v) for name, v in part.items()}) for part in header[key])
        for key, kind in _PARTS.items()
    }
    return RnaLibrary(str(header["provenance"]), **parts)
