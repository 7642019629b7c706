"""A genome's prediction as a project keeps it: packed, under digests of all that it came from.

`prediction_packing` makes and reads the bytes, and needs the engine. This module does not.
"""

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable
from typing import NamedTuple

from cristae.curation.document import Document, Stage
from cristae.curation.project_file import PACKED, document_entry
from cristae.curation.project_text import json_pieces
from cristae.curation.project_values import from_json, to_json

_DIGESTS = "predictions/digests.json"
_OF_THE_GROUNDWORK = "genome", "model", "sought", "assembly", "rna_library"


class PackedPrediction(NamedTuple):
    """`annotation` holds for its `digest`, and the slow searches for their `groundwork_digest`.

    A nuclear sequence has no such searches, and its `groundwork` is empty.
    """

    digest: str
    groundwork_digest: str
    annotation: bytes
    groundwork: bytes


def prediction_digest(document: Document, *, by_posterior: bool) -> str:
    return _digest(document, document.inputs(Stage.DECODING), by_posterior, document.followed)


def groundwork_digest(document: Document) -> str:
    return _digest(document, _OF_THE_GROUNDWORK)


def _digest(document: Document, names: Collection[str], *more: object) -> str:
    entry = document_entry(document, {}, names)
    contigs = [[each.name, each.sequence, each.circular] for each in document.contigs]
    digest = hashlib.sha256(release_digest().encode())
    for piece in json_pieces([entry, contigs, to_json(more, {})], 3):
        digest.update(piece.encode())
    return digest.hexdigest()


@cache
def release_digest() -> str:
    """Of the library's code and of the shipped models. A version's number outlasts many changes."""
    digest = hashlib.sha256()
    for package in ("cristae", "cristae_resources"):
        for file in _files_in(resources.files(package)):
            digest.update(file.read_bytes())
    return digest.hexdigest()


def _files_in(folder: Traversable) -> Iterator[Traversable]:
    for each in sorted(folder.iterdir(), key=lambda each: each.name):
        if each.is_file():
            yield each
        elif each.name != "__pycache__":
            yield from _files_in(each)


def attach_predictions(predictions: Sequence[PackedPrediction | None]) -> dict[str, bytes]:
    """Those of the documents in their order, as attachments of a project file."""
    attached, digests = dict[str, bytes](), []
    for index, packed in enumerate(predictions):
        if packed:
            digests.append([index, packed.digest, packed.groundwork_digest])
            attached |= dict(zip(_names(index), packed[2:], strict=True))
    return {_DIGESTS: json.dumps(digests).encode()} | attached if digests else {}


def attached_predictions(attached: Mapping[str, bytes]) -> dict[int, PackedPrediction]:
    """By the documents' indices. One that lacks a part is left out."""
    listed = json.loads(attached.get(_DIGESTS, b"[]"))
    kind = tuple[tuple[int, str, str], ...]
    return {
        index: PackedPrediction(digest, of_groundwork, *map(attached.__getitem__, _names(index)))
        for index, digest, of_groundwork in from_json(listed, kind, attached.__getitem__)
        if all(name in attached for name in _names(index))
    }


def _names(index: int) -> tuple[str, str]:
    return f"predictions/{index}-annotation{PACKED}", f"predictions/{index}-groundwork{PACKED}"
