"""Genomes and reference annotations from files in any format, told by their content."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.cells import plain_cells
from cristae.formats.dna import looks_like_dna
from cristae.formats.drafts.reading import GFA, flyes_table, is_fastg, parse_graph
from cristae.formats.fasta import parse_fasta
from cristae.formats.gff3.reading import annotated, coding_of, records_of
from cristae.formats.gff3.text import GffTable, split_fasta, split_table
from cristae.formats.insdc.embl import HEADLESS_EMBL, ID_LINE, parse_embl
from cristae.formats.insdc.genbank import parse_genbank
from cristae.formats.insdc.genbank_text import HEADLESS_GENBANK, LOCUS
from cristae.formats.insdc.table_reading import with_table
from cristae.formats.masterfile import MASTERFILE, parse_masterfile
from cristae.formats.mending import mended
from cristae.formats.names import OnError, listing, name_matcher
from cristae.formats.pairing import best_paired, files_beside
from cristae.formats.sequence_tables import as_fasta
from cristae.formats.text import FilePath, located, read_text, stem_of
from cristae.genome import Gene, Genome, Record

_FIRST_LINE = re.compile(r"^[^\S\n]*(##gff-version.*|[^#;\s].*)", re.MULTILINE)
_GFF3 = re.compile(r"##gff-version|(\S+\s+){3}\d+\s+\d+\s+\S+\s+[-+.?]\s|([^\t]*\t){3}\d+\t\d+\t")
_ONLY_SEQUENCE = "this file has only sequence; an annotation is GenBank, EMBL or GFF3"


def _parse_gff3(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    """Its rows and sequences refer to each other, so it is good or bad as a whole."""
    return records_of(split_table(text), default_name)


def _parse_named(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    try:
        return parse_fasta(as_fasta(text) or text, default_name, on_error=on_error)
    except InputError as error:
        raise type(error)(error.cause) from None  # Its line is none of the file's.


_PARSERS: dict[str, Callable[..., list[Record]]] = {
    "fasta": parse_fasta,
    "genbank": parse_genbank,
    "embl": parse_embl,
    "gff3": _parse_gff3,
    "masterfile": parse_masterfile,
    "graph": parse_graph,
    "named": _parse_named,
}
_BARE = ("fasta", "graph", "named")


def parse_records(text: str, default_name: str) -> list[Record]:
    """The records of text that holds its own sequences."""
    return _PARSERS[_format_of(text)](text, default_name)


def read_records(path: FilePath, *, on_error: OnError = None) -> list[Record]:
    """Every record of a FASTA, GenBank, EMBL or MFannot file, or GFF3 with a ##FASTA section.

    Of a GFA or FASTG graph, these are its simple circles and its other segments. A feature table,
    or other GFF3, takes its sequence from a FASTA file of the same stem beside it. With `on_error`,
    a bad record among good ones goes there and is left out. A repair draws an InputWarning.
    """

    def report(error: InputError) -> None:
        if on_error:
            on_error(type(error)(error.cause, path, error.line))

    text = plain_cells(read_text(path))
    with located(path):
        kind = _format_of(text)
        if _lacks_sequence(text, kind) and (kind == "table" or files_beside(path)):
            source, records = _paired(text, kind, path, None, bare_too=True)
            return mended(records, source)
        return _of_text(text, kind, path, report if on_error else None)


def read_annotated(
    path: FilePath, genome_path: FilePath | None = None, *, bare_too: bool = False
) -> list[Record]:
    """Records with their annotation, from GenBank, EMBL or GFF3.

    A GFF3 file without sequence takes it from `genome_path`, or else from a FASTA file of the
    same stem beside it. `bare_too` admits FASTA, and keeps sequences that have no rows.
    """
    text = plain_cells(read_text(path))
    with located(path):
        kind = _format_of(text)
        if kind in _BARE and not bare_too:
            raise InputError(_ONLY_SEQUENCE)
        if _lacks_sequence(text, kind) and (kind == "table" or genome_path or files_beside(path)):
            source, records = _paired(text, kind, path, genome_path, bare_too=bare_too)
            return mended(records, source)
        return _of_text(text, kind, path)


def lacks_sequence(path: FilePath) -> bool:
    """Whether it is an annotation that needs another file for its bases."""
    text = plain_cells(read_text(path))
    with located(path):
        return _lacks_sequence(text, _format_of(text))


def fasta_beside(path: FilePath) -> Path | None:
    """The one that an annotation without sequence is read with."""
    files = files_beside(path)
    with suppress(InputError):
        if files[1:]:
            text = plain_cells(read_text(path))
            if _lacks_sequence(text, kind := _format_of(text)):
                return _paired(text, kind, path, None)[0]
    return next(iter(files), None)


def _of_text(text: str, kind: str, path: FilePath, on_error: OnError = None) -> list[Record]:
    records = _PARSERS[kind](text, stem_of(path), on_error=on_error)
    if kind not in _BARE:
        return mended(records)
    stated = flyes_table(path) if kind == "fasta" else {}

    def as_flye_has_it(record: Record) -> Record:
        length, _, circular = stated.get(record.genome.name, (0, 0, True))
        if circular or length != len(record.genome):
            return record
        return replace(record, genome=replace(record.genome, circular=False))

    return list(map(as_flye_has_it, records))


def _lacks_sequence(text: str, kind: str) -> bool:
    return kind == "table" or (kind == "gff3" and ">" not in split_fasta(text)[1])


def _paired(
    text: str, kind: str, path: FilePath, genome_path: FilePath | None, *, bare_too: bool = False
) -> tuple[Path, list[Record]]:
    """The file that has the sequences, and the records."""
    if not (files := [Path(genome_path)] if genome_path else files_beside(path)):
        raise InputError(
            f"an NCBI feature table has no sequence; put {stem_of(path)}.fsa beside it, "
            "or give --genome"
        )
    table = split_table(text) if kind == "gff3" else None

    def annotate(source: Path) -> list[Record]:
        sequences = plain_cells(read_text(source))
        with located(source):
            if (own := _format_of(sequences)) == "table":
                raise InputError("this is a feature table, and its sequence is needed")
            records = _of_text(sequences, own, source)
        return _with_rows(table, records, source, bare_too) if table else with_table(text, records)

    return best_paired(files, annotate)


def _with_rows(
    table: GffTable, records: Sequence[Record], source: Path, bare_too: bool
) -> list[Record]:
    seqids = _seqids(table, [record.genome for record in records])
    matched = set(seqids.values())
    lost = [seqid for seqid, rows in table.rows.items() if rows and seqid not in matched]
    if lost and bare_too:
        raise InputError(f"{source} has no sequence for {listing(lost)}")
    return [
        annotated(record, table.rows[seqids[name]]) if name in seqids else record
        for record in records
        if (name := record.genome.name) in seqids or bare_too
    ]


def read_genes(path: FilePath, genomes: Sequence[Genome]) -> dict[str, tuple[Gene, ...]]:
    """The genes that an annotation file gives these genomes, by the genomes' names.

    A genome of which the file says nothing has no entry, but at least one must have.
    """
    return {name: record.genes for name, record in read_coding(path, genomes).items()}


def read_coding(path: FilePath, genomes: Sequence[Genome]) -> dict[str, Record]:
    """The same as records, which have the genes in pieces too. Other features may be left out."""
    found = _coding(path, genomes)
    return dict(zip(found, mended(found.values()), strict=True))


def _coding(path: FilePath, genomes: Sequence[Genome]) -> dict[str, Record]:
    text = plain_cells(read_text(path))
    with located(path):
        kind = _format_of(text)
        if kind in _BARE:
            raise InputError(_ONLY_SEQUENCE)
        if kind == "table":
            records = with_table(text, list(map(Record, genomes)))
            return {record.genome.name: record for record in records if record.features}
        if kind != "gff3":
            return _of_these_genomes(_PARSERS[kind](text, stem_of(path)), genomes)
        table = split_table(text)
        if ">" in table.fasta:
            return _of_these_genomes(records_of(table, stem_of(path)), genomes)
        seqids = _seqids(table, genomes)
        known = (genome for genome in genomes if genome.name in seqids)
        return {each.name: coding_of(table.rows[seqids[each.name]], each) for each in known}


def _format_of(text: str) -> str:
    first = _FIRST_LINE.search(text)
    if first is None:
        raise InputError("the file has only comments")
    line = first[1]
    if line.startswith(">Feature"):
        return "table"
    if is_fastg(line) or GFA.match(line):
        return "graph"
    if line.startswith(">"):
        return "masterfile" if MASTERFILE.search(text) else "fasta"
    if _GFF3.match(line):
        return "gff3"
    if ID_LINE.match(line):
        return "embl"
    if LOCUS.search(text):
        return "genbank"
    if ID_LINE.search(text):
        return "embl"
    if HEADLESS_EMBL.match(line):
        return "embl"
    if HEADLESS_GENBANK.match(line):
        return "genbank"
    if as_fasta(text):
        return "named"
    if looks_like_dna(line):
        return "fasta"
    raise InputError(
        f"this is not FASTA, GenBank, EMBL, GFF3, GFA or FASTG: it begins {line[:40]!r}"
    )


def _of_these_genomes(records: Sequence[Record], genomes: Sequence[Genome]) -> dict[str, Record]:
    by_name = {record.genome.name: record for record in records}
    by_sequence = {record.genome.sequence: record for record in records}
    genes, meant = {}, name_matcher(by_name)
    for genome in genomes:
        name = meant(genome.name)
        record = by_name[name] if name else by_sequence.get(genome.sequence)
        if record:
            require_same_sequence(record.genome, genome)
            # A genome that is treated as linear cannot hold the record's genes over the origin.
            held = (f for f in record.features if all(genome.holds(run.span) for run in f.runs))
            genes[genome.name] = Record(genome, features=held)
    if not genes:
        raise _no_match(list(by_name), genomes)
    return genes


def _seqids(table: GffTable, genomes: Sequence[Genome]) -> dict[str, str]:
    """The table's name for each genome that it annotates."""
    seqids, meant = {}, name_matcher(table.rows)
    for genome in genomes:
        if seqid := meant(genome.name):
            _require_length(seqid, table.lengths.get(seqid, len(genome)), genome)
            seqids[genome.name] = seqid
    if not seqids:
        raise _no_match(list(table.rows), genomes)
    return seqids


def _require_length(name: str, length: int, genome: Genome) -> None:
    if length != len(genome):
        raise InputError(
            f"the sequence differs: {name} has {length} bases here, "
            f"and the genome {genome.name} has {len(genome)}"
        )


def require_same_sequence(annotated: Genome, genome: Genome) -> None:
    _require_length(annotated.name, len(annotated), genome)
    if annotated.sequence != genome.sequence:
        pairs = enumerate(zip(annotated.sequence, genome.sequence, strict=True), 1)
        position = next(position for position, (one, other) in pairs if one != other)
        raise InputError(
            f"the sequence differs: {annotated.name} here is not the genome {genome.name}, "
            f"first at position {position}"
        )


def _no_match(names: Sequence[str], genomes: Sequence[Genome]) -> InputError:
    return InputError(
        f"no sequence matches: the file annotates {listing(names)}, "
        f"and the genomes are {listing(genome.name for genome in genomes)}"
    )
