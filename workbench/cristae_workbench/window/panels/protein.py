"""The inspected gene's protein, aligned to its family."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from cristae.genome.marks import mark_title
from cristae_workbench.state.translation import translate
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.protein_sheet import ProteinSheet
from cristae_workbench.window.widgets.deferred import once_on_arrival
from cristae_workbench.window.widgets.figures import Figure, caption_of, drawing_of, stacked
from cristae_workbench.window.widgets.layouts import NO_MARGINS, hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages, explained

_IDLE = "Select a gene to see its protein."


class ProteinPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_IDLE)
        self._workspace = workspace
        self.caption = explained(ElidedLabel(muted=True), "How well the protein fits its family")
        self.flaws = explained(ElidedLabel(bold=True), "What is wrong with the coding sequence")
        self.sheet = ProteinSheet(workspace)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        # A bar that came and went would wrap the lines anew in the middle of a drag.
        self._scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._scroller.setWidget(self.sheet)
        heading = hbox((self.caption, 1), self.flaws, margins=(4, 0, 4, 0))
        vbox(heading, (self._scroller, 1), on=self.page, margins=NO_MARGINS, spacing=2)
        workspace.inspection.changed.connect(once_on_arrival(workspace, self._mirror))
        workspace.selection_changed.connect(self._advise)
        workspace.inspection.intron_chosen.connect(self._scroll_to_intron)

    def figure(self) -> Figure:
        """With the lines that are scrolled out of sight."""
        caption = caption_of(self, f"{self.caption.text()}  {self.flaws.text()}")
        if self.currentWidget() is self.notice:
            return caption_of(self, self.notice.text())
        return stacked([caption, drawing_of(self.sheet, self.sheet.minimumHeight())])

    def _advise(self) -> None:
        feature = self._workspace.selection.feature
        fold = " Alt+T shows its cloverleaf." if feature and feature.kind == "tRNA" else ""
        self.notice.setText(
            f"{mark_title(feature) or feature.name} codes for no protein.{fold}"
            if feature
            else _IDLE
        )

    def _mirror(self) -> None:
        study, gene = self._workspace.study, self._workspace.inspection.gene
        chosen = self._workspace.selection.feature
        across = chosen if chosen and chosen.get("translation") and not chosen.runs else None
        gene = next(iter(across.local_runs), None) if across else gene
        self.setCurrentIndex(study is not None and gene is not None)
        if study is None or gene is None:
            return
        cds, run = (across, 0) if across else self._workspace.inspection.cds(study.genome)
        before, translation = self.sheet.translation, translate(study, cds, gene, run)
        self.caption.setText(translation.summary)
        self.flaws.setText(f"⚠ {', '.join(translation.flaws)}" if translation.flaws else "")
        self.sheet.present(translation)
        if before and before.gene.name != gene.name:
            self._scroller.verticalScrollBar().setValue(0)

    def _scroll_to_intron(self) -> None:
        for mark in self.sheet.translation.introns if self.sheet.translation else ():
            if mark.index_from_left == self._workspace.inspection.intron:
                line = self.fontMetrics().height()
                middle = int(self.sheet.intron_tip(mark).y()) + line
                self._scroller.ensureVisible(0, middle, 0, 2 * line + 2)
