"""A comparison's dot plot and percent-identity plot."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.clade import general_clade
from cristae.reports.drawing import Colour, Drawing, Group, Lines, Mark, Pen, Text, legend
from cristae.reports.scales import PlotScale, axes, lines_within

if TYPE_CHECKING:
    from cristae.comparison import Comparison, GenePair

LOWEST_IDENTITY = 50
"""Percent: the foot of the identity plot. No match of DNA can score with less."""
DOT_COLUMNS, IDENTITY_COLUMNS = (0, 1, 2, 3), (0, 4, 2, 4)
"""Those of `Matches.lines` that are x1, y1, x2 and y2 in each plot."""
# The strands differ in width too, so that colour alone need not tell them apart.
_PENS = {
    Strand.FORWARD: Pen(Colour.BLUE, 1.4, rounded=True),
    Strand.REVERSE: Pen(Colour.VERMILION, 2.6, rounded=True),
}
_KEY = {"same strand": _PENS[Strand.FORWARD], "opposite strand": _PENS[Strand.REVERSE]}
_MARGIN, _SQUARE, _WIDE, _LOW = 90, 720, 1100, 200
"""Pixels: around a frame, the dot plot's side, and the identity plot's width and height."""
_LETTER = 6
"""The width of a letter of a gene's name."""


def dot_plot(
    comparison: Comparison, first: Span | None = None, second: Span | None = None
) -> Drawing:
    """The second genome runs upwards, so matches on the same strand rise.

    `first` and `second` are the parts of the genomes to show, if not all.
    """
    across = _scale(comparison.first.genome, first, _SQUARE)
    up = _scale(comparison.second.genome, second, _SQUARE)
    genes = _genes(comparison.second.genes or _received(comparison.onto_second), up)
    beside = Group([*genes], _SQUARE + 40, _SQUARE, -90)
    return _plot(comparison, DOT_COLUMNS, across, up, 90, beside)


def identity_plot(comparison: Comparison, first: Span | None = None) -> Drawing:
    """Each ungapped match, at its place in the first genome and the height of its identity.

    `first` is the part of that genome to show, if not all.
    """
    up = PlotScale(
        LOWEST_IDENTITY, 100, _LOW, f"identity with {comparison.second.genome.name}", "%"
    )
    across = _scale(comparison.first.genome, first, _WIDE)
    return _plot(comparison, IDENTITY_COLUMNS, across, up, 40)


def _scale(genome: Genome, part: Span | None, pixels: int) -> PlotScale:
    low, high = (part.start, part.end) if part else (0, len(genome))
    return PlotScale(low, high, pixels, genome.name, bases=len(genome), circular=genome.circular)


def _received(pairs: Iterable[GenePair]) -> list[Gene]:
    return [pair.second for pair in pairs]


def _plot(
    comparison: Comparison,
    columns: tuple[int, ...],
    across: PlotScale,
    up: PlotScale,
    gap: float,
    *more: Mark,
) -> Drawing:
    marks = axes(across, up, (across.pixels / 8, gap))
    for strand, pen in _PENS.items():
        lines = comparison.matches.lines(strand)[:, columns]
        marks.append(Lines(lines_within(lines, across, up)[0], pen))
    genes = _genes(comparison.first.genes or _received(comparison.onto_first), across)
    marks += [Group([*genes], y=-12), Group(legend(_KEY, 130), y=-68), *more]
    width, height = (round(each.pixels) + 2 * _MARGIN for each in (across, up))
    return Drawing(width, height, [Group(marks, _MARGIN, _MARGIN)])


def _genes(genes: Iterable[Gene], scale: PlotScale) -> Iterator[Mark]:
    def bars(spans: Iterable[Span], turn: int) -> list[list[float]]:
        ends = ((max(s.start + turn, scale.low), min(s.end + turn, scale.high)) for s in spans)
        return [[scale.pixel(low), 0, scale.pixel(high), 0] for low, high in ends if low < high]

    free = [-1e9, -1e9]
    placed = [(gene, turn) for gene in genes for turn in scale.turns]
    for gene, turn in sorted(placed, key=lambda each: each[0].span.start + each[1]):
        for x, _, end, _ in bars([gene.span], turn):
            yield Lines([x, 0, end, 0], Pen())
            yield Lines(bars(gene.exons, turn), Pen(width=8 if gene.name in general_clade() else 4))
            rows = [row for row, taken in enumerate(free) if taken < x]
            if rows and (gene.name in general_clade() or end - x > _LETTER * len(gene.name)):
                yield Text(x, -8 - 12 * rows[0], gene.name, "start", 10)
                free[rows[0]] = x + _LETTER * (len(gene.name) + 1)
