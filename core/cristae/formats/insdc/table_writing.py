"""NCBI's five-column feature table. `source_writing` writes the sequences beside it."""

from collections.abc import Iterator, Sequence

from cristae.errors import InputError
from cristae.formats.insdc.conventions import acceptable, cut_at_splice_sites
from cristae.formats.insdc.flat_features import one_line, plain_key
from cristae.formats.insdc.table_reading import ALSO_TRANS_SPLICED, MINUS
from cristae.formats.names import legal_names
from cristae.genome import Feature, Genome, Part, Record, Span, Strand
from cristae.genome.codes import EDITED_START
from cristae.genome.feature_genes import with_unusual_start
from cristae.genome.suspicion import LOW_QUALITY

SUPPLIED = "gnl|cristae|"
"""How the /protein_id of a protein begins that is in the .pep file beside the table."""


def format_feature_table(records: Sequence[Record]) -> str:
    lines = []
    for record, name in zip(records, legal_names(records), strict=True):
        genome = record.genome
        lines.append(f">Feature {name}")
        for feature in cut_at_splice_sites(acceptable(record)).features:
            # NCBI makes the source of a whole sequence from the FASTA header.
            if feature.kind != "source" or feature.span != Span(0, len(genome)):
                lines += _lines(feature, genome)
    return "\n".join(lines) + "\n"


def _lines(feature: Feature, genome: Genome) -> Iterator[str]:
    if feature.parts != feature.local_parts:
        raise InputError(
            f"a feature table cannot hold the {feature.kind} at {feature.location(genome)} of "
            f"{genome.name}, which lies partly in another record"
        )
    first, *rest = (_interval(p, genome) for part in feature.parts for p in part.pieces(genome))
    # The numbers of one base show no direction, and NCBI reads a sixth column for that.
    lone = not rest and len(feature.span) == 1 and feature.strand is Strand.REVERSE
    yield f"{first}\t{plain_key(feature.kind)}" + (f"\t\t\t{MINUS}" if lone else "")
    yield from rest
    for key, value in _as_ncbi_needs(feature, genome).qualifiers:
        if key in ("anticodon", "transl_except"):
            value = "".join((value or "").split())
        if (key, value) == LOW_QUALITY:  # NCBI makes the qualifier from this exception.
            key = "exception"
        if key != "translation":  # NCBI translates for itself.
            yield f"\t\t\t{plain_key(key)}\t{one_line(value or '')}".rstrip()


def _as_ncbi_needs(feature: Feature, genome: Genome) -> Feature:
    """NCBI translates without the edits, so it must be told of a start that they make.

    That is not so if the CDS has a /protein_id under which its protein is supplied. NCBI also keeps
    /trans_splicing among the exceptions, and takes only one line of those.
    """
    if not (feature.codes and feature.has("exception")):
        return feature
    supplied = feature.get("protein_id").startswith(SUPPLIED)
    if genome.code and not supplied and feature.bases(genome).startswith(EDITED_START):
        feature = with_unusual_start(feature, genome)
    said = ", ".join(value or "" for key, value in feature.qualifiers if key == "exception")
    said = ALSO_TRANS_SPLICED + said if feature.has("trans_splicing") else said
    return feature.without("trans_splicing").with_qualifier("exception", said)


def _interval(part: Part, genome: Genome) -> str:
    """The 5' end comes first, and takes < if it is open, on either strand."""
    start, stop = (part.span.start + 1, genome.wrap(part.span.end - 1) + 1)[:: part.strand]
    vague = bool(part.vague)
    opens, closes = (part.open_left or vague, part.open_right or vague)[:: part.strand]
    first = f"{'<' if opens else ''}{start}{'^' if part.between else ''}"
    return f"{first}\t{'>' if closes else ''}{stop}"
