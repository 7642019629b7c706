"""The actions that tell the prediction what it must have, or may not."""

from functools import partial

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.pins import PinPanel


def pins_menu(window: DockedWindow, space: Workspace, panel: PinPanel) -> Menu:
    chosen, steering = space.selection, space.steering

    def pins() -> tuple:
        return space.document.pins if space.document else ()

    def focus_list() -> None:
        window.show_panel("Pins")
        panel.table.setFocus()
        panel.table.mark_row(panel.table.marked_row or 0)

    return Menu("Pi&ns", [
        Action("pins.require_part", "Require this part", "R",
               "The prediction must have the selected exon, intron or edge",
               partial(steering.pin_part, True), lambda: chosen.gene and chosen.part),
        Action("pins.require_gene", "Require the gene", "Shift+R",
               "The prediction must have exactly the selected gene",
               partial(steering.pin_gene, True), lambda: chosen.gene),
        Action("pins.forbid_part", "Forbid this part", "F",
               "The prediction may not have the selected exon, intron or edge",
               partial(steering.pin_part, False), lambda: chosen.gene and chosen.part),
        Action("pins.forbid_gene", "Forbid the gene", "Shift+F",
               "The prediction may not have exactly the selected gene",
               partial(steering.pin_gene, False), lambda: chosen.gene),
        SEPARATOR,
        Action("pins.list", "&List the pins", "L",
               "Put the keyboard on the list of pins", focus_list),
        Action("pins.remove_all", "Remove &all pins", "Shift+L",
               "Free the prediction", lambda: steering.unpin(*pins()), pins),
    ])  # fmt: skip
