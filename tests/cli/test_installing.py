import configparser
import ctypes
import os
import plistlib
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from cristae.errors import CristaeError
from cristae_workbench import launchers, system_libraries
from cristae_workbench.window.widgets.emblem import emblem_png

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="of Linux's desktops")


@pytest.fixture
def home(tmp_path, monkeypatch):
    (tmp_path / "Desktop").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_DESKTOP_DIR", "DISPLAY":
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def launcher(*arguments):
    command = [sys.executable, "-m", "cristae_workbench", "launcher", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr


def entry(path):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(path)
    return parser["Desktop Entry"]


def test_a_launcher_is_added_without_a_display_and_removed(home):
    paths = home / ".local/share/applications/cristae.desktop", home / "Desktop/cristae.desktop"
    said = launcher()
    for path in paths:
        assert f"Added {path}" in said
        assert os.access(path, os.X_OK)
        assert entry(path)["Exec"] == f'"{sys.executable}" -P -m cristae_workbench open %F'
        with Image.open(entry(path)["Icon"]) as icon:
            assert (icon.getpixel((0, 0))[3], icon.getpixel((128, 128))[3]) == (0, 255)
    assert launcher("--remove").count("Removed") == 2
    assert [path for path in home.rglob("*cristae*") if path.is_file()] == []
    assert "no launcher" in launcher("--remove")


def test_the_path_of_python_stays_text(home, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/my $HOME/100%/python")
    made = launchers.add_launchers(emblem_png())
    assert entry(made[0])["Exec"].startswith(r'"/my \\$HOME/100%%/python" ')


def test_a_bundle_for_macos_starts_this_python(home, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    contents = launchers.add_launchers(emblem_png())[0] / "Contents"
    monkeypatch.setattr(sys, "platform", "linux")
    about = plistlib.loads((contents / "Info.plist").read_bytes())
    assert sys.executable in (contents / "MacOS" / about["CFBundleExecutable"]).read_text()
    with Image.open(contents / "Resources" / about["CFBundleIconFile"]) as icon:
        assert (icon.format, icon.convert("RGBA").size) == ("ICNS", (256, 256))


def test_the_icon_for_windows_can_be_read(tmp_path):
    (path := tmp_path / "a.ico").write_bytes(launchers._icon(emblem_png(), ".ico"))
    with Image.open(path) as icon:
        assert (icon.format, icon.convert("RGBA").size) == ("ICO", (256, 256))


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "`sudo apt-get install libegl1 libxcb-cursor0`"),
        ("dnf", "`sudo dnf install libglvnd-egl xcb-util-cursor`"),
        ("zypper", "lacks libEGL.so.1, libxcb-cursor.so.0, which Qt needs$"),
    ],
)
def test_the_packages_that_qt_lacks_are_named(monkeypatch, manager, advice):
    def load(name):
        if name in ("libEGL.so.1", "libxcb-cursor.so.0"):
            raise OSError

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)
    with pytest.raises(CristaeError, match=advice), system_libraries.importing_qt():
        raise ImportError
