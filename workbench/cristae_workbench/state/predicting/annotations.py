"""The whole prediction of each record: RNAs, ORFs and intron names beside the decoded genes."""

from collections.abc import Callable
from functools import partial

from cristae.annotation.result import Annotation
from cristae.curation import Document, History
from cristae.curation.export import Source
from cristae.curation.project import Project
from cristae.curation.project_predictions import PackedPrediction
from cristae.errors import CristaeError
from cristae.genome import Feature
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Worker, Workers
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.predicting.survey import (
    Finding,
    Survey,
    Task,
    question_of,
    with_groups,
)
from cristae_workbench.state.shown import Shown


class RecordAnnotations(Derived[tuple[Study, Decoded], Annotation]):
    """`result` is always of the open study, but waits for a drag to rest.

    Of the other records no lattice is kept: only the result, and in the project the slow searches.
    With more than one of `processes`, the program's main module must be safe to import.
    """

    def __init__(self, shown: Shown, workers: Workers) -> None:
        super().__init__(workers.add(), "Placing ORFs", _annotation)
        self.processes = 1
        self.surveyed: Event[[]] = Event()
        # Not among `workers`, for nobody is waiting for them.
        self.surveyor = Worker(workers.post)
        self._packer = Worker(workers.post, streaming=True, right=workers.right)
        self.background = self.surveyor, self._packer
        self._shown, self._workers = shown, workers
        self._completer = workers.add()
        self._project: Project | None = None
        self._survey: Survey | None = None
        self._by_record: dict[History, tuple[object, Annotation]] = {}
        self._failures: dict[History, tuple[object, str]] = {}
        for worker in self.background:
            worker.failed.connect(workers.failed.emit)
        shown.study_changed.connect(self._follow_study)
        shown.document_changed.connect(self._pause_if_dragged)
        shown.prediction_changed.connect(self._begin)
        shown.settled.connect(self.catch_up)
        shown.settled.connect(self._go_on)

    @property
    def described(self) -> tuple[Feature, ...]:
        return self.result.described if self.result else ()

    @property
    def failures(self) -> dict[int, tuple[Document, str]]:
        """Each record that cannot be predicted as it now is, with the reason, by its index."""
        return {
            index: (history.document, failure[1])
            for index, history in enumerate(self._histories)
            if (failure := self._failures.get(history)) and failure[0] == self._question(history)
        }

    @property
    def waiting(self) -> list[int]:
        """The other records that are still to be worked out."""
        done = {self._shown.record_index, *self.failures}
        return [n for n in range(len(self._histories)) if n not in done and not self.of(n)]

    @property
    def unpacking(self) -> bool:
        """Whether the predictions that came with the project are still being read."""
        return bool(self._survey and self._survey.unpacking and self.surveyor.activity)

    def of(self, index: int) -> Annotation | None:
        """None unless it holds for that record as it now is."""
        if not (self._histories and (known := self._by_record.get(self._histories[index]))):
            return None
        return known[1] if known[0] == self._question(self._histories[index]) else None

    def last_of(self, index: int) -> Annotation | None:
        """The same, or while that is on its way the last one for the same bases."""
        if not (self._histories and (known := self._by_record.get(self._histories[index]))):
            return None
        bases = self._histories[index].document.genome.sequence
        return known[1] if known[1].record.genome.sequence == bases else None

    def sources(self, *, only_shown: bool) -> list[Source]:
        """Each record to export with its prediction, or none if any prediction is behind."""
        shown = self._shown
        if not shown.project or shown.latest is not shown.document:
            return []
        self.now()
        documents = shown.project.documents
        wanted = [shown.record_index] if only_shown else range(len(documents))
        found: list[Source] = [(documents[index], self.of(index)) for index in wanted]
        return found if all(annotation for _, annotation in found) else []

    def inputs(self) -> tuple[Study, Decoded] | None:
        study, prediction = self._shown.study, self._shown.prediction
        return (study, prediction) if study and prediction else None

    def announce(self) -> None:
        project, history = self._project, self._shown.history
        assert self.result and self.answered and project and history
        (study, decoded), self._shown.annotation = self.answered, self.result
        known = question_of(decoded.document, decoded.by_posterior), self.result
        if self._by_record.get(history) != known and not study.regional:
            pack = partial(_packed, decoded, self.result, project.predictions.get(history))
            keep = partial(project.keep, history)
            self._packer.submit("Keeping the prediction", pack, keep)
        self._by_record[history] = known
        self._shown.annotation_changed.emit()
        self.changed.emit()

    def complete(self, then: Callable[[], object]) -> None:
        """Work out the records that are left, with progress, and then go on."""
        title = "Predicting the other records"

        def finish() -> None:
            if failures := self.failures:
                self._workers.failed.emit(title, CristaeError(failures[min(failures)][1]))
            else:
                then()

        if tasks := self._tasks():
            self.surveyor.cancel()
            self._start(self._completer, title, tasks, finish)
        else:
            finish()

    @property
    def _histories(self) -> list[History]:
        return self._project.histories if self._project else []

    def _question(self, history: History) -> object:
        return question_of(history.document, self._shown.by_posterior)

    def _follow_study(self) -> None:
        self.forget()
        self._shown.annotation = None
        if (project := self._shown.project) is not self._project:
            self.surveyor.cancel()
            self._completer.cancel()
            self._project, self._by_record, self._failures = project, {}, {}

    def _begin(self) -> None:
        """The first annotation of a study does not wait for a rest, and may be known already."""
        if self.result or not ((inputs := self.inputs()) and (history := self._shown.history)):
            return
        study, decoded = inputs
        asked, known = self._by_record.get(history, (None, None))
        nuclear = study.genome.nuclear  # What is known may be of another region.
        if known and not nuclear and asked == question_of(decoded.document, decoded.by_posterior):
            self._keep(inputs, known)
        else:
            self.catch_up()

    def _tasks(self) -> list[tuple[History, Task]]:
        """Those with nothing to show come first."""
        if not (project := self._project):
            return []
        tasks = []
        for index in sorted(self.waiting, key=lambda index: bool(self.last_of(index))):
            history = project.histories[index]
            packed, by_posterior = project.predictions.get(history), self._shown.by_posterior
            unread = bool(packed) and history not in self._by_record
            chooses = not project.has_chosen(history)
            tasks.append((history, Task(history.document, by_posterior, packed, unread, chooses)))
        return tasks

    def _pause_if_dragged(self) -> None:
        if self._shown.dragged and self._survey and not self._completer.activity:
            self._survey.assign([])

    def _go_on(self) -> None:
        if self._shown.dragged or self._completer.activity or not (tasks := self._tasks()):
            return
        if self._survey and self.surveyor.activity:
            self._survey.assign(tasks)
        elif self._workers.post:
            self._start(self.surveyor, "Predicting the set", tasks, self._go_on)
        else:  # With no thread, one prediction at each rest is delay enough.
            unread = [each for each in tasks if each[1].unread]
            self._start(self.surveyor, "Predicting the set", unread or tasks[:1], lambda: None)

    def _start(
        self,
        worker: Worker,
        title: str,
        tasks: list[tuple[History, Task]],
        then: Callable[[], object],
    ) -> None:
        survey = self._survey = Survey(tasks, self.processes)
        post = self._workers.post or (lambda message: message())

        def take_while_wanted(findings: list[Finding]) -> None:
            if self._survey is survey and worker.activity:
                self._take(findings)

        def finish(findings: list[Finding]) -> None:
            self._take(findings)
            then()

        def try_without_processes(_: str) -> None:
            """One was killed, perhaps for lack of memory."""
            self.processes = 1
            self._start(worker, title, self._tasks(), then)

        work = partial(survey.run, lambda findings: post(partial(take_while_wanted, findings)))
        worker.submit(title, work, finish, try_without_processes if self.processes > 1 else None)

    def _take(self, findings: list[Finding]) -> None:
        project = self._project
        assert project
        for history, task, outcome in findings:
            # The shown record has its own prediction, which may be newer.
            if history not in project.histories or history is self._shown.history:
                continue
            document, latest = task.document, history.document
            if not outcome.annotation:
                self._failures[history] = question_of(document, task.by_posterior), outcome.fault
                continue
            if outcome.choices:
                if (latest.genome, latest.model) == (document.genome, document.model):
                    project.choose(history, outcome.choices)
                document = outcome.choices.fill(document)
            if not self.of(project.histories.index(history)):
                asked = question_of(document, task.by_posterior) if outcome.current else None
                self._by_record[history] = asked, outcome.annotation
                project.keep(history, outcome.packed)
        if findings:
            self.surveyed.emit()


def _annotation(inputs: tuple[Study, Decoded], _: Progress) -> Annotation:
    from cristae.annotation.rivals import with_rivals

    return with_groups(with_rivals(inputs[1].result))


def _packed(
    decoded: Decoded, annotation: Annotation, earlier: PackedPrediction | None, _: Progress
) -> PackedPrediction:
    from cristae.curation.prediction_packing import pack_prediction

    document, groundwork = decoded.document, decoded.result.analysis.groundwork
    return pack_prediction(
        document, annotation, groundwork, by_posterior=decoded.by_posterior, earlier=earlier
    )
