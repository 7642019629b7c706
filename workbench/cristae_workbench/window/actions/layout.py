"""The actions that show the panels and choose the colours."""

from collections.abc import Callable
from functools import partial

from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu, always
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panel_places import LAYOUTS, PANELS
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.theme import APPEARANCES


def window_menu(
    window: DockedWindow, preferences: Preferences, choose_appearance: Callable[[str], None]
) -> Menu:
    def panel(title: str) -> Action:
        return Action(
            f"layout.{title.rstrip('?').lower().replace(' ', '_')}_panel",
            f"{title} panel",
            PANELS[title].keys,
            f"{PANELS[title].purpose}. A second time hides it",
            partial(window.toggle_panel, title),
            checked=window.docks[title].toggleViewAction().isChecked,
            run_by_key=partial(window.toggle_panel, title, by_key=True),
        )

    def show_matrix() -> None:
        if window.layout_name != "Compare":
            window.choose_layout("Compare")
        window.show_panel("Matrix")

    topics = dict.fromkeys(place.topic for place in PANELS.values())
    return Menu("&Window", [
        *(Action(f"layout.{name.lower()}", f"{name} layout", layout.keys, layout.purpose,
                 partial(window.choose_layout, name),
                 checked=partial(lambda own: window.layout_name == own, name))
          for name, layout in LAYOUTS.items()),
        Action("layout.matrix", "&Matrix of all genomes", "",
               "Show every gene of every genome, in the Compare layout", show_matrix),
        Action("layout.reset", "&Reset layout", "Alt+0",
               "Put the panels of every layout back, and return to Curate", window.reset_layout),
        SEPARATOR,
        *(Menu(topic, [panel(title) for title in window.docks if PANELS[title].topic == topic])
          for topic in topics),
        Action("layout.next_panel", "&Next panel", "Ctrl+Tab",
               "Put the keyboard in the next panel, or the tracks", partial(window.step_panel, 1)),
        Action("layout.previous_panel", "&Previous panel", "Ctrl+Shift+Tab",
               "Put the keyboard in the panel before", partial(window.step_panel, -1)),
        SEPARATOR,
        Menu("&Colours", [
            Action(f"layout.{name}_colours", f"&{name.capitalize()} colours", f"F{number}",
                   f"Use the {name} colour scheme", partial(choose_appearance, name), always,
                   checked=partial(lambda own: preferences.appearance == own, name))
            for number, name in enumerate(APPEARANCES, 6)
        ]),
    ])  # fmt: skip
