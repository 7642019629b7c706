"""The state of one window: the document, its prediction, and the ways to change them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cristae.curation import Change, Document, History, edits
from cristae.errors import CristaeError, EditError
from cristae.genome import Gene
from cristae.hints import Bonuses, Pin, Scale
from cristae_workbench.state.editing.edges import Edges
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.inspection import Inspection
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.editing.steering import Steering
from cristae_workbench.state.events import Event
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.finder import Finder
from cristae_workbench.state.jobs import Activity, Post, Worker
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.predicting.hint_choice import HintChoice
from cristae_workbench.state.predicting.outlook import Outlook
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.predicting.rivals import Rivals
from cristae_workbench.state.predicting.study import Prediction, Study, bonus_change_text, inputs_of
from cristae_workbench.state.predicting.tuner import Tuner
from cristae_workbench.state.review.entries import Roster
from cristae_workbench.state.review.findings import Findings
from cristae_workbench.state.viewport import Viewport

_MOST_FOLLOWED = 60


class Workspace:
    """Widgets read its attributes, call its methods and listen to its events.

    An edit enters the history and shows at once, and the prediction follows from a worker. Only
    an edit of the genome itself waits for its study, for all tracks must share one sequence. With
    no `post`, all work is done before a method returns. `recovery` is the folder for autosaves.
    """

    def __init__(self, post: Post | None = None, recovery: Path | None = None) -> None:
        self.document: Document | None = None
        """The one that is shown: `latest`, unless that has a genome still to be analysed."""
        self.study: Study | None = None
        self.prediction: Prediction | None = None
        self.ghost: tuple[Gene, ...] | None = None
        self.changes: frozenset[Gene] = frozenset()
        """The genes that only one of the prediction and its ghost has."""
        self.bonuses = Bonuses()
        self.by_posterior = False
        self.editing = False
        """Whether the event that is being emitted is for an edit."""
        self._dragged = False
        self.panned = False
        """Whether the study differs from the one before only in its region."""
        self.viewport = Viewport()

        self.document_changed: Event[[]] = Event()
        self.study_changed: Event[[]] = Event()
        self.bonuses_changed: Event[[]] = Event()
        self.prediction_changed: Event[[]] = Event()
        self.selection_changed: Event[[]] = Event()
        self.settled: Event[[]] = Event()
        """The window emits it once all has rested. Work that would slow a drag waits for it."""
        self.activity_changed: Event[[]] = Event()
        self.told: Event[[str]] = Event()
        self.refused: Event[[str]] = Event()
        self.failed: Event[[str, Exception]] = Event()

        self.settled.connect(self._end_drag)

        self._post = post
        self._workers: list[Worker] = []
        self._ghost_gesture: object = None
        self.storage, self.predictor = Storage(self, post, recovery), Predictor(self)
        self.certainty, self.rivals = Certainty(self), Rivals(self)
        self.outlook = Outlook(self, post)
        self.tuner, self.hint_choice = Tuner(self), HintChoice(self)
        self.inspection, self.marking, self.finder = Inspection(self), Marking(self), Finder(self)
        self.selection, self.roster, self.findings = Selection(self), Roster(self), Findings(self)
        self.editor, self.edges, self.steering = Editor(self), Edges(self), Steering(self)

    @property
    def history(self) -> History | None:
        project = self.storage.project
        return project.histories[self.storage.index] if project else None

    @property
    def latest(self) -> Document | None:
        return self.history.document if self.history else None

    @property
    def genes(self) -> tuple[Gene, ...]:
        return self.prediction.decoding.genes if self.prediction else ()

    @property
    def crowded(self) -> bool:
        """Whether a drag is changing more genes than the lists and the map can follow."""
        return self._dragged and len(self.genes) > _MOST_FOLLOWED

    @property
    def pins(self) -> tuple[Pin, ...]:
        """Those that the prediction holds."""
        return self.prediction.decoding.pins if self.prediction else ()

    @property
    def selected(self) -> Gene | None:
        """The selected protein gene, from any track."""
        return self.selection.gene

    @property
    def known_genes(self) -> tuple[Gene, ...]:
        """The curated, predicted and reference protein genes, each once."""
        if not (self.study and self.document):
            return ()
        return tuple(dict.fromkeys((*self.document.genes, *self.genes, *self.study.reference)))

    @property
    def known_shapes(self) -> tuple[Gene, ...]:
        """All that can be found by name: those, and the features of other kinds."""
        features = self.document.features if self.document else ()
        others = (f.shape for f in features if f.shape and not f.gene and f.kind != "source")
        proposed = (each.shape for each in self.roster.proposals if each.shape)
        return (*self.known_genes, *others, *proposed)

    @property
    def activity(self) -> Activity | None:
        return next((worker.activity for worker in self._workers if worker.activity), None)

    def add_worker(self, *, streaming: bool = False) -> Worker:
        """A worker whose progress, failures and cancellation the window looks after."""
        worker = Worker(self._post, streaming=streaming)
        worker.changed.connect(self.activity_changed.emit)
        worker.failed.connect(self.failed.emit)
        self._workers.append(worker)
        return worker

    def cancel(self) -> None:
        self.edges.drop()
        self.stop()
        self.fall_back()

    def stop(self) -> None:
        for worker in (*self._workers, self.outlook.surveyor):
            worker.cancel()

    def join(self, seconds: float) -> bool:
        """Wait that long for each worker's thread, and tell whether all have ended."""
        workers = self.storage.autosaver, self.outlook.surveyor, *self._workers
        return all(worker.join(seconds) for worker in workers)

    def perform(
        self, edit: Callable[[Document], Change], gesture: object = None, *, placed: bool = True
    ) -> bool:
        """Make an edit, or say why not. One that is not `placed` names no position on screen."""
        if not (history := self.history):
            return False
        try:
            if placed and history.document is not self.document:
                raise EditError("the genome is being analysed; wait for that, or cancel it")
            change = edit(history.document)
        except CristaeError as error:
            self.refused.emit(str(error))
            return False
        before = history.document
        if history.apply(change, gesture) is not before:
            self.follow(change.subject, gesture)
            self.told.emit(f"Done: {change.name}")
        return True

    def unless_nuclear(self, run: Callable[[], object], reason: str) -> None:
        """For a command that only mitochondrial genomes have."""
        if self.latest and self.latest.genome.nuclear:
            self.refused.emit(reason)
        else:
            run()

    def undo(self) -> None:
        if self.history and self.history.done:
            step = self.history.undo()
            self.follow(step.subject)
            self.told.emit(f"Undone: {step.name}")

    def redo(self) -> None:
        if self.history and self.history.undone:
            step = self.history.redo()
            self.follow(step.subject)
            self.told.emit(f"Redone: {step.name}")

    def tune(self, bonuses: Bonuses, gesture: object = None) -> None:
        """Decode again. Changes that share a `gesture`, such as one drag, are one step."""
        if (study := self.study) and self.history and bonuses != self.bonuses:
            latest, title = self.history.document, bonus_change_text(self.bonuses, bonuses)
            if latest.genome.sequence != study.genome.sequence:
                # The hints on screen are not where the document now has them.
                bonuses = replace(bonuses, weights=latest.bonuses.weights)
            usual = study.analysis.lattice.defaults
            self.history.apply(edits.set_bonuses(latest, bonuses, usual, title), gesture)
            self.follow(None, gesture)

    def choose_decoding(self, by_posterior: bool) -> None:
        self.by_posterior = by_posterior
        self.predictor.catch_up()

    def choose_scale(self, scale: Scale) -> None:
        self.tune(replace(self.bonuses, scale=scale))

    def reset_bonuses(self) -> None:
        if self.study:
            self.tune(self.study.defaults)

    def follow(self, subject: int | None = None, gesture: object = None) -> None:
        """Show what the history now holds, with the feature of that id selected."""
        latest, study = self.latest, self.study
        assert latest and study
        if latest.genome == study.genome:
            self.document = latest
        bonuses, self.bonuses = self.bonuses, study.bonuses_of(latest)
        moved = self.selection.follow_edit(subject)
        self.editing, self._dragged = True, gesture is not None
        try:
            self.document_changed.emit()
            if self.bonuses != bonuses:
                self.bonuses_changed.emit()
            if moved:
                self.selection_changed.emit()
        finally:
            self.editing = False
        self.predictor.catch_up(gesture)

    def _end_drag(self) -> None:
        self._dragged = False

    def fall_back(self) -> None:
        """After a cancel or a failure, the controls must not claim what the genes do not show."""
        self.predictor.stay()
        if self.history and self.document and self.prediction:
            self.by_posterior, decoded = self.prediction.by_posterior, self.prediction.document
            given = ("hints", "reference", "proteins", "relatives", "signals")
            evidence = (*given, "bonuses", "pins", "model", "sought")
            shown = replace(self.document, **{key: getattr(decoded, key) for key in evidence})
            self.history.return_to(Change("Cancel the prediction", shown))
            self.follow()

    def adopt(self, study: Study, prediction: Prediction, *, fresh: bool) -> None:
        """Show a new study of the latest document, which is `fresh` if it is another record."""
        latest = self.latest
        assert latest
        moved = fresh or not self.study or self.study.genome.sequence != study.genome.sequence
        old = None if moved else self.study
        self.panned = bool(old and inputs_of(old.document) == inputs_of(study.document))
        if not old or old.region != study.region:
            self.prediction = self.ghost = None
        if moved:
            self.selection.forget(wholly=fresh)
        self.study, self.document, self.bonuses = study, latest, study.bonuses_of(latest)
        reselected = self._record(prediction, None)
        self.study_changed.emit()
        self.viewport.fit(study.genome, keep=not moved)
        if moved and study.view and study.regional:
            self.viewport.show(study.view)
        self.document_changed.emit()
        self.bonuses_changed.emit()
        self.prediction_changed.emit()
        if reselected or not self.panned:
            self.selection_changed.emit()

    def show(self, prediction: Prediction, gesture: object) -> None:
        moved = self._record(prediction, gesture)
        self.prediction_changed.emit()
        if moved:
            self.selection_changed.emit()

    def _record(self, prediction: Prediction, gesture: object) -> bool:
        """Tells whether the selection has changed."""
        if self.prediction and prediction.decoding.genes != self.genes:
            if gesture is None or gesture is not self._ghost_gesture:
                self.ghost = self.genes
            self._ghost_gesture = gesture
        self.prediction = prediction
        self.changes = frozenset(() if self.ghost is None else set(self.ghost) ^ set(self.genes))
        return self.selection.follow_prediction()
