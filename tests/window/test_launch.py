import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from cristae_workbench.request import Request
from cristae_workbench.window.launch import launch

_PRELUDE = """
import sys, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from cristae_workbench.request import Request
from cristae_workbench.window.launch import launch
"""


def run(script, home, **settings):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    environment |= {
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home),
        "XDG_STATE_HOME": str(home),
        **settings,
    }
    command = [sys.executable, "-c", _PRELUDE + script]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


def test_a_screenshot_shows_the_decoded_window(qapp, tmp_path):
    assert launch(Request(example=True), region=(100, 180), screenshot=tmp_path / "w.png") == 0
    picture = QImage(str(tmp_path / "w.png"))
    assert picture.width() / picture.devicePixelRatio() >= 1366


def test_a_screenshot_of_bad_input_gives_the_cause_and_no_picture(qapp, tmp_path, capsys):
    picture = tmp_path / "w.png"
    assert launch(Request((tmp_path / "none.fa",)), screenshot=picture) == 2
    assert "none.fa" in capsys.readouterr().err
    assert launch(Request(example=True), region=(1, 10**7), screenshot=picture) == 2
    assert "10,000,000 is outside" in capsys.readouterr().err
    assert not picture.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("settings", [{}, {"QT_QPA_PLATFORM": "missing"}])
def test_no_display_gives_a_message_and_no_abort(tmp_path, settings):
    done = run("sys.exit(launch(Request()))", tmp_path, **settings)
    assert done.returncode == 2
    assert "--screenshot" in done.stderr


def test_the_window_shows_before_numba_and_exits_while_a_worker_is_stuck(tmp_path):
    script = """
from cristae_workbench.state.predicting import predictor
def stuck(*_):
    print("numba" in sys.modules, any(w.isVisible() for w in windows), flush=True)
    reached.append(True)
    time.sleep(600)
predictor.prepare = stuck
application = QApplication([])
windows, reached = [], []
QTimer.singleShot(0, lambda: windows.extend(application.topLevelWidgets()))
timer = QTimer(interval=20, timeout=lambda: reached and application.closeAllWindows())
timer.start()
sys.exit(launch(Request(example=True)))
"""
    done = run(script, tmp_path, QT_QPA_PLATFORM="offscreen")
    assert (done.returncode, done.stdout) == (0, "False True\n")
