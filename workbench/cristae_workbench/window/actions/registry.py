"""What an action is, and the menu bar that holds every action by its id."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.plain_text import tooltip, without_mnemonic

SEPARATOR = None


def always() -> bool:
    return True


@dataclass(frozen=True)
class Action:
    """One thing that the user can ask for. Code names it by its `id`, and never by its title."""

    id: str
    title: str
    """As its menu shows it, with & before the mnemonic."""
    keys: str
    """Its shortcuts, with spaces between. The first is the one that is shown. It may have none."""
    description: str
    run: Callable[[], object]
    enabled: Callable[[], object] | None = None
    """Whether it applies. Without this, it applies while a genome is open."""
    checked: Callable[[], object] | None = None
    detail: Callable[[], str] | None = None
    """Words that follow the title, such as the name of the step to undo."""
    run_by_key: Callable[[], object] | None = None
    """What its shortcut does, if that is not what a click does."""


@dataclass(frozen=True)
class Menu:
    title: str
    items: Sequence[Action | QMenu | None]
    """A QMenu is a submenu that fills itself, and None is `SEPARATOR`."""


class _KeyedAction(QAction):
    by_key = False
    """True while it is being triggered by its shortcut, and not from a menu."""

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Shortcut:
            return super().event(event)
        self.by_key = True
        handled = super().event(event)
        self.by_key = False
        return handled


class ActionRegistry:
    """Fills a window's menu bar, and keeps each action in step with the workspace.

    `commit` is called before any action runs, so that text that is being typed is not lost.
    """

    def __init__(self, window: QMainWindow, space: Workspace, commit: Callable[[], object]) -> None:
        self._window, self._workspace, self._commit = window, space, commit
        self._declared: dict[str, Action] = {}
        self.by_id: dict[str, QAction] = {}
        refresh = uncrowded(space, self.refresh)
        for event in (
            space.prediction_changed,
            space.bonuses_changed,
            space.rivals.changed,
            space.findings.changed,
            space.annotations.changed,
            space.document_changed,
            space.selection_changed,
            space.selection.part_changed,
            space.hint_choice.changed,
            space.marking.changed,
            space.edges.changed,
            space.lineups.changed,
            space.sharing.changed,
            space.review_queue.turned,
        ):
            event.connect(refresh)

    def add_menus(self, *menus: Menu) -> None:
        for menu in menus:
            shown = self._window.menuBar().addMenu(menu.title)
            shown.aboutToShow.connect(self.refresh)
            for item in menu.items:
                if isinstance(item, Action):
                    shown.addAction(self._register(item))
                elif isinstance(item, QMenu):
                    shown.addMenu(item)
                else:
                    shown.addSeparator()
        self.refresh()

    def refresh(self, *, only: str | None = None) -> None:
        """Enable, tick and name every action as things stand, or `only` the one with that id."""
        for action in [self._declared[only]] if only else self._declared.values():
            shown = self.by_id[action.id]
            shown.setEnabled(bool(action.enabled() if action.enabled else self._workspace.study))
            if action.checked:
                shown.setChecked(bool(action.checked()))
            if action.detail:
                step = action.detail()
                shown.setText(f"{action.title}: {without_mnemonic(step)}" if step else action.title)
                shown.setToolTip(tooltip(f"{shown.iconText()}: {step or 'nothing'}"))

    def _register(self, action: Action) -> QAction:
        if action.id in self.by_id:
            raise ValueError(f"two actions have the id {action.id!r}")

        def trigger() -> None:
            self._commit()
            if shown.by_key and action.run_by_key:
                action.run_by_key()
            else:
                action.run()
            self.refresh()

        shown = _KeyedAction(action.title, self._window, checkable=action.checked is not None)
        shown.setIconText(action.title.replace("&", "").rstrip("…"))
        shown.setShortcuts([QKeySequence(each) for each in action.keys.split()])
        shown.setStatusTip(action.description)
        key = f" ({action.keys.split()[0]})" if action.keys else ""
        shown.setToolTip(tooltip(f"{action.description}{key}"))
        shown.triggered.connect(trigger)
        self._declared[action.id], self.by_id[action.id] = action, shown
        return shown
