"""The review queue: the genes, least sure first."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from cristae_workbench.window.panels.table import Table, embolden
from cristae_workbench.window.plain_text import PlainLabel, explained
from cristae_workbench.window.state.certainty import SURE
from cristae_workbench.window.state.descriptions import chance_text, counted
from cristae_workbench.window.state.workspace import Workspace
from cristae_workbench.wording import span_text

_COLUMNS = {
    "Gene": "The least sure gene comes first",
    "Weakest part": "Its least probable exon or intron. Double-click to go there",
    "Sure": f"The probability that the gene is exact. ! marks those below {SURE}",
}


class ReviewPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, certainty = workspace, workspace.certainty
        self._listed: object = None
        self.summary = PlainLabel(muted=True)
        self.table = Table("Choose a gene to go to it", _COLUMNS, numbers=(2,), padding=8)
        self.previous = explained(QPushButton("Previous"), "Go back up the queue (Shift+F3)")
        self.next = explained(QPushButton("Next"), "Go to the next least sure gene (F3)")
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        buttons.addWidget(self.previous)
        buttons.addWidget(self.next)
        column.setContentsMargins(4, 2, 0, 4)
        column.addWidget(self.summary)
        column.addWidget(self.table, 1)
        column.addLayout(buttons)

        self.previous.clicked.connect(lambda: certainty.review_next(-1))
        self.next.clicked.connect(lambda: certainty.review_next(1))
        self.table.itemSelectionChanged.connect(self._reveal)
        self.table.itemDoubleClicked.connect(self._reveal_weakest)
        certainty.changed.connect(self._fill)
        workspace.selection_changed.connect(self._mirror_selection)

    def _fill(self) -> None:
        study, queue = self._workspace.study, self._workspace.certainty.queue
        assert study is not None
        # Most steps of a drag change nothing that shows here.
        listed = [(d.gene, chance_text(d.probability), d.weakest) for d in queue]
        if listed == self._listed:
            return
        self._listed = listed
        scrolled = self.table.verticalScrollBar().value()
        with QSignalBlocker(self.table):
            self.table.clear()
            for gene, chance, part, span in queue:
                cells = gene.name, part if chance < SURE else "", chance_text(chance)
                item = self.table.add_row(cells, f"{part}: {span_text(span, study.genome)}")
                embolden(item, 2, chance < SURE)
        doubtful = sum(doubt.probability < SURE for doubt in queue)
        self.summary.setText(f"{doubtful} of {counted(len(queue), 'gene')} below {SURE}")
        self._mirror_selection()
        self.table.verticalScrollBar().setValue(scrolled)

    def _mirror_selection(self) -> None:
        genes = [doubt.gene for doubt in self._workspace.certainty.queue]
        selected = self._workspace.selected
        with QSignalBlocker(self.table):
            self.table.mark_row(genes.index(selected) if selected in genes else None)

    def _reveal(self) -> None:
        queue, row = self._workspace.certainty.queue, self.table.marked_row
        if row is not None and row < len(queue):
            self._workspace.select(queue[row].gene, reveal=True)

    def _reveal_weakest(self) -> None:
        queue, row = self._workspace.certainty.queue, self.table.marked_row
        if row is not None and row < len(queue):
            self._workspace.viewport.show(queue[row].span, margin=True)
