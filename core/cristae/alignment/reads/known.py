"""What the conserved genes tell of a library: its strand, and whether it is RNA."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cristae.alignment.reads.pileup import Depths
from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints.reads import Junction, Molecule, Strandedness

STRANDED = 0.85
"""Of the reads on one strand. Stranded kits reach 0.95, less the antisense RNA of mitochondria."""
LEAST_DEPTH = 4
"""Of a gene that has a say on the strand, or of a genome that is judged by its coverage."""
NEAR = 30
"""Bases from a gene within which an intron is the gene's, and parts it from a short outer exon."""
EVEN, UNEVEN = 5.0, 12.0
"""The depth of a genome's deepest tenth over that of its shallowest: at most in DNA, and at least
in RNA."""
BIN = 200
SPLICED = 0.2
"""The spliced share of an intron that a library of DNA with a trace of RNA does not reach."""
SURE_DEPTH, SURE_INTRONS = 10, 3
"""So many introns of conserved genes, each with so many reads and none spliced, show DNA."""


@dataclass(frozen=True)
class KnownGenes:
    """A genome's conserved genes, as the protein aligner finds them, and a library's depths."""

    genome: Genome
    genes: Sequence[Gene]
    depths: Depths

    @cached_property
    def strandedness(self) -> Strandedness:
        """Each gene has one vote, so that no single deep one decides."""
        shares = []
        for gene in self.genes:
            both = [_along(gene, depth).mean() for depth in self.depths[:2]]
            if sum(both) >= LEAST_DEPTH:
                shares.append(
                    (both[:: gene.strand][0] / sum(both), min(sum(both), 5 * LEAST_DEPTH))
                )
        if sum(weight for _, weight in shares) < 5 * LEAST_DEPTH:
            return Strandedness.UNSTRANDED
        values, weights = zip(*shares, strict=True)
        sense = np.average(values, weights=weights)
        if max(sense, 1 - sense) < STRANDED:
            return Strandedness.UNSTRANDED
        return Strandedness.SENSE if sense > 0.5 else Strandedness.ANTISENSE

    @property
    def usual_depth(self) -> float:
        """That of the median gene."""
        depth = self.depths.forward + self.depths.reverse
        return float(np.median([_along(gene, depth).mean() for gene in self.genes] or [0]))

    def host_of(self, intron: Span) -> Gene | None:
        """The gene that has an end of the intron. One that only lies inside it is no host."""
        ends = [Span(at - NEAR, at + NEAR) for at in (intron.start, intron.end)]
        touched = [(sum(self.genome.overlap(g.span, end) for end in ends), g) for g in self.genes]
        bases, gene = max(touched, key=lambda pair: pair[0], default=(0, None))
        return gene if bases else None

    def strands_at(self, intron: Span) -> tuple[Strand, ...]:
        """Those that an intron's RNA may be of: by a stranded library, or else by the host."""
        if self.strandedness is not Strandedness.UNSTRANDED:
            flanks = [intron.start - 1, intron.end]
            one, other = (depth.take(flanks, mode="wrap").sum() for depth in self.depths[:2])
            if max(one, other) > STRANDED * (one + other):
                sense = self.strandedness is Strandedness.SENSE
                return (Strand.FORWARD if (one > other) == sense else Strand.REVERSE,)
        host = self.host_of(intron)
        return (host.strand,) if host else tuple(Strand)

    def molecule(self, coverage: np.ndarray, junctions: Sequence[Junction]) -> Molecule:
        """RNA is spliced, stranded or uneven. DNA is even, or runs through every intron."""
        spliced = [each for each in junctions if each.reads > 1 and each.spliced_share >= SPLICED]
        hosted = any(self.host_of(each.span) for each in spliced)
        if hosted or self.strandedness is not Strandedness.UNSTRANDED:
            return Molecule.RNA
        bins = np.array_split(coverage, max(len(coverage) // BIN, 1))
        low, high = np.percentile([each.mean() for each in bins], (10, 90))
        introns = (intron for gene in self.genes for intron in gene.introns)
        ends = (self.depths.inner.take([i.start, i.end - 1], mode="wrap") for i in introns)
        if sum(each.min() >= SURE_DEPTH for each in ends) >= SURE_INTRONS:
            return Molecule.DNA if low else Molecule.UNKNOWN
        if high < LEAST_DEPTH or EVEN * low < high < UNEVEN * low:
            return Molecule.UNKNOWN
        return Molecule.DNA if high <= EVEN * low else Molecule.RNA


def _along(gene: Gene, depth: np.ndarray) -> np.ndarray:
    bases = np.concatenate([np.arange(exon.start, exon.end) for exon in gene.exons])
    return depth.take(bases, mode="wrap")
