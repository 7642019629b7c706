"""Writing GFF3. `reading.py` reads it."""

from collections.abc import Mapping, Sequence

from cristae.formats.gff3.plain_rows import plain_lines
from cristae.formats.gff3.text import escape, escape_seqid
from cristae.formats.gff3.verbatim_rows import Line, verbatim_lines
from cristae.formats.names import Identifiers
from cristae.genome import Record, Span

_SOURCE = "cristae"


def format_gff3(
    records: Sequence[Record], *, notes: Mapping[str, Mapping[str, str]] | None = None
) -> str:
    """Each record's annotation. `notes` has, by genome name, more attributes for its region row."""
    lines = ["##gff-version 3"]
    identifiers = Identifiers(records)
    for record in records:
        genome = record.genome
        seqid = escape_seqid(genome.name)
        rows = [_region(record, (notes or {}).get(genome.name, {}))]
        numbered = [*verbatim_lines(record, identifiers), *plain_lines(record, identifiers)]
        rows += (row for _, row in sorted(numbered, key=lambda each: each[0]))
        lines.append(f"##sequence-region {seqid} 1 {len(genome)}")
        lines += (_line(seqid, row) for row in rows)
    return "\n".join(lines) + "\n"


def _region(record: Record, notes: Mapping[str, str]) -> Line:
    genome, header = record.genome, record.header
    attributes = {
        "ID": escape(genome.name),
        # "false" is not a value that GFF3 allows, and a missing mark means circular to Cristae.
        **({"Is_circular": "true"} if genome.circular else {"topology": "linear"}),
        "transl_table": str(genome.code or ""),
        "organism": escape(record.organism),
        "molecule": escape(header.molecule),
        "division": escape(header.division),
        "date": escape(header.date),
        "header": ",".join(escape(f"{keyword}:{text}") for keyword, text in header.fields),
        "model": escape(record.model),
    }
    for key, value in notes.items():
        attributes[escape(key)] = attributes.get(escape(key)) or escape(value)
    return Line("region", Span(0, len(genome)), "+", attributes)


def _line(seqid: str, feature: Line) -> str:
    cells = (
        seqid,
        _SOURCE,
        feature.kind,
        feature.span.start + 1,
        feature.span.end,
        "." if feature.score is None else f"{feature.score:.3f}",
        feature.strand,
        "." if feature.phase is None else feature.phase,
        ";".join(f"{key}={value}" for key, value in feature.attributes.items() if value),
    )
    return "\t".join(map(str, cells))
