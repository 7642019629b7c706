"""A broken hint, cut down to each place at which it says something else than the genes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cristae.curation import structure
from cristae.curation.disputes.gene_map import GeneMap, Meeting
from cristae.curation.edits.adoption import genic_part
from cristae.errors import EditError
from cristae.genome import Gene, Genome, Span
from cristae.hints import Hint, Label
from cristae.hints.respect import interval_states


@dataclass(frozen=True)
class Claim:
    """What evidence says at one place: `pattern`, which the genes leave at `breaks`.

    `gene` is the annotated one that it would alter, and `outcome` is the gene as it would have it,
    if it says so to the base. With only an `outcome`, that is a gene which the annotation lacks.
    `widest` is the longest stretch of bases on which the two sides differ in one way.
    An imported annotation also speaks of another `kind` than CDS, or says that a gene is `absent`.
    """

    pattern: Hint
    breaks: tuple[Span, ...]
    gene: Gene | None
    outcome: Gene | None
    widest: Meeting
    kind: str = "CDS"
    absent: bool = False

    @property
    def size(self) -> int:
        return sum(map(len, self.breaks))

    @property
    def named_gene(self) -> Gene | None:
        """The one that it would alter, or add, or else the one that it lies on."""
        return self.gene or self.outcome or self.widest.segment.gene

    @property
    def target(self) -> Gene | None:
        """The annotated gene that would have to change."""
        return self.gene or (None if self.outcome else self.widest.segment.gene)

    def moved_edges(self, genome: Genome) -> set[int]:
        """Those of its gene's exons that it does away with."""
        if not (self.gene and self.outcome):
            return set()
        return _edges(genome, self.gene) - _edges(genome, self.outcome)


def claims_of(hint: Hint, genes: GeneMap) -> Iterator[Claim]:
    """From the left. One that touches an intron has all of it, with a base on each side."""
    gaps = structure.fused(
        [(part.span.start, part.span.end) for part in hint.intervals if _may_be_intron(part.label)]
    )
    reaches = []
    for span in genes.breaks(hint):
        reaches.append((span.start, span.end))
        reaches += [(start, end) for start, end in gaps if start <= span.end and span.start <= end]
    for start, end in structure.fused(reaches):
        pattern = hint.clipped(Span(start - 1, end + 1)).shifted(0, genes.genome)
        yield _claim(replace(pattern, weight=1.0, number=0), genes)


def compatible(genome: Genome, one: Hint, other: Hint) -> bool:
    """Whether one annotation could respect both, as far as the bases that they share tell."""
    own, span = one.span, other.span
    middle = (span.start + span.end) // 2
    turn = structure.nearest(genome, middle, (own.start + own.end) // 2) - middle
    span = span.shifted(turn)
    for hint, outer, inner in ((one, own, span), (other, span, own)):
        # A gene's end rules out the same end nearby, though no base has two labels.
        rival = other if hint is one else one
        if hint.opens and rival.opens and outer.start < inner.start < outer.end:
            return False
        if hint.closes and rival.closes and outer.start < inner.end < outer.end:
            return False
    return all(
        interval_states(a) & interval_states(b, turn)
        for a in one.intervals
        for b in other.intervals
        if a.span.start < b.span.end + turn and b.span.start + turn < a.span.end
    )


def says_the_same(genome: Genome, one: Claim, other: Claim) -> bool:
    """Whether two claims object to some of the same bases, and could both be true."""
    shared = any(genome.overlap(a, b) for a in one.breaks for b in other.breaks)
    return shared and compatible(genome, one.pattern, other.pattern)


def same_place(genome: Genome, one: Claim, other: Claim) -> bool:
    """Whether they say the same, or are rivals for one edge of an exon or for the same bases."""
    spans = one.pattern.span, other.pattern.span
    return (
        2 * genome.overlap(*spans) > max(map(len, spans))
        or says_the_same(genome, one, other)
        or (one.gene == other.gene and bool(one.moved_edges(genome) & other.moved_edges(genome)))
    )


def _claim(pattern: Hint, genes: GeneMap) -> Claim:
    meetings = list(genes.meetings(pattern))
    agreed: Counter[Gene] = Counter()
    for each in meetings:
        if each.agrees and each.segment.gene:
            agreed[each.segment.gene] += each.end - each.start
    gene = max(agreed, key=agreed.__getitem__, default=None)
    widest = max(meetings, key=lambda each: (not each.agrees, each.end - each.start))
    try:
        outcome = _outcome(genes.genome, gene, genic_part(pattern))
    except EditError:
        outcome = None
    return Claim(pattern, tuple(genes.breaks(pattern)), gene, outcome, widest)


def _outcome(genome: Genome, gene: Gene | None, body: Hint) -> Gene | None:
    """None if the hint leaves any edge of it open."""
    strand = body.intervals[0].strand
    if gene is None:
        exons = [(p.span.start, p.span.end) for p in body.intervals if p.label is Label.EXON]
        if not (body.opens and body.closes and strand and exons):
            return None
        spans = tuple(Span(*pair) for pair in structure.fused(exons))
        new = Gene("", strand, spans).shifted(0, genome)
        return replace(new, name=body.name or f"orf{new.coding_length // 3 - 1}")
    if strand not in (None, gene.strand):
        return None
    new = structure.grafted(genome, gene, body)
    stated = {genome.wrap(edge) for edge in _stated_edges(body)}
    exact = _edges(genome, new) <= _edges(genome, gene) | stated
    return new if exact and new.exons != gene.exons else None


def _stated_edges(hint: Hint) -> Sequence[int]:
    edges = [b.span.start for a, b in pairwise(hint.intervals) if a.label is not b.label]
    ends = (hint.span.start, hint.opens), (hint.span.end, hint.closes)
    return edges + [edge for edge, stated in ends if stated]


def _edges(genome: Genome, gene: Gene) -> set[int]:
    return {genome.wrap(edge) for exon in gene.exons for edge in (exon.start, exon.end)}


def _may_be_intron(label: Label) -> bool:
    return Label.INTRON in label and Label.INTERGENIC not in label
