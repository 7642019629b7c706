"""Which part of a long nuclear sequence is decoded, and how much of that part can be trusted."""

from cristae.curation.document import Document
from cristae.decoding.stretches import MARGIN, STRETCH
from cristae.genome import Genome, Span, Status

LONGEST_WHOLE = STRETCH
"""A nuclear record of up to this length is decoded whole, as `cristae annotate` decodes it."""
WIDEST_VIEW = 400_000
"""With its margins this takes over a second to decode, and an exon is less than a pixel."""
FIRST_VIEW = 100_000
"""About a dozen fly genes, whose exons can still be told apart."""
LEAST_SLACK = 20_000
"""Bases that a view can move before it needs another region; a quarter of its width, if more."""


def in_regions(document: Document) -> bool:
    """Relatives are aligned to the whole sequence, so with them it is decoded whole."""
    genome = document.genome
    return genome.nuclear and len(genome) > LONGEST_WHOLE and not document.relatives


def first_view(document: Document) -> Span:
    """Around the newest feature that has been reviewed, or else at the start."""
    reviewed = (each for each in document.features if each.status is not Status.UNREVIEWED)
    last = max(reviewed, key=lambda each: each.id, default=None)
    start = (
        max(min(last.span.start - FIRST_VIEW // 2, len(document.genome) - FIRST_VIEW), 0)
        if last
        else 0
    )
    return Span(start, start + FIRST_VIEW)


def region_around(genome: Genome, view: Span) -> Span:
    """One whose trusted part holds the view, or the middle of a view that is too wide."""
    excess = max(len(view) - WIDEST_VIEW, 0)
    reach = MARGIN + max(LEAST_SLACK, (len(view) - excess) // 4) - excess // 2
    return Span(max(view.start - reach, 0), min(view.end + reach, len(genome)))


def trusted_part(genome: Genome, region: Span) -> Span:
    """Without the margins, where a gene may be cut short by the region's edge."""
    start, end = (
        region.start + MARGIN * (region.start > 0),
        region.end - MARGIN * (region.end < len(genome)),
    )
    return Span(start, end) if start < end else region


def within(span: Span, region: Span) -> bool:
    return region.start <= span.start and span.end <= region.end
