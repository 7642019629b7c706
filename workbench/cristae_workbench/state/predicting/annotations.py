"""The whole prediction of each record: RNAs, ORFs and intron names beside the decoded genes."""

from collections.abc import Callable
from functools import partial

from cristae.annotation.result import Annotation
from cristae.curation import Document, History
from cristae.curation.document import Stage
from cristae.curation.export import Source
from cristae.curation.project import Project
from cristae.errors import CancelledError, CristaeError
from cristae.genome import Feature, Record
from cristae.progress import Progress, portion
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Worker, Workers
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.shown import Shown


class RecordAnnotations(Derived[tuple[Study, Decoded], Annotation]):
    """`result` is always of the open study, but waits for a drag to rest.

    The other records are worked out one at a time, and only their results are kept, so there
    is never more than one lattice beside the shown one. `failures` says why one has none.
    """

    def __init__(self, shown: Shown, workers: Workers) -> None:
        super().__init__(workers.add(), "Placing ORFs", _annotation)
        self._failures: dict[History, tuple[Document, str]] = {}
        self.surveyed: Event[[]] = Event()
        # Not one of `workers`, for nobody is waiting for it.
        self.surveyor = Worker(workers.post)
        self._shown, self._threaded = shown, workers.post is not None
        self._completer = workers.add()
        self._project: Project | None = None
        self._by_record: dict[History, tuple[object, Annotation]] = {}
        self.surveyor.failed.connect(workers.failed.emit)
        shown.study_changed.connect(self._follow_study)
        shown.prediction_changed.connect(self._begin)
        shown.settled.connect(self.catch_up)
        shown.settled.connect(self._survey)

    @property
    def described(self) -> tuple[Feature, ...]:
        return self.result.described if self.result else ()

    @property
    def failures(self) -> dict[int, tuple[Document, str]]:
        """Why a record has no prediction, after the document that was tried, by its index."""
        every = enumerate(self._project.histories if self._project else ())
        return {index: self._failures[each] for index, each in every if each in self._failures}

    @property
    def waiting(self) -> list[int]:
        """The other records that are still to be worked out."""
        project, failures = self._shown.project, self.failures
        return [
            index
            for index, document in enumerate(project.documents if project else ())
            if index != self._shown.record_index
            and not self.of(index)
            and failures.get(index, (None,))[0] is not document
        ]

    def of(self, index: int) -> Annotation | None:
        """None unless it holds for that record as it now is."""
        project = self._project
        if not (project and (known := self._by_record.get(project.histories[index]))):
            return None
        asked = _question(project.histories[index].document, self._shown.by_posterior)
        return known[1] if known[0] == asked else None

    def last_of(self, index: int) -> Annotation | None:
        """The same, or while that is on its way the last one for the same bases."""
        project = self._project
        if not (project and (known := self._by_record.get(project.histories[index]))):
            return None
        bases = project.histories[index].document.genome.sequence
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
        assert self.result and self.answered and self._shown.history
        decoded, self._shown.annotation = self.answered[1], self.result
        asked = _question(decoded.document, decoded.by_posterior)
        self._by_record[self._shown.history] = asked, self.result
        self._shown.annotation_changed.emit()
        self.changed.emit()

    def complete(self, then: Callable[[], object]) -> None:
        """Work out the records that are left, with progress, and then go on."""
        project, shown = self._project, self._shown.record_index
        every = enumerate(project.histories if project else ())
        left = [
            (each, each.document) for index, each in every if index != shown and not self.of(index)
        ]
        by_posterior = self._shown.by_posterior

        def work(progress: Progress) -> dict[History, tuple[object, Annotation]]:
            return {
                history: _afresh(
                    document, by_posterior, portion(progress, n / len(left), (n + 1) / len(left))
                )
                for n, (history, document) in enumerate(left)
            }

        def finish(found: dict[History, tuple[object, Annotation]]) -> None:
            self._by_record |= found
            self.surveyed.emit()
            then()

        if left:
            self.surveyor.cancel()
            self._completer.submit("Predicting the other records", work, finish)
        else:
            then()

    def _follow_study(self) -> None:
        self.forget()
        self._shown.annotation = None
        if (project := self._shown.project) is not self._project:
            self.surveyor.cancel()
            self._completer.cancel()
            self._project, self._by_record, self._failures = project, {}, {}

    def _begin(self) -> None:
        """The first annotation of a study does not wait for a rest."""
        if not self.result:
            self.catch_up()

    def _survey(self) -> None:
        if self.surveyor.activity or self._completer.activity:
            return
        if not (self._project and (waiting := self.waiting)):
            return
        history = self._project.histories[waiting[0]]
        document, by_posterior = history.document, self._shown.by_posterior

        def finish(annotation: tuple[object, Annotation]) -> None:
            self._by_record[history] = annotation
            self._failures.pop(history, None)
            go_on()

        def refuse(reason: str) -> None:
            self._failures[history] = document, reason
            go_on()

        def go_on() -> None:
            self.surveyed.emit()
            if self._threaded:  # With no thread, one record at each rest is delay enough.
                self._survey()

        self.surveyor.submit(
            f"Analysing {document.genome.name}",
            partial(_afresh, document, by_posterior),
            finish,
            refuse,
        )


def _annotation(inputs: tuple[Study, Decoded], _: Progress) -> Annotation:
    from cristae.annotation.rivals import with_rivals

    return _with_groups(with_rivals(inputs[1].result))


def _question(document: Document, by_posterior: bool) -> object:
    return document.inputs(Stage.DECODING), by_posterior


def _with_groups(annotation: Annotation) -> Annotation:
    """Its features grouped already, for that is too slow for the window's thread."""
    _ = annotation.proposals
    return annotation


def _afresh(
    document: Document, by_posterior: bool, progress: Progress
) -> tuple[object, Annotation]:
    """A chromosome has no prediction until it is shown, and then only that of a region."""
    from cristae.annotation.rivals import with_rivals
    from cristae.curation.prediction import predictions
    from cristae.curation.regions import in_regions

    asked = _question(document, by_posterior)
    if in_regions(document):
        return asked, Annotation(Record(document.genome), (), (), (), document.clade)
    try:
        (prediction,) = predictions(document, progress, by_posterior=by_posterior, lenient=True)
        return asked, _with_groups(with_rivals(prediction))
    except CancelledError:
        raise
    except CristaeError as error:
        raise CristaeError(f"{document.genome.name}: {error}") from error
