"""NCBI's five-column feature table. `fasta.format_submission` writes the sequences beside it."""

from collections.abc import Iterator, Sequence

from cristae.errors import InputError
from cristae.formats.insdc.flat_features import one_line, plain_key
from cristae.formats.names import one_word
from cristae.genome import Feature, Genome, Part, Record, Span
from cristae.genome.suspicion import LOW_QUALITY


def format_feature_table(records: Sequence[Record]) -> str:
    lines = []
    for record in records:
        genome = record.genome
        lines.append(f">Feature {one_word(genome.name)}")
        for feature in record.features:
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
    yield f"{first}\t{plain_key(feature.kind)}"
    yield from rest
    for key, value in feature.qualifiers:
        if key in ("anticodon", "transl_except"):
            value = "".join((value or "").split())
        if (key, value) == LOW_QUALITY:  # NCBI makes the qualifier from this exception.
            key = "exception"
        if key != "translation":  # NCBI translates for itself.
            yield f"\t\t\t{plain_key(key)}\t{one_line(value or '')}".rstrip()


def _interval(part: Part, genome: Genome) -> str:
    """The 5' end comes first, and takes < if it is open, on either strand."""
    start, stop = (part.span.start + 1, genome.wrap(part.span.end - 1) + 1)[:: part.strand]
    vague = bool(part.vague)
    opens, closes = (part.open_left or vague, part.open_right or vague)[:: part.strand]
    first = f"{'<' if opens else ''}{start}{'^' if part.between else ''}"
    return f"{first}\t{'>' if closes else ''}{stop}"
