"""The bar that chooses the record, model, code and topology, and goes to a place."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QToolTip,
    QWidget,
)

from cristae.errors import InputError
from cristae.genome import MITOCHONDRIAL_CODES, genetic_code
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import drop_down
from cristae_workbench.window.widgets.layouts import hbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained, tooltip

_WIDEST_LIST = 520
_BUTTONS = "edit.undo", "edit.redo", "view.zoom_out", "view.zoom_in", "view.whole_genome"


class Chooser(QComboBox):
    def __init__(self, purpose: str, letters: int, choose: Callable[[Any], object]) -> None:
        super().__init__(maxVisibleItems=20)
        explained(self, purpose)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self._options: Sequence[tuple[str, object]] = ()
        self.activated.connect(lambda index: choose(self._options[index][1]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A choice is an edit, so a letter that was meant as a shortcut must not make one."""
        if event.text().isalnum():
            event.ignore()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Nor must scrolling past it."""
        event.ignore()

    def offer(self, options: Sequence[tuple[str, object]], chosen: object) -> None:
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([text for text, _ in options])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, _WIDEST_LIST))
        self.setCurrentIndex([value for _, value in options].index(chosen))


class GenomeBar(QToolBar):
    arrived = Signal()
    """Go to has found its place or was given up, and the keyboard can go back to the tracks."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Genome", movable=False)
        self.setObjectName("genome")
        self._workspace = workspace
        self.toggleViewAction().setVisible(False)
        storage, steering = workspace.storage, workspace.steering
        self.record = Chooser("The record that is shown (Ctrl+PgDown)", 11, storage.choose_record)
        self.model = Chooser(
            "The trained model that scores genes (Ctrl+M)", 7, steering.choose_model
        )
        self.code = Chooser("The genetic code, by NCBI's number (Ctrl+K)", 12, steering.choose_code)
        self.topology = Chooser(
            "Whether genes may cross the origin (Ctrl+T)", 5, steering.choose_topology
        )
        self.place = QLineEdit(placeholderText="Gene, position or range")
        explained(self.place, "Type cox1, 12000 or 12000-15000, then press Enter (Ctrl+G)")
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 22)
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.place.setCompleter(completer)
        self.place.returnPressed.connect(self._go)

        self._record_slot = self.addWidget(_titled("Record", self.record))
        self.addWidget(_titled("Model", self.model))
        self.addWidget(_titled("Code", self.code))
        self.addWidget(_titled("Topology", self.topology))
        self.export = explained(QToolButton(), "Save the annotation as a file for other programs")
        self.export.setText("Export…")
        self.addSeparator()
        self.addWidget(self.export)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.addWidget(_titled("Go to", self.place))
        for event in (workspace.activity_changed, workspace.document_changed):
            event.connect(self._mirror)
        workspace.prediction_changed.connect(self._offer_names)
        workspace.document_changed.connect(self._offer_names)
        workspace.annotations.changed.connect(self._offer_names)
        workspace.storage.opened.connect(lambda _: self.place.clear())
        workspace.refused.connect(lambda _: self._mirror())
        workspace.failed.connect(lambda *_: self._mirror())

    def offer(self, actions: Mapping[str, QAction]) -> None:
        drop_down(self.export, [each for id, each in actions.items() if id.startswith("export.")])
        self.addActions([actions[id] for id in _BUTTONS])

    def ask_place(self) -> None:
        self.place.setFocus()
        self.place.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.arrived.emit()
        else:
            super().keyPressEvent(event)

    def _mirror(self) -> None:
        space = self._workspace
        study, project, latest = space.study, space.project, space.latest
        if study is None or latest is None or project is None:
            return
        genome, used = latest.genome, latest.model
        genomes = [document.genome for document in project.documents]
        self._record_slot.setVisible(len(genomes) > 1)
        records = [(f"{each.name} ({len(each):,} bp)", index) for index, each in enumerate(genomes)]
        self.record.offer(records, space.storage.wanted_index)
        model = used.name if used and not used.packed and used.name in study.models else used
        own = [(used.name, used)] if used and model is used else []
        usual = [(name, name) for name, nuclear in study.models.items() if not nuclear]
        rare = [(f"{name} (nuclear)", name) for name, nuclear in study.models.items() if nuclear]
        self.model.offer([("Automatic", None), *usual, *own, *rare], model)
        numbers = sorted({*MITOCHONDRIAL_CODES, latest.code.number})
        names = ((genetic_code(n).name.replace(" Mitochondrial", ""), n) for n in numbers)
        self.code.offer([(f"{n}  {name}", n) for name, n in names], genome.code)
        self.topology.offer([("Circular", True), ("Linear", False)], genome.circular)

    def _offer_names(self) -> None:
        names = sorted({gene.name for gene in self._workspace.known_shapes})
        if names != self._names.stringList():
            self._names.setStringList(names)

    def _go(self) -> None:
        try:
            if self.place.text().strip():
                self._workspace.selection.go_to(self.place.text())
                self.arrived.emit()
                return
        except InputError as error:
            corner = self.place.mapToGlobal(self.place.rect().bottomLeft())
            QToolTip.showText(corner, tooltip(str(error)), self.place)
        self.place.selectAll()


def _titled(title: str, control: QWidget) -> QWidget:
    pair = QWidget()
    pair.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    hbox(PlainLabel(title, muted=True), control, on=pair, margins=(6, 2, 6, 2))
    return pair
