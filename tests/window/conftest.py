import gc
import os
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from cristae.curation import prediction
from cristae.formats.records import read_records
from cristae.formats.writing import write
from cristae.genome.clade import general_clade
from cristae_workbench.request import EXAMPLE, Request, load
from cristae_workbench.state.predicting import predictor, study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.main_window import MainWindow
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.threads import Courier
from support import curating

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def example():
    return read_records(EXAMPLE)[0].genome


@pytest.fixture(scope="session")
def plain_gene():
    """The example's longest conserved gene that has no intron."""
    genes = load(Request(example=True))[0].reference
    plain = (gene for gene in genes if gene.name in general_clade() and not gene.introns)
    # rps3 varies so much that a model may miss it in a fragment.
    plain = (gene for gene in plain if gene.name != "rps3")
    return max(plain, key=lambda gene: gene.coding_length)


@pytest.fixture(scope="session")
def analyses():
    return {}


@pytest.fixture(autouse=True)
def each_analysis_once(monkeypatch, analyses):
    """The real engine runs, but only once for the same inputs."""

    real = prediction.analyse

    def analyse(document, earlier=None, *more):
        genome = document.genome
        key = genome.sequence, genome.circular, genome.code, document.model, document.sought
        analyses[key] = real(document, analyses.get(key, earlier), *more)
        return analyses[key]

    monkeypatch.setattr(prediction, "analyse", analyse)


@pytest.fixture
def new_window(qtbot, tmp_path):
    windows = []

    def make(*, threaded=False):
        space = Workspace(Courier().post if threaded else None, tmp_path / "recovery")
        window = MainWindow(space, Preferences(tmp_path / "settings"))
        windows.append(window)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    # As in the real window, no worker's thread may be the one to collect Qt's objects.
    gc.disable()
    yield make
    for window in windows:
        window.leave()
        assert window.workspace.join(60)
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()


@pytest.fixture
def window(new_window, qtbot):
    """With the example open, and all work done at once."""
    window = new_window()
    window.welcome.example.click()
    qtbot.wait(10)
    return window


@pytest.fixture
def live_window(window, new_window, qtbot):
    """With the example open and real worker threads. `window` has compiled the kernels."""
    window.close()
    live = new_window(threaded=True)
    live.welcome.example.click()
    qtbot.waitUntil(lambda: live.workspace.study is not None, timeout=30_000)
    qtbot.waitUntil(lambda: all(map(live.workspace.tuner.chart, live.workspace.study.own_groups)))
    qtbot.waitUntil(lambda: live.workspace.activity is None)
    return live


@pytest.fixture
def pick(monkeypatch):
    """Choose a menu's action by its title, and answer its file dialog with a path."""

    def run(window, title, path):
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        (chosen,) = (each for each in window.menus.by_id.values() if each.iconText() == title)
        chosen.trigger()

    return run


@pytest.fixture
def track():
    """A window's track by its title. One that is a menu entry away is shown first."""

    def find(window, title):
        browser = window.browser
        found = next(each for each in (*browser.tracks, *browser.lanes) if each.title == title)
        if found.optional:
            browser.order.show(found.key, True)
        return found

    return find


@pytest.fixture
def messages():
    return lambda window: [box for box in window.findChildren(QMessageBox) if box.isVisible()]


class Gate:
    """Holds each decode until it is opened, and notes the bonuses that were decoded."""

    def __init__(self):
        self.reached, self.opened, self.passed = threading.Event(), threading.Event(), []


@pytest.fixture
def gate(live_window, monkeypatch):
    gate = Gate()

    def predict(opened, document, *more):
        gate.reached.set()
        gate.opened.wait(20)
        gate.passed.append(opened.bonuses_of(document))
        return study.decode(opened, document, *more)

    monkeypatch.setattr(predictor, "decode", predict)
    yield gate
    gate.opened.set()


@pytest.fixture
def open_ring(new_window, pick, tmp_path, qtbot):
    """Opens the annotated circle that is built base by base, as a `View` has it."""

    def run(view=None):
        write([(view.document if view else curating.document()).record()], tmp_path / "r.gb")
        window = new_window()
        pick(window, "Open", tmp_path / "r.gb")
        qtbot.wait(10)
        return window

    return run


@pytest.fixture
def ring(open_ring):
    return open_ring()
