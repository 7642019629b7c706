"""Every action, with its menu, its shortcut and what it is for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cristae_workbench.window.actions import (
    curation_menus,
    edit_menu,
    file_menu,
    genome_menu,
    tuning_menus,
)
from cristae_workbench.window.dialogs import messages as dialogs
from cristae_workbench.window.dialogs.help import HelpDialog
from cristae_workbench.window.theme import APPEARANCES
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.plain_text import tooltip, without_mnemonic

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow

Condition = Callable[[], object]


def _always() -> bool:
    return True


class _Action(QAction):
    by_key = False
    """True while it is being triggered by its shortcut, and not from a menu."""

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Shortcut:
            return super().event(event)
        self.by_key = True
        handled = super().event(event)
        self.by_key = False
        return handled


@dataclass(frozen=True)
class _Command:
    action: QAction
    text: str
    enabled: Condition
    checked: Condition | None
    detail: Callable[[], str] | None


class Menus:
    """`actions` has each action by its text, without the mnemonic and the ellipsis."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._workspace = window, window.workspace
        self._commands: list[_Command] = []
        self.actions: dict[str, _Action] = {}
        self._recent = QMenu("Open &recent", window)
        for title, *fills in (
            ("&File", lambda *_: self._file()),
            ("&Edit", edit_menu.fill_edit),
            ("&View", lambda *_: self._view()),
            ("&Genome", genome_menu.fill_genome),
            ("&Review", curation_menus.fill_review, tuning_menus.fill_alternatives),
            ("&Curate", curation_menus.fill_curate),
            ("Pi&ns", curation_menus.fill_pins),
            ("H&ints", tuning_menus.fill_hints, curation_menus.fill_drawing),
            ("&Bonuses", tuning_menus.fill_bonuses),
            ("&Window", lambda *_: self._panels()),
            ("&Help", lambda *_: self._help()),
        ):
            self._fill(title, fills)
        window.review.offer(self.actions)
        window.bar.offer_exports(
            [each for name, each in self.actions.items() if name.startswith("Export ")]
        )
        window.panel_left.connect(self._focus_tracks)
        space = self._workspace
        refresh = uncrowded(space, self.refresh)
        for event in (
            space.prediction_changed,
            space.bonuses_changed,
            space.rivals.changed,
            space.findings.changed,
            space.outlook.changed,
            space.document_changed,
            space.selection_changed,
            space.selection.part_changed,
            space.hint_choice.changed,
            space.marking.changed,
            space.edges.changed,
        ):
            event.connect(refresh)
        space.activity_changed.connect(self._follow_activity)
        self.refresh()

    def refresh(self) -> None:
        for command in self._commands:
            command.action.setEnabled(bool(command.enabled()))
            if command.checked:
                command.action.setChecked(bool(command.checked()))
            if command.detail:
                step, action = command.detail(), command.action
                action.setText(
                    f"{command.text}: {without_mnemonic(step)}" if step else command.text
                )
                action.setToolTip(tooltip(f"{action.iconText()}: {step or 'nothing'}"))

    def _focus_tracks(self) -> None:
        self._window.activateWindow()
        self._window.browser.setFocus()

    def _follow_activity(self) -> None:
        """Workers report often, and only Cancel depends on them."""
        space = self._workspace
        self.actions["Cancel"].setEnabled(bool(space.activity or space.edges.dragging))

    def _fill(self, title: str, fills: Sequence[Callable[..., None]]) -> None:
        self._menu = self._window.menuBar().addMenu(title)
        self._menu.aboutToShow.connect(self.refresh)
        for fill in fills:
            fill(self._window, self._add, self._rule)

    def _add(
        self,
        text: str,
        keys: str,
        purpose: str,
        run: Callable[[], object],
        when: Condition | None = None,
        checked: Condition | None = None,
        detail: Callable[[], str] | None = None,
    ) -> None:
        """Add to the menu being filled. With no `when`, the action needs an open genome.

        `detail` gives words that follow the text, such as the name of the step to undo.
        """

        def trigger() -> None:
            self._window.details.commit()
            run()
            self.refresh()

        action = _Action(text, self._window, checkable=checked is not None, statusTip=purpose)
        action.setIconText(text.replace("&", "").rstrip("…"))
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.setToolTip(tooltip(f"{purpose} ({keys.split()[0]})"))
        action.triggered.connect(trigger)
        self._menu.addAction(action)
        self.actions[action.iconText()] = action
        enabled = when or (lambda: self._workspace.study)
        self._commands.append(_Command(action, text, enabled, checked, detail))

    def _rule(self) -> None:
        self._menu.addSeparator()

    def _file(self) -> None:
        file_menu.fill_file(self._window, self._add, self._rule, self._menu, self._recent)

    def offer_recent(self) -> None:
        menu: QMenu = self._recent
        menu.clear()
        for number, path in enumerate(self._window.preferences.recent_files, 1):
            action = menu.addAction(without_mnemonic(str(path)))
            action.setShortcut(QKeySequence(f"Ctrl+Alt+{number}"))
            action.setIconText(f"Open {path.name}")
            action.setStatusTip(f"Open {path} again")
            action.setToolTip(tooltip(action.statusTip()))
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
            space.selection.reveal,
            lambda: space.selection.span,
        )
        self._menu.addSeparator()
        add("Pan &left", "Alt+Left", "Move half a view to the left", partial(view.pan, -0.5))
        add("Pan &right", "Alt+Right", "Move half a view to the right", partial(view.pan, 0.5))
        self._rule()
        add("&Next gene", "Ctrl+]", "Go to the next gene", partial(space.roster.step, 1))
        add("&Previous gene", "Ctrl+[", "Go to the gene before", partial(space.roster.step, -1))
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

    def _panels(self) -> None:
        window = self._window

        def toggle(title: str) -> None:
            window.toggle_panel(title, by_key=self.actions[f"{title} panel"].by_key)

        for text, keys, purpose, step in (
            ("&Next panel", "Ctrl+Tab", "Put the keyboard in the next panel, or the tracks", 1),
            ("&Previous panel", "Ctrl+Shift+Tab", "Put the keyboard in the panel before", -1),
        ):
            self._add(text, keys, purpose, partial(window.step_panel, step))
        self._rule()
        for title, dock in window.docks.items():
            self._add(
                f"{title} panel",
                window.panel_keys[title],
                "Show this panel, and put the keyboard in it. A second time hides it",
                partial(toggle, title),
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
        purpose = "How a review goes, and every key and mouse gesture"
        self._add("First steps and &shortcuts", "F1", purpose, partial(HelpDialog, window), _always)
        self._add(
            "&About", "Ctrl+F1", "Show the version", partial(dialogs.show_about, window), _always
        )
