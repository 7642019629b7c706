"""What a CDS says of the frameshifts and in-frame stops in it that are only suspected.

Each has a note with its place, which follows the bases as the place of an /anticodon does. A skip
or a /transl_except with no such note is taken for real.
"""

from collections.abc import Iterable
from dataclasses import replace

from cristae.errors import InputError
from cristae.genome.feature import SUSPECTED, Feature, Qualifier
from cristae.genome.feature_location import Part, format_location, parse_location, placed
from cristae.genome.location import Span
from cristae.genome.runs import is_skip
from cristae.genome.sequence import Genome, wrapped
from cristae.genome.translation import recoded_codon

_ARTIFICIAL = ("artificial_location", "low-quality sequence region")
"""INSDC's words for a location that is made to fit an error in the sequence."""
_CODON = 3


def suspected_places(cds: Feature, genome: Genome) -> tuple[Span, ...]:
    """The skipped bases and the stops that it notes as suspected, and that it still has."""
    noted = (_noted_place(each, genome) for each in cds.qualifiers)
    return tuple(
        place
        for place in noted
        if place and (_is_skipped(place, cds, genome) or _is_recoded(place, cds, genome))
    )


def with_suspected(cds: Feature, genome: Genome, places: Iterable[Span]) -> Feature:
    """With these places noted as suspected, and no others. Its /translation is left alone.

    A place is skipped bases, or else a stop codon, which gets a /transl_except. A stop that is no
    longer suspected keeps that.
    """
    kept = [q for q in cds.qualifiers if q != _ARTIFICIAL and not _noted_place(q, genome)]
    for place in places:
        text = format_location([Part(place, cds.strand)], genome)
        if _is_skipped(place, cds, genome):
            kept += [] if _ARTIFICIAL in kept else [_ARTIFICIAL]
            kept.append(("note", f"suspected frameshift at {text}"))
        elif codon := _codon_at(place, cds, genome):
            if not _is_recoded(place, cds, genome):
                kept.append(("transl_except", f"(pos:{format_location(codon, genome)},aa:OTHER)"))
            kept.append(("note", f"suspected in-frame stop at {text}"))
    return cds if tuple(kept) == cds.qualifiers else replace(cds, qualifiers=tuple(kept))


def without_stale_suspicion(cds: Feature, genome: Genome) -> Feature:
    """For a CDS whose parts or bases have changed."""
    places = suspected_places(cds, genome)
    noted = sum(bool(_noted_place(each, genome)) for each in cds.qualifiers)
    return cds if len(places) == noted else with_suspected(cds, genome, places)


def _noted_place(qualifier: Qualifier, genome: Genome) -> Span | None:
    key, text = qualifier
    if key != "note" or not (found := SUSPECTED.fullmatch(text or "")):
        return None
    try:
        return wrapped(placed(parse_location(found[2], genome), genome)[0].span, genome)
    except InputError:
        return None


def _is_skipped(place: Span, cds: Feature, genome: Genome) -> bool:
    gaps = (gap for run in cds.runs for gap in run.introns)
    return any(is_skip(gap) and genome.overlap(gap, place) for gap in gaps)


def _codon_number(place: Span, cds: Feature, genome: Genome) -> int | None:
    offset = cds.offset_of(place.start, genome)
    return None if offset is None or offset < cds.phase else (offset - cds.phase) // _CODON


def _is_recoded(place: Span, cds: Feature, genome: Genome) -> bool:
    said = (
        recoded_codon(text, cds, genome) for key, text in cds.qualifiers if key == "transl_except"
    )
    return any(each and each.at == _codon_number(place, cds, genome) for each in said)


def _codon_at(place: Span, cds: Feature, genome: Genome) -> list[Part]:
    """From 5' to 3'. An intron may lie in it."""
    if (number := _codon_number(place, cds, genome)) is None:
        return []
    first, parts = cds.phase + _CODON * number, []
    for part in cds.local_parts:
        low, high = max(first, 0), min(first + _CODON, len(part.span))
        if low < high:
            start = part.span.start + low if part.strand > 0 else part.span.end - high
            parts.append(Part(Span(start, start + high - low), part.strand))
        first -= len(part.span)
    return parts
