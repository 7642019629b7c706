"""What an action is, and the menu bar that holds every action by its id."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need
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
    """Whether it applies: by default, while a genome is open. A `Need` also says why not."""
    checked: Callable[[], object] | None = None
    detail: Callable[[], str] | None = None
    """Words that follow the title, such as the name of the step to undo."""
    run_by_key: Callable[[], object] | None = None
    """What its shortcut does, if that is not what a click does."""
    also: str = ""
    """Other words that the list of commands finds it by, such as an earlier name."""


@dataclass(frozen=True)
class Menu:
    title: str
    items: Sequence["Action | Menu | QMenu | None"]
    """A Menu is a submenu, a QMenu one that fills itself, and None is `SEPARATOR`."""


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


class ActionRegistry(QObject):
    """Fills a window's menu bar, and keeps each action in step with the workspace.

    `commit` is called before any action runs, so that text that is being typed is not lost.
    """

    def __init__(self, window: QMainWindow, space: Workspace, commit: Callable[[], object]) -> None:
        super().__init__(window)
        window.installEventFilter(self)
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
            self._fill(shown, menu)
        self.refresh()

    def _fill(self, shown: QMenu, menu: Menu) -> None:
        shown.setToolTipsVisible(True)
        for item in menu.items:
            if isinstance(item, Action):
                shown.addAction(self._register(item))
            elif isinstance(item, Menu):
                self._fill(shown.addMenu(item.title), item)
            elif isinstance(item, QMenu):
                shown.addMenu(item)
            else:
                shown.addSeparator()

    def eventFilter(self, window: QObject, event: QEvent) -> bool:
        """The window is asked about each key that no text field or list has claimed."""
        asked = event.type() == QEvent.Type.ShortcutOverride
        # Esc also leaves a panel, and so is never idle.
        if asked and isinstance(event, QKeyEvent) and event.key() != Qt.Key.Key_Escape:
            keys = QKeySequence(event.keyCombination())
            for shown in self.by_id.values():
                if not shown.isEnabled() and keys in shown.shortcuts():
                    self._workspace.told.emit(idle_text(shown))
        return False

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
                shown.setToolTip(tooltip(f"{action.description}: {step or 'nothing'}"))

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
        shown.setIconVisibleInMenu(False)
        shown.setData(action)
        key = f" ({action.keys.split()[0]})" if action.keys else ""
        shown.setToolTip(tooltip(f"{action.description}{key}"))
        shown.triggered.connect(trigger)
        self._declared[action.id], self.by_id[action.id] = action, shown
        return shown


def idle_text(shown: QAction) -> str:
    """Why a command that is disabled did nothing."""
    action = shown.data()
    if isinstance(action, Action) and isinstance(action.enabled, Need):
        return f"{shown.iconText()}: {action.enabled.lack}"
    return f"{shown.iconText()} does not apply now"


def other_words(shown: QAction) -> str:
    action = shown.data()
    return action.also if isinstance(action, Action) else ""


def submenu_of(action: QAction) -> QMenu | None:
    """In PySide 6.9, `action.menu()` makes the menu die with the action's Python object."""
    owner = action.parent()
    return owner if isinstance(owner, QMenu) and owner.menuAction() is action else None


def commands_in(menu: QMenu | QMenuBar, path: str = "") -> Iterator[tuple[str, QAction]]:
    """Each with the menus that lead to it, as "Curate > Pins"."""
    for action in menu.actions():
        if inner := submenu_of(action):
            inner.aboutToShow.emit()  # Some fill themselves only then.
            title = inner.title().replace("&", "")
            yield from commands_in(inner, f"{path} > {title}" if path else title)
        elif not action.isSeparator():
            yield path, action
