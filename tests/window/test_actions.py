import ast
import re
from collections import Counter
from pathlib import Path

import pytest

from cristae_workbench.window import main_window
from cristae_workbench.window.actions.registry import Action, Menu
from support.windows import menu_actions

IDS = re.compile(r"([a-z]+\.[a-z][a-z_0-9]* ?)+")


def test_each_action_of_the_menus_has_an_id_of_its_own(new_window):
    window = new_window()
    shown = [item for item in menu_actions(window.menuBar()) if item.parent() is window]
    assert shown == list(window.menus.by_id.values())
    assert [id for id in window.menus.by_id if not IDS.fullmatch(id)] == []


def test_an_id_that_is_taken_is_refused(new_window):
    second = Action("edit.undo", "Go back", "F12", "Another way to undo", print)
    with pytest.raises(ValueError, match=r"two actions have the id 'edit\.undo'"):
        new_window().menus.add_menus(Menu("More", [second]))


def test_no_key_is_bound_twice(new_window):
    actions = new_window().menus.by_id
    keys = {id: [key.toString() for key in each.shortcuts()] for id, each in actions.items()}
    assert [id for id, own in keys.items() if not all(own)] == []
    uses = Counter(key for own in keys.values() for key in own)
    assert [key for key, count in uses.items() if count > 1] == []


def test_every_id_that_a_widget_names_exists(new_window):
    """Read from the source, for a context menu looks its ids up only when it opens."""
    files = [main := Path(main_window.__file__)]
    for folder in ("dialogs", "panels", "widgets"):
        files += (main.parent / folder).glob("*.py")
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_bytes())))
    texts = (node.value for node in nodes if isinstance(node, ast.Constant))
    lists = (text for text in texts if isinstance(text, str) and IDS.fullmatch(text))
    named = {id for text in lists for id in text.split()}
    assert {"hints.respect", "view.zoom_in", "file.example", "file.submit"} < named
    assert named - set(new_window().menus.by_id) == set()
