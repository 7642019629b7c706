"""Edits of how the bases of a CDS are read."""

from dataclasses import replace

from cristae.curation.document import Change, Document
from cristae.curation.edits.features import runs_to_edit, stored
from cristae.errors import EditError
from cristae.genome import Feature, Part, Span
from cristae.genome.feature_genes import retranslated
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
        if "edit" not in new.get("exception").lower():
            stated = filter(None, (new.get("exception"), EDITING))
            new = new.with_qualifier("exception", ", ".join(stated))
    else:
        raise EditError(f"RNA editing turns C to U or U to C, and {old.name} has {base} here")
    new = retranslated(new, genome, document.clade)
    return stored(document, new, f"{title} base {position + 1:,} of {old.name}")
