"""Keeps the study and the prediction up with the document, and on a chromosome with the view."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Document
from cristae.genome import Span
from cristae.progress import Progress
from cristae_workbench.state.predicting.study import Prediction, Study, inputs_of, predict, prepare

if TYPE_CHECKING:
    from cristae_workbench.state.workspace import Workspace


def studied(
    document: Document,
    earlier: Study | None,
    by_posterior: bool,
    progress: Progress,
    view: Span | None = None,
) -> tuple[Study, Prediction]:
    study = prepare(document, earlier, progress, view)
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
        self._wanted: Span | None = None
        for worker in (self._analyst, self._decoder):
            worker.failed.connect(lambda *_: workspace.fall_back())

    @property
    def moving(self) -> bool:
        """Whether another region is on its way."""
        return self._wanted is not None

    @property
    def too_wide(self) -> bool:
        """Whether the view shows more of a chromosome than is decoded at once."""
        study, seen = self._workspace.study, self._workspace.viewport.span
        if not study or study.trusts(seen):
            return False
        from cristae.curation.regions import WIDEST_VIEW

        return len(seen) > WIDEST_VIEW

    def follow_view(self) -> None:
        """Decode the region in view, unless it is decoded. The window calls it once a pan rests."""
        study, seen = self._workspace.study, self._workspace.viewport.span
        if not (study and study.regional):
            return
        from cristae.curation.regions import region_around, trusted_part, within

        genome, coming = study.genome, self._wanted
        if study.trusts(seen):
            self._wanted = None
        elif not self.too_wide and not (
            coming and within(seen, trusted_part(genome, region_around(genome, coming)))
        ):
            self._wanted = seen
        self.catch_up()

    def stay(self) -> None:
        """Give up the region that was asked for, until the view moves again."""
        self._wanted = None

    def adopt(self, result: tuple[Study, Prediction], *, fresh: bool = False) -> None:
        self._analyst.cancel()
        self._decoder.cancel()
        self._wanted = None
        self._workspace.adopt(*result, fresh=fresh)
        # A slider may have moved while the worker was busy.
        self.catch_up()

    def catch_up(self, gesture: object = None) -> None:
        space = self._workspace
        latest, study, shown = space.latest, space.study, space.prediction
        if not (latest and study and shown):
            return
        if (inputs := inputs_of(latest)) != inputs_of(study.document) or self._wanted:
            if not (self._analyst.activity and (inputs, self._wanted) == self._analysing):
                self._analysing = inputs, self._wanted
                view = self._wanted or study.view or _unwrapped(space.viewport.span, study)
                work = partial(studied, latest, study, space.by_posterior, view=view)
                self._analyst.submit(f"Analysing {latest.genome.name}", work, self.adopt)
            return
        self._analyst.cancel()
        question = latest.bonuses, latest.pins, space.by_posterior
        answered = shown.document.bonuses, shown.document.pins, shown.by_posterior
        if question != (self._decoding if self._decoder.activity else answered):
            self._decoding = question
            decode = partial(predict, study, latest, space.by_posterior, shown)
            self._decoder.submit("Decoding", lambda _: decode(), lambda p: space.show(p, gesture))


def _unwrapped(view: Span, study: Study) -> Span:
    """A circle's view may run over the origin, and a nuclear model makes the circle a line."""
    return study.genome.pieces(view)[0]
