"""The open frames that count as ORFs beside some genes. It is quick enough to follow a slider."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cristae.genome import Gene, GeneticCode, Genome, Span, Strand
from cristae.orfs.frames import SHORTEST_CLASSED, OpenFrame, stop_of
from cristae.orfs.profiles import OrfClass

SHORTEST_UNCLASSED = 100
"""Residues: the customary bound, which chance seldom reaches in AT-rich DNA."""
MOST_OVERLAP = 30
"""Bases of a neighbour that an ORF may share. Stops often lie just inside the next exon."""
ATG_SHARE = 0.75
"""An ATG is preferred to an earlier start of another kind if it keeps this much of the ORF."""


@dataclass(frozen=True)
class Orf:
    """`gene` is named `orf<residues>`. `host` has the gene and the index of the intron it ends in.

    One that is `in_frame` goes on from the exon before. It has no start of its own, so it is
    partial from the intron's first whole codon.
    """

    gene: Gene
    kind: OrfClass | None
    host: tuple[Gene, int] | None = None
    in_frame: bool = False


def call_orfs(
    genome: Genome,
    code: GeneticCode,
    frames: Iterable[OpenFrame],
    genes: Sequence[Gene],
    rnas: Sequence[Gene] = (),
    barred: Iterable[Span] = (),
) -> tuple[Orf, ...]:
    """ORFs off the exons of `genes` and `rnas`, and off `barred`. Of two rivals the surer stays."""
    taken = np.zeros(len(genome), bool)
    for span in (*barred, *(exon for gene in (*genes, *rnas) for exon in gene.exons)):
        taken[_bases(genome, span)] = True
    continuing = _first_intron_codons(genome, genes)
    candidates = []
    for frame in frames:
        if found := _free_part(genome, code, frame, taken, continuing):
            gene, kind, in_frame = found
            bits = frame.match.bits if kind and frame.match else 0.0
            candidates.append((bits, gene.coding_length, frame.protein, gene, kind, in_frame))
    orfs, hosts = [], _Hosts(genome, (*genes, *rnas))
    taken[:] = False
    for *_, gene, kind, in_frame in sorted(candidates, key=lambda each: each[:3], reverse=True):
        bases = _bases(genome, gene.span)
        if taken[bases].sum() <= (gene.coding_length // 2 if kind else MOST_OVERLAP):
            taken[bases] = True
            orfs.append(Orf(gene, kind, hosts.of(gene), in_frame))
    return tuple(sorted(orfs, key=lambda orf: orf.gene.span))


def classed(
    genome: Genome, genes: Sequence[Gene], frames: Iterable[OpenFrame], hosts: Iterable[Gene]
) -> tuple[Orf, ...]:
    """Genes as ORFs, each with the class of the open frame that ends at its stop."""
    kinds = {stop_of(genome, f.span, f.strand): f.match.kind for f in frames if f.match}
    among = _Hosts(genome, hosts)
    return tuple(
        Orf(gene, kinds.get(stop_of(genome, gene.span, gene.strand)), among.of(gene))
        for gene in genes
    )


class _Hosts:
    def __init__(self, genome: Genome, genes: Iterable[Gene]) -> None:
        self._genome = genome
        self._introns = [(gene, *each) for gene in genes for each in enumerate(gene.introns)]
        self._starts = np.array([intron.start for *_, intron in self._introns], int)
        self._sizes = np.array([len(intron) for *_, intron in self._introns], int)

    def of(self, gene: Gene) -> tuple[Gene, int] | None:
        """The host with an intron that holds most of a gene, and that intron's index."""
        span = gene.span
        to_middle = (span.start + len(span) // 2 - self._starts) % len(self._genome)
        for number in np.flatnonzero(to_middle < self._sizes):
            host, index, intron = self._introns[number]
            if host is not gene and 2 * self._genome.overlap(intron, span) > len(span):
                return host, index
        return None


def _bases(genome: Genome, span: Span) -> np.ndarray:
    return np.arange(span.start, span.end) % len(genome)


def _first_intron_codons(genome: Genome, genes: Iterable[Gene]) -> set[tuple[Strand, int]]:
    """Where the first whole codon of each intron begins, in the frame of the exon before."""
    places = set()
    for gene in genes:
        after = gene.phases[:: gene.strand][1:]
        for intron, phase in zip(gene.introns[:: gene.strand], after, strict=True):
            first = intron.start if gene.strand is Strand.FORWARD else intron.end - 1
            places.add((gene.strand, genome.wrap(first + gene.strand * phase)))
    return places


def _free_part(
    genome: Genome,
    code: GeneticCode,
    frame: OpenFrame,
    taken: np.ndarray,
    continuing: set[tuple[Strand, int]],
) -> tuple[Gene, OrfClass | None, bool] | None:
    """The longest ORF that ends at the frame's stop and begins after every exon in the frame."""
    strand, residues, match = frame.strand, len(frame.protein), frame.match
    bases = _bases(genome, frame.span)[::strand]
    blocked = np.flatnonzero(taken[bases[:-MOST_OVERLAP]])
    first = int(blocked[-1]) // 3 + 1 if len(blocked) else 0
    if residues - first < SHORTEST_CLASSED:
        return None
    if match and match.first + match.last < 2 * first:
        match = None
    shortest = SHORTEST_CLASSED if match else SHORTEST_UNCLASSED
    in_frame = bool(len(blocked)) and (strand, int(bases[3 * first])) in continuing
    if not in_frame:
        dna = genome.fetch(frame.span, strand)
        starts = [
            at
            for at in range(first, residues - shortest + 1)
            if dna[3 * at : 3 * at + 3] in code.starts
        ]
        if not starts:
            return None
        latest = residues - ATG_SHARE * (residues - starts[0])
        usual = (at for at in starts if at <= latest and dna.startswith("ATG", 3 * at))
        first = next(usual, starts[0])
    if residues - first < shortest:
        return None
    exons = (frame.tail(first, genome),)
    gene = Gene(f"orf{residues - first}", strand, exons, partial_start=in_frame)
    return gene, match.kind if match else None, in_frame
