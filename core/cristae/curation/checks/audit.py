"""An annotation held against the checks, and against the prediction."""

from dataclasses import dataclass
from functools import partial

from cristae.annotation.result import Annotation
from cristae.curation import edits, prediction
from cristae.curation.checks.document import problems
from cristae.curation.checks.problem import Fix, Problem
from cristae.curation.compartments import stops_added
from cristae.curation.document import Document, ModelUsed
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import not_rejected, standing_for
from cristae.curation.regions import in_regions, within
from cristae.decoding import Posterior
from cristae.decoding.differences import Difference, differences
from cristae.evaluation import counterpart, same_structure
from cristae.evaluation.accuracy import same_parts
from cristae.genome import Feature, Gene, Genome, Record, Span
from cristae.genome.feature_genes import as_trans_spliced
from cristae.genome.splicing import silent_slides, with_intron_moved

_TAKE = "Use the prediction"


@dataclass(frozen=True)
class Disagreement:
    """A conserved or nuclear gene that the curated features and the prediction do not share.

    In each of `differences`, `own` is the curated side. `confidence` is the probability of the
    prediction: of its gene, or None where it has none. `curated_confidence` is the other side's.
    Of a gene in pieces, each side is one piece, and the curated one has no probability.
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
            made = predicted.annotation
            flaws = problems(document, predicted.analysis, posterior.genes, made)
            return Audit(document, flaws, disagreements(document, posterior, None, made), notices)
        found += disagreements(document, predicted.posterior(), predicted.settled)
    # A curated gene may begin in one stretch, and meet its predicted version in the next.
    met = {each.subject for each in found if each.predicted}
    kept = tuple(each for each in found if each.predicted or each.subject not in met)
    return Audit(document, problems(document), kept, notices)


def disagreements(
    document: Document,
    posterior: Posterior,
    part: Span | None = None,
    annotation: Annotation | None = None,
) -> tuple[Disagreement, ...]:
    """In order along the genome. Mitochondrial ORFs are left out: records list them haphazardly.

    Where a region was decoded, only the genes that begin in `part` of it are compared. The
    `annotation` adds the predicted genes in pieces, and what a fix should say of a gene.
    """
    genome, found, paired = document.genome, list[Disagreement](), set()
    described = annotation.described if annotation else ()
    for cds in not_rejected(document, annotation.pieced) if annotation else ():
        there = standing_for(document, cds)
        paired.add(there.id if there else None)
        if not (there and same_parts(genome, there, cds)):
            found.append(_in_pieces(genome, there, cds))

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
            Fix(_TAKE, partial(edits.promote, gene=rival, described=described)) if rival else None,
        )

    # A decoded gene cannot be compared with one in several runs, and is not missing either.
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


def _in_pieces(genome: Genome, curated: Feature | None, cds: Feature) -> Disagreement:
    """It speaks of the first piece that the two do not share."""
    if curated and cds.has("trans_splicing"):
        curated = as_trans_spliced(curated, genome)
    pairs = [
        (counterpart(genome, run, curated.local_runs) if curated else None, run)
        for run in cds.local_runs
    ]
    unlike = (pair for pair in pairs if not (pair[0] and same_structure(genome, pair[0], pair[1])))
    own, rival = next(unlike, pairs[0])
    return Disagreement(
        cds.name,
        (own or rival).span,
        curated.id if curated else None,
        own,
        rival,
        differences(genome, own, _aligned(genome, rival, own) if own else rival),
        cds.confidence.gene if cds.confidence else None,
        None,
        Fix(_TAKE, partial(edits.adopt, proposal=cds)),
    )


def _aligned(genome: Genome, gene: Gene, other: Gene) -> Gene:
    """The same CDS with its introns slid onto the other's, for such a slide is no difference."""
    places = {(genome.wrap(intron.start), len(intron)) for intron in other.introns}
    for index, intron in enumerate(gene.introns):
        for by in silent_slides(genome, gene, index):
            if (genome.wrap(intron.start + by), len(intron)) in places:
                gene = with_intron_moved(gene, index, by)
                break
    return gene
