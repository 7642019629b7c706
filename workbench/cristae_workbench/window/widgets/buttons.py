"""Buttons that stand for the menus' own actions."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QMenu, QPushButton


def action_button(text: str, action: QAction) -> QPushButton:
    """Does what a menu's action does, and has its tooltip."""
    button = QPushButton(text, autoDefault=True)
    button.setToolTip(action.toolTip())
    button.setAccessibleDescription(action.statusTip())
    button.clicked.connect(action.trigger)
    return button


def drop_down(button: QAbstractButton, actions: Sequence[QAction]) -> None:
    """A click lists the actions beneath the button, each with its key."""
    menu = QMenu(button, toolTipsVisible=True)
    menu.addActions(actions)
    button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
