"""The bar that chooses the genome, its model and the layout, and has the commonest commands."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QSize, QStringListModel, Qt, Signal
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

from cristae.curation.genome_set.titles import titles_of
from cristae.errors import InputError
from cristae.genome import MITOCHONDRIAL_CODES, genetic_code
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import drop_down
from cristae_workbench.window.widgets.icons import ICON_SIZE, icon
from cristae_workbench.window.widgets.layouts import hbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained, tooltip

_WIDEST_LIST = 520
_BUTTONS = (
    {"file.save": "", "edit.undo": "", "edit.redo": ""},
    {"view.zoom_out": "", "view.zoom_in": "", "view.whole_genome": ""},
    {"layout.curate": "Curate", "layout.tune": "Tune", "layout.compare": "Compare"},
    {"help.commands": ""},
)
"""Between one separator and the next: the ids of actions, with any words beside their icons."""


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
        self.setIconSize(QSize(ICON_SIZE, ICON_SIZE))
        self.buttons: dict[str, QToolButton] = {}
        self._workspace = workspace
        self.toggleViewAction().setVisible(False)
        storage, steering = workspace.storage, workspace.steering
        self.record = Chooser("The genome that is shown (Ctrl+PgDown)", 21, storage.choose_record)
        self.model = Chooser(
            "The trained model that scores genes (Ctrl+M)", 6, steering.choose_model
        )
        self.code = Chooser("The genetic code, by NCBI's number (Ctrl+K)", 6, steering.choose_code)
        self.topology = Chooser(
            "Whether genes may cross the origin (Ctrl+T)", 5, steering.choose_topology
        )
        self.place = QLineEdit(placeholderText="Go to gene or base")
        explained(self.place, "Type cox1, 12000 or 12000-15000, then press Enter (Ctrl+G)")
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 12)
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.place.setCompleter(completer)
        self.place.returnPressed.connect(self._go)

        self._record_slot = self.addWidget(self.record)
        self.matrix = QToolButton(autoRaise=True)
        self._matrix_slot = self.addWidget(self.matrix)
        self.addWidget(_titled("Model", self.model))
        self.addWidget(_titled("Code", self.code))
        self.addWidget(self.topology)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.addWidget(self.place)
        self.export = QToolButton(autoRaise=True)
        explained(self.export, "Export the annotation as a file for other programs")
        self.export.setAccessibleName("Export")
        self.addWidget(self.export)
        for event in (workspace.activity_changed, workspace.document_changed):
            event.connect(self._mirror)
        workspace.genome_set.changed.connect(self._mirror)
        workspace.prediction_changed.connect(self._offer_names)
        workspace.document_changed.connect(self._offer_names)
        workspace.annotations.changed.connect(self._offer_names)
        workspace.storage.opened.connect(lambda _: self.place.clear())
        workspace.refused.connect(lambda _: self._mirror())
        workspace.failed.connect(lambda *_: self._mirror())

    def offer(self, actions: Mapping[str, QAction]) -> None:
        outward = ("export.", "file.submit", "file.report")
        drop_down(self.export, [each for id, each in actions.items() if id.startswith(outward)])
        self._stand_for(self.matrix, "layout.matrix", actions, "Matrix")
        for number, group in enumerate(_BUTTONS):
            if number:
                self.addSeparator()
            for id, words in group.items():
                self.addWidget(self._stand_for(QToolButton(autoRaise=True), id, actions, words))
        self._draw_icons()

    def _stand_for(
        self, button: QToolButton, id: str, actions: Mapping[str, QAction], words: str
    ) -> QToolButton:
        """With its own words, where a default action would impose those of the menu."""
        action, self.buttons[id] = actions[id], button

        def mirror() -> None:
            button.setEnabled(action.isEnabled())
            button.setChecked(action.isChecked())
            button.setToolTip(action.toolTip())

        if words:
            button.setText(words)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setAccessibleName(action.iconText())
        button.setCheckable(action.isCheckable())
        button.clicked.connect(action.trigger)
        action.changed.connect(mirror)
        mirror()
        return button

    def _draw_icons(self) -> None:
        for name, button in (self.buttons | {"export": self.export}).items():
            button.setIcon(icon(name))
            button.setIconSize(self.iconSize())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.buttons:
            self._draw_icons()
        super().changeEvent(event)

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
        several = len(project.histories) > 1
        self._record_slot.setVisible(several)
        self._matrix_slot.setVisible(several)
        if len(titles := space.genome_set.titles) != len(project.histories):
            titles = titles_of(project.documents)  # The set is listed a moment later.
        records = [(title, index) for index, title in enumerate(titles)]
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
    hbox(PlainLabel(title, muted=True), control, on=pair, margins=(5, 2, 3, 2), spacing=4)
    return pair
