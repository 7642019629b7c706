"""What each system needs to start the window from an icon."""

import os
import plistlib
import re
import shlex
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import platformdirs

from cristae.errors import CristaeError
from cristae.formats.folders import make_folder
from cristae.formats.text import write_atomically

_ARGUMENTS = "-P -m cristae_workbench open"
_PURPOSE = "Curate mitochondrial genes"
_SHORTCUT = (
    "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK); "
    "$link.TargetPath = $env:TARGET; $link.IconLocation = $env:ICON; "
    f"$link.Arguments = '{_ARGUMENTS}'; $link.Description = '{_PURPOSE}'; $link.Save()"
)


def add_launchers(png: bytes) -> list[Path]:
    """In the menu of applications, and on the desktop if there is one. `png` is 256 pixels wide."""
    menu, icon = _places()
    _write(icon, _icon(png, icon.suffix))
    made = [menu]
    if (desktop := _on_desktop(menu)).parent.is_dir() and desktop.parent != Path.home():
        made.append(desktop)
    for path in made:
        if path.suffix == ".lnk":
            _write_shortcut(path, icon)
        elif path.suffix == ".app":
            _write_bundle(path, icon)
        else:
            _write(path, _desktop_entry(icon), runs=True)
    return made


def remove_launchers() -> list[Path]:
    """Those that there were."""
    menu, icon = _places()
    found = [path for path in (menu, _on_desktop(menu)) if path.exists()]
    for path in found:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    icon.unlink(missing_ok=True)
    return found


def _places() -> tuple[Path, Path]:
    """Of the launcher in the menu, and of its icon."""
    data = platformdirs.user_data_path()
    if sys.platform == "win32":
        programs = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs")
        return programs / "Cristae.lnk", data / "cristae/cristae.ico"
    if sys.platform == "darwin":
        return Path.home() / "Applications/Cristae.app", data / "cristae/cristae.icns"
    return data / "applications/cristae.desktop", data / "icons/hicolor/256x256/apps/cristae.png"


def _on_desktop(launcher: Path) -> Path:
    return platformdirs.user_desktop_path() / launcher.name


def _icon(png: bytes, ending: str) -> bytes:
    """Both Windows and macOS take a PNG behind a header."""
    if ending == ".ico":
        return struct.pack("<3H4B2H2I", 0, 1, 1, 0, 0, 0, 0, 1, 32, len(png), 22) + png
    if ending == ".icns":
        return struct.pack(">4sI4sI", b"icns", len(png) + 16, b"ic08", len(png) + 8) + png
    return png


def _desktop_entry(icon: Path) -> str:
    python = re.sub(r'["`$\\]', r"\\\g<0>", sys.executable).replace("%", "%%")
    entry = {
        "Type": "Application",
        "Name": "Cristae",
        "Comment": _PURPOSE,
        "Exec": f'"{python}" {_ARGUMENTS} %F',
        "Icon": str(icon),
        "Categories": "Science;Biology;",
        "StartupWMClass": "Cristae",
    }
    lines = "".join(f"{key}={value}\n" for key, value in entry.items())
    return "[Desktop Entry]\n" + lines.replace("\\", "\\\\")


def _write_bundle(path: Path, icon: Path) -> None:
    about = {
        "CFBundleName": "Cristae",
        "CFBundleExecutable": "cristae",
        "CFBundleIconFile": icon.name,
        "CFBundlePackageType": "APPL",
    }
    _write(path / "Contents/Info.plist", plistlib.dumps(about))
    _write(path / "Contents/Resources" / icon.name, icon.read_bytes())
    script = f"#!/bin/sh\nexec {shlex.quote(sys.executable)} {_ARGUMENTS}\n"
    _write(path / "Contents/MacOS/cristae", script, runs=True)


def _write_shortcut(path: Path, icon: Path) -> None:
    """Paths go by the environment, so that PowerShell reads none of them as code."""
    without_console = Path(sys.executable).with_name("pythonw.exe")
    told = {**os.environ, "LINK": str(path), "ICON": str(icon), "TARGET": str(without_console)}
    command = ["powershell", "-NoProfile", "-Command", _SHORTCUT]
    ended = subprocess.run(command, env=told, capture_output=True, text=True, check=False)
    if ended.returncode:
        raise CristaeError(f"{path} cannot be written: {ended.stderr.strip()}")


def _write(path: Path, content: str | bytes, *, runs: bool = False) -> None:
    make_folder(path.parent)
    write_atomically(path, content)
    if runs:
        path.chmod(0o755)
