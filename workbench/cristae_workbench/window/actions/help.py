"""The actions that explain the program."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow

from cristae_workbench.window.actions.registry import Action, Menu, always
from cristae_workbench.window.dialogs.commands import CommandList
from cristae_workbench.window.dialogs.help import HelpDialog
from cristae_workbench.window.dialogs.messages import show_about


def help_menu(window: QMainWindow, actions: Mapping[str, QAction]) -> Menu:
    return Menu("&Help", [
        Action("help.commands", "Find a &command…", "Ctrl+Space /",
               "Search all the commands, and run one", partial(CommandList, window), always),
        Action("help.shortcuts", "First steps and &shortcuts", "F1",
               "How a review goes, and every key and mouse gesture",
               partial(HelpDialog, window, actions), always),
        Action("help.about", "&About", "Ctrl+F1",
               "Show the version", partial(show_about, window), always),
    ])  # fmt: skip
