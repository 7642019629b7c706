"""What the last load of evidence, or change of a bonus or a pin, did to the predicted genes."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial
from typing import Any

from cristae.curation import Change, Document, History
from cristae.curation.document import DERIVED_FIELDS, Stage
from cristae.curation.history import next_moment
from cristae.genome import Gene, Genome, Span
from cristae.progress import Progress
from cristae.reports.changes import GeneChange, gene_changes
from cristae_workbench.request import Request
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.predicting.study import Decoded
from cristae_workbench.state.shown import Shown

_EVIDENCE = frozenset(("hints", "proteins", "accepted", "relatives", "reads", "bonuses"))
"""After a change of these, it is news too that no gene has changed."""

Altered = dict[str, tuple[Any, Any]]
"""Fields of a document, each as it was and as it became."""


@dataclass(frozen=True, eq=False)
class News:
    """`cause` is the name of the step, which `altered` some fields of the document."""

    cause: str
    altered: Altered
    genome: Genome
    before: tuple[Gene, ...]
    after: tuple[Gene, ...]

    @cached_property
    def changes(self) -> list[GeneChange]:
        return gene_changes(self.genome, self.before, self.after)


@dataclass
class _Seen:
    """One record as it was last shown, and the steps that its prediction has yet to answer."""

    document: Document
    steps: int
    genes: tuple[Gene, ...] | None = None
    manner: tuple[Span, bool] | None = None
    """The region of those genes, and whether they were decoded by posterior."""
    begun: bool = False
    """Whether a step has begun since, as against one that a drag has carried on."""
    cause: str = ""
    altered: Altered = field(default_factory=dict)
    news: News | None = None


class ChangeLog:
    """One drag is one piece of news, however often the genes change on the way."""

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        predictor: Predictor,
        selection: Selection,
        marking: Marking,
    ) -> None:
        self.visited: int | None = None
        """The index of the change that was last gone to."""
        self.changed: Event[[]] = Event()
        self._shown, self._predictor, self._worker = shown, predictor, workers.add()
        self._selection, self._marking = selection, marking
        self._records: dict[History, _Seen] = {}
        self._project: object = None
        self._opened_with_evidence, self._opened_at = False, 0
        shown.document_changed.connect(self._note_step)
        shown.prediction_changed.connect(self._note_prediction)

    @property
    def news(self) -> News | None:
        seen = self._seen
        return seen.news if seen else None

    def note_opening(self, request: Request) -> None:
        """Evidence that came with the genome has no step, so the genes are predicted without it."""
        if request.hint_paths or request.protein_paths or request.phylogeny_paths:
            self._opened_with_evidence = True
            self._compare_with_unaided()

    def dismiss(self) -> None:
        self._publish(None)

    def visit(self, index: int) -> None:
        assert self.news
        change, self.visited = self.news.changes[index], index
        gene = change.after or change.before
        self._selection.choose(gene)
        self._marking.mark_span(change.span, gene)
        self._shown.told.emit(change.text)

    def visit_next(self, step: int) -> None:
        if self.news and (count := len(self.news.changes)):
            self.visit(((min(-step, 0) if self.visited is None else self.visited) + step) % count)

    def take_back(self) -> None:
        """Undo the step. If others have followed, a new step restores what it alone altered."""
        news, history = self.news, self._shown.history
        if not (news and history):
            return
        latest = history.document
        old = {k: was for k, (was, now) in news.altered.items() if getattr(latest, k) == now}
        if "features" not in old:
            old.pop("next_id", None)
        history.return_to(Change(f"Take back: {news.cause}", replace(latest, **old)))
        self._predictor.follow()
        self._shown.told.emit(f"Taken back: {news.cause}")

    @property
    def _seen(self) -> _Seen | None:
        history = self._shown.history
        return self._records.get(history) if history else None

    def _note_step(self) -> None:
        history = self._shown.history
        if self._shown.project is not self._project:
            self._project, self._records = self._shown.project, {}
            self._opened_with_evidence, self._opened_at = False, next_moment()
        if not history:
            return
        latest, steps = history.document, len(history.done)
        seen = self._records.setdefault(history, _Seen(latest, steps))
        old, undone = seen.document, steps < seen.steps
        carried_on = self._shown.dragged and steps <= seen.steps
        seen.document, seen.steps = latest, steps
        if old.genome != latest.genome:
            seen.genes, seen.altered = None, {}
            self._publish(None)
        elif _own_inputs(old) == _own_inputs(latest):
            if old.followed != latest.followed:
                seen.genes = None  # What genes accepted elsewhere change is no news of a step here.
        else:
            if undone and history.undone:
                seen.cause = f"Undo {history.undone[0]}"
            else:
                seen.cause = history.done[-1] if steps else "Go back"
            seen.begun = seen.begun or not carried_on
            seen.altered = _merged(seen.altered, _differences(old, latest))

    def _note_prediction(self) -> None:
        shown, seen = self._shown, self._seen
        if not (seen and shown.study and shown.prediction):
            return
        manner, first = (shown.study.region, shown.prediction.by_posterior), seen.manner is None
        before = seen.genes if manner == seen.manner else None
        news, altered, begun = seen.news, seen.altered, seen.begun
        seen.genes, seen.manner, seen.altered, seen.begun = shown.genes, manner, {}, False
        if before is None:
            news = None
        elif news and not begun:
            if altered or before != shown.genes:
                altered = _merged(news.altered, altered)
                news = replace(news, cause=seen.cause, altered=altered, after=shown.genes)
        elif before != shown.genes or _EVIDENCE & altered.keys():
            news = News(seen.cause, altered, shown.study.genome, before, shown.genes)
        self._publish(news if news and news.altered else None)
        last_step = shown.history and shown.history.to_undo
        stepped = last_step and last_step.moment > self._opened_at
        if first and (stepped or self._opened_with_evidence):
            self._compare_with_unaided()

    def _compare_with_unaided(self) -> None:
        from cristae.curation.own_evidence import without_evidence

        decoded, seen = self._shown.prediction, self._seen
        if not (decoded and seen):
            return
        if not (altered := _differences(without_evidence(decoded.document), decoded.document)):
            return

        def finish(before: tuple[Gene, ...]) -> None:
            if self._seen is seen and self._shown.prediction is decoded:
                genome, after = decoded.decoding.genome, decoded.decoding.genes
                self._publish(News("Your evidence", altered, genome, before, after))

        self._worker.submit("Predicting without your evidence", partial(_unaided, decoded), finish)

    def _publish(self, news: News | None) -> None:
        if (seen := self._seen) and news is not seen.news:
            seen.news, self.visited = news, None
        self.changed.emit()


def _own_inputs(document: Document) -> dict[str, Any]:
    return document.inputs(Stage.DECODING) | {"followed": ()}


def _differences(old: Document, new: Document) -> Altered:
    names = (each.name for each in fields(Document) if each.name not in DERIVED_FIELDS)
    pairs = {name: (getattr(old, name), getattr(new, name)) for name in names}
    return {name: (was, now) for name, (was, now) in pairs.items() if was is not now and was != now}


def _merged(first: Altered, second: Altered) -> Altered:
    both = first | {name: (first.get(name, pair)[0], pair[1]) for name, pair in second.items()}
    return {name: (was, now) for name, (was, now) in both.items() if was != now}


def _unaided(decoded: Decoded, progress: Progress) -> tuple[Gene, ...]:
    from cristae.curation.own_evidence import unaided_genes, without_evidence
    from cristae.curation.prediction import analyse

    document, result = decoded.document, decoded.result
    bare = partial(analyse, without_evidence(document), result.analysis, progress)
    return unaided_genes(document, result, bare, by_posterior=decoded.by_posterior)
