"""A prediction as plain GFF3 rows, with its probabilities as scores."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain

from cristae.formats.coding import group_in, wrapped
from cristae.formats.gff3.rows import Line
from cristae.formats.gff3.terms import attributes_of, type_of
from cristae.formats.gff3.text import escape
from cristae.formats.names import Identifiers
from cristae.genome import Gene, Genome, GenomeFeature, Record, Span, cds_of, gene_of

_IN_THE_COLUMNS = ("gene", "codon_start", "transl_table", "translation")
"""Qualifiers that the rows give in their own way, or that follow from them."""

Introns = Mapping[Span, GenomeFeature]


def prediction_lines(record: Record, identifiers: Identifiers) -> Iterator[Line]:
    """The rows of each gene together, in the order of the features."""
    genome = record.genome
    # Claimed first and in this order, so that the protein FASTA has the same IDs.
    genes: defaultdict[object, list[tuple[Gene, str]]] = defaultdict(list)
    for gene in record.genes:
        genes[gene.strand, gene.exons].append((gene, identifiers.claim(genome, gene.name)))
    introns = {each.span: each for each in record.features if each.kind == "intron"}
    for feature in record.features:
        shape = None if feature.kind in ("gene", "intron") else gene_of(feature, genome)
        if shape is None:
            continue
        if feature.kind == "CDS" and (known := genes[shape.strand, shape.exons]):
            yield from _protein(*known.pop(0), feature, introns, genome)
        elif feature.kind.endswith("RNA"):
            yield from _rna(
                shape, identifiers.claim(genome, _label(shape)), feature, introns, genome
            )
        elif feature.kind != "CDS":
            own = {"ID": identifiers.claim(genome, feature.kind), **_attributes(feature)}
            yield Line(type_of(feature.kind), shape.span, shape.strand.symbol, own)
    for gene, identifier in chain.from_iterable(genes.values()):
        yield from _protein(gene, identifier, cds_of(gene, genome), introns, genome)


def _label(rna: Gene) -> str:
    return rna.name.replace("(", "-").replace(")", "")


def _attributes(feature: GenomeFeature) -> dict[str, str]:
    return attributes_of(feature.without(*_IN_THE_COLUMNS).qualifiers)


def _ends(gene: Gene) -> tuple[dict[str, str], dict[str, str]]:
    """What all a gene's rows say, and what those that span the whole of it add."""
    left, right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    shared = {"gene": escape(gene.name), "partial": "true" if left or right else ""}
    ranges = {
        "start_range": f".,{gene.span.start + 1}" if left else "",
        "end_range": f"{gene.span.end},." if right else "",
    }
    return shared, shared | ranges


def _protein(
    gene: Gene, identifier: str, cds: GenomeFeature, introns: Introns, genome: Genome
) -> Iterator[Line]:
    strand, sure, transcript = gene.strand.symbol, gene.confidence, f"{identifier}:mRNA"
    shared, whole = _ends(gene)
    score = sure.gene if sure else None
    named = {"ID": identifier, "Name": escape(gene.name), **whole}
    yield Line("gene", gene.span, strand, named, score)
    yield Line("mRNA", gene.span, strand, {"ID": transcript, "Parent": identifier, **whole}, score)
    coding = {
        "ID": f"{identifier}:CDS",
        "Parent": transcript,
        **shared,
        "product": escape(cds.get("product")),
        "transl_table": str(genome.code or ""),
        **_attributes(cds.without("product")),
    }
    for index, (exon, phase) in enumerate(zip(gene.exons, gene.phases, strict=True)):
        yield Line("CDS", exon, strand, coding, sure.exons[index] if sure else None, phase)
    yield from _introns(gene, identifier, transcript, introns, genome)


def _rna(
    shape: Gene, identifier: str, feature: GenomeFeature, introns: Introns, genome: Genome
) -> Iterator[Line]:
    strand, transcript = shape.strand.symbol, f"{identifier}:{feature.kind}"
    whole = _ends(shape)[1]
    yield Line("gene", shape.span, strand, {"ID": identifier, "Name": escape(shape.name), **whole})
    own = {"ID": transcript, "Parent": identifier, **whole, **_attributes(feature)}
    yield Line(feature.kind, shape.span, strand, own)
    for exon in shape.exons if shape.introns else ():
        yield Line("exon", exon, strand, {"Parent": transcript, "gene": escape(shape.name)})
    yield from _introns(shape, identifier, transcript, introns, genome)


def _introns(
    gene: Gene, identifier: str, transcript: str, introns: Introns, genome: Genome
) -> Iterator[Line]:
    numbers, sure = range(1, len(gene.exons))[:: gene.strand], gene.confidence
    for index, (span, group) in enumerate(zip(gene.introns, gene.groups, strict=True)):
        name = ""
        if feature := introns.get(wrapped(span, genome)):
            name, group = feature.get("standard_name"), group or group_in(feature.get("note"))
        attributes = {
            "ID": f"{identifier}:intron{numbers[index]}",
            "Parent": transcript,
            "Name": escape(name),
            "gene": escape(gene.name),
            "group": group.value if group else "",
            "standard_name": escape(name),
        }
        score = sure.introns[index] if sure else None
        yield Line("intron", span, gene.strand.symbol, attributes, score)
