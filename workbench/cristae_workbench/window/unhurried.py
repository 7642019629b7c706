"""Updates that can wait until a run of edits has rested, so that each edit shows sooner."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from cristae_workbench.window.state.workspace import Workspace


def unhurried(
    workspace: Workspace, update: Callable[[], None], unless_seen: QWidget | None = None
) -> Callable[[], None]:
    """A listener that runs `update` at once, but for an edit, after which it waits for rest."""
    behind = False

    def listen() -> None:
        nonlocal behind
        behind = workspace.editing and not (unless_seen and unless_seen.visibleRegion().rectCount())
        if not behind:
            update()

    def catch_up() -> None:
        if behind:
            listen()

    workspace.settled.connect(catch_up)
    return listen
