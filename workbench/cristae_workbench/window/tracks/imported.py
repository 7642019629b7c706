"""The track of an annotation that another program made."""

from dataclasses import replace

from PySide6.QtCore import QPointF

from cristae.curation.imported import as_proposal
from cristae.genome import Clade, Feature, Gene, Genome, Status
from cristae.hints.imported import ImportedAnnotation
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import feature_text, title_of
from cristae_workbench.state.outlines import colour_of, outlines
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme
from cristae_workbench.window.tracks.genes import Fill, GeneTrack, Look
from cristae_workbench.window.widgets.genome_box import Axis

_PURPOSE = (
    "The features of this imported annotation. ORFs are pale, and low boxes do not code\n"
    "Select one and press A to accept it, or P to use it and review it later"
)
_LONGEST_LABEL = 24


class ImportedTrack(GeneTrack):
    def __init__(
        self, workspace: Workspace, axis: Axis, annotation: ImportedAnnotation, genome: Genome
    ) -> None:
        super().__init__(workspace, axis, annotation.name, f"{annotation.name}\n{_PURPOSE}")
        self.source, self.genome = annotation, genome
        self._owners = {
            shape: feature
            for feature in annotation.features
            for shape in outlines(feature, genome)
            if genome.holds(shape.span)
        }
        self._stacked_for: int | None = None
        self.refresh()

    def refresh(self) -> None:
        """No prediction changes it."""
        if self._stacked_for != self.stretch:
            self._stacked_for = self.stretch
            super().refresh()

    def genes(self) -> tuple[Gene, ...]:
        return tuple(self._owners)

    def subtitle(self) -> str:
        return counted(len(self.source.features), "feature")

    def _is_conserved(self, gene: Gene) -> bool:
        study = self.workspace.study
        return bool(study and self._owners[gene].gene and gene.name in study.clade)

    def rank(self, gene: Gene, clade: Clade) -> tuple[int, ...]:
        first = self._is_conserved(gene) or self._owners[gene].kind.endswith("RNA")
        return not first, -len(gene.span)

    def is_selected(self, gene: Gene) -> bool:
        chosen = self.workspace.selection.shape
        return bool(chosen and (chosen.exons, chosen.strand) == (gene.exons, gene.strand))

    def subject(self, gene: Gene) -> Gene | Feature:
        """A conserved gene is selected as a reference gene is, so that Why this? can weigh it."""
        if self._is_conserved(gene) or not (document := self.workspace.document):
            return gene
        return as_proposal(self._owners[gene], document)

    def look(self, gene: Gene, theme: Theme) -> Look:
        feature = self._owners[gene]
        if feature.kind == "CDS":
            fill = Fill.SOLID if self._is_conserved(gene) else Fill.PALE
            return Look(theme.reference, title_of(feature), fill)
        note = feature.get("note")[:_LONGEST_LABEL] if feature.name == feature.kind else ""
        return Look(getattr(theme, colour_of(feature)), note or title_of(feature), low=True)

    def describe(self, point: QPointF, study: Study) -> str:
        if not (found := self._gene_at(point)):
            return ""
        feature = replace(self._owners[found[0]], status=Status.PREDICTED)
        return f"{feature_text(feature, study, found[1])}\nFrom {self.title}"
