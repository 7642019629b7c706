"""Starting the window, or taking a picture of it."""

import multiprocessing
import os
import signal
import sys
import tempfile
from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QApplication

from cristae.errors import CristaeError
from cristae.formats.text import write_atomically
from cristae.genome import Span
from cristae.helpers import cores
from cristae_workbench.request import Request
from cristae_workbench.state.files.sources import with_nuclear_model
from cristae_workbench.state.viewport import region_span
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.system_libraries import missing_libraries
from cristae_workbench.window.dialogs.messages import cause_of, show_failure
from cristae_workbench.window.main_window import MainWindow
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.threads import Courier, collect_garbage_on
from cristae_workbench.window.widgets.emblem import png_of

_BAD_INPUT = 2
_GRACE_SECONDS = 0.5
_SWITCH_SECONDS = 0.0002
"""While a worker runs, the window waits this long each time that it needs the GIL back."""
_MOST_PROCESSES = 2
"""That predict a set. Each takes 0.4 GB, and a project of 100 fungi is to fit into 1.5."""
_WITHOUT_A_WINDOW = "Use --screenshot PNG for a picture of it, or `cristae annotate` for the genes."


def launch(
    request: Request,
    *,
    region: tuple[int, int] | None = None,
    screenshot: Path | None = None,
    sought: Collection[str] | None = None,
) -> int:
    """Run the window until it closes, and return the exit code. `region` is 1-based, inclusive.

    With `screenshot`, save the window once decoded instead, whether there is a display or not.
    `sought` names the kinds of feature to predict.
    """
    if QApplication.instance() is None:
        if screenshot and sys.platform not in ("win32", "darwin"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        if not _has_display():
            return _refuse(f"there is no display to open the window on. {_WITHOUT_A_WINDOW}")
        qInstallMessageHandler(_report_startup)
        QApplication(["cristae"])
        qInstallMessageHandler(_report_but_offscreen_noise if screenshot else None)
        QApplication.setApplicationName("Cristae")
        QApplication.setDesktopFileName("cristae")
        # The one style that follows a palette on every platform.
        QApplication.setStyle("Fusion")
    if screenshot:
        return _photograph(request, region, sought, screenshot)
    return _run(request, region, sought)


def _run(request: Request, region: tuple[int, int] | None, sought: Collection[str] | None) -> int:
    workspace = Workspace(Courier().post)
    workspace.annotations.processes = min(cores(), _MOST_PROCESSES)
    window = MainWindow(workspace, Preferences())
    collect_garbage_on(window)
    sys.setswitchinterval(_SWITCH_SECONDS)
    sys.excepthook = lambda _, error, __: show_failure(window, "The last action", error)
    signal.signal(signal.SIGINT, lambda *_: QApplication.closeAllWindows())

    def go_to_region(opened: Request) -> None:
        try:
            if opened is request or opened == with_nuclear_model(request):
                _show_region(workspace, region)
        except CristaeError as error:
            show_failure(window, "Going to the region", error)

    workspace.storage.opened.connect(go_to_region)
    room = window.screen().availableGeometry()
    if window.width() >= room.width() or window.height() >= room.height():
        window.showMaximized()
    else:
        window.show()
    if request.paths or request.example:
        QTimer.singleShot(
            0, lambda: workspace.storage.open(request, sought=sought, view=_view(region))
        )
    QTimer.singleShot(0, window.recovery.offer)
    code = QApplication.exec()
    sys.excepthook = sys.__excepthook__
    workspace.stop()
    for process in multiprocessing.active_children():
        process.terminate()  # It writes no file, and a thread is waiting for it.
    workspace.storage.close(discard=False)
    if not workspace.join(_GRACE_SECONDS):
        # A compiling kernel cannot be stopped, and tearing Python down under it can crash.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    return code


def _photograph(
    request: Request, region: tuple[int, int] | None, sought: Collection[str] | None, path: Path
) -> int:
    failures: list[Exception] = []
    # Fresh preferences: the picture is the same for everyone, and the user's own are untouched.
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(recovery=Path(folder))
        workspace.failed.connect(lambda _, error: failures.append(error))
        window = MainWindow(workspace, Preferences(Path(folder)))
        window.show()
        try:
            if request.paths or request.example:
                workspace.storage.open(request, sought=sought, view=_view(region))
            if failures:
                return _refuse(cause_of(failures[0]))
            _show_region(workspace, region)
            _select_for_picture(workspace)
            workspace.settled.emit()
            write_atomically(path, _picture(window))
        except CristaeError as error:
            return _refuse(str(error))
        finally:
            window.leave()
    return 0


def _view(region: tuple[int, int] | None) -> Span | None:
    return Span(region[0] - 1, region[1]) if region and region[0] <= region[1] else None


def _show_region(workspace: Workspace, region: tuple[int, int] | None) -> None:
    if region and workspace.study:
        workspace.viewport.show(region_span(*region, workspace.study.genome))


def _select_for_picture(workspace: Workspace) -> None:
    """The longest gene in view, so that the panels have something to show."""
    view = workspace.viewport
    seen = [gene for gene in workspace.genes if view.turns_showing(gene.span)]
    workspace.selection.choose(max(seen, key=lambda gene: len(gene.span), default=None))


def _picture(window: MainWindow) -> bytes:
    # Each pass lets one more level of nested layouts settle.
    for _ in range(4):
        QApplication.processEvents()
        # Outside an event loop, discarded tab bars would linger in the picture.
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return png_of(window.grab())


def _has_display() -> bool:
    named = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    return named or sys.platform in ("win32", "darwin")


def _report_startup(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt aborts after a fatal message, as when the display is dead or a library is missing."""
    if kind != QtMsgType.QtFatalMsg:
        print(message, file=sys.stderr)
        return
    cause = missing_libraries() or "the display cannot be reached"
    os._exit(_refuse(f"the window cannot open: {cause}. {_WITHOUT_A_WINDOW}"))


def _report_but_offscreen_noise(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    if not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)


def _refuse(cause: str) -> int:
    print(f"cristae: {cause}", file=sys.stderr, flush=True)
    return _BAD_INPUT
