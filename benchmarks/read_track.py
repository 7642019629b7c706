"""What a library of reads costs once it is loaded: the project's size, a save, and a repaint.

Times are processor time, and medians. It needs no display: `QT_QPA_PLATFORM=offscreen`.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from cristae.curation.project_file import Contents, pack_project, unpack_project
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.main_window import MainWindow
from cristae_workbench.window.preferences import Preferences

_REPEATS = 15
_VIEWS = (3000, 70)
"""Bases: with rows of reads, and with their letters."""


def milliseconds(run: Callable[[], object], repeats: int = _REPEATS) -> str:
    times = []
    for _ in range(repeats):
        began = time.process_time()
        run()
        times.append(time.process_time() - began)
    return f"{1000 * median(times):.1f} ms"


def measure(window: MainWindow) -> None:
    assert window.workspace.document
    contents, view = Contents((window.workspace.document,)), window.workspace.viewport
    print("first save", milliseconds(lambda: pack_project(contents), 1), sep="\t")
    print("later saves", milliseconds(lambda: pack_project(contents)), sep="\t")
    packed = pack_project(contents)
    print("reopening", milliseconds(lambda: unpack_project(packed, "project"), 3), sep="\t")
    print("project", f"{len(packed) / 1000:,.0f} kB", sep="\t")
    for track in window.browser.reads:
        reads = track.source
        print(track.title, f"{reads.aligned:,} aligned, {len(reads.sample):,} kept", sep="\t")
        view.show_all()
        print("repaint, whole genome", milliseconds(track.grab), sep="\t")
        deepest = int(reads.coverage.argmax())
        print("first zoom", milliseconds(partial(view.move, deepest, _VIEWS[0]), 1), sep="\t")
        for bases in _VIEWS:
            view.move(deepest - bases / 2, bases)
            for expanded in (False, True):
                track.show_more(expanded)
                title = f"repaint, {bases:,} bases{', all rows' if expanded else ''}"
                print(title, milliseconds(track.grab), sep="\t")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", type=Path)
    parser.add_argument("reads", type=Path, nargs="+")
    asked = parser.parse_args()
    application = QApplication(["cristae"])
    with TemporaryDirectory() as folder:
        workspace = Workspace(recovery=Path(folder))
        workspace.failed.connect(lambda _, error: parser.error(str(error)))
        window = MainWindow(workspace, Preferences(Path(folder)))
        window.show()
        workspace.storage.open(Request((asked.genome,), hint_paths=tuple(asked.reads)))
        application.processEvents()
        measure(window)
        window.leave()


if __name__ == "__main__":
    main()
