"""The gene and the intron that the Protein and Junction panels show."""

from cristae.genome import Gene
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
        self._selection = selection
        shown.selection_changed.connect(lambda: self.show(selection.gene))
        selection.intron_picked.connect(self.show)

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
