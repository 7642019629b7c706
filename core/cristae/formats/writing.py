"""Records to files, in the format that a file's ending names."""

import gzip
from collections.abc import Callable, Sequence
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.fasta import format_cds, format_genomes, format_proteins, format_submission
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.insdc.embl import format_embl
from cristae.formats.insdc.genbank_writing import format_genbank
from cristae.formats.insdc.table_writing import format_feature_table
from cristae.formats.names import UNKNOWN_ORGANISM
from cristae.formats.text import FilePath, stem_of, write_together
from cristae.genome import Record


def _sequences(records: Sequence[Record]) -> str:
    return format_genomes([record.genome for record in records])


def _gff3_with_sequences(records: Sequence[Record]) -> str:
    return f"{format_gff3(records)}##FASTA\n{_sequences(records)}"


FORMATS: dict[str, Callable[[Sequence[Record]], str]] = {
    **dict.fromkeys(("gb", "gbk", "gbf", "gbff", "genbank"), format_genbank),
    **dict.fromkeys(("embl", "emb"), format_embl),
    **dict.fromkeys(("gff3", "gff"), _gff3_with_sequences),
    "tbl": format_feature_table,
    "fsa": format_submission,
    "faa": format_proteins,
    **dict.fromkeys(("fna", "ffn"), format_cds),
    **dict.fromkeys(("fa", "fasta"), _sequences),
}
"""By the file ending."""


def write_records(records: Sequence[Record], path: FilePath) -> list[Path]:
    """Write records in the format of the path's ending, and return the files written.

    A feature table (.tbl) gets its FASTA (.fsa) beside it. A further .gz compresses.
    """
    contents = {file: _content(records, file) for file in files_for(path)}
    write_together(contents)
    return list(contents)


def _content(records: Sequence[Record], file: Path) -> bytes:
    data = FORMATS[_ending(file)](records).encode(errors="replace")
    return gzip.compress(data, mtime=0) if file.suffix.lower() == ".gz" else data


def files_for(path: FilePath) -> list[Path]:
    """The files that `write_records` writes for a path, whose ending must be known."""
    file = Path(path)
    if _ending(file) != "tbl":
        return [file]
    return [file, file.with_name(f"{stem_of(file)}.fsa{'.gz' * (file.suffix.lower() == '.gz')}")]


def submission_warnings(record: Record) -> list[str]:
    """What NCBI needs with a feature table, and the record lacks."""
    name, warnings = record.genome.name, []
    if record.organism in ("", UNKNOWN_ORGANISM):
        warnings.append(f"{name} names no organism; set [organism=] in the .fsa before submitting")
    if record.genome.code is None:
        warnings.append(f"{name} has no genetic code; add [mgcode=] to the .fsa before submitting")
    return warnings


def _ending(file: Path) -> str:
    ending = Path(file.name.lower().removesuffix(".gz")).suffix[1:]
    if ending not in FORMATS:
        known = ", ".join(f".{each}" for each in FORMATS)
        raise InputError(f"the ending tells the format, and must be one of {known}", file)
    return ending
