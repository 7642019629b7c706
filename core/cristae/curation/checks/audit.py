"""An annotation held against the checks, and against the prediction."""

from dataclasses import dataclass
from functools import partial

from cristae.curation import edits, prediction
from cristae.curation.checks.document import problems
from cristae.curation.checks.problem import Fix, Problem
from cristae.curation.compartments import stops_added
from cristae.curation.document import Document, ModelUsed
from cristae.curation.edits.adoption import curated_for
from cristae.curation.regions import in_regions, within
from cristae.decoding import Posterior
from cristae.decoding.differences import Difference, differences
from cristae.evaluation import same_structure
from cristae.genome import Gene, Genome, Record, Span
from cristae.genome.splicing import silent_slides, with_intron_moved


@dataclass(frozen=True)
class Disagreement:
    """A conserved or nuclear gene that the curated features and the prediction do not share.

    In each of `differences`, `own` is the curated side. `confidence` is the probability of the
    prediction: of its gene, or None where it has none. `curated_confidence` is the other side's.
    """

    name: str
    span: Span
    subject: int | None
    curated: Gene | None
    predicted: Gene | None
    differences: tuple[Difference, ...]
    confidence: float | None
    curated_confidence: float | None
    fix: Fix | None


@dataclass(frozen=True)
class Audit:
    """`document` has the code and the model that were used."""

    document: Document
    problems: tuple[Problem, ...]
    disagreements: tuple[Disagreement, ...]
    notices: tuple[str, ...]


def audit(subject: Record | Document, model: ModelUsed | None = None) -> Audit:
    """A project's document is decoded with its own hints, bonuses, pins and, by default, model."""
    document = subject if isinstance(subject, Document) else Document.of(subject)
    given = document
    if model:
        document = prediction.with_model(document, model).document
    notices = (*prediction.notices(document), *stops_added(given, document))
    found: list[Disagreement] = []
    for predicted in prediction.predictions(document):
        if not in_regions(document):
            posterior = predicted.posterior()
            document = prediction.with_choices(document, predicted.analysis)
            flaws = problems(document, predicted.analysis, posterior.genes)
            return Audit(document, flaws, disagreements(document, posterior), notices)
        found += disagreements(document, predicted.posterior(), predicted.settled)
    # A curated gene may begin in one stretch, and meet its predicted version in the next.
    met = {each.subject for each in found if each.predicted}
    kept = tuple(each for each in found if each.predicted or each.subject not in met)
    return Audit(document, problems(document), kept, notices)


def disagreements(
    document: Document, posterior: Posterior, part: Span | None = None
) -> tuple[Disagreement, ...]:
    """In order along the genome. Mitochondrial ORFs are left out: records list them haphazardly.

    Where a region was decoded, only the genes that begin in `part` of it are compared.
    """
    genome, found, paired = document.genome, [], set()

    def counts(name: str) -> bool:
        return genome.nuclear or name in document.clade

    def here(gene: Gene) -> bool:
        return part is None or part.start <= gene.span.start < part.end

    def chance(own: Gene) -> float:
        decoded = part is None or within(own.span, posterior.decoding.lattice.region)
        return posterior.confidence(own).gene if decoded else 0.0

    def compare(id: int | None, own: Gene | None, rival: Gene | None) -> Disagreement:
        gene = own or rival
        assert gene
        return Disagreement(
            gene.name if counts(gene.name) or not rival else rival.name,
            gene.span,
            id,
            own,
            rival,
            differences(genome, own, _aligned(genome, rival, own) if own and rival else rival),
            rival.confidence.gene if rival and rival.confidence else None,
            chance(own) if own else None,
            Fix("Take the prediction", partial(edits.promote, gene=rival)) if rival else None,
        )

    # Genes in several runs cannot be compared, and are not missing either.
    beyond = {
        document.clade.family_of(f.name)
        for f in document.features
        if f.kind == "CDS" and not f.shape
    }
    for rival in posterior.genes:
        there = curated_for(document, rival)
        if there is None:
            if counts(rival.name) and here(rival) and rival.name not in beyond:
                found.append(compare(None, None, rival))
            continue
        paired.add(there.id)
        compared = here(rival) and (counts(rival.name) or counts(there.name))
        if compared and there.gene and not same_structure(genome, there.gene, rival):
            found.append(compare(there.id, there.gene, rival))
    for each in document.features:
        if each.gene and counts(each.name) and here(each.gene) and each.id not in paired:
            found.append(compare(each.id, each.gene, None))
    return tuple(sorted(found, key=lambda each: each.span))


def _aligned(genome: Genome, gene: Gene, other: Gene) -> Gene:
    """The same CDS with its introns slid onto the other's, for such a slide is no difference."""
    places = {(genome.wrap(intron.start), len(intron)) for intron in other.introns}
    for index, intron in enumerate(gene.introns):
        for by in silent_slides(genome, gene, index):
            if (genome.wrap(intron.start + by), len(intron)) in places:
                gene = with_intron_moved(gene, index, by)
                break
    return gene
