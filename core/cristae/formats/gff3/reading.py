"""Whole records from a GFF3 file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote

from cristae.errors import InputError
from cristae.formats.coding import organism_of, with_named_genes
from cristae.formats.dna import parse_code
from cristae.formats.fasta import parse_fasta
from cristae.formats.gff3.features import features_of, is_exact, is_region
from cristae.formats.gff3.genes import transcripts_of
from cristae.formats.gff3.implied import with_implied_cds
from cristae.formats.gff3.text import GffRow, GffTable
from cristae.formats.names import listing, name_matcher, one_word
from cristae.genome import Genome, Header, Record


def records_of(table: GffTable, default_name: str) -> list[Record]:
    """The sequences of the FASTA section, with what the rows say about each."""
    records = parse_fasta(table.fasta, default_name, first_line=table.fasta_line)
    if not records:
        raise InputError("this GFF3 file has no sequence (no ##FASTA section); give the genome")
    by_name = {record.genome.name: record for record in records}
    meant = name_matcher(by_name)
    for seqid, rows in table.rows.items():
        name = meant(one_word(seqid))
        if name is None:
            raise InputError(
                f"{seqid} has no sequence; the ##FASTA section has {listing(by_name)}",
                line=rows[0].line if rows else None,
            )
        by_name[name] = annotated(by_name[name], rows)
    return list(by_name.values())


def annotated(record: Record, rows: Sequence[GffRow]) -> Record:
    """A record with the annotation, and any topology, code and header, that its rows give."""
    genome, rows = _described(record.genome, rows), with_implied_cds(rows)
    transcripts = transcripts_of([row for row in rows if not is_exact(row)], genome)
    features = features_of(rows, transcripts, genome)
    region = next((row for row in rows if is_region(row, genome)), None)
    organism = (region and region.get("organism")) or organism_of(features) or record.organism
    header = _header(region) if region else Header()
    header = record.header if header == Header() else header
    return with_named_genes(Record(genome, None, organism, features, header))


def coding_of(rows: Sequence[GffRow], genome: Genome) -> Record:
    """The genes that the rows of one sequence describe, with those in pieces that Cristae wrote."""
    rows = with_implied_cds(rows)
    transcripts = transcripts_of([row for row in rows if not is_exact(row)], genome)
    stated = [row for row in rows if is_exact(row) and row.kind in ("CDS", "intron")]
    features = features_of(stated, transcripts, genome)
    return with_named_genes(Record(genome, features=features))


def _described(genome: Genome, rows: Sequence[GffRow]) -> Genome:
    circular = genome.circular
    for row in rows:
        if row.get("Is_circular") or (row.get("topology") and not is_exact(row)):
            circular = row.get("Is_circular").lower() == "true" or row.get("topology") == "circular"
    stating = [row for row in rows if row.get("transl_table")]
    codes = Counter(
        parse_code(row.get("transl_table").partition(",")[0], row.line)
        for row in [row for row in stating if is_region(row, genome)] or stating
    )
    code = codes.most_common(1)[0][0] if codes else genome.code
    return replace(genome, circular=circular, code=code)


def _header(region: GffRow) -> Header:
    items = (unquote(item).partition(":") for item in region.values("header"))
    fields = tuple((keyword, text) for keyword, colon, text in items if colon and keyword.isupper())
    return Header(fields, region.get("molecule"), region.get("division"), region.get("date"))
