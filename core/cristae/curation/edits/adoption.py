"""Edits that bring a predicted gene, an alternative, a reference gene or a hint to the curator."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from cristae.annotation.result import SURE, description_of
from cristae.curation import structure
from cristae.curation.document import Change, Document
from cristae.curation.edits.exons import reshape
from cristae.curation.edits.features import create, insert, rename, set_status
from cristae.curation.edits.recoding import read_as_predicted
from cristae.errors import EditError
from cristae.evaluation import same_structure, shared_bases
from cristae.evaluation.accuracy import same_parts
from cristae.genome import Feature, Gene, Genome, Span, Status, Strand
from cristae.hints import Hint, Label


def promote(document: Document, gene: Gene, described: Sequence[Feature] = ()) -> Change:
    """The gene becomes curated. If a curated one stands for it, that one takes its exons.

    A new one is as `described` has it, if that does: with its class and its introns' names. Any
    other version of a described gene is read as that is, with its edits and its unusual start.
    """
    old, known = curated_for(document, gene), description_of(gene, described)
    if not old:
        change = insert(document, known) if known else create(document, "CDS", gene)
    else:
        change = reshape(document, old.id, gene)
        if gene.name in document.clade and old.name not in document.clade:
            change = rename(change.document, old.id, gene.name)
    if (old or not known) and (model := known or version_among(described, gene, document.genome)):
        change = read_as_predicted(change, old, model)
    return change._replace(name=f"Use this {gene.name}")


def accept(document: Document, gene: Gene, described: Sequence[Feature] = ()) -> Change:
    """Promote a gene, and mark it accepted."""
    change = promote(document, gene, described)
    assert change.subject is not None
    accepted = set_status(change.document, change.subject, Status.ACCEPTED)
    return accepted._replace(name=f"Accept {gene.name}")


def accept_confident(
    document: Document,
    genes: Iterable[Gene],
    least: float = SURE,
    described: Sequence[Feature] = (),
    pieced: Iterable[Feature] = (),
) -> Change:
    """Accept each gene of at least this probability. No curated gene's exons change.

    `pieced` has those that were predicted apart from the decoder, and are not rejected.
    """
    count = 0
    for cds in pieced:
        if cds.confidence is None or cds.confidence.gene < least:
            continue
        if not (old := curated_piece_of(document, cds)):
            document = insert(document, cds).document
            old = document.features[-1]
        if old.status is Status.UNREVIEWED and same_parts(document.genome, old, cds):
            document = set_status(document, old.id, Status.ACCEPTED).document
            count += 1
    for gene in genes:
        if gene.confidence is None or gene.confidence.gene < least:
            continue
        if not (old := curated_for(document, gene)):
            document = accept(document, gene, described).document
            count += 1
        elif (
            old.status is Status.UNREVIEWED
            and old.gene
            and same_structure(document.genome, old.gene, gene)
        ):
            document = set_status(document, old.id, Status.ACCEPTED).document
            count += 1
    if not count:
        raise EditError(f"no gene that is still to be accepted has a probability of {least:g}")
    return Change(f"Accept {count} confident gene{'s' * (count > 1)}", document)


def promote_hint(document: Document, hint: Hint, *, strand: Strand | None = None) -> Change:
    """Make the curated gene under a hint agree with it, or else make a gene of the hint's exons.

    `strand` is for a hint that has none.
    """
    title, body = "Use a hint", genic_part(hint)
    strands = {part.strand for part in body.intervals if part.strand}
    if len(strands) > 1:
        raise EditError("this hint lies on both strands, and a gene cannot")
    strand = next(iter(strands), strand)
    whole = body.opens and body.closes and strand
    if not whole and (host := _host(document, body, strand)):
        assert host.gene
        return reshape(
            document, host.id, structure.grafted(document.genome, host.gene, body), title
        )
    exons = [part for part in body.intervals if part.label is Label.EXON]
    if not exons or strand is None:
        raise EditError("no curated gene is here, and a new one needs an exon and a strand")
    spans = structure.fused([(exon.span.start, exon.span.end) for exon in exons])
    has_start, has_stop = (body.opens, body.closes)[::strand]
    gene = Gene(
        hint.name or "orf",
        strand,
        tuple(Span(*pair) for pair in spans),
        phase=exons[::strand][0].phase or 0,
        partial_start=not has_start,
        partial_stop=not has_stop,
    )
    return promote(document, gene)._replace(name=title)


def curated_for(document: Document, gene: Gene) -> Feature | None:
    """The curated CDS that a gene is another version of."""
    return version_among(document.features, gene, document.genome)


def curated_piece_of(document: Document, cds: Feature) -> Feature | None:
    """The same for a CDS. The span of a trans-spliced one holds many, so each run is asked."""
    return next(filter(None, (curated_for(document, run) for run in cds.local_runs)), None)


def version_among(features: Iterable[Feature], gene: Gene, genome: Genome) -> Feature | None:
    """The CDS that a gene is another version of: by its name and place, or by its stop.

    Shared bases alone would confuse a gene with the ORFs that begin with its first exons.
    Nuclear genes have no such ORFs, and no telling names, so for them shared bases are enough.
    """
    stop = _stop(genome, gene)
    left, right = gene.span.start, gene.span.end

    def akin(shape: Gene) -> bool:
        if genome.nuclear:
            return shape.exons[0].start < right and left < shape.exons[-1].end
        return shape.name == gene.name or _stop(genome, shape) == stop

    rivals = [
        ((shape.name == gene.name, shape == gene, shared), each)
        for each in features
        if each.kind == "CDS"
        for shape in each.local_runs
        if akin(shape) and (shared := shared_bases(genome, shape, gene))
    ]
    return max(rivals, key=lambda rival: rival[0])[1] if rivals else None


def _stop(genome: Genome, gene: Gene) -> int:
    return genome.wrap(gene.span.end if gene.strand is Strand.FORWARD else gene.span.start)


def genic_part(hint: Hint) -> Hint:
    """Without intergenic flanks, which say that the gene ends there."""
    parts = tuple(part for part in hint.intervals if part.label is not Label.INTERGENIC)
    if not parts or any(part.label not in (Label.EXON, Label.INTRON) for part in parts):
        raise EditError("only a hint of exons and introns can become a gene")
    if any(left.span.end != right.span.start for left, right in pairwise(parts)):
        raise EditError("this hint speaks of more than one gene")
    opens = hint.opens or parts[0] != hint.intervals[0]
    closes = hint.closes or parts[-1] != hint.intervals[-1]
    return replace(hint, intervals=parts, opens=opens, closes=closes)


def _host(document: Document, hint: Hint, strand: Strand | None) -> Feature | None:
    """The gene under a hint: one of its name first, and a conserved gene before an intron's ORF."""
    hosts = [
        ((each.name == hint.name, shared, each.name in document.clade), each)
        for each in document.features
        if each.gene
        and strand in (None, each.gene.strand)
        and (hint.name in ("", each.name) or each.name not in document.clade)
        and (shared := document.genome.overlap(each.span, hint.span))
    ]
    return max(hosts, key=lambda host: host[0])[1] if hosts else None
