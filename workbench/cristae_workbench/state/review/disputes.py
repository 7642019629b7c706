"""Where the curator's evidence and the annotation disagree. Workers keep the list fresh."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from cristae.curation import Document
from cristae.curation.disputes.values import Dispute, Disputes, Testimony, Threshold
from cristae.genome import Feature
from cristae.progress import Progress
from cristae.reports.disputes import place_of, statement
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.mending import Mending
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.study import Decoded
from cristae_workbench.state.shown import Shown

MOST_LISTED = 200
"""Rows. Nobody works through more, and a longer table is slow to fill."""
_MOST_HINTS = 1000
"""Of each group's broken hints, the heaviest that are looked into. It takes about 0.3 s."""


class _Question(NamedTuple):
    document: Document
    prediction: Decoded
    proposals: tuple[Feature, ...]


class Listed(NamedTuple):
    """A place, and the source that speaks for it in the list."""

    place: Dispute
    testimony: Testimony


class DisputeList(Derived[_Question, Disputes]):
    """`rows` are the strongest places, or with a `source` those that it objects to.

    `thresholds` follow the rows, for they take many decodes.
    """

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        journal: Journal,
        selection: Selection,
        marking: Marking,
        mending: Mending,
    ) -> None:
        super().__init__(workers.add(), "Comparing the evidence with the genes", _find)
        self.source: str | None = None
        self.rows: list[Listed] = []
        self.total = 0
        self.row: int | None = None
        """The one that is chosen."""
        self.thresholds: dict[Testimony, Threshold] | None = None
        self.asked: Event[[]] = Event()
        """The curator wants to see the list."""
        self.visited: Event[[str]] = Event()
        """The view has gone to a place that this source disputes."""
        self._shown, self._journal = shown, journal
        self._selection, self._marking, self._mending = selection, marking, mending
        self._weigher, self._sider = workers.add(), workers.add()
        self._last_row = 0
        self._watched = False
        shown.study_changed.connect(self._begin)
        # Their work would slow a drag, and its result would be of no use.
        shown.document_changed.connect(self._worker.cancel)
        shown.document_changed.connect(self._weigher.cancel)
        shown.settled.connect(self.catch_up)
        shown.annotation_changed.connect(self._catch_up_at_rest)

    @property
    def chosen(self) -> Listed | None:
        return None if self.row is None else self.rows[self.row]

    def inputs(self) -> _Question | None:
        """None until the RNAs and ORFs of this prediction are known."""
        shown = self._shown
        document, prediction, annotation = shown.document, shown.prediction, shown.annotation
        if not (document and prediction and annotation and shown.study):
            return None
        if not (shown.study.own_groups or document.reads or document.imported):
            return None
        fresh = annotation.genes == shown.genes or shown.study.regional
        same_hints = document.hints is prediction.document.hints
        if fresh and (same_hints or document.hints == prediction.document.hints):
            return _Question(document, prediction, annotation.proposals)
        return None

    def catch_up(self) -> None:
        super().catch_up()
        self._weigh()

    def announce(self) -> None:
        self.thresholds = None
        self._list()
        self._weigh()

    def watch(self, watched: bool) -> None:
        """The thresholds are found only while the list is in sight."""
        self._watched = watched
        self._weigh()

    def show_source(self, source: str | None) -> None:
        self.source, self._last_row = source, 0
        self._list()
        self._weigher.cancel()
        self.thresholds = None
        self.asked.emit()
        self._weigh()

    def choose(self, row: int | None) -> None:
        if row != self.row:
            self.row, self._last_row = row, self._last_row if row is None else row
            self.changed.emit()

    def visit(self, row: int) -> None:
        self.choose(row)
        testimony = self.rows[row].testimony
        annotated = testimony.gene if testimony.gene in self._shown.genes else None
        self._selection.choose(testimony.feature or annotated)
        assert self.result
        self._marking.mark_span(place_of(testimony, self.result.genome), testimony.gene)
        self.visited.emit(testimony.source)

    def visit_next(self, step: int) -> None:
        """Once a place is settled, the next one has its row."""
        self.asked.emit()
        if self.inputs():
            self.now()
        if self.rows:
            self.visit((self._last_row if self.row is None else self.row + step) % len(self.rows))

    def take_side(self) -> None:
        """That of the chosen row's source."""
        from cristae.curation.disputes.siding import Siding, take_side

        shown, chosen, question = self._shown, self.chosen, self.inputs()
        if not chosen:
            return
        if not question or shown.latest is not question.document:
            shown.refused.emit("the genes are being predicted; wait for that")
            return
        self.now()
        if not (chosen := self.chosen):
            shown.refused.emit("that has changed since it was listed")
            return
        document, decoding, testimony = question.document, question.prediction.decoding, chosen[1]
        words = partial(statement, genome=decoding.genome)
        shifts = [each.shift for each in self._mending.suspects]
        described = shown.annotation.described if shown.annotation else ()

        def finish(siding: Siding) -> None:
            if shown.latest is not document:
                shown.refused.emit("nothing was changed, for an edit came between")
            elif self._journal.perform(lambda _: siding.change) and siding.caution:
                shown.refused.emit(siding.caution)

        self._sider.submit(
            f"Taking the side of {testimony.source}",
            lambda _: take_side(document, decoding, testimony, words, shifts, described),
            finish,
            shown.refused.emit,
        )

    def _begin(self) -> None:
        self.forget()
        self._weigher.cancel()
        self.thresholds = None
        study, document = self._shown.study, self._shown.document
        assert study and document
        if self.source not in (*study.own_groups, *(each.name for each in document.reads)):
            self.source = None
        self._list()

    def _catch_up_at_rest(self) -> None:
        if not self._shown.dragged:
            self.catch_up()

    def _list(self) -> None:
        chosen, places = self.chosen, self.result.places if self.result else ()
        every = [
            Listed(place, testimony)
            for place in places
            if (testimony := place.of(self.source) if self.source else place.chief)
        ]
        if self.source:
            every.sort(key=lambda each: -each.testimony.worth)
        self.rows, self.total = every[:MOST_LISTED], len(every)
        said = [each.testimony for each in self.rows]
        self.row = said.index(chosen.testimony) if chosen and chosen.testimony in said else None
        self.changed.emit()

    def _weigh(self) -> None:
        wanted = self._watched and self.rows and self.thresholds is None
        if not wanted or self._weigher.activity or not (self.answered and self.current):
            return
        question, testimonies = self.answered, [each.testimony for each in self.rows]

        def work(progress: Progress) -> dict[Testimony, Threshold]:
            from cristae.curation.disputes.thresholds import thresholds

            return thresholds(question.prediction.decoding, testimonies, progress)

        def finish(found: dict[Testimony, Threshold]) -> None:
            if self.answered is question:
                self.thresholds = found
                self.changed.emit()
            self._weigh()

        self._weigher.submit("Finding the bonuses that would win", work, finish)


def _find(question: _Question, progress: Progress) -> Disputes:
    from cristae.curation.disputes.finding import find_disputes

    document, decoded, proposals = question
    return find_disputes(
        document, decoded.result, proposals, most_hints=_MOST_HINTS, progress=progress
    )
