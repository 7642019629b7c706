"""The bar that chooses the record, model, code and topology, and goes to a place."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QToolBar,
    QToolTip,
    QWidget,
)

from cristae.errors import InputError
from cristae.genome import MITOCHONDRIAL_CODES, genetic_code
from cristae_workbench.window.plain_text import PlainLabel, explained, tooltip
from cristae_workbench.window.state.workspace import Workspace

_WIDEST_LIST = 520


class Chooser(QComboBox):
    def __init__(self, purpose: str, letters: int, choose: Callable[[Any], None]) -> None:
        super().__init__(maxVisibleItems=20)
        explained(self, purpose)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self._options: Sequence[tuple[str, object]] = ()
        self.activated.connect(lambda index: choose(self._options[index][1]))

    def offer(self, options: Sequence[tuple[str, object]], chosen: object) -> None:
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([text for text, _ in options])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, _WIDEST_LIST))
        self.setCurrentIndex([value for _, value in options].index(chosen))


class GenomeBar(QToolBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Genome", movable=False)
        self.setObjectName("genome")
        self._workspace = workspace
        self.toggleViewAction().setVisible(False)
        self.record = Chooser("Which of the open records is shown", 14, workspace.choose_record)
        self.model = Chooser("The trained model that scores genes", 10, workspace.choose_model)
        self.code = Chooser("The genetic code, by NCBI's number", 15, workspace.choose_code)
        self.topology = Chooser("Whether genes may cross the origin", 5, workspace.choose_topology)
        self.place = QLineEdit(placeholderText="Gene, position or range", clearButtonEnabled=True)
        self.place.setToolTip("Type cox1, 12000 or 12000-15000, then press Enter")
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 22)
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.place.setCompleter(completer)
        self.place.returnPressed.connect(self._go)

        self._record_slot = self.addWidget(_titled("Record", self.record))
        for title, chooser in (("Model", self.model), ("Code", self.code)):
            self.addWidget(_titled(title, chooser))
        self.addWidget(_titled("Topology", self.topology))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.addWidget(_titled("Go to", self.place))
        workspace.activity_changed.connect(self._mirror)

    def ask_place(self) -> None:
        self.place.setFocus()
        self.place.selectAll()

    def _mirror(self) -> None:
        study, setup = self._workspace.study, self._workspace.setup
        if study is None or setup is None:
            return
        genome = setup.subject.genome
        self._record_slot.setVisible(len(setup.subjects) > 1)
        records = [f"{s.genome.name} ({len(s.genome):,} bp)" for s in setup.subjects]
        self.record.offer([(text, index) for index, text in enumerate(records)], setup.index)
        models = dict.fromkeys(name for name in (*study.models, setup.model) if name)
        self.model.offer([("Automatic", None), *((Path(m).name, m) for m in models)], setup.model)
        numbers = sorted({*MITOCHONDRIAL_CODES, genome.code or 1})
        codes = [(f"{number}  {genetic_code(number).name}", number) for number in numbers]
        self.code.offer([("Automatic", None), *codes], genome.code)
        self.topology.offer([("Circular", True), ("Linear", False)], genome.circular)
        names = sorted({gene.name for gene in (*self._workspace.genes, *study.reference)})
        if names != self._names.stringList():
            self._names.setStringList(names)

    def _go(self) -> None:
        try:
            if self.place.text().strip():
                self._workspace.go_to(self.place.text())
        except InputError as error:
            corner = self.place.mapToGlobal(self.place.rect().bottomLeft())
            QToolTip.showText(corner, tooltip(str(error)), self.place)
        self.place.selectAll()


def _titled(title: str, control: QWidget) -> QWidget:
    pair = QWidget()
    pair.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    row = QHBoxLayout(pair)
    row.setContentsMargins(6, 2, 6, 2)
    row.addWidget(PlainLabel(title, muted=True))
    row.addWidget(control)
    return pair
