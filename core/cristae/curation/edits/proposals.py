"""Edits that bring predicted RNAs, ORFs and gaps to the curator."""

from collections.abc import Iterable

from cristae.curation.document import Change, Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.evidence import add_pin
from cristae.curation.edits.exons import reshape
from cristae.curation.edits.features import insert, set_status
from cristae.errors import EditError
from cristae.genome import Feature, Span, Status
from cristae.hints import Hint, Interval, Label, Pin

_ANY_LABEL = Label.EXON | Label.INTRON | Label.INTERGENIC


def standing_for(document: Document, proposal: Feature) -> Feature | None:
    """The curated version of a predicted feature: of its kind, and on half of the shorter one."""
    if proposal.codes and proposal.runs:
        # The span of a trans-spliced gene holds many others, so each run is asked for itself.
        return next(filter(None, (curated_for(document, run) for run in proposal.runs)), None)
    rivals = [
        (shared, each)
        for each in document.features
        if each.kind == proposal.kind
        and each.strand is proposal.strand
        and 2 * (shared := document.genome.overlap(each.span, proposal.span))
        >= min(len(each.span), len(proposal.span))
    ]
    return max(rivals, key=lambda rival: rival[0])[1] if rivals else None


def not_curated(document: Document, proposals: Iterable[Feature]) -> list[Feature]:
    """Those that still await a verdict: neither curated nor rejected."""
    gone = rejected_spans(document)
    return [p for p in proposals if p.span not in gone and not standing_for(document, p)]


def reject_proposal(document: Document, proposal: Feature) -> Change:
    """It is no longer offered, until its pin is removed.

    The pin allows every label, so the gene that hosts or overlaps the feature is not disturbed.
    """
    pattern = Hint((Interval(proposal.span, _ANY_LABEL),), "pins")
    change = add_pin(document, Pin(f"no {proposal.name}", pattern))
    return change._replace(name=f"Reject {proposal.name}")


def rejected_spans(document: Document) -> set[Span]:
    patterns = (pin.pattern for pin in document.pins if pin.required)
    return {each.span for each in patterns if each.intervals[0].label == _ANY_LABEL}


def adopt(document: Document, proposal: Feature) -> Change:
    """It becomes curated. If a curated feature stands for it, that one takes its exons."""
    if (old := standing_for(document, proposal)) and proposal.shape:
        change = reshape(document, old.id, proposal.shape)
    else:
        change = insert(document, proposal)
    return change._replace(name=f"Promote {proposal.name}")


def accept_proposals(document: Document, proposals: Iterable[Feature]) -> Change:
    """Accept each that nothing curated stands for. No curated feature changes."""
    if not (new := not_curated(document, proposals)):
        raise EditError("every predicted RNA and ORF is curated or rejected already")
    for each in new:
        document = insert(document, each).document
        document = set_status(document, document.features[-1].id, Status.ACCEPTED).document
    return Change(
        f"Accept {len(new)} RNAs and ORFs" if new[1:] else f"Accept {new[0].name}", document
    )
