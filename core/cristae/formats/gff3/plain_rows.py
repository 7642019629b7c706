"""Cristae's own genes as plain GFF3 rows, with their probabilities as scores."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from cristae.formats.coding import group_in
from cristae.formats.gff3.terms import attributes_of, type_of
from cristae.formats.gff3.text import escape
from cristae.formats.gff3.verbatim_rows import Line
from cristae.formats.names import Identifiers
from cristae.genome import Feature, Gene, Genome, Record, Span
from cristae.genome.feature_genes import OF_THE_GENE
from cristae.genome.runs import is_skip
from cristae.genome.sequence import wrapped

_IN_THE_COLUMNS = ("gene", "codon_start", "transl_table", "translation")
"""Qualifiers that the rows give in their own way, or that follow from them."""
_GROUP_NOTE = re.compile("group II? intron")

Introns = Mapping[Span, Feature]


def plain_lines(record: Record, identifiers: Identifiers) -> Iterator[tuple[int, Line]]:
    """The rows of the features that are not verbatim, each after its feature's number."""
    genome = record.genome
    features = {at: each for at, each in enumerate(record.features) if not each.verbatim}
    # Claimed first and in this order, so that the protein FASTA has the same IDs.
    ids = {at: identifiers.claim(genome, f.gene.name) for at, f in features.items() if f.gene}
    introns = {each.span: each for each in features.values() if each.kind == "intron"}
    for at, feature in features.items():
        if feature.kind in ("gene", "intron") or not (shape := feature.shape):
            continue
        shape = replace(shape, name=feature.get("gene") or shape.name)
        if feature.gene:
            lines = _protein(shape, ids[at], feature, introns, genome)
        elif feature.kind.endswith("RNA"):
            lines = _rna(shape, identifiers.claim(genome, _label(shape)), feature, introns, genome)
        else:
            own = {"ID": identifiers.claim(genome, feature.kind), **_attributes(feature)}
            lines = iter([Line(type_of(feature.kind), shape.span, shape.strand.symbol, own)])
        yield from ((at, line) for line in lines)


def fits_plain_rows(feature: Feature) -> bool:
    """Whether plain rows would lose nothing of a feature and its companions."""
    shape = feature.shape
    if not (shape and feature.joined) or feature.pseudo or feature.has("exception"):
        return False
    if not (feature.gene or feature.kind.endswith("RNA")):
        whole = not (shape.introns or shape.partial_start or shape.partial_stop)
        return whole and feature.kind not in ("gene", "intron") and not feature.has("gene")

    def restates(companion: Feature) -> bool:
        places = {"gene": [shape.span], "intron": shape.introns}.get(companion.kind, ())
        own = companion.without("number", "standard_name").qualifiers
        others = (
            each for each in own if each[0] not in OF_THE_GENE or each not in feature.qualifiers
        )
        plain = all(key == "note" and _GROUP_NOTE.fullmatch(text or "") for key, text in others)
        return plain and any(len(place) == len(companion.span) for place in places)

    names = [text for key, text in feature.qualifiers if key == "gene"]
    return len(names) == 1 and all(map(restates, feature.companions))


def _label(rna: Gene) -> str:
    return rna.name.replace("(", "-").replace(")", "")


def _attributes(feature: Feature) -> dict[str, str]:
    return attributes_of(feature.without(*_IN_THE_COLUMNS).qualifiers)


def _of_the_gene(feature: Feature) -> dict[str, str]:
    return attributes_of(q for q in feature.without("gene").qualifiers if q[0] in OF_THE_GENE)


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
    gene: Gene, identifier: str, cds: Feature, introns: Introns, genome: Genome
) -> Iterator[Line]:
    strand, sure, transcript = gene.strand.symbol, gene.confidence, f"{identifier}:mRNA"
    shared, whole = _ends(gene)
    score = sure.gene if sure else None
    named = {"ID": identifier, "Name": escape(gene.name), **whole, **_of_the_gene(cds)}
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
    shape: Gene, identifier: str, feature: Feature, introns: Introns, genome: Genome
) -> Iterator[Line]:
    strand, transcript = shape.strand.symbol, f"{identifier}:{feature.kind}"
    whole = _ends(shape)[1]
    named = {"ID": identifier, "Name": escape(shape.name), **whole, **_of_the_gene(feature)}
    score = feature.confidence.gene if feature.confidence else None
    yield Line("gene", shape.span, strand, named, score)
    own = {"ID": transcript, "Parent": identifier, **whole, **_attributes(feature)}
    yield Line(feature.kind, shape.span, strand, own, score)
    for exon in shape.exons if shape.introns else ():
        yield Line("exon", exon, strand, {"Parent": transcript, "gene": escape(shape.name)})
    yield from _introns(replace(shape, confidence=None), identifier, transcript, introns, genome)


def _introns(
    gene: Gene, identifier: str, transcript: str, introns: Introns, genome: Genome
) -> Iterator[Line]:
    numbers, sure = range(1, len(gene.exons))[:: gene.strand], gene.confidence
    for index, (span, group) in enumerate(zip(gene.introns, gene.groups, strict=True)):
        if is_skip(span):
            continue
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
