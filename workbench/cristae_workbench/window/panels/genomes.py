"""The project's genomes."""

from collections.abc import Mapping

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QPushButton

from cristae.genome import Status
from cristae_workbench.state.genome_set.tables import holdups, mark_of
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import action_button
from cristae_workbench.window.widgets.layouts import NO_MARGINS, hbox, vbox
from cristae_workbench.window.widgets.lazy_panel import LazyPanel
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "": "▸ is shown, … waits to be predicted, and ⚠ could not be",
    "Genome": "Its organism, with the name of its sequence where that is needed",
    "kb": "Its length, in thousands of bases",
    "Done": "The accepted genes, RNAs and ORFs, of all that it has",
}
_BUTTONS = {"Add…": "file.add_genomes", "Remove": "set.remove", "Name…": "genome.organism"}
_MORE = "set.bulk", "set.compare_selected"


class GenomeList(LazyPanel):
    """Several rows can be selected, for the commands of the Set menu."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._space = workspace
        purpose = "Click a genome to show it. Ctrl and Shift select several, for the Set menu"
        self.table = Table(purpose, _COLUMNS, numbers=(2, 3), wide=1)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        # The end tells two of one species apart.
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.buttons: dict[str, QPushButton] = {}
        self._foot = hbox(margins=(2, 0, 2, 2), spacing=2)
        vbox((self.table, 1), self._foot, on=self, margins=NO_MARGINS, spacing=2)
        self._followed: object = None

        self.table.clicked.connect(self._show_if_alone)
        self.table.activated.connect(lambda at: workspace.genome_set.go_to(at.row()))
        refresh = self.once_seen(self._refresh)
        for event in (workspace.genome_set.changed, workspace.annotations.surveyed):
            event.connect(refresh)
        for event in (workspace.study_changed, workspace.storage.records_changed):
            event.connect(self._follow_shown)
            event.connect(refresh)

    @property
    def chosen(self) -> list[int]:
        """The indices of the selected genomes, or else that of the shown one."""
        project = self._space.project
        rows = sorted(each.row() for each in self.table.selectionModel().selectedRows())
        known = [row for row in rows if project and row < len(project.histories)]
        return known or [self._space.record_index]

    def offer(self, actions: Mapping[str, QAction]) -> None:
        for text, id in _BUTTONS.items():
            button = self.buttons[id] = action_button(text, actions[id])
            button.setMinimumWidth(50)
            button.setEnabled(actions[id].isEnabled())
            actions[id].enabledChanged.connect(button.setEnabled)
            self._foot.addWidget(button)
        self.table.addActions([actions[id] for id in (*_BUTTONS.values(), *_MORE)])

    def _refresh(self) -> None:
        notes, rows = holdups(self._space), range(len(self._space.genome_set.members))
        self.table.show_rows([self._row(index, notes.get(index, "")) for index in rows])
        if not self.table.selectedItems():
            self._select_shown()

    def _row(self, index: int, note: str) -> Row:
        genomes, shown = self._space.genome_set, index == self._space.record_index
        member, title = genomes.members[index], genomes.titles[index]
        genome, states = member.genome, [each.status for each in member.genes]
        accepted, doubtful = states.count(Status.ACCEPTED), states.count(Status.DOUBTFUL)
        done = "" if note else f"{accepted}/{len(states)}"
        if states and not note and accepted == len(states):
            done = f"✓ {accepted}"
        progress = f"{accepted} of {len(states)} accepted, {doubtful} doubtful"
        details = (
            f"{title}\n{genome.name}, {len(genome):,} bases, {genome.topology}\n{note or progress}"
        )
        cells = mark_of(note, shown=shown), title, f"{len(genome) / 1000:,.1f}", done
        return Row(cells, details, (1,) if shown else ())

    def _follow_shown(self) -> None:
        """With another genome shown, or other rows, the selection is that genome alone."""
        project = self._space.project
        now = self._space.history, len(project.histories) if project else 0
        if now != self._followed:
            self._followed = now
            self.table.clearSelection()

    def _select_shown(self) -> None:
        flags = QItemSelectionModel.SelectionFlag
        index = self.table.model().index(self._space.record_index, 0)
        self.table.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)

    def _show_if_alone(self) -> None:
        if len(chosen := self.chosen) == 1:
            self._space.genome_set.go_to(chosen[0])
