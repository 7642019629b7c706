"""How the menus are folded together, so that none is long."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtWidgets import QMenu

from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu

_SUBMENUS: Mapping[str, tuple[str, ...]] = {
    "Remove evidence": (
        "file.remove_evidence",
        "file.remove_proteins",
        "file.remove_relatives",
        "file.remove_signals",
    ),
    "&Export": ("export.",),
    "Su&bmit and report": ("file.samples", "file.authors", "file.submit", "file.report"),
    "Model and co&de": ("genome.model", "genome.train", "genome.code"),
    "RNA &library": ("genome.rna_library", "genome.shipped_rna_library"),
    "Pr&edict": ("genome.predict_",),
    "Accepted genes of others": (
        "genome.share_accepted",
        "genome.load_accepted",
        "genome.remove_accepted",
    ),
    "S&cale of long hints": ("bonuses.scale_",),
}
"""Each with how the ids of its actions begin."""


def folded(menu: Menu) -> Menu:
    """Each submenu stands where its first action did."""
    items: list[Action | Menu | QMenu | None] = []
    inner: dict[str, list[Action]] = {}
    for item in menu.items:
        if isinstance(item, Action) and (title := _submenu_of(item)):
            if title not in inner:
                items.append(Menu(title, inner.setdefault(title, [])))
            inner[title].append(item)
        else:
            items.append(item)
    return replace(menu, items=items)


def evidence_menu(bonuses: Menu, hints: Menu) -> Menu:
    return Menu("Evide&nce", [*bonuses.items, SEPARATOR, *hints.items])


def _submenu_of(action: Action) -> str:
    return next((title for title, ids in _SUBMENUS.items() if action.id.startswith(ids)), "")
