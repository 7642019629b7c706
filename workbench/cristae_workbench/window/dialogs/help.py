"""The list of every key and gesture, which can be searched."""

from collections.abc import Iterator, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QMainWindow, QMenu

from cristae_workbench.window.widgets.buttons import keys_text, push_button
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import explained
from cristae_workbench.window.widgets.table import Row, Table

_Line = tuple[str, str, str]
_COLUMNS = {
    "Action": "Under the name of its menu",
    "Keys": "Any of these does it",
    "What it does": "Hover over a line to read it whole",
}
_FIRST_STEPS = (
    ("1. Accept what is sure", "review.accept_confident",
     "Each gene with a probability of 0.95 or more"),
    ("2. Go to a doubtful gene", "review.next",
     "The least sure comes first. Ctrl+. shows its alternatives"),
    ("3. Accept it, and go on", "review.accept_and_go_on",
     "Or take the alternative first, with Shift+P"),
    ("4. Accept RNAs and ORFs", "review.accept_proposals", "All that are left in the queue"),
    ("5. See to the problems", "review.next_problem", "Shift+N makes the fix that is offered"),
    ("6. Export", "export.genbank", "As GenBank. The File menu has the other formats"),
)  # fmt: skip
_GESTURES = (
    ("Pan", "Drag, Shift+wheel, Left, Right", "Move along the genome"),
    ("Zoom", "Wheel, Up, Down", "The wheel zooms about the pointer"),
    ("Select a gene", "Click", "A double click also zooms to it"),
    ("Select an exon or intron", "Click", "In a gene, or on a triangle in the Protein panel"),
    ("Move an edge", "Drag, Ctrl+drag", "Of the selected curated feature. Ctrl does not snap"),
    ("See what can be done", "Right click, Menu key", "On a feature, a hint or the marked range"),
    ("Mark bases", "Shift+drag", "Leftwards marks the reverse strand"),
    ("Select a hint", "Click", "A click on a lane's title shows all its hints"),
    ("Scroll the lanes", "PgUp, PgDown", "Or turn the wheel over the titles"),
)
_IN_PANELS = (
    ("Go to the next control", "Tab", "Shift+Tab goes back"),
    ("Choose a row", "Up, Down", "In any list"),
    ("Use the row", "Enter", "Go to its weak part, or take the junction"),
    ("Move a slider", "Left, Right, PgUp, PgDown", "By a tenth of a nat, or by two"),
    ("Remove a pin", "Del", "In the list of pins"),
    ("Go back to the tracks", "Esc", "Text that is being typed is taken back"),
)


class HelpDialog(QDialog):
    """It does not block, so it can stay open beside the work."""

    def __init__(self, window: QMainWindow, actions: Mapping[str, QAction]) -> None:
        super().__init__(window)
        self.setWindowTitle("First steps and shortcuts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menus = (each.menu() for each in window.menuBar().actions())
        steps = ((step, keys_text(actions[id]), note) for step, id, note in _FIRST_STEPS)
        self._sections = {
            "First steps": tuple(steps),
            "In the tracks": _GESTURES,
            "In a panel": _IN_PANELS,
            **{
                f"{menu.title().replace('&', '')} menu": tuple(_lines(menu))
                for menu in menus
                if isinstance(menu, QMenu)
            },
        }
        self.search = QLineEdit(placeholderText="Search, as in: intron, or Ctrl+E")
        explained(self.search, "Show only the lines that have all these words")
        self.table = Table("Every action, with its keys", _COLUMNS, numbers=(), wide=2, padding=6)
        close = push_button("Close", "Close this list (Esc)", self.reject)
        close.setAutoDefault(False)
        vbox(hbox((self.search, 1), close), self.table, on=self)

        self.search.textChanged.connect(self._fill)
        self._fill("")
        self.resize(940, 600)
        self.show()

    def _fill(self, sought: str) -> None:
        words, rows = sought.casefold().split(), []
        for title, lines in self._sections.items():
            found = [
                Row(line, line[2], (1,))
                for line in lines
                if all(word in " ".join((title, *line)).casefold() for word in words)
            ]
            rows += [Row((title.upper(), "", ""), bold=(0,)), *found] if found else []
        self.table.show_rows(rows)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The list scrolls while the keyboard stays in the search field."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.table.keyPressEvent(event)
        else:
            super().keyPressEvent(event)


def _lines(menu: QMenu) -> Iterator[_Line]:
    for action in menu.actions():
        if isinstance(inner := action.menu(), QMenu):
            yield from _lines(inner)
        elif action.shortcuts():
            yield action.iconText(), keys_text(action), action.statusTip()
