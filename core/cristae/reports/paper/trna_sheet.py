"""The folds of a sequence's tRNAs on one sheet."""

from collections.abc import Iterator

import numpy as np

from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.transfer import fold_of
from cristae.reports.drawing import Colour, Drawing, Group, Letters, Lines, Mark, Pen, Text, through
from cristae.reports.paper.map_genes import UNSURE
from cristae.reports.paper.specimens import is_unsure
from cristae.reports.printing import FONT, shortened
from cristae.rna.drawing import Cloverleaf

_COLUMNS, _WIDTH, _HEIGHT, _HEAD = 5, 190, 240, 26
_WIDEST_STEP = 9.5
"""Between two bases. Smaller folds are drawn no larger, so that all compare."""
_KEY = "Bars are Watson-Crick pairs and dots G-U pairs. The anticodon is shaded."


def trna_sheet(member: Member) -> Drawing | None:
    """In the order of their names. None if there is no tRNA that folds."""
    trnas = sorted((g for g in member.genes if g.kind is GeneKind.TRNA), key=lambda g: g.name)
    folds = [
        (gene, leaf)
        for gene in trnas
        if (leaf := fold_of(member.genome, gene.feature, member.clade))
    ]
    marks: list[Mark] = []
    for number, (gene, leaf) in enumerate(folds):
        row, column = divmod(number, _COLUMNS)
        name = shortened(gene.name, 14, _WIDTH - 30) + (UNSURE if is_unsure(gene) else "")
        title = Text(0, 18, name, size=13, italic=len(name.partition("(")[0]), bold=True)
        marks.append(Group([title, *_leaf(leaf)], (column + 0.5) * _WIDTH, row * _HEIGHT))
    bottom = -(-len(folds) // _COLUMNS) * _HEIGHT
    marks.append(Text(12, bottom + 14, _KEY, "start", 11))
    return Drawing(_COLUMNS * _WIDTH, bottom + 26, marks, FONT) if folds else None


def _leaf(leaf: Cloverleaf) -> Iterator[Mark]:
    """Centred on x = 0, below the title."""
    points = np.array(leaf.points)
    low, high = points.min(axis=0), points.max(axis=0)
    step = min(*(np.array([_WIDTH, _HEIGHT - _HEAD]) / (high - low + 2)), _WIDEST_STEP)
    points = (points - [(low[0] + high[0]) / 2, low[1] - 1]) * step + [0, _HEAD]
    if leaf.anticodon_at is not None:
        anticodon = through(points[leaf.anticodon_at :][:3])
        yield Lines(anticodon, Pen("#ffd39b", round(1.15 * step, 1), rounded=True))
    bars, dots = [], []
    for first, second in leaf.pairs:
        one, other = points[first], points[second]
        if {leaf.dna[first], leaf.dna[second]} == {"G", "T"}:
            dots.append([*(one + other) / 2] * 2)
        else:
            bars.append([*(0.62 * one + 0.38 * other), *(0.38 * one + 0.62 * other)])
    yield Lines(bars, Pen(Colour.BLUE, 1.1))
    yield Lines(dots, Pen(Colour.VERMILION, 2.2, rounded=True))
    size = round(0.88 * step, 1)
    yield Letters(points + np.array([0, 0.35 * size]), leaf.dna.replace("T", "U"), size)
    for text, (x, y), side in (("5'", points[0], -1.2), ("3'", points[-1], 1.3)):
        yield Text(x + side * step, y + 0.35 * size, text, size=size)
