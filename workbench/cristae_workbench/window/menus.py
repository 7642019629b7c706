"""Every action, with its menu, its shortcut and what it is for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cristae_workbench.window import dialogs, edit_menu, tuning_menus
from cristae_workbench.window.plain_text import without_mnemonic
from cristae_workbench.window.state import exports
from cristae_workbench.window.theme import APPEARANCES

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow

Condition = Callable[[], object]


def _always() -> bool:
    return True


@dataclass(frozen=True)
class _Command:
    action: QAction
    enabled: Condition
    checked: Condition | None


class Menus:
    """`actions` has each action by its text, without the mnemonic and the ellipsis."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._workspace = window, window.workspace
        self._commands: list[_Command] = []
        self.actions: dict[str, QAction] = {}
        for title, fill in (
            ("&File", self._file),
            ("&Edit", partial(edit_menu.fill_edit, window, self._add, self._rule)),
            ("&View", self._view),
            ("&Genome", self._genome),
            ("&Review", partial(tuning_menus.fill_review, window, self._add, self._rule)),
            ("H&ints", partial(tuning_menus.fill_hints, window, self._add, self._rule)),
            ("&Bonuses", partial(tuning_menus.fill_bonuses, window, self._add, self._rule)),
            ("&Window", self._panels),
            ("&Help", self._help),
        ):
            self._menu = window.menuBar().addMenu(title)
            self._menu.aboutToShow.connect(self.refresh)
            fill()
        self._workspace.activity_changed.connect(self.refresh)
        self._workspace.selection_changed.connect(self.refresh)
        self._workspace.hint_choice.changed.connect(self.refresh)
        self._workspace.marking.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        for command in self._commands:
            command.action.setEnabled(bool(command.enabled()))
            if command.checked:
                command.action.setChecked(bool(command.checked()))

    def _add(
        self,
        text: str,
        keys: str,
        purpose: str,
        run: Callable[[], object],
        when: Condition | None = None,
        checked: Condition | None = None,
    ) -> None:
        """Add to the menu being filled. With no `when`, the action needs an open genome."""

        def trigger() -> None:
            run()
            self.refresh()

        action = QAction(text, self._window, checkable=checked is not None, statusTip=purpose)
        action.setIconText(text.replace("&", "").rstrip("…"))
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.setToolTip(f"{purpose} ({keys.split()[0]})")
        action.triggered.connect(trigger)
        self._menu.addAction(action)
        self.actions[action.iconText()] = action
        self._commands.append(_Command(action, when or (lambda: self._workspace.study), checked))

    def _rule(self) -> None:
        self._menu.addSeparator()

    def _file(self) -> None:
        add, files = self._add, self._window.files
        add("&Open…", "Ctrl+O", "Open FASTA or GenBank files", files.ask_for_genomes, _always)
        self._recent = self._menu.addMenu("Open &recent")
        add(
            "Open the e&xample",
            "Ctrl+Shift+O",
            "Open a simulated genome",
            files.open_example,
            _always,
        )
        self._menu.addSeparator()
        add("Load &hints…", "Ctrl+I", "Add hints from files", files.ask_for_hints)
        add("Load re&ference…", "Ctrl+Shift+I", "Compare with known genes", files.ask_for_reference)
        self._menu.addSeparator()
        for text, keys, export in (
            ("Export &GFF3…", "Ctrl+E", exports.GFF3),
            ("Export &proteins…", "Ctrl+Shift+P", exports.PROTEINS),
            ("Export &CDS…", "Ctrl+Shift+D", exports.CDS),
        ):
            add(
                text, keys, f"Save the prediction as {export.suffix}", partial(files.export, export)
            )
        add("Save p&icture…", "Ctrl+P", "Save any view as SVG or PNG", self._window.pictures.offer)
        self._menu.addSeparator()
        add("&Quit", "Ctrl+Q", "Close the window", self._window.close, _always)

    def offer_recent(self) -> None:
        menu: QMenu = self._recent
        menu.clear()
        for number, path in enumerate(self._window.preferences.recent_files, 1):
            action = menu.addAction(without_mnemonic(str(path)))
            action.setShortcut(QKeySequence(f"Ctrl+Alt+{number}"))
            action.triggered.connect(lambda _=False, path=path: self._window.files.open(path))
        menu.setEnabled(not menu.isEmpty())

    def _view(self) -> None:
        add, space, view = self._add, self._workspace, self._workspace.viewport
        add("Zoom &in", "Ctrl++ Ctrl+=", "Show half as many bases", partial(view.zoom, 2))
        add("Zoom &out", "Ctrl+-", "Show twice as many bases", partial(view.zoom, 0.5))
        add("&Whole genome", "Ctrl+0", "Show every base", view.show_all)
        add(
            "Zoom to &bases", "Ctrl+B", "Zoom until the bases show", self._window.browser.show_bases
        )
        add(
            "Zoom to &selection",
            "Ctrl+J",
            "Fill the view with the selected gene",
            lambda: space.select(space.selected, reveal=True),
            lambda: space.selected,
        )
        self._menu.addSeparator()
        add("Pan &left", "Alt+Left", "Move half a view to the left", partial(view.pan, -0.5))
        add("Pan &right", "Alt+Right", "Move half a view to the right", partial(view.pan, 0.5))
        add("&Next gene", "Ctrl+]", "Go to the next gene", partial(space.select_next, 1))
        add("&Previous gene", "Ctrl+[", "Go to the gene before", partial(space.select_next, -1))
        for text, keys, purpose, step in (
            ("Next in&tron", "Alt+.", "Show the ends of the gene's next intron", 1),
            ("Pre&vious intron", "Alt+,", "Show the ends of the intron before", -1),
        ):
            run = partial(self._window.step_intron, step)
            add(text, keys, purpose, run, lambda: space.inspection.intron is not None)
        add(
            "&Go to…",
            "Ctrl+G Ctrl+L",
            "Go to a gene, position or range",
            self._window.bar.ask_place,
        )

    def _genome(self) -> None:
        add, space, bar = self._add, self._workspace, self._window.bar

        def step(records: int) -> None:
            space.choose_record((space.setup.index if space.setup else 0) + records)

        def several() -> bool:
            return space.setup is not None and len(space.setup.subjects) > 1

        def circular() -> bool:
            return space.setup is not None and space.setup.subject.genome.circular

        add("&Next record", "Ctrl+PgDown", "Show the next record", partial(step, 1), several)
        add("&Previous record", "Ctrl+PgUp", "Show the record before", partial(step, -1), several)
        self._menu.addSeparator()
        add("Choose &model…", "Ctrl+M", "Choose among the shipped models", bar.model.showPopup)
        add(
            "Use model &file…",
            "Ctrl+Shift+M",
            "Use a model of your own",
            self._window.files.ask_for_model,
        )
        add("Choose &code…", "Ctrl+K", "Choose the genetic code", bar.code.showPopup)
        add(
            "C&ircular",
            "Ctrl+T",
            "Let genes cross the origin",
            lambda: space.choose_topology(not circular()),
            checked=circular,
        )
        self._menu.addSeparator()
        add("C&ancel", "Esc", "Stop the work in progress", space.cancel, lambda: space.activity)

    def _panels(self) -> None:
        window = self._window
        for title, dock in window.docks.items():
            self._add(
                f"{title} panel",
                window.panel_keys[title],
                "Bring this panel to the front, or hide it if it is there",
                partial(window.toggle_panel, title),
                checked=dock.toggleViewAction().isChecked,
            )
        self._add("&Reset layout", "Alt+0", "Put the panels back", window.reset_layout)
        self._menu.addSeparator()
        for key, appearance in enumerate(APPEARANCES, 6):
            self._add(
                f"&{appearance.capitalize()} colours",
                f"F{key}",
                f"Use the {appearance} colour scheme",
                partial(window.choose_appearance, appearance),
                _always,
                partial(lambda own: window.preferences.appearance == own, appearance),
            )

    def _help(self) -> None:
        window = self._window
        shortcuts = partial(dialogs.show_shortcuts, window, self.actions.values())
        self._add("&Shortcuts", "F1", "List the keys and mouse gestures", shortcuts, _always)
        self._add(
            "&About", "Ctrl+F1", "Show the version", partial(dialogs.show_about, window), _always
        )
