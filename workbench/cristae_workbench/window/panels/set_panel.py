"""What the panels with a row for each genome have in common."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from cristae_workbench.state.genome_set.members import Members
from cristae_workbench.state.genome_set.tables import SetTable, Table, Tabulated, holdups
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.deferred import deferred_while_editing
from cristae_workbench.window.widgets.figures import Figure, caption_of, stacked
from cristae_workbench.window.widgets.layouts import NO_MARGINS, hbox, vbox
from cristae_workbench.window.widgets.lazy_panel import LazyPanel
from cristae_workbench.window.widgets.plain_text import ElidedLabel, explained
from cristae_workbench.window.widgets.sheet import HEAD, NAME, Cell, Sheet

OwnSheet = TypeVar("OwnSheet", bound=Sheet)


class SetPanel(LazyPanel, Generic[Table, OwnSheet]):
    """A sheet under a line of words and controls.

    A subclass overrides `fill`, `find_selection`, `go_to` and `summary`, and then calls `lay_out`.
    """

    legend: str

    def __init__(
        self, space: Workspace, sheet: OwnSheet, title: str, tabulate: Callable[[Members], Table]
    ) -> None:
        super().__init__()
        self.space, self.sheet, self.state = space, sheet, SetTable(space, title, tabulate)
        self.caption = explained(ElidedLabel(), self.legend)
        explained(sheet, f"Click or press Enter to go there.\n{self.legend}")
        self.next = push_button("", "Go to the next that stands out", self._go_on)
        self.next.hide()
        self.outstanding: Sequence[Cell] = ()
        self._followed: object = None
        self.state.changed.connect(self.refresh)
        for event in (space.genome_set.changed, space.settled):
            event.connect(self.once_seen(self.state.catch_up))
        space.annotations.surveyed.connect(self.once_seen(self._show_holdups))
        follow = deferred_while_editing(space, self.once_seen(self._follow_selection))
        for event in (space.selection_changed, space.selection.part_changed):
            event.connect(follow)
        sheet.activated.connect(self._activate)
        sheet.moved.connect(self.tell)

    def lay_out(self, *controls: QWidget) -> None:
        line = hbox((self.caption, 1), *controls, self.next, margins=(4, 0, 2, 0))
        for control in (self.caption, *controls, self.next):
            control.setFont(self.sheet.font())
        vbox(line, (self.sheet, 1), on=self, margins=NO_MARGINS, spacing=1)

    def fill(self, found: Tabulated[Table]) -> None:
        """Hand the table to the sheet, and list the cells that are `outstanding`."""
        raise NotImplementedError

    def find_selection(self) -> int:
        """Mark the selected gene in every row, and give its column in the shown one, or `NAME`."""
        raise NotImplementedError

    def go_to(self, cell: Cell) -> None:
        raise NotImplementedError

    def summary(self) -> str:
        raise NotImplementedError

    def offer(self, actions: Mapping[str, QAction]) -> None:
        """It has no button for an action of the menus."""

    def figure(self) -> Figure | None:
        if not self.state.inputs():
            return None
        self.state.now()
        return stacked([self.sheet.figure(), caption_of(self, self.legend)])

    def refresh(self) -> None:
        self.outstanding = ()
        if found := self.state.result:
            self.fill(found)
        self.sheet.show_rows(found.titles if found else ())
        self.next.setText(f"Next ! ({len(self.outstanding):,})")
        self.next.setVisible(bool(self.outstanding))
        self._show_holdups()
        self._follow_selection()

    def tell(self) -> None:
        """The words for the cell in hand, so that they can be had without a mouse."""
        cell = self.sheet.place
        words = self.sheet.words(cell) if cell and cell.column != NAME else ""
        self.caption.setText(
            "; ".join(words.splitlines()) or (self.summary() if self.state.result else "")
        )

    def _show_holdups(self) -> None:
        self.sheet.notes = holdups(self.space)
        self.sheet.viewport().update()

    def _follow_selection(self) -> None:
        sheet, row = self.sheet, self.space.record_index
        if row < len(sheet.titles):
            sheet.shown, cell = row, Cell(row, self.find_selection())
            # A click on an empty cell selects nothing, and the place must stay there.
            place = sheet.place
            empty = place and place.row == row and place.column != NAME and not sheet.filled(place)
            # Nor may the arrival of a genome scroll the sheet back to the selection.
            if cell != self._followed and not (empty and cell.column == NAME):
                sheet.move_to(cell)
            self._followed = cell
        sheet.viewport().update()
        self.tell()

    def _activate(self, cell: Cell) -> None:
        if cell.column == NAME:
            self.space.genome_set.go_to(cell.row)
        else:
            self.go_to(cell)

    def _go_on(self) -> None:
        here = self.sheet.place or Cell(HEAD, NAME)
        cell = next((each for each in self.outstanding if each > here), self.outstanding[0])
        self.sheet.move_to(cell)
        self.go_to(cell)
