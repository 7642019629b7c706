"""What a window shows, and the events that tell of its changes."""

from collections.abc import Iterator
from contextlib import contextmanager

from cristae.annotation.result import Annotation, description_of
from cristae.curation import Document, History
from cristae.curation.edits.proposals import not_curated, not_rejected
from cristae.curation.project import Project
from cristae.genome import Feature, Gene
from cristae.hints import Bonuses, Pin
from cristae_workbench.state.events import Event
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.viewport import Viewport


class Shown:
    """The open project, and the record of it that is on screen with its prediction.

    It does no work. The parts of the state that change it emit its events.
    """

    def __init__(self) -> None:
        self.project: Project | None = None
        self.record_index = 0
        self.document: Document | None = None
        """The one that is shown: `latest`, unless that has a genome still to be analysed."""
        self.study: Study | None = None
        self.prediction: Decoded | None = None
        self.annotation: Annotation | None = None
        self.ghost: tuple[Gene, ...] | None = None
        self.changes: frozenset[Gene] = frozenset()
        """The genes that only one of the prediction and its ghost has."""
        self.bonuses = Bonuses()
        self.by_posterior = False
        self.editing = False
        """Whether the event that is being emitted is for an edit."""
        self.dragged = False
        """Whether the last edit was part of a gesture that has not yet come to rest."""
        self.arriving = False
        """Whether the events that are being emitted are for going to another genome."""
        self.panned = False
        """Whether the study differs from the one before only in its region."""
        self.viewport = Viewport()
        self.folded = True
        """Whether the built-in groups of hints share one lane and one row."""

        self.document_changed: Event[[]] = Event()
        self.study_changed: Event[[]] = Event()
        self.bonuses_changed: Event[[]] = Event()
        self.prediction_changed: Event[[]] = Event()
        self.annotation_changed: Event[[]] = Event()
        self.selection_changed: Event[[]] = Event()
        self.folding_changed: Event[[]] = Event()
        self.settled: Event[[]] = Event()
        """The window emits it once all has rested. Work that would slow a drag waits for it."""
        self.arrived: Event[[]] = Event()
        self.told: Event[[str]] = Event()
        self.refused: Event[[str]] = Event()

        self._uncurated: tuple[object, list[Feature]] = None, []
        self.settled.connect(self._end_drag)

    @property
    def history(self) -> History | None:
        return self.project.histories[self.record_index] if self.project else None

    @property
    def latest(self) -> Document | None:
        return self.history.document if self.history else None

    @property
    def genes(self) -> tuple[Gene, ...]:
        return self.prediction.decoding.genes if self.prediction else ()

    @property
    def pins(self) -> tuple[Pin, ...]:
        """Those that the prediction holds."""
        return self.prediction.decoding.pins if self.prediction else ()

    @property
    def proposals(self) -> tuple[Feature, ...]:
        """What is predicted and not decoded: RNAs, ORFs, fragments and genes in pieces."""
        return self.annotation.proposals if self.annotation else ()

    @property
    def pieced(self) -> list[Feature]:
        """The predicted genes in pieces, but for those that are rejected."""
        document, annotation = self.document, self.annotation
        return not_rejected(document, annotation.pieced) if document and annotation else []

    @property
    def pieces(self) -> tuple[Gene, ...]:
        """Their runs of exons on this record."""
        return tuple(run for cds in self.pieced for run in cds.local_runs)

    def description_of(self, gene: Gene) -> Feature | None:
        """A predicted gene's CDS, with all that is said of it."""
        return description_of(gene, self.annotation.described) if self.annotation else None

    @property
    def uncurated_proposals(self) -> list[Feature]:
        """Those that nothing curated stands for. They are kept, for a drag asks many times."""
        if document := self.document:
            inputs = document.features, document.pins, self.proposals
            if self._uncurated[0] != inputs:
                self._uncurated = inputs, not_curated(document, self.proposals)
        return self._uncurated[1]

    @property
    def known_genes(self) -> tuple[Gene, ...]:
        """The curated, predicted and reference protein genes, each once."""
        if not (self.study and self.document):
            return ()
        every = *self.document.genes, *self.genes, *self.pieces, *self.study.reference
        return tuple(dict.fromkeys(every))

    @property
    def known_shapes(self) -> tuple[Gene, ...]:
        """All that can be found by name: those, and the features of other kinds."""
        features = self.document.features if self.document else ()
        others = (
            run for f in features if not f.gene and f.kind != "source" for run in f.local_runs
        )
        proposed = (each.shape for each in self.uncurated_proposals if each.shape)
        return (*self.known_genes, *others, *proposed)

    @contextmanager
    def arrival(self) -> Iterator[None]:
        """Going to a genome emits every event, so slow listeners may wait for `arrived`."""
        self.arriving = True
        try:
            yield
        finally:
            self.arriving = False
            self.arrived.emit()

    def fold(self, folded: bool) -> None:
        if folded != self.folded:
            self.folded = folded
            self.folding_changed.emit()

    def _end_drag(self) -> None:
        self.dragged = False
