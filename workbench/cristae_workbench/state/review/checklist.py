"""The shown record's checklist of expected genes. A worker keeps it fresh."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cristae.annotation.result import Annotation
from cristae.curation import Document
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.review.matching import Matching
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.checklist.tally import Item

_MOST_CONTIGS = 100
"""Of a project with more records, the others are not consulted: each would be listed anew."""


class _Inputs(NamedTuple):
    """`others` are the further contigs of the record's file, as far as they are predicted."""

    document: Document
    annotation: Annotation
    others: tuple[tuple[Document, Annotation], ...]


def _listed(inputs: _Inputs, _: Progress) -> tuple[Item, ...]:
    from cristae.curation.checklist.tally import State, beside_others, checklist_of

    others = {each[0].genome.name: checklist_of(*each) for each in inputs.others}
    items = beside_others(checklist_of(inputs.document, inputs.annotation), others)
    kinds, states = ("CDS", "rRNA", "tRNA"), list(State)
    return tuple(
        sorted(
            items,
            key=lambda e: (e.state is State.FOUND, kinds.index(e.kind), states.index(e.state)),
        )
    )


class Checklist(Derived[_Inputs, "tuple[Item, ...]"]):
    """`result` has first the genes that need an eye. It may be an edit behind."""

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        selection: Selection,
        annotations: RecordAnnotations,
        matching: Matching,
    ) -> None:
        super().__init__(workers.add(), "Counting the genes", _listed)
        self._shown, self._selection = shown, selection
        self._annotations, self._matching = annotations, matching
        shown.study_changed.connect(self.forget)
        shown.study_changed.connect(self.changed.emit)
        for event in (shown.settled, shown.annotation_changed, annotations.surveyed):
            event.connect(self.catch_up)

    def inputs(self) -> _Inputs | None:
        shown = self._shown
        if not (shown.project and shown.document and shown.annotation):
            return None
        few = len(shown.project.histories) <= _MOST_CONTIGS
        assembly = shown.document.assembly if few else None
        others = tuple(
            (document, annotation)
            for index, document in enumerate(shown.project.documents if assembly else ())
            if index != shown.record_index
            and document.assembly == assembly
            and (annotation := self._annotations.of(index))
        )
        return _Inputs(shown.document, shown.annotation, others)

    def visit(self, item: Item) -> None:
        """Go to the gene, or from one of its copies or pieces to the next."""
        shown, chosen = self._shown, self._selection
        if not (shown.document and item.features):
            return
        spans = [each.runs[0].span if each.runs else each.span for each in item.features]
        number = (spans.index(chosen.span) + 1) % len(spans) if chosen.span in spans else 0
        feature = item.features[number]
        if feature.predicted:
            chosen.choose(feature.gene or feature, reveal=True)
        else:
            now = (each for each in shown.document.features if each.id == feature.id)
            chosen.choose(next(now, None), reveal=True)

    def search_next(self) -> None:
        """Search for the protein gene without a whole copy that follows the last one sought."""
        if self.inputs() is None:
            return
        names = [each.name for each in self.now() if each.lacking]
        if not names:
            self._shown.told.emit("No expected protein gene is missing")
            return
        last = self._matching.sought
        self._matching.search(names[(names.index(last) + 1) % len(names) if last in names else 0])
