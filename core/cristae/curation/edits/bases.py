"""Edits that correct the genome's own bases."""

import re
from dataclasses import replace

from cristae.curation.document import Change, Document
from cristae.curation.remedies import correction_text
from cristae.curation.renumbered_evidence import (
    renumbered_hint,
    renumbered_pin,
    renumbered_reads,
    renumbered_signal,
)
from cristae.curation.renumbering import renumbered_feature, renumbered_gene, renumbered_member
from cristae.errors import EditError
from cristae.genome import Genome
from cristae.genome.bases import IUPAC
from cristae.genome.correction import Correction
from cristae.genome.record import Header
from cristae.genome.replacement import Replacement, bases_at, common_ends
from cristae.hints.imported import ImportedAnnotation


def correct_bases(
    document: Document, start: int, count: int, bases: str, reason: str = ""
) -> Change:
    """Put `bases` in the place of `count` bases of the forward strand, from `start` on.

    With a count of 0 they are inserted before `start`, and with no bases those are deleted.
    Everything that has a place follows, and what has no base left is dropped. A gene that skipped
    or re-read bases to make up for the error is then read straight through.
    """
    return replace_bases(
        document, checked_replacement(document.genome, start, count, bases), reason
    )


def replace_bases(document: Document, change: Replacement, reason: str = "") -> Change:
    """`correct_bases`, for a replacement that is checked already."""
    if change.genome.sequence != document.genome.sequence:
        raise EditError("the sequence has changed since that correction was proposed")
    change = replace(change, genome=document.genome)
    title = correction_text(change.exact)
    return Change(title[0].upper() + title[1:], _renumbered(document, change, reason))


def take_back_correction(document: Document, correction: Correction) -> Change:
    """The bases become what they were. No feature is reshaped to make up for that."""
    if correction not in document.corrections:
        raise EditError("that correction is no longer there")
    change = correct_bases(document, correction.position, len(correction.now), correction.was)
    return change._replace(name=f"Take back the correction at {correction.position + 1:,}")


def checked_replacement(genome: Genome, start: int, count: int, bases: str) -> Replacement:
    """Raises EditError if it cannot be made. `bases` may have any case, U for T, and spaces."""
    bases, size = "".join(bases.split()).upper().replace("U", "T"), len(genome)
    if stray := re.search(f"[^{IUPAC}]", bases):
        raise EditError(f"{stray[0]!r} is not a base")
    start = start if start == size and not count else genome.wrap(start)
    if start < 0 or not 0 <= count <= size - (0 if genome.circular else start):
        raise EditError(f"those bases are not all on {genome.name}, which has {size:,}")
    if count == size and not bases:
        raise EditError(f"{genome.name} would have no base left")
    if bases_at(genome, start, count) == bases:
        raise EditError("that would change no base")
    return Replacement.narrowed(genome, start, count, bases)


def _renumbered(document: Document, change: Replacement, reason: str) -> Document:
    """The document on the genome that the replacement leaves."""
    genome = change.result
    # What rests over the origin of a linear genome must be right once it is a circle again.
    circle = replace(change, genome=replace(change.genome, circular=True))
    bare = replace(document, genome=genome, features=(), signals=(), reads=())
    features = (renumbered_feature(each, change, bare) for each in document.features)
    weights = document.bonuses.weights.items()
    moved_weights = {new: each for old, each in weights if (new := renumbered_hint(old, circle))}
    return replace(
        bare,
        header=_with_length(document.header, len(change.genome), len(genome)),
        features=tuple(filter(None, features)),
        hints=tuple(filter(None, (renumbered_hint(each, circle) for each in document.hints))),
        bonuses=replace(document.bonuses, weights=moved_weights),
        pins=tuple(filter(None, (renumbered_pin(each, circle) for each in document.pins))),
        reference=tuple(filter(None, (renumbered_gene(g, circle) for g in document.reference))),
        signals=tuple(renumbered_signal(each, change) for each in document.signals),
        reads=tuple(renumbered_reads(each, change) for each in document.reads),
        imported=tuple(_imported(each, circle) for each in document.imported),
        corrections=_listed(document.corrections, change.exact, reason),
    )


def _imported(annotation: ImportedAnnotation, change: Replacement) -> ImportedAnnotation:
    features = (renumbered_member(each, change) for each in annotation.features)
    return replace(annotation, features=tuple(filter(None, features)))


def _with_length(header: Header, old: int, new: int) -> Header:
    """A reference for the whole sequence states its length."""
    whole = re.compile(rf"(?<=\bbases 1 to ){old}\b")
    fields = ((k, whole.sub(str(new), t) if k == "REFERENCE" else t) for k, t in header.fields)
    return replace(header, fields=tuple(fields))


def _listed(
    earlier: tuple[Correction, ...], change: Replacement, reason: str
) -> tuple[Correction, ...]:
    """Corrections that meet become one, so that each can be taken back on its own."""
    genome, size = change.genome, len(change.genome)
    start, end = change.start, change.start + change.count
    listed, met = [], []
    for each in earlier:
        turns = (0, -size, size) if genome.circular else (0,)
        places = (each.position + turn for turn in turns)
        at = next((at for at in places if at <= end and start <= at + len(each.now)), None)
        if at is None:
            moved = change.growth if each.position > start else change.lead
            listed.append(replace(each, position=each.position + moved))
        else:
            met.append(replace(each, position=at))
    first = min([start, *(each.position for each in met)])
    last = max([end, *(each.position + len(each.now) for each in met)])
    was = now = bases_at(genome, first, last - first)
    now = now[: start - first] + change.bases + now[end - first :]
    for each in sorted(met, reverse=True):
        was = was[: each.position - first] + each.was + was[each.position - first + len(each.now) :]
    if was != now:
        left, right = common_ends(was, now)
        position, result = first + left + change.lead, change.result
        was, now = was[left : len(was) - right], now[left : len(now) - right]
        reasons = dict.fromkeys(filter(None, (*(each.reason for each in met), reason)))
        position = position if position == len(result) and not now else result.wrap(position)
        listed.append(Correction(position, was, now, "; ".join(reasons)))
    return tuple(sorted(listed))
