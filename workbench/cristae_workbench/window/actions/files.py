"""Asking the user for files, and passing them to the workspace."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMainWindow

from cristae.curation.project_file import SUFFIX
from cristae.errors import CristaeError
from cristae.formats.evidence.bonuses import Preset, format_preset, read_preset
from cristae.formats.text import write_atomically
from cristae_workbench.request import Request
from cristae_workbench.state.files.dropped import (
    ALIGNMENTS,
    PROTEINS,
    TREES,
    sort_dropped,
    sort_relatives,
)
from cristae_workbench.state.predicting.training import train
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.saving import Saving
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.dialogs.messages import Answer, ask, show_warnings
from cristae_workbench.window.preferences import Preferences
from cristae_workbench.window.widgets.figures import Figure

_PRESET = ".bonuses"
_NO_PROTEINS = (
    "only mitochondrial genes are aligned to proteins here; for nuclear ones, load the output of "
    "miniprot or exonerate as hints"
)
_ANY = "All files (*)"
_SEQUENCES = "*.fa *.fasta *.fna *.fas *.fsa *.gb *.gbk *.gbff *.embl *.gff *.gff3 *.gz"
_ANNOTATIONS = f"Annotations (*.gff *.gff3 *.gb *.gbk *.gbff *.gz);;{_ANY}"


class FileCommands:
    """Whatever replaces the open project first asks about unsaved work."""

    def __init__(
        self, window: QMainWindow, workspace: Workspace, preferences: Preferences, saving: Saving
    ) -> None:
        self._window, self._workspace, self._preferences = window, workspace, preferences
        self._saving, self._trainer = saving, workspace.add_worker()
        self._sorter = workspace.add_worker()

    def open(self, *paths: Path) -> None:
        self._open(Request(paths=paths))

    def open_example(self) -> None:
        self._open(Request(example=True))

    def ask_for_genomes(self, *, bare: bool = False) -> None:
        kinds = (
            f"Genomes ({_SEQUENCES})" if bare else f"Projects and genomes (*{SUFFIX} {_SEQUENCES})"
        )
        title = "Choose the new project's genome" if bare else "Open a project or genomes"
        if paths := self._ask_for_several(title, f"{kinds};;{_ANY}"):
            self._open(Request(paths=tuple(paths)), bare=bare)

    def ask_for_accession(self) -> None:
        self._saving.before_leaving(partial(forms.ask_for_accession, self._window, self._workspace))

    def _open(self, request: Request, *, bare: bool = False) -> None:
        self._saving.before_leaving(partial(self._workspace.storage.open, request, bare=bare))

    def ask_for_hints(self) -> None:
        if paths := self._ask_for_several("Load hints", _ANY):
            self._workspace.storage.attach(paths)

    def ask_for_reference(self) -> None:
        if path := self._ask_for_one("Load a reference", _ANNOTATIONS):
            self._workspace.storage.attach(reference=path)

    def ask_for_model(self) -> None:
        if path := self._ask_for_one("Use a model file", f"Models (*.model);;{_ANY}"):
            self._workspace.steering.choose_model(str(path))

    def ask_for_more(self) -> None:
        if paths := self._ask_for_several("Add genomes", f"Genomes ({_SEQUENCES});;{_ANY}"):
            self._workspace.storage.add(paths)

    def ask_for_proteins(self) -> None:
        self._workspace.unless_nuclear(self._ask_for_proteins, _NO_PROTEINS)

    def _ask_for_proteins(self) -> None:
        kinds = f"Proteins and records (*{' *'.join(PROTEINS)} {_SEQUENCES});;{_ANY}"
        if paths := self._ask_for_several("Load proteins", kinds):
            self._workspace.storage.add_proteins(paths)

    def ask_for_relatives(self, *, aligned: bool = False) -> None:
        what = "an alignment" if aligned else "related genomes"
        endings = " *".join((*ALIGNMENTS * aligned, *TREES))
        kinds = f"Sequences and trees ({_SEQUENCES} *{endings});;{_ANY}"
        if paths := self._ask_for_several(f"Load {what}, with the tree if there is one", kinds):
            sort = partial(sort_relatives, paths, aligned=aligned)
            self._workspace.storage.add_relatives(_loading(paths), sort)

    def ask_for_training(self) -> None:
        kinds = f"Projects (*{SUFFIX});;{_ANNOTATIONS}"
        if not (sources := self._ask_for_several("Choose the projects to train on", kinds)):
            return
        suggestion = str(self._preferences.folder / "mine.model")
        name, _ = QFileDialog.getSaveFileName(
            self._window, "Save the model", suggestion, f"Models (*.model);;{_ANY}"
        )

        def finish(provenance: str) -> None:
            news = f"Saved the model to {name}: {provenance}"
            self._workspace.told.emit(news)
            if self._workspace.study:
                use = partial(self._workspace.steering.choose_model, name)
                ask(self._window, f"{news}.", Answer("&Use it", "Predict this record with it", use))

        if name:
            self._trainer.submit("Training a model", partial(train, sources, Path(name)), finish)

    def take_dropped(
        self, paths: Sequence[Path], *, as_proteins: bool = False, as_hints: bool = False
    ) -> None:
        """Evidence and a reference join the genome beside them, or else the open one."""
        if len(paths) == 1 and paths[0].suffix.lower() == _PRESET:
            self._load_bonuses(paths[0])
            return
        title = _loading(paths)
        sort = partial(sort_dropped, paths, as_proteins=as_proteins, as_hints=as_hints)
        self._sorter.submit(title, lambda _: sort(), partial(self._take_sorted, title))

    def _take_sorted(self, title: str, request: Request) -> None:
        storage = self._workspace.storage
        if request.paths and request.tree and not request.alignment and self._workspace.study:
            # Genomes that come with a tree are the open one's relatives.
            request = replace(request, paths=(), relative_paths=request.paths)
        if request.paths:
            self._open(request)
        elif self._workspace.study:
            if request.protein_paths:
                add = partial(storage.add_proteins, request.protein_paths)
                self._workspace.unless_nuclear(add, _NO_PROTEINS)
            if request.phylogeny_paths:
                storage.add_relatives(title, lambda: request)
            if request.hint_paths or request.reference:
                storage.attach(request.hint_paths, request.reference)
        elif request.reference:
            self._open(replace(request, paths=(request.reference,), reference=None))
        else:
            kinds = {
                "hints": request.hint_paths,
                "proteins": request.protein_paths,
                "relatives": request.phylogeny_paths,
            }
            what, path = next((kind, paths[0]) for kind, paths in kinds.items() if paths)
            cause = CristaeError(f"{path}: {what} need a genome; open that first")
            self._workspace.failed.emit(title, cause)

    def save_bonuses(self) -> None:
        def write(path: Path) -> str:
            write_atomically(path, format_preset(Preset.of(self._workspace.bonuses)))
            return "the bonuses"

        self._saving.save_file("Bonuses", _PRESET, write)

    def save_picture(self, view: str, figure: Figure, suffix: str) -> None:
        """In the format of `suffix`, unless the name that is typed ends in the other."""

        def write(path: Path) -> str:
            ending = path.suffix.lower() if path.suffix.lower() in (".svg", ".png") else suffix
            write_atomically(path, figure.svg(view) if ending == ".svg" else figure.png())
            return "the picture"

        infix = re.sub(r"\W+", "-", view.lower()).strip("-")
        self._saving.save_file("Picture", f".{infix}{suffix}", write)

    def ask_for_bonuses(self) -> None:
        if path := self._ask_for_one("Load bonuses", f"Bonuses (*{_PRESET});;{_ANY}"):
            self._load_bonuses(path)

    def _load_bonuses(self, path: Path) -> None:
        try:
            if (study := self._workspace.study) is None:
                raise CristaeError(f"{path}: bonuses need a genome; open that first")
            preset, lattice = read_preset(path), study.analysis.lattice
        except CristaeError as error:
            self._workspace.failed.emit(f"Loading {path.name}", error)
            return
        self._workspace.tune(preset.over(study.defaults, lattice.hints))
        idle = [group for group in preset.groups if group not in study.defaults.groups]
        notes = [f"no hint is in the group {group!r}" for group in idle]
        if notes := notes + preset.unmatched(lattice.hints):
            show_warnings(self._window, f"Not all of {path.name} applies here", notes)

    def _ask_for_several(self, title: str, filters: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(
            self._window, title, str(self._preferences.folder), filters
        )
        return [Path(name) for name in names]

    def _ask_for_one(self, title: str, filters: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, title, str(self._preferences.folder), filters
        )
        return Path(name) if name else None


def _loading(paths: Sequence[Path]) -> str:
    return f"Loading {', '.join(path.name for path in paths)}"
