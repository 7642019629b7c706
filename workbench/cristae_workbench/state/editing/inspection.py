"""The gene and the intron that the Protein and Junction panels show."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cristae.genome import Gene
from cristae_workbench.state.events import Event

if TYPE_CHECKING:
    from cristae_workbench.state.workspace import Workspace


class Inspection:
    """Follows the selection. `intron` counts from the left, and is None if the gene has none."""

    def __init__(self, workspace: Workspace) -> None:
        self.gene: Gene | None = None
        self.intron: int | None = None
        self.changed: Event[[]] = Event()
        self.intron_chosen: Event[[]] = Event()
        workspace.selection_changed.connect(lambda: self.show(workspace.selected))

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
        if intron is not None and count:
            self.intron_chosen.emit()

    def step(self, introns: int) -> None:
        """Go on by that many introns, in reading order."""
        if self.gene and self.intron is not None:
            self.show(self.gene, self.intron + introns * self.gene.strand)
