"""The actions that show the panels and choose the colours."""

from collections.abc import Callable
from functools import partial

from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu, always
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.theme import APPEARANCES


def window_menu(
    window: DockedWindow, preferences: Preferences, choose_appearance: Callable[[str], None]
) -> Menu:
    return Menu("&Window", [
        Action("layout.next_panel", "&Next panel", "Ctrl+Tab",
               "Put the keyboard in the next panel, or the tracks", partial(window.step_panel, 1)),
        Action("layout.previous_panel", "&Previous panel", "Ctrl+Shift+Tab",
               "Put the keyboard in the panel before", partial(window.step_panel, -1)),
        SEPARATOR,
        *(Action(f"layout.{title.rstrip('?').lower().replace(' ', '_')}_panel",
                 f"{title} panel", keys,
                 "Show this panel, and put the keyboard in it. A second time hides it",
                 partial(window.toggle_panel, title),
                 checked=window.docks[title].toggleViewAction().isChecked,
                 run_by_key=partial(window.toggle_panel, title, by_key=True))
          for title, keys in window.panel_keys.items()),
        Action("layout.reset", "&Reset layout", "Alt+0",
               "Put the panels back", window.reset_layout),
        SEPARATOR,
        *(Action(f"layout.{name}_colours", f"&{name.capitalize()} colours", f"F{number}",
                 f"Use the {name} colour scheme", partial(choose_appearance, name), always,
                 checked=partial(lambda own: preferences.appearance == own, name))
          for number, name in enumerate(APPEARANCES, 6)),
    ])  # fmt: skip
