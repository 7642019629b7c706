"""An open project: its documents with their histories, its file and its autosave."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from cristae.curation.choices import Choices
from cristae.curation.contigs import linked
from cristae.curation.document import Change, Document
from cristae.curation.following import Following
from cristae.curation.history import History, HistoryStep, next_moment
from cristae.curation.project_file import (
    MALFORMED,
    Contents,
    Origin,
    pack_project,
    project_bytes,
    unpack_project,
)
from cristae.curation.project_history import STEPS, pack_histories, unpack_histories
from cristae.curation.project_predictions import (
    PackedPrediction,
    attach_predictions,
    attached_predictions,
)
from cristae.curation.project_view import View, attach_view, attached_view
from cristae.curation.recovery import Autosave, Leftover, recovery_folder
from cristae.errors import CristaeError, EditError, ProjectConflictError
from cristae.formats.text import FilePath, write_atomically
from cristae.locks import acquire

_PATIENCE = 10.0
"""Seconds to wait for another window to finish its save."""


class Project:
    """One thread edits `histories`; `autosave` may be called from any.

    A failure to write raises a CristaeError and leaves the documents and the old file as they were.
    `view` and `predictions` are saved with the work, but a change of them is none. `losses` says
    what the opened file had that could not be read.
    """

    def __init__(self, documents: Iterable[Document], *, recovery: Path | None = None) -> None:
        self.histories = [History(document) for document in documents]
        self.view = View()
        self.predictions: dict[History, PackedPrediction] = {}
        self.losses: list[str] = []
        self._following = Following()
        self._chosen: set[History] = set()
        self._folder = recovery or recovery_folder()
        self._autosave = Autosave(self._folder)
        self._origin: Origin | None = None
        # What was only opened from its inputs is no work that could be lost.
        self._saved = {history: history.document for history in self.histories}
        self._autosaved: Contents | None = None
        self._closed = False
        self._writing = threading.Lock()
        self.link()

    @classmethod
    def open(cls, path: FilePath, *, recovery: Path | None = None) -> "Project":
        data = project_bytes(path)
        contents = unpack_project(data, path)
        project = cls(contents.documents, recovery=recovery)
        project._resume(contents.attached)
        project._origin = Origin(os.path.realpath(path), _digest(data))
        return project

    @classmethod
    def recover(cls, leftover: Leftover) -> "Project":
        """The work as it was autosaved. It stays recoverable until it is saved or discarded."""
        autosave = Autosave.taken_over(leftover.file)
        try:
            contents = unpack_project(project_bytes(leftover.file), leftover.file)
        except CristaeError:
            autosave.end(keep=True)
            raise
        project = cls(contents.documents, recovery=leftover.file.parent)
        project._resume(contents.attached)
        project._autosave, project._autosaved = autosave, contents
        project._origin, project._saved = contents.origin, {}
        return project

    @property
    def documents(self) -> tuple[Document, ...]:
        return tuple(history.document for history in self.histories)

    @property
    def path(self) -> Path | None:
        return Path(self._origin.path) if self._origin else None

    @property
    def modified(self) -> bool:
        """Whether closing now would lose work. Undoing back to the last save clears it."""
        return self.documents != tuple(self._saved.values())

    def add(self, document: Document) -> History:
        self.histories.append(History(document))
        return self.histories[-1]

    def remove(self, indices: Iterable[int]) -> None:
        """Take these genomes out, with their share of each step. It cannot be undone."""
        gone = {self.histories[index] for index in indices}
        if len(gone) == len(self.histories):
            raise EditError("a project needs a genome, so the last one cannot be removed")
        self.histories = [each for each in self.histories if each not in gone]
        self.predictions = {h: kept for h, kept in self.predictions.items() if h not in gone}
        self.link()

    def apply(self, changes: Mapping[int, Change], gesture: object = None) -> bool:
        """One step for `undo`, with a change for each of these indices. Tells if any changed."""
        before, moment = self.documents, next_moment()
        for index, change in changes.items():
            self.histories[index].apply(change, gesture, moment=moment)
        kept = [h for h, old in zip(self.histories, before, strict=True) if h.document is old]
        if len(kept) == len(self.histories):
            return False
        for history in kept:
            history.end_here()
        return True

    @property
    def to_undo(self) -> dict[int, Change]:
        """The newest step of the whole project: its change of each document, by index."""
        return _at_one_moment([each.to_undo for each in self.histories], max)

    @property
    def to_redo(self) -> dict[int, Change]:
        return _at_one_moment([each.to_redo for each in self.histories], min)

    def undo(self) -> dict[int, Change]:
        """Take `to_undo` back, and give it."""
        return {index: self.histories[index].undo() for index in self.to_undo}

    def redo(self) -> dict[int, Change]:
        return {index: self.histories[index].redo() for index in self.to_redo}

    def amend(self, index: int, fill: Callable[[Document], Document]) -> None:
        """Fill in what is no work of the curator's, such as `with_choices`. It needs no saving."""
        with self._writing:
            history = self.histories[index]
            history.amend(fill)
            if history in self._saved:
                self._saved[history] = fill(self._saved[history])

    def choose(self, history: History, choices: Choices) -> None:
        """Amend a document with what its first analysis chose. Later ones change nothing."""
        if history in self._chosen:
            return
        self._chosen.add(history)
        nuclear = history.document.genome.nuclear

        def fill(state: Document) -> Document:
            # A reopened history may have states from before the genome was made nuclear.
            return choices.fill(state) if state.genome.nuclear == nuclear else state

        self.amend(self.histories.index(history), fill)

    def has_chosen(self, history: History) -> bool:
        return history in self._chosen

    def keep(self, history: History, prediction: PackedPrediction | None) -> None:
        """The prediction to save with that document, unless it has been removed meanwhile."""
        if prediction and history in self.histories:
            self.predictions[history] = prediction

    def link(self) -> None:
        """After an edit, let each document know of the others: their bases and accepted genes."""
        documents = self.documents
        for index, new in enumerate(linked(documents)):
            if new is not documents[index]:
                self.amend(index, partial(replace, contigs=new.contigs))
        following = self._following.filled(self.documents)
        for history, new in zip(self.histories, following, strict=True):
            history.refresh(new)

    def save(self, path: FilePath | None = None, *, overwrite: bool = False) -> None:
        """Save to the project's file, or to another that then becomes its file.

        Unless `overwrite`, raises ProjectConflictError if the file there is not the one that this
        project last read or wrote.
        """
        if (path := path or self.path) is None:
            raise EditError("the project has no file yet; choose where to save it")
        if not self.histories:
            raise EditError("the project has no genome to save")
        contents = self._contents(None)
        target, data = Path(os.path.realpath(path)), pack_project(contents)
        with self._writing, self._turn():
            if not overwrite:
                self._require_own(target, data)
            write_atomically(target, data)
            _flush_folder(target.parent)
            self._origin = Origin(str(target), _digest(data))
            self._saved = dict(zip(self.histories, contents.documents, strict=True))
            self._autosave.clear()
            self._autosaved = None

    def autosave(self) -> None:
        """Keep unsaved work where `leftovers` will find it. Does nothing if nothing changed."""
        with self._writing:
            if self._closed:
                return
            contents = self._contents(self._origin) if self.modified and self.histories else None
            if contents is None:
                self._autosave.clear()
            elif contents != self._autosaved:
                self._autosave.write(contents)
            self._autosaved = contents

    def close(self, *, discard: bool = False) -> None:
        """Unsaved work stays recoverable, unless the user has chosen to discard it."""
        if not discard:
            self.autosave()
        self._end(keep=not discard)

    def release(self) -> None:
        """Close without writing anything. An autosave that is there stays recoverable."""
        self._end(keep=True)

    def _resume(self, attached: Mapping[str, bytes]) -> None:
        """A lost view or prediction is no lost work, so only that of the steps is told."""
        documents = self.documents
        try:
            if STEPS in attached:
                self.histories = unpack_histories(documents, attached)
                self._saved = dict(zip(self.histories, documents, strict=True))
        except MALFORMED:
            self.losses.append("the project's steps of Undo are damaged; all else is as saved")
        with suppress(*MALFORMED):
            self.view = attached_view(attached, len(documents))
        with suppress(*MALFORMED):
            packed = attached_predictions(attached)
            self.predictions = {self.histories[index]: packed[index] for index in packed}

    def _contents(self, origin: Origin | None) -> Contents:
        """Another thread may be editing, so each history is looked at once."""
        histories = list(self.histories)
        states = [each.states for each in histories]
        attached = attach_view(self.view) | pack_histories(
            states, [each.forgotten_edits for each in histories]
        )
        attached |= attach_predictions(list(map(self.predictions.get, histories)))
        return Contents(tuple(steps[at].change.document for steps, at in states), origin, attached)

    def _end(self, *, keep: bool) -> None:
        with self._writing:
            self._closed = True
            self._autosave.end(keep=keep)

    def _require_own(self, target: Path, data: bytes) -> None:
        if not os.path.isfile(target):  # noqa: PTH113  Path.is_file raises in a closed folder.
            return
        there = Origin(str(target), _digest(project_bytes(target)))
        if there == self._origin or there.digest == _digest(data):
            return
        if target == self.path:
            raise ProjectConflictError(
                f"{target} has changed since it was opened here, perhaps in another window. "
                "Save under another name to keep both, or overwrite it"
            )
        raise ProjectConflictError(f"{target} exists already")

    def _turn(self) -> AbstractContextManager[object]:
        """Keeps another window's save from coming between the look at the file and the write."""
        try:
            lock = acquire(self._folder / "saving.lock", _PATIENCE)
        except OSError:
            return nullcontext()  # A broken recovery folder must not prevent a save elsewhere.
        if lock is None:
            raise CristaeError("another window is still saving; try again")
        return lock


def _at_one_moment(
    steps: list[HistoryStep | None], choose: Callable[..., int]
) -> dict[int, Change]:
    moment = choose((step.moment for step in steps if step), default=0)
    return {n: step.change for n, step in enumerate(steps) if step and step.moment == moment}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _flush_folder(folder: Path) -> None:
    """The rename must reach the disk before the autosave goes. Windows cannot, and need not."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
