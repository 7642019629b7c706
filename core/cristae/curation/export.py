"""What an export of a project holds. The window and the command line both ask here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.annotation.result import Annotation
from cristae.curation.document import Document
from cristae.curation.edits.features import ranked
from cristae.curation.edits.proposals import not_curated, rejected_spans
from cristae.curation.samples import submitter_of, with_details
from cristae.genome import Feature, Record
from cristae.genome.gene import structure_of

Source = tuple[Document, Annotation | None]
"""A document, and what is predicted for it."""
_MOST_PLACES = 5


def is_untouched(documents: Iterable[Document]) -> bool:
    """Whether nothing is curated or rejected, so that there is only the prediction to export."""
    return not any(
        rejected_spans(document) or any(each.kind != "source" for each in document.features)
        for document in documents
    )


def uncurated(document: Document, annotation: Annotation | None) -> list[Feature]:
    """What is predicted where nothing is curated."""
    return not_curated(document, annotation.described) if annotation else []


def correction_notice(document: Document) -> str:
    """That an export's sequence is not the one that was opened. Empty if no base is corrected."""
    if not (corrections := document.corrections):
        return ""
    places = [f"{each.position + 1:,}" for each in corrections[:_MOST_PLACES]]
    places += ["…"] if corrections[_MOST_PLACES:] else []
    text = f"the sequence differs from the file that was opened: corrected at {', '.join(places)}"
    if growth := sum(len(each.now) - len(each.was) for each in corrections):
        text += f". Its length has changed by {growth:+,}, so later positions differ too"
    return text


def records_of(sources: Sequence[Source], *, predicted: bool) -> list[Record]:
    """The curated features of each document, and if `predicted` the uncurated ones too.

    A gene that Cristae made has its probabilities as long as it is the predicted one.
    """
    submitter, records = submitter_of(document for document, _ in sources), []
    for document, annotation in sources:
        record = plain_record(document, annotation, predicted=predicted)
        if document.sample or submitter:  # Otherwise an opened record leaves as it came.
            record = with_details(record, document, submitter)
        records.append(record)
    return records


def plain_record(document: Document, annotation: Annotation | None, *, predicted: bool) -> Record:
    """Without what was entered of its sample and its authors."""
    if annotation is None:
        return document.record()
    chances = {structure_of(gene): gene.confidence for gene in annotation.genes}
    pieced = {cds.parts: cds.confidence for cds in annotation.pieced}

    def weighed(feature: Feature) -> Feature:
        sure = feature.gene and chances.get(structure_of(feature.gene))
        sure = sure or (pieced.get(feature.parts) if feature.codes else None)
        return replace(feature, confidence=sure) if sure and not feature.verbatim else feature

    added = ranked(document, uncurated(document, annotation)) if predicted else []
    features = [*map(weighed, document.features), *added]
    record, own = document.record(features), any(not each.verbatim for each in features)
    # A record that has never been shown has not been told its code.
    genome = annotation.record.genome
    return replace(record, genome=genome, model=annotation.record.model if own else "")
