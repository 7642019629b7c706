"""Readings of a gene's ends that lose too many matches for the aligner to list them.

Records often have them, by mistake or not, so a curator should find them among the alternatives.
"""

from collections.abc import Iterator
from dataclasses import replace

from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Gene, GeneticCode, Genome, Span, Strand
from cristae.models.features import StructureFeature

_FARTHEST = 4500
"""Bases that a reading frame is followed into an intron. A brown alga's cox2 has 3,000 more."""
_LEAST_KEPT = 0.5
"""Of the matched codons."""


def end_rivals(
    genome: Genome, code: GeneticCode, best: Candidate
) -> Iterator[tuple[StructureFeature, Candidate]]:
    """Each with its kind, and with the score of `best`, which must have both its ends."""
    gene = best.gene
    forward = gene.strand is Strand.FORWARD
    # Positions count from the start codon, along the gene's strand.
    origin = gene.span.start if forward else gene.span.end
    edges = sorted(abs(edge - origin) for exon in gene.exons for edge in (exon.start, exon.end))
    dna = genome.fetch(gene.span, gene.strand)
    begun = StructureFeature.FIRST_EXON_LEFT_OUT if gene.introns else StructureFeature.LATER_START
    shapes = (
        (StructureFeature.LAST_INTRON_READ_INTO, _read_on(dna, edges, code)),
        (begun, _begun_later(dna, edges)),
    )
    for kind, own in shapes:
        placed = [origin + gene.strand * edge for edge in own]
        if placed and (rival := _reshaped(genome, code, best, placed)):
            yield kind, rival


def _read_on(dna: str, edges: list[int], code: GeneticCode) -> list[int]:
    """Past the last donor, to the first stop codon."""
    if len(edges) == 2:
        return []
    kept = edges[:-2]
    split = (sum(kept[1::2]) - sum(kept[::2])) % 3
    at = kept[-1] - split
    stop = code.translate(dna[at : at + _FARTHEST]).find("*")
    return [*kept[:-1], at + 3 * stop + 3] if stop >= 0 else []


def _begun_later(dna: str, edges: list[int]) -> list[int]:
    """At the next ATG, which is in the second exon if there is one."""
    kept = edges[2:] or edges
    first = kept[0] + -edges[1] % 3 if edges[2:] else 3
    found = (at for at in range(first, kept[1] - 2, 3) if dna.startswith("ATG", at))
    return next(([at, *kept[1:]] for at in found), [])


def _reshaped(
    genome: Genome, code: GeneticCode, best: Candidate, edges: list[int]
) -> Candidate | None:
    edges, old = sorted(edges), best.gene
    exons = tuple(map(Span, edges[::2], edges[1::2]))
    groups = dict(zip(old.introns, old.groups, strict=True))
    gene = Gene(old.name, old.strand, exons)
    gene = replace(gene, groups=tuple(groups[intron] for intron in gene.introns))
    inside = (edges[0] <= best.positions) & (best.positions < edges[-1])
    if inside.mean() < _LEAST_KEPT or "*" in gene.protein(genome, code):
        return None
    placed = gene.shifted(0, genome)
    positions = best.positions[inside] + placed.span.start - gene.span.start
    columns, gains = best.columns[inside], best.gains[inside]
    return replace(best, gene=placed, columns=columns, positions=positions, gains=gains)
