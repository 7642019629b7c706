"""Loading and saving the bonuses as a preset."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from cristae.errors import CristaeError
from cristae.formats.evidence.bonuses import Preset, format_preset, read_preset
from cristae.formats.text import write_atomically
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import show_warnings
from cristae_workbench.window.dialogs.paths import PathChooser

PRESET_SUFFIX = ".bonuses"


def save_preset(space: Workspace, chooser: PathChooser) -> None:
    def write(path: Path) -> str:
        write_atomically(path, format_preset(Preset.of(space.bonuses)))
        return "the bonuses"

    chooser.save_file("Bonuses", PRESET_SUFFIX, write)


def ask_for_preset(window: QWidget, space: Workspace, chooser: PathChooser) -> None:
    if path := chooser.one("Load bonuses", f"Bonuses (*{PRESET_SUFFIX})"):
        load_preset(window, space, path)


def load_preset(window: QWidget, space: Workspace, path: Path) -> None:
    try:
        if (study := space.study) is None:
            raise CristaeError(f"{path}: bonuses need a genome; open that first")
        preset, lattice = read_preset(path), study.analysis.lattice
    except CristaeError as error:
        space.failed.emit(f"Loading {path.name}", error)
        return
    space.journal.impose(preset.over(study.defaults, lattice.hints))
    idle = [group for group in preset.groups if group not in study.defaults.groups]
    notes = [f"no hint is in the group {group!r}" for group in idle]
    if notes := notes + preset.unmatched(lattice.hints):
        show_warnings(window, f"Not all of {path.name} applies here", notes)
