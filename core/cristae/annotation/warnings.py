"""What an unfinished or unusual assembly does to an annotation, and the warnings that say so."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from cristae.alignment.overlaps import end_overlap
from cristae.alignment.proteins import Alignment
from cristae.annotation.frameshifts import frameshifts_of, proposed
from cristae.genome import Clade, Feature, Gene, Genome, Part, Span
from cristae.genome.clade import general_clade

SHORTEST_GAP = 10
"""N in a row. NCBI takes a run of this length for a gap in the assembly."""
SURE_SCORE = 60.0
"""Nats. No chance alignment comes near, so a gene or its remains are there."""
PLANT_SIZE, PLANT_GC = 150_000, 0.42
"""Seed plants' mitogenomes are longer and richer in G and C than this, and few others are both."""

_JUNCTION = 6
"""Bases at each end of an intron that decide its place."""
_SAME_COLUMNS = 0.3
"""Two alignments that share less of the shorter's columns are pieces, not copies."""
_CUT_SHARE = 0.15
"""Of a family's columns. An alignment that lacks as many at one end has lost that end."""
_CHANCE_GAIN = 20.0
"""Nats left off each end of an alignment, which may reach a start or stop by a false intron."""
_OVERRUN, _INTRON_REACH = 60, 2500
"""Bases by which a cut gene's match may pass a contig's end by chance, or stop an intron short."""


def gaps(genome: Genome) -> list[Feature]:
    """A gap feature for each run of N."""
    return [
        Feature("gap", (Part(Span(*run.span())),), (("estimated_length", str(len(run[0]))),))
        for run in re.finditer(f"N{{{SHORTEST_GAP},}}", genome.sequence)
    ]


def unknown_bases(genome: Genome, gene: Gene) -> int:
    """How many bases of a gene's exons and junctions are not A, C, G or T."""
    span = gene.span
    widened = (
        Span(max(exon.start - _JUNCTION, span.start), min(exon.end + _JUNCTION, span.end))
        for exon in gene.exons
    )
    return sum(len(re.findall("[^ACGT]", genome.fetch(each))) for each in widened)


def sequence_warnings(
    genome: Genome, alignments: Sequence[Alignment], clade: Clade | None = None
) -> Iterator[str]:
    """The warnings that depend on the sequence alone, so that no decoding changes them."""
    clade = clade or general_clade()
    if genome.circular and (overlap := end_overlap(genome)):
        yield (
            f"the last {overlap:,} bases repeat the first, as an assembler leaves a circle; "
            "remove one copy (--mend, or Genome > Mend), or a gene there will be doubled or broken"
        )
    reach = _INTRON_REACH if clade.introns else _OVERRUN
    cut = sorted({e.family for e in alignments if _cut_at_origin(genome, e, alignments, reach)})
    if genome.circular and cut:
        yield (
            f"{', '.join(cut)} breaks off at an end of the sequence, which was read as a circle; "
            "if it is a contig, set the topology to linear, and the gene will be marked partial"
        )
    if runs := gaps(genome):
        bases = sum(len(run.span) for run in runs)
        first = runs[0].span.start + 1
        yield f"runs of N: {len(runs):,}, with {bases:,} bases in all; the first is at {first:,}"
    rich = sum(map(genome.sequence.count, "GC")) >= PLANT_GC * len(genome)
    if len(genome) >= PLANT_SIZE and rich and alignments and not clade.edits_rna:
        yield "its size and G+C suggest a plant; if it is one, use the model plant"
    elif pieces := _in_pieces(alignments):
        yield (
            f"in pieces at separate places: {', '.join(pieces)}; they do not join into one gene, "
            "and may be a split gene or a misassembly"
        )


def _cut_at_origin(
    genome: Genome, alignment: Alignment, every: Sequence[Alignment], reach: int
) -> bool:
    """Whether it lacks an end, and its match stops within `reach` of the origin on that side."""
    best = alignment.best
    if best.score < SURE_SCORE:
        return False
    sums = np.cumsum(best.gains)
    first = int((sums >= _CHANCE_GAIN).argmax())
    last = int((sums >= sums.max() - _CHANCE_GAIN).argmax())
    # A whole gene takes this many columns to gain what was left off.
    left_off = _CHANCE_GAIN * (last - first) / max(sums[last] - sums[first], _CHANCE_GAIN)
    ends = (
        (best.columns[first], int(best.positions[first]), -best.gene.strand),
        (alignment.columns - best.columns[last], int(best.positions[last]), best.gene.strand),
    )
    others = [each.best.gene.span for each in every if each is not alignment]
    for missing, position, outward in ends:
        distance = (_OVERRUN - outward * position) % len(genome) - _OVERRUN
        between = any(
            0 < outward * ((span.start + span.end) // 2 - position) % len(genome) < distance
            for span in others
        )
        lacks = missing - left_off >= _CUT_SHARE * alignment.columns
        if lacks and distance <= reach + 3 * left_off and not between:
            return True
    return False


def _in_pieces(alignments: Sequence[Alignment]) -> list[str]:
    sure = [each for each in alignments if each.best.score >= SURE_SCORE]
    families = set()
    for one, other in combinations(sure, 2):
        if one.family == other.family:
            columns = set(one.best.columns.tolist()), set(other.best.columns.tolist())
            if len(columns[0] & columns[1]) < _SAME_COLUMNS * min(map(len, columns)):
                families.add(one.family)
    return sorted(families)


def gene_warnings(
    genome: Genome,
    alignments: Sequence[Alignment],
    genes: Sequence[Gene],
    clade: Clade | None = None,
) -> Iterator[str]:
    """The warnings about one decoding's genes."""
    shifts = frameshifts_of(genome, genes, proposed(alignments), clade)
    yield from (each.message for each in shifts)
    for each in alignments:
        aligned = each.best.gene
        there = [gene for gene in genes if genome.overlap(gene.span, aligned.span)]
        if each.best.score >= SURE_SCORE and all(gene.name != each.family for gene in there):
            first, last = aligned.span.start + 1, genome.wrap(aligned.span.end - 1) + 1
            yield (
                f"{each.family} aligns well at {first:,}-{last:,}, but is not predicted there; "
                "it may be a fragment, fused with a neighbour or inside an intron"
            )
    if unsure := [gene.name for gene in genes if unknown_bases(genome, gene)]:
        yield f"ambiguous bases in the exons or junctions of {', '.join(unsure)}"
