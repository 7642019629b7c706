"""The track of predicted RNAs and ORFs."""

from PySide6.QtCore import QPointF

from cristae.annotation.result import is_pieced, score_of
from cristae.genome import Clade, Feature, Gene
from cristae.genome.marks import mark_title
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import chance_text, class_of, feature_text
from cristae_workbench.state.outlines import colour_of
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.review.entries import doubt_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme
from cristae_workbench.window.tracks.genes import GeneTrack, Look
from cristae_workbench.window.widgets.genome_box import Axis

_PURPOSE = (
    "Predicted tRNAs, rRNAs and the control region (low boxes), and the ORFs that the genes leave "
    "room for (pale).\nGrey: fragments of genes, and DNA that came from the plastid\n"
    "! marks an estimated end, and < or > one that the sequence cuts off"
)


class ProposalTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        super().__init__(workspace, axis, "RNAs, ORFs", _PURPOSE)
        self._owners: dict[Gene, Feature] = {}
        self._listed: object = None
        workspace.annotations.changed.connect(self.refresh)
        workspace.study_changed.connect(self.refresh)

    def refresh(self) -> None:
        if (proposals := self.workspace.proposals) is not self._listed:
            self._listed = proposals
            self._owners = {
                each.shape: each for each in proposals if each.shape and not is_pieced(each)
            }
            super().refresh()
            self.setVisible(bool(self._owners))

    def genes(self) -> tuple[Gene, ...]:
        return tuple(self._owners)

    def subtitle(self) -> str:
        return counted(len(self._owners), "feature")

    def rank(self, gene: Gene, clade: Clade) -> tuple[int, ...]:
        return not self._owners[gene].kind.endswith("RNA"), -len(gene.span)

    def is_selected(self, gene: Gene) -> bool:
        chosen = self.workspace.selection.shape
        return bool(chosen and (chosen.exons, chosen.strand) == (gene.exons, gene.strand))

    def subject(self, gene: Gene) -> Gene | Feature:
        return self._owners[gene]

    def look(self, gene: Gene, theme: Theme) -> Look:
        feature = self._owners[gene]
        coding = feature.gene is not None
        left, right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
        if title := mark_title(feature):
            return Look(theme.muted, title, pale=True, low=True)
        if coding:
            label = f"{gene.name} {class_of(feature)}"
        else:
            label = f"{'<' if left else ''}{gene.name}{'>' if right else ''}"
            if (sure := feature.confidence) and sure.reason:
                label += f" {chance_text(sure.gene)}"
        return Look(getattr(theme, colour_of(feature)), label.strip(), pale=coding, low=not coding)

    def describe(self, point: QPointF, study: Study) -> str:
        if not (found := self._gene_at(point)):
            return ""
        feature, annotation = self._owners[found[0]], self.workspace.annotation
        score = score_of(annotation, feature) if annotation else None
        return f"{feature_text(feature, study, found[1])}\n{doubt_text(None, score)}".strip()
