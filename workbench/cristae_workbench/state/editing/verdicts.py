"""Accepting, rejecting and deleting what is selected. However many that is, it is one change."""

from collections.abc import Sequence

from cristae.curation import Change, Document, Status, edits
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import standing_for
from cristae.errors import EditError
from cristae.genome import Feature, Gene
from cristae.reports.wording import counted


def is_curated(subject: Feature | Gene) -> bool:
    return isinstance(subject, Feature) and not subject.predicted


def promoted(document: Document, subject: Feature | Gene, described: Sequence[Feature]) -> Change:
    """If another version of it is curated, that one takes its exons."""
    if isinstance(subject, Feature):
        return edits.adopt(document, subject)
    return edits.promote(document, subject, described)


def with_curated(
    document: Document, subject: Feature | Gene, described: Sequence[Feature]
) -> tuple[Document, int]:
    """The document with the subject curated, and its id there. No curated feature changes."""
    if isinstance(subject, Gene):
        there = curated_for(document, subject)
    elif subject.predicted:
        there = standing_for(document, subject)
    else:
        return document, subject.id
    if there:
        raise EditError(
            f"{there.name} is yours already, with other exons. Edit that one, or press P to use "
            "this version"
        )
    return promoted(document, subject, described).document, document.next_id


def with_status(
    document: Document,
    subjects: Sequence[Feature | Gene],
    status: Status,
    described: Sequence[Feature],
) -> Change:
    for each in subjects:
        document = edits.set_status(*with_curated(document, each, described), status).document
    many = counted(len(subjects), "feature")
    accepted = status is Status.ACCEPTED
    return Change(f"Accept {many}" if accepted else f"Mark {many} as {status.value}", document)


def discarded(document: Document, subjects: Sequence[Feature | Gene]) -> Change:
    """Those that are curated are deleted, and the predicted ones rejected."""
    verbs: dict[str, list[str]] = {"reject": [], "delete": []}
    for each in subjects:
        if isinstance(each, Gene):
            verb, change = "reject", edits.reject_gene(document, each)
        elif each.predicted:
            verb, change = "reject", edits.reject_proposal(document, each)
        else:
            verb, change = "delete", edits.delete(document, each.id)
        document = change.document
        verbs[verb].append(each.name)
    title = " and ".join(
        f"{verb} {counted(len(names), 'feature') if names[1:] else names[0]}"
        for verb, names in verbs.items()
        if names
    )
    return Change(title[0].upper() + title[1:], document)
