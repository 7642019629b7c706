"""Model files: a zip of one JSON header and arrays in numpy's format. Nothing in it is executed."""

import io
import json
import zipfile
import zlib
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.formats.text import write_atomically
from cristae.models import (
    ContentModel,
    Feature,
    LengthModel,
    Model,
    Profile,
    Segment,
    Signal,
    SignalModel,
)

FORMAT, VERSION = "cristae-model", 2
"""Version 2 adds nuclear models, and levels of G+C in the content."""
LARGEST_MODEL = 256 * 2**20
"""Unpacked bytes. A shipped model has under 10 MB."""

_HEADER = "model.json"
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, AttributeError,
    NotImplementedError, RuntimeError, MemoryError,
)  # fmt: skip


def write_model(model: Model, path: str | PathLike[str]) -> None:
    write_atomically(path, pack_model(model))


def read_model(path: str | PathLike[str]) -> Model:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the model: {error.strerror}", path) from error
    return unpack_model(data, path)


def pack_model(model: Model) -> bytes:
    """The same model always gives the same bytes."""
    members: dict[str, bytes] = {}

    def store(value: object) -> object:
        if not isinstance(value, np.ndarray):
            return value
        name, buffer = f"{len(members)}.npy", io.BytesIO()
        np.save(buffer, value, allow_pickle=False)
        members[name] = buffer.getvalue()
        return {"array": name}

    def part(thing: Any) -> dict[str, object]:
        return {field.name: store(getattr(thing, field.name)) for field in fields(thing)}

    header = {
        "format": FORMAT,
        "version": VERSION,
        "name": model.name,
        "provenance": model.provenance,
        "animal": model.animal,
        "nuclear": model.nuclear,
        "codes": dict(model.codes),
        "weights": {feature.name.lower(): float(model.weights[feature]) for feature in Feature},
        "bonuses": dict(model.bonuses),
        "content": part(model.content),
        "start_codons": store(model.start_codons),
        "signals": {kind.value: part(signal) for kind, signal in model.signals.items()},
        "lengths": {kind.value: part(lengths) for kind, lengths in model.lengths.items()},
        "profiles": [part(profile) for profile in model.profiles],
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in {_HEADER: json.dumps(header, indent=1).encode(), **members}.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unpack_model(data: bytes, path: str | PathLike[str]) -> Model:
    """`path` is for messages."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_MODEL:
                raise LimitError(f"the model unpacks to more than {LARGEST_MODEL >> 20} MB", path)
            header = json.loads(archive.read(_HEADER))
            if header["format"] != FORMAT:
                raise ValueError(f"its format is {header['format']!r}")
            if header["version"] > VERSION:
                raise InputError(
                    f"the model has format {header['version']}, from a newer release of Cristae; "
                    f"this one reads up to {VERSION}",
                    path,
                )
            return _model(header, archive)
    except _DAMAGE as error:
        if isinstance(error, InputError) and error.path:
            raise
        raise InputError(f"not a Cristae model, or a damaged one ({error})", path) from error


def _model(header: dict[str, Any], archive: zipfile.ZipFile) -> Model:
    def load(value: Any) -> Any:
        if isinstance(value, dict):
            value = np.load(io.BytesIO(archive.read(value["array"])), allow_pickle=False)
        if not isinstance(value, str) and not np.isfinite(value).all():
            raise ValueError("a parameter is not a finite number")
        return value

    def part(stored: dict[str, Any]) -> dict[str, Any]:
        return {name: load(value) for name, value in stored.items()}

    # A feature that a model does not mention has no weight, so features can be added.
    weights = [float(load(header["weights"].get(feature.name.lower(), 0))) for feature in Feature]
    return Model(
        name=str(header["name"]),
        provenance=str(header["provenance"]),
        animal=bool(header.get("animal")),
        nuclear=bool(header.get("nuclear")),
        codes={int(number): int(count) for number, count in header["codes"].items()},
        weights=np.array(weights),
        bonuses={group: float(load(bonus)) for group, bonus in header["bonuses"].items()},
        content=ContentModel(**part(header["content"])),
        start_codons=load(header["start_codons"]),
        signals={Signal(kind): SignalModel(**part(v)) for kind, v in header["signals"].items()},
        lengths={Segment(kind): LengthModel(**part(v)) for kind, v in header["lengths"].items()},
        profiles=tuple(Profile(**part(stored)) for stored in header["profiles"]),
    )
