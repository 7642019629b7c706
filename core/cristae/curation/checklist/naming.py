"""The edit that takes a candidate into the curated features."""

from cristae.curation import edits
from cristae.curation.checklist.candidates import Candidate
from cristae.curation.document import Change, Document
from cristae.errors import EditError
from cristae.genome.clade import general_clade


def take(document: Document, candidate: Candidate) -> Change:
    """Under its family's name. A weak match stays an ORF, with a note of what it resembles."""
    cds, family = candidate.cds, candidate.match.family
    if cds.id:
        if document.find(cds.id).parts != cds.parts:
            raise EditError(f"{cds.name} has changed since it was compared; identify it again")
        id = cds.id
    else:
        change = (
            edits.promote(document, cds.gene, [cds]) if cds.gene else edits.adopt(document, cds)
        )
        assert change.subject is not None
        document, id = change.document, change.subject
    if not candidate.match.names:
        feature, note = document.find(id), f"weakly similar to {family}"
        notes = [value for key, value in feature.qualifiers if key == "note" and value != note]
        change = edits.set_qualifier(document, id, "note", [*notes, note])
        return change._replace(name=f"Note that {feature.name} resembles {family}")
    document = edits.rename(document, id, family).document
    if product := document.clade.product_of(family) or general_clade().product_of(family):
        document = edits.set_qualifier(document, id, "product", [product]).document
    return Change(f"Name {cds.name} {family}", document, id)
