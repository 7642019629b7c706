"""NCBI's five-column feature table. `fasta.format_submission` writes the sequences beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from cristae.errors import InputError
from cristae.formats.insdc.flat_features import one_line, plain_key
from cristae.formats.insdc.table_reading import ALSO_TRANS_SPLICED, MINUS
from cristae.formats.names import one_word
from cristae.genome import Feature, Genome, Part, Record, Span, Strand
from cristae.genome.codes import EDITED_START
from cristae.genome.feature_genes import with_unusual_start
from cristae.genome.marks import PART_NOTE
from cristae.genome.remote import records_named
from cristae.genome.suspicion import LOW_QUALITY


def format_feature_table(records: Sequence[Record]) -> str:
    lines = []
    for record in records:
        genome = record.genome
        lines.append(f">Feature {one_word(genome.name)}")
        for feature in record.features:
            # NCBI makes the source of a whole sequence from the FASTA header.
            if feature.kind != "source" or feature.span != Span(0, len(genome)):
                lines += (line for own in _held(feature, genome) for line in _lines(own, genome))
    return "\n".join(lines) + "\n"


def _held(feature: Feature, genome: Genome) -> Iterator[Feature]:
    """A table names no other record, so a trans-spliced gene ends where it leaves this one."""
    parts = list(takewhile(lambda part: not part.remote, feature.parts))
    if not (parts and records_named(feature) and feature.has("trans_splicing")):
        yield feature
        return
    rest = [part for part in feature.parts[len(parts) :] if not part.remote]
    parts[-1] = parts[-1].opened(start=parts[-1].open_start, stop=True)
    note = "note", f"trans-spliced across records: {feature.location(genome)}"
    own = feature if parts[1:] else feature.without("trans_splicing")
    yield replace(own, parts=tuple(parts), qualifiers=(*own.qualifiers, note))
    for part in rest if feature.kind == "CDS" else ():
        yield Feature("misc_feature", (part,), (("note", f"{PART_NOTE} {feature.name}"),))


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

    It also keeps /trans_splicing among the exceptions, and takes only one line of those.
    """
    if not (feature.codes and feature.has("exception")):
        return feature
    if genome.code and feature.bases(genome).startswith(EDITED_START):
        feature = with_unusual_start(feature, genome)
    if not feature.has("trans_splicing"):
        return feature
    first, *others = (value for key, value in feature.qualifiers if key == "exception")
    both = f"{ALSO_TRANS_SPLICED}{first}"
    return feature.without("trans_splicing").with_values("exception", [both, *others])


def _interval(part: Part, genome: Genome) -> str:
    """The 5' end comes first, and takes < if it is open, on either strand."""
    start, stop = (part.span.start + 1, genome.wrap(part.span.end - 1) + 1)[:: part.strand]
    vague = bool(part.vague)
    opens, closes = (part.open_left or vague, part.open_right or vague)[:: part.strand]
    first = f"{'<' if opens else ''}{start}{'^' if part.between else ''}"
    return f"{first}\t{'>' if closes else ''}{stop}"
