"""The known genes of a set, against which bonuses are swept and fitted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cristae.annotation.analysis import Analysis
from cristae.curation.document import Document, Stage
from cristae.curation.prediction import analyse, bonuses_for
from cristae.curation.regions import in_regions
from cristae.errors import CancelledError, CristaeError, InputError
from cristae.genome import Gene
from cristae.genome.soundness import with_stops
from cristae.progress import Progress, portion
from cristae.tuning import Scope, Sweep, Target, sweep

MOST_FITTED_BASES = 2_000_000
"""A fit needs all its lattices at once, and those of so many bases take about half a gigabyte."""

Analysed = tuple[Document, Analysis]
"""An analysis that is at hand, after the document that it is of."""


def without_orfs(document: Document, genes: Sequence[Gene]) -> tuple[Gene, ...]:
    """A mitogenome's ORFs come from a search of their own. To decode them would spoil a fit."""
    family_of = document.clade.family_of
    return tuple(gene for gene in genes if document.genome.nuclear or family_of(gene.name))


def known_genes(document: Document, scope: Scope) -> tuple[Gene, ...]:
    """The accepted ones, or for any other scope the reference. A chromosome's are left out."""
    genome = document.genome
    if in_regions(document):
        return ()
    if scope is Scope.ACCEPTED:
        return without_orfs(document, document.accepted_genes)
    genes = tuple(gene for gene in document.reference if genome.holds(gene.span))
    return with_stops(genome, genes) if genome.nuclear else genes


def to_fit(documents: Sequence[Document], scope: Scope) -> list[Document]:
    """Those with the most known families, as far as `MOST_FITTED_BASES` goes, and at least one."""

    def families(document: Document) -> int:
        return len({document.clade.family_of(gene.name) for gene in known_genes(document, scope)})

    chosen, room = list[Document](), MOST_FITTED_BASES
    for document in sorted(filter(families, documents), key=families, reverse=True):
        if len(document.genome) <= room or not chosen:
            chosen.append(document)
            room -= len(document.genome)
    return chosen


def targets_of(
    documents: Sequence[Document], scope: Scope, at_hand: Analysed, progress: Progress
) -> Iterator[Target]:
    """Each is analysed only when it is asked for."""
    for done, document in enumerate(documents):
        name, count = document.genome.name, len(documents)
        progress(f"Analysing {name}, {done + 1} of {count}", done / count)
        if document.inputs(Stage.ANALYSIS) == at_hand[0].inputs(Stage.ANALYSIS):
            lattice = at_hand[1].lattice
        else:
            try:
                own = portion(progress, done / count, (done + 1) / count)
                lattice = analyse(document, None, own).lattice
            except CancelledError:
                raise
            except CristaeError as error:
                raise InputError(f"{name}: {error}") from error
        genes = known_genes(document, scope)
        yield Target(lattice, bonuses_for(document, lattice), genes, scope, document.pins)


def sweep_over(
    documents: Sequence[Document],
    scope: Scope,
    group: str,
    reach: float,
    at_hand: Analysed,
    progress: Progress,
) -> Sweep:
    """Summed over the genomes, of which only one is analysed at a time."""
    parts: list[Sweep] = []
    for target in targets_of(documents, scope, at_hand, progress):
        # A genome that has no such hints counts all the same, with one accuracy throughout.
        target = replace(target, bonuses=target.bonuses.updated({group: 0}))
        share = (len(parts) + 1) / len(documents)
        parts.append(
            sweep([target], group, (-reach, reach), progress=portion(progress, share, share))
        )
    return Sweep.summed(parts)
