"""All that is predicted for a genome."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from cristae.genome import Clade, Feature, Gene, Record, Span, Strand
from cristae.genome.frameshift import Frameshift
from cristae.genome.gene import structure_of
from cristae.genome.grouping import grouped
from cristae.hints import Hint

if TYPE_CHECKING:
    from cristae.decoding import Doubt

SURE = 0.95
"""The confidence from which a gene needs no review: one mistake in twenty at worst."""


class Grade(StrEnum):
    STRONG = "strong"
    WEAK = "weak"


@dataclass(frozen=True)
class Score:
    """What speaks for the predicted tRNA or ORF at a place. None of it is a probability.

    `kind` is its feature's. `bits` are those of a tRNA's fold, or of an ORF's match to its class
    of proteins. An ORF with no class has none, nor has a tRNA that only ARAGORN found. `expected`
    is how many frames as long as the ORF random DNA of the genome's size and GC share would have.
    """

    kind: str
    span: Span
    strand: Strand
    grade: Grade
    bits: float | None = None
    expected: float | None = None


@dataclass(frozen=True, eq=False)
class Annotation:
    """It holds no lattice, so that many can be kept.

    `genes` are the decoded ones, with their confidences, and `doubts` has them least sure first.
    `record` has every feature, the `pieced` genes too.
    `conflict` says why some pins were left out, if they were.
    `frameshifts` are the suspected frameshifts and in-frame stops of `genes`.
    `rivals` are the next best structures of the unsure ones, with confidences, if they were sought.
    `scores` are those of the tRNAs and ORFs, for `score_of`.
    """

    record: Record
    genes: tuple[Gene, ...]
    doubts: tuple[Doubt, ...]
    respected_hints: tuple[Hint, ...]
    clade: Clade
    warnings: tuple[str, ...] = ()
    conflict: str = ""
    frameshifts: tuple[Frameshift, ...] = ()
    rivals: tuple[Gene, ...] = ()
    scores: tuple[Score, ...] = ()

    @cached_property
    def described(self) -> tuple[Feature, ...]:
        """The record's features, each gene with its companions."""
        found = grouped(self.record.features, self.record.genome, self.clade)
        # A document tells its own genes by this, and decides for itself how GFF3 must write them.
        return tuple(replace(each, verbatim=False) if each.codes else each for each in found)

    @cached_property
    def proposals(self) -> tuple[Feature, ...]:
        """Those that were not decoded: `pieced` genes, RNAs, ORFs, fragments and gaps."""
        decoded = {structure_of(gene) for gene in self.genes}
        return tuple(
            each
            for each in self.described
            if not (each.gene and structure_of(each.gene) in decoded)
        )

    @cached_property
    def pieced(self) -> tuple[Feature, ...]:
        """The genes that no decoding can hold, such as trans-spliced ones, with confidences."""
        return tuple(filter(is_pieced, self.proposals))

    @cached_property
    def scores_by_place(self) -> dict[tuple[str, Span, Strand], Score]:
        return {(each.kind, each.span, each.strand): each for each in self.scores}


def is_pieced(proposal: Feature) -> bool:
    """Whether a proposal is a conserved gene, to be judged by its confidence. An ORF has none."""
    return proposal.codes and proposal.confidence is not None


def score_of(annotation: Annotation, proposal: Feature | Gene) -> Score | None:
    """That of a predicted tRNA or ORF, or of a curated one with the same ends."""
    kind = proposal.kind if isinstance(proposal, Feature) else "CDS"
    return annotation.scores_by_place.get((kind, proposal.span, proposal.strand))


def description_of(gene: Gene, described: Sequence[Feature]) -> Feature | None:
    """The CDS among these that is the gene. An ORF may be named there by its own length."""
    alike = (each for each in described if each.gene and each.span == gene.span)
    return next((each for each in alike if each.gene == replace(gene, name=each.name)), None)
