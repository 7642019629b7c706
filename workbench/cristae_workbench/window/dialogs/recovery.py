"""The dialog that offers back the work of a window that was killed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QWidget

from cristae.curation.recovery import Leftover
from cristae.errors import CristaeError
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import Answer, ask
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "Genome": "What was being curated",
    "Project": "The file that it was last saved to",
    "Last edit": "When it was autosaved",
}


class RecoveryDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        before_leaving: Callable[[Callable[[], object]], None],
    ) -> None:
        super().__init__(parent)
        self._workspace, self._before_leaving = workspace, before_leaving
        self._leftovers: list[Leftover] = []
        self.setWindowTitle("Recover unsaved work")
        self.table = Table("Autosaves that no window has open", _COLUMNS, numbers=(), padding=8)
        self.recover = push_button("&Recover", "Open the work as it was autosaved", self._recover)
        self.discard = push_button("&Discard…", "Delete this autosave", self._ask_to_discard)
        self.later = push_button("&Later", "Keep it, for File > Recover unsaved work", self.reject)
        self.recover.setDefault(True)
        buttons = hbox(self.discard, STRETCH, self.recover, self.later)
        vbox(PlainLabel("Cristae ended before this work was saved."), self.table, buttons, on=self)
        self.resize(560, 240)
        self.table.itemDoubleClicked.connect(self._recover)

    def offer(self) -> bool:
        """Tells whether there is anything to offer."""
        self._leftovers = self._workspace.storage.leftovers()
        self.table.show_rows([_row(each) for each in self._leftovers])
        self.table.mark_row(0)
        if self._leftovers:
            self.open()
        else:
            self.reject()
        return bool(self._leftovers)

    def _recover(self) -> None:
        leftover = self._leftovers[self.table.marked_row or 0]
        self.accept()
        self._before_leaving(partial(self._workspace.storage.recover, leftover))

    def _ask_to_discard(self) -> None:
        discard = partial(self._discard, self._leftovers[self.table.marked_row or 0])
        answer = Answer("&Discard", "Delete the autosave", discard, destructive=True)
        ask(self, "This is the only copy of that work.", answer)

    def _discard(self, leftover: Leftover) -> None:
        try:
            leftover.discard()
        except CristaeError as error:
            self._workspace.failed.emit("Discarding", error)
        self.offer()


def _row(leftover: Leftover) -> Row:
    file = leftover.project.name if leftover.project else "never saved"
    cells = ", ".join(leftover.genomes) or "damaged", file, f"{leftover.written:%Y-%m-%d %H:%M}"
    return Row(cells, leftover.damage or str(leftover.project or ""))
