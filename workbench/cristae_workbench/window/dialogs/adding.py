"""Genomes that are dropped on an open project."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from cristae.curation.project_file import is_project
from cristae.reports.wording import counted
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import Answer, ask


def add_or_open(
    window: QWidget, space: Workspace, request: Request, open_instead: Callable[[], object]
) -> None:
    """Ask which is meant. A project, or genomes that come with their evidence, are opened."""
    paths = request.paths
    if not space.study or request != Request(paths) or any(map(is_project, paths)):
        open_instead()
        return
    what = counted(len(paths), "file") if paths[1:] else paths[0].name
    ask(
        window,
        f"Add {what} to this project?",
        Answer("&Add", "Curate them with the open genomes", partial(space.storage.add, paths)),
        Answer("&Open instead", "Close this project, and begin another with them", open_instead),
    )
