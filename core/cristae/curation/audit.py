"""An annotation held against the checks, and against the prediction."""

from dataclasses import dataclass
from functools import partial

from cristae.curation import edits, prediction
from cristae.curation.checks import problems
from cristae.curation.document import Document, ModelUsed
from cristae.curation.edits.adoption import curated_for
from cristae.curation.problems import Fix, Problem
from cristae.decoding import Posterior
from cristae.decoding.differences import Difference, differences
from cristae.evaluation import same_structure
from cristae.genome import FAMILIES, Gene, Genome, Record, Span, family_of
from cristae.genome.splicing import silent_slides, with_intron_moved


@dataclass(frozen=True)
class Disagreement:
    """A conserved gene that the curated features and the prediction do not have alike.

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
    if model:
        document = edits.set_model(document, model).document
    analysis = prediction.analyse(document)
    document = prediction.with_choices(document, analysis)
    posterior = prediction.decode(document, analysis).posterior()
    return Audit(
        document,
        problems(document, analysis, posterior.genes),
        disagreements(document, posterior),
        tuple(prediction.notices(document)),
    )


def disagreements(document: Document, posterior: Posterior) -> tuple[Disagreement, ...]:
    """In order along the genome. ORFs are left out, for records list them haphazardly."""
    genome, found, paired = document.genome, [], set()

    def compare(id: int | None, own: Gene | None, rival: Gene | None) -> Disagreement:
        gene = own or rival
        assert gene
        return Disagreement(
            gene.name if gene.name in FAMILIES or not rival else rival.name,
            gene.span,
            id,
            own,
            rival,
            differences(genome, own, _aligned(genome, rival, own) if own and rival else rival),
            rival.confidence.gene if rival and rival.confidence else None,
            posterior.confidence(own).gene if own else None,
            Fix("Take the prediction", partial(edits.promote, gene=rival)) if rival else None,
        )

    # Genes that no run of exons describes cannot be compared, and are not missing either.
    beyond = {family_of(f.name) for f in document.features if f.kind == "CDS" and not f.shape}
    for rival in posterior.genes:
        there = curated_for(document, rival)
        if there is None:
            if rival.name in FAMILIES and rival.name not in beyond:
                found.append(compare(None, None, rival))
            continue
        paired.add(there.id)
        conserved = rival.name in FAMILIES or there.name in FAMILIES
        if conserved and there.gene and not same_structure(genome, there.gene, rival):
            found.append(compare(there.id, there.gene, rival))
    for each in document.features:
        if each.gene and each.name in FAMILIES and each.id not in paired:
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
