"""From a document to predicted genes. These are the slow steps, and any thread may take them."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from cristae.annotation import predict as engine
from cristae.annotation.analysis import Analysis
from cristae.annotation.annotator import Annotator
from cristae.annotation.groundwork import Groundwork
from cristae.annotation.model_choice import Assembly
from cristae.annotation.predict import Prediction
from cristae.annotation.result import Annotation
from cristae.curation import edits
from cristae.curation.choices import Choices
from cristae.curation.compartments import into_nucleus, out_of_nucleus
from cristae.curation.contigs import linked
from cristae.curation.document import Change, Document, ModelUsed
from cristae.curation.edits.features import runs_to_edit
from cristae.curation.regions import in_regions, trusted_part, within
from cristae.curation.structure import nearest, require_part
from cristae.decoding import Decoding, Lattice
from cristae.errors import EditError, InputError
from cristae.evaluation import counterpart
from cristae.formats.text import stem_of
from cristae.formats.trained.model import unpack_model
from cristae.formats.trained.rna_library import read_library, unpack_library
from cristae.formats.trained.shipped import (
    MODEL_NAMES,
    SHIPPED_MODELS,
    load_model,
    shipped_model_bytes,
)
from cristae.genome import Gene, Genome, Span
from cristae.hints import Bonuses, Hint, Labelling, Pin
from cristae.models import Model
from cristae.progress import Progress, silent
from cristae.rna import RnaLibrary

_NEAR = 3000
"""Bases within which an earlier pin on a gene of the same name was meant for this gene."""


class Settlement(NamedTuple):
    """`pinned` only adds the pin. `adopted` also gives the curated gene the exons of `gene`."""

    pinned: Change
    adopted: Change
    gene: Gene
    decoding: Decoding


def model_used(name_or_path: str | PathLike[str]) -> ModelUsed:
    """A shipped model by its name, or a model file, which the document will carry."""
    if name_or_path in MODEL_NAMES:
        return ModelUsed(str(name_or_path), _shipped_digest(str(name_or_path)))
    name, packed = load_model(name_or_path).name, Path(name_or_path).read_bytes()
    return ModelUsed(name, hashlib.sha256(packed).hexdigest(), packed)


def library_used(path: str | PathLike[str]) -> ModelUsed:
    """An RNA library's file, which the document will carry."""
    read_library(path)
    packed = Path(path).read_bytes()
    return ModelUsed(stem_of(path), hashlib.sha256(packed).hexdigest(), packed)


def with_model(document: Document, used: ModelUsed | None) -> Change:
    """`edits.set_model`, with the genome made nuclear or mitochondrial to suit the model."""
    model = _model(used) if used else None
    if model and model.nuclear:
        document = document if document.genome.nuclear else into_nucleus(document, model)
    elif document.genome.nuclear:
        document = out_of_nucleus(document, model)
    return edits.set_model(document, used)


def analyse(
    document: Document,
    earlier: Analysis | None = None,
    progress: Progress = silent,
    region: Span | None = None,
    groundwork: Groundwork | None = None,
) -> Analysis:
    """Reuses all of `earlier` that still holds, so it costs nothing after most edits.

    With a nuclear model, `region` is the only part to be decoded. `groundwork` is what
    `prediction_packing.unpack_groundwork` gives for this document.
    """
    hints = [hint for hint in document.hints if document.genome.holds(hint.span)]
    annotator = Annotator(
        model_of(document),
        features=document.sought,
        rna_library=_library(document.rna_library) if document.rna_library else None,
    )
    return annotator.analyse(
        document.genome,
        hints=hints,
        proteins=dict(document.proteins),
        relatives=document.relatives,
        assembly=Assembly(*document.assembly, document.contigs) if document.assembly else None,
        progress=progress,
        earlier=earlier,
        region=region,
        accepted=document.accepted + document.followed,
        reads=document.reads,
        groundwork=groundwork,
    )


def as_contigs(documents: Sequence[Document]) -> list[Document]:
    """The records of one file. If they can be one assembly, they share a model and a code."""
    found = Annotator(model_of(documents[0])).assembly([d.genome for d in documents])
    shared = (found.model, found.code) if found else None
    first = documents[0].genome.name if found and found.contigs else ""
    return linked([replace(each, assembly=shared, first_contig=first) for each in documents])


def with_choices(document: Document, analysis: Analysis) -> Document:
    """With the code and the model that the analysis chose, where the document left them open."""
    return choices_of(analysis).fill(document)


def choices_of(analysis: Analysis) -> Choices:
    name, genome = shipped_name(analysis.model), analysis.genome
    return Choices(model_used(name) if name else None, genome.code, genome.nuclear)


def model_of(document: Document) -> Model | None:
    """None if the document leaves it open, or has one that this release cannot use."""
    return _model(document.model) if document.model else None


def shipped_name(model: Model) -> str | None:
    """A user's model may have a shipped one's name, and is not it."""
    return model.name if model.name in SHIPPED_MODELS and load_model(model.name) is model else None


def notices(document: Document) -> list[str]:
    """Why the prediction may not be the one that the curator last saw."""
    found, used, genome = [], document.model, document.genome
    if used and _model(used) is None:
        found.append(
            f"this release of Cristae cannot use the model {used.name}, so the shipped model that "
            "fits best predicts in its place; the curated features are as they were"
        )
    elif used and not used.packed and used.digest != _shipped_digest(used.name):
        found.append(
            f"the shipped model {used.name} has changed since this project was made, so "
            "predictions may differ; the curated features are as they were"
        )
    patterns = (*document.hints, *(pin.pattern for pin in document.pins))
    if resting := sum(not genome.holds(each.span) for each in patterns):
        found.append(f"hints and pins left out for crossing the origin: {resting}")
    return found


def bonuses_for(document: Document, lattice: Lattice) -> Bonuses:
    """The document's bonuses over the lattice's defaults."""
    own = document.bonuses
    # The aligner numbers its hints along the genome, so a new origin gives them other numbers.
    known = set(lattice.hints) if own.weights else set()
    strays = {_pattern(hint): hint for hint in own.weights if hint not in known}
    weights, users = dict(own.weights), set(document.hints if strays else ())
    for hint in lattice.hints if strays else ():
        if hint not in users and (stray := strays.pop(_pattern(hint), None)):
            weights.setdefault(hint, weights.pop(stray))
    return replace(own, groups={**lattice.defaults.groups, **own.groups}, weights=weights)


def predict(
    document: Document, analysis: Analysis, *, by_posterior: bool = False, lenient: bool = False
) -> Prediction:
    """`annotation.predict` under the document's bonuses and pins."""
    bonuses = bonuses_for(document, analysis.lattice)
    return trusted(
        engine.predict(analysis, bonuses, document.pins, by_posterior=by_posterior, lenient=lenient)
    )


def predictions(
    document: Document, progress: Progress = silent, **options: bool
) -> Iterator[Prediction]:
    """Analyse and `predict`: a chromosome stretch by stretch, and any other genome at once."""

    def predict_in(region: Span | None) -> Prediction:
        return predict(document, analyse(document, None, progress, region), **options)

    if in_regions(document):
        return engine.in_stretches(document.genome, document.hints, predict_in)
    return iter([predict_in(None)])


def annotate(
    document: Document, progress: Progress = silent, *, by_posterior: bool = False
) -> Annotation:
    """All that is predicted, as an export has it. Of pins that conflict, the older ones hold."""
    parts = predictions(document, progress, by_posterior=by_posterior, lenient=True)
    return engine.annotation_of(parts)


def trusted(prediction: Prediction) -> Prediction:
    """Answering for no gene that the edge of its region may have cut short."""
    return replace(prediction, settled=trusted_part(prediction.genome, prediction.settled))


def decode(document: Document, analysis: Analysis) -> Decoding:
    """The prediction's genes alone. Raises PinConflictError if the pins cannot hold."""
    return predict(document, analysis).decoding


def settle_edge(
    document: Document, analysis: Analysis, id: int, exon: int, *, left: bool
) -> Settlement:
    """Pin one edge of a curated gene where it now is, and let the rest of the gene settle."""
    gene = _protein_gene(document, id)
    require_part(gene, "exon", exon)
    pin = Pin.site(gene, exon, left=left)
    if len(pin.pattern.intervals) == 1 and (pin.pattern.opens or pin.pattern.closes):
        # A start or stop codon is in its own frame, even while the gene between them is not.
        codon = replace(pin.pattern.intervals[0], phase=0)
        pin = replace(pin, pattern=replace(pin.pattern, intervals=(codon,)))
    return _settle(document, analysis, id, pin)


def settle_intron(document: Document, analysis: Analysis, id: int, intron: int) -> Settlement:
    """The same for both ends of an intron."""
    gene = _protein_gene(document, id)
    require_part(gene, "intron", intron)
    return _settle(document, analysis, id, Pin.intron(gene, intron))


def _settle(document: Document, analysis: Analysis, id: int, pin: Pin) -> Settlement:
    gene, genome = _protein_gene(document, id), document.genome
    region = analysis.lattice.region if genome.nuclear else None
    if region and not within(gene.span, region):
        raise EditError(f"{gene.name} is not wholly in the decoded region; bring it into view")
    curated = Labelling(genome, document.genes)
    for old in document.pins:
        # A second correction of one place takes back the first, and does not conflict with it.
        if _corrects(genome, gene, pin, old) and curated.first_break(old.pattern) is not None:
            document = edits.remove_pin(document, old).document
    pinned = edits.add_pin(document, pin)._replace(subject=id)
    decoding = decode(pinned.document, analyse(document, analysis, silent, region))
    there = (each for each in decoding.genes if genome.overlap(each.span, pin.pattern.span))
    if (settled := counterpart(genome, gene, there)) is None:
        raise EditError(f"with {pin.title} pinned, no predicted gene resembles {gene.name}")
    adopted = edits.reshape(pinned.document, id, settled, f"Pin {pin.title}, and predict again")
    return Settlement(pinned, adopted, settled, decoding)


def _corrects(genome: Genome, gene: Gene, new: Pin, old: Pin) -> bool:
    """Whether an edge that `old` requires is the one that has moved to where `new` has it."""
    pattern = old.pattern
    if not old.required or (pattern.name, pattern.intervals[0].strand) != (gene.name, gene.strand):
        return False
    own, pinned = _edges(Hint.of_gene(gene, "")), _edges(new.pattern)
    for kind, position in _edges(pattern):
        alike = [(abs(nearest(genome, position, at) - at), at) for k, at in own if k == kind]
        distance, at = min(alike, default=(0, 0))
        if 0 < distance <= _NEAR and (kind, at) in pinned:
            return True
    return False


def _edges(hint: Hint) -> list[tuple[str, int]]:
    """Each boundary, with the label to its right or the end of the gene that it is."""
    inner = [(str(part.label), part.span.start) for part in hint.intervals[1:]]
    return (
        inner + [("left", hint.span.start)] * hint.opens + [("right", hint.span.end)] * hint.closes
    )


def _protein_gene(document: Document, id: int) -> Gene:
    gene, *others = runs_to_edit(document, id)
    if document.find(id).kind != "CDS":
        raise EditError(f"{gene.name} is no protein gene, and only those are decoded")
    if others:
        raise EditError(f"{gene.name} is in {len(others) + 1} pieces, and no predicted gene is")
    return gene


def _pattern(hint: Hint) -> Hint:
    return replace(hint, number=0, weight=1.0)


@lru_cache(maxsize=4)
def _model(used: ModelUsed) -> Model | None:
    if used.packed is None:
        return load_model(used.name) if used.name in MODEL_NAMES else None
    try:
        return unpack_model(used.packed, used.name)
    except InputError:
        return None


@lru_cache(maxsize=2)
def _library(used: ModelUsed) -> RnaLibrary:
    return unpack_library(used.packed or b"", used.name)


@cache
def _shipped_digest(name: str) -> str:
    return hashlib.sha256(shipped_model_bytes(name)).hexdigest()
