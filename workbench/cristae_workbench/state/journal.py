"""Edits and changes of the bonuses, as steps that can be undone."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from cristae.curation import Change, Document, edits
from cristae.curation.genome_set.titles import titles_of
from cristae.errors import CristaeError, EditError
from cristae.hints import Bonuses, Scale
from cristae_workbench.state.events import Event
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.predicting.study import bonus_change_text
from cristae_workbench.state.shown import Shown


class Journal:
    """Enters each step in the project's history, and has the prediction follow it."""

    def __init__(self, shown: Shown, predictor: Predictor) -> None:
        self._shown, self._predictor = shown, predictor
        self.stepped_elsewhere: Event[[int]] = Event()
        """Undo or Redo has changed only the record with this index, which is not the shown one."""

    def perform(
        self, edit: Callable[[Document], Change], gesture: object = None, *, placed: bool = True
    ) -> bool:
        """Make an edit, or say why not. One that is not `placed` names no position on screen."""
        if not (history := self._shown.history):
            return False
        try:
            if placed and history.document is not self._shown.document:
                raise EditError("the genome is being analysed; wait for that, or cancel it")
            change = edit(history.document)
        except CristaeError as error:
            self._shown.refused.emit(str(error))
            return False
        self.enter({self._shown.record_index: change}, gesture)
        return True

    def enter(self, changes: Mapping[int, Change], gesture: object = None) -> None:
        """Changes of any records, by their indices, as one step. The first names it."""
        if self._shown.project and self._shown.project.apply(changes, gesture):
            self._follow("Done", changes, gesture)

    def undo(self) -> None:
        """The project's newest step, in whichever records it was."""
        if self._shown.project and (changes := self._shown.project.undo()):
            self._retrace("Undone", changes)

    def redo(self) -> None:
        if self._shown.project and (changes := self._shown.project.redo()):
            self._retrace("Redone", changes)

    def name_of(self, changes: Mapping[int, Change]) -> str:
        """That of a step, with its genome if that is one other than the shown."""
        if not (changes and self._shown.project):
            return ""
        index, change = next(iter(changes.items()))
        if len(changes) > 1 or index == self._shown.record_index:
            return change.name
        return f"{change.name}, in {titles_of(self._shown.project.documents)[index]}"

    def _retrace(self, verb: str, changes: Mapping[int, Change]) -> None:
        self._follow(verb, changes)
        if len(changes) == 1 and self._shown.record_index not in changes:
            self.stepped_elsewhere.emit(*changes)

    def _follow(self, verb: str, changes: Mapping[int, Change], gesture: object = None) -> None:
        own = changes.get(self._shown.record_index)
        self._predictor.follow(own.subject if own else None, gesture)
        self._shown.told.emit(f"{verb}: {self.name_of(changes)}")

    def tune(self, bonuses: Bonuses, gesture: object = None) -> None:
        """Decode again. Changes that share a `gesture`, such as one drag, are one step."""
        study, history, before = self._shown.study, self._shown.history, self._shown.bonuses
        if study and history and bonuses != before:
            latest, title = history.document, bonus_change_text(before, bonuses)
            if latest.genome.sequence != study.genome.sequence:
                # The hints on screen are not where the document now has them.
                bonuses = replace(bonuses, weights=latest.bonuses.weights)
            usual = study.analysis.lattice.defaults
            change = edits.set_bonuses(latest, bonuses, usual, title)
            assert self._shown.project
            self._shown.project.apply({self._shown.record_index: change}, gesture)
            self._predictor.follow(None, gesture)

    def choose_scale(self, scale: Scale) -> None:
        self.tune(replace(self._shown.bonuses, scale=scale))

    def reset_bonuses(self) -> None:
        if self._shown.study:
            self.tune(self._shown.study.defaults)
