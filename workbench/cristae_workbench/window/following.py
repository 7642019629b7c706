"""Brings up the view that suits the selected gene, unless the curator has chosen otherwise."""

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panel_places import GENE_VIEWS


class ViewFollower:
    """Each kind of gene keeps the view that was last in front for it.

    Nothing moves while another panel is in front, or while the keyboard is in the view.
    """

    def __init__(self, window: DockedWindow, workspace: Workspace) -> None:
        self._window, self._selection = window, workspace.selection
        self._views = {"tRNA": "Fold", "spliced": "Alignment", "plain": "Alignment"}
        self._kind = ""
        workspace.selection.picked.connect(self._follow)

    def _follow(self) -> None:
        chosen, window = self._selection, self._window
        if not chosen.shape or chosen.several:
            return
        if chosen.feature and chosen.feature.kind == "tRNA":
            kind = "tRNA"
        else:
            kind = "spliced" if chosen.shape.introns else "plain"
        before, self._kind = self._kind, kind
        front = next(filter(window.in_front, GENE_VIEWS), None)
        if not front or kind == before or window.focused_panel() == front:
            return
        if before:
            self._views[before] = front
        elif front != self._views["plain"]:
            return  # The curator turned to it before selecting anything.
        if not window.docks[self._views[kind]].isHidden():
            window.show_panel(self._views[kind])
