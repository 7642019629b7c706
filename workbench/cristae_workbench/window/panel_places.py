"""Where each panel lives, and which panels each named layout shows."""

from enum import Enum, auto
from typing import NamedTuple


class DockSide(Enum):
    LEFT = auto()
    RIGHT = auto()
    BOTTOM = auto()


class PanelPlace(NamedTuple):
    """`topic` is its submenu in the Window menu."""

    side: DockSide
    topic: str
    keys: str
    purpose: str


class Layout(NamedTuple):
    """On each side the first of its `panels` is in front."""

    panels: tuple[str, ...]
    bottom_share: float
    """Of the window's height."""
    keys: str
    purpose: str


_LEFT, _RIGHT, _BOTTOM = DockSide
_GENOME, _GENE, _CHECKS = "This &genome", "The &selected gene", "C&hecks"
_EVIDENCE, _SET = "&Evidence", "&All genomes"
PANELS = {
    "Genomes": PanelPlace(_LEFT, _SET, "Alt+Shift+1", "The genomes of the project"),
    "Genes": PanelPlace(_LEFT, _GENOME, "Alt+1", "In their order on the genome"),
    "To do": PanelPlace(_LEFT, _CHECKS, "Alt+2", "What is left to review, the worst first"),
    "Checklist": PanelPlace(_LEFT, _CHECKS, "Alt+X", "The genes that are expected"),
    "Map": PanelPlace(_LEFT, _GENOME, "Alt+M", "The whole genome"),
    "Evidence": PanelPlace(_RIGHT, _EVIDENCE, "Alt+3", "How much each counts"),
    "Pins": PanelPlace(_RIGHT, _EVIDENCE, "Alt+L", "Your rules for the prediction"),
    "Alignment": PanelPlace(_BOTTOM, _GENE, "Alt+A", "The selected gene beside its relatives"),
    "Junction": PanelPlace(
        _BOTTOM, _GENE, "Alt+J", "Both ends of an intron, and the junctions nearby"
    ),
    "Fold": PanelPlace(_BOTTOM, _GENE, "Alt+T", "The selected tRNA, folded"),
    "Details": PanelPlace(_BOTTOM, _GENE, "Alt+D", "The selection's name, exons and qualifiers"),
    "Matrix": PanelPlace(_BOTTOM, _SET, "Alt+Shift+M", "Every gene of every genome"),
    "Introns": PanelPlace(_BOTTOM, _SET, "Alt+I", "Which genome has an intron at which site"),
    "Gene order": PanelPlace(
        _BOTTOM, _SET, "Alt+O", "Each genome's genes, linked to the next one's"
    ),
    "Compare": PanelPlace(_BOTTOM, _SET, "Alt+K", "This genome against a relative, or itself"),
    "Submission": PanelPlace(_BOTTOM, _SET, "Alt+Shift+S", "What a database would object to"),
    "Features": PanelPlace(_BOTTOM, _GENOME, "Alt+Shift+F", "Coordinates, lengths and codons"),
    "Protein": PanelPlace(_BOTTOM, _GENE, "Alt+P", "The selected gene, against its family"),
    "Profile": PanelPlace(
        _BOTTOM, _GENE, "Alt+4", "Where each part of the family lies on the genome"
    ),
    "Problems": PanelPlace(_BOTTOM, _CHECKS, "Alt+8", "What is wrong with your features"),
    "Differences": PanelPlace(
        _BOTTOM, _CHECKS, "Alt+9", "Where your genes depart from the prediction"
    ),
    "Matches": PanelPlace(
        _BOTTOM, _CHECKS, "Alt+U", "What an ORF could be, or where a gene could lie"
    ),
    "Disagreements": PanelPlace(
        _BOTTOM, _EVIDENCE, "Alt+Y", "Where your evidence departs from the annotation"
    ),
    "Why this?": PanelPlace(_BOTTOM, _GENE, "Alt+5", "What else the selected gene could be"),
    "Hint": PanelPlace(_BOTTOM, _EVIDENCE, "Alt+6", "The selected piece of evidence"),
    "Sweep": PanelPlace(_BOTTOM, _EVIDENCE, "Alt+7", "Accuracy against one bonus"),
}
"""By title, in the order of their tabs. Stored layouts name them so too."""

GENE_VIEWS = "Alignment", "Junction", "Fold"
FIRST_LAYOUT = "Curate"
LAYOUTS = {
    # At 768 pixels, this share holds a question with two answers and ten rows of alignment.
    "Curate": Layout(
        ("Genes", "Genomes", "To do", "Evidence", *GENE_VIEWS, "Details"),
        0.41,
        "Ctrl+F10",
        "Show the panels for deciding on genes",
    ),
    "Tune": Layout(
        ("Genes", "Evidence", "Pins", "Disagreements", "Why this?", "Hint", "Sweep"),
        0.3,
        "Ctrl+F11",
        "Show the panels for weighing the evidence",
    ),
    "Compare": Layout(
        ("Matrix", "Introns", "Gene order", "Compare"),
        0.66,
        "Ctrl+F12",
        "Give most of the window to the views of all genomes",
    ),
}
