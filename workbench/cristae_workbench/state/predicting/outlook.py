"""The whole prediction of each record: RNAs, ORFs and intron names beside the decoded genes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Curated, Document
from cristae.curation.project import Project
from cristae.errors import CancelledError, CristaeError
from cristae.progress import Progress, portion
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Worker, Workers
from cristae_workbench.state.predicting.study import Prediction, Study
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast


class Outlook(Derived[tuple[Study, Prediction], "Forecast"]):
    """`shown` is always of the open study, but waits for a drag to rest.

    The other records are worked out one at a time, and only their forecasts are kept, so there
    is never more than one lattice beside the shown one. `failures` says why one has none.
    """

    def __init__(self, shown: Shown, workers: Workers) -> None:
        super().__init__(workers.add(), "Placing ORFs", _forecast)
        self.failures: dict[int, tuple[Document, str]] = {}
        self.surveyed: Event[[]] = Event()
        # Not one of `workers`, for nobody is waiting for it.
        self.surveyor = Worker(workers.post)
        self._shown, self._threaded = shown, workers.post is not None
        self._completer = workers.add()
        self._project: Project | None = None
        self._forecasts: dict[int, Forecast] = {}
        self.surveyor.failed.connect(workers.failed.emit)
        shown.study_changed.connect(self._follow_study)
        shown.prediction_changed.connect(self._begin)
        shown.settled.connect(self.catch_up)
        shown.settled.connect(self._survey)

    @property
    def shown(self) -> Forecast | None:
        return self.result

    @property
    def proposals(self) -> tuple[Curated, ...]:
        return self._shown.proposals

    @property
    def described(self) -> tuple[Curated, ...]:
        return self.shown.described if self.shown else ()

    @property
    def waiting(self) -> list[int]:
        """The other records that are still to be worked out."""
        project = self._shown.project
        return [
            index
            for index, document in enumerate(project.documents if project else ())
            if index != self._shown.record_index
            and not self.of(index)
            and self.failures.get(index, (None,))[0] is not document
        ]

    def of(self, index: int) -> Forecast | None:
        """None unless it holds for that record as it now is."""
        project, known = self._project, self._forecasts.get(index)
        fresh = project and known and known.holds_for(project.histories[index].document)
        return known if fresh else None

    def inputs(self) -> tuple[Study, Prediction] | None:
        study, prediction = self._shown.study, self._shown.prediction
        return (study, prediction) if study and prediction else None

    def announce(self) -> None:
        assert self.result
        self._shown.forecast = self._forecasts[self._shown.record_index] = self.result
        self._shown.forecast_changed.emit()
        self.changed.emit()

    def complete(self, then: Callable[[], object]) -> None:
        """Work out the records that are left, with progress, and then go on."""
        project, shown = self._project, self._shown.record_index
        every = enumerate(project.documents if project else ())
        left = [(index, each) for index, each in every if index != shown and not self.of(index)]

        def work(progress: Progress) -> dict[int, Forecast]:
            return {
                index: _afresh(document, portion(progress, n / len(left), (n + 1) / len(left)))
                for n, (index, document) in enumerate(left)
            }

        def finish(found: dict[int, Forecast]) -> None:
            self._forecasts |= found
            self.surveyed.emit()
            then()

        if left:
            self.surveyor.cancel()
            self._completer.submit("Predicting the other records", work, finish)
        else:
            then()

    def _follow_study(self) -> None:
        self.forget()
        self._shown.forecast = None
        if (project := self._shown.project) is not self._project:
            self.surveyor.cancel()
            self._completer.cancel()
            self._project, self._forecasts, self.failures = project, {}, {}

    def _begin(self) -> None:
        """The first forecast of a study does not wait for a rest."""
        if not self.shown:
            self.catch_up()

    def _survey(self) -> None:
        if self.surveyor.activity or self._completer.activity:
            return
        if not (self._project and (waiting := self.waiting)):
            return
        index, document = waiting[0], self._project.documents[waiting[0]]

        def finish(forecast: Forecast) -> None:
            self._forecasts[index] = forecast
            self.failures.pop(index, None)
            go_on()

        def refuse(reason: str) -> None:
            self.failures[index] = document, reason
            go_on()

        def go_on() -> None:
            self.surveyed.emit()
            if self._threaded:  # With no thread, one record at each rest is delay enough.
                self._survey()

        self.surveyor.submit(
            f"Analysing {document.genome.name}", partial(_afresh, document), finish, refuse
        )


def _forecast(inputs: tuple[Study, Prediction], _: Progress) -> Forecast:
    from cristae.curation.forecast import forecast

    study, prediction = inputs
    return forecast(prediction.document, study.analysis, prediction.decoding)


def _afresh(document: Document, progress: Progress) -> Forecast:
    from cristae.curation.forecast import forecast_afresh

    try:
        return forecast_afresh(document, progress)
    except CancelledError:
        raise
    except CristaeError as error:
        raise CristaeError(f"{document.genome.name}: {error}") from error
