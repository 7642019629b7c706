"""The selected gene beside its relatives, with the question that it raises."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.review.queue import ReviewQueue
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.questions import GeneQuestion
    from cristae.curation.genome_set.review import ReviewedFamily, SetReview
    from cristae.models import Model, Profile
    from cristae.reports.answers import Worded
    from cristae.reports.sheet import AlignmentSheet


class _Inputs(NamedTuple):
    """`visits` is here so that picking a gene again brings its question back into sight."""

    review: SetReview
    reviewed: ReviewedFamily
    row: int
    visits: int
    model: Model


@dataclass(frozen=True, eq=False)
class Lineup:
    """`answers` has the words for those of `question`. An accepted gene has none."""

    reviewed: ReviewedFamily
    row: int
    sheet: AlignmentSheet
    profile: Profile | None
    question: GeneQuestion | None
    heading: str
    answers: list[Worded]


class Lineups(Derived[_Inputs, Lineup]):
    """`result` is None unless a gene or an RNA is selected. It may be an edit behind."""

    def __init__(self, shown: Shown, workers: Workers, queue: ReviewQueue) -> None:
        super().__init__(workers.add(), "Aligning the relatives", self._line_up)
        self._shown, self._queue = shown, queue
        for event in (shown.selection_changed, queue.changed):
            event.connect(self._follow)

    def inputs(self) -> _Inputs | None:
        review, found, study = self._queue.result, self._queue.selected, self._shown.study
        if not (review and found and study):
            return None
        return _Inputs(review, *found, self._queue.visits, study.analysis.model)

    def _follow(self) -> None:
        if self.inputs():
            self.catch_up()
        elif self.result or self._worker.activity:
            self.forget()
            self.changed.emit()

    def _line_up(self, inputs: _Inputs, _: Progress) -> Lineup:
        from cristae.reports.alignment_sheet import sheet_for
        from cristae.reports.answers import question_text, worded_answers

        review, reviewed, row, _visits, model = inputs
        question = next(iter(reviewed.questions[row]), None)
        copy = reviewed.family.copies[row]
        assert copy.index is not None
        profile = model.profile_of(reviewed.family.name)
        member, last = review.members[copy.index], len(reviewed.questions[row]) == 1
        answers = worded_answers(question, member, profile, last=last) if question else []
        heading = question_text(question) if question else f"{copy.gene.name}: accepted"
        sheet = sheet_for(review, reviewed.family, row, model)
        return Lineup(reviewed, row, sheet, profile, question, heading, answers)
