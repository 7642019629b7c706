"""Files of RNA libraries."""

from typing import Any

from cristae.formats.text import FilePath, write_atomically
from cristae.formats.trained.archives import LIBRARY_FILE, fields_of
from cristae.rna.library import CloverleafModel, CoreProfile, RibosomalProfile, RnaLibrary

_PARTS: dict[str, Any] = {
    "cloverleaves": CloverleafModel,
    "ribosomal": RibosomalProfile,
    "cores": CoreProfile,
}


def write_library(library: RnaLibrary, path: FilePath) -> None:
    write_atomically(path, pack_library(library))


def read_library(path: FilePath) -> RnaLibrary:
    return unpack_library(LIBRARY_FILE.read_bytes(path), path)


def pack_library(library: RnaLibrary) -> bytes:
    """The same library always gives the same bytes."""
    parts = {key: list(map(fields_of, getattr(library, key))) for key in _PARTS}
    return LIBRARY_FILE.pack({"provenance": library.provenance, **parts})


def unpack_library(data: bytes, path: FilePath, *, shipped: bool = False) -> RnaLibrary:
    """`path` is for messages."""
    with LIBRARY_FILE.opened(data, path, "an RNA library", shipped=shipped) as archive:
        if archive.header["version"] == 1:
            for stored in (*archive.header["cloverleaves"], *archive.header["ribosomal"]):
                animal = archive.value(bool, stored.pop("animal"))
                stored["group"] = "animals" if animal else "fungi"
        parts = {
            key: tuple(archive.part(kind, stored) for stored in archive.header[key])
            for key, kind in _PARTS.items()
        }
        return RnaLibrary(str(archive.header["provenance"]), **parts)
