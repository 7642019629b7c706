"""The table of samples: a row a genome, typed, pasted or read from a spreadsheet's file."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from cristae.errors import CristaeError
from cristae.formats.insdc.sample_fields import FIELDS
from cristae.reports.wording import counted, sentence
from cristae_workbench.state.publishing.samples import Samples
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained
from cristae_workbench.window.widgets.sample_table import SampleModel, SampleView

_TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods)"
_HINT = "Type in a cell, or paste from a spreadsheet. One pasted value fills all selected cells."


class SamplesDialog(QDialog):
    """It does not block the window, and each change is at once a step of the project."""

    def __init__(
        self, parent: QWidget, space: Workspace, samples: Samples, chooser: PathChooser
    ) -> None:
        super().__init__(parent)
        self._samples, self._chooser = samples, chooser
        self.setWindowTitle("Samples")
        self.resize(1080, 420)
        self.model = SampleModel(samples)
        self.view = explained(
            SampleView(self.model, space), "What is known of each genome's sample"
        )
        self.message = PlainLabel(_HINT, wrap=True)
        self.more = explained(QComboBox(), "Any other qualifier, or a fact of the assembly")
        self.more.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.take = push_button(
            "Take the suggested organisms",
            "Name the organisms as their titles or files do",
            self._take,
        )
        self.read = push_button("&Read a table…", "Fill in from a spreadsheet's file", self._read)
        self.save = push_button(
            "&Save the table…", "To edit it elsewhere, or for `cristae submit`", self._save
        )
        close = push_button("Close", "What is entered is in the project already", self.accept)
        for button in (self.take, self.read, self.save, close):
            button.setAutoDefault(False)  # Enter belongs to the cells.
        foot = hbox(self.more, self.take, STRETCH, self.read, self.save, close)
        vbox((self.view, 1), self.message, foot, on=self)
        self.more.activated.connect(lambda row: self._add(self.more.itemText(row) if row else ""))
        self.model.dataChanged.connect(self._mirror)
        self.model.modelReset.connect(self._mirror)
        for event in (space.document_changed, space.storage.records_changed):
            event.connect(lambda: self.model.refresh() if self.isVisible() else None)
        space.refused.connect(lambda cause: self.message.setText(f"⚠ {sentence(cause)}"))

    def offer(self, index: int = 0, key: str = "organism") -> None:
        """With the keyboard in that cell."""
        self.show()
        self.activateWindow()
        self._add(key, index)

    def _add(self, key: str, row: int = 0) -> None:
        if key:
            self.model.added.add(key)
            self.model.refresh()
            self.view.setCurrentIndex(self.model.index(row, self.model.keys.index(key)))
            self.view.setFocus()

    def _mirror(self, *_: object) -> None:
        causes = [cause for _, cause in self.model.refused.values()]
        more = f" ({counted(len(causes), 'cell')} not taken)" if causes[1:] else ""
        self.message.setText(f"⚠ {sentence(causes[-1] + more)}" if causes else _HINT)
        self.take.setVisible(bool(self.model.suggested))
        self.more.clear()
        self.more.addItems(["Add a column", *(key for key in FIELDS if key not in self.model.keys)])
        self.view.resizeColumnsToContents()

    def _take(self) -> None:
        self.model.enter(self.model.suggested)

    def _read(self) -> None:
        if path := self._chooser.one("Read a table of samples", _TABLES):
            self._try(lambda: self._samples.read(path), f"Read {path.name}.")

    def _save(self) -> None:
        stem = self._chooser.project_stem
        if path := self._chooser.to_save("Save the samples", "Tables", ".samples.tsv", stem):
            self._try(lambda: self._samples.write(path, self.model.keys), f"Saved {path.name}.")

    def _try(self, work: Callable[[], list[str] | None], news: str) -> None:
        try:
            warnings = work() or []
        except CristaeError as error:
            self.message.setText(f"⚠ Nothing has changed. {error}")
        else:
            self.message.setText(" ⚠ ".join([news, *warnings]))
