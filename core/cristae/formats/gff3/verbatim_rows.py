"""Features as GFF3 rows, with nothing lost."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from cristae.formats.gff3.terms import IMPLIED, KEY, LOCATION, PIECE_OF, attributes_of, type_of
from cristae.formats.gff3.text import escape
from cristae.formats.names import Identifiers
from cristae.genome import Feature, Genome, Part, Record, Span
from cristae.genome.sequence import wrapped

_IN_A_GENE = ("CDS", "mRNA", "tRNA", "rRNA", "ncRNA", "tmRNA", "misc_RNA", "exon", "intron")


class Line(NamedTuple):
    """A row but for its sequence. Attributes are escaped already."""

    kind: str
    span: Span
    strand: str
    attributes: Mapping[str, str]
    score: float | None = None
    phase: int | None = None


def verbatim_lines(record: Record, identifiers: Identifiers) -> Iterator[tuple[int, Line]]:
    """The rows of the verbatim features, each after its feature's number.

    GFF3 wants a gene and an mRNA above each CDS. Those that are added for it are marked implied.
    A CDS in pieces has neither: its rows share an ID.
    """
    genome = record.genome
    features = {at: each.placed(genome) for at, each in enumerate(record.features) if each.verbatim}
    genes = {
        at: identifiers.claim(genome, each.name)
        for at, each in features.items()
        if each.kind == "gene"
    }
    hosts = [(features[at], own) for at, own in genes.items() if len(features[at].parts) == 1]
    sure = [each for each in features.values() if each.confidence and each.codes]
    transcripts: dict[Span, str] = {}
    for at, feature in features.items():
        parent = _host(feature, hosts) if feature.kind in _IN_A_GENE else ""
        if feature.kind != "CDS":
            if feature.kind == "intron":
                parent = transcripts.get(feature.span, parent)
            own = genes.get(at) or identifiers.claim(genome, f"{feature.name}.{feature.kind}")
            score = _score(feature, sure, genome)
            for line in _lines(feature, own, genome):
                yield at, _under(line, parent)._replace(score=score)
            continue
        name = feature.gene and feature.gene.name
        own = identifiers.claim(genome, f"{feature.name}.CDS")
        lines = list(_lines(feature, own, genome))
        # Validators follow the phase from left to right through a parent, so these can have none.
        if feature.has("trans_splicing") or not _in_line(feature):
            yield from ((at, line) for line in lines)
            continue
        implied = {"gene": escape(name or feature.name), IMPLIED: "true"}
        score = feature.confidence.gene if feature.confidence else None
        whole, strand, transcript = feature.span, feature.strand.symbol, f"{own}:mRNA"
        if not parent:
            parent = identifiers.claim(genome, name or feature.name)
            yield at, Line("gene", whole, strand, {"ID": parent, **implied}, score)
        yield (
            at,
            Line("mRNA", whole, strand, {"ID": transcript, "Parent": parent, **implied}, score),
        )
        yield from ((at, _under(line, transcript)) for line in lines)
        for intron in feature.gene.introns if feature.gene else ():
            transcripts.setdefault(intron, transcript)


def _score(feature: Feature, sure: Sequence[Feature], genome: Genome) -> float | None:
    """The confidence of a gene or an intron, if it is that of one of these CDS."""
    for cds in (each for each in sure if each.get("gene") == feature.get("gene")):
        assert cds.confidence
        if feature.kind == "gene" and cds.span == feature.span:
            return cds.confidence.gene
        introns = [wrapped(span, genome) for run in cds.local_runs for span in run.introns]
        if feature.kind == "intron" and feature.span in introns:
            own = cds.confidence.introns
            return own[introns.index(feature.span)] if cds.shape else cds.confidence.gene
    return None


def _under(line: Line, parent: str) -> Line:
    return line._replace(attributes={"ID": "", "Parent": parent, **line.attributes})


def _host(feature: Feature, genes: Sequence[tuple[Feature, str]]) -> str:
    """The ID of the smallest gene of the same name and strand that holds the feature."""
    span = feature.span
    fitting = [
        (len(gene.parts[0].span), identifier)
        for gene, identifier in genes
        if gene.parts[0].span.start <= span.start
        and span.end <= gene.parts[0].span.end
        and gene.strand is feature.strand
        and all(feature.get(key) in ("", gene.get(key)) for key in ("gene", "locus_tag"))
    ]
    return min(fitting)[1] if fitting else ""


def _in_line(feature: Feature) -> bool:
    """Whether the parts run along one strand, in order, and are all here."""
    parts = feature.parts[:: feature.strand]
    return all(part.strand is feature.strand and not part.remote for part in parts) and all(
        left.span.end <= right.span.start for left, right in pairwise(parts)
    )


def _lines(feature: Feature, identifier: str, genome: Genome) -> Iterator[Line]:
    parts = feature.parts[:: feature.strand]
    in_line = _in_line(feature)
    plain = (
        in_line
        and feature.joined
        and not any(part.between or part.vague for part in parts)
        and not any(left.open_right or right.open_left for left, right in pairwise(parts))
    )
    left, right = in_line and parts[0].open_left, in_line and parts[-1].open_right
    attributes = {
        KEY: escape(feature.kind),
        LOCATION: "" if plain else escape(feature.location(genome)),
        **attributes_of(feature.qualifiers),
        "partial": "true" if any(part.open_left or part.open_right for part in parts) else "",
        "start_range": f".,{feature.span.start + 1}" if left else "",
        "end_range": f"{feature.span.end},." if right else "",
    }
    phase, sure = feature.phase, feature.confidence if feature.codes else None
    scores = sure.exons[:: feature.strand] if sure and len(sure.exons) == len(parts) else ()
    lines = []
    # A feature that lies wholly in another record still needs a row to carry it.
    for number, part in enumerate(feature.parts if feature.local_parts else [Part(Span(0, 1))], 1):
        if not part.remote:
            piece = {"ID": f"{identifier}:{number}", PIECE_OF: identifier, "part": str(number)}
            if feature.kind == "CDS":
                piece = {"ID": identifier, "part": str(number)}
            own = {"ID": identifier} if in_line else piece
            span = part.span if in_line else wrapped(part.span, genome)
            score = scores[number - 1] if scores else None
            line = Line(type_of(feature.kind), span, part.strand.symbol, own | attributes, score)
            lines.append(line._replace(phase=phase if feature.kind == "CDS" else None))
        phase = (phase - len(part.span)) % 3
    yield from lines[:: feature.strand if in_line else 1]
