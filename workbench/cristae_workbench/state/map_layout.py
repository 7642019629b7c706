"""What the map shows."""

from dataclasses import dataclass

from cristae.genome import Gene
from cristae.genome.marks import mark_title
from cristae_workbench.state.descriptions import feature_text, gene_text
from cristae_workbench.state.outlines import colour_of, outlines
from cristae_workbench.state.workspace import Workspace


@dataclass(frozen=True)
class Landmark:
    """Any feature, as the map needs it. A `minor` one is hollow, and the first to lose its label.

    `colour` names a colour of the theme. A click selects `gene`, which is its outline.
    """

    gene: Gene
    details: str
    colour: str
    minor: bool
    mark: str = ""
    """What it is, if it only looks like a gene."""

    @property
    def label(self) -> str:
        return self.mark or self.gene.name


def landmarks(workspace: Workspace) -> list[Landmark]:
    """The curated features, and the predicted genes that are not among them."""
    if (study := workspace.study) is None:
        return []
    found = []
    for entry in workspace.entry_list.entries:
        if study.regional and not study.genome.overlap(entry.subject.span, study.region):
            continue
        if feature := entry.feature:
            colour, details = colour_of(feature), feature_text(feature, study)
            shapes = outlines(feature, study.genome)
        elif entry.predicted:
            colour, details = "predicted", gene_text(entry.predicted, study)
            shapes = [entry.predicted]
        for shape in shapes:
            major = study.genome.nuclear or shape.name in study.clade
            mark = mark_title(feature) if feature else ""
            minor = bool(mark) or not (major or (feature and feature.kind == "rRNA"))
            found.append(Landmark(shape, details, colour, minor, mark))
    return found
