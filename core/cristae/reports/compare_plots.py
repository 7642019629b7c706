"""A comparison's dot plot and percent-identity plot as SVG pictures."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement, tostring

from cristae.comparison import Comparison
from cristae.comparison.axes import LOWEST_IDENTITY, genes_shown, round_positions
from cristae.genome import FAMILIES, Gene, Genome, Span, Strand

_COLOURS = {Strand.FORWARD: "#0072b2", Strand.REVERSE: "#d55e00"}
_NAMES = {Strand.FORWARD: "same strand", Strand.REVERSE: "opposite strand"}
_INK, _RULE = "#1d232a", "#d9dde2"
_MARGIN, _SQUARE, _WIDE, _LOW = 90, 720, 1100, 200
"""Pixels: around a frame, the dot plot's side, and the identity plot's width and height."""
_LETTER = 6
"""The width of a letter of a gene's name."""


def dot_plot_svg(comparison: Comparison) -> str:
    """The second genome runs upwards, so matches on the same strand rise."""
    first, second = comparison.first.genome, comparison.second.genome
    picture, plot = _frame(first, _SQUARE, _SQUARE)
    across, up = _SQUARE / len(first), _SQUARE / len(second)
    ticks = round_positions(1, len(second), 8)
    _upright_axis(
        plot, second.name, ((_SQUARE - t * up, f"{t:,}") for t in ticks), _SQUARE, _SQUARE
    )
    for strand in Strand:
        lines = comparison.matches.lines(strand)[:, :4] * [across, -up, across, -up]
        _matches(plot, strand, (lines + [0, _SQUARE] * 2).tolist())
    ones, others = genes_shown(comparison)
    _genes(SubElement(plot, "g", transform="translate(0 -12)"), first, ones, across)
    beside = SubElement(plot, "g", transform=f"translate({_SQUARE + 40} {_SQUARE}) rotate(-90)")
    _genes(beside, second, others, up)
    return tostring(picture, "unicode") + "\n"


def identity_plot_svg(comparison: Comparison) -> str:
    """Each ungapped match, at its place in the first genome and the height of its identity."""
    first = comparison.first.genome
    picture, plot = _frame(first, _WIDE, _LOW)
    across, up = _WIDE / len(first), _LOW / (100 - LOWEST_IDENTITY)
    ticks = (((100 - tick) * up, f"{tick}%") for tick in range(LOWEST_IDENTITY, 101, 10))
    _upright_axis(plot, f"identity with {comparison.second.genome.name}", ticks, _WIDE, _LOW)
    for strand in Strand:
        lines = comparison.matches.lines(strand)[:, [0, 4, 2, 4]] * [across, -up, across, -up]
        _matches(plot, strand, (lines + [0, 100 * up] * 2).tolist())
    above = SubElement(plot, "g", transform="translate(0 -12)")
    _genes(above, first, genes_shown(comparison)[0], across)
    return tostring(picture, "unicode") + "\n"


def _frame(genome: Genome, width: int, height: int) -> tuple[Element, Element]:
    wide, high = str(width + 2 * _MARGIN), str(height + 2 * _MARGIN)
    picture = Element("svg", {"font-family": "sans-serif", "font-size": "12", "fill": _INK})
    picture.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "viewBox": f"0 0 {wide} {high}"}
    picture.attrib |= {"width": wide, "height": high}
    SubElement(picture, "rect", width=wide, height=high, fill="white")
    plot = SubElement(picture, "g", transform=f"translate({_MARGIN} {_MARGIN})")
    _stroke(plot, f"M0 0H{width}V{height}H0Z", _RULE)
    for tick in round_positions(1, len(genome), 8):
        x = tick * width / len(genome)
        _stroke(plot, f"M{x:.1f} 0v{height + 4}", _RULE)
        _label(plot, x, height + 18, f"{tick:,}")
    _label(plot, width / 2, height + 40, genome.name)
    for x, strand in zip((0, 130), Strand, strict=True):
        _matches(plot, strand, [[x, -68, x + 20, -68]])
        _label(plot, x + 26, -64, _NAMES[strand], "start")
    return picture, plot


def _upright_axis(
    plot: Element, title: str, ticks: Iterable[tuple[float, str]], width: int, height: int
) -> None:
    for y, text in ticks:
        _stroke(plot, f"M-4 {y:.1f}H{width}", _RULE)
        _label(plot, -8, y + 4, text, "end")
    _label(SubElement(plot, "g", transform="rotate(-90)"), -height / 2, -70, title)


def _matches(plot: Element, strand: Strand, lines: list[list[float]]) -> None:
    path = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*line) for line in lines)
    # The strands differ in width too, so that colour alone need not tell them apart.
    drawn = _stroke(plot, path, _COLOURS[strand], 1.4 if strand is Strand.FORWARD else 2.6)
    drawn.set("stroke-linecap", "round")


def _genes(group: Element, genome: Genome, genes: Iterable[Gene], scale: float) -> None:
    def strokes(spans: Iterable[Span]) -> Iterator[str]:
        for piece in (piece for span in spans for piece in genome.pieces(span)):
            yield f"M{piece.start * scale:.1f} 0H{piece.end * scale:.1f}"

    free = [-1e9, -1e9]
    for gene in sorted(genes, key=lambda each: each.span):
        _stroke(group, "".join(strokes([gene.span])), _INK)
        _stroke(group, "".join(strokes(gene.exons)), _INK, 8 if gene.name in FAMILIES else 4)
        x = gene.span.start * scale
        rows = [row for row, end in enumerate(free) if end < x]
        if rows and (gene.name in FAMILIES or len(gene.span) * scale > _LETTER * len(gene.name)):
            _label(group, x, -8 - 12 * rows[0], gene.name, "start").set("font-size", "10")
            free[rows[0]] = x + _LETTER * (len(gene.name) + 1)


def _stroke(parent: Element, path: str, colour: str, width: float = 1) -> Element:
    style = {"d": path, "fill": "none", "stroke": colour, "stroke-width": str(width)}
    return SubElement(parent, "path", style)


def _label(parent: Element, x: float, y: float, text: str, anchor: str = "middle") -> Element:
    label = SubElement(parent, "text", {"x": f"{x:.1f}", "y": f"{y:.1f}", "text-anchor": anchor})
    label.text = "".join(filter(str.isprintable, text))
    return label
