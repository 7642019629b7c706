"""The menus of a right click. They offer the menu bar's own actions, where those apply."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.tracks.track import Target
from cristae_workbench.window.widgets.plain_text import without_mnemonic

_VIEW = ("Zoom to bases", "Whole genome")
_SECTIONS = {
    Target.FEATURE: (
        ("Accept", "Mark doubtful", "Promote", "Take the prediction", "Reject the prediction"),
        ("Settle around this", "Snap left", "Snap right", "Remove exon or intron"),
        ("Type coordinates", "Choose the start", "End at the first stop", "Split", "Merge"),
        ("Require this part", "Forbid this part", "Require the gene", "Forbid the gene"),
        ("Edit name and qualifiers", "Why this?", "Copy DNA", "Copy protein", "Delete feature"),
    ),
    Target.ALTERNATIVE: (("Promote the alternative",), ("Next alternative", "Why this?")),
    Target.HINT: (("Promote the hint", "Respect this hint", "Use this hint", "Remove the hint"),),
    Target.RANGE: (
        ("Create feature", "Add intron", "Add exon", "Split"),
        ("Draw exon hint", "Draw intron hint", "Draw intergenic hint"),
        ("Copy DNA", "Copy reverse complement", "Copy protein", "Move the origin"),
    ),
    Target.NOTHING: (("Undo", "Redo"), ("Create feature", "Accept all confident"), _VIEW),
}


def show_context_menu(
    parent: QWidget,
    workspace: Workspace,
    actions: Mapping[str, QAction],
    target: Target,
    at: QPoint,
) -> None:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setToolTipsVisible(True)
    if heading := _heading(workspace, target):
        menu.addAction(without_mnemonic(heading)).setEnabled(False)
    for section in _SECTIONS[target]:
        menu.addSeparator()
        menu.addActions([actions[name] for name in section if actions[name].isEnabled()])
    menu.popup(at)


def _heading(workspace: Workspace, target: Target) -> str:
    """What "this" is."""
    chosen, hint, stretch = (
        workspace.selection,
        workspace.hint_choice.hint,
        workspace.marking.stretch,
    )
    if target is Target.FEATURE and (subject := chosen.feature or chosen.gene):
        part = f": {chosen.part.title(chosen.shape)}" if chosen.part and chosen.shape else ""
        return subject.name + part
    if target is Target.HINT and hint:
        return f"Hint {hint.number} of {hint.group}"
    if target is Target.RANGE and stretch and workspace.study:
        return stretch_text(stretch, workspace.study.genome)
    return ""
