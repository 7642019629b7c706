"""The list of every key and gesture, which can be searched."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QMainWindow

from cristae_workbench.window.actions.registry import commands_in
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
    ("1. Accept what is sure", "review.accept_confident", "Each gene that is at least 95% sure"),
    ("2. Go to a doubtful gene", "review.next",
     "The worst comes first. Alignment shows it beside its relatives"),
    ("3. Accept it, and go on", "review.accept_and_go_on", "Or use another version first"),
    ("4. Accept RNAs and ORFs", "review.accept_proposals", "All that are left to do"),
    ("5. See to the problems", "review.next_problem", "Shift+N makes the fix that is offered"),
    ("6. Export", "export.genbank", "As GenBank. File > Export has the other formats"),
    ("For anything else", "help.commands", "Search all the commands, and run one"),
)  # fmt: skip
_VERBS = (
    ("Accept", "review.accept", "This feature is right"),
    ("Use", "review.promote", "Take this version of it in the place of mine"),
    ("Reject", "review.reject", "This prediction is no gene"),
    ("Pin", "pins.require_part", "The prediction must have this"),
    ("Forbid", "pins.forbid_part", "The prediction may not have this"),
)
_GESTURES = (
    ("Pan", "Drag, Shift+wheel, Left, Right", "Move along the genome"),
    ("Zoom", "Wheel, Up, Down", "The wheel zooms about the pointer"),
    ("Select a gene", "Click", "A double click also zooms to it"),
    ("Select several", "Ctrl+click", "Again takes one out"),
    ("Select an exon or intron", "Click", "In a gene, or on a triangle in the Protein panel"),
    ("Move an edge", "Drag, Ctrl+drag", "Of the selected feature. Ctrl does not snap"),
    ("See what can be done", "Right click, Menu key", "On a feature, a hint or the marked range"),
    ("Mark bases", "Shift+drag", "Leftwards marks the reverse strand"),
    ("Select a hint", "Click", "A click on a lane's title shows all its hints"),
    ("Scroll the lanes", "PgUp, PgDown", "Or turn the wheel over the titles"),
    ("Move or resize a track", "Drag", "Its title, or its lower edge. View > Tracks hides it"),
)
_IN_PANELS = (
    ("Go to the next control", "Tab", "Shift+Tab goes back"),
    ("Choose a row", "Up, Down", "In any list"),
    ("Use the row", "Enter", "Go to its weak part, or use the junction"),
    ("Move a slider", "Left, Right, PgUp, PgDown", "By a small step, or by twenty"),
    ("Remove a pin", "Del", "In the list of pins"),
    ("Go back to the tracks", "Esc", "Text that is being typed is taken back"),
)


class HelpDialog(QDialog):
    """It does not block, so it can stay open beside the work."""

    def __init__(self, window: QMainWindow, actions: Mapping[str, QAction]) -> None:
        super().__init__(window)
        self.setWindowTitle("First steps and shortcuts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        steps = ((step, keys_text(actions[id]), note) for step, id, note in _FIRST_STEPS)
        verbs = ((verb, keys_text(actions[id]), note) for verb, id, note in _VERBS)
        self._sections: dict[str, list[_Line]] = {
            "First steps": [*steps],
            "The five verbs": [*verbs],
            "In the tracks": [*_GESTURES],
            "In a panel": [*_IN_PANELS],
        }
        for path, action in commands_in(window.menuBar()):
            if action.shortcuts():
                lines = self._sections.setdefault(f"{path.partition(' > ')[0]} menu", [])
                lines.append((action.iconText(), keys_text(action), action.statusTip()))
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
