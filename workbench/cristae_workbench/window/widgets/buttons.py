"""Buttons, most of which stand for the menus' own actions."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QMenu, QPushButton

from cristae_workbench.window.widgets.plain_text import explained


def push_button(text: str, purpose: str, run: Callable[[], object]) -> QPushButton:
    """A click calls `run`. The tooltip is `purpose`."""
    button = explained(QPushButton(text), purpose)
    button.clicked.connect(lambda: run())
    return button


def keys_text(action: QAction) -> str:
    """Its shortcuts as this platform writes them. Return and Enter count as one key."""
    names = (key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts())
    return " or ".join(dict.fromkeys(name.replace("Return", "Enter") for name in names))


def bind(button: QAbstractButton, action: QAction, purpose: str) -> None:
    """A click triggers the action. The tooltip is `purpose`, with the action's keys."""
    keys = f" ({keys_text(action)})" if action.shortcuts() else ""
    explained(button, purpose + keys).clicked.connect(action.trigger)


def action_button(
    text: str, action: QAction, run: Callable[[QAction], object] = QAction.trigger
) -> QPushButton:
    """Does what a menu's action does, by way of `run`, and has its tooltip."""
    button = QPushButton(text, autoDefault=True)
    button.setToolTip(action.toolTip())
    button.setAccessibleDescription(action.statusTip())
    button.clicked.connect(lambda: run(action))
    return button


def drop_down(button: QAbstractButton, actions: Sequence[QAction]) -> None:
    """A click lists the actions beneath the button, each with its key."""
    menu = QMenu(button, toolTipsVisible=True)
    menu.addActions(actions)
    button.clicked.connect(lambda: menu.popup(button.mapToGlobal(button.rect().bottomLeft())))
