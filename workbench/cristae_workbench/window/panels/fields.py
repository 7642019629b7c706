"""The text field and the table of qualifiers that the Details panel is made of."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFontMetricsF, QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
)

from cristae.genome.feature import Qualifier
from cristae.genome.feature_genes import DERIVED
from cristae_workbench.window.widgets.plain_text import explained, tooltip


class Field(QPlainTextEdit):
    """Text that wraps, and is handed to `submit` on Enter or on leaving. Esc takes it back.

    Text that `submit` refuses stays, to be corrected. It grows from `lines` to `most` lines.
    """

    left = Signal()

    def __init__(
        self, purpose: str, lines: int, submit: Callable[[str], bool], *, most: int = 1
    ) -> None:
        super().__init__()
        explained(self, purpose)
        self._submit, self._shown, self._tried = submit, "", ""
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(3)
        self._least, self._most = lines, most
        self._fit()
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        if most == 1:
            self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def _fit(self) -> None:
        # While the text is laid out anew, the document counts too few lines.
        self.document().documentLayout().blockBoundingRect(self.document().lastBlock())
        count = self.document().lineCount()
        # A bar that came and went by itself would wrap the text anew, and so call this for ever.
        bars = Qt.ScrollBarPolicy
        long = count > self._most > 1
        self.setVerticalScrollBarPolicy(bars.ScrollBarAlwaysOn if long else bars.ScrollBarAlwaysOff)
        lines = min(max(count, self._least), self._most)
        self.setFixedHeight(math.ceil(lines * (QFontMetricsF(self.font()).height() + 1)) + 10)

    def present(self, text: str) -> None:
        self._shown = self._tried = text
        if text != self.toPlainText():
            self.setPlainText(text)

    def commit(self) -> None:
        """Each text is tried once, so that a refused one is not refused again at every key."""
        if (text := self.toPlainText()) != self._tried:
            self._tried = text
            self._submit(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._tried = text = self.toPlainText()
            if text == self._shown or self._submit(text):
                self.left.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.present(self._shown)
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (
            Qt.FocusReason.ActiveWindowFocusReason,
            Qt.FocusReason.PopupFocusReason,
        ):
            self.commit()


class QualifierTable(QTableWidget):
    """Its last row is blank, for a new qualifier. Emptying a key removes its qualifier."""

    def __init__(self, submit: Callable[[list[Qualifier]], bool]) -> None:
        super().__init__(0, 2)
        purpose = (
            "Double-click a cell, or press Enter, to change it. Type a key in the last row to add "
            "a qualifier, and empty a key to remove one. A flag has no value"
        )
        explained(self, purpose)
        self._submit = submit
        self._shown: Sequence[Qualifier] = ()
        self._coding = False
        self.setHorizontalHeaderLabels(["Qualifier", "Value"])
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance("transl_except") + 12)
        self.setMinimumHeight(5 * self.verticalHeader().defaultSectionSize())
        self.itemChanged.connect(self._change)

    def present(self, qualifiers: Sequence[Qualifier], *, coding: bool) -> None:
        self._shown, self._coding = qualifiers, coding
        with QSignalBlocker(self):
            self.setRowCount(len(qualifiers) + 1)
            for row, (key, value) in enumerate([*qualifiers, ("", "")]):
                derived = coding and key in DERIVED
                details = f"/{key}: {value or ''}" if key else "Type a key here to add a qualifier"
                if derived:
                    details += "\nIt follows from the exons"
                for column, text in enumerate((key, value or "")):
                    # Items are kept, for one of them may be the one whose change led here.
                    if (item := self.item(row, column)) is None:
                        self.setItem(row, column, item := QTableWidgetItem())
                    item.setText(text)
                    item.setToolTip(tooltip(details))
                    flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
                    closed = derived or (column and not key)
                    item.setFlags(
                        Qt.ItemFlag.NoItemFlags if closed else flags | Qt.ItemFlag.ItemIsEditable
                    )

    def commit(self) -> None:
        editor = QApplication.focusWidget()
        if editor and self.state() == QTableWidget.State.EditingState and self.isAncestorOf(editor):
            self.commitData(editor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entering and self.state() != QTableWidget.State.EditingState:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _change(self, item: QTableWidgetItem) -> None:
        qualifiers, row = [*self._shown, ("", None)], item.row()
        key, value = qualifiers[row]
        text = item.text().strip()
        qualifiers[row] = (key, text or None) if item.column() else (text.lstrip("/"), value)
        self._submit([each for each in qualifiers if each[0]])
        self.present(self._shown, coding=self._coding)
