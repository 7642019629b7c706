"""Candidate splice sites near a place, and the other ways to splice one intron.

A site is a boundary between two bases, unwrapped like the place or the gene that was asked about.
Scores are the log-odds of the model's signals, in nats, and leave out the protein's fit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import islice, product

import numpy as np

from cristae.genome import Gene, GeneticCode, Genome, IntronGroup, Span, Strand
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.genome.splicing import Rule, fitted_rule, silent_slides
from cristae.models import Model
from cristae.models.introns import IntronKind, Splicing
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

    def of(self, kind: IntronKind) -> Splicing:
        return kind.donor if self is IntronEnd.DONOR else kind.acceptor


@dataclass(frozen=True)
class SpliceSite:
    """`position` is what an exon's `start` or `end` would be. A nuclear site has no `group`."""

    position: int
    end: IntronEnd
    group: IntronGroup | None
    score: float


@dataclass(frozen=True)
class Junction:
    """One way to splice an intron, and the `gene` that results.

    `group` is that of the signals that were scored, or None for the spliceosome's, and `rule` is
    the one that the bases fit, if any. `stops` counts the inner stops of `gene`. The last three
    fields compare it with the gene that was asked about.
    """

    intron: Span
    group: IntronGroup | None
    donor_score: float
    acceptor_score: float
    rule: Rule | None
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
    """The candidates of each kind of intron within `reach` of a boundary, from left to right."""
    window = _Window(genome, model, position, strand, end, reach)
    sites = (
        SpliceSite(at, end, kind.group, window.score(kind, at))
        for kind in model.introns
        for at in window.candidates(kind)
    )
    return tuple(sorted(sites, key=lambda site: (site.position, -site.score)))


def junction_of(
    genome: Genome, model: Model, code: GeneticCode, gene: Gene, index: int
) -> Junction:
    """The gene's intron `index`, counted from the left, as it is, however weak its signals."""
    return _Splicer(genome, model, code, gene, index, 0).junction(gene.introns[index])


def rival_junctions(
    genome: Genome, model: Model, code: GeneticCode, gene: Gene, index: int, most: int = MOST_RIVALS
) -> tuple[Junction, ...]:
    """Other splicings of intron `index`, from the left: the fewest stops first, then by score.

    They are the `most` best pairs that keep the frame, of candidates or of weaker sites that fit a
    rule; as many again that mend the frame, if it is broken; and every slide within REACH that
    leaves the CDS alone and fits a rule.
    """
    splicer, own = _Splicer(genome, model, code, gene, index, REACH), gene.introns[index]
    pairs = sorted(set(splicer.pairs()) - {own}, key=lambda each: (-splicer.score(each), each))
    introns = {
        intron
        for surplus in {0, splicer.surplus}
        for intron in [each for each in pairs if (len(each) - len(own)) % 3 == surplus][:most]
    }
    slides = (own.shifted(by) for by in silent_slides(genome, gene, index) if 0 < abs(by) <= REACH)
    introns.update(slide for slide in slides if fitted_rule(genome, slide, gene.strand))
    rivals = map(splicer.junction, introns)
    return tuple(sorted(rivals, key=lambda rival: (rival.stops, -rival.score, rival.intron)))


class _Window:
    """One end's signals at each boundary around a place."""

    def __init__(
        self, genome: Genome, model: Model, middle: int, strand: Strand, end: IntronEnd, reach: int
    ) -> None:
        self._genome, self._first = genome, middle - reach
        self._strand, self._end = strand, end
        # A span must hold a base, so it takes one more, whose boundary is then dropped.
        padded = Reading(genome, Span(self._first, middle + reach + 1), strand).padded
        self._scores: dict[IntronKind, np.ndarray] = {}
        self._passes: dict[IntronKind, np.ndarray] = {}
        for kind in model.introns:
            signals = [model.signals[signal] for signal, _ in end.of(kind).signals]
            scores = [signal.scores(padded)[::strand][:-1] for signal in signals]
            self._scores[kind] = np.sum(scores, axis=0)
            self._passes[kind] = scores[0] >= signals[0].threshold

    def score(self, kind: IntronKind, position: int) -> float:
        return float(self._scores[kind][position - self._first])

    def candidates(self, kind: IntronKind) -> list[int]:
        strong = self._worded(kind, np.flatnonzero(self._passes[kind]))
        return [at for at in strong if self._genome.circular or 0 < at < len(self._genome)]

    def strongest(self, kind: IntronKind) -> list[int]:
        return list(islice(self._worded(kind, np.argsort(-self._scores[kind])), _STRONGEST))

    def _worded(self, kind: IntronKind, offsets: np.ndarray) -> Iterator[int]:
        """The positions of those at which the intron has the outer bases that its kind demands."""
        words, left = self._end.of(kind).words, IntronEnd.at(self._strand, left=True) is self._end
        for at in (offsets + self._first).tolist():
            outer = (Span(at, at + len(w)) if left else Span(at - len(w), at) for w in words)
            if not words or any(self._genome.fetch(each, self._strand) in words for each in outer):
                yield at


class _Splicer:
    def __init__(
        self, genome: Genome, model: Model, code: GeneticCode, gene: Gene, index: int, reach: int
    ) -> None:
        self._genome, self._code, self._gene, self._index = genome, code, gene, index
        self._kinds = model.introns
        self._own = own = gene.introns[index]
        self._left, self._right = (
            _Window(genome, model, at, gene.strand, IntronEnd.at(gene.strand, left=left), reach)
            for at, left in ((own.start, True), (own.end, False))
        )
        self._residues, self._stops = self._translate(gene)
        # The bases by which the CDS outruns whole codons. A gene cut short may end anywhere.
        self.surplus = 0 if gene.partial_stop else (gene.coding_length - gene.phase) % 3

    def pairs(self) -> Iterator[Span]:
        """Introns between sites of one kind. An end may also stay where it is."""
        before, after = self._gene.exons[self._index : self._index + 2]
        for kind in self._kinds:
            lefts, rights = self._left.candidates(kind), self._right.candidates(kind)
            for left, right in product({*lefts, self._own.start}, {*rights, self._own.end}):
                if before.start < left < right < after.end:
                    yield Span(left, right)
            for left, right in product(self._left.strongest(kind), self._right.strongest(kind)):
                if before.start < left < right < after.end:
                    rule = fitted_rule(self._genome, Span(left, right), self._gene.strand)
                    if rule and kind.group in (rule, None):
                        yield Span(left, right)

    def score(self, intron: Span) -> float:
        return max(sum(self._signals(intron, kind)) for kind in self._kinds)

    def junction(self, intron: Span) -> Junction:
        gene, index = self._gene, self._index
        kind = max(self._kinds, key=lambda each: sum(self._signals(intron, each)))
        rule = fitted_rule(self._genome, intron, gene.strand)
        if intron != self._own:
            exons, groups = list(gene.exons), list(gene.groups)
            exons[index] = Span(exons[index].start, intron.start)
            exons[index + 1] = Span(intron.end, exons[index + 1].end)
            groups[index] = rule if isinstance(rule, IntronGroup) else None
            gene = replace(gene, exons=tuple(exons), groups=tuple(groups), confidence=None)
        residues, stops = self._translate(gene)
        donor, acceptor = self._signals(intron, kind)[:: gene.strand]
        return Junction(
            intron=intron,
            group=kind.group,
            donor_score=donor,
            acceptor_score=acceptor,
            rule=rule,
            gene=gene,
            stops=stops,
            changes_protein=not np.array_equal(residues, self._residues),
            gains_stop=stops > self._stops,
            mends_frame=(len(intron) - len(self._own)) % 3 == self.surplus != 0,
        )

    def _signals(self, intron: Span, kind: IntronKind) -> tuple[float, float]:
        return self._left.score(kind, intron.start), self._right.score(kind, intron.end)

    def _translate(self, gene: Gene) -> tuple[np.ndarray, int]:
        """The residues, and how many are stops that more bases follow."""
        bases = encode(gene.cds(self._genome)[gene.phase :])
        residues = self._code.residues[codon_numbers(bases)[::3]]
        inner = residues if len(bases) % 3 else residues[:-1]
        return residues, int((inner == STOP_RESIDUE).sum())
