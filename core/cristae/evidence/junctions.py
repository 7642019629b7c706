"""Candidate splice sites near a place, and the other ways to splice one intron.

A site is a boundary between two bases, unwrapped like the place or the gene that was asked about.
Scores are the log-odds of the model's signals, in nats, and leave out the protein's fit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import product

import numpy as np

from cristae.genome import Gene, GeneticCode, Genome, IntronGroup, Span, Strand
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.genome.splicing import silent_slides, splicing_rule
from cristae.models import Model, Signal
from cristae.models.reading import Reading

REACH = 30
"""Bases searched on each side: ten codons, beyond which the protein decides and not the signal."""
MOST_RIVALS = 12
_STRONGEST = 8
"""Few sites pass the threshold, so this many of the best are tried too, where they fit a rule."""


class IntronEnd(Enum):
    DONOR = "donor"
    ACCEPTOR = "acceptor"

    @classmethod
    def at(cls, strand: Strand, *, left: bool) -> "IntronEnd":
        """The end at an intron's left or right side. An exon's right edge is an intron's left."""
        return cls.DONOR if left == (strand is Strand.FORWARD) else cls.ACCEPTOR

    def signal(self, group: IntronGroup) -> Signal:
        return Signal.donor(group) if self is IntronEnd.DONOR else Signal.acceptor(group)


@dataclass(frozen=True)
class SpliceSite:
    """`position` is what an exon's `start` or `end` would be."""

    position: int
    end: IntronEnd
    group: IntronGroup
    score: float


@dataclass(frozen=True)
class Junction:
    """One way to splice an intron, and the `gene` that results.

    `group` is that of the signals that were scored, and `rule` the group whose rule the bases fit,
    if any. `stops` counts the inner stops of `gene`. The last three fields compare it with the gene
    that was asked about.
    """

    intron: Span
    group: IntronGroup
    donor_score: float
    acceptor_score: float
    rule: IntronGroup | None
    gene: Gene = field(repr=False)
    stops: int
    changes_protein: bool
    gains_stop: bool
    mends_frame: bool

    @property
    def score(self) -> float:
        return self.donor_score + self.acceptor_score


def sites_near(
    genome: Genome, model: Model, position: int, strand: Strand, end: IntronEnd, reach: int = REACH
) -> tuple[SpliceSite, ...]:
    """The candidates of both groups within `reach` of a boundary, from left to right."""
    window = _Window(genome, model, position, strand, end, reach)
    sites = (
        SpliceSite(at, end, group, window.score(group, at))
        for group in IntronGroup
        for at in window.candidates(group)
    )
    return tuple(sorted(sites, key=lambda site: (site.position, -site.score)))


def nearest_site(
    genome: Genome, model: Model, position: int, strand: Strand, end: IntronEnd, reach: int = REACH
) -> SpliceSite | None:
    """Where a dragged edge snaps to: the nearest candidate, and of two as near, the stronger."""
    sites = sites_near(genome, model, position, strand, end, reach)
    return min(sites, key=lambda site: (abs(site.position - position), -site.score), default=None)


def junction_of(
    genome: Genome, model: Model, code: GeneticCode, gene: Gene, index: int
) -> Junction:
    """The gene's intron `index`, counted from the left, as it is, however weak its signals."""
    return _Splicer(genome, model, code, gene, index, 0).junction(gene.introns[index])


def rival_junctions(
    genome: Genome,
    model: Model,
    code: GeneticCode,
    gene: Gene,
    index: int,
    *,
    reach: int = REACH,
    most: int = MOST_RIVALS,
) -> tuple[Junction, ...]:
    """Other splicings of intron `index`, from the left: the fewest stops first, then by score.

    They are the `most` best pairs that keep the frame, of candidates or of weaker sites that fit a
    rule; as many again that mend the frame, if it is broken; and every slide within reach that
    leaves the CDS alone and fits a rule.
    """
    splicer, own = _Splicer(genome, model, code, gene, index, reach), gene.introns[index]
    pairs = sorted(set(splicer.pairs()) - {own}, key=lambda each: (-splicer.score(each), each))
    introns = {
        intron
        for surplus in {0, splicer.surplus}
        for intron in [each for each in pairs if (len(each) - len(own)) % 3 == surplus][:most]
    }
    slides = (own.shifted(by) for by in silent_slides(genome, gene, index) if 0 < abs(by) <= reach)
    introns.update(slide for slide in slides if splicing_rule(genome, slide, gene.strand))
    rivals = map(splicer.junction, introns)
    return tuple(sorted(rivals, key=lambda rival: (rival.stops, -rival.score, rival.intron)))


class _Window:
    """One end's signals at each boundary around a place."""

    def __init__(
        self, genome: Genome, model: Model, middle: int, strand: Strand, end: IntronEnd, reach: int
    ) -> None:
        self._genome, self._first = genome, middle - reach
        self._signals = {group: model.signals[end.signal(group)] for group in IntronGroup}
        # A span must hold a base, so it takes one more, whose boundary is then dropped.
        padded = Reading(genome, Span(self._first, middle + reach + 1), strand).padded
        self._scores = {
            group: signal.scores(padded)[::strand][:-1] for group, signal in self._signals.items()
        }

    def score(self, group: IntronGroup, position: int) -> float:
        return float(self._scores[group][position - self._first])

    def candidates(self, group: IntronGroup) -> list[int]:
        strong = np.flatnonzero(self._scores[group] >= self._signals[group].threshold) + self._first
        return [at for at in strong.tolist() if self._genome.circular or 0 < at < len(self._genome)]

    def strongest(self, group: IntronGroup) -> list[int]:
        return (np.argsort(-self._scores[group])[:_STRONGEST] + self._first).tolist()


class _Splicer:
    def __init__(
        self, genome: Genome, model: Model, code: GeneticCode, gene: Gene, index: int, reach: int
    ) -> None:
        self._genome, self._code, self._gene, self._index = genome, code, gene, index
        self._own = own = gene.introns[index]
        self._left, self._right = (
            _Window(genome, model, at, gene.strand, IntronEnd.at(gene.strand, left=left), reach)
            for at, left in ((own.start, True), (own.end, False))
        )
        self._residues, self._stops = self._translate(gene)
        # The bases by which the CDS outruns whole codons. A gene cut short may end anywhere.
        self.surplus = 0 if gene.partial_stop else (gene.coding_length - gene.phase) % 3

    def pairs(self) -> Iterator[Span]:
        """Introns between sites of one group. An end may also stay where it is."""
        before, after = self._gene.exons[self._index : self._index + 2]
        for group in IntronGroup:
            lefts, rights = self._left.candidates(group), self._right.candidates(group)
            for left, right in product({*lefts, self._own.start}, {*rights, self._own.end}):
                if before.start < left < right < after.end:
                    yield Span(left, right)
            for left, right in product(self._left.strongest(group), self._right.strongest(group)):
                if before.start < left < right < after.end and group is splicing_rule(
                    self._genome, Span(left, right), self._gene.strand
                ):
                    yield Span(left, right)

    def score(self, intron: Span) -> float:
        return max(sum(self._signals(intron, group)) for group in IntronGroup)

    def junction(self, intron: Span) -> Junction:
        gene, index = self._gene, self._index
        group = max(IntronGroup, key=lambda each: sum(self._signals(intron, each)))
        rule = splicing_rule(self._genome, intron, gene.strand)
        if intron != self._own:
            exons, groups = list(gene.exons), list(gene.groups)
            exons[index] = Span(exons[index].start, intron.start)
            exons[index + 1] = Span(intron.end, exons[index + 1].end)
            groups[index] = rule
            gene = replace(gene, exons=tuple(exons), groups=tuple(groups), confidence=None)
        residues, stops = self._translate(gene)
        donor, acceptor = self._signals(intron, group)[:: gene.strand]
        return Junction(
            intron=intron,
            group=group,
            donor_score=donor,
            acceptor_score=acceptor,
            rule=rule,
            gene=gene,
            stops=stops,
            changes_protein=not np.array_equal(residues, self._residues),
            gains_stop=stops > self._stops,
            mends_frame=(len(intron) - len(self._own)) % 3 == self.surplus != 0,
        )

    def _signals(self, intron: Span, group: IntronGroup) -> tuple[float, float]:
        return self._left.score(group, intron.start), self._right.score(group, intron.end)

    def _translate(self, gene: Gene) -> tuple[np.ndarray, int]:
        """The residues, and how many are stops that more bases follow."""
        bases = encode(gene.cds(self._genome)[gene.phase :])
        residues = self._code.residues[codon_numbers(bases)[::3]]
        inner = residues if len(bases) % 3 else residues[:-1]
        return residues, int((inner == STOP_RESIDUE).sum())
