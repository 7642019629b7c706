"""Rows, columns and scrolling areas, each made in one call."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QLayout, QScrollArea, QWidget

STRETCH = None
NO_MARGINS = 0, 0, 0, 0

Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""What a row or a column holds: alone, or with its share of the spare room. None is `STRETCH`."""
Margins = tuple[int, int, int, int] | None
"""Left, top, right and bottom. None leaves them to the style, as a spacing of -1 does."""


def hbox(
    *items: Item, on: QWidget | None = None, margins: Margins = None, spacing: int = -1
) -> QBoxLayout:
    """The items from left to right. With `on`, it becomes that widget's layout."""
    return _filled(QBoxLayout(QBoxLayout.Direction.LeftToRight, on), items, margins, spacing)


def vbox(
    *items: Item, on: QWidget | None = None, margins: Margins = None, spacing: int = -1
) -> QBoxLayout:
    """The items from top to bottom. With `on`, it becomes that widget's layout."""
    return _filled(QBoxLayout(QBoxLayout.Direction.TopToBottom, on), items, margins, spacing)


def scroll_area() -> QScrollArea:
    """It scrolls only up and down, has no frame, and leaves the keyboard to its content."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def _filled(box: QBoxLayout, items: tuple[Item, ...], margins: Margins, spacing: int) -> QBoxLayout:
    box.setSpacing(spacing)
    if margins:
        box.setContentsMargins(*margins)
    for item in items:
        part, share = item if isinstance(item, tuple) else (item, 0)
        if isinstance(part, QWidget):
            box.addWidget(part, share)
        elif isinstance(part, QLayout):
            box.addLayout(part, share)
        else:
            box.addStretch()
    return box
