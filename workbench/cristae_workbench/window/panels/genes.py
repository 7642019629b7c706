"""The list of predicted genes."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cristae.genome import Gene
from cristae_workbench.window.plain_text import tooltip
from cristae_workbench.window.state.descriptions import agreement, gene_text
from cristae_workbench.window.state.workspace import Workspace

_COLUMNS = {
    "Gene": "The arrow gives the strand. A star marks a gene that the last change altered",
    "Start": "The leftmost base",
    "Introns": "The number of introns",
    "Ref.": "Against the reference:\nsame: the same exons\n"
    "slid: the same coding sequence, with an intron placed a few bases along\n"
    "differs: another structure\nnew: the reference has no gene here",
}
_REFERENCE_COLUMN = 3


class GeneList(QTreeWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: object = None
        self.setHeaderLabels(list(_COLUMNS))
        for column, purpose in enumerate(_COLUMNS.values()):
            self.headerItem().setToolTip(column, purpose)
        self.setToolTip("The predicted genes. Choose one to go to it")
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemSelectionChanged.connect(self._reveal)
        self.itemClicked.connect(self._reveal)
        workspace.prediction_changed.connect(self._fill)
        workspace.selection_changed.connect(self._mirror_selection)

    def _fill(self) -> None:
        study, genes, ghost = self._workspace.study, self._workspace.genes, self._workspace.ghost
        if study is None or self._listed == (study, genes, ghost):
            return
        self._listed = study, genes, ghost
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            for gene in genes:
                verdict = agreement(gene, study.reference, study.genome)
                item = _item(gene, verdict, changed=gene in self._workspace.changes)
                item.setToolTip(0, tooltip(gene_text(gene, study.genome)))
                item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 8))
                self.addTopLevelItem(item)
        self.setColumnHidden(_REFERENCE_COLUMN, not study.reference)
        self._mirror_selection()
        self.verticalScrollBar().setValue(scrolled)

    def _mirror_selection(self) -> None:
        genes, selected = self._workspace.genes, self._workspace.selected
        with QSignalBlocker(self):
            if selected in genes and (item := self.topLevelItem(genes.index(selected))):
                self.setCurrentItem(item)
            else:
                self.clearSelection()

    def _reveal(self) -> None:
        for item in self.selectedItems():
            gene = self._workspace.genes[self.indexOfTopLevelItem(item)]
            self._workspace.select(gene, reveal=True)


def _item(gene: Gene, verdict: str, *, changed: bool) -> QTreeWidgetItem:
    name = f"{'→' if gene.strand > 0 else '←'} {gene.name}{'*' * changed}"
    item = QTreeWidgetItem([name, f"{gene.span.start + 1:,}", str(len(gene.introns)), verdict])
    for column in (1, 2):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    font = item.font(0)
    font.setBold(True)
    for column, notable in ((0, changed), (_REFERENCE_COLUMN, verdict in ("differs", "new"))):
        if notable:
            item.setFont(column, font)
    return item
