"""Searching a chromosome piece by piece, for one match over it all would hold the GIL."""

from collections.abc import Callable, Iterator, Sequence

from cristae.genome import Gene, GeneticCode, Genome, Span
from cristae.genome.search import MOST_HITS, Stretch, find_motif, find_peptide
from cristae.progress import Progress

PIECE = 200_000
"""Bases, which take a few milliseconds."""


def scan_motif(genome: Genome, motif: str, progress: Progress) -> list[Stretch]:
    return _scan(genome, lambda piece: find_motif(piece, motif), len(motif), [], progress)


def scan_peptide(
    genome: Genome, code: GeneticCode, peptide: str, genes: Sequence[Gene], progress: Progress
) -> list[Stretch]:
    def spliced() -> Iterator[Stretch]:
        for gene in genes:
            locus = _piece(genome, gene.span)
            hits = find_peptide(locus, code, peptide, [gene.shifted(-gene.span.start, locus)])
            yield from (_moved(hit, gene.span.start, gene) for hit in hits if hit.gene)

    def find(piece: Genome) -> list[Stretch]:
        return find_peptide(piece, code, peptide)

    return _scan(genome, find, 3 * len(peptide), list(spliced()), progress)


def _scan(
    genome: Genome,
    find: Callable[[Genome], list[Stretch]],
    size: int,
    known: list[Stretch],
    progress: Progress,
) -> list[Stretch]:
    """`size` is no less than a hit's. Of equal hits, one of those `known` is kept."""
    hits: list[Stretch] = []
    for start in range(0, len(genome), PIECE):
        progress("Searching", start / len(genome))
        piece = _piece(genome, Span(start, min(start + PIECE + size, len(genome))))
        hits += [_moved(hit, start, None) for hit in find(piece) if hit.span.start < PIECE]
        if len(hits) >= MOST_HITS:
            break
    return sorted(dict.fromkeys([*known, *hits]))[:MOST_HITS]


def _piece(genome: Genome, span: Span) -> Genome:
    return Genome(genome.name, genome.fetch(span), circular=False)


def _moved(hit: Stretch, by: int, gene: Gene | None) -> Stretch:
    return Stretch(tuple(span.shifted(by) for span in hit.spans), hit.strand, gene)
