"""Going to another genome quickly: the last few studies are kept, and the next is made ready."""

from collections.abc import Callable
from functools import partial

from cristae.curation import History
from cristae.progress import Progress
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.predictor import studied
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.shown import Shown

_MOST_KEPT = 4
"""The shown one, the next and two before. Each has a lattice, and a plant's is large."""


class Studies:
    """A kept study may be out of date. It only spares the stages that still hold."""

    def __init__(self, shown: Shown, workers: Workers) -> None:
        self.likely_next: Callable[[], int | None] = lambda: None
        """The index of the genome that the curator's work leads to, if that is known."""
        self._shown, self._worker = shown, workers.add()
        self._kept: dict[History, Study] = {}
        shown.study_changed.connect(self._keep_shown)
        if workers.post:
            shown.settled.connect(self._prepare_next)

    def work_for(self, history: History) -> Callable[[Progress], tuple[Study, Decoded]]:
        """The job that studies that record, which has no other to wait for."""
        assert self._shown.project
        self._worker.cancel()
        earlier = self._kept.get(history)
        packed = None if earlier else self._shown.project.predictions.get(history)
        return partial(studied, history.document, earlier, self._shown.by_posterior, packed=packed)

    def _prepare_next(self) -> None:
        """Only one that has been predicted is made ready, for that is quick."""
        if not (project := self._shown.project):
            return
        if (index := self.likely_next()) is None:
            index = self._shown.record_index + 1
        history = project.histories[index % len(project.histories)]
        packed = project.predictions.get(history)
        if packed and packed.groundwork and history not in self._kept:
            self._worker.submit(
                f"Preparing {history.document.genome.name}",
                self.work_for(history),
                lambda result: self._keep(history, result[0]),
                lambda _: None,  # Going there will tell what is wrong.
            )

    def _keep_shown(self) -> None:
        assert self._shown.history and self._shown.study
        self._keep(self._shown.history, self._shown.study)

    def _keep(self, history: History, study: Study) -> None:
        assert self._shown.project
        self._kept.pop(history, None)
        if not study.genome.nuclear:
            self._kept[history] = study
        there = [pair for pair in self._kept.items() if pair[0] in self._shown.project.histories]
        self._kept = dict(there[-_MOST_KEPT:])
