"""Training examples for nuclear genes: stretches of records, each with its sound genes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cristae.errors import InputError
from cristae.genome import Gene, Genome, Record, Span
from cristae.genome.soundness import as_nuclear, is_whole, with_stops
from cristae.models.introns import SPLICEOSOMAL
from cristae.training.examples import Example

LOCUS = 20_000
"""Bases after which a long record is cut at the next gap between genes."""
LONGEST_FLANK = 100_000
"""A record's DNA further than this from any gene is left out: it may not have been annotated."""
FEWEST_GENES = 10


def loci_from(records: Sequence[Record]) -> list[Example]:
    """Each locus counts as a genus of its own, so that folds are drawn over loci.

    Of genes that overlap, such as isoforms, the longest sound one is learnt from.
    """
    loci = [locus for record in records for locus in _loci(record) if locus.genes]
    if (count := sum(len(locus.genes) for locus in loci)) < FEWEST_GENES:
        raise InputError(
            f"a nuclear model needs at least {FEWEST_GENES} whole genes that begin with ATG and "
            f"have GT-AG or GC-AG introns; the records have {count}"
        )
    return [replace(locus, genus=f"{number:09}") for number, locus in enumerate(loci)]


def _loci(record: Record) -> Iterator[Example]:
    genome = as_nuclear(record.genome)
    for span, genes in locus_spans(genome, with_stops(genome, record.genes)):
        yield _locus(genome, span, genes)


def locus_spans(genome: Genome, genes: Iterable[Gene]) -> Iterator[tuple[Span, list[Gene]]]:
    """Stretches that meet halfway between genes, each with its own."""
    clusters: list[list[Gene]] = []
    ends = [-LONGEST_FLANK * 2]
    for gene in sorted(set(genes), key=lambda gene: (gene.exons, gene.name)):
        gap = gene.span.start - ends[-1]
        full = not clusters or (gap > 0 and gene.span.start - clusters[-1][0].span.start > LOCUS)
        if full or gap > 2 * LONGEST_FLANK:
            clusters.append([])
            ends.append(0)
        clusters[-1].append(gene)
        ends[-1] = max(ends[-1], gene.span.end)
    starts = [cluster[0].span.start for cluster in clusters]
    cuts = [0, *((a + b) // 2 for a, b in zip(ends[1:], starts[1:], strict=False)), len(genome)]
    for number, cluster in enumerate(clusters):
        start = max(cuts[number], starts[number] - LONGEST_FLANK)
        span = Span(start, min(cuts[number + 1], ends[number + 1] + LONGEST_FLANK))
        yield span, cluster


def _locus(whole: Genome, span: Span, genes: list[Gene]) -> Example:
    genome, sound, doubtful = whole.excerpt(span), list[Gene](), []
    for gene in sorted(genes, key=lambda gene: -gene.coding_length):
        gene = replace(gene.shifted(-span.start, whole), groups=())
        if any(genome.overlap(gene.span, other.span) for other in sound):
            if not any(set(gene.exons) & set(other.exons) for other in sound):
                doubtful.append(gene)
        else:
            (sound if _is_sound(whole, gene.shifted(span.start, whole)) else doubtful).append(gene)
    return Example(genome, "", tuple(sound), tuple(doubtful), 1.0)


def _is_sound(genome: Genome, gene: Gene) -> bool:
    introns = [genome.fetch(intron, gene.strand) for intron in gene.introns]
    return (
        is_whole(genome, gene)
        and gene.cds(genome).startswith("ATG")
        and all(intron.startswith(SPLICEOSOMAL.donor.words) for intron in introns)
        and all(intron.endswith(SPLICEOSOMAL.acceptor.words) for intron in introns)
    )


def in_rows(loci: Sequence[Example]) -> list[Example]:
    """The loci laid end to end, LOCUS bases or more at a time.

    From genes that were each cut out alone, a CRF would learn to join all exons into one gene.
    """
    rows: list[Example] = []
    for locus in loci:
        if rows and len(rows[-1].genome) < LOCUS and rows[-1].genome.code == locus.genome.code:
            rows[-1] = _followed_by(rows[-1], locus)
        else:
            rows.append(locus)
    return rows


def _followed_by(row: Example, locus: Example) -> Example:
    before, own = row.genome, locus.genome
    repeats = before.repeats + tuple(span.shifted(len(before)) for span in own.repeats)
    genome = replace(before, sequence=before.sequence + own.sequence, repeats=repeats)
    genes, doubtful = (
        tuple(gene.shifted(len(before), genome) for gene in each)
        for each in (locus.genes, locus.doubtful)
    )
    return replace(row, genome=genome, genes=row.genes + genes, doubtful=row.doubtful + doubtful)
