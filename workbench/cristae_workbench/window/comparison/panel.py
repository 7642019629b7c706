"""The Compare panel."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QGridLayout, QProgressBar, QWidget

from cristae.reports.compare_plots import dot_plot, identity_plot
from cristae.reports.wording import sentence
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.comparison.comparer import ONLY_MITOCHONDRIAL, Comparer
from cristae_workbench.window.comparison.plots import DotPlot, IdentityPlot
from cristae_workbench.window.comparison.tracks import LinkedTracks
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.figures import Figure, figure_from, figure_of, stacked
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, NoticePages, explained

_IDLE = "Choose a related genome to see its matches and bring its genes here, or look for repeats."
_MOVING = "Drag to pan, turn the wheel to zoom, and double-click to see all"
_FILTERS = "Genomes (*.gb *.gbk *.embl *.gff3 *.gff *.fa *.fasta *.fna *.gz);;All files (*)"


class ComparisonPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.comparer = comparer = Comparer(workspace)
        self._folder = ""
        self.first = explained(
            QComboBox(), "The genome that is plotted across. It is the shown one"
        )
        self.second = explained(QComboBox(), "The genome of the project to compare it with")
        self.second.setPlaceholderText("Compare with…")
        for box in (self.first, self.second):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.activated.connect(self._compare_chosen)
        self._titles: list[str] = []
        self.choose = push_button(
            "File…", "Compare with the genome of a file, and project its genes here", self.ask
        )
        self.itself = push_button(
            "Itself", "Show this genome's repeats", lambda: comparer.compare(None)
        )
        self.follow = explained(
            QCheckBox("Follow"), "Show the other genome where it best matches the view, not whole"
        )
        self.as_hints = push_button(
            "Use as hints",
            "Add the genes and their introns as hints, with sliders",
            comparer.add_hints,
        )
        self.as_genes = push_button(
            "Add as genes",
            "Add the genes to your annotation, to review and accept. Curated genes do not change",
            comparer.add_genes,
        )
        self.cancel = push_button("Cancel", "Stop comparing", comparer.worker.cancel)
        self.progress = explained(QProgressBar(), "How much of the comparison is done")
        self.progress.setMaximumWidth(120)
        self.caption = ElidedLabel(muted=True)
        self._pages = NoticePages(_IDLE)
        asking = self.choose, self.itself, self.follow
        results = self.progress, self.cancel, self.as_hints, self.as_genes
        controls = hbox((self.first, 2), (self.second, 2), *asking, STRETCH, *results)
        vbox(controls, self.caption, (self._pages, 1), on=self, margins=(2, 2, 2, 0), spacing=2)

        self.follow.clicked.connect(lambda checked: comparer.follow(checked))
        comparer.changed.connect(self._refresh)
        comparer.worker.changed.connect(self._refresh)
        workspace.genome_set.changed.connect(self._list_genomes)
        self._refresh()

    def figure(self) -> Figure | None:
        """The plots that `cristae compare` writes, of the parts in view, and the genes as seen."""
        if not (found := self.comparer.comparison):
            return None
        here, there = self.comparer.workspace.viewport.span, self.comparer.other.span
        plots = dot_plot(found, here, there), identity_plot(found, here)
        return stacked([*map(figure_from, plots), figure_of(self.tracks)])

    def ask(self) -> None:
        self.comparer.workspace.unless_nuclear(self._ask, ONLY_MITOCHONDRIAL)

    def _ask(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Compare with", self._folder, _FILTERS)
        if name:
            self._folder = str(Path(name).parent)
            self.comparer.compare(Path(name))

    def _compare_chosen(self) -> None:
        """A first genome that was the second changes places with the shown one."""
        space = self.comparer.workspace
        first, second = self.first.currentIndex(), self.second.currentIndex()
        if second < 0:
            space.genome_set.go_to(first)
        else:
            self.comparer.compare_within(first, space.record_index if first == second else second)

    def _list_genomes(self) -> None:
        comparer, titles = self.comparer, self.comparer.workspace.genome_set.titles
        for box in (self.first, self.second):
            if titles != self._titles:
                box.clear()
                box.addItems(titles)
                box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
            box.setVisible(len(titles) > 1)
        self._titles = titles
        partner = comparer.partner if comparer.comparison or comparer.worker.activity else None
        self.first.setCurrentIndex(comparer.workspace.storage.wanted_index)
        self.second.setCurrentIndex(-1 if partner is None else partner)

    def _make_plots(self) -> None:
        """Not before the first comparison, for the window would open later."""
        comparer = self.comparer
        self.dots = explained(
            DotPlot(comparer),
            "Matches, with this genome across and the other upwards. Those on the same strand "
            f"rise, and those on the opposite strand fall.\n{_MOVING}",
        )
        self.identity = explained(
            IdentityPlot(comparer, self.dots.box),
            f"Each match's identity. Those on the opposite strand are thicker.\n{_MOVING}",
        )
        self.tracks = explained(
            LinkedTracks(comparer, self.dots.box),
            f"This genome's genes, those brought from the other, and the other's.\n{_MOVING}",
        )
        comparer.workspace.prediction_changed.connect(self.tracks.redraw)
        comparer.workspace.document_changed.connect(self.tracks.redraw)
        for chart in (self.dots, self.identity, self.tracks):
            chart.follow()
        grid = QGridLayout(self._pages.page)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        grid.addWidget(self.dots, 0, 0, 2, 1)
        grid.addWidget(self.identity, 0, 1)
        grid.addWidget(self.tracks, 1, 1)
        self.tracks.setMinimumHeight(84)
        for index, stretch in enumerate((2, 3)):
            grid.setColumnStretch(index, stretch)
            grid.setRowStretch(index, stretch)

    def _refresh(self) -> None:
        comparer, activity = self.comparer, self.comparer.worker.activity
        if comparer.comparison and not self._pages.page.layout():
            self._make_plots()
        self._list_genomes()
        study = comparer.workspace.study
        nuclear = bool(study and study.genome.nuclear)
        self._pages.notice.setText(sentence(ONLY_MITOCHONDRIAL) if nuclear else _IDLE)
        for button in (self.choose, self.itself, self.second):
            button.setEnabled(study is not None and not nuclear)
        for button in (self.as_hints, self.as_genes):
            button.setEnabled(bool(comparer.pairs))
            button.setVisible(activity is None)
        for widget in (self.progress, self.cancel):
            widget.setVisible(activity is not None)
        self.follow.setEnabled(comparer.comparison is not None)
        self.follow.setChecked(comparer.following)
        self._pages.setCurrentIndex(int(comparer.comparison is not None))
        self.progress.setValue(round(100 * activity.done) if activity else 0)
        self.caption.setText((activity.step or activity.title) if activity else self._summary())

    def _summary(self) -> str:
        if not (found := self.comparer.comparison):
            return ""
        if found.with_itself:
            return f"Matches between repeats: {len(found.matches):,}"
        count = len(found.onto_first)
        if found.predicted:
            return f"{self.comparer.title} has no genes; predicted in both: {count}"
        given = len({pair.first for pair in found.onto_first})
        return f"{self.comparer.title}: {given} of {len(found.second.genes)} genes projected"
