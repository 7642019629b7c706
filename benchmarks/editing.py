"""Times edits in the window, for speed.py: from the key to the end of the repaint."""

import os
from itertools import cycle
from pathlib import Path
from statistics import median
from time import perf_counter

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from cristae import CristaeError
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.main_window import MainWindow
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.threads import Courier

_KINDS = {
    "nudge": ("curate.nudge_right", "curate.nudge_left"),
    "verdict": ("review.accept", "review.doubt"),
    "undo": ("edit.undo", "edit.redo"),
}
_REST_MS = 200
"""Long enough for the checks and the autosave to begin, so that the next edit meets them."""


def _rest() -> None:
    """In a real event loop, for QTest's wait keeps the workers from running."""
    loop = QEventLoop()
    QTimer.singleShot(_REST_MS, loop.quit)
    loop.exec()


def milliseconds(path: Path, scratch: Path, repeats: int) -> dict[str, float]:
    """The median for each kind of edit, on the gene with the most introns, with real workers."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if QApplication.instance() is None:
        QApplication([]).setStyle("Fusion")
    space = Workspace(Courier().post, scratch)
    window = MainWindow(space, Preferences(scratch))
    window.show()
    space.storage.open(Request((path,)))
    while space.activity:
        _rest()
    if not space.genes:
        raise CristaeError(f"{path}: there is no gene to edit")
    space.selection.choose(max(space.known_genes, key=lambda gene: len(gene.introns)))
    window.show_panel("Details")
    for action in ("review.unreview", "curate.next_edge", "curate.next_edge"):
        window.menus.by_id[action].trigger()
    medians = {}
    for kind, actions in _KINDS.items():
        times = []
        for action, _ in zip(cycle(actions), range(repeats), strict=False):
            _rest()
            before, began = space.document, perf_counter()
            window.menus.by_id[action].trigger()
            QApplication.processEvents()
            times.append(1000 * (perf_counter() - began))
            if space.document is before:
                raise CristaeError(f"{path}: {action} changed nothing")
        medians[kind] = median(times)
    window.leave()
    space.join(5)
    return medians
