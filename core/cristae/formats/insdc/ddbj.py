"""The annotation table and the sequence file of DDBJ's Mass Submission System."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from anyascii import anyascii

from cristae.formats.cells import table_text
from cristae.formats.fasta import format_entry
from cristae.formats.insdc.sample_fields import ASSEMBLY_FIELDS
from cristae.formats.insdc.source import sample_in, source_of
from cristae.formats.insdc.submitter import Submitter
from cristae.genome import Feature, Qualifier, Record

ADDRESS = {
    "email": "email", "institute": "institution", "department": "department", "country": "country",
    "state": "state", "city": "city", "street": "street", "zip": "postal_code",
}  # fmt: skip
"""DDBJ's words for those of a submitter."""
_LINKS = {"bioproject": "project", "biosample": "biosample", "sra": "sequence read archive"}

_Block = tuple[str, str, Sequence[Qualifier]]
"""A feature, its location and its qualifiers."""


def format_sequences(records: Sequence[Record]) -> str:
    genomes = (record.genome for record in records)
    return "".join(f"{format_entry(each.name, '', each.sequence.lower())}//\n" for each in genomes)


def format_annotation(records: Sequence[Record], submitter: Submitter, day: date) -> str:
    """DDBJ has no gene features, and translates for itself unless a CDS has an exception."""
    rows = list(_rows("COMMON", _common(submitter, day))) if submitter.authors else []
    for record in records:
        rows += _rows(record.genome.name, _blocks(record))
    return table_text(rows)


def _rows(entry: str, blocks: Iterable[_Block]) -> Iterator[list[str]]:
    """An entry, a feature and a location stand only in their first row."""
    for kind, location, qualifiers in blocks:
        for key, value in qualifiers or [("", None)]:
            text = anyascii(value or "").replace('"', "'").replace("\\", "/")
            yield [entry, kind, location, key, text]
            entry = kind = location = ""


def _common(submitter: Submitter, day: date) -> Iterator[_Block]:
    authors = [("ab_name", each.cited) for each in submitter.authors]
    contact = "contact", " ".join(submitter.authors[0][::-1])
    address = [(key, getattr(submitter, own)) for key, own in ADDRESS.items()]
    yield "SUBMITTER", "", [*authors, contact, *(each for each in address if each[1])]
    title = "title", submitter.title or "Direct Submission"
    yield "REFERENCE", "", [title, *authors, ("year", str(day.year)), ("status", "Unpublished")]


def _blocks(record: Record) -> Iterator[_Block]:
    genome, sample = record.genome, sample_in(record)
    links = ((title, sample[key]) for key, title in _LINKS.items() if key in sample)
    if listed := [(title, each) for title, text in links for each in text.split(", ")]:
        yield "DBLINK", "", listed
    if made := [(title, sample[key]) for key, title in ASSEMBLY_FIELDS.items() if key in sample]:
        yield "ST_COMMENT", "", [("tagset_id", "Assembly-Data"), *made]
    if genome.circular:
        yield "TOPOLOGY", "", [("circular", None)]
    source = source_of(record)
    title = genome.description.replace(" mitochondrion,", " mitochondrial DNA,")
    others = (each for each in record.features if each is not source and each.kind != "gene")
    for feature in (source.without("db_xref").with_qualifier("ff_definition", title), *others):
        yield feature.kind, feature.location(genome), _qualifiers(feature)


def _qualifiers(feature: Feature) -> Sequence[Qualifier]:
    if not feature.has("exception"):
        feature = feature.without("translation")
    if feature.has("anticodon"):
        feature = feature.with_qualifier(
            "anticodon", re.sub(r",\s*seq:\w+", "", feature.get("anticodon"))
        )
    if feature.kind == "assembly_gap" and feature.get("estimated_length").isdigit():
        feature = feature.with_qualifier("estimated_length", "known")
    return feature.qualifiers
