"""Writing GFF3. `gff3_records.py` reads it."""

from collections.abc import Iterator, Mapping, Sequence

from cristae.formats.gff3_rows import Line, feature_lines
from cristae.formats.gff3_text import escape, escape_seqid
from cristae.formats.names import Identifiers
from cristae.genome import FAMILIES, Gene, Genome, Record, Span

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
        if record.features:
            rows += feature_lines(record, identifiers)
        else:
            for gene in record.genes:
                rows += _features(gene, identifiers.claim(genome, gene.name), genome)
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
    }
    for key, value in notes.items():
        attributes.setdefault(escape(key), escape(value))
    return Line("region", Span(0, len(genome)), "+", attributes)


def _features(gene: Gene, identifier: str, genome: Genome) -> Iterator[Line]:
    strand, sure = gene.strand.symbol, gene.confidence
    name, transcript = escape(gene.name), f"{identifier}:mRNA"
    open_left, open_right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    shared = {"gene": name, "partial": "true" if open_left or open_right else ""}
    ranges = {
        "start_range": f".,{gene.span.start + 1}" if open_left else "",
        "end_range": f"{gene.span.end},." if open_right else "",
    }
    whole = sure.gene if sure else None
    attributes = {"ID": identifier, "Name": name, **shared, **ranges}
    yield Line("gene", gene.span, strand, attributes, whole)
    attributes = {"ID": transcript, "Parent": identifier, **shared, **ranges}
    yield Line("mRNA", gene.span, strand, attributes, whole)

    coding = {
        "ID": f"{identifier}:CDS",
        "Parent": transcript,
        **shared,
        "product": FAMILIES.get(gene.name, ""),
        "transl_table": str(genome.code or ""),
    }
    for index, (exon, phase) in enumerate(zip(gene.exons, gene.phases, strict=True)):
        yield Line("CDS", exon, strand, coding, sure.exons[index] if sure else None, phase)
    numbers = range(1, len(gene.exons))[:: gene.strand]
    for index, (intron, group) in enumerate(zip(gene.introns, gene.groups, strict=True)):
        attributes = {
            "ID": f"{identifier}:intron{numbers[index]}",
            "Parent": transcript,
            "gene": name,
            "group": group.value if group else "",
        }
        yield Line("intron", intron, strand, attributes, sure.introns[index] if sure else None)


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
