"""The project as a submission: what the database would object to, and its files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cristae.annotation.result import Annotation
from cristae.curation import Document
from cristae.formats.insdc.databases import Database
from cristae.formats.insdc.submitter import Submitter
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.genome_set.tables import in_genome
from cristae_workbench.state.publishing.samples import Samples
from cristae_workbench.state.workspace import Workspace

if TYPE_CHECKING:
    from cristae.curation.submission.entries import Submission
    from cristae.curation.submission.objection import Objection


class Intent(NamedTuple):
    sources: tuple[tuple[Document, Annotation | None], ...]
    database: Database
    predicted: bool
    submitter: Submitter


class CheckedSubmission(NamedTuple):
    submission: Submission
    objections: Sequence[Objection]
    verdict: str
    errors: int


def _checked(intent: Intent, progress: Progress) -> CheckedSubmission:
    from cristae.curation.genome_set.members import Member
    from cristae.curation.submission.entries import Submission
    from cristae.curation.submission.objection import errors_among
    from cristae.curation.submission.review import reviewed, verdict

    members = [Member(*each) for each in intent.sources]
    submission = Submission.of(
        members, intent.database, intent.submitter, predicted=intent.predicted
    )
    found, checkers = reviewed(submission, progress)
    return CheckedSubmission(submission, found, verdict(found, checkers), errors_among(found))


class Submitting(Derived[Intent, CheckedSubmission]):
    """Whoever shows it calls `catch_up`. With `predicted`, features with no verdict go in too."""

    def __init__(self, space: Workspace, samples: Samples) -> None:
        super().__init__(space.add_worker(), "Checking the submission", _checked)
        self._space, self._samples, self._writer = space, samples, space.add_worker()
        self.database, self.predicted = Database.NCBI, True
        space.storage.records_changed.connect(self._drop)

    @property
    def hindrance(self) -> str:
        """Why it cannot be checked now. Empty if it can."""
        documents, annotations = self._samples.documents, self._space.annotations
        if any(each.genome.nuclear for each in documents):
            return "Only mitochondrial genomes are submitted from here."
        if failures := annotations.failures:
            return f"A genome cannot be predicted: {failures[min(failures)][1]}"
        if left := sum(not annotations.of(at) for at in range(len(documents))):
            return f"Waiting for the prediction of {counted(left, 'genome')}…"
        return "" if documents else "No genome is open."

    def inputs(self) -> Intent | None:
        if self.hindrance:
            return None
        documents = enumerate(self._samples.documents)
        sources = tuple((each, self._space.annotations.of(at)) for at, each in documents)
        return Intent(sources, self.database, self.predicted, self._samples.submitter)

    def visit(self, objection: Objection) -> None:
        """Show its genome, with its feature selected or its bases in view."""
        if not self.result or (index := objection.index) is None:
            return
        space, member = self._space, self.result.submission.entries[index].member
        if objection.feature and (gene := member.standing_for(objection.feature)):
            space.genome_set.go_to(index, gene)
        elif span := objection.span:
            in_genome(space, index, partial(space.viewport.show, span, margin=True))
        else:
            space.genome_set.go_to(index)

    def fix(self, objection: Objection) -> None:
        """A fix holds only for the document that was checked."""
        assert self.result and objection.fix and objection.index is not None
        space, edit = self._space, objection.fix.edit
        checked = self.result.submission.entries[objection.index].member.document

        def apply() -> None:
            if space.latest == checked:
                space.perform(edit)
            else:
                space.refused.emit("that has changed since it was listed")

        in_genome(space, objection.index, apply)

    def write(self, path: Path, then: Callable[[], object] = lambda: None) -> None:
        """The submission as it was last checked."""
        assert self.result
        (submission, objections, *_), inputs = self.result, list(self._space.storage.inputs)

        def work(_: Progress) -> None:
            from cristae.curation.submission.files import write_submission

            write_submission(submission, objections, path, inputs)

        def finish(_: None) -> None:
            what = counted(len(submission.entries), "sequence")
            self._space.told.emit(f"Wrote {what} for {submission.database.name} to {path}")
            then()

        self._writer.submit("Writing the submission", work, finish)

    def _drop(self) -> None:
        """No index may point to another's genome."""
        self.forget()
        self.announce()
