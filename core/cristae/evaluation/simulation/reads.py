"""Hints such as spliced RNA reads give: stranded, without a frame, and sometimes wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cristae.genome import Gene, Genome, Span
from cristae.hints import Hint, Interval, Labelling

READS = "reads"
READS_BONUS = 2.0
"""Enough to settle what the sequence leaves open, but not to overrule a good alignment."""

_SHORTEST_ARM, _LONGEST_ARM = 40, 150
"""Bases of the transcript that a read covers on each side of its middle."""
_MOST_DEPTH = 100
"""A hint stands for up to this many like reads, and weighs the square root of their number."""


def sample_reads(
    random: np.random.Generator, genome: Genome, genes: Sequence[Gene], wrong: float
) -> tuple[Hint, ...]:
    """A read over each junction and two more for each gene; then mistakes, to a share `wrong`."""
    right = []
    for gene in genes:
        junctions = np.cumsum([len(exon) for exon in gene.exons[:-1]], dtype=int).tolist()
        middles = junctions + random.integers(gene.coding_length, size=2).tolist()
        right += [_read(random, gene, middle) for middle in middles]
    truth = Labelling(genome, genes)
    mistakes: list[Hint] = []
    while len(mistakes) < round(len(right) * wrong / (1 - wrong)):
        misread = list(_misreadings(random, genes[int(random.integers(len(genes)))]))
        hint = _read(random, *misread[random.integers(len(misread))])
        if truth.first_break(hint) is not None:
            mistakes.append(hint)
    hints = sorted(right + mistakes, key=lambda hint: hint.span)
    return tuple(replace(hint, number=number) for number, hint in enumerate(hints, 1))


def _misreadings(random: np.random.Generator, gene: Gene) -> Iterator[tuple[Gene, int]]:
    """Wrong forms of a gene, each with the place of its mistake in the transcript."""

    def with_exons(index: int, count: int, *new: Span) -> tuple[Gene, int]:
        exons = (*gene.exons[:index], *new, *gene.exons[index + count :])
        return replace(gene, exons=exons, groups=()), sum(map(len, exons[: index + 1]))

    # An intron that is not there. It keeps the frame, so the decoder can be talked into it.
    index, exon = max(enumerate(gene.exons), key=lambda item: len(item[1]))
    if (third := len(exon) // 3) >= 3:
        start = exon.start + int(random.integers(third // 2, third + 1))
        end = start + third // 3 * 3
        yield with_exons(index, 1, Span(exon.start, start), Span(end, exon.end))
    yield replace(gene, strand=gene.strand.opposite), int(random.integers(gene.coding_length))
    for index, (left, right) in enumerate(pairwise(gene.exons)):
        # A junction a few codons off, an unspliced precursor, and a skipped exon.
        shift = min(3 * int(random.integers(1, 6)), len(right) - 3)
        yield with_exons(index, 2, left, Span(right.start + shift, right.end))
        unspliced, _ = with_exons(index, 2, Span(left.start, right.end))
        yield unspliced, sum(map(len, gene.exons[: index + 1]))
        if index + 2 < len(gene.exons):
            yield with_exons(index, 2, left)


def _read(random: np.random.Generator, gene: Gene, middle: int) -> Hint:
    """The read around a place in the transcript, counted from its left end."""
    bases = [base for exon in gene.exons for base in range(exon.start, exon.end)]
    left, right = random.integers(_SHORTEST_ARM, _LONGEST_ARM, size=2).tolist()
    covered = bases[max(middle - left, 0) : middle + right]
    parts = Hint.of_gene(gene, READS).clipped(Span(covered[0], covered[-1] + 1)).intervals
    weight = round(float(np.sqrt(random.integers(1, _MOST_DEPTH + 1))), 1)
    return Hint(
        tuple(Interval(part.span, part.label, part.strand) for part in parts), READS, weight
    )
