"""The annotation as it stands: the curated gene where there is one, and else the predicted."""

from collections.abc import Sequence
from typing import NamedTuple

from cristae.annotation.result import is_pieced
from cristae.curation.disputes.gene_map import GeneMap, Segment
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import not_curated
from cristae.genome import Feature, Gene, Span
from cristae.hints import Hint, Interval, Label


class _Nested(NamedTuple):
    span: Span
    genes: GeneMap
    codes: bool


class StandingGenes:
    """The protein genes in `main`, and each RNA and each ORF inside another gene on its own.

    Laid over its host, an intron's ORF would agree with any hint that takes the intron for an
    exon. `features` has the curated or proposed feature of each gene that has one, and `kinds`
    the kind of every gene.
    """

    def __init__(
        self,
        document: Document,
        predicted: Sequence[Gene],
        proposals: Sequence[Feature],
        region: Span,
    ) -> None:
        genome = document.genome
        others = (*document.features, *not_curated(document, proposals))
        self.features = {
            run: each
            for each in reversed(others)
            if (each.kind == "CDS" or each.kind.endswith("RNA"))
            and genome.overlap(each.span, region)
            for run in each.runs
        }
        decoded = [gene for gene in predicted if not curated_for(document, gene)]
        self.kinds = dict.fromkeys(decoded, "CDS") | {g: f.kind for g, f in self.features.items()}

        def precedence(gene: Gene) -> tuple[bool, bool, int]:
            feature = self.features.get(gene)
            curated = bool(feature and not feature.predicted)
            return gene.name in document.clade, curated, len(gene.span)

        main: dict[Gene, Span] = {}
        self._nested: list[_Nested] = []
        for gene in sorted([*self.features, *decoded], key=precedence, reverse=True):
            feature, span = self.features.get(gene), gene.span
            codes = not feature or feature.kind == "CDS"
            apart = not codes or bool(feature and feature.predicted and not is_pieced(feature))
            # The decoder's genes may overlap, but none of them nests in another.
            hosts = (own for host, own in main.items() if feature or host in self.features)
            if apart or any(2 * genome.overlap(span, own) > len(span) for own in hosts):
                self._nested.append(_Nested(span, GeneMap(genome, [gene]), codes))
            else:
                main[gene] = span
        self.main = GeneMap(genome, list(main))

    def meant_by(self, hint: Hint) -> GeneMap:
        """The main genes, unless they break the hint and a nested one has more of it."""
        genome, span = self.main.genome, hint.span
        if not self.main.breaks(hint):
            return self.main
        framed = any(part.phase is not None for part in hint.intervals)
        near = [
            each.genes
            for each in self._nested
            if genome.overlap(each.span, span) and (each.codes or not framed)
        ]
        return max(self.main, *near, key=lambda each: each.support(hint)) if near else self.main

    def segment_at(self, span: Span) -> Segment:
        """An exon that has these bases, or else the main genes' intron or spacer."""
        probe = Hint((Interval(span, Label.EXON),), "")
        near = (each.genes for each in self._nested if self.main.genome.overlap(each.span, span))
        meetings = [each for genes in (self.main, *near) for each in genes.meetings(probe)]
        return max(meetings, key=lambda each: each.agrees).segment
