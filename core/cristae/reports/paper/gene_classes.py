"""The classes of gene that figures tell apart by colour."""

import re
from enum import Enum

from cristae.curation.genome_set.members import GeneKind, StandingGene
from cristae.reports.drawing import Colour, Mark, Paint, Pen, Shape, Text, box
from cristae.reports.printing import text_width

OUTLINE = Pen(Colour.INK, 0.6)
_LEGEND_SIZE, _LEGEND_ROW = 12, 19


class GeneClass(Enum):
    """Each has its words, its colour and a pattern for its genes' names."""

    COMPLEX_I = "Complex I (NADH dehydrogenase)", "#f6d43c", "nad.*"
    COMPLEX_II = "Complex II (succinate dehydrogenase)", "#2e9c58", "sdh.*"
    COMPLEX_III = "Complex III (cytochrome b)", "#b9e08a", "cob"
    COMPLEX_IV = "Complex IV (cytochrome c oxidase)", "#f4a6c6", "cox[123]"
    ATP_SYNTHASE = "ATP synthase", "#8fae2f", "atp.*"
    MATURATION = "Cytochrome c maturation", "#3f9fd8", "ccm.*"
    POLYMERASE = "Polymerases", "#8c2d4a", "[rd]po.*"
    SMALL_SUBUNIT = "Ribosomal proteins, small subunit", "#e3bd8d", "rps.*"
    LARGE_SUBUNIT = "Ribosomal proteins, large subunit", "#a9743a", "rpl.*"
    MATURASE = "Maturases and endonucleases", "#f08a24", "mat.*"
    OTHER = "Other genes", "#a77bc9", ""
    ORF = "Other ORFs", "#a5e3de", ""
    TRNA = "Transfer RNAs", "#26418f", ""
    RRNA = "Ribosomal RNAs", "#d9382e", ""
    CONTROL = "Control region", "#b8bec6", ""
    INTRON = "Introns", "#ffffff", ""

    def __init__(self, title: str, fill: str, names: str) -> None:
        self.title, self.fill, self.names = title, fill, names

    @property
    def ink(self) -> Paint:
        """That of a text on it."""
        red, green, blue = bytes.fromhex(self.fill[1:])
        return Colour.INK if 0.3 * red + 0.59 * green + 0.11 * blue > 120 else Colour.PAPER


_MOBILE = re.compile("maturase|nuclease|transcriptase|LAGLIDADG|GIY", re.IGNORECASE)


def class_of(gene: StandingGene) -> GeneClass:
    if gene.kind is GeneKind.PROTEIN:
        named = (each for each in GeneClass if re.fullmatch(each.names, gene.name))
        return next(named, GeneClass.OTHER)
    if gene.kind is GeneKind.ORF:
        return GeneClass.MATURASE if _MOBILE.search(gene.feature.get("product")) else GeneClass.ORF
    return GeneClass.TRNA if gene.kind is GeneKind.TRNA else GeneClass.RRNA


def swatches(entries: dict[str, Paint], width: float) -> tuple[list[Mark], int]:
    """A legend in as many columns as fit, and its height."""
    pitch = max((text_width(each, _LEGEND_SIZE) for each in entries), default=0) + 50
    rows = -(-len(entries) // max(int(width // pitch), 1))
    marks: list[Mark] = []
    for number, (title, fill) in enumerate(entries.items()):
        x, y = number // rows * pitch, number % rows * _LEGEND_ROW
        marks += Shape(box(x, y, 16, 12), fill, OUTLINE), Text(x + 23, y + 10.5, title, "start")
    return marks, rows * _LEGEND_ROW


def class_legend(classes: set[GeneClass], width: float) -> tuple[list[Mark], int]:
    return swatches({each.title: each.fill for each in GeneClass if each in classes}, width)
