"""Verdicts on whole kinds of gene, in many genomes at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from cristae.annotation.result import SURE
from cristae.curation import edits
from cristae.curation.document import Document
from cristae.curation.edits.features import insert
from cristae.curation.genome_set.keeping import kept_by_member
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.evaluation.accuracy import same_parts
from cristae.genome import Status
from cristae.genome.gene import structure_of
from cristae.genome.suspicion import is_marked


class GeneBatch(StrEnum):
    """Each is the noun for one of its genes."""

    SURE = "sure gene"
    TRNAS = "tRNA"
    RRNAS = "rRNA"
    ORFS = "ORF"
    WEAK_TRNAS = "weak tRNA"
    WEAK_ORFS = "weak ORF"


class BulkVerdict(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"


class Ruling(NamedTuple):
    verdict: BulkVerdict
    batch: GeneBatch


_UNWEIGHED = {
    GeneKind.TRNA: GeneBatch.TRNAS,
    GeneKind.RRNA: GeneBatch.RRNAS,
    GeneKind.ORF: GeneBatch.ORFS,
}
_WEAK = {GeneKind.TRNA: GeneBatch.WEAK_TRNAS, GeneKind.ORF: GeneBatch.WEAK_ORFS}


def covered(member: Member, ruling: Ruling) -> list[StandingGene]:
    """The genes that it would change. None of them has a frameshift.

    A curated gene is accepted only if it is unreviewed and as predicted, and is never rejected.
    """
    genes = _awaiting(member)[ruling.batch]
    return [g for g in genes if ruling.verdict is BulkVerdict.ACCEPT or g.feature.predicted]


def ruled(document: Document, genes: Mapping[Ruling, Sequence[StandingGene]]) -> Document:
    """With each verdict passed on the genes that it `covered`."""
    for (verdict, _), own in genes.items():
        for feature in (each.feature for each in own):
            if verdict is BulkVerdict.REJECT:
                document = edits.reject_proposal(document, feature).document
            elif feature.predicted:
                document = insert(document, replace(feature, status=Status.ACCEPTED)).document
            else:
                document = edits.set_status(document, feature.id, Status.ACCEPTED).document
    return document


def is_frameshifted(member: Member, gene: StandingGene) -> bool:
    """However well the rest of it fits, a frameshift needs the curator's own choice."""
    shifts = member.annotation.frameshifts if member.annotation else ()
    shifted = {structure_of(each.gene) for each in shifts if each.gene}
    shape = gene.prediction.gene if gene.prediction else None
    return is_marked(gene.feature) or bool(shape and structure_of(shape) in shifted)


@kept_by_member
def _awaiting(member: Member) -> dict[GeneBatch, list[StandingGene]]:
    batches: dict[GeneBatch, list[StandingGene]] = {batch: [] for batch in GeneBatch}
    for gene in member.genes:
        predicted = gene.prediction
        if not predicted or gene.status not in (Status.PREDICTED, Status.UNREVIEWED):
            continue
        if is_frameshifted(member, gene):
            continue
        if predicted.codes and predicted.confidence:
            if gene.feature.codes and (gene.confidence or 0) >= SURE:
                batches[GeneBatch.SURE].append(gene)
        elif gene.kind in _UNWEIGHED and same_parts(member.genome, gene.feature, predicted):
            batches[(_WEAK if gene.weak else _UNWEIGHED)[gene.kind]].append(gene)
    return batches
