"""The one writer: records to text and to files, in every format."""

import gzip
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from cristae.errors import CristaeError, InputError
from cristae.formats.fasta import format_cds, format_genomes, format_proteins
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.insdc.conventions import is_edited
from cristae.formats.insdc.embl import format_embl
from cristae.formats.insdc.genbank_writing import format_genbank
from cristae.formats.insdc.source_writing import format_submission
from cristae.formats.insdc.table_writing import format_feature_table
from cristae.formats.names import UNKNOWN_ORGANISM, listing
from cristae.formats.proteins import proteins_of
from cristae.formats.records import read_records
from cristae.formats.text import FilePath, stem_of, write_together
from cristae.genome import Record
from cristae.genome.remote import records_named


class OutputFormat(NamedTuple):
    """`beside` is the format of a second file that goes with it, if one does."""

    title: str
    text: Callable[[Sequence[Record]], str]
    other_endings: tuple[str, ...] = ()
    beside: str = ""


def _sequences(records: Sequence[Record]) -> str:
    return format_genomes([record.genome for record in records])


FORMATS = {
    "gb": OutputFormat("GenBank", format_genbank, ("gbk", "gbf", "gbff", "genbank")),
    "embl": OutputFormat("EMBL", format_embl, ("emb",)),
    "gff3": OutputFormat("GFF3", format_gff3, ("gff",)),
    "tbl": OutputFormat("Feature table", format_feature_table, beside="fsa"),
    "fsa": OutputFormat("Sequences to submit", format_submission),
    "faa": OutputFormat("Proteins", format_proteins),
    "fna": OutputFormat("Coding sequences", format_cds, ("ffn",)),
    "fa": OutputFormat("Sequences", _sequences, ("fasta",)),
}
"""By the usual ending of their files."""
ENDINGS = {end: name for name, each in FORMATS.items() for end in (name, *each.other_endings)}
"""The format that each ending names."""


def format_records(records: Sequence[Record], format: str, *, whole: bool = True) -> str:
    """Records as text, in a format that is named by its file ending, such as "gb" or "gff3".

    A `whole` GFF3 text ends with the sequences.
    """
    name = _format_named(format)
    text = FORMATS[name].text(records)
    return f"{text}##FASTA\n{_sequences(records)}" if whole and name == "gff3" else text


def write(
    records: Record | Iterable[Record],
    path: FilePath,
    format: str | None = None,
    *,
    overwrite: bool = False,
) -> list[Path]:
    """Write records in a format, by default that of the path's ending, and return the files.

    The endings are .gb, .embl, .gff3, .tbl, .faa (proteins), .fna (CDS) and .fa, and a further .gz
    compresses. A feature table gets its FASTA (.fsa) beside it: both are replaced, or neither.
    Unless `overwrite`, an .fsa that has other sequences and no table of its own is not replaced.
    """
    every = [records] if isinstance(records, Record) else list(records)
    files = files_for(path, format)
    for second in () if overwrite or _identity(path) else list(files)[1:]:
        if _would_lose_sequences(second, every):
            cause = f"this has other sequences, which the FASTA of {Path(path).name} would replace"
            raise InputError(f"{cause}; move it, or choose another name", second)
    write_together({file: _content(every, name, file) for file, name in files.items()})
    return list(files)


def files_for(path: FilePath, format: str | None = None) -> dict[Path, str]:
    """The files that `write` writes for a path, each with its format."""
    file = Path(path)
    name = _format_named(format or Path(file.name.lower().removesuffix(".gz")).suffix, file)
    if not (beside := FORMATS[name].beside):
        return {file: name}
    second = file.with_name(f"{stem_of(file)}.{beside}{'.gz' if _is_packed(file) else ''}")
    if second.name.lower() == file.name.lower():
        raise InputError(f"choose a name that ends in .{name}", file)
    return {file: name, second: beside}


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[FilePath]) -> None:
    """Refuse an output that is an input, under any name or link."""
    existing = {identity: path for path in outputs if (identity := _identity(path))}
    for identity in map(_identity, inputs if existing else ()):
        if identity and (path := existing.get(identity)):
            cause = "this is an input, so it is not overwritten; choose another place"
            raise InputError(cause, path)


def require_content(records: Sequence[Record], format: str) -> None:
    """Refuse to write proteins or coding sequences where there are none."""
    if format in ("faa", "fna") and not any(any(proteins_of(each)) for each in records):
        names = listing(each.genome.name for each in records)
        raise InputError(f"there is no CDS in {names}, so the file would be empty")


def submission_warnings(record: Record, legal: str) -> list[str]:
    """What NCBI needs with a feature table, and the record lacks. It is called `legal` there."""
    name, warnings = record.genome.name, []
    if all(each.kind == "source" for each in record.features):
        warnings.append(f"{name} has no feature, so its table is empty")
    if legal != name:
        warnings.append(f"NCBI takes no such name as {name}, so the table calls it {legal}")
    if record.organism in ("", UNKNOWN_ORGANISM):
        warnings.append(f"{name} names no organism; set [organism=] in the .fsa before submitting")
    if record.genome.code is None:
        warnings.append(f"{name} has no genetic code; add [mgcode=] to the .fsa before submitting")
    if any(map(is_edited, record.features)):
        warnings.append(
            f"{name} has edited genes, and NCBI translates a feature table without the edits; "
            "a submission (`cristae submit`) supplies the proteins"
        )
    for cds in (each for each in record.features if each.codes and records_named(each)):
        warnings.append(
            f"{name}: {cds.name} goes on in {', '.join(records_named(cds))}, which a feature table "
            "cannot say; it is partial there, and a note gives NCBI's staff its whole location"
        )
    return warnings


def _format_named(ending: str, file: Path | None = None) -> str:
    if (name := ENDINGS.get(ending.lower().removeprefix("."))) is None:
        known = ", ".join(f".{each}" for each in ENDINGS)
        raise InputError(f"the ending tells the format, and must be one of {known}", file)
    return name


def _is_packed(file: Path) -> bool:
    return file.suffix.lower() == ".gz"


def _content(records: Sequence[Record], format: str, file: Path) -> bytes:
    data = format_records(records, format).encode(errors="replace")
    return gzip.compress(data, mtime=0) if _is_packed(file) else data


def _would_lose_sequences(file: Path, records: Sequence[Record]) -> bool:
    if not _identity(file):
        return False
    try:
        there = {record.genome.sequence for record in read_records(file)}
    except CristaeError:
        return file.stat().st_size > 0
    return not there <= {record.genome.sequence for record in records}


def _identity(path: FilePath) -> tuple[int, int] | None:
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return None
    status = Path(path).stat()
    return status.st_dev, status.st_ino
