"""What is left to review in the whole project, the worst first. A worker keeps it fresh."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cristae.curation import Status
from cristae.curation.edits.features import accept_absence
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.genome_set.members import GenomeSet, Members
from cristae_workbench.state.genome_set.relatives import LoadedRelatives
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.review.matching import Matching
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.questions import GeneQuestion
    from cristae.curation.genome_set.review import QueueItem, ReviewedFamily, SetReview

_GROWTH = 2
"""While genomes are being predicted, each touches every family. So the queue waits until there
are this many times as many, and its work stays a small share of theirs."""


class _Inputs(NamedTuple):
    members: Members
    relatives: Members


class ReviewQueue(Derived[_Inputs, "SetReview"]):
    """`result` may be an edit behind."""

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        selection: Selection,
        annotations: RecordAnnotations,
        genome_set: GenomeSet,
        storage: Storage,
        journal: Journal,
        editor: Editor,
        matching: Matching,
    ) -> None:
        super().__init__(workers.add(streaming=True), "Comparing the genomes", self._review)
        self.accepted_for_several: Event[[]] = Event()
        """A doubt that other genomes share has been accepted. Whoever listens calls `go_on`."""
        self.turned: Event[[]] = Event()
        """A missing gene has been taken up, which is no selection."""
        self.visits = 0
        """It counts the times that the curator has picked a gene or an item."""
        self._shown, self._selection, self._set = shown, selection, genome_set
        self._storage, self._editor, self._matching = storage, editor, matching
        self._annotations, self._journal = annotations, journal
        self._relatives = LoadedRelatives(shown, workers)
        self.missing = ""
        """The name of the missing gene that is in hand, if one is."""
        self._place, self._going_on = 0, False
        genome_set.changed.connect(self._follow_members)
        self._relatives.changed.connect(self.catch_up)
        shown.settled.connect(self._follow_members)
        selection.picked.connect(self._note_pick)
        storage.studies.likely_next = self._next_genome

    @property
    def items(self) -> list[QueueItem]:
        return self.result.items if self.result else []

    @property
    def selected(self) -> tuple[ReviewedFamily, int] | None:
        """The family of the selected gene, and its row there."""
        review, index = self.result, self._shown.record_index
        if not (review and self._shown.document and index < len(review.members)):
            return None
        member = review.members[index]
        if member.genome.sequence != self._shown.document.genome.sequence:
            return None
        feature, shape = self._selection.feature, self._selection.gene
        gene = (feature and member.standing_for(feature)) or (shape and member.standing_for(shape))
        return review.row_of(index, gene) if gene else None

    @property
    def question(self) -> GeneQuestion | None:
        """The selected gene's worst."""
        found = self.selected
        return next(iter(found[0].questions[found[1]]), None) if found else None

    @property
    def position(self) -> int | None:
        """That of the item in hand."""
        question = self.question
        for number, item in enumerate(self.items):
            if (item.lacking and item.name == self.missing) or question in item.questions:
                return number
        return None

    def inputs(self) -> _Inputs | None:
        return _Inputs(self._set.members, self._relatives.members) if self._set.members else None

    def announce(self) -> None:
        if not any(
            self._shown.record_index in i.lacking for i in self.items if i.name == self.missing
        ):
            self.missing = ""
        self.changed.emit()
        if self._going_on:
            self.go_on()

    def take_up(self, item: QueueItem) -> None:
        """Select its gene: in the shown genome if that has the doubt, or else the worst."""
        here, index = self._shown.record_index, self._index_for(item)
        if item.lacking and index == here:
            self._search(item.name)
        elif item.lacking:
            self._storage.choose_record(index, then=partial(self._search, item.name))
        else:
            question = next(each for each in item.questions if each.copy.index == index)
            self._set.go_to(index, question.copy.gene)

    def review_next(self, by: int) -> None:
        """Go along the queue. From outside it, go to its head."""
        if not (items := self.items):
            self._shown.told.emit("Nothing is left to review")
        else:
            position = self.position
            self.take_up(items[0 if position is None else (position + by) % len(items)])

    def accept_and_go_on(self) -> None:
        """The selected gene, or else that the missing one is absent from the shown genome."""
        position = self.position
        shared = position is not None and len(self.items[position].indices) > 1
        self._place = position or 0
        if self.missing:
            if self._journal.perform(partial(accept_absence, name=self.missing)):
                self.go_on()
        elif self._editor.set_status(Status.ACCEPTED):
            if shared:
                self.accepted_for_several.emit()
            else:
                self.go_on()

    def go_on(self) -> None:
        """To the item that now has the place of the accepted one, once the queue is fresh."""
        project, review = self._shown.project, self.result
        documents = tuple(each.document for each in review.members) if review else ()
        self._going_on = bool(project and project.documents != documents)
        if not self._going_on and self.items:
            self.take_up(self.items[self._place % len(self.items)])

    def _index_for(self, item: QueueItem) -> int:
        here = self._shown.record_index
        return here if here in item.indices else item.indices[0]

    def _next_genome(self) -> int | None:
        """The first other one that going down the queue comes to."""
        if (position := self.position) is None:
            return None
        indices = map(self._index_for, self.items[position + 1 :])
        return next((each for each in indices if each != self._shown.record_index), None)

    def _review(self, inputs: _Inputs, progress: Progress) -> SetReview:
        from cristae.curation.genome_set.review import SetReview

        return SetReview(*inputs, earlier=self.result, progress=progress)

    def _follow_members(self) -> None:
        members, reviewed = self._set.members, self.result.members if self.result else ()
        if not members:
            self._going_on = False
            self.forget()
            self.changed.emit()
            return
        pairs = list(zip(reviewed, members, strict=False))
        shown = self._shown.record_index
        urgent = len(reviewed) != len(members) or any(
            old.document.features != new.document.features
            or (old.document.pins, old.document.absent) != (new.document.pins, new.document.absent)
            or (index == shown and old is not new)
            for index, (old, new) in enumerate(pairs)
        )
        before, now = (sum(bool(e.annotation) for e in own) for own in (reviewed, members))
        grown = now >= _GROWTH * before and not self._annotations.unpacking
        if urgent or grown or not self._annotations.waiting:
            self.catch_up()

    def _search(self, name: str) -> None:
        self._selection.choose(None)
        self.missing = name
        self._matching.search(name)
        self.turned.emit()

    def _note_pick(self) -> None:
        self.visits += 1
        self.missing = ""
