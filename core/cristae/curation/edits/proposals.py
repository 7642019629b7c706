"""Edits that bring predicted RNAs, ORFs and gaps to the curator."""

from collections.abc import Iterable

from cristae.curation.curated import Curated, Status
from cristae.curation.document import Change, Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.exons import reshape
from cristae.curation.edits.features import insert, set_status
from cristae.errors import EditError


def standing_for(document: Document, proposal: Curated) -> Curated | None:
    """The curated version of a predicted feature: of its kind, and on half of the shorter one."""
    if proposal.gene:
        return curated_for(document, proposal.gene)
    rivals = [
        (shared, each)
        for each in document.features
        if each.kind == proposal.kind
        and each.feature.strand is proposal.feature.strand
        and 2 * (shared := document.genome.overlap(each.span, proposal.span))
        >= min(len(each.span), len(proposal.span))
    ]
    return max(rivals, key=lambda rival: rival[0])[1] if rivals else None


def not_curated(document: Document, proposals: Iterable[Curated]) -> list[Curated]:
    return [each for each in proposals if not standing_for(document, each)]


def adopt(document: Document, proposal: Curated) -> Change:
    """It becomes curated. If a curated feature stands for it, that one takes its exons."""
    if (old := standing_for(document, proposal)) and proposal.shape:
        change = reshape(document, old.id, proposal.shape)
    else:
        change = insert(document, proposal)
    return change._replace(name=f"Promote {proposal.name}")


def accept_proposals(document: Document, proposals: Iterable[Curated]) -> Change:
    """Accept each that nothing curated stands for. No curated feature changes."""
    if not (new := not_curated(document, proposals)):
        raise EditError("every predicted RNA and ORF is curated already")
    for each in new:
        document = insert(document, each).document
        document = set_status(document, document.features[-1].id, Status.ACCEPTED).document
    return Change(
        f"Accept {len(new)} RNAs and ORFs" if new[1:] else f"Accept {new[0].name}", document
    )
