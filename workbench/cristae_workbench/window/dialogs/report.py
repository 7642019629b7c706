"""The dialog that writes the tables and figures of a paper."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from cristae.reports.paper.parts import FigureOptions
from cristae.reports.printing import DPI_RANGE, WIDTH_RANGE, PictureFormat, PrintSize
from cristae_workbench.state.publishing.reporting import Reporting
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import line_edit
from cristae_workbench.window.dialogs.messages import Answer, cancel_box, show_news
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained

_SHAPES = {"As each genome is": None, "Circular": True, "Linear": False}
_CONTENTS = (
    "Genes, composition, codon usage, introns, gene order, tRNA folds, Ka/Ks, repeats, maps and "
    "alignments, of every genome in the project."
)


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, space: Workspace, chooser: PathChooser) -> None:
        super().__init__(parent)
        self._window, self._chooser, self._reporting = parent, chooser, Reporting(space)
        self.setWindowTitle("Report for a paper")
        self.setMinimumWidth(480)
        self.formats = {
            each: explained(QCheckBox(each.name), f"Save each figure as {each.name}")
            for each in PictureFormat
        }
        self.millimetres = explained(QSpinBox(suffix=" mm"), "The width of every figure")
        self.millimetres.setRange(WIDTH_RANGE[0] - 10, WIDTH_RANGE[1])
        self.millimetres.setSingleStep(10)
        self.millimetres.setSpecialValueText("To suit type of 7 points")
        self.dpi = explained(QSpinBox(suffix=" dpi"), "The resolution of a PNG")
        self.dpi.setRange(*DPI_RANGE)
        self.dpi.setValue(PrintSize().dpi)
        self.shape = explained(QComboBox(), "The shape of the maps")
        self.shape.addItems(list(_SHAPES))
        self.tree = line_edit("", "A Newick file, whose tree orders the figures")
        self.tree.setPlaceholderText("A quick one, from the proteins")
        choose = push_button("Choose…", "Use your own tree", self._ask_for_tree)
        self.predicted = explained(
            QCheckBox("Include predicted features that have no verdict"),
            "The tables then call them unreviewed",
        )
        self.predicted.setChecked(True)
        buttons = cancel_box(self, "Write nothing")
        self.write = buttons.addButton("Write…", QDialogButtonBox.ButtonRole.AcceptRole)
        explained(self.write, "Choose a folder, and write the report there")
        form = QFormLayout(self)
        form.addRow(PlainLabel(_CONTENTS, wrap=True))
        form.addRow("Figures", hbox(*self.formats.values(), STRETCH))
        for title, field in (("Width", self.millimetres), ("PNG", self.dpi), ("Maps", self.shape)):
            form.addRow(title, field)
        form.addRow("Tree", hbox((self.tree, 1), choose))
        form.addRow(self.predicted)
        form.addRow(buttons)
        self.write.setDefault(True)
        buttons.accepted.connect(self._write)
        for each, check in self.formats.items():
            check.toggled.connect(self._mirror)
            check.setChecked(each in FigureOptions().formats)

    @property
    def _chosen(self) -> list[PictureFormat]:
        return [each for each, check in self.formats.items() if check.isChecked()]

    def _mirror(self, *_: object) -> None:
        self.dpi.setEnabled(PictureFormat.PNG in self._chosen)
        self.write.setEnabled(bool(self._chosen))

    def _ask_for_tree(self) -> None:
        if path := self._chooser.one(
            "Choose a tree", "Trees (*.nwk *.newick *.tre *.tree *.treefile)"
        ):
            self.tree.setText(str(path))

    def _write(self) -> None:
        if not (folder := self._chooser.folder("report")):
            return
        self.accept()
        width = self.millimetres.value()
        size = PrintSize(width if width >= WIDTH_RANGE[0] else None, self.dpi.value())
        options = FigureOptions(self._chosen, size, _SHAPES[self.shape.currentText()])
        tree = Path(name) if (name := self.tree.text().strip()) else None
        self._reporting.write(
            folder, options, tree, self._tell, predicted=self.predicted.isChecked()
        )

    def _tell(self, page: Path, warnings: list[str]) -> None:
        browse = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(page.absolute()))
        show = Answer("&Open it", "Show the report in your web browser", browse)
        show_news(self._window, f"Wrote the report to {page}", warnings, show)
