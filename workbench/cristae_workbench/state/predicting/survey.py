"""Predicts the genomes that are not shown, in other processes if there are many."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from multiprocessing import parent_process
from typing import NamedTuple

from cristae.annotation.result import Annotation
from cristae.curation import Document, History
from cristae.curation.choices import Choices
from cristae.curation.document import Stage
from cristae.curation.project_predictions import PackedPrediction, prediction_digest
from cristae.errors import CancelledError, CristaeError
from cristae.genome import Record
from cristae.progress import Progress, silent
from cristae_workbench.processes import in_order

_WORTH_PROCESSES = 40
"""Predictions from kept searches that take as long as starting a process twice over."""
_AFRESH = 4
"""How many of those a whole analysis costs."""
_BATCH_SECONDS = 1.0
"""Every list of the set is filled anew after a batch, so they come no oftener than this."""
_AHEAD = 4
"""Tasks in hand for each process. An edit may outdate them, so they are few."""
_NICENESS = 5
"""Of the processes, so that the window comes first where there are no more cores than those."""


class Task(NamedTuple):
    """`packed` is the genome's last prediction, which is `unread` if it came with the project.

    It `chooses` if this is its first analysis.
    """

    document: Document
    by_posterior: bool
    packed: PackedPrediction | None
    unread: bool
    chooses: bool


class Outcome(NamedTuple):
    """With no `annotation`, `fault` says why. One that is not `current` is of an earlier state."""

    annotation: Annotation | None
    packed: PackedPrediction | None = None
    choices: Choices | None = None
    current: bool = True
    fault: str = ""


Finding = tuple[History, Task, Outcome]


def question_of(document: Document, by_posterior: bool) -> object:
    """A prediction holds for as long as this is equal."""
    return document.inputs(Stage.DECODING), by_posterior


def with_groups(annotation: Annotation) -> Annotation:
    """Its features grouped already, for that is too slow for the window's thread."""
    _ = annotation.proposals
    return annotation


class Survey:
    """One run through the tasks. The window may `assign` others while a worker is at it."""

    def __init__(self, tasks: Sequence[tuple[History, Task]], processes: int) -> None:
        self.unpacking = any(task.unread for _, task in tasks)
        self._processes = processes
        self._waiting = deque(tasks)
        self._taken: dict[History, object] = {}

    def assign(self, tasks: Sequence[tuple[History, Task]]) -> None:
        """In place of those that have not been begun."""
        self._waiting = deque(tasks)

    def run(self, deliver: Callable[[list[Finding]], object], progress: Progress) -> list[Finding]:
        """Gives `deliver` the findings batch by batch, on this thread, and returns the last."""
        batch: list[Finding] = []
        due, count = time.monotonic(), max(len(self._waiting), 1)
        step = "", 0.0
        with closing(self._findings(lambda *_: progress(*step))) as findings:
            for done, finding in enumerate(findings, 1):
                step = finding[1].document.genome.name, min(done / count, 1.0)
                progress(*step)
                batch.append(finding)
                if time.monotonic() >= due:
                    deliver(batch)
                    batch, due = [], time.monotonic() + _BATCH_SECONDS
        return batch

    def _findings(self, progress: Progress) -> Generator[Finding, None, None]:
        tasks = list(self._waiting)
        for history, task in tasks:
            if task.unread and (outcome := _stored(task)):
                if outcome.current:
                    self._taken[history] = question_of(task.document, task.by_posterior)
                yield history, task, outcome
        self.unpacking = False
        cost = sum(1 if task.packed else _AFRESH for h, task in tasks if h not in self._taken)
        jobs = self._processes if cost >= _WORTH_PROCESSES else 1
        begun: deque[tuple[History, Task]] = deque()
        work = _in_a_process if jobs > 1 else partial(_predicted, progress=progress)
        with closing(in_order(work, self._take(begun), jobs, _AHEAD)) as outcomes:
            for outcome in outcomes:
                assert outcome
                yield *begun.popleft(), outcome

    def _take(self, begun: deque[tuple[History, Task]]) -> Iterator[Task]:
        while waiting := self._waiting:
            history, task = waiting.popleft()
            question = question_of(task.document, task.by_posterior)
            if self._taken.get(history) != question:
                self._taken[history] = question
                begun.append((history, task))
                yield task


def _stored(task: Task) -> Outcome | None:
    from cristae.curation.prediction_packing import unpack_annotation

    if not (task.packed and (annotation := unpack_annotation(task.document, task.packed))):
        return None
    digest = prediction_digest(task.document, by_posterior=task.by_posterior)
    return Outcome(with_groups(annotation), task.packed, current=digest == task.packed.digest)


def _in_a_process(task: Task) -> Outcome:
    if parent_process() and hasattr(os, "nice"):
        os.nice(max(_NICENESS - os.nice(0), 0))
    return _predicted(task, silent)


def _predicted(task: Task, progress: Progress) -> Outcome:
    """A chromosome has no prediction until it is shown, and then only that of a region."""
    from cristae.annotation.rivals import with_rivals
    from cristae.curation import prediction
    from cristae.curation.prediction_packing import pack_prediction, unpack_groundwork
    from cristae.curation.regions import in_regions

    document, by_posterior = task.document, task.by_posterior
    if in_regions(document):
        return Outcome(Annotation(Record(document.genome), (), (), (), document.clade))
    try:
        groundwork = unpack_groundwork(document, task.packed)
        analysis = prediction.analyse(document, None, progress, None, groundwork)
        found = prediction.predict(document, analysis, by_posterior=by_posterior, lenient=True)
        annotation = with_groups(with_rivals(found))
    except CancelledError:
        raise
    except CristaeError as error:
        return Outcome(None, fault=f"{document.genome.name}: {error}")
    choices = prediction.choices_of(analysis) if task.chooses else None
    packed = pack_prediction(
        choices.fill(document) if choices else document,
        annotation,
        analysis.groundwork,
        by_posterior=by_posterior,
        earlier=task.packed,
    )
    return Outcome(annotation, packed, choices)
