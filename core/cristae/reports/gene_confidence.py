"""The reports of `cristae annotate` on how sure its genes are, and why."""

from collections.abc import Iterator, Sequence

from cristae.annotation.result import Annotation
from cristae.decoding import Explanation
from cristae.evaluation import same_structure
from cristae.formats.cells import tab_separated
from cristae.genome import Gene, Genome, Span
from cristae.reports.wording import change_text, counted, span_text, verdict_text

_LEAST_MARGIN = 0.005
"""A term that differs by less would show as zero."""


def review_table(annotation: Annotation) -> str:
    genome = annotation.record.genome
    found = [
        (
            doubt.probability,
            doubt.gene.name,
            [doubt.gene.span],
            doubt.weakest,
            [doubt.span],
            doubt.reason,
        )
        for doubt in annotation.doubts
    ]
    for cds in annotation.pieced:
        assert cds.confidence
        spans = [run.span for run in cds.local_runs]
        found.append((cds.confidence.gene, cds.name, spans, "pieces", spans, cds.confidence.reason))

    def ranges(spans: Sequence[Span]) -> str:
        return ",".join(_range(span, genome) for span in spans)

    rows = [
        (genome.name, name, ranges(spans), f"{chance:.3f}", weakest, ranges(weak), reason)
        for chance, name, spans, weakest, weak, reason in sorted(found, key=lambda row: row[0])
    ]
    return tab_separated("genome gene bases probability weakest weakest_bases reason", rows)


def alternatives_table(
    genome: Genome, alternatives: Sequence[tuple[Gene, Sequence[tuple[Gene, float]]]]
) -> str:
    """From each gene with its best structures and their losses."""

    def row(gene: Gene, rank: int, other: Gene, loss: float) -> Iterator[object]:
        assert other.confidence is not None
        yield from (genome.name, gene.name, rank, f"{loss:.2f}", f"{other.confidence.gene:.3f}")
        yield from (other.strand.symbol, ",".join(_range(exon, genome) for exon in other.exons))
        yield (
            "predicted" if same_structure(genome, gene, other) else change_text(gene, other, genome)
        )

    rows = [
        row(gene, rank, *found)
        for gene, structures in alternatives
        for rank, found in enumerate(structures, 1)
    ]
    return tab_separated("genome gene rank loss probability strand exons difference", rows)


def explanations_text(genome: Genome, explanations: Sequence[Explanation]) -> str:
    lines = [f"{genome.name}: {counted(len(explanations), 'difference')}", ""]
    for why in explanations:
        lines += [*_explanation(why, genome), ""]
    return "\n".join(lines).replace("\u2013", "-")


def _explanation(why: Explanation, genome: Genome) -> Iterator[str]:
    own, rival = (
        f"{gene.name} {span_text(gene.span, genome)} ({gene.strand.symbol})" if gene else "nothing"
        for gene in (why.gene, why.rival)
    )
    yield f"Predicted {own}; the reference has {rival}"
    yield f"  {verdict_text(why, 'the reference')}"
    for span, ours, theirs in why.differences:
        yield f"  {span_text(span, genome)}: {ours}, against {theirs}"
    if terms := [term for term in why.terms if abs(term.margin) >= _LEAST_MARGIN]:
        yield f"  {'':<32}{'predicted':>11}{'reference':>11}{'difference':>12}"
    for term in terms:
        yield f"  {term.title:<32}{term.own:>z11.2f}{term.rival:>z11.2f}{term.margin:>+12.2f}"


def _range(span: Span, genome: Genome) -> str:
    return f"{span.start % len(genome) + 1}-{(span.end - 1) % len(genome) + 1}"
