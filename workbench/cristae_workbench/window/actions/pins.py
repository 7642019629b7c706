"""The actions that tell the prediction what it must have, or may not."""

from functools import partial

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need, Needs
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.pins import PinPanel


def pins_menu(window: DockedWindow, space: Workspace, panel: PinPanel) -> Menu:
    steering, needs = space.steering, Needs(space)

    def pins() -> tuple:
        return space.document.pins if space.document else ()

    def focus_list() -> None:
        window.show_panel("Pins")
        panel.table.setFocus()
        panel.table.mark_row(panel.table.marked_row or 0)

    return Menu("&Pins", [
        Action("pins.require_part", "&Pin this part", "R",
               "The prediction must have the selected exon, intron or edge",
               partial(steering.pin_part, True), needs.part, also="require"),
        Action("pins.require_gene", "Pin the &gene", "Shift+R",
               "The prediction must have exactly the selected gene",
               partial(steering.pin_gene, True), needs.gene, also="require"),
        Action("curate.settle", "Pin, and use the &new prediction", "S",
               "Keep the selected edge or intron, and have the rest of your gene predicted again",
               steering.settle, Need(needs.movable.lack, lambda: needs.gene() and needs.movable()),
               also="settle around this"),
        SEPARATOR,
        Action("pins.forbid_part", "&Forbid this part", "F",
               "The prediction may not have the selected exon, intron or edge",
               partial(steering.pin_part, False), needs.part),
        Action("pins.forbid_gene", "Forbid these &exons", "Shift+F",
               "The prediction may not have exactly the selected gene, and takes the next best",
               partial(steering.pin_gene, False), needs.gene),
        SEPARATOR,
        Action("pins.list", "&List the pins", "L",
               "Show all that is pinned, forbidden or rejected", focus_list),
        Action("pins.remove_all", "Remove &all pins", "Shift+L",
               "Free the prediction, and bring back all that is rejected",
               lambda: steering.unpin(*pins()), Need("there are no pins", pins)),
    ])  # fmt: skip
