"""What the map shows, and where its labels go."""

from collections.abc import Sequence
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


def spread(wishes: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """The places nearest to ascending wishes, by least squares, that are `pitch` apart.

    They lie from `low` to `high` if there is room. Less i pitches, the i-th place need only not
    fall, which makes this isotonic regression, solved by pooling adjacent violators.
    """
    pools: list[tuple[float, int]] = []
    for number, wish in enumerate(wishes):
        total, count = wish - number * pitch, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            more, others = pools.pop()
            total, count = total + more, count + others
        pools.append((total, count))
    last = high - (len(wishes) - 1) * pitch
    levels = [max(min(total / count, last), low) for total, count in pools for _ in range(count)]
    return [level + number * pitch for number, level in enumerate(levels)]
