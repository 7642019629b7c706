"""The list of all commands, to be searched and run from the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QPalette
from PySide6.QtWidgets import QDialog, QLineEdit, QMainWindow

from cristae_workbench.window.actions.registry import commands_in, idle_text, other_words
from cristae_workbench.window.widgets.buttons import keys_text
from cristae_workbench.window.widgets.layouts import vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "Command": "✓ marks a switch that is on",
    "Menu": "Where it is in the menu bar",
    "Key": "Any of these does it",
    "What it does": "The chosen one is explained in full below",
}
_SCROLLING = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


class CommandList(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle("Find a command")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands = list(commands_in(window.menuBar()))
        self._listed: list[QAction] = []
        self.search = QLineEdit(placeholderText="Type what you want to do, then press Enter")
        explained(self.search, "Show only the commands that have all these words")
        purpose = "Enter or a double click runs the chosen command"
        self.table = Table(purpose, _COLUMNS, numbers=(), wide=3, padding=6)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.meaning = PlainLabel(wrap=True)
        vbox(self.search, (self.table, 1), self.meaning, on=self)

        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._run)
        self.table.itemDoubleClicked.connect(self._run)
        self.table.itemSelectionChanged.connect(self._explain)
        self._fill("")
        self.resize(980, 480)
        self.open()

    @property
    def _chosen(self) -> QAction | None:
        return None if (row := self.table.marked_row) is None else self._listed[row]

    def _fill(self, sought: str) -> None:
        """Those that are named so come first, and among them those that apply."""
        words, found = sought.casefold().split(), []
        for path, action in self._commands:
            name = f"{action.iconText()} {other_words(action)}".casefold()
            text = f"{name} {path} {keys_text(action)} {action.statusTip()}".casefold()
            if all(word in text for word in words):
                exact = action.iconText().casefold().removesuffix(" panel") == " ".join(words)
                rank = not exact, not all(word in name for word in words), not action.isEnabled()
                found.append((rank, path, action))
        found.sort(key=lambda each: each[0])
        self._listed = [action for _, _, action in found]
        self.table.replace_rows([_row(path, action) for _, path, action in found])
        grey = self.palette().brush(QPalette.ColorRole.PlaceholderText)
        for row, action in enumerate(self._listed):
            if not action.isEnabled() and (item := self.table.topLevelItem(row)):
                for column in range(len(_COLUMNS)):
                    item.setForeground(column, grey)
        self.table.mark_row(0)
        self._explain()

    def _explain(self) -> None:
        if not (action := self._chosen):
            self.meaning.setText("No command has these words.")
        elif action.isEnabled():
            self.meaning.setText(f"{action.statusTip()}.")
        else:
            self.meaning.setText(f"{action.statusTip()}. {idle_text(action)}.")

    def _run(self) -> None:
        if (action := self._chosen) and action.isEnabled():
            self.accept()
            action.trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The choice moves while the keyboard stays in the search field."""
        if event.key() in _SCROLLING:
            self.table.keyPressEvent(event)
        else:
            super().keyPressEvent(event)


def _row(path: str, action: QAction) -> Row:
    title = f"✓ {action.iconText()}" if action.isChecked() else action.iconText()
    title += "" if action.isEnabled() else " (not now)"
    return Row((title, path, keys_text(action), action.statusTip()), action.statusTip())
