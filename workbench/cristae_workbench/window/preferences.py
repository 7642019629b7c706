"""What is remembered from one run to the next."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QWidget

from cristae_workbench.remembered import settings_folder
from cristae_workbench.window.theme import APPEARANCES

MOST_RECENT_FILES = 6


class Preferences:
    """Kept in one INI file. Anything missing or damaged in it takes its default."""

    def __init__(self, folder: Path | None = None) -> None:
        self.home = folder or settings_folder()
        file = self.home / "window.ini"
        self._settings = QSettings(str(file), QSettings.Format.IniFormat)

    @property
    def appearance(self) -> str:
        stored = str(self._settings.value("appearance"))
        return stored if stored in APPEARANCES else APPEARANCES[0]

    @appearance.setter
    def appearance(self, appearance: str) -> None:
        self._settings.setValue("appearance", appearance)

    @property
    def folded(self) -> bool:
        """Whether the built-in groups of hints are folded away."""
        return self._settings.value("built_in") != "shown"

    @folded.setter
    def folded(self, folded: bool) -> None:
        self._settings.setValue("built_in", "folded" if folded else "shown")

    @property
    def recent_files(self) -> list[Path]:
        stored = self._settings.value("recent")
        # An INI file gives a list of one back as a string.
        names = stored if isinstance(stored, list) else [stored]
        return [Path(name) for name in names if name and isinstance(name, str)]

    @property
    def folder(self) -> Path:
        """Where file dialogs begin."""
        return self.recent_files[0].parent if self.recent_files else Path()

    def remember_files(self, paths: Sequence[Path]) -> None:
        files = dict.fromkeys([*(path.absolute() for path in paths), *self.recent_files])
        self._settings.setValue("recent", [str(path) for path in files][:MOST_RECENT_FILES])

    @property
    def layout(self) -> str:
        """The panels and the tracks, as `MainWindow.layout_state` has them."""
        return str(self._settings.value("layout", ""))

    def save_layout(self, window: QWidget, layout: str) -> None:
        self._settings.setValue("geometry", window.saveGeometry())
        self._settings.setValue("layout", layout)
        self._settings.sync()

    def restore_geometry(self, window: QWidget) -> None:
        if isinstance(geometry := self._settings.value("geometry"), QByteArray):
            window.restoreGeometry(geometry)
