"""Messages. None of them blocks, so workers' results keep arriving behind them."""

import traceback
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QPushButton,
    QTextEdit,
    QWidget,
)

from cristae.errors import CristaeError
from cristae.formats.evidence import ImportReport
from cristae_workbench.state.files.sources import NUCLEAR_MODEL, ChromosomeError
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.window.widgets.plain_text import explained

_Icon = QMessageBox.Icon
_MOST_WARNINGS = 8
_MOST_REPORT_LINES = 20


class Answer(NamedTuple):
    text: str
    purpose: str
    run: Callable[[], object]
    destructive: bool = False


def ask(parent: QWidget, question: str, *answers: Answer) -> None:
    """Cancel is always offered. Enter gives the first answer, unless that would lose work."""
    cancel = QMessageBox.StandardButton.Cancel
    box = _message(parent, _Icon.Question, question, cancel, "Go back, and change nothing")
    buttons = _add_answers(parent, box, answers)
    if answers and not answers[0].destructive:
        box.setDefaultButton(buttons[0])
    box.open()


def _add_answers(parent: QWidget, box: QMessageBox, answers: Sequence[Answer]) -> list[QPushButton]:
    roles, buttons = QMessageBox.ButtonRole, []
    runs = {answer.text: answer.run for answer in answers}
    for answer in answers:
        role = roles.DestructiveRole if answer.destructive else roles.AcceptRole
        buttons.append(explained(box.addButton(answer.text, role), answer.purpose))

    def follow() -> None:
        if (button := box.clickedButton()) and (run := runs.get(button.text())):
            # The answer may open a file dialog, in whose event loop this box is deleted.
            QTimer.singleShot(0, parent, run)

    box.finished.connect(follow)
    return buttons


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
    trace = [] if isinstance(error, CristaeError) else traceback.format_exception(error)
    _tell(parent, _Icon.Warning, text, "".join(trace))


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


def show_imports(parent: QWidget, reports: Sequence[ImportReport], *offers: Answer) -> None:
    """What each file gave, and why the rest was left out. Each offer is a button beside OK."""
    if not (lines := "\n\n".join(map(str, reports)).splitlines()):
        return
    warns = any(note.startswith("warning:") for each in reports for note in each.notes)
    icon = _Icon.Warning if warns else _Icon.Information
    if len(lines) > _MOST_REPORT_LINES:
        text = "\n".join([*lines[:_MOST_REPORT_LINES], "The details have the rest."])
        _tell(parent, icon, text, "\n".join(lines), offers)
    else:
        _tell(parent, icon, "\n".join(lines), "", offers)


def show_warnings(parent: QWidget, title: str, warnings: Sequence[str]) -> None:
    show_news(parent, f"{title}:", warnings)


def show_news(parent: QWidget, news: str, warnings: Sequence[str], *offers: Answer) -> None:
    """Each offer is a button beside OK."""
    more = len(warnings) - _MOST_WARNINGS
    lines = [f"• {each}" for each in warnings[:_MOST_WARNINGS]]
    if more > 0:
        lines.append(f"And {more:,} more.")
    _tell(parent, _Icon.Information, "\n\n".join([news, *lines]), "", offers)


def show_about(parent: QWidget) -> None:
    text = f"Cristae {version('cristae')}\n\nA workbench for curating mitochondrial genes."
    _tell(parent, _Icon.Information, text)


def cancel_box(dialog: QDialog, purpose: str) -> QDialogButtonBox:
    """A dialog's row of buttons, so far with Cancel alone."""
    buttons = QDialogButtonBox()
    explained(buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole), purpose)
    buttons.rejected.connect(dialog.reject)
    return buttons


def _tell(
    parent: QWidget, icon: _Icon, text: str, details: str = "", offers: Sequence[Answer] = ()
) -> None:
    box = _message(parent, icon, text, QMessageBox.StandardButton.Ok, "Close this message")
    box.setDetailedText(details)
    _add_answers(parent, box, offers)
    for part in (*box.buttons(), *box.findChildren(QTextEdit)):
        if not part.toolTip():
            explained(part, "The full account, which can be copied")
    box.open()


def _message(
    parent: QWidget, icon: _Icon, text: str, way_out: QMessageBox.StandardButton, purpose: str
) -> QMessageBox:
    box = QMessageBox(icon, "Cristae", "", way_out, parent)
    box.setDefaultButton(way_out)
    box.setEscapeButton(way_out)
    explained(box.buttons()[0], purpose).setIcon(QIcon())
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    return box
