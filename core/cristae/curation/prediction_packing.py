"""A prediction and its slow searches as bytes, and back. They are read by this release alone.

Whatever cannot be read is as good as absent, for it can be predicted again.
"""

import json
import zlib
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_type_hints

import numpy as np

from cristae.alignment.proteins import Alignment
from cristae.alignment.proteins.paths import Candidate
from cristae.annotation.apart import Apart
from cristae.annotation.finders import Found
from cristae.annotation.groundwork import Groundwork
from cristae.annotation.model_choice import Choice
from cristae.annotation.result import Annotation
from cristae.curation.document import Document
from cristae.curation.prediction import model_of, shipped_name
from cristae.curation.project_file import MALFORMED
from cristae.curation.project_predictions import (
    PackedPrediction,
    groundwork_digest,
    prediction_digest,
)
from cristae.curation.project_text import json_pieces
from cristae.curation.project_values import field_names, from_json, to_json
from cristae.decoding import Doubt
from cristae.formats.text import LARGEST_FILE
from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model
from cristae.genome import Clade, Feature, Genome, Record
from cristae.genome.record import Header
from cristae.hints import Hint
from cristae.orfs import OpenFrame
from cristae.rna import IntronCore, RibosomalRna, TransferRna

_LEVEL = 4
"""Of zlib: the least that finds a candidate's scores in those of the one before it."""
_ARRAYS = "columns", "positions", "gains"
"""Of a Candidate. They follow the JSON as numbers of 32 bits, the first two as differences."""
_NO_BLOBS = dict[str, bytes]().__getitem__


class _StoredRecord(NamedTuple):
    """Its bases are the document's."""

    code: int | None
    circular: bool
    nuclear: bool
    organism: str
    features: tuple[Feature, ...]
    header: Header
    model: str


class _StoredSearches(NamedTuple):
    """`shipped` names the model, unless that is the document's own."""

    shipped: str | None
    code: int
    better_code: int | None
    poor_fit: bool
    trnas: tuple[TransferRna, ...]
    rrnas: tuple[RibosomalRna, ...]
    cores: tuple[IntronCore, ...]
    frames: tuple[OpenFrame, ...]
    marks: tuple[TransferRna, ...]
    apart: Apart
    hints: tuple[Hint, ...]


def pack_prediction(
    document: Document,
    annotation: Annotation,
    groundwork: Groundwork | None,
    *,
    by_posterior: bool,
    earlier: PackedPrediction | None = None,
) -> PackedPrediction:
    """What still holds of `earlier` is not packed again."""
    digests = prediction_digest(document, by_posterior=by_posterior), groundwork_digest(document)
    if earlier and earlier.groundwork and earlier.groundwork_digest == digests[1]:
        searches = earlier.groundwork
    else:
        searches = _pack_groundwork(groundwork) if groundwork else b""
    return PackedPrediction(*digests, _pack_annotation(annotation), searches)


def unpack_annotation(document: Document, packed: PackedPrediction | None) -> Annotation | None:
    """None if it is of other bases, or of another model or release.

    It is the document's present prediction only if `packed.digest` is its `prediction_digest`.
    """
    if packed and packed.groundwork_digest == groundwork_digest(document):
        with suppress(zlib.error, *MALFORMED):
            return _annotation(document.genome, json.loads(_inflated(packed.annotation)))
    return None


def unpack_groundwork(document: Document, packed: PackedPrediction | None) -> Groundwork | None:
    """For `prediction.analyse`. None unless it holds for the document."""
    if packed and packed.groundwork and packed.groundwork_digest == groundwork_digest(document):
        with suppress(zlib.error, *MALFORMED):
            return _groundwork(document, _inflated(packed.groundwork))
    return None


def _pack_annotation(annotation: Annotation) -> bytes:
    record, genome = annotation.record, annotation.record.genome
    form = genome.code, genome.circular, genome.nuclear
    stored = _StoredRecord(*form, record.organism, record.features, record.header, record.model)
    entry = {"record": to_json(stored, {}), **_entry(annotation, "record")}
    return zlib.compress(_text(entry), _LEVEL)


def _annotation(genome: Genome, entry: dict[str, Any]) -> Annotation:
    stored = from_json(entry.pop("record"), _StoredRecord, _NO_BLOBS)
    genome = replace(genome, code=stored.code, circular=stored.circular, nuclear=stored.nuclear)
    record = Record(
        genome, None, stored.organism, stored.features, stored.header, model=stored.model
    )
    clade = _clade(json.dumps(entry.pop("clade")))
    annotation = Annotation(record, clade=clade, **_values(entry, Annotation))
    _require_on(genome, *annotation.genes, *annotation.rivals)
    return annotation


@lru_cache(maxsize=len(SHIPPED_MODELS))
def _clade(text: str) -> Clade:
    """Many genomes share one, and so the tables that it builds."""
    clade: Clade = from_json(json.loads(text), Clade, _NO_BLOBS)
    return clade


def _pack_groundwork(groundwork: Groundwork) -> bytes:
    (model, *choice), families, found, apart, hints = groundwork
    trnas = tuple(each for each in found.rnas if isinstance(each, TransferRna))
    rrnas = tuple(each for each in found.rnas if isinstance(each, RibosomalRna))
    stored = (shipped_name(model), *choice, trnas, rrnas, *found[1:], apart, hints)
    alignments = [
        _entry(each, "candidates", "profile")
        | {
            "profile": model.profiles.index(each.profile),
            "candidates": [[len(own.gains), _entry(own, *_ARRAYS)] for own in each.candidates],
        }
        for each in families
    ]
    candidates = [own for each in families for own in each.candidates]
    columns, positions, gains = (
        np.concatenate([np.zeros(0, np.int8), *(getattr(each, name) for each in candidates)])
        for name in _ARRAYS
    )
    steps = np.diff([columns, positions], prepend=0).astype("<i4")
    numbers = steps.tobytes() + gains.astype("<f4").tobytes()
    return zlib.compress(_text([to_json(stored, {}), alignments]) + b"\n" + numbers, _LEVEL)


def _groundwork(document: Document, data: bytes) -> Groundwork:
    text, _, numbers = data.partition(b"\n")
    entry, alignments = json.loads(text)
    stored = from_json(entry, _StoredSearches, _NO_BLOBS)
    model = load_model(stored.shipped) if stored.shipped in SHIPPED_MODELS else model_of(document)
    if model is None:
        raise ValueError("its model is gone")
    rows = np.frombuffer(numbers, "<i4").reshape(len(_ARRAYS), -1)
    arrays = *rows[:2].cumsum(axis=1, dtype=np.int64), rows[2].view("<f4").astype(np.float32)
    families, at = [], 0
    for alignment in alignments:
        profile, candidates, first = model.profiles[alignment.pop("profile")], [], at
        for size, candidate in alignment.pop("candidates"):
            own = {name: each[at : at + size] for name, each in zip(_ARRAYS, arrays, strict=True)}
            candidates.append(Candidate(**own, **_values(candidate, Candidate)))
            at += size
        columns = arrays[0][first:at]
        if not 0 <= columns.min() <= columns.max() < len(profile):
            raise ValueError("a column is not the profile's")
        _require_on(document.genome, *(each.gene for each in candidates))
        values = _values(alignment, Alignment)
        families.append(Alignment(candidates=tuple(candidates), profile=profile, **values))
    found = Found((*stored.trnas, *stored.rrnas), stored.cores, stored.frames, stored.marks)
    _require_on(document.genome, *found.rnas, *found.cores, *found.frames, *stored.hints)
    choice = Choice(model, stored.code, stored.better_code, stored.poor_fit)
    return Groundwork(choice, tuple(families), found, stored.apart, stored.hints)


def _entry(value: Any, *left_out: str) -> dict[str, Any]:
    kind: type = type(value)
    names = (name for name in field_names(kind) if name not in left_out)
    return {name: to_json(getattr(value, name), {}) for name in names}


def _values(entry: dict[str, Any], kind: type) -> dict[str, Any]:
    kinds = _kinds(kind)
    return {name: from_json(each, kinds[name], _NO_BLOBS) for name, each in entry.items()}


@cache
def _kinds(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, localns={"Doubt": Doubt})


def _require_on(genome: Genome, *placed: Any) -> None:
    """The kernels check no bounds."""
    if any(each.span.start < -len(genome) or each.span.end > 3 * len(genome) for each in placed):
        raise ValueError(f"a feature is not on {genome.name}")


def _text(entry: object) -> bytes:
    return "".join(json_pieces(entry, depth=0)).encode()


def _inflated(data: bytes) -> bytes:
    stream = zlib.decompressobj()
    whole = stream.decompress(data, LARGEST_FILE)
    if not stream.eof:
        raise ValueError("it is cut short, or too large")
    return whole
