"""Features and genes on a genome some of whose bases are replaced."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from cristae.curation.companions import reshaped
from cristae.curation.document import Document
from cristae.genome import Feature, Gene, Genome, Part, Qualifier, Span
from cristae.genome.feature import moved_qualifiers
from cristae.genome.feature_genes import retranslated
from cristae.genome.feature_location import parse_location
from cristae.genome.replacement import Replacement
from cristae.genome.runs import Gap, is_skip, parts_of
from cristae.genome.soundness import SHORTEST_INTRON
from cristae.genome.suspicion import skips_in, suspected_places, with_suspected
from cristae.genome.translation import edit_at, edited_bases, recoded_codon

REACH = 90
"""Bases between a frameshift and the error that made it. An alignment of distant proteins places
it only to within some codons, and the other frame seldom stays open for longer."""

_ANTICODON = re.compile(r"(\(\s*pos\s*:(.*?),\s*aa\s*:.*?,\s*seq\s*:\s*)\w+(\s*\))", re.DOTALL)
_SLIPPAGE = "ribosomal slippage"


def renumbered_feature(old: Feature, change: Replacement, after: Document) -> Feature | None:
    """With its companions and its translation. None if no base of it is left."""
    genome = after.genome
    if not (new := renumbered_member(old, change)):
        return None
    kept = (each for each in old.companions if not (edit_at(each) and change.touches(each.span)))
    new = replace(new, companions=tuple(filter(None, (renumbered_member(c, change) for c in kept))))
    if edited_bases(old, change.genome) and not edited_bases(new, genome):
        new = _without_exception(new, "RNA editing")
    if suspected := suspected_places(old, change.genome):
        new = with_suspected(new, genome, _still_broken(suspected, new, change))
    if _has_shift(old) and not _has_shift(new):
        new = _without_exception(
            new.without("ribosomal_slippage", "artificial_location"), _SLIPPAGE
        )
    if new.runs and len(new.parts) < len(old.parts):
        return reshaped(new, new.runs, after)
    if new.kind != "CDS" or new.bases(genome) == old.bases(change.genome):
        return new
    return retranslated(new, genome, after.clade) if new.runs else new.without("translation")


def renumbered_member(old: Feature, change: Replacement) -> Feature | None:
    """Its own parts and the places in its qualifiers, with nothing done about its companions."""
    before, genome = change.genome, change.result
    if old.kind == "source" and [part.span for part in old.parts] == [Span(0, len(before))]:
        return replace(old, parts=(replace(old.parts[0], span=Span(0, len(genome))),))
    if not (parts := _closed(old, change)):
        return None
    said = (each for each in old.qualifiers if not _recodes_changed_codon(each, old, change))
    qualifiers = moved_qualifiers(said, lambda places: _moved(places, change), before, genome)
    new = replace(old, parts=parts, qualifiers=qualifiers).placed(genome)
    if not any(change.distance(part.span.start, part.span.end) == 0 for part in old.parts):
        return new if len(parts) == len(old.parts) else _with_groups(new, old, change)
    if old.kind in ("gap", "assembly_gap"):
        return _with_gap_length(new, genome)
    if old.kind == "CDS" and old.partial_start and (lost := _lost_at_start(old, change)) % 3:
        new = new.with_qualifier("codon_start", str((old.phase - lost) % 3 + 1))
    return _with_groups(_with_anticodon(new, genome), old, change)


def renumbered_gene(gene: Gene, change: Replacement) -> Gene | None:
    """None if no base of it is left."""
    said = (("codon_start", str(gene.phase + 1)),)
    new = renumbered_member(Feature("CDS", parts_of([gene]), said).with_gene(gene), change)
    return new.shape if new else None


def closing_gap(gaps: Sequence[tuple[int, int]], change: Replacement) -> int | None:
    """Which of the gaps in a reading frame only made up for the error that is now corrected.

    A gap is where one exon ends and where the next begins, which is earlier if bases are re-read.
    """
    fitting = [
        (distance, index)
        for index, (start, end) in enumerate(gaps)
        if abs(end - start) < SHORTEST_INTRON
        and change.growth % 3
        and not (end - start + change.growth) % 3
        and (distance := change.distance(*sorted((start, end)))) <= REACH
    ]
    return min(fitting)[1] if fitting else None


def _moved(parts: Sequence[Part], change: Replacement) -> tuple[Part, ...]:
    return tuple(filter(None, (_moved_part(part, change) for part in parts)))


def _moved_part(part: Part, change: Replacement) -> Part | None:
    if part.remote:
        return part
    if part.between:
        site = change.right_edge(part.span.start + 1)
        beside = Span(site - 1, site + 1)
        return part.at(beside) if change.result.circular or change.result.holds(beside) else None
    span = change.span(part.span)
    return part.at(span) if span else None


def _closed(old: Feature, change: Replacement) -> tuple[Part, ...]:
    """Its parts, moved. Those that are left with nothing to part them become one."""
    pairs = list(pairwise(old.parts))
    inline = [n for n, gap in enumerate(old.gaps) if gap not in (Gap.TRANS, Gap.NONE)]
    inline = inline if old.runs and old.joined else []
    gaps = [_gap(*pairs[n]) for n in inline]
    places = (*(part.span for part in old.local_parts), *(s for g in gaps if (s := _short(*g))))
    inside = old.kind == "CDS" and any(_within(change, place) for place in places)
    closing = closing_gap(gaps, change) if inside else None
    parts = list(old.parts)
    for number, (index, (start, end)) in reversed(list(enumerate(zip(inline, gaps, strict=True)))):
        if number == closing or (start < end and not change.span(Span(start, end))):
            left, right = parts[index : index + 2][:: parts[index].strand]
            whole = Span(left.span.start, right.span.end)
            parts[index : index + 2] = [replace(left, span=whole, open_right=right.open_right)]
    if not (moved := list(_moved(parts, change))):
        return ()
    # An end stays open though the part that had it is gone.
    if old.partial_start:
        moved[0] = moved[0].opened(start=True, stop=moved[0].open_stop)
    if old.partial_stop:
        moved[-1] = moved[-1].opened(start=moved[-1].open_start, stop=True)
    return tuple(moved)


def _gap(first: Part, second: Part) -> tuple[int, int]:
    left, right = (first.span, second.span)[:: first.strand]
    return left.end, right.start


def _short(start: int, end: int) -> Span | None:
    """A gap that is too short for an intron, with a base on each side."""
    return Span(start - 1, end + 1) if 0 < end - start < SHORTEST_INTRON else None


def _within(change: Replacement, span: Span) -> bool:
    moved = change.span(span)
    return len(moved or ()) - len(span) == change.growth


def _still_broken(places: Sequence[Span], cds: Feature, change: Replacement) -> list[Span]:
    """The skips that the renumbered CDS still has, and the stops whose bases are as they were."""
    genome = change.result
    skips = [change.span(each) for each in places if is_skip(each)]
    stops = (change.span(each) for each in places if not (is_skip(each) or change.touches(each)))
    left = (s for s in skips_in(cds, genome) if any(genome.overlap(s, o) for o in skips if o))
    return [*left, *filter(None, stops)]


def _has_shift(feature: Feature) -> bool:
    return any(gap in (Gap.SKIP, Gap.REREAD) for gap in feature.gaps)


def _lost_at_start(cds: Feature, change: Replacement) -> int:
    """How many of its first bases are deleted."""
    lost = 0
    for part in cds.local_parts:
        for at in range(part.span.start, part.span.end)[:: part.strand]:
            if change.span(Span(at, at + 1)):
                return lost
            lost += 1
    return lost


def _recodes_changed_codon(qualifier: Qualifier, cds: Feature, change: Replacement) -> bool:
    if qualifier[0] != "transl_except":
        return False
    if not (recoding := recoded_codon(qualifier[1], cds, change.genome)):
        return False
    first = cds.phase + 3 * recoding.at
    changed = (cds.offset_of(change.start + n, change.genome) for n in range(change.count))
    return any(offset is not None and first <= offset < first + 3 for offset in changed)


def _without_exception(feature: Feature, reason: str) -> Feature:
    stated = (each.strip() for each in feature.get("exception").split(","))
    others = ", ".join(each for each in stated if each and each.lower() != reason.lower())
    return feature.with_qualifier("exception", others) if others else feature.without("exception")


def _with_groups(new: Feature, old: Feature, change: Replacement) -> Feature:
    """Each intron that is left keeps its group."""
    if not (old.groups and old.shape and new.shape):
        return new
    genome = change.result
    known = {
        genome.wrap(change.right_edge(intron.start)): group
        for intron, group in zip(old.shape.introns, old.shape.groups, strict=True)
    }
    return replace(new, groups=tuple(known.get(genome.wrap(i.start)) for i in new.shape.introns))


def _with_anticodon(feature: Feature, genome: Genome) -> Feature:
    """/anticodon spells its bases too."""
    if not (found := _ANTICODON.fullmatch(feature.get("anticodon"))):
        return feature
    try:
        bases = Feature("anticodon", parse_location(found[2], genome)).bases(genome)
    except ValueError:
        return feature  # Text that names no place cannot go out of step.
    if len(bases) != 3:
        return feature.without("anticodon")
    return feature.with_qualifier("anticodon", found[1] + bases.lower() + found[3])


def _with_gap_length(gap: Feature, genome: Genome) -> Feature | None:
    """None once its unknown bases are filled in."""
    if "N" not in (bases := gap.bases(genome)):
        return None
    stated = gap.get("estimated_length").isdigit()
    return gap.with_qualifier("estimated_length", str(len(bases))) if stated else gap
