"""The figures of a set: a row for each genome, beside the tree that orders them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from cristae.curation.genome_set.gene_order import OrderedGene
from cristae.curation.genome_set.intron_sites import Site, SitedIntron
from cristae.curation.genome_set.members import GeneKind
from cristae.genome import IntronGroup
from cristae.reports.drawing import (
    Colour,
    Drawing,
    Group,
    Lines,
    Mark,
    Paint,
    Pen,
    Shape,
    Text,
    box,
)
from cristae.reports.paper.gene_classes import OUTLINE, class_legend, class_of, swatches
from cristae.reports.paper.specimens import Caption
from cristae.reports.paper.trees import RowTree
from cristae.reports.printing import FONT, shortened, text_width
from cristae.reports.scales import PlotScale

ROW = 19
_TREE, _LONGEST_CAPTION, _MARGIN, _LEAST_WIDTH = 130, 330, 14, 420
_CELL, _BARS = 14, 130
_GROUPS: dict[IntronGroup | None, tuple[str, Paint]] = {
    IntronGroup("I"): ("Group I", "#7fb8de"),
    IntronGroup("II"): ("Group II", "#b54a00"),
    None: ("Group not known", "#8d959f"),
}


@dataclass(frozen=True)
class Rows:
    """`captions` are from top to bottom. The first of them are the tree's leaves, if it has one."""

    captions: Sequence[Caption]
    tree: RowTree | None

    def figure(
        self,
        marks: Sequence[Mark],
        width: float,
        head: float = 0,
        legend: tuple[list[Mark], int] = ([], 0),
    ) -> Drawing:
        """`marks` have their origin at the top left of the first row, and `head` above it."""
        left: float = _MARGIN + (_TREE + 6 if self.tree else 0)
        names = [
            Text(
                left, (row + 0.7) * ROW, shortened(text, 12, _LONGEST_CAPTION), "start", 12, italic
            )
            for row, (text, italic) in enumerate(self.captions)
        ]
        left += 1.06 * max(text_width(each.text, 12) for each in names) + 10
        bottom = len(names) * ROW + 12
        whole: list[Mark] = [
            Group(list(_branches(self.tree)) if self.tree else [], _MARGIN),
            *names,
            Group(marks, left),
            Group(legend[0], _MARGIN, bottom),
        ]
        size = max(left + width + _MARGIN, 2 * _LEAST_WIDTH if legend[1] else 0)
        height = _MARGIN + head + bottom + legend[1]
        return Drawing(math.ceil(size), math.ceil(height), [Group(whole, 0, _MARGIN + head)], FONT)


def order_figure(rows: Rows, orders: Sequence[Sequence[Sequence[OrderedGene]]]) -> Drawing:
    """Each genome has an order for each contig. A gene points the way that it is read."""
    marks: list[Mark] = []
    widest = 0.0
    for row, contigs in enumerate(orders):
        x, top, bottom = 0.0, row * ROW + 2, (row + 1) * ROW - 2
        for order in contigs:
            for each in order:
                name, kind = each.family.name, class_of(each.gene)
                name = name.removeprefix("trn") if each.family.kind is GeneKind.TRNA else name
                width = max(math.ceil(text_width(name, 10) / 6) * 6 + 9, 17)
                tail, head = (x, x + width)[:: each.strand]
                neck, middle = head - 4 * each.strand, (top + bottom) / 2
                arrow = [(tail, top), (neck, top), (head, middle), (neck, bottom), (tail, bottom)]
                marks.append(Shape(arrow, kind.fill, OUTLINE))
                marks.append(
                    Text(
                        (tail + neck) / 2 + each.strand, bottom - 4, name, size=10, colour=kind.ink
                    )
                )
                x += width + 1
            widest, x = max(widest, x), x + 16
    classes = {class_of(each.gene) for contigs in orders for order in contigs for each in order}
    return rows.figure(
        marks, widest, legend=class_legend(classes, max(widest, 2 * _LEAST_WIDTH - 30))
    )


def intron_figure(
    rows: Rows, sites: Sequence[Site], introns: Sequence[Mapping[Site, SitedIntron]]
) -> Drawing:
    marks: list[Mark] = []
    columns, x, height = {}, 0.0, len(introns) * ROW
    for family, group in groupby(sites, lambda site: site.family):
        own = list(group)
        width = max(_CELL * len(own), text_width(family.name, 12, bold=True))
        marks.append(Shape(box(x, 0, _CELL * len(own), height), "#f0f2f4"))
        marks.append(Text(x, -50, family.name, "start", italic=len(family.name), bold=True))
        for number, site in enumerate(own):
            columns[site] = x + number * _CELL
            marks.append(
                Group([Text(0, 4, site.label, "start", 10)], columns[site] + _CELL / 2, -4, -90)
            )
        x += width + 8
    for row, own_introns in enumerate(introns):
        for site, intron in own_introns.items():
            cell = box(columns[site] + 1, row * ROW + 2, _CELL - 2, ROW - 4)
            marks.append(Shape(cell, _GROUPS[intron.group][1]))
    groups = {each.group for own_introns in introns for each in own_introns.values()}
    legend = swatches(dict(each for key, each in _GROUPS.items() if key in groups), 800)
    return rows.figure(marks, x, 62, legend)


def bars_figure(rows: Rows, columns: Mapping[str, Sequence[float | None]]) -> Drawing:
    """A column of bars for each measure, on a scale of its own."""
    marks: list[Mark] = []
    for number, (title, values) in enumerate(columns.items()):
        known = [0.0, *(each or 0.0 for each in values)]
        scale = PlotScale(min(known), max(known) if any(known) else 1, _BARS)
        own: list[Mark] = [Text(_BARS / 2, -22, title, bold=True)]
        for value in scale.ticks(scale.step(42)):
            x = scale.pixel(value)
            own.append(Lines([x, -2, x, len(values) * ROW], Pen(Colour.RULE, 0.7)))
            own.append(Text(x, -6, f"{value:g}", size=10))
        for row, length in enumerate(known[1:]):
            start, end = sorted((scale.pixel(0.0), scale.pixel(length)))
            own.append(Shape(box(start, row * ROW + 4, end - start, ROW - 8), Colour.BLUE))
        marks.append(Group(own, 10 + number * (_BARS + 30)))
    return rows.figure(marks, len(columns) * (_BARS + 30), 34)


def distance_figure(rows: Rows, distances: np.ndarray) -> Drawing:
    """Each cell has its number, and the columns are numbered as the rows are."""
    marks: list[Mark] = []
    shades = distances / max(distances.max(), 1)
    for row in range(len(distances)):
        marks.append(Text(ROW - 4, (row + 0.7) * ROW, str(row + 1), "end", 10, bold=True))
        marks.append(Text((row + 1.5) * ROW, -5, str(row + 1), size=10, bold=True))
        for column in range(row + 1):
            x, shade = (column + 1) * ROW, shades[row, column]
            levels = (round(255 - shade * drop) for drop in (150, 90, 40))
            marks.append(Shape(box(x, row * ROW, ROW, ROW), f"#{bytes(levels).hex()}"))
            marks.append(Text(x + ROW / 2, (row + 0.7) * ROW, str(distances[row, column]), size=10))
    return rows.figure(marks, (len(distances) + 1) * ROW, 16)


def _branches(own: RowTree) -> Iterator[Mark]:
    tree, leaves = own.tree, len(own.tree.names)
    depths = [0.0] * (len(tree.parents) + 1)
    for node in reversed(range(len(tree.parents))):
        depths[node] = depths[tree.parents[node]] + tree.lengths[node]
    xs = [each * _TREE / (max(depths) or 1) for each in depths]
    ys = [(row + 0.5) * ROW for row in range(leaves)]
    lines = []
    for node, children in sorted(own.children.items()):
        below = [ys[each] for each in children]
        ys.append((min(below) + max(below)) / 2)
        lines.append((xs[node], min(below), xs[node], max(below)))
        lines += [(xs[node], ys[each], xs[each], ys[each]) for each in children]
    yield Lines([(xs[at], ys[at], _TREE, ys[at]) for at in range(leaves)], Pen(Colour.RULE, 0.7))
    yield Lines(lines, Pen())
