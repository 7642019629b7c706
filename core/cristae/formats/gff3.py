"""Writing GFF3. `records.py` reads it, through `gff3_text.py` and `gff3_genes.py`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cristae.formats.gff3_text import escape, escape_seqid
from cristae.formats.names import gene_ids
from cristae.genome import FAMILIES, Gene, Genome, Record, Span

_SOURCE = "cristae"


class _Feature(NamedTuple):
    """A row but for its sequence. Attributes are escaped already."""

    kind: str
    span: Span
    strand: str
    attributes: Mapping[str, str]
    score: float | None = None
    phase: int | None = None


def format_gff3(
    records: Sequence[Record], *, notes: Mapping[str, Mapping[str, str]] | None = None
) -> str:
    """The genes of each record. `notes` has, by genome name, more attributes for its region row."""
    lines = ["##gff-version 3"]
    for record, identifiers in zip(records, gene_ids(records), strict=True):
        genome = record.genome
        seqid = escape_seqid(genome.name)
        lines.append(f"##sequence-region {seqid} 1 {len(genome)}")
        lines.append(_line(seqid, _region(genome, (notes or {}).get(genome.name, {}))))
        for gene, identifier in zip(record.genes, identifiers, strict=True):
            lines += (_line(seqid, feature) for feature in _features(gene, identifier, genome))
    return "\n".join(lines) + "\n"


def _region(genome: Genome, notes: Mapping[str, str]) -> _Feature:
    attributes = {
        "ID": escape(genome.name),
        # "false" is not a value that GFF3 allows, and a missing mark means circular to Cristae.
        **({"Is_circular": "true"} if genome.circular else {"topology": "linear"}),
        "transl_table": str(genome.code or ""),
    }
    for key, value in notes.items():
        attributes.setdefault(escape(key), escape(value))
    return _Feature("region", Span(0, len(genome)), "+", attributes)


def _features(gene: Gene, identifier: str, genome: Genome) -> Iterator[_Feature]:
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
    yield _Feature("gene", gene.span, strand, attributes, whole)
    attributes = {"ID": transcript, "Parent": identifier, **shared, **ranges}
    yield _Feature("mRNA", gene.span, strand, attributes, whole)

    coding = {
        "ID": f"{identifier}:CDS",
        "Parent": transcript,
        **shared,
        "product": FAMILIES.get(gene.name, ""),
        "transl_table": str(genome.code or ""),
    }
    for index, (exon, phase) in enumerate(zip(gene.exons, gene.phases, strict=True)):
        yield _Feature("CDS", exon, strand, coding, sure.exons[index] if sure else None, phase)
    numbers = range(1, len(gene.exons))[:: gene.strand]
    for index, (intron, group) in enumerate(zip(gene.introns, gene.groups, strict=True)):
        attributes = {
            "ID": f"{identifier}:intron{numbers[index]}",
            "Parent": transcript,
            "gene": name,
            "group": group.value if group else "",
        }
        yield _Feature("intron", intron, strand, attributes, sure.introns[index] if sure else None)


def _line(seqid: str, feature: _Feature) -> str:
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
