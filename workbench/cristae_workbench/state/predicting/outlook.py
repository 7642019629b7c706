"""The whole prediction of each record: RNAs, ORFs and intron names beside the decoded genes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Curated, Document
from cristae.curation.project import Project
from cristae.errors import CancelledError, CristaeError
from cristae.progress import Progress, portion
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Post, Worker
from cristae_workbench.state.predicting.study import Prediction, Study

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast
    from cristae_workbench.state.workspace import Workspace


class Outlook:
    """`shown` is always of the open study, but waits for a drag to rest.

    The other records are worked out one at a time, and only their forecasts are kept, so there
    is never more than one lattice beside the shown one. `failures` says why one has none.
    """

    def __init__(self, workspace: Workspace, post: Post | None) -> None:
        self.shown: Forecast | None = None
        self.failures: dict[int, tuple[Document, str]] = {}
        self.changed: Event[[]] = Event()
        self.surveyed: Event[[]] = Event()
        # Not one of the workspace's workers, for nobody is waiting for it.
        self.surveyor = Worker(post)
        self._workspace, self._threaded = workspace, post is not None
        self._worker, self._completer = workspace.add_worker(), workspace.add_worker()
        self._of: Prediction | None = None
        self._project: Project | None = None
        self._forecasts: dict[int, Forecast] = {}
        self.surveyor.failed.connect(workspace.failed.emit)
        workspace.study_changed.connect(self._forget)
        workspace.prediction_changed.connect(self._begin)
        workspace.settled.connect(self._catch_up)
        workspace.settled.connect(self._survey)

    @property
    def proposals(self) -> tuple[Curated, ...]:
        return self.shown.proposals if self.shown else ()

    @property
    def described(self) -> tuple[Curated, ...]:
        return self.shown.described if self.shown else ()

    @property
    def waiting(self) -> list[int]:
        """The other records that are still to be worked out."""
        storage = self._workspace.storage
        return [
            index
            for index, document in enumerate(storage.project.documents if storage.project else ())
            if index != storage.index
            and not self.of(index)
            and self.failures.get(index, (None,))[0] is not document
        ]

    def of(self, index: int) -> Forecast | None:
        """None unless it holds for that record as it now is."""
        project, known = self._project, self._forecasts.get(index)
        fresh = project and known and known.holds_for(project.histories[index].document)
        return known if fresh else None

    def now(self) -> Forecast:
        """That of what is shown, made here if the worker is behind."""
        study, prediction = self._workspace.study, self._workspace.prediction
        if study and prediction and prediction is not self._of:
            self._worker.cancel()
            self._show(prediction, _forecast(study, prediction))
        assert self.shown
        return self.shown

    def complete(self, then: Callable[[], object]) -> None:
        """Work out the records that are left, with progress, and then go on."""
        project, shown = self._project, self._workspace.storage.index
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

    def _forget(self) -> None:
        self._worker.cancel()
        self.shown = self._of = None
        if (project := self._workspace.storage.project) is not self._project:
            self.surveyor.cancel()
            self._completer.cancel()
            self._project, self._forecasts, self.failures = project, {}, {}

    def _begin(self) -> None:
        """The first forecast of a study does not wait for a rest."""
        if not self.shown:
            self._catch_up()

    def _catch_up(self) -> None:
        study, prediction = self._workspace.study, self._workspace.prediction
        if study and prediction and prediction is not self._of:
            show = partial(self._show, prediction)
            self._worker.submit("Placing ORFs", lambda _: _forecast(study, prediction), show)

    def _show(self, prediction: Prediction, forecast: Forecast) -> None:
        self._of = prediction
        self.shown = self._forecasts[self._workspace.storage.index] = forecast
        self.changed.emit()

    def _survey(self) -> None:
        if self.surveyor.activity or self._completer.activity:
            return
        if not (self._project and (waiting := self.waiting)):
            return
        index, document = waiting[0], self._project.documents[waiting[0]]

        def work(progress: Progress) -> Forecast | str:
            try:
                return _afresh(document, progress)
            except CancelledError:
                raise
            except CristaeError as error:
                return str(error)

        def finish(result: Forecast | str) -> None:
            if isinstance(result, str):
                self.failures[index] = document, result
            else:
                self._forecasts[index] = result
                self.failures.pop(index, None)
            self.surveyed.emit()
            if self._threaded:  # With no thread, one record at each rest is delay enough.
                self._survey()

        self.surveyor.submit(f"Analysing {document.genome.name}", work, finish)


def _forecast(study: Study, prediction: Prediction) -> Forecast:
    from cristae.curation.forecast import forecast

    return forecast(prediction.document, study.analysis, prediction.decoding)


def _afresh(document: Document, progress: Progress) -> Forecast:
    from cristae.curation.forecast import forecast_afresh

    try:
        return forecast_afresh(document, progress)
    except CancelledError:
        raise
    except CristaeError as error:
        raise CristaeError(f"{document.genome.name}: {error}") from error
