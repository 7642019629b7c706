"""Edits and changes of the bonuses, as steps that can be undone."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from cristae.curation import Change, Document, edits
from cristae.curation.genome_set.bonus_shift import BonusShift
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
        self._from_afar: set[tuple[int, int, str]] = set()
        """The shown record, the changed one and the name of each step that was made in another
        genome's row. Undo stays where such a step was made."""
        self.tunes_all = True
        """Whether a bonus changes in every genome, and not only in the shown one."""
        self.reach_changed: Event[[]] = Event()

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

    def perform_everywhere(
        self, edit: Callable[[Document], Change], but: Collection[int] = ()
    ) -> None:
        """In every genome as one step, or if one refuses it, in none. It names no position.

        `but` has the indices of those that are left alone.
        """
        changes = {}
        for index, document in enumerate(self._documents):
            if index in but:
                continue
            try:
                change = edit(document)
            except CristaeError as error:
                self._shown.refused.emit(f"{titles_of(self._documents)[index]}: {error}")
                return
            if change.document != document:
                changes[index] = change
        if changes:
            self.enter(_with_count(changes))
        else:
            self._shown.told.emit("Every genome is so already")

    def enter(self, changes: Mapping[int, Change], gesture: object = None) -> None:
        """Changes of any records, by their indices, as one step. The first names it."""
        if self._shown.project and self._shown.project.apply(changes, gesture):
            if step := self._elsewhere(changes):
                self._from_afar.add(step)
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
        if (step := self._elsewhere(changes)) and step not in self._from_afar:
            self.stepped_elsewhere.emit(*changes)

    def _elsewhere(self, changes: Mapping[int, Change]) -> tuple[int, int, str] | None:
        here, (index, change) = self._shown.record_index, next(iter(changes.items()))
        return (here, index, change.name) if len(changes) == 1 and index != here else None

    def _follow(self, verb: str, changes: Mapping[int, Change], gesture: object = None) -> None:
        own = changes.get(self._shown.record_index)
        self._predictor.follow(own.subject if own else None, gesture)
        self._shown.told.emit(f"{verb}: {self.name_of(changes)}")

    def tune(
        self, bonuses: Bonuses, gesture: object = None, *, imposed: Collection[str] = ()
    ) -> None:
        """Decode again. Changes that share a `gesture`, such as one drag, are one step.

        The other genomes take what has changed, but for the weights of single hints. They also
        take the `imposed` groups and their scale, even if the shown genome has those already.
        """
        shown = self._shown
        study, latest, before = shown.study, shown.latest, shown.bonuses
        if not (shown.project and study and latest and (bonuses != before or imposed)):
            return
        title, usual = bonus_change_text(before, bonuses), study.analysis.lattice.defaults
        if latest.genome.sequence != study.genome.sequence:
            # The hints on screen are not where the document now has them.
            bonuses = replace(bonuses, weights=latest.bonuses.weights)
        changes = {shown.record_index: edits.set_bonuses(latest, bonuses, usual, title)}
        shift = BonusShift.between(before, bonuses, usual, imposed, latest)
        for index, other in enumerate(self._documents if self.tunes_all else ()):
            if index not in changes and (new := shift.of(other)) != other.bonuses:
                changes[index] = Change(title, replace(other, bonuses=new))
        shown.project.apply(_with_count(changes), gesture)
        self._predictor.follow(None, gesture)

    def choose_reach(self, *, tunes_all: bool) -> None:
        self.tunes_all = tunes_all
        self.reach_changed.emit()

    def choose_scale(self, scale: Scale) -> None:
        self.tune(replace(self._shown.bonuses, scale=scale))

    def impose(self, bonuses: Bonuses) -> None:
        """A preset: every bonus, switch and the scale, in each genome that is tuned."""
        self.tune(bonuses, imposed=bonuses.groups)

    def reset_bonuses(self) -> None:
        if self._shown.study:
            self.impose(self._shown.study.defaults)

    @property
    def _documents(self) -> tuple[Document, ...]:
        return self._shown.project.documents if self._shown.project else ()


def _with_count(changes: Mapping[int, Change]) -> Mapping[int, Change]:
    """Each named with the number of genomes, if there are several."""
    where = f", in {len(changes):,} genomes" if len(changes) > 1 else ""
    return {index: each._replace(name=each.name + where) for index, each in changes.items()}
