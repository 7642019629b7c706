"""Model files."""

from enum import IntEnum
from typing import Any

import numpy as np

from cristae.formats.text import FilePath, write_atomically
from cristae.formats.trained.archives import MODEL_FILE, Archive, fields_of
from cristae.formats.trained.clades import clade_in
from cristae.genome.clade import table_of
from cristae.models import (
    ContentModel,
    CrfFeature,
    LengthModel,
    Model,
    Profile,
    Segment,
    Signal,
    SignalModel,
)
from cristae.models.features import EditFeature, StructureFeature, TrustFeature
from cristae.models.references import References

_ROUNDING = 1e-3
_LEAST_LOGARITHM = -80.0
"""Of a base's or residue's probability. Pseudocounts keep it far higher; 32 bits hold no less."""


def write_model(model: Model, path: FilePath) -> None:
    write_atomically(path, pack_model(model))


def read_model(path: FilePath) -> Model:
    return unpack_model(MODEL_FILE.read_bytes(path), path)


def pack_model(model: Model) -> bytes:
    """The same model always gives the same bytes."""
    contents = {
        "name": model.name,
        "provenance": model.provenance,
        "clade": table_of(model.clade),
        "nuclear": model.nuclear,
        "codes": dict(model.codes),
        "weights": _by_name(model.weights, CrfFeature),
        "ranking": _by_name(model.ranking, StructureFeature),
        "trust": _by_name(model.trust, TrustFeature),
        "editing": _by_name(model.editing, EditFeature),
        "plastid": model.plastid,
        "bonuses": dict(model.bonuses),
        "content": fields_of(model.content),
        "start_codons": model.start_codons,
        "signals": {kind.value: fields_of(signal) for kind, signal in model.signals.items()},
        "lengths": {kind.value: fields_of(lengths) for kind, lengths in model.lengths.items()},
        "profiles": [
            fields_of(each) | {"references": each.references and fields_of(each.references)}
            for each in model.profiles
        ],
    }
    return MODEL_FILE.pack(contents)


def _by_name(weights: np.ndarray | None, features: type[IntEnum]) -> dict[str, float] | None:
    if weights is None:
        return None
    return {feature.name.lower(): float(weights[feature]) for feature in features}


def unpack_model(data: bytes, path: FilePath, *, shipped: bool = False) -> Model:
    """`path` is for messages."""
    with MODEL_FILE.opened(data, path, "a Cristae model", shipped=shipped) as archive:
        model = _model(archive)
        if not shipped:
            _require_probabilities(model)
        return model


def _require_probabilities(model: Model) -> None:
    """Loosely, but so that no row vanishes or overflows once it is no longer a logarithm."""
    content, signals = model.content, model.signals.values()
    rows = [
        *(table.reshape(-1, 4) for table in (content.coding, content.intron, content.intergenic)),
        *(table for signal in signals for table in (signal.tables, signal.background)),
        *(profile.emissions for profile in model.profiles),
        model.start_codons,
    ]
    others = [
        *(lengths.head for lengths in model.lengths.values()),
        *(t for p in model.profiles for t in (p.transitions, p.entries, p.exits, p.introns)),
        *(profile.reaches for profile in model.profiles),
    ]
    if any(table.max() > _ROUNDING for table in rows + others) or any(
        table.min() < _LEAST_LOGARITHM for table in rows
    ):
        raise ValueError("a table does not hold logarithms of probabilities")


def _model(archive: Archive) -> Model:
    header, part = archive.header, archive.part

    def weights(key: str, features: type[IntEnum]) -> np.ndarray:
        # A feature that a model does not mention has no weight, so features can be added.
        return np.array(
            [archive.value(float, header[key].get(f.name.lower(), 0)) for f in features]
        )

    return Model(
        name=str(header["name"]),
        provenance=str(header["provenance"]),
        clade=clade_in(header),
        nuclear=bool(header.get("nuclear")),
        codes={int(code): archive.value(int, count) for code, count in header["codes"].items()},
        weights=weights("weights", CrfFeature),
        ranking=weights("ranking", StructureFeature) if header.get("ranking") else None,
        trust=weights("trust", TrustFeature) if header.get("trust") else None,
        editing=weights("editing", EditFeature) if header.get("editing") else None,
        plastid=archive.value(np.ndarray, header["plastid"]) if header.get("plastid") else None,
        bonuses={group: archive.value(float, bonus) for group, bonus in header["bonuses"].items()},
        content=part(ContentModel, header["content"]),
        start_codons=archive.value(np.ndarray, header["start_codons"]),
        signals={Signal(kind): part(SignalModel, v) for kind, v in header["signals"].items()},
        lengths={Segment(kind): part(LengthModel, v) for kind, v in header["lengths"].items()},
        profiles=tuple(_profile(archive, stored) for stored in header["profiles"]),
    )


def _profile(archive: Archive, stored: dict[str, Any]) -> Profile:
    references = stored.pop("references", None)
    kept = archive.part(References, references) if references else None
    return archive.part(Profile, stored, references=kept)
