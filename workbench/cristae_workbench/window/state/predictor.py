"""Keeps the study and the prediction up with the document."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Document
from cristae.progress import Progress
from cristae_workbench.window.state.study import Prediction, Study, predict, prepare

if TYPE_CHECKING:
    from cristae_workbench.window.state.workspace import Workspace


def studied(
    document: Document, earlier: Study | None, by_posterior: bool, progress: Progress
) -> tuple[Study, Prediction]:
    study = prepare(document, earlier, progress)
    progress("Decoding", 0.9)
    return study, predict(study, study.document, by_posterior, None)


class Predictor:
    """Each of its workers is asked only when its own inputs have changed."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._analyst = workspace.add_worker()
        self._decoder = workspace.add_worker(streaming=True)
        self._analysing: object = None
        self._decoding: object = None
        for worker in (self._analyst, self._decoder):
            worker.failed.connect(lambda *_: workspace.fall_back())

    def adopt(self, result: tuple[Study, Prediction], *, fresh: bool = False) -> None:
        self._analyst.cancel()
        self._decoder.cancel()
        self._workspace.adopt(*result, fresh=fresh)
        # A slider may have moved while the worker was busy.
        self.catch_up()

    def catch_up(self, gesture: object = None) -> None:
        space = self._workspace
        latest, study, shown = space.latest, space.study, space.prediction
        if not (latest and study and shown):
            return
        if (inputs := _inputs(latest)) != _inputs(study.document):
            if not (self._analyst.activity and inputs == self._analysing):
                self._analysing = inputs
                work = partial(studied, latest, study, space.by_posterior)
                self._analyst.submit(f"Analysing {latest.genome.name}", work, self.adopt)
            return
        self._analyst.cancel()
        question = latest.bonuses, latest.pins, space.by_posterior
        answered = shown.document.bonuses, shown.document.pins, shown.by_posterior
        if question != (self._decoding if self._decoder.activity else answered):
            self._decoding = question
            decode = partial(predict, study, latest, space.by_posterior, shown)
            self._decoder.submit("Decoding", lambda _: decode(), lambda p: space.show(p, gesture))


def _inputs(document: Document) -> tuple[object, ...]:
    return *document.evidence, document.reference, document.signals
