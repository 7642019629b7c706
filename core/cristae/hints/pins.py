"""Pins: parts of an annotation that the curator requires or forbids."""

from dataclasses import dataclass, replace

from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints.hint import Hint

_GROUP = "pins"
_CODON = 3


@dataclass(frozen=True)
class Pin:
    """A pattern that every decoded annotation respects, or that none does.

    `title` says what is pinned, as "exon 2 of cox1". Exons and introns are indexed from the left.
    """

    title: str
    pattern: Hint
    required: bool = True

    def __str__(self) -> str:
        return f"{'require' if self.required else 'forbid'} {self.title}"

    @classmethod
    def gene(cls, gene: Gene, *, required: bool = True) -> "Pin":
        return cls(gene.name, Hint.of_gene(gene, _GROUP), required)

    @classmethod
    def exon(cls, gene: Gene, index: int, *, required: bool = True) -> "Pin":
        exon = gene.exons[index]
        title = f"exon {_ordinal(gene, index, len(gene.exons))}"
        return cls._part(gene, title, Span(exon.start - 1, exon.end + 1), required)

    @classmethod
    def intron(cls, gene: Gene, index: int, *, required: bool = True) -> "Pin":
        intron = gene.introns[index]
        title = f"intron {_ordinal(gene, index, len(gene.introns))}"
        return cls._part(gene, title, Span(intron.start - 1, intron.end + 1), required)

    @classmethod
    def site(cls, gene: Gene, index: int, *, left: bool, required: bool = True) -> "Pin":
        """One edge of an exon: a start, a stop, a donor or an acceptor."""
        edge = gene.exons[index].start if left else gene.exons[index].end
        upstream = left == (gene.strand is Strand.FORWARD)
        if edge in (gene.span.start, gene.span.end):
            span = Span(edge, edge + _CODON) if left else Span(edge - _CODON, edge)
            return cls._part(gene, "the start" if upstream else "the stop", span, required)
        number = _ordinal(gene, index - left, len(gene.introns))
        title = f"the {'acceptor' if upstream else 'donor'} of intron {number}"
        return cls._part(gene, title, Span(edge - 1, edge + 1), required)

    @classmethod
    def _part(cls, gene: Gene, title: str, span: Span, required: bool) -> "Pin":
        pattern = Hint.of_gene(gene, _GROUP).clipped(span)
        if len(pattern.intervals) > 1:
            # A junction is the same junction in any frame, and the gene may be out of frame while
            # it is being mended.
            loose = tuple(replace(part, phase=None) for part in pattern.intervals)
            pattern = replace(pattern, intervals=loose)
        return cls(f"{title} of {gene.name}", pattern, required)

    def shifted(self, distance: int, genome: Genome) -> "Pin":
        return replace(self, pattern=self.pattern.shifted(distance, genome))

    def mirrored(self, genome: Genome) -> "Pin":
        return replace(self, pattern=self.pattern.mirrored(genome))


def _ordinal(gene: Gene, index: int, count: int) -> int:
    return index + 1 if gene.strand is Strand.FORWARD else count - index
