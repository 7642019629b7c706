"""The menus of a right click. They offer the menu bar's own actions, where those apply."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from cristae_workbench.state.descriptions import hint_title, stretch_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.tracks.track import MenuTarget
from cristae_workbench.window.widgets.plain_text import without_mnemonic

_AT_A_FRAMESHIFT = "curate.correct_frameshift curate.real_frameshift curate.pseudogene"
_SECTIONS = {
    MenuTarget.FEATURE: (
        _AT_A_FRAMESHIFT,
        "review.accept review.promote review.take_prediction review.doubt review.reject",
        "curate.coordinates curate.start curate.run_to_stop curate.remove_part",
        "Split, merge, snap: curate.split curate.merge curate.snap_left curate.snap_right",
        "Pins: pins.require_part pins.require_gene curate.settle pins.forbid_part pins.forbid_gene",
        "curate.qualifiers review.why review.identify",
        "edit.copy_dna edit.copy_protein curate.delete",
    ),
    MenuTarget.ALTERNATIVE: ("review.promote_alternative", "review.next_alternative review.why"),
    MenuTarget.HINT: ("hints.promote hints.respect hints.use hints.remove",),
    MenuTarget.RANGE: (
        _AT_A_FRAMESHIFT,
        "edit.make_cds edit.select_marked",
        "curate.correct_bases",
        "curate.create curate.add_intron curate.add_exon curate.split",
        "hints.draw_exon hints.draw_intron hints.draw_intergenic",
        "edit.copy_dna edit.copy_reverse edit.copy_protein genome.move_origin",
    ),
    MenuTarget.NOTHING: (
        "edit.undo edit.redo",
        "curate.create review.accept_confident review.bring_back",
        "view.bases view.whole_genome",
    ),
}
"""The ids of the actions between one separator and the next, or after a title in a submenu."""


def show_context_menu(
    parent: QWidget,
    workspace: Workspace,
    actions: Mapping[str, QAction],
    target: MenuTarget,
    at: QPoint,
) -> None:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setToolTipsVisible(True)
    if heading := _heading(workspace, target):
        menu.addAction(without_mnemonic(heading)).setEnabled(False)
    for section in _SECTIONS[target]:
        title, _, ids = section.rpartition(": ")
        offered = [actions[id] for id in ids.split() if actions[id].isEnabled()]
        if actions["review.reject"].isEnabled() and actions["curate.delete"] in offered:
            offered.remove(actions["curate.delete"])  # It would only reject too.
        if not title:
            menu.addSeparator()
            menu.addActions(offered)
        elif offered:
            inner = menu.addMenu(title)
            inner.setToolTipsVisible(True)
            inner.addActions(offered)
    menu.popup(at)


def _heading(workspace: Workspace, target: MenuTarget) -> str:
    """What "this" is."""
    chosen, hint = workspace.selection, workspace.hint_choice.hint
    if target is MenuTarget.FEATURE and chosen.several:
        return f"{len(chosen.several):,} features"
    if target is MenuTarget.FEATURE and (subject := chosen.feature or chosen.gene):
        part = f": {chosen.part.title(chosen.shape)}" if chosen.part and chosen.shape else ""
        return subject.name + part
    if target is MenuTarget.HINT and hint:
        return hint_title(hint)
    if target is MenuTarget.RANGE and (stretch := workspace.marking.stretch) and workspace.study:
        return stretch_text(stretch, workspace.study.genome)
    return ""
