"""The files that the shown record can be saved as."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cristae.curation import Document, edits
from cristae.errors import InputError
from cristae.formats.project import is_project
from cristae.formats.text import write_atomically
from cristae.formats.writing import FORMATS
from cristae.genome import Gene, Record


@dataclass(frozen=True)
class Export:
    """`endings` name the formats: that of the chosen file, then those of any beside it."""

    title: str
    endings: tuple[str, ...]

    def write(self, path: Path, record: Record) -> list[Path]:
        """In this format, whatever ending was typed. Returns the files."""
        files = [path, *(path.with_suffix(f".{ending}") for ending in self.endings[1:])]
        if len(set(files)) < len(files) or is_project(path):
            raise InputError(f"choose a name that ends in .{self.endings[0]}", path)
        # All are formatted first, so that a record that a format cannot hold leaves no file.
        texts = [FORMATS[ending]([record]) for ending in self.endings]
        for file, text in zip(files, texts, strict=True):
            write_atomically(file, text)
        return files


def record_of(document: Document, predicted: Sequence[Gene]) -> Record:
    """The curated features, and these genes too. On their own they keep their probabilities."""
    if all(each.kind == "source" for each in document.features):
        return replace(document.record(), genes=tuple(predicted))
    for gene in predicted:
        document = edits.create(document, "CDS", gene).document
    return document.record()


GENBANK = Export("GenBank", ("gb",))
EMBL = Export("EMBL", ("embl",))
GFF3 = Export("GFF3", ("gff3",))
TABLE = Export("Feature table", ("tbl", "fsa"))
PROTEINS = Export("Proteins", ("faa",))
CDS = Export("Coding sequences", ("fna",))
