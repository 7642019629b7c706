"""An imported annotation's features, as things that a curator may take."""

from dataclasses import replace

from cristae.curation.companions import created
from cristae.curation.document import Document
from cristae.genome import Feature, Status
from cristae.genome.feature_genes import DERIVED


def as_proposal(feature: Feature, document: Document) -> Feature:
    """As `edits.adopt` takes it: with what its file says of it, and its gene and introns."""
    if shape := feature.shape:
        feature = created(feature.kind, shape, feature.without(*DERIVED).qualifiers, document)
    return replace(feature, status=Status.PREDICTED)


def is_imported(proposal: Feature, document: Document) -> bool:
    """Whether an imported annotation has a feature of its kind at its place."""
    own = (feature for annotation in document.imported for feature in annotation.features)
    return any(each.kind == proposal.kind and each.span == proposal.span for each in own)
