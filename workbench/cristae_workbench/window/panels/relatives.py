"""The selected gene beside its relatives."""

from collections.abc import Mapping

from PySide6.QtGui import QAction

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.plain_text import NoticePages


class RelativesPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()

    def offer(self, actions: Mapping[str, QAction]) -> None:
        pass
