"""Showing names and paths literally, where Qt would take them for markup."""

import html
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QStackedWidget, QWidget

from cristae_workbench.window.theme import sized_font

Control = TypeVar("Control", bound=QWidget)
_LONGEST_UNWRAPPED_LINE = 90


def tooltip(text: str) -> str:
    """Tooltips have no plain mode, so this is markup that shows exactly `text`."""
    long = any(len(line) > _LONGEST_UNWRAPPED_LINE for line in text.splitlines())
    return f'<p style="white-space:{"pre-wrap" if long else "pre"}">{html.escape(text)}</p>'


def explained(control: Control, purpose: str) -> Control:
    """The control, with a tooltip that screen readers also get."""
    control.setToolTip(tooltip(purpose))
    control.setAccessibleDescription(purpose)
    return control


def without_mnemonic(text: str) -> str:
    """For menus and buttons, which underline the letter after an ampersand."""
    return text.replace("&", "&&")


class PlainLabel(QLabel):
    def __init__(
        self, text: str = "", *, muted: bool = False, bold: bool = False, wrap: bool = False
    ) -> None:
        super().__init__(wordWrap=wrap)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        if bold:
            self.setFont(sized_font(self, 1, bold=True))
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


class Notice(PlainLabel):
    """What a panel says while it has nothing to show."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text, muted=True, wrap=True)
        self.setMargin(12)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)


class NoticePages(QStackedWidget):
    """A panel that shows its `notice` or else its `page`, which is blank unless it is given."""

    def __init__(self, idle: str = "", page: QWidget | None = None) -> None:
        super().__init__()
        self.notice, self.page = Notice(idle), page or QWidget()
        self.addWidget(self.notice)
        self.addWidget(self.page)


class ElidedLabel(PlainLabel):
    """One line that is shortened to fit, so that a long name cannot widen the window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, area.width() + 1
        )
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), text)
