"""The list of predicted genes."""

from PySide6.QtCore import QSignalBlocker

from cristae.genome import Gene
from cristae_workbench.window.panels.table import Table, embolden
from cristae_workbench.window.state.certainty import SURE
from cristae_workbench.window.state.descriptions import agreement, chance_text, gene_text
from cristae_workbench.window.state.workspace import Workspace

_COLUMNS = {
    "Gene": "The arrow gives the strand. A star marks a gene that the last change altered",
    "Start": "The leftmost base",
    "Introns": "The number of introns",
    "Sure": f"The probability that the gene is exact. ! marks those below {SURE}",
    "Ref.": "Against the reference:\nsame: the same exons\n"
    "slid: the same coding sequence, with an intron placed a few bases along\n"
    "differs: another structure\nnew: the reference has no gene here",
}
_SURE_COLUMN, _REFERENCE_COLUMN = 3, 4
_WIDEST = chance_text(0)
"""Holds the column's width steady until the probabilities arrive."""


class GeneList(Table):
    def __init__(self, workspace: Workspace) -> None:
        purpose = "The predicted genes. Choose one to go to it"
        super().__init__(purpose, _COLUMNS, numbers=range(1, len(_COLUMNS)), padding=8)
        self._workspace = workspace
        self._listed: object = None
        self._genes: tuple[Gene, ...] = ()
        self.itemSelectionChanged.connect(self._reveal)
        self.itemClicked.connect(self._reveal)
        workspace.prediction_changed.connect(self._fill)
        workspace.selection_changed.connect(self._mirror_selection)
        workspace.certainty.changed.connect(self._mirror_confidence)

    def _fill(self) -> None:
        study, genes, ghost = self._workspace.study, self._workspace.genes, self._workspace.ghost
        if study is None or self._listed == (study, genes, ghost):
            return
        self._listed, self._genes = (study, genes, ghost), genes
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            for gene in genes:
                verdict = agreement(gene, study.reference, study.genome)
                changed = gene in self._workspace.changes
                name = f"{'→' if gene.strand > 0 else '←'} {gene.name}{'*' * changed}"
                cells = name, f"{gene.span.start + 1:,}", str(len(gene.introns)), _WIDEST, verdict
                item = self.add_row(cells, gene_text(gene, study.genome))
                embolden(item, 0, changed)
                embolden(item, _REFERENCE_COLUMN, verdict in ("differs", "new"))
        self.setColumnHidden(_REFERENCE_COLUMN, not study.reference)
        self._mirror_confidence()
        self._mirror_selection()
        self.verticalScrollBar().setValue(scrolled)

    def _mirror_confidence(self) -> None:
        for row, gene in enumerate(self._genes):
            if item := self.topLevelItem(row):
                sure = self._workspace.certainty.of(gene)
                item.setText(_SURE_COLUMN, chance_text(sure.gene) if sure else "…")
                embolden(item, _SURE_COLUMN, sure is not None and sure.gene < SURE)

    def _mirror_selection(self) -> None:
        selected = self._workspace.selected
        with QSignalBlocker(self):
            self.mark_row(self._genes.index(selected) if selected in self._genes else None)

    def _reveal(self) -> None:
        if (row := self.marked_row) is not None:
            self._workspace.select(self._genes[row], reveal=True)
