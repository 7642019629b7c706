"""Updates that can wait until a run of edits has rested, so that each edit shows sooner.

On going to another genome, each is made only once.
"""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from cristae_workbench.state.workspace import Workspace


def deferred_while_editing(
    workspace: Workspace, update: Callable[[], None], unless_seen: QWidget | None = None
) -> Callable[[], None]:
    """A listener that runs `update` at once, but waits for rest after an edit or if crowded."""

    def waits() -> bool:
        seen = unless_seen and unless_seen.visibleRegion().rectCount()
        return (workspace.editing or workspace.crowded) and not seen

    return _deferring(workspace, update, waits)


def uncrowded(workspace: Workspace, update: Callable[[], None]) -> Callable[[], None]:
    """A listener that runs `update` at once, but waits for rest during a crowded drag."""
    return _deferring(workspace, update, lambda: workspace.crowded)


def once_on_arrival(workspace: Workspace, update: Callable[[], None]) -> Callable[[], None]:
    """A listener that never waits for rest."""
    return _deferring(workspace, update, lambda: False)


def _deferring(
    workspace: Workspace, update: Callable[[], None], waits: Callable[[], bool]
) -> Callable[[], None]:
    behind = False

    def listen() -> None:
        nonlocal behind
        behind = workspace.arriving or waits()
        if not behind:
            update()

    def catch_up() -> None:
        if behind:
            listen()

    workspace.settled.connect(catch_up)
    workspace.arrived.connect(catch_up)
    return listen
