"""Messages. None of them blocks, so workers' results keep arriving behind them."""

import traceback
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib.metadata import version
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from cristae.errors import CristaeError
from cristae.formats.imports import ImportReport
from cristae_workbench.window.plain_text import explained
from cristae_workbench.window.state.sources import NUCLEAR_MODEL, ChromosomeError
from cristae_workbench.window.state.storage import Storage

_MOST_WARNINGS = 8
_MOST_REPORT_LINES = 20
_GESTURES = (
    ("Pan", "Drag, Shift+wheel, Left, Right", "Move along the genome"),
    ("Zoom", "Wheel, Up, Down", "The wheel zooms about the pointer"),
    ("Select a gene", "Click", "A double click also zooms to it"),
    ("Select an exon or intron", "Click", "In a gene, or on a triangle in the Protein panel"),
    ("Move an edge", "Drag, Ctrl+drag", "Of the selected curated feature. Ctrl does not snap"),
    ("See what can be done", "Right click, Menu key", "On a feature, a hint or the marked range"),
    ("Mark a range", "Shift+drag", "Leftwards marks the reverse strand"),
    ("Select a hint", "Click", "A click on a lane's title shows all its hints"),
    ("Scroll the lanes", "Wheel over the titles", "When not all lanes fit"),
)


class Answer(NamedTuple):
    text: str
    purpose: str
    run: Callable[[], object]
    destructive: bool = False


def ask(parent: QWidget, question: str, *answers: Answer) -> None:
    """Cancel is always offered. Enter gives the first answer, unless that would lose work."""
    box, roles = _message(parent, QMessageBox.Icon.Question, question), QMessageBox.ButtonRole
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    explained(box.buttons()[0], "Go back, and change nothing")
    runs = {}
    for answer in answers:
        role = roles.DestructiveRole if answer.destructive else roles.AcceptRole
        button = explained(box.addButton(answer.text, role), answer.purpose)
        runs[answer.text] = answer.run
        if answer is answers[0] and not answer.destructive:
            box.setDefaultButton(button)

    def follow() -> None:
        if (button := box.clickedButton()) and (run := runs.get(button.text())):
            # The answer may open a file dialog, in whose event loop this box is deleted.
            QTimer.singleShot(0, parent, run)

    box.finished.connect(follow)
    box.open()


def cause_of(error: BaseException) -> str:
    if isinstance(error, CristaeError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    return f"this is a fault in Cristae ({type(error).__name__}: {error})"


def show_failure(parent: QWidget, title: str, error: BaseException) -> None:
    """`title` says what was being done, as "Opening yeast.fa"."""
    text = f"{title} failed.\n\n{cause_of(error)}"
    # A fault in painting would otherwise raise a dialog for every repaint.
    if any(box.isVisible() and box.text() == text for box in parent.findChildren(QMessageBox)):
        return
    box = _message(parent, QMessageBox.Icon.Warning, text)
    if not isinstance(error, CristaeError):
        box.setDetailedText("".join(traceback.format_exception(error)))
    box.open()


def report_failure(parent: QWidget, storage: Storage, title: str, error: Exception) -> None:
    """For a chromosome that was opened as a mitochondrial genome, there is a way on."""
    if not isinstance(error, ChromosomeError):
        show_failure(parent, title, error)
        return
    again = partial(storage.open, error.mended, bare=error.bare)
    ask(
        parent,
        f"{error.reason}.\n\nIf it is nuclear, the model {NUCLEAR_MODEL} predicts the genes of "
        "the region in view. It was trained on Drosophila.",
        Answer(f"&Open with {NUCLEAR_MODEL}", "Open it in place of the present project", again),
    )


def show_imports(parent: QWidget, reports: Sequence[ImportReport]) -> None:
    """What each file gave, and why the rest was left out."""
    if not (lines := "\n\n".join(map(str, reports)).splitlines()):
        return
    more = len(lines) > _MOST_REPORT_LINES
    text = "\n".join([*lines[:_MOST_REPORT_LINES], *["The details have the rest."] * more])
    box = _message(parent, QMessageBox.Icon.Information, text)
    if more:
        box.setDetailedText("\n".join(lines))
    box.open()


def show_warnings(parent: QWidget, title: str, warnings: Sequence[str]) -> None:
    more = len(warnings) - _MOST_WARNINGS
    lines = [*warnings[:_MOST_WARNINGS], *[f"and {more:,} more"] * (more > 0)]
    _message(parent, QMessageBox.Icon.Information, "\n".join([f"{title}:", "", *lines])).open()


def show_about(parent: QWidget) -> None:
    text = f"Cristae {version('cristae')}\n\nA workbench for curating mitochondrial genes."
    _message(parent, QMessageBox.Icon.Information, text).open()


def show_shortcuts(parent: QWidget, actions: Iterable[QAction]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Shortcuts")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    table.setHeaderLabels(["Action", "Shortcut", "What it does"])
    native = QKeySequence.SequenceFormat.NativeText
    rows = [(a.iconText(), a.shortcut().toString(native), a.statusTip()) for a in actions]
    table.addTopLevelItems([QTreeWidgetItem(list(row)) for row in (*_GESTURES, *rows)])
    for column in range(2):
        table.setColumnWidth(column, table.sizeHintForColumn(column) + 24)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(table)
    layout.addWidget(buttons)
    dialog.resize(860, 600)
    dialog.show()


def _message(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Cristae", "", QMessageBox.StandardButton.Ok, parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    return box
