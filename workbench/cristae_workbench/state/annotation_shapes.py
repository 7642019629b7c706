"""The shapes of the annotation track: what is curated, and what the prediction adds to that."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from cristae.annotation.result import is_pieced
from cristae.curation import Document
from cristae.curation.edits.proposals import not_rejected
from cristae.genome import Feature, Gene, Status
from cristae.genome.marks import mark_title
from cristae.reports.grades import chance_text
from cristae_workbench.state.descriptions import STATUS_MARKS, class_of, title_of
from cristae_workbench.state.outlines import outlines, piece_text
from cristae_workbench.state.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Drawn:
    """One run of exons. A decoded gene has no `feature`."""

    shape: Gene
    feature: Feature | None = None
    differs: bool = False
    """Whether it is the prediction of a gene that is curated with other exons."""

    @property
    def curated(self) -> bool:
        return bool(self.feature and not self.feature.predicted)

    @cached_property
    def label(self) -> str:
        gene, feature = self.shape, self.feature
        if not feature:
            name = gene.name
        elif self.curated or mark_title(feature) or is_pieced(feature):
            name = f"{title_of(feature)}{piece_text(feature, gene)}"
        elif feature.codes:
            name = f"{gene.name} {class_of(feature)}".strip()
        else:
            left, right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
            name = f"{'<' if left else ''}{gene.name}{'>' if right else ''}"
            if (sure := feature.confidence) and sure.reason:
                name += f" {chance_text(sure.gene)}"
        if feature and feature.status in (Status.ACCEPTED, Status.DOUBTFUL):
            return f"{STATUS_MARKS[feature.status]} {name}"
        return f"≠ {name} as predicted" if self.differs else name

    def is_of(self, subject: Feature | Gene) -> bool:
        """Whether it draws that, or is a prediction of the very same bases."""
        if isinstance(subject, Gene):
            return not self.feature and subject == self.shape
        if not self.feature:
            return subject.gene == self.shape
        if self.curated:
            return subject.id == self.feature.id and not subject.predicted
        return (subject.kind, subject.parts) == (self.feature.kind, self.feature.parts)


def curated_shapes(document: Document) -> list[Drawn]:
    genome = document.genome
    return [Drawn(run, each) for each in document.features for run in outlines(each, genome)]


def predicted_shapes(space: Workspace) -> list[Drawn]:
    """All that is predicted and not rejected, whatever is curated."""
    proposals = not_rejected(space.document, space.proposals) if space.document else []
    return _drawn([*space.genes, *proposals])


def uncurated_shapes(space: Workspace) -> list[Drawn]:
    """The predictions that are not curated as they are. An RNA or ORF may differ unseen."""
    paired: dict[Gene | Feature | None, bool] = {}
    if space.document and space.crowded:
        # Pairing hundreds of genes would slow the drag, so only exact twins are told apart.
        paired = dict.fromkeys(space.document.genes, False)
    elif space.document and space.document.features:
        entries = space.entry_list.entries
        paired = {each.predicted or each.pieced: each.differs for each in entries if each.status}
    genes: list[Gene | Feature] = [*space.genes, *space.pieced]
    others = (each for each in space.uncurated_proposals if not is_pieced(each))
    return [
        *_drawn([*(each for each in genes if each not in paired), *others]),
        *_drawn((each for each in genes if paired.get(each)), differs=True),
    ]


def _drawn(predictions: Iterable[Gene | Feature], *, differs: bool = False) -> list[Drawn]:
    drawn = []
    for each in predictions:
        if isinstance(each, Gene):
            drawn.append(Drawn(each, None, differs))
        else:
            drawn += [Drawn(run, each, differs) for run in each.local_runs]
    return drawn
