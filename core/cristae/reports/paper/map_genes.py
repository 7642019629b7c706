"""The genes of a map: their boxes, and labels whose leaders never cross."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.genome import Gene, Genome, Strand
from cristae.genome.runs import is_skip
from cristae.reports.drawing import Colour, Lines, Mark, Pen, Shape, Text, through
from cristae.reports.paper.composition import control_regions
from cristae.reports.paper.gene_classes import OUTLINE, GeneClass, class_of
from cristae.reports.paper.projections import Line, Projection, band
from cristae.reports.paper.specimens import is_unsure
from cristae.reports.printing import shortened, text_width

BOX, LEADER = 20, 30
"""The height of a gene, and the room between it and its label."""
LABELS_FROM = BOX + LEADER + 3
SIZE, PITCH = 12, 13.5
"""Of a label, and from one to the next."""
UNSURE = "?"

_LONGEST_LABEL = 110
_INSET = 4.5
"""An ORF is lower than a gene by this on each side, so that an intron shows around it."""
_THINNEST = 1.8
"""No box is drawn narrower, and none near that has a full outline, which would hide its colour."""
_HAIRLINE = Pen(Colour.INK, 0.25)
_FEET, _MOST_BENDS = 1.2, 32
"""The least room between two leaders where they begin, and the most corners that one has."""
_LEADER_PEN = Pen("#6b7480", 0.6)


class MapGene(NamedTuple):
    """One stretch of exons on one strand. `italic` counts the letters of its name."""

    label: str
    italic: int
    kind: GeneClass
    shape: Gene
    orf: bool = False

    @property
    def text(self) -> Text:
        bold = not self.orf and self.kind not in (GeneClass.TRNA, GeneClass.CONTROL)
        return Text(0, 0, self.label, size=SIZE, italic=self.italic, bold=bold)

    @property
    def width(self) -> float:
        return text_width(self.label, SIZE, bold=self.text.bold)


def map_genes(member: Member) -> list[MapGene]:
    genes = [each for gene in member.genes for each in _stretches(gene)]
    for each in control_regions(member):
        shape = Gene("", each.strand, (each.span,))
        genes.append(MapGene("control region", 0, GeneClass.CONTROL, shape))
    return genes


def boxes(genes: Sequence[MapGene], genome: Genome, projection: Projection) -> Iterator[Mark]:
    """The longest first, so that what lies in an intron is drawn over it."""
    least = _THINNEST / projection.length_at(0)
    for gene in sorted(genes, key=lambda each: -len(each.shape.span)):
        shape, inset = gene.shape, _INSET * gene.orf
        low, high = inset * shape.strand, (BOX - inset) * shape.strand
        introns = [(span, GeneClass.INTRON) for span in shape.introns if not is_skip(span)]
        for span, kind in (*introns, *((exon, gene.kind) for exon in shape.exons)):
            for piece in genome.pieces(span) if isinstance(projection, Line) else (span,):
                start, end = piece.start / len(genome), piece.end / len(genome)
                extra = max(least - (end - start), 0) / 2
                outline = band(projection, start - extra, end + extra, low, high)
                yield Shape(outline, kind.fill, _HAIRLINE if end - start < 2 * least else OUTLINE)


def labels(genes: Sequence[MapGene], genome: Genome, projection: Projection) -> Iterator[Mark]:
    """Labels keep the order of their genes, and a leader moves evenly from one to the other."""
    for strand in Strand:
        own = sorted(
            ((_foot(each.shape, genome), each) for each in genes if each.shape.strand is strand),
            key=lambda pair: pair[0],
        )
        if not own:
            continue
        # Labels within a circle close in on each other towards their far ends.
        tightest = min(LABELS_FROM * strand, (LABELS_FROM + widest(genes, strand)) * strand)
        feet = projection.spread([place for place, _ in own], _FEET / projection.length_at(0))
        places = projection.spread(feet, PITCH / projection.length_at(tightest))
        # All bend at the same heights, so that none cuts the corner of its neighbour.
        bends = max(len(projection.along(*pair)) for pair in zip(feet, places, strict=True))
        rise, leaders = np.linspace(BOX + 4, BOX + LEADER - 4, min(bends, _MOST_BENDS)), []
        for (_, gene), foot, place in zip(own, feet, places, strict=True):
            between = np.linspace(foot, place, len(rise))
            offsets = np.array([BOX - _INSET * gene.orf, *rise, BOX + LEADER]) * strand
            leaders.append(through(projection.points([foot, *between, place], offsets)))
            yield projection.label(place, LABELS_FROM * strand, gene.text)
        yield Lines(np.vstack(leaders), _LEADER_PEN)


def widest(genes: Sequence[MapGene], strand: Strand) -> float:
    return max((each.width for each in genes if each.shape.strand is strand), default=0)


def _foot(shape: Gene, genome: Genome) -> float:
    """Of its leader: the middle of its longest exon, for in an intron it would seem an ORF's."""
    exon = max(shape.exons, key=len)
    return (exon.start + exon.end) / 2 / len(genome) % 1


def _stretches(gene: StandingGene) -> Iterator[MapGene]:
    """The pieces of a trans-spliced gene are named by their exons."""
    feature, name = gene.feature, shortened(gene.name, SIZE, _LONGEST_LABEL)
    runs = feature.local_runs or [Gene("", p.strand, (p.span,)) for p in feature.local_parts]
    italic = len(name.partition("(")[0])
    name += " (pseudo)" if feature.pseudo else ""
    for run in runs:
        own = [n for n, p in enumerate(feature.parts, 1) if not p.remote and p.span in run.exons]
        whole = len(own) in (0, len(feature.parts))
        piece = "" if whole else f" ex{own[0]}" + (f"\u2013{own[-1]}" if own[1:] else "")
        label = name + piece + (UNSURE if is_unsure(gene) else "")
        yield MapGene(label, italic, class_of(gene), run, gene.kind is GeneKind.ORF)
