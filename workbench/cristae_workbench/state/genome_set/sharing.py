"""Deciding once: what the last decision on a gene would make of it in the other genomes."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from cristae.curation import Document
from cristae.errors import CristaeError
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.events import Event
from cristae_workbench.state.genome_set.answering import current_document
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.review.queue import ReviewQueue
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.decisions import Decision, Offer
    from cristae.curation.genome_set.review import SetReview


class _Step(NamedTuple):
    """A `member`, by index, has become `document`. `reviews` are from before, the oldest first.

    With an `id`, the review is from after, and the decision is that whole curated feature.
    """

    reviews: tuple[SetReview, ...]
    member: int
    document: Document
    id: int = 0


@dataclass(frozen=True, eq=False)
class Proposal:
    """`review` is the one from before the decision."""

    review: SetReview
    decision: Decision
    offers: list[Offer]


def _propose(step: _Step, _: Progress) -> Proposal | None:
    from cristae.curation.genome_set.decisions import decision_in, without_feature

    for review in step.reviews:
        if step.id:
            review = without_feature(review, step.member, step.id)
        if decision := decision_in(review, step.member, step.document):
            return Proposal(review, decision, decision.offers())
    return None


class Sharing(Derived[_Step, "Proposal | None"]):
    """Any step that bears on one gene is a decision, however it was made.

    Successive steps on the same gene are one decision, so that nudges and an Accept add up.
    """

    def __init__(
        self, shown: Shown, workers: Workers, journal: Journal, queue: ReviewQueue
    ) -> None:
        super().__init__(workers.add(), "Trying it on the other genomes", _propose)
        self.preview_asked: Event[[]] = Event()
        self._shown, self._journal, self._queue = shown, journal, queue
        self._step: _Step | None = None
        self._reviews: deque[SetReview] = deque(maxlen=2)
        self._newest = self._moment = 0
        self._wanted = self._goes_on = False
        queue.changed.connect(self._keep_review)
        queue.accepted_for_several.connect(self._preview_and_go_on)
        shown.document_changed.connect(self._follow_step)
        shown.settled.connect(self.catch_up)

    @property
    def proposal(self) -> Proposal | None:
        """None unless there is something to offer for the project as it stands."""
        return self.result if self.current and self.result and self.result.offers else None

    def inputs(self) -> _Step | None:
        return self._step

    def announce(self) -> None:
        self.changed.emit()
        self._show_preview()

    @property
    def possible(self) -> bool:
        """Whether there is a proposal, or a curated gene is selected that could make one."""
        project, found = self._shown.project, self._queue.selected
        curated = found and found[0].family.copies[found[1]].gene.feature.id
        return bool(self.proposal or (curated and project and len(project.histories) > 1))

    def preview(self) -> None:
        found, review = self._queue.selected, self._queue.result
        if not self.proposal and found and review:
            index, id = self._shown.record_index, found[0].family.copies[found[1]].gene.feature.id
            self._step = _Step((review,), index, review.members[index].document, id)
        self._wanted = True
        self.catch_up()
        self._show_preview()

    def apply(self, offers: Sequence[Offer]) -> None:
        """As one step. With no offers, the proposal stays for later."""
        from cristae.curation.genome_set.decisions import decided_for_all
        from cristae.curation.genome_set.members import Member

        goes_on, self._goes_on = self._goes_on, False
        if offers and (proposal := self.proposal) and (project := self._shown.project):
            members = list(proposal.review.members)
            try:
                for copy in (each.verdict.copy for each in offers):
                    assert copy.index is not None
                    document = current_document(project.documents, copy)
                    members[copy.index] = Member(document, members[copy.index].annotation)
                self._journal.enter(decided_for_all(members, (each.verdict for each in offers)))
            except CristaeError as error:
                self._shown.refused.emit(str(error))
        if goes_on:
            self._queue.go_on()

    def dismiss(self) -> None:
        self._step, self._wanted, self._goes_on = None, False, False
        self.forget()
        self.changed.emit()

    def _preview_and_go_on(self) -> None:
        self._wanted = self._goes_on = True
        self._show_preview()

    def _show_preview(self) -> None:
        """If it was asked for, once the offers are known."""
        if not self._wanted or (self._step and not self.current):
            return
        self._wanted = False
        if self.proposal:
            self.preview_asked.emit()
        elif self._goes_on:
            self._goes_on = False
            self._queue.go_on()
        else:
            self._shown.told.emit("This gene would change or settle nothing in the other genomes")

    def _keep_review(self) -> None:
        if self._queue.result:
            self._reviews.append(self._queue.result)
        else:
            self._reviews.clear()
            self.dismiss()

    def _follow_step(self) -> None:
        assert self._shown.project
        project = self._shown.project
        moment = max((h.to_undo.moment for h in project.histories if h.to_undo), default=0)
        if moment == self._moment:
            return
        fresh, self._moment = moment > self._newest, moment
        self._newest = max(self._newest, moment)
        changed, documents = list(project.to_undo), project.documents
        reviews = [*([self.result.review] if self.result else []), *reversed(self._reviews)]
        reviews = [r for r in reviews if fresh and changed == _differing(r, documents)]
        if len(documents) == 1 or len(changed) != 1 or not reviews:
            self.dismiss()
            return
        self._step = _Step(tuple(reviews), changed[0], documents[changed[0]])
        self.changed.emit()
        if not self._shown.dragged:
            self.catch_up()


def _differing(review: SetReview, documents: Sequence[Document]) -> list[int]:
    """The indices of the genomes in which something has been decided since the review."""
    if len(review.members) != len(documents):
        return []
    pairs = enumerate(zip((each.document for each in review.members), documents, strict=True))
    return [n for n, (old, new) in pairs if (old.features, old.pins) != (new.features, new.pins)]
