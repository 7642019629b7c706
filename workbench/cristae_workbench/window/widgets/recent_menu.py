"""The menu of recent files."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from cristae_workbench.window.widgets.plain_text import tooltip, without_mnemonic


class RecentMenu(QMenu):
    def __init__(self, window: QWidget, open_file: Callable[[Path], object]) -> None:
        super().__init__("Open &recent", window)
        self._open_file = open_file

    def offer_recent(self, paths: Sequence[Path]) -> None:
        self.clear()
        for number, path in enumerate(paths, 1):
            action = self.addAction(without_mnemonic(str(path)))
            action.setShortcut(QKeySequence(f"Ctrl+Alt+{number}"))
            action.setIconText(f"Open {path.name}")
            action.setStatusTip(f"Open {path} again")
            action.setToolTip(tooltip(action.statusTip()))
            action.triggered.connect(lambda _=False, path=path: self._open_file(path))
        self.setEnabled(not self.isEmpty())
