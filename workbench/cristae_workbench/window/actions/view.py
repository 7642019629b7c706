"""The actions that zoom, pan and go to a place."""

from functools import partial

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need, Needs
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.tracks.browser import Browser
from cristae_workbench.window.widgets.toolbar import GenomeBar
from cristae_workbench.window.widgets.track_menu import TrackMenu


def view_menu(window: DockedWindow, space: Workspace, browser: Browser, bar: GenomeBar) -> Menu:
    view = space.viewport

    def step_intron(step: int) -> None:
        space.inspection.step(step)
        window.show_panel("Junction")

    spliced = Need("select a gene with introns first", lambda: space.inspection.intron is not None)
    return Menu("&View", [
        TrackMenu(browser),
        SEPARATOR,
        Action("view.zoom_in", "Zoom &in", "Ctrl++ Ctrl+=",
               "Show half as many bases", partial(view.zoom, 2)),
        Action("view.zoom_out", "Zoom &out", "Ctrl+-",
               "Show twice as many bases", partial(view.zoom, 0.5)),
        Action("view.whole_genome", "&Whole genome", "Ctrl+0", "Show every base", view.show_all),
        Action("view.bases", "Zoom to &bases", "Ctrl+B",
               "Zoom until the bases show", browser.show_bases),
        Action("view.selection", "Zoom to &selection", "Ctrl+J",
               "Fill the view with the selected gene",
               space.selection.reveal, Needs(space).selection),
        SEPARATOR,
        Action("view.pan_left", "Pan &left", "Alt+Left",
               "Move half a view to the left", partial(view.pan, -0.5)),
        Action("view.pan_right", "Pan &right", "Alt+Right",
               "Move half a view to the right", partial(view.pan, 0.5)),
        SEPARATOR,
        Action("view.next_gene", "&Next gene", "Ctrl+]",
               "Go to the next gene", partial(space.entry_list.step, 1)),
        Action("view.previous_gene", "&Previous gene", "Ctrl+[",
               "Go to the gene before", partial(space.entry_list.step, -1)),
        Action("view.next_intron", "N&ext intron", "Alt+.",
               "Show the ends of the gene's next intron", partial(step_intron, 1), spliced),
        Action("view.previous_intron", "Pre&vious intron", "Alt+,",
               "Show the ends of the intron before", partial(step_intron, -1), spliced),
        Action("view.go_to", "&Go to…", "Ctrl+G Ctrl+L",
               "Go to a gene, position or range", bar.ask_place),
    ])  # fmt: skip
