"""A map of one sequence that is fit to print, as a circle or as a line."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cristae.curation.genome_set.members import Member
from cristae.genome import Genome, Strand
from cristae.genome.runs import is_skip
from cristae.reports.drawing import Colour, Drawing, Group, Lines, Mark, Pen, Shape, Text, through
from cristae.reports.paper.composition import Composition, window_sums, windows
from cristae.reports.paper.gene_classes import GeneClass, swatches
from cristae.reports.paper.map_genes import (
    BOX,
    LABELS_FROM,
    PITCH,
    UNSURE,
    MapGene,
    boxes,
    labels,
    map_genes,
    widest,
)
from cristae.reports.paper.projections import Line, Projection, Ring
from cristae.reports.paper.specimens import organism_caption
from cristae.reports.printing import FONT, shortened, text_width
from cristae.reports.scales import PlotScale

MOST_LABELS = 200
"""Beyond this many features, ORFs have no labels."""

_RADIUS, _LENGTH, _MARGIN = 310, 860, 20
_RULER, _TRACK, _TITLE = 24, 36, 112
"""The heights of the ruler and of a track, and the radius that the title needs."""
_FULLEST = 0.75
"""The share of a side that labels may fill before the map grows."""
_POINTS, _WINDOWS = 480, 120
"""A track's window is the genome's length over the latter."""
_MUTED = "#59626d"
_GUIDE = Pen("#b8bec6", 0.6)


class Track(NamedTuple):
    """`values` run from -1 to 1 around a baseline, or from 0 to 1 if there is one colour."""

    values: np.ndarray
    fills: dict[str, str]
    """The legend: for what lies above the baseline, and then below."""


def genome_map(member: Member, name: str = "", *, circular: bool | None = None) -> Drawing:
    """By default in the sequence's own shape. The `name` is by default its own too."""
    genome, genes = member.genome, map_genes(member)
    named = genes if len(genes) <= MOST_LABELS else [each for each in genes if not each.orf]
    tracks = list(_tracks(member))
    inner, outer = (_reach(named, strand) for strand in (Strand.REVERSE, Strand.FORWARD))
    above, below = (
        sum(each.shape.strand is strand for each in named) * PITCH / _FULLEST
        for strand in (Strand.FORWARD, Strand.REVERSE)
    )
    depth = inner + _RULER + _TRACK * len(tracks)
    projection: Projection
    if genome.circular if circular is None else circular:
        radii = _RADIUS, depth + _TITLE, above / math.tau - outer / 2, below / math.tau + inner
        projection = Ring(max(radii))
        x = y = projection.radius + outer + _MARGIN
        width, bottom = 2 * x, 2 * y
        title = list(_centred_title(member, name, projection.radius - depth))
        notes = ["Genes outside the circle are read clockwise, and those inside anticlockwise."]
    else:
        projection = Line(max(_LENGTH, above, below))
        x, y = _MARGIN + PITCH, outer + 60
        width, bottom = projection.length + 2 * x, y + depth + _MARGIN
        title = list(_heading(member, name, projection.length, -outer - 20))
        notes = ["Genes above the line are read to the right, and those below to the left."]
    marks = [*boxes(genes, genome, projection), *labels(named, genome, projection), *title]
    marks.append(Lines(through(projection.points(projection.along(0, 1), 0)), Pen(Colour.INK, 1.6)))
    marks += _ruler(genome, projection, -inner - _RULER)
    for number, track in enumerate(tracks, 1):
        marks += _track(track, projection, -inner - _RULER - _TRACK * number)
    if any(each.label.endswith(UNSURE) for each in named):
        notes.append(f"{UNSURE} marks a gene that is not sure.")
    if len(named) < len(genes):
        notes.append("ORFs are not labelled.")
    legend, height = _legend(genes, tracks, notes, width - 2 * _MARGIN)
    whole = [Group(marks, x, y), Group(legend, _MARGIN, bottom)]
    return Drawing(math.ceil(width), math.ceil(bottom + height + _MARGIN), whole, FONT)


def _reach(genes: Sequence[MapGene], strand: Strand) -> float:
    """Of the labels on one side, with some room for a wider font."""
    room = widest(genes, strand)
    return LABELS_FROM + 1.05 * room if room else BOX


def _tracks(member: Member) -> Iterator[Track]:
    genome = member.genome
    width = max(len(genome) // _WINDOWS, 1)
    gc, skew = windows(genome.sequence, _POINTS, width, circular=genome.circular)
    mean = Composition.of(genome.sequence).gc or 0
    yield Track(_scaled(gc - mean), {f"GC above {mean:.1%}": "#3b434d", "GC below that": "#9aa3ad"})
    yield Track(_scaled(skew), {"GC skew, more G": "#1b8a6b", "GC skew, more C": "#8a4fa8"})
    depths = [each.coverage for each in member.document.reads]
    depths = depths or [each.values for each in member.document.signals if not each.probability]
    if depths:
        total = np.nan_to_num(np.sum(depths, axis=0, dtype=float)).clip(0)
        sums, sizes = (
            window_sums(each, _POINTS, max(width // 4, 1), circular=genome.circular)
            for each in (total, np.ones(len(genome)))
        )
        means = sums / sizes.clip(1)
        title = f"Coverage, log scale to {means.max():,.0f}"
        yield Track(_scaled(np.log1p(means)), {title: "#3f7fbf"})


def _scaled(values: np.ndarray) -> np.ndarray:
    own = np.nan_to_num(values)
    return np.asarray(own / (np.abs(own).max() or 1))


def _track(track: Track, projection: Projection, floor: float) -> Iterator[Mark]:
    two_sided, height = len(track.fills) == 2, _TRACK - 4
    base, reach = (floor + height / 2, height / 2) if two_sided else (floor, height)
    baseline = projection.points(projection.along(0, 1), base)
    for fill, side in zip(track.fills.values(), (1, -1), strict=False):
        offsets = base + reach * side * (side * track.values).clip(0)
        edge = projection.points(np.linspace(0, 1, len(offsets)), offsets)
        yield Shape(np.vstack([edge, baseline[::-1]]), fill)
    yield Lines(through(baseline), _GUIDE)


def _ruler(genome: Genome, projection: Projection, offset: float) -> Iterator[Mark]:
    size = len(genome)
    step = round(PlotScale(0, size, projection.length_at(offset), bases=size).step(80))
    ticks = np.arange(0, size - step // 3, step)
    yield Lines(through(projection.points(projection.along(0, 1), offset)), Pen(_MUTED, 0.6))
    ends = (projection.points(ticks / size, offset + rise) for rise in (0, 4))
    yield Lines(np.hstack(list(ends)), Pen(_MUTED, 0.8))
    for at in ticks.tolist():
        text = Text(0, 0, f"{at / 1000:,.9g} kb" if at else "0", size=10, colour=_MUTED)
        yield projection.lying(at / size, offset + 11, text)


def _facts(member: Member, name: str) -> list[str]:
    genome = member.genome
    return [name or genome.name, f"{len(genome):,} bp"]


def _centred_title(member: Member, name: str, radius: float) -> Iterator[Text]:
    caption, room = organism_caption(member), 1.7 * radius
    size = 21 if text_width(caption.text, 21, bold=True) < 2 * room else 16
    lines = textwrap.wrap(caption.text, int(room / size / 0.56), max_lines=3, placeholder="…")
    facts = ["mitochondrion", *(shortened(each, 14, room) for each in _facts(member, name))]
    y, italic = -(1.2 * size * len(lines) + 19 * len(facts)) / 2, caption.italic
    for line in lines:
        y += 1.2 * size
        yield Text(0, y - 5, line, size=size, italic=max(italic, 0), bold=True)
        italic -= len(line) + 1
    for row, fact in enumerate(facts, 1):
        yield Text(0, y + 19 * row - 3, fact, size=14)


def _heading(member: Member, name: str, room: float, y: float) -> Iterator[Text]:
    caption = organism_caption(member)
    text = ", ".join([f"{caption.text} mitochondrion".strip(), *_facts(member, name)])
    yield Text(0, y, shortened(text, 19.5, room), "start", 18, caption.italic, bold=True)


def _legend(
    genes: Sequence[MapGene], tracks: Sequence[Track], notes: Sequence[str], width: float
) -> tuple[list[Mark], float]:
    shown = {each.kind for each in genes}
    if any(not is_skip(span) for each in genes for span in each.shape.introns):
        shown.add(GeneClass.INTRON)
    entries = {each.title: each.fill for each in GeneClass if each in shown}
    marks, height = swatches(
        {**entries, **{k: v for t in tracks for k, v in t.fills.items()}}, width
    )
    marks.append(Text(0, height + 14, " ".join(notes), "start", 11, colour=_MUTED))
    return marks, height + 14
