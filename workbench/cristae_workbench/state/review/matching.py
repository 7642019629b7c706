"""The ORFs that a missing gene could be, or the families that an ORF could belong to."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from cristae.annotation.result import Annotation, description_of
from cristae.curation import Document
from cristae.curation.export import uncurated
from cristae.errors import CancelledError, CristaeError
from cristae.genome import Feature, cds_of
from cristae.genome.search import Stretch
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.checklist.candidates import Candidate


@dataclass(frozen=True, eq=False)
class Question:
    """`about` is the name of a family to search for, or a CDS to identify."""

    about: str | Feature
    study: Study
    document: Document
    annotation: Annotation | None


@dataclass(frozen=True)
class Answer:
    """`obstacle` says why it could not be looked into."""

    candidates: tuple[Candidate, ...] = ()
    obstacle: str = ""


def _answer(question: Question, progress: Progress) -> Answer:
    from cristae.curation.checklist.candidates import identities, search_again
    from cristae.curation.checklist.matches import every_profile

    about, study, document = question.about, question.study, question.document
    profiles = every_profile(study.analysis.model)
    try:
        if isinstance(about, Feature):
            return Answer(identities(about, study.genome, profiles, progress))
        features = (*document.features, *uncurated(document, question.annotation))
        return Answer(search_again(about, study.genome, features, study.clade, profiles, progress))
    except CancelledError:
        raise
    except CristaeError as error:
        return Answer(obstacle=str(error))


class Matching(Derived[Question, Answer]):
    """`result` answers `question`, and is None until it does."""

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        journal: Journal,
        selection: Selection,
        marking: Marking,
    ) -> None:
        self._own_worker = workers.add()
        super().__init__(self._own_worker, "Comparing with the gene families", _answer)
        self.question: Question | None = None
        self.index = 0
        self.asked: Event[[]] = Event()
        self._shown, self._journal = shown, journal
        self._selection, self._marking = selection, marking
        shown.study_changed.connect(self._drop)
        self._own_worker.changed.connect(self._drop_if_abandoned)

    @property
    def sought(self) -> str | None:
        about = self.question.about if self.question else None
        return about if isinstance(about, str) else None

    @property
    def chosen(self) -> Candidate | None:
        candidates = self.result.candidates if self.result else ()
        return candidates[self.index] if candidates else None

    @property
    def can_identify(self) -> bool:
        study, gene, feature = self._shown.study, self._selection.gene, self._selection.feature
        coding = feature.kind == "CDS" if feature else gene is not None
        return coding and study is not None and not study.genome.nuclear

    def inputs(self) -> Question | None:
        return self.question

    def search(self, family: str) -> None:
        self._ask(family)

    def identify(self) -> None:
        """The selected CDS, from any track."""
        shown, gene, feature = self._shown, self._selection.gene, self._selection.feature
        if feature:
            self._ask(feature)
        elif gene and shown.study:
            described = shown.annotation.described if shown.annotation else ()
            self._ask(description_of(gene, described) or cds_of(gene, shown.study.genome))

    def visit(self, index: int) -> None:
        self.index = index
        if (chosen := self.chosen) and self.sought:
            place = Stretch((chosen.cds.span,), chosen.cds.strand)
            self._marking.mark(place, reveal=True)
        self.changed.emit()

    def take(self) -> None:
        from cristae.curation.checklist.naming import take_name

        if (chosen := self.chosen) and self._journal.perform(partial(take_name, candidate=chosen)):
            self._marking.mark(None)
            self._drop()

    def _ask(self, about: str | Feature) -> None:
        shown = self._shown
        if shown.study and shown.document:
            self._drop()
            self.question = Question(about, shown.study, shown.document, shown.annotation)
            self.changed.emit()
            self.asked.emit()
            self.catch_up()

    def _drop(self) -> None:
        self.question, self.index = None, 0
        self.forget()
        self.changed.emit()

    def _drop_if_abandoned(self) -> None:
        """After Cancel, or a fault, no answer is on its way."""
        if self.question and not (self.result or self._own_worker.activity):
            self._drop()
