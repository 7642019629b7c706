"""Upright bars: codon usage stacked by amino acid, and a measure for each gene."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from Bio.SeqUtils import seq3

from cristae.reports.drawing import Colour, Drawing, Group, Lines, Mark, Pen, Shape, Text, box
from cristae.reports.paper.composition import CodonUse
from cristae.reports.paper.specimens import Caption
from cristae.reports.printing import FONT, shortened
from cristae.reports.scales import PlotScale

_WIDTH, _LEFT, _RIGHT, _TOP, _PLOT = 900, 64, 16, 40, 220
_FILLS = ("#7fb8de", "#f2b872", "#8fcfb0", "#e5a3c4", "#d9d278", "#b5a6d9", "#c3c9d0", "#e39a85")
"""Light enough for the codons' letters. No amino acid has more codons in any code."""
_EDGE = Pen(Colour.PAPER, 0.8)
_KEY_ROW = 16


def rscu_chart(uses: Sequence[CodonUse], caption: Caption) -> Drawing:
    """Beneath each bar are its codons, in their colours and in the order of the stack."""
    sense = (each for each in uses if each.amino_acid != "*")
    groups = [(aa, list(own)) for aa, own in groupby(sense, lambda each: each.amino_acid)]
    most, pitch = max(len(own) for _, own in groups), (_WIDTH - _LEFT - _RIGHT) / len(groups)
    scale = PlotScale(0, most, _PLOT)
    marks = list(_axis(scale, "RSCU", _WIDTH - _LEFT - _RIGHT))
    for column, (letter, own) in enumerate(groups):
        x, width, reached = (column + 0.08) * pitch, 0.84 * pitch, 0.0
        marks.append(Text(x + width / 2, _PLOT + 16, seq3(letter), bold=True))
        for number, (use, fill) in enumerate(zip(own, _FILLS, strict=False)):
            reached += (height := scale.pixel(use.rscu))
            marks += [Shape(box(x, _PLOT - reached, width, height), fill, _EDGE)] if height else []
            y = _PLOT + 24 + (len(own) - 1 - number) * _KEY_ROW
            marks.append(Shape(box(x, y, width, _KEY_ROW), fill, _EDGE))
            marks.append(Text(x + width / 2, y + 12, use.codon.replace("T", "U"), size=11))
    title = Text(_LEFT, 24, shortened(caption.text, 15, 760), "start", 14, caption.italic, True)
    height = _TOP + _PLOT + 36 + most * _KEY_ROW
    return Drawing(_WIDTH, height, [title, Group(marks, _LEFT, _TOP)], FONT)


def gene_chart(genes: Sequence[str], panels: Mapping[str, Sequence[float | None]]) -> Drawing:
    """A panel for each measure, one above the other. A gene with no value has a dash."""
    pitch = min(max((_WIDTH - _LEFT - _RIGHT) / len(genes), 16), 60)
    room, panel = pitch * len(genes), 0.7 * _PLOT
    marks: list[Mark] = []
    for number, (title, values) in enumerate(panels.items()):
        scale = PlotScale(0, 1.05 * max(each or 0 for each in values) or 1, panel)
        own = list(_axis(scale, title, room))
        for column, value in enumerate(values):
            height = scale.pixel(value or 0.0)
            own.append(
                Shape(
                    box((column + 0.15) * pitch, panel - height, 0.7 * pitch, height), Colour.BLUE
                )
            )
            own += [Text((column + 0.5) * pitch, panel - 4, "\u2013")] if value is None else []
        marks.append(Group(own, _LEFT, 16 + number * (panel + 20)))
    bottom = len(panels) * (panel + 20)
    for column, gene in enumerate(genes):
        name = Text(0, 4, gene, "end", italic=len(gene))
        marks.append(Group([name], _LEFT + (column + 0.5) * pitch, bottom + 4, -60))
    return Drawing(round(_LEFT + room + _RIGHT), round(bottom + 64), marks, FONT)


def _axis(scale: PlotScale, title: str, width: float) -> Iterator[Mark]:
    height = scale.pixels
    for value in scale.ticks(scale.step(28)):
        y = height - scale.pixel(value)
        yield Lines([0, y, width, y], Pen(Colour.RULE, 0.7))
        yield Text(-6, y + 4, f"{value:g}", "end", 11)
    yield Lines([[0, 0, 0, height], [0, height, width, height]], Pen())
    yield Group([Text(0, 0, title)], -46, height / 2, -90)
