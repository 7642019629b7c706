"""Edits that bring what was not decoded, such as RNAs, ORFs and genes in pieces, to the curator."""

from collections.abc import Iterable, Sequence
from itertools import filterfalse

from cristae.annotation.result import is_pieced
from cristae.curation.companions import reshaped
from cristae.curation.document import Change, Document
from cristae.curation.edits.adoption import version_among
from cristae.curation.edits.evidence import add_pin
from cristae.curation.edits.exons import reshape
from cristae.curation.edits.features import delete, insert, set_qualifier, set_status, stored
from cristae.curation.edits.recoding import read_as_predicted
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Genome, Span, Status
from cristae.hints import Hint, Interval, Label, Pin

_ANY_LABEL = Label.EXON | Label.INTRON | Label.INTERGENIC
NO_GENE = "no gene at "
"""Begins the title of the pin that rejects a decoded gene."""
_KIND_WORDS = {"tRNA": "tRNA", "rRNA": "rRNA", "CDS": "ORF"}


def standing_for(document: Document, proposal: Feature) -> Feature | None:
    """The curated version of a predicted feature."""
    return standing_among(document.features, proposal, document.genome)


def standing_among(
    features: Sequence[Feature], proposal: Feature, genome: Genome
) -> Feature | None:
    """Another version of it. But for a CDS, that is of its kind, and on half of the shorter one."""
    if proposal.codes and proposal.local_runs:
        versions = (version_among(features, run, genome) for run in proposal.local_runs)
        return next(filter(None, versions), None)
    rivals = [
        (shared, each)
        for each in features
        if each.kind == proposal.kind
        and each.strand is proposal.strand
        and 2 * (shared := genome.overlap(each.span, proposal.span))
        >= min(len(each.span), len(proposal.span))
    ]
    return max(rivals, key=lambda rival: rival[0])[1] if rivals else None


def not_curated(document: Document, proposals: Iterable[Feature]) -> list[Feature]:
    """Those that still await a verdict: neither curated nor rejected."""
    return [each for each in not_rejected(document, proposals) if not standing_for(document, each)]


def not_rejected(document: Document, proposals: Iterable[Feature]) -> list[Feature]:
    gone = rejected_spans(document)
    return [each for each in proposals if _pinned_span(each) not in gone]


def _pinned_span(proposal: Feature) -> Span:
    """The pieces of a gene may lie all round the circle, so its first one stands for it."""
    return (proposal.local_runs or [proposal])[0].span


def reject_proposal(document: Document, proposal: Feature) -> Change:
    """It is no longer offered, until its pin is removed.

    The pin allows every label, so the gene that hosts or overlaps the feature is not disturbed.
    """
    pattern = Hint((Interval(_pinned_span(proposal), _ANY_LABEL),), "pins")
    change = add_pin(document, Pin(f"no {proposal.name}", pattern))
    return change._replace(name=f"Reject {proposal.name}")


def reject_gene(document: Document, gene: Gene) -> Change:
    """For a decoded one. Forbidding it would only bring its runner-up, a few bases different."""
    first, last = (document.genome.wrap(at) + 1 for at in (gene.span.start, gene.span.end - 1))
    empty = Hint((Interval(gene.span, Label.INTERGENIC),), "pins")
    change = add_pin(document, Pin(f"{NO_GENE}{gene.name}, {first:,}\u2013{last:,}", empty))
    return change._replace(name=f"Reject {gene.name}")


def rejected_name(pin: Pin) -> str:
    """The gene, RNA or ORF that it rejects, if it does."""
    labels = [each.label for each in pin.pattern.intervals] if pin.required else []
    if labels == [Label.INTERGENIC] and pin.title.startswith(NO_GENE):
        return pin.title.removeprefix(NO_GENE).partition(", ")[0]
    return pin.title.removeprefix("no ") if labels == [_ANY_LABEL] else ""


def rejected_spans(document: Document) -> set[Span]:
    patterns = (pin.pattern for pin in document.pins if pin.required)
    return {each.span for each in patterns if each.intervals[0].label == _ANY_LABEL}


def adopt(document: Document, proposal: Feature) -> Change:
    """It becomes curated. If a curated feature stands for it, that one takes its exons."""
    old = standing_for(document, proposal)
    if old and old.shape and proposal.shape:
        change = reshape(document, old.id, proposal.shape)
    elif old and old.runs and proposal.codes and proposal.runs:
        splicing = [None] if proposal.has("trans_splicing") else []
        document = set_qualifier(document, old.id, "trans_splicing", splicing).document
        change = stored(document, reshaped(document.find(old.id), proposal.runs, document), "")
    elif old and proposal.codes:  # One of the two goes on in another record.
        return adopt(delete(document, old.id).document, proposal)
    else:
        change = insert(document, proposal)
    if old:
        change = read_as_predicted(change, old, proposal)
    return change._replace(name=f"Use this {proposal.name}")


def accept_proposals(document: Document, proposals: Iterable[Feature]) -> Change:
    """Accept each that nothing curated stands for, but no gene. No curated feature changes.

    Given only those of one kind, such as the tRNAs, the change is named for that kind.
    """
    new = _undecided(document, proposals)
    for each in new:
        document = insert(document, each).document
        document = set_status(document, document.features[-1].id, Status.ACCEPTED).document
    return Change(f"Accept {_named_together(new)}", document)


def reject_proposals(document: Document, proposals: Iterable[Feature]) -> Change:
    """Reject each that `accept_proposals` would accept."""
    new = _undecided(document, proposals)
    for each in new:
        document = reject_proposal(document, each).document
    return Change(f"Reject {_named_together(new)}", document)


def _undecided(document: Document, proposals: Iterable[Feature]) -> list[Feature]:
    given = list(filterfalse(is_pieced, proposals))
    if not (new := not_curated(document, given)):
        what = _sole_kind(given) or "RNA and ORF"
        raise EditError(f"every predicted {what} is curated or rejected already")
    return new


def _sole_kind(proposals: Sequence[Feature]) -> str | None:
    kinds = {_KIND_WORDS.get(each.kind) for each in proposals}
    return kinds.pop() if len(kinds) == 1 else None


def _named_together(proposals: Sequence[Feature]) -> str:
    if len(proposals) == 1:
        return proposals[0].name
    return f"{len(proposals):,} {_sole_kind(proposals) or 'RNAs and ORF'}s"
