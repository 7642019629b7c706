"""Project files: a zip of one JSON text, signals and models. Nothing in it is executed."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from cristae.curation.document import Document
from cristae.curation.project_values import from_json, to_json
from cristae.errors import InputError, LimitError
from cristae.formats.text import LARGEST_FILE, FilePath, read_up_to
from cristae.formats.trained.archives import read_member
from cristae.genome import Record, Status
from cristae.hints import Hint

SUFFIX = ".cristae"
FORMAT, VERSION = "cristae-project", 3

_HEADER = "project.json"
_DEPTH_OF_LISTS, _ITEMS_AT_ONCE, _LETTERS_AT_ONCE = 3, 1000, 1 << 19
_ZIP, _NAME_AT = b"PK\x03\x04", 30
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError)
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


@dataclass(frozen=True)
class Origin:
    """The project file that an autosave belongs to, and the digest that the file then had."""

    path: str
    digest: str


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only an autosave has an origin."""

    documents: tuple[Document, ...]
    origin: Origin | None = None


def is_project(path: FilePath) -> bool:
    """By its ending, or else by its first bytes."""
    file = Path(path)
    if file.suffix.lower() == SUFFIX:
        return True
    try:
        if not file.is_file():  # Looking into a pipe would use up its bytes.
            return False
        with file.open("rb") as stream:
            head = stream.read(_NAME_AT + len(_HEADER))
    except OSError:
        return False
    return head.startswith(_ZIP) and head[_NAME_AT:] == _HEADER.encode()


def project_records(path: FilePath) -> list[Record]:
    """Each genome of a project with its curated features."""
    return [each.record() for each in read_documents(path)]


def read_documents(path: FilePath) -> tuple[Document, ...]:
    return unpack_project(project_bytes(path), path).documents


def accepted_records(path: FilePath) -> list[Record]:
    """To train on: each genome of a project that has an accepted gene, with only such features."""
    trusted = (
        each.record(f for f in each.features if f.status is Status.ACCEPTED)
        for each in read_documents(path)
    )
    if records := [record for record in trusted if record.features]:
        return records
    raise InputError("this project has no accepted gene, and only those are trained on", path)


def project_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = read_up_to(file, LARGEST_FILE)
    except OSError as error:
        raise InputError(f"cannot read the project: {error.strerror}", path) from error
    if len(data) > LARGEST_FILE:
        raise _too_large(path)
    return data


def pack_project(contents: Contents) -> bytes:
    """The same contents always give the same bytes."""
    blobs: dict[str, bytes] = {}
    bare = replace(contents, documents=tuple(replace(d, hints=()) for d in contents.documents))
    header = {"format": FORMAT, "version": VERSION, **to_json(bare, blobs)}
    for entry, document in zip(header["documents"], contents.documents, strict=True):
        entry["hints"] = _Hints(document.hints)
    pieces = [piece.encode() for piece in _json_pieces(header, _DEPTH_OF_LISTS)]
    if sum(map(len, pieces)) + sum(map(len, blobs.values())) > LARGEST_FILE:
        raise _too_large(None)
    signals = {each.packed for document in contents.documents for each in document.signals}
    buffer = io.BytesIO()
    # The fastest level, for an autosave follows each edit. Models are compressed already.
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_HEADER, "w") as member:
            member.writelines(pieces)
        for digest, blob in blobs.items():
            if blob in signals:
                archive.writestr(zipfile.ZipInfo(f"{digest}.signal"), blob, zipfile.ZIP_DEFLATED, 1)
            else:
                archive.writestr(zipfile.ZipInfo(f"{digest}.model"), blob)
    return buffer.getvalue()


@dataclass(frozen=True, eq=False)
class _Hints:
    """Equal only for the very same tuple, which is quick to tell."""

    hints: tuple[Hint, ...]

    def __hash__(self) -> int:
        return id(self.hints)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Hints) and other.hints is self.hints


def _hint_pieces(held: _Hints) -> tuple[str, ...]:
    """Many hints are kept as text, for they are most of a save and few edits change them."""
    return (_encode_once if len(held.hints) > _ITEMS_AT_ONCE else _encode)(held)


def _encode(held: _Hints) -> tuple[str, ...]:
    return tuple(_json_pieces(to_json(held.hints, {}), 0))


_encode_once = lru_cache(maxsize=2)(_encode)


def _json_pieces(value: Any, depth: int) -> Iterator[str]:
    """Long lists and texts go in parts, for the encoder holds the GIL and stalls the window."""
    if isinstance(value, _Hints):
        yield from _hint_pieces(value)
    elif isinstance(value, dict):
        yield "{"
        for number, (key, each) in enumerate(value.items()):
            yield f"{',' * (number > 0)}{json.dumps(key)}:"
            yield from _json_pieces(each, depth - 1)
        yield "}"
    elif isinstance(value, list) and depth > 0:
        yield "["
        for number, each in enumerate(value):
            yield "," * (number > 0)
            yield from _json_pieces(each, depth - 1)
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


def unpack_project(data: bytes, path: FilePath) -> Contents:
    """`path` is for messages."""
    if not data.startswith(_ZIP):
        raise InputError("this is not a Cristae project" if data else "the file is empty", path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _contents(archive, path)
    except _UNREADABLE as error:
        raise InputError(f"the project is damaged or cut short ({error})", path) from error
    except _MALFORMED as error:
        if isinstance(error, InputError) and error.path:
            raise
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else error
        raise InputError(f"the project is damaged ({cause})", path) from error


def _contents(archive: zipfile.ZipFile, path: FilePath) -> Contents:
    if sum(member.file_size for member in archive.infolist()) > LARGEST_FILE:
        raise _too_large(path)
    header = json.loads(read_member(archive, _HEADER)) if _HEADER in archive.namelist() else {}
    if header.pop("format", None) != FORMAT:
        raise InputError("this is a zip archive, but not a Cristae project", path)
    if (version := header.pop("version")) > VERSION:
        raise InputError(
            f"the project has format {version}, from a newer release of Cristae; "
            f"this one reads up to {VERSION}",
            path,
        )

    @cache  # So that naming one many times cannot pass the limit.
    def blob(digest: str) -> bytes:
        signal = f"{digest}.signal"
        return read_member(archive, signal if signal in archive.namelist() else f"{digest}.model")

    for document in header["documents"] if version < 3 else ():
        document["features"] = list(map(_as_version_3, document.get("features", ())))
    contents: Contents = from_json(header, Contents, blob)
    if not contents.documents:
        raise ValueError("it has no genome")
    for document in contents.documents:
        _require_in_reach(document)
    return contents


def _as_version_3(curated: dict[str, Any]) -> dict[str, Any]:
    """Until version 2, a feature was wrapped with its rank, and again with a copy of its exons."""

    def unwrapped(member: dict[str, Any]) -> dict[str, Any]:
        return {**member["feature"], "rank": member.get("rank", 0)}

    shape = curated["shape"] or {}
    return {
        **unwrapped(curated["main"]),
        "gene_name": shape.get("name"),
        "groups": shape.get("groups", []),
        "companions": list(map(unwrapped, curated.get("companions", ()))),
        **{key: curated[key] for key in ("id", "status") if key in curated},
    }


def _require_in_reach(document: Document) -> None:
    """Loosely, for spans are unwrapped; but work on one must not outgrow the genome."""
    genome, features = document.genome, (m for each in document.features for m in each.members)
    for span in (
        *genome.repeats,
        *(part.span for member in features for part in member.local_parts),
        *(hint.span for hint in document.hints),
        *(pin.pattern.span for pin in document.pins),
        *(gene.span for gene in document.reference),
    ):
        if span.start < -len(genome) or span.end > 3 * len(genome):
            raise ValueError(f"{span.start + 1}..{span.end} is not on {genome.name}")


def _too_large(path: FilePath | None) -> LimitError:
    return LimitError(f"a project may hold at most {LARGEST_FILE >> 20} MiB", path)
