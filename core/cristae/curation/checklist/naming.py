"""The edit that curates a candidate under its family's name."""

from cristae.curation import edits
from cristae.curation.checklist.candidates import Candidate
from cristae.curation.document import Change, Document
from cristae.errors import EditError
from cristae.genome import Status
from cristae.genome.clade import general_clade


def take_name(document: Document, candidate: Candidate) -> Change:
    """A weak match to a gene that was sought becomes a doubtful gene. Any other is refused."""
    cds, family = candidate.cds, candidate.match.family
    if not candidate.nameable:
        raise EditError(f"the match of {cds.name} to {family} is too weak to name it by")
    if cds.id and document.find(cds.id).parts != cds.parts:
        raise EditError(f"{cds.name} has changed since it was compared; identify it again")
    if not (id := cds.id):
        made = edits.promote(document, cds.gene, [cds]) if cds.gene else edits.adopt(document, cds)
        assert made.subject is not None
        document, id = made.document, made.subject
    document = edits.rename(document, id, family).document
    if product := document.clade.product_of(family) or general_clade().product_of(family):
        document = edits.set_qualifier(document, id, "product", [product]).document
    if not candidate.match.names:
        document = edits.set_status(document, id, Status.DOUBTFUL).document
    return Change(f"Name {cds.name} {family}", document, id)
