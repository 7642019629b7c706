"""The evidence that the curator brought, as against the hints that Cristae makes itself."""

from collections.abc import Callable
from dataclasses import replace

from cristae.alignment.proteins.user_proteins import PROTEINS
from cristae.annotation.analysis import Analysis
from cristae.annotation.predict import Prediction, predict
from cristae.curation.document import Document
from cristae.decoding import CONSERVATION
from cristae.genome import Gene
from cristae.hints.accepted import ACCEPTED


def own_groups(document: Document) -> tuple[str, ...]:
    """Those of its hints in their order, and then those of its other evidence."""
    groups = [hint.group for hint in document.hints]
    groups += [PROTEINS] if document.proteins else []
    groups += [ACCEPTED] if document.accepted or document.followed else []
    groups += [CONSERVATION] if document.relatives else []
    return tuple(dict.fromkeys(groups))


def without_evidence(document: Document) -> Document:
    return replace(
        document, hints=(), proteins=(), accepted=(), relatives=None, reads=(), imported=()
    )


def unaided_genes(
    document: Document,
    prediction: Prediction,
    analyse_bare: Callable[[], Analysis],
    *,
    by_posterior: bool = False,
) -> tuple[Gene, ...]:
    """What is predicted for the same bases, bonuses and pins, without the curator's evidence.

    `analyse_bare` analyses the genome without it. A second lattice would double the time for a
    chromosome, so there the evidence is only switched off.
    """
    decoding, analysis = prediction.decoding, prediction.analysis
    bonuses = decoding.bonuses
    if prediction.genome.nuclear:
        bonuses = replace(bonuses, off=bonuses.off.union(own_groups(document)))
    else:
        analysis = analyse_bare()
        bonuses = replace(bonuses, groups={**analysis.lattice.defaults.groups, **bonuses.groups})
    found = predict(analysis, bonuses, decoding.pins, by_posterior=by_posterior, lenient=True)
    return found.genes
