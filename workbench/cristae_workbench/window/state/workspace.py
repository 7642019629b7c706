"""The state of one window: what is open, the bonuses, the prediction and the selection."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cristae.evaluation import shared_bases
from cristae.genome import Gene
from cristae.hints import Bonuses, Scale
from cristae.progress import Progress
from cristae_workbench.request import Request, load
from cristae_workbench.window.state.certainty import Certainty
from cristae_workbench.window.state.events import Event
from cristae_workbench.window.state.finder import Finder
from cristae_workbench.window.state.hint_choice import HintChoice
from cristae_workbench.window.state.inspection import Inspection
from cristae_workbench.window.state.jobs import Activity, Post, Worker
from cristae_workbench.window.state.marking import Marking
from cristae_workbench.window.state.rivals import Rivals
from cristae_workbench.window.state.study import (
    Prediction,
    Setup,
    Study,
    carried_over,
    predict,
    prepare,
)
from cristae_workbench.window.state.tuner import Tuner
from cristae_workbench.window.state.viewport import Viewport, find_place


class _Revision(NamedTuple):
    """`read` gives the whole setup, and may read files. `shown` is what is known without them."""

    shown: Setup
    read: Callable[[], Setup]


class Workspace:
    """Widgets read its attributes, call its methods and listen to its events.

    A study replaces the open one only when it is complete, so a failure or a cancellation
    changes nothing. With no `post`, all work is done before a method returns.
    """

    def __init__(self, post: Post | None = None) -> None:
        self.study: Study | None = None
        self.prediction: Prediction | None = None
        self.ghost: tuple[Gene, ...] | None = None
        self.changes: frozenset[Gene] = frozenset()
        """The genes that only one of the prediction and its ghost has."""
        self.bonuses = Bonuses()
        self.by_posterior = False
        self.selected: Gene | None = None
        self.viewport = Viewport()

        self.opened: Event[[Request]] = Event()
        self.study_changed: Event[[]] = Event()
        self.bonuses_changed: Event[[]] = Event()
        self.prediction_changed: Event[[]] = Event()
        self.selection_changed: Event[[]] = Event()
        self.settled: Event[[]] = Event()
        """The window emits it once the prediction has rested. Work that would slow a drag waits."""
        self.activity_changed: Event[[]] = Event()
        self.failed: Event[[str, Exception]] = Event()

        self._post = post
        self._workers: list[Worker] = []
        self._analyst = self.add_worker()
        self._decoder = self.add_worker(streaming=True)
        self._asked: _Revision | None = None
        self._ghost_gesture: object = None
        self._chosen: Gene | None = None
        self.certainty, self.rivals = Certainty(self), Rivals(self)
        self.tuner, self.hint_choice = Tuner(self), HintChoice(self)
        self.inspection, self.marking, self.finder = Inspection(self), Marking(self), Finder(self)

    @property
    def genes(self) -> tuple[Gene, ...]:
        return self.prediction.decoding.genes if self.prediction else ()

    @property
    def known_genes(self) -> tuple[Gene, ...]:
        """All that can be found by name or by protein, each once."""
        return tuple(dict.fromkeys((*self.genes, *(self.study.reference if self.study else ()))))

    @property
    def activity(self) -> Activity | None:
        return next((worker.activity for worker in self._workers if worker.activity), None)

    @property
    def setup(self) -> Setup | None:
        """The choices that are being prepared, or else those that are open."""
        return self._latest.shown if self._latest else None

    @property
    def _latest(self) -> _Revision | None:
        """What the next revision builds on, so that quick changes add up."""
        if self._analyst.activity and self._asked:
            return self._asked
        study = self.study
        return _Revision(study.setup, lambda: study.setup) if study else None

    def add_worker(self, *, streaming: bool = False) -> Worker:
        """A worker whose progress, failures and cancellation the window looks after."""
        worker = Worker(self._post, streaming=streaming)
        worker.changed.connect(self.activity_changed.emit)
        worker.failed.connect(self.failed.emit)
        self._workers.append(worker)
        return worker

    def cancel(self) -> None:
        for worker in self._workers:
            worker.cancel()
        # The controls must not claim bonuses that the genes do not reflect.
        self.by_posterior = bool(self.prediction and self.prediction.by_posterior)
        if self.prediction and self.bonuses != self.prediction.decoding.bonuses:
            self.bonuses = self.prediction.decoding.bonuses
            self.bonuses_changed.emit()

    def join(self, seconds: float) -> bool:
        """Wait that long for each worker's thread, and tell whether all have ended."""
        return all(worker.join(seconds) for worker in self._workers)

    def open(self, request: Request) -> None:
        def read() -> Setup:
            return Setup(tuple(load(request)), model=request.model)

        names = ", ".join(path.name for path in request.paths) or "the example"
        self._analyse(f"Opening {names}", read, opening=request)

    def attach(self, hint_paths: Sequence[Path] = (), reference: Path | None = None) -> None:
        """Add hints to the open records, or give them another reference."""
        if base := self._latest:
            names = ", ".join(path.name for path in (*hint_paths, reference) if path)
            asked = _Revision(base.shown, lambda: base.read().with_files(hint_paths, reference))
            self._analyse(f"Loading {names}", asked.read, asked=asked)

    def choose_record(self, index: int) -> None:
        self._revise(lambda setup: replace(setup, index=index % len(setup.subjects)))

    def choose_model(self, model: str | None) -> None:
        self._revise(lambda setup: replace(setup, model=model))

    def choose_code(self, code: int | None) -> None:
        self._revise(lambda setup: setup.with_genome(code=code))

    def choose_topology(self, circular: bool) -> None:
        self._revise(lambda setup: setup.with_genome(circular=circular))

    def tune(self, bonuses: Bonuses, gesture: object = None) -> None:
        """Decode again. Changes that share a `gesture`, such as one drag, leave one ghost."""
        if self.study and bonuses != self.bonuses:
            self.bonuses = bonuses
            self.bonuses_changed.emit()
            self._decode(gesture)

    def choose_decoding(self, by_posterior: bool) -> None:
        self.by_posterior = by_posterior
        self._decode(None)

    def choose_scale(self, scale: Scale) -> None:
        self.tune(replace(self.bonuses, scale=scale))

    def reset_bonuses(self) -> None:
        if self.study:
            self.tune(self.study.defaults)

    def select(self, gene: Gene | None, *, reveal: bool = False) -> None:
        self.selected = self._chosen = gene
        self.marking.mark(None)
        self.selection_changed.emit()
        if gene and reveal:
            self.viewport.show(gene.span, margin=True)

    def select_next(self, step: int) -> None:
        if genes := self.genes:
            before = genes.index(self.selected) if self.selected in genes else min(-step, 0)
            self.select(genes[(before + step) % len(genes)], reveal=True)

    def go_to(self, text: str) -> None:
        """Show a position, a range or a gene. Raises InputError if there is no such place."""
        if self.study:
            place = find_place(text, self.study.genome, self.known_genes, self.selected)
            if isinstance(place, Gene):
                self.select(place, reveal=True)
            else:
                self.viewport.show(place)

    def _decode(self, gesture: object) -> None:
        if study := self.study:
            work = partial(predict, study, self.bonuses, self.by_posterior)
            self._decoder.submit("Decoding", lambda _: work(), lambda new: self._show(new, gesture))

    def _revise(self, change: Callable[[Setup], Setup]) -> None:
        if base := self._latest:
            asked = _Revision(change(base.shown), lambda: change(base.read()))
            self._analyse(f"Analysing {asked.shown.subject.genome.name}", asked.read, asked=asked)

    def _analyse(
        self,
        title: str,
        read: Callable[[], Setup],
        *,
        opening: Request | None = None,
        asked: _Revision | None = None,
    ) -> None:
        self._asked = asked
        earlier, bonuses = None if opening else self.study, self.bonuses
        by_posterior = self.by_posterior

        def starting_bonuses(study: Study, tuned: Bonuses) -> Bonuses:
            return study.defaults if opening else carried_over(tuned, earlier, study)

        def work(progress: Progress) -> tuple[Study, Prediction]:
            progress("Reading", 0.0)
            study = prepare(read(), earlier, progress)
            progress("Decoding", 0.9)
            return study, predict(study, starting_bonuses(study, bonuses), by_posterior)

        def finish(result: tuple[Study, Prediction]) -> None:
            # A slider may have moved while the worker was busy.
            wanted = starting_bonuses(result[0], self.bonuses)
            self._adopt(*result, fresh=opening is not None)
            self.tune(wanted)
            if self.by_posterior != by_posterior:
                self._decode(None)
            if opening:
                self.opened.emit(opening)

        self._analyst.submit(title, work, finish)

    def _adopt(self, study: Study, prediction: Prediction, *, fresh: bool) -> None:
        self._decoder.cancel()
        same = not fresh and self.study is not None and self.study.setup.index == study.setup.index
        if not same:
            self.prediction = self.ghost = self._chosen = None
        self.study, self.bonuses = study, prediction.decoding.bonuses
        self._record(prediction, None)
        self.study_changed.emit()
        self.viewport.fit(study.genome, keep=same)
        for event in (self.bonuses_changed, self.prediction_changed, self.selection_changed):
            event.emit()

    def _show(self, prediction: Prediction, gesture: object) -> None:
        selected = self.selected
        self._record(prediction, gesture)
        self.prediction_changed.emit()
        if self.selected != selected:
            self.selection_changed.emit()

    def _record(self, prediction: Prediction, gesture: object) -> None:
        if self.prediction and prediction.decoding.genes != self.genes:
            if gesture is None or gesture is not self._ghost_gesture:
                self.ghost = self.genes
            self._ghost_gesture = gesture
        self.prediction = prediction
        self.changes = frozenset(() if self.ghost is None else set(self.ghost) ^ set(self.genes))
        self.selected = self._successor()

    def _successor(self) -> Gene | None:
        """The gene that now stands where the chosen one did, so that a selection survives."""
        chosen, study = self._chosen, self.study
        if chosen is None or study is None:
            return None
        shares = {gene: shared_bases(study.genome, gene, chosen) for gene in self.genes}
        if any(shares.values()):
            return max(shares, key=shares.__getitem__)
        return chosen if chosen in study.reference else None
