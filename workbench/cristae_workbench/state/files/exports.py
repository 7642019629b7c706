"""The files that the open records can be saved as."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from cristae.curation import Curated, Document, edits
from cristae.curation.edits.proposals import not_curated, rejected_spans
from cristae.curation.project_file import is_project
from cristae.errors import InputError
from cristae.formats.text import write_atomically
from cristae.formats.writing import FORMATS
from cristae.genome import Gene, Record
from cristae_workbench.state.review.entries import paired

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast


@dataclass(frozen=True)
class Export:
    """`endings` name the formats: that of the chosen file, then those of any beside it."""

    title: str
    endings: tuple[str, ...]

    def write(self, path: Path, records: Sequence[Record]) -> list[Path]:
        """In this format, whatever ending was typed. Returns the files."""
        files = [path, *(path.with_suffix(f".{ending}") for ending in self.endings[1:])]
        if len(set(files)) < len(files) or is_project(path):
            raise InputError(f"choose a name that ends in .{self.endings[0]}", path)
        # All are formatted first, so that a record that a format cannot hold leaves no file.
        texts = [FORMATS[ending](records) for ending in self.endings]
        for file, text in zip(files, texts, strict=True):
            write_atomically(file, text)
        return files


def uncurated(document: Document, forecast: Forecast) -> list[Curated | Gene]:
    """What is predicted where nothing is curated."""
    entries = paired(document, forecast.genes, not_curated(document, forecast.proposals))
    return [each.subject for each in entries if each.status is None]


def untouched(document: Document) -> bool:
    return all(each.kind == "source" for each in document.features) and not rejected_spans(document)


def record_of(document: Document, forecast: Forecast, *, predicted: bool) -> Record:
    """The curated features, and perhaps the `predicted` ones.

    With nothing curated it is the prediction, whose genes keep their probabilities.
    """
    # A record that has never been shown has not been told its code.
    document, whole = replace(document, genome=forecast.record.genome), forecast.record
    if untouched(document):
        features = (*document.record().features, *whole.features)
        return replace(whole, organism=document.organism, header=document.header, features=features)
    for each in uncurated(document, forecast) if predicted else ():
        if isinstance(each, Curated):
            document = edits.adopt(document, each).document
        else:
            document = edits.promote(document, each, forecast.described).document
    return document.record()


GENBANK = Export("GenBank", ("gb",))
EMBL = Export("EMBL", ("embl",))
GFF3 = Export("GFF3", ("gff3",))
TABLE = Export("Feature table", ("tbl", "fsa"))
PROTEINS = Export("Proteins", ("faa",))
CDS = Export("Coding sequences", ("fna",))
