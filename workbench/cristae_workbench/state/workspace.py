"""The state of one window, put together from its parts."""

from collections.abc import Callable
from pathlib import Path

from cristae.genome import Gene
from cristae_workbench.state.editing.circles import CircleMender
from cristae_workbench.state.editing.edges import Edges
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.frame_choice import FrameChoice
from cristae_workbench.state.editing.inspection import Inspection
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.mending import Mending
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.editing.steering import Steering
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.files.view import ViewKeeper
from cristae_workbench.state.finder import Finder
from cristae_workbench.state.genome_set.answering import Answering
from cristae_workbench.state.genome_set.lineup import Lineups
from cristae_workbench.state.genome_set.members import GenomeSet
from cristae_workbench.state.genome_set.sharing import Sharing
from cristae_workbench.state.jobs import Activity, Post, Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.predicting.hint_choice import HintChoice
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.predicting.rivals import Rivals
from cristae_workbench.state.predicting.tuner import Tuner
from cristae_workbench.state.review.changes import ChangeLog
from cristae_workbench.state.review.checklist import Checklist
from cristae_workbench.state.review.disputes import DisputeList
from cristae_workbench.state.review.entries import EntryList
from cristae_workbench.state.review.findings import Findings
from cristae_workbench.state.review.matching import Matching
from cristae_workbench.state.review.queue import ReviewQueue
from cristae_workbench.state.shown import Shown

_MOST_FOLLOWED, _MANY_HINTS = 60, 3000


class Workspace(Shown):
    """Widgets read its attributes, call its parts and listen to its events.

    An edit enters the history and shows at once, and the prediction follows from a worker. Only
    an edit of the genome itself waits for its study, for all tracks must share one sequence. With
    no `post`, all work is done before a method returns. `recovery` is the folder for autosaves.
    """

    def __init__(self, post: Post | None = None, recovery: Path | None = None) -> None:
        super().__init__()
        shown: Shown = self
        # A part knows only those above it, and hears of an event after them.
        self.workers = workers = Workers(post)
        workers.right.applies = lambda: self.laden
        self.selection = selection = Selection(shown)
        self.predictor = Predictor(shown, workers, selection)
        self.journal = journal = Journal(shown, self.predictor)
        self.storage = Storage(shown, workers, self.predictor, recovery)
        journal.stepped_elsewhere.connect(self.storage.choose_record)
        self.view_keeper = ViewKeeper(shown, selection, self.storage)
        self.certainty = Certainty(shown, workers)
        self.prediction_changed.connect(self._assess_unless_crowded)
        self.rivals = Rivals(shown, workers, selection)
        self.annotations = RecordAnnotations(shown, workers)
        self.genome_set = GenomeSet(shown, workers, selection, self.annotations, self.storage)
        self.tuner = Tuner(shown, workers, journal)
        self.hint_choice = HintChoice(shown, workers, journal, self.tuner)
        self.circles = CircleMender(shown, workers, journal)
        self.inspection = Inspection(shown, selection)
        self.marking = marking = Marking(shown, selection)
        self.frame_choice = FrameChoice(shown, workers, journal, selection, marking)
        self.finder = Finder(shown, workers, selection, marking)
        self.findings = Findings(shown, workers, journal, selection, marking)
        self.matching = Matching(shown, workers, journal, selection, marking)
        self.checklist = Checklist(shown, workers, selection, self.annotations, self.matching)
        self.mending = Mending(shown, journal, selection, marking, self.findings, self.annotations)
        self.disputes = DisputeList(shown, workers, journal, selection, marking, self.mending)
        self.change_log = ChangeLog(shown, workers, self.predictor, selection, marking)
        self.storage.opened.connect(self.change_log.note_opening)
        self.entry_list = entries = EntryList(shown, selection)
        predicted = self.certainty, self.annotations, self.rivals, self.hint_choice
        self.editor = editor = Editor(shown, journal, selection, marking, entries, *predicted)
        self.edges = Edges(shown, selection, marking, self.inspection, editor)
        self.steering = Steering(
            shown, workers, journal, selection, marking, self.hint_choice, editor
        )
        self.review_queue = queue = ReviewQueue(
            shown,
            workers,
            selection,
            self.annotations,
            self.genome_set,
            self.storage,
            journal,
            editor,
            self.matching,
        )
        self.lineups = Lineups(shown, workers, queue)
        self.answering = Answering(shown, journal, queue, self.lineups)
        self.sharing = Sharing(shown, workers, journal, queue)

        self.add_worker = workers.add
        self.activity_changed, self.failed = workers.changed, workers.failed
        self.perform, self.undo, self.redo = journal.perform, journal.undo, journal.redo
        self.tune, self.reset_bonuses = journal.tune, journal.reset_bonuses
        self.choose_scale = journal.choose_scale
        self.choose_decoding = self.predictor.choose_decoding

    @property
    def crowded(self) -> bool:
        """Whether a drag is changing more genes than the lists and the map can follow."""
        return self.dragged and len(self.genes) > _MOST_FOLLOWED

    @property
    def laden(self) -> bool:
        """Whether there are so many hints that the window's own work is slow."""
        return bool(self.latest and len(self.latest.hints) > _MANY_HINTS)

    @property
    def selected(self) -> Gene | None:
        """The selected protein gene, from any track."""
        return self.selection.gene

    @property
    def activity(self) -> Activity | None:
        return self.workers.activity

    def cancel(self) -> None:
        self.edges.drop()
        self.stop()
        self.predictor.fall_back()

    def stop(self) -> None:
        for worker in (*self.workers, *self.annotations.background):
            worker.cancel()

    def join(self, seconds: float) -> bool:
        """Wait that long for each worker's thread, and tell whether all have ended."""
        workers = self.storage.autosaver, *self.annotations.background, *self.workers
        return all(worker.join(seconds) for worker in workers)

    def unless_nuclear(self, run: Callable[[], object], reason: str) -> None:
        """For a command that only mitochondrial genomes have."""
        if self.latest and self.latest.genome.nuclear:
            self.refused.emit(reason)
        else:
            run()

    def _assess_unless_crowded(self) -> None:
        if not self.crowded:
            self.certainty.catch_up()
