"""Taking the evidence's side at one place, as one edit."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cristae.annotation.result import is_pieced
from cristae.curation import edits, structure
from cristae.curation.disputes.claims import Claim, compatible
from cristae.curation.disputes.gene_map import GeneMap
from cristae.curation.disputes.thresholds import HIGHEST_BONUS
from cristae.curation.disputes.values import Testimony
from cristae.curation.document import Change, Document
from cristae.decoding import Decoding
from cristae.decoding.differences import flaw
from cristae.errors import EditError, PinConflictError
from cristae.evaluation import counterpart
from cristae.genome import Feature, Gene, Genome, Span
from cristae.genome.frameshift import Frameshift
from cristae.hints import Hint, Pin
from cristae.hints.reads import Mismatch


class Siding(NamedTuple):
    """`caution` says what is now wrong with the gene, if the evidence makes no sound one."""

    change: Change
    caution: str = ""


def take_side(
    document: Document,
    decoding: Decoding,
    testimony: Testimony,
    words: Callable[[Testimony], str],
    shifts: Sequence[Frameshift] = (),
    described: Sequence[Feature] = (),
) -> Siding:
    """Make the annotation as a source has it at one place. `words` name the pin and the step.

    The claim is pinned, so that the prediction has it. A curated gene changes too, at that place
    alone. What no prediction can have is curated as it is stated. A base is corrected, which may
    mend one of the `shifts`, or is noted as edited. `described` are the predicted features.
    """
    testimony = _likeliest(decoding, testimony)
    claim, feature, title = testimony.says, testimony.feature, words(testimony)
    if isinstance(claim, Mismatch):
        if not (testimony.edited and testimony.gene):
            return Siding(edits.follow_reads(document, claim, shifts=shifts, described=described))
        document, id = _in_hand(document, testimony.gene, feature, described)
        return Siding(edits.toggle_edited_base(document, id, claim.position))

    genome, name = decoding.genome, f"Use the version of {testimony.source}: {title}"
    if claim.absent and feature:
        gone = edits.reject_proposal(document, feature) if feature.predicted else None
        return Siding((gone or edits.delete(document, feature.id))._replace(name=name))
    codes = claim.kind == "CDS" and (not feature or feature.codes)
    curated = bool(feature and not feature.predicted)
    stated = claim.outcome if claim.outcome and _has(genome, claim.outcome, claim) else None
    caution = _new_flaw(decoding, claim.gene, stated) if stated and codes else ""
    settled = None
    # No pin bears on a gene that was predicted apart from the decoder.
    if codes and not (curated and caution) and not (feature and is_pieced(feature)):
        with suppress(PinConflictError):
            document, settled = _pinned(document, decoding, testimony, claim, title)
    if settled and not curated:
        return Siding(Change(name, document))
    shape = stated or (_as_settled(genome, claim, settled) if settled else None)
    if shape and claim.target:
        document, id = _in_hand(document, claim.target, feature, described)
        run = feature.runs.index(claim.target) if feature else None
        change = edits.reshape(document, id, shape, run=run)
    elif shape:
        change = edits.create(document, claim.kind, shape)
    elif settled and feature and len(feature.runs) == 1:
        change, caution = edits.delete(document, feature.id), f"no {feature.name} is left"
    else:
        raise EditError(f"no gene that can be read through agrees with {testimony.source} here")
    return Siding(change._replace(name=name), caution)


def _likeliest(decoding: Decoding, testimony: Testimony) -> Testimony:
    """Of what a source says equally strongly, the one that the model prefers."""
    if not testimony.rivals:
        return testimony
    every, bonuses = (testimony, *testimony.rivals), decoding.bonuses
    pressed = {each.hints[0]: HIGHEST_BONUS for each in every}
    bonuses = replace(
        bonuses.updated({testimony.source: 1.0}), weights={**bonuses.weights, **pressed}
    )
    genes = GeneMap(decoding.genome, decoding.lattice.decode(bonuses, decoding.pins).genes)
    held = (e for e in every if isinstance(e.says, Claim) and not genes.breaks(e.says.pattern))
    return next(held, testimony)


def _pinned(
    document: Document, decoding: Decoding, testimony: Testimony, claim: Claim, title: str
) -> tuple[Document, Decoding]:
    """A second decision about one place takes back the first."""
    if testimony.predicted:
        return document, decoding
    genome, pattern = decoding.genome, replace(claim.pattern, group="pins")
    overruled = [
        pin
        for pin in document.pins
        if genome.overlap(pin.pattern.span, pattern.span)
        and (
            not compatible(genome, pin.pattern, pattern)
            if pin.required
            else pin.pattern.intervals == pattern.intervals
        )
    ]
    pin = Pin(f"{title}, as in {testimony.source}", pattern)
    held = [each for each in decoding.pins if each not in overruled]
    settled = decoding.lattice.decode(decoding.bonuses, [*held, pin])
    for each in overruled:
        document = edits.remove_pin(document, each).document
    return edits.add_pin(document, pin).document, settled


def _has(genome: Genome, gene: Gene, claim: Claim) -> bool:
    """In any frame, for a second edit may be needed to restore that."""
    parts = tuple(replace(part, phase=None) for part in claim.pattern.intervals)
    return not GeneMap(genome, [gene]).breaks(replace(claim.pattern, intervals=parts))


def _new_flaw(decoding: Decoding, old: Gene | None, new: Gene) -> str:
    """A gene in several runs, or with an odd start, has its flaw already and is none the worse."""
    genome, model = decoding.genome, decoding.lattice.model
    found = flaw(genome, new, model)
    known = old and found == flaw(genome, old, model)
    return f"{new.name} is no sound gene now: {found}" if found and not known else ""


def _as_settled(genome: Genome, claim: Claim, settled: Decoding) -> Gene | None:
    """The gene as the decoder has it around the claim, and if possible as it was elsewhere."""
    gene = claim.target
    if not (gene and (decoded := counterpart(genome, gene, settled.genes))):
        return None
    with suppress(EditError):
        local = structure.grafted(genome, gene, _part_around(genome, decoded, gene, claim))
        if _has(genome, local, claim) and not _new_flaw(settled, gene, local):
            return local
    return decoded


def _part_around(genome: Genome, decoded: Gene, gene: Gene, claim: Claim) -> Hint:
    """The decoded gene between the nearest exon edges that the curated one shares with it."""
    whole, span = Hint.of_gene(decoded, ""), claim.pattern.span
    middle = (whole.span.start + whole.span.end) // 2
    span = span.shifted(structure.nearest(genome, span.start, middle) - span.start)
    own = {genome.wrap(edge) for pair in structure.edges_of(gene) for edge in pair}
    lefts = [
        e.start for e in decoded.exons if genome.wrap(e.start) in own and e.start <= span.start
    ]
    rights = [e.end for e in decoded.exons if genome.wrap(e.end) in own and e.end >= span.end]
    start, end = max(lefts, default=whole.span.start), min(rights, default=whole.span.end)
    return whole.clipped(Span(start, end))


def _in_hand(
    document: Document, gene: Gene, feature: Feature | None, described: Sequence[Feature]
) -> tuple[Document, int]:
    """The document with the gene curated, and its id there."""
    if feature and not feature.predicted:
        return document, feature.id
    made = edits.adopt(document, feature) if feature else edits.promote(document, gene, described)
    assert made.subject is not None
    return made.document, made.subject
