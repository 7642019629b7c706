"""Edits and changes of the bonuses, as steps that can be undone."""

from collections.abc import Callable
from dataclasses import replace

from cristae.curation import Change, Document, edits
from cristae.errors import CristaeError, EditError
from cristae.hints import Bonuses, Scale
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.predicting.study import bonus_change_text
from cristae_workbench.state.shown import Shown


class Journal:
    """Enters each step in the shown record's history, and has the prediction follow it."""

    def __init__(self, shown: Shown, predictor: Predictor) -> None:
        self._shown, self._predictor = shown, predictor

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
        before = history.document
        if history.apply(change, gesture) is not before:
            self._predictor.follow(change.subject, gesture)
            self._shown.told.emit(f"Done: {change.name}")
        return True

    def undo(self) -> None:
        if self._shown.history and self._shown.history.done:
            step = self._shown.history.undo()
            self._predictor.follow(step.subject)
            self._shown.told.emit(f"Undone: {step.name}")

    def redo(self) -> None:
        if self._shown.history and self._shown.history.undone:
            step = self._shown.history.redo()
            self._predictor.follow(step.subject)
            self._shown.told.emit(f"Redone: {step.name}")

    def tune(self, bonuses: Bonuses, gesture: object = None) -> None:
        """Decode again. Changes that share a `gesture`, such as one drag, are one step."""
        study, history, before = self._shown.study, self._shown.history, self._shown.bonuses
        if study and history and bonuses != before:
            latest, title = history.document, bonus_change_text(before, bonuses)
            if latest.genome.sequence != study.genome.sequence:
                # The hints on screen are not where the document now has them.
                bonuses = replace(bonuses, weights=latest.bonuses.weights)
            usual = study.analysis.lattice.defaults
            history.apply(edits.set_bonuses(latest, bonuses, usual, title), gesture)
            self._predictor.follow(None, gesture)

    def choose_scale(self, scale: Scale) -> None:
        self.tune(replace(self._shown.bonuses, scale=scale))

    def reset_bonuses(self) -> None:
        if self._shown.study:
            self.tune(self._shown.study.defaults)
