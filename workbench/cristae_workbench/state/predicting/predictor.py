"""Keeps what is shown up with the history, and on a chromosome with the view."""

from dataclasses import replace
from functools import partial

from cristae.curation import Change, Document
from cristae.curation.document import Stage
from cristae.curation.project_predictions import PackedPrediction
from cristae.genome import Span
from cristae.genome.replacement import correction_between
from cristae.progress import Progress
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.study import Decoded, Study, decode, prepare
from cristae_workbench.state.shown import Shown


def studied(
    document: Document,
    earlier: Study | None,
    by_posterior: bool,
    progress: Progress,
    view: Span | None = None,
    packed: PackedPrediction | None = None,
) -> tuple[Study, Decoded]:
    study = prepare(document, earlier, progress, view, packed)
    progress("Decoding", 0.9)
    return study, decode(study, study.document, by_posterior, None)


class Predictor:
    """Each of its workers is asked only when its own inputs have changed."""

    def __init__(self, shown: Shown, workers: Workers, selection: Selection) -> None:
        self._shown, self._selection = shown, selection
        self._analyst = workers.add()
        self._decoder = workers.add(streaming=True)
        self._analysing: object = None
        self._decoding: object = None
        self._wanted: Span | None = None
        self._ghost_gesture: object = None
        for worker in (self._analyst, self._decoder):
            worker.failed.connect(lambda *_: self.fall_back())

    @property
    def moving(self) -> bool:
        """Whether another region is on its way."""
        return self._wanted is not None

    @property
    def too_wide(self) -> bool:
        """Whether the view shows more of a chromosome than is decoded at once."""
        study, seen = self._shown.study, self._shown.viewport.span
        if not study or study.trusts(seen):
            return False
        from cristae.curation.regions import WIDEST_VIEW

        return len(seen) > WIDEST_VIEW

    def follow_view(self) -> None:
        """Decode the region in view, unless it is decoded. The window calls it once a pan rests."""
        study, seen = self._shown.study, self._shown.viewport.span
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
        self._catch_up()

    def choose_decoding(self, by_posterior: bool) -> None:
        self._shown.by_posterior = by_posterior
        self._catch_up()

    def follow(self, subject: int | None = None, gesture: object = None) -> None:
        """Show what the history now holds, with the feature of that id selected."""
        shown = self._shown
        assert shown.project
        shown.project.link()
        latest, study = shown.latest, shown.study
        assert latest and study
        if latest.genome == study.genome:
            shown.document = latest
        bonuses, shown.bonuses = shown.bonuses, study.bonuses_of(latest)
        moved = self._selection.follow_edit(subject)
        shown.editing, shown.dragged = True, gesture is not None
        try:
            shown.document_changed.emit()
            if shown.bonuses != bonuses:
                shown.bonuses_changed.emit()
            if moved:
                shown.selection_changed.emit()
        finally:
            shown.editing = False
        self._catch_up(gesture)

    def fall_back(self) -> None:
        """After a cancel or a failure, the controls must not claim what the genes do not show."""
        shown, self._wanted = self._shown, None
        if shown.history and shown.document and shown.prediction:
            shown.by_posterior, decoded = shown.prediction.by_posterior, shown.prediction.document
            kept = replace(shown.document, **decoded.inputs(Stage.DECODING))
            shown.history.return_to(Change("Cancel the prediction", kept))
            self.follow()

    def adopt(self, result: tuple[Study, Decoded], *, fresh: bool = False) -> None:
        """Show a new study of the latest document, which is `fresh` if it is another record."""
        self._analyst.cancel()
        self._decoder.cancel()
        self._wanted = None
        shown, (study, prediction) = self._shown, result
        latest = shown.latest
        assert latest
        moved = fresh or not shown.study or shown.study.genome.sequence != study.genome.sequence
        old = None if moved else shown.study
        shown.panned = bool(
            old and old.document.inputs(Stage.DISPLAY) == study.document.inputs(Stage.DISPLAY)
        )
        if not old or old.region != study.region:
            shown.prediction = shown.ghost = None
        corrected = (
            correction_between(shown.study.genome, study.genome)
            if shown.study and moved and not fresh
            else None
        )
        if corrected:
            self._selection.follow_correction(corrected)
        elif moved:
            self._selection.forget(wholly=fresh)
        shown.study, shown.document, shown.bonuses = study, latest, study.bonuses_of(latest)
        reselected = self._take(prediction, None)
        shown.study_changed.emit()
        if corrected:
            shown.viewport.follow(corrected)
        else:
            shown.viewport.fit(study.genome, keep=not moved)
        if moved and not corrected and study.view and study.regional:
            shown.viewport.show(study.view)
        shown.document_changed.emit()
        shown.bonuses_changed.emit()
        shown.prediction_changed.emit()
        if reselected or not shown.panned:
            shown.selection_changed.emit()
        # A slider may have moved while the worker was busy.
        self._catch_up()

    def _catch_up(self, gesture: object = None) -> None:
        shown = self._shown
        latest, study, last = shown.latest, shown.study, shown.prediction
        if not (latest and study and last):
            return
        inputs = latest.inputs(Stage.DISPLAY)
        if inputs != study.document.inputs(Stage.DISPLAY) or self._wanted:
            if not (self._analyst.activity and (inputs, self._wanted) == self._analysing):
                self._analysing = inputs, self._wanted
                view = self._wanted or study.view or _unwrapped(shown.viewport.span, study)
                work = partial(studied, latest, study, shown.by_posterior, view=view)
                self._analyst.submit(f"Analysing {latest.genome.name}", work, self.adopt)
            return
        self._analyst.cancel()
        question = latest.inputs(Stage.DECODING), shown.by_posterior
        answered = last.document.inputs(Stage.DECODING), last.by_posterior
        if question != (self._decoding if self._decoder.activity else answered):
            self._decoding = question
            again = partial(decode, study, latest, shown.by_posterior, last)
            self._decoder.submit("Decoding", lambda _: again(), partial(self._show, gesture))

    def _show(self, gesture: object, prediction: Decoded) -> None:
        moved = self._take(prediction, gesture)
        self._shown.prediction_changed.emit()
        if moved:
            self._shown.selection_changed.emit()

    def _take(self, prediction: Decoded, gesture: object) -> bool:
        """The genes that it replaces become its ghost. Tells whether the selection has changed."""
        shown = self._shown
        if shown.prediction and prediction.decoding.genes != shown.genes:
            if gesture is None or gesture is not self._ghost_gesture:
                shown.ghost = shown.genes
            self._ghost_gesture = gesture
        shown.prediction = prediction
        if shown.ghost is None:
            shown.changes = frozenset()
        else:
            shown.changes = frozenset(shown.ghost) ^ frozenset(shown.genes)
        return self._selection.follow_prediction()


def _unwrapped(view: Span, study: Study) -> Span:
    """A circle's view may run over the origin, and a nuclear model makes the circle a line."""
    return study.genome.pieces(view)[0]
