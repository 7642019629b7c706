"""Edits of how the bases of a CDS are read."""

from dataclasses import replace

from cristae.curation.document import Change, Document
from cristae.curation.edits.features import runs_to_edit, stored
from cristae.errors import EditError
from cristae.genome import Feature, Part, Span
from cristae.genome.feature_genes import retranslated, with_unusual_start
from cristae.genome.runs import Gap
from cristae.genome.translation import C_TO_U, EDITING, edit_at, edited_bases

_EDITED = {"C": C_TO_U, "T": "U to C RNA editing"}


def toggle_edited_base(document: Document, id: int, position: int) -> Change:
    """Have a C of a CDS read as U, or a T as C. If that base is edited already, take it back."""
    old, genome, position = document.find(id), document.genome, document.genome.wrap(position)
    runs_to_edit(document, id)
    if not old.codes or (offset := old.offset_of(position, genome)) is None:
        raise EditError(f"base {position + 1:,} is in no coding exon of {old.name}")
    base, place = old.bases(genome)[offset], Span(position, position + 1)
    others = tuple(each for each in old.companions if not (edit_at(each) and each.span == place))
    if offset in (each.at for each in edited_bases(old, genome)):
        new, title = replace(old, companions=others), "Take back the edit of"
        if new.get("exception") == EDITING and not edited_bases(new, genome):
            new = new.without("exception")
    elif base in _EDITED:
        said = (*(q for q in old.qualifiers if q[0] == "gene"), ("note", _EDITED[base]))
        site = Feature("misc_feature", (Part(place, old.run_at(offset)[0].strand),), said)
        new, title = replace(old, companions=(*others, replace(site, rank=old.rank))), "Edit"
        new = _said_to_be_edited(new)
    else:
        raise EditError(f"RNA editing turns C to U or U to C, and {old.name} has {base} here")
    new = retranslated(new, genome, document.clade)
    return stored(document, new, f"{title} base {position + 1:,} of {old.name}")


def read_as_predicted(change: Change, old: Feature | None, predicted: Feature) -> Change:
    """A CDS that has just taken new exons, with the edits, start and slippage of a prediction.

    If the `old` one listed edits, those stand, and only its new bases and its ends get others.
    """
    document, genome = change.document, change.document.genome
    assert change.subject is not None
    cds = new = document.find(change.subject)
    if not (cds.codes and cds.runs):
        return change
    listed = old if old and edited_bases(old, genome) else None
    noted, last = (
        {each.span for each in cds.companions if edit_at(each)},
        len(cds.bases(genome)) - 3,
    )

    def is_wanted(site: Feature) -> bool:
        at = cds.offset_of(site.span.start, genome, site.strand)
        if at is None or site.span in noted:
            return False
        return not listed or at in (1, last) or listed.offset_of(site.span.start, genome) is None

    sites = [replace(s, rank=cds.rank) for s in predicted.companions if edit_at(s) and is_wanted(s)]
    if sites:
        new = _said_to_be_edited(replace(cds, companions=(*cds.companions, *sites)))
    if predicted.has("ribosomal_slippage") and Gap.SKIP in cds.gaps:
        new = new.with_qualifier("ribosomal_slippage", None)
    if cds.offset_of(_first_base(predicted), genome) == 0 and predicted.has("transl_except"):
        new = with_unusual_start(new, genome)
    if new == cds:
        return change
    return stored(document, retranslated(new, genome, document.clade), change.name)


def _first_base(cds: Feature) -> int:
    span = cds.parts[0].span
    return (span.start, span.end - 1)[:: cds.strand][0]


def _said_to_be_edited(cds: Feature) -> Feature:
    if "edit" in cds.get("exception").lower():
        return cds
    return cds.with_qualifier("exception", ", ".join(filter(None, (cds.get("exception"), EDITING))))
