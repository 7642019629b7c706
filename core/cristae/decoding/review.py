"""Which genes a curator should look at first."""

from collections.abc import Iterable
from typing import NamedTuple

from cristae.genome import Gene, Span


class Doubt(NamedTuple):
    """A gene, its probability, and its least probable exon or intron, as "intron 2"."""

    gene: Gene
    probability: float
    weakest: str
    span: Span

    @property
    def reason(self) -> str:
        """What is odd about the gene, in words, if that lowered its probability."""
        return self.gene.confidence.reason if self.gene.confidence else ""


def review_queue(genes: Iterable[Gene]) -> tuple[Doubt, ...]:
    """The genes that have a confidence, least sure first."""
    doubts = []
    for gene in genes:
        if (sure := gene.confidence) is None:
            continue
        # Introns first: an exon beside a doubtful intron is just as doubtful, and says less.
        kinds = ("intron", gene.introns, sure.introns), ("exon", gene.exons, sure.exons)
        parts = [
            (round(chance, 2), f"{kind} {number}", span)
            for kind, spans, chances in kinds
            for number, (span, chance) in enumerate(
                list(zip(spans, chances, strict=True))[:: gene.strand], 1
            )
        ]
        _, title, span = min(parts, key=lambda part: part[0])
        doubts.append(Doubt(gene, sure.gene, title, span))
    return tuple(sorted(doubts, key=lambda doubt: doubt.probability))
