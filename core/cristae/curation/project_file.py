"""Project files: a zip of one JSON text, signals, reads and models. Nothing in it is executed."""

import io
import json
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from cristae.curation.contigs import linked
from cristae.curation.document import DERIVED_FIELDS, Document
from cristae.curation.following import Following
from cristae.curation.project_reads import pack_sample, unpack_sample
from cristae.curation.project_text import Held, json_pieces
from cristae.curation.project_values import from_json, to_json
from cristae.errors import InputError, LimitError
from cristae.formats.text import LARGEST_FILE, FilePath, read_up_to
from cristae.formats.trained.archives import read_member
from cristae.genome import Record, Span, Status
from cristae.hints.reads import AlignedRead, ReadSet

SUFFIX = ".cristae"
FORMAT, VERSION = "cristae-project", 7
PACKED = ".z"
"""The ending of an attachment that is compressed already."""
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError)
"""What reading JSON of the wrong shape raises."""

_HEADER = "project.json"
_DEPTH_OF_LISTS = 3
_MEMBER_OVERHEAD = 256
"""Bytes that a zip spends on a member's name and headers, at most."""
_ZIP, _NAME_AT = b"PK\x03\x04", 30
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class Origin:
    """The project file that an autosave belongs to, and the digest that the file then had."""

    path: str
    digest: str


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only an autosave has an origin.

    `attached` has, by name, what the documents can do without: steps of Undo, the view and
    predictions. Each name has a folder. One that cannot be read is empty.
    """

    documents: tuple[Document, ...]
    origin: Origin | None = None
    attached: Mapping[str, bytes] = field(default_factory=dict, repr=False)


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
    """Each follows the accepted genes of the others, as in the window."""
    return tuple(Following().filled(unpack_project(project_bytes(path), path).documents))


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
    header: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    header["origin"] = to_json(contents.origin, blobs)
    header["documents"] = [document_entry(document, blobs) for document in contents.documents]
    pieces = [piece.encode() for piece in json_pieces(header, _DEPTH_OF_LISTS)]
    room = LARGEST_FILE - sum(map(len, pieces)) - sum(map(len, blobs.values()))
    if room < 0:
        raise _too_large(None)
    endings: dict[str, str] = {}
    for entry in header["documents"]:
        endings |= {each["packed"]: "signal" for each in entry["signals"]}
        for each in entry["reads"]:
            endings |= {each["packed"]: "depth", each["sample"]: "reads"}
    buffer = io.BytesIO()
    # The fastest level, for an autosave follows each edit. Models are compressed already.
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_HEADER, "w") as member:
            member.writelines(pieces)
        for digest, blob in blobs.items():
            method = zipfile.ZIP_DEFLATED if digest in endings else zipfile.ZIP_STORED
            name = f"{digest}.{endings.get(digest, 'model')}"
            archive.writestr(zipfile.ZipInfo(name), blob, method, 1)
        for name, data in contents.attached.items():
            # They must never be why the documents cannot be saved, or opened.
            if (room := room - len(data) - _MEMBER_OVERHEAD) > 0:
                method = zipfile.ZIP_STORED if name.endswith(PACKED) else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(name), data, method, 1)
    return buffer.getvalue()


def document_entry(
    document: Document, blobs: dict[str, bytes], only: Collection[str] | None = None
) -> dict[str, Any]:
    """For `json_pieces`: every field that is stored, or `only` these.

    The bulky evidence is most of a save, and few edits change it, so it is encoded once.
    """

    def encoded(name: str) -> Any:
        if name == "hints":
            return Held(document.hints)
        if name == "imported":
            return tuple(
                to_json(replace(each, features=()), blobs) | {"features": Held(each.features)}
                for each in document.imported
            )
        if name == "reads":
            return [
                to_json(replace(each, sample=()), blobs)
                | {"sample": to_json(pack_sample(Held(each.sample)), blobs)}
                for each in document.reads
            ]
        return to_json(getattr(document, name), blobs)

    names = (each.name for each in fields(Document) if each.name not in DERIVED_FIELDS)
    return {name: encoded(name) for name in names if only is None or name in only}


def unpack_project(data: bytes, path: FilePath) -> Contents:
    """`path` is for messages."""
    if not data.startswith(_ZIP):
        raise InputError("this is not a Cristae project" if data else "the file is empty", path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _contents(archive, path)
    except _UNREADABLE as error:
        raise InputError(f"the project is damaged or cut short ({error})", path) from error
    except MALFORMED as error:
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

    members = {name.partition(".")[0]: name for name in archive.namelist()}

    @cache  # So that naming one many times cannot pass the limit.
    def blob(digest: str) -> bytes:
        return read_member(archive, members[digest])

    sample = cache(lambda digest: unpack_sample(blob(digest)))
    samples = [
        [sample(each.pop("sample")) for each in document.get("reads", ())]
        for document in header["documents"]
    ]

    for document in header["documents"] if version < 3 else ():
        document["features"] = list(map(_as_version_3, document.get("features", ())))
    contents: Contents = from_json(header, Contents, blob)
    if not contents.documents:
        raise ValueError("it has no genome")
    documents = tuple(linked(list(map(_with_samples, contents.documents, samples))))
    for document in documents:
        require_in_reach(document)
    attached = {name: _attachment(archive, name) for name in archive.namelist() if "/" in name}
    return replace(contents, documents=documents, attached=attached)


def _attachment(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return read_member(archive, name)
    except (*_UNREADABLE, ValueError):
        return b""


def _with_samples(document: Document, samples: list[tuple[AlignedRead, ...]]) -> Document:
    pairs = zip(document.reads, samples, strict=True)
    return replace(document, reads=tuple(replace(reads, sample=own) for reads, own in pairs))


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


def require_in_reach(document: Document) -> None:
    """Loosely, for spans are unwrapped; but work on one must not outgrow the genome."""
    genome, features = document.genome, [m for each in document.features for m in each.members]
    features += (feature for each in document.imported for feature in each.features)
    for span in (
        *genome.repeats,
        *(part.span for member in features for part in member.local_parts),
        *(hint.span for hint in document.hints),
        *(pin.pattern.span for pin in document.pins),
        *(gene.span for gene in document.reference),
        *(span for reads in document.reads for span in _spans_of(reads)),
        *(Span(each.position, each.position + 1) for each in document.corrections),
    ):
        if span.start < -len(genome) or span.end > 3 * len(genome):
            raise ValueError(f"{span.start + 1}..{span.end} is not on {genome.name}")


def _spans_of(reads: ReadSet) -> Iterator[Span]:
    yield from (junction.span for junction in reads.junctions)
    yield from (Span(each.position, each.end + 1) for each in reads.mismatches)
    for read in reads.sample:
        yield from read.blocks
        if places := [each.position for each in read.mismatches]:
            yield Span(min(places), max(places) + 1)


def _too_large(path: FilePath | None) -> LimitError:
    return LimitError(f"a project may hold at most {LARGEST_FILE >> 20} MiB", path)
