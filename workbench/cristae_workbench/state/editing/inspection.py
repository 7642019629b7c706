"""The gene and the intron that the Protein and Junction panels show."""

from cristae.genome import Feature, Gene, Genome
from cristae.genome.runs import parts_of
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.shown import Shown


class Inspection:
    """Follows the selection. `intron` counts from the left, and is None if the gene has none."""

    def __init__(self, shown: Shown, selection: Selection) -> None:
        self.gene: Gene | None = None
        self.intron: int | None = None
        self.changed: Event[[]] = Event()
        self.intron_chosen: Event[[]] = Event()
        self._shown, self._selection = shown, selection
        shown.annotation_changed.connect(self.changed.emit)
        shown.selection_changed.connect(lambda: self.show(selection.gene))
        selection.intron_picked.connect(self.show)

    def cds(self, genome: Genome) -> tuple[Feature, int]:
        """The CDS that the gene stands for, with its recodings and other runs, and which run."""
        assert self.gene
        feature, run = self._selection.feature, self._selection.run
        if not feature and (
            predicted := self._shown.description_of(self._selection.gene or self.gene)
        ):
            feature = predicted
        if not (feature and feature.runs and feature.runs[run].name == self.gene.name):
            feature, run = Feature("CDS", parts_of([self.gene])).with_gene(self.gene), 0
        runs = *feature.runs[:run], self.gene, *feature.runs[run + 1 :]
        return feature.with_runs(runs, genome), run

    def show(self, gene: Gene | None, intron: int | None = None) -> None:
        """Show any gene, sound or broken. It selects nothing, so a drag may call it often."""
        count = len(gene.introns) if gene else 0
        before, self.gene = self.gene, gene
        if gene is None or not count:
            self.intron = None
        elif intron is not None:
            self.intron = intron % count
        elif before and self.intron is not None and before.name == gene.name:
            self.intron = min(self.intron, count - 1)
        else:
            self.intron = range(count)[:: gene.strand][0]
        self.changed.emit()
        if gene and intron is not None and count:
            self._selection.take_intron(gene, intron % count)
            self.intron_chosen.emit()

    def step(self, introns: int) -> None:
        """Go on by that many introns, in reading order."""
        if self.gene and self.intron is not None:
            self.show(self.gene, self.intron + introns * self.gene.strand)
