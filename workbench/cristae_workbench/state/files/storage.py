"""The open project: where it comes from, which of its records is shown, and keeping it safe."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from cristae.curation import Change, Document, History, ModelUsed, edits
from cristae.curation.accepted import read_accepted
from cristae.curation.project import Project
from cristae.curation.recovery import Leftover, leftovers
from cristae.errors import CristaeError
from cristae.formats.evidence import ImportReport
from cristae.genome import Span
from cristae.phylogeny import Relatives
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.request import Request, Subject, import_reports, load_proteins
from cristae_workbench.state.events import Event
from cristae_workbench.state.files.loading import EvidenceLoader
from cristae_workbench.state.files.sources import (
    Additions,
    Opened,
    open_request,
    read_additions,
    relatives_for,
    with_relatives,
)
from cristae_workbench.state.jobs import Worker, Workers
from cristae_workbench.state.predicting.predictor import Predictor, studied
from cristae_workbench.state.predicting.studies import Studies
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.shown import Shown

_MOST_LISTED = 8
"""Files or faults that one message has room for."""


class Storage:
    """A project replaces the open one only when it is ready, so a failure changes nothing.

    Whoever opens one has already asked about unsaved work.
    """

    def __init__(
        self, shown: Shown, workers: Workers, predictor: Predictor, recovery: Path | None
    ) -> None:
        self.notes: tuple[str, ...] = ()
        self.inputs: list[Path] = []
        """The files that were read for the project, which no export may replace."""
        self.opened: Event[[Request]] = Event()
        self.replaced: Event[[]] = Event()
        """Another project is shown, whether it was opened, fetched or recovered."""
        self.saving: Event[[]] = Event()
        """The project is about to be saved or autosaved."""
        self.records_changed: Event[[]] = Event()
        """Genomes were added or removed, so an index may now mean another."""
        self.saved: Event[[Path]] = Event()
        self.explained: Event[[Sequence[str], Request | None]] = Event()
        """What was picked from a whole assembly and why, and the request that opened it."""
        self.imported: Event[[Sequence[ImportReport]]] = Event()
        # Not one of `workers`, for Cancel must never stop it.
        self.autosaver = Worker(workers.post, streaming=True, right=workers.right)
        self._shown, self._workers, self._predictor = shown, workers, predictor
        self._recovery = recovery
        self._opener, self._reader, self._protein_reader, self._relative_reader = (
            workers.add(foremost=True) for _ in range(4)
        )
        self._loader = EvidenceLoader(shown, workers, self._take_loaded)
        self.studies = Studies(shown, workers)
        self._origins: dict[History, str] = {}
        self._asked: History | None = None
        self._warned = False
        self.autosaver.failed.connect(self._warn)
        shown.settled.connect(self._autosave)

    @property
    def modified(self) -> bool:
        return bool(self._shown.project and self._shown.project.modified)

    @property
    def file_name(self) -> str:
        """That of the project, or else of the shown record's input."""
        if self._shown.project and self._shown.project.path:
            return self._shown.project.path.name
        return self._origins.get(self._shown.history, "") if self._shown.history else ""

    @property
    def wanted_index(self) -> int:
        """The record that is being prepared, or else the one that is shown."""
        if self._shown.project and self._asked and self._opener.activity:
            return self._shown.project.histories.index(self._asked)
        return self._shown.record_index

    def leftovers(self) -> list[Leftover]:
        return leftovers(self._recovery)

    def open(
        self,
        request: Request,
        *,
        bare: bool = False,
        sought: Collection[str] | None = None,
        view: Span | None = None,
    ) -> None:
        """Of a chromosome, `view` is decoded first."""
        names = _names(request.paths) or "the example"
        read = partial(open_request, request, self._recovery, bare=bare, sought=sought)
        self._replace(f"Opening {names}", read, request, view)

    def fetch(self, accession: str, email: str | None) -> None:
        def read(progress: Progress) -> Opened:
            from cristae.formats.insdc.ncbi import fetch_record

            record = fetch_record(accession, email=email, progress=progress).record
            return Opened(Project([Document.of(record)], recovery=self._recovery))

        self._replace(f"Fetching {accession}", read, None)

    def recover(self, leftover: Leftover) -> None:
        self._replace("Recovering unsaved work", lambda _: Opened(Project.recover(leftover)), None)

    def choose_record(self, index: int, then: Callable[[], object] | None = None) -> None:
        if not (project := self._shown.project):
            return
        self._asked = history = project.histories[index % len(project.histories)]
        if history is self._shown.history:
            self._opener.cancel()
            return
        work = self.studies.work_for(history)

        def finish(result: tuple[Study, Decoded]) -> None:
            with self._shown.arrival():
                self._show(project.histories.index(history), result)
                if then:
                    then()

        self._opener.submit(f"Analysing {history.document.genome.name}", work, finish)

    def add(self, paths: Sequence[Path]) -> None:
        """More genomes for the open project. The shown one stays, and a bad file fails alone.

        It is no step of Undo: `remove` takes them out again.
        """
        if not (project := self._shown.project):
            return
        title, like = f"Adding {_names(paths)}", project.documents[self._shown.record_index]

        def finish(additions: Additions) -> None:
            names, faults = {each.genome.name for each in project.documents}, [*additions.faults]
            before = len(project.histories)
            for path, document in additions.documents:
                if (name := document.genome.name) in names:
                    faults.append(f"{path.name}: the project has a record named {name} already")
                else:
                    names.add(name)
                    self._origins[project.add(document)] = path.name
            self.inputs += additions.inputs
            if added := len(project.histories) - before:
                self._follow_records(f"Added {counted(added, 'genome')}")
            if additions.news:
                self.explained.emit(additions.news, None)
            if faults:
                self._workers.failed.emit(title, CristaeError(_listed(faults, added, "added")))

        self._reader.submit(title, partial(read_additions, like, paths), finish)

    def remove(self, indices: Collection[int]) -> None:
        """Take genomes out of the project, but never all. Undo cannot bring them back: ask first.

        If the shown one is among them, they go once a neighbour is ready to take its place.
        """
        if not ((project := self._shown.project) and indices):
            return
        gone, at = {project.histories[index] for index in indices}, self._shown.record_index
        onward = (*range(at, len(project.histories)), *reversed(range(at)))
        heir = next((index for index in onward if project.histories[index] not in gone), None)

        def take_out() -> None:
            stays, before = project.histories[self._shown.record_index], len(project.histories)
            project.remove(n for n, each in enumerate(project.histories) if each in gone)
            self._shown.record_index = project.histories.index(stays)
            if self._asked in gone:
                self.choose_record(self._shown.record_index)
            self._follow_records(f"Removed {counted(before - len(project.histories), 'genome')}")

        if heir is None:
            self._shown.refused.emit("a project needs a genome, so the last one cannot be removed")
        elif heir == at:
            take_out()
        else:
            self.choose_record(heir, then=take_out)

    def _follow_records(self, news: str) -> None:
        assert self._shown.project
        self.records_changed.emit()
        self._predictor.follow()
        self._shown.told.emit(f"{news}. The project has {len(self._shown.project.histories):,}")

    def change_all(self, edit: Callable[[Document], Change]) -> None:
        """Every record, as one step."""
        if project := self._shown.project:
            project.apply(dict(enumerate(map(edit, project.documents))))
            self._predictor.follow()

    def add_proteins(self, paths: Sequence[Path]) -> None:
        """As evidence for every record."""
        self.inputs += paths
        read = partial(load_proteins, Request(protein_paths=tuple(paths)))
        self._protein_reader.submit(
            f"Loading {_names(paths)}",
            lambda _: read(),
            lambda proteins: self.change_all(partial(edits.add_proteins, proteins=proteins)),
        )

    def add_accepted(self, paths: Sequence[Path]) -> None:
        """The accepted genes of projects and records, as evidence for every record."""
        self.inputs += paths
        self._reader.submit(
            f"Loading {_names(paths)}",
            lambda _: read_accepted(paths),
            lambda proteins: self.change_all(partial(edits.add_accepted, proteins=proteins)),
        )

    def share_accepted(self) -> None:
        """Switch the accepted genes on in every record, and say how many follow any."""
        self.change_all(partial(edits.switch_accepted, on=True))
        documents = self._shown.project.documents if self._shown.project else ()
        if count := sum(bool(each.followed) for each in documents):
            self._shown.told.emit(f"Accepted genes guide {counted(count, 'related genome')}")
        else:
            self._shown.told.emit("No genome has a relative with an accepted protein gene yet")

    def use_rna_library(self, path: Path | None) -> None:
        """For every record. None stands for the shipped library."""

        def read(_: Progress) -> ModelUsed | None:
            from cristae.curation.prediction import library_used

            return library_used(path) if path else None

        self._reader.submit(
            "Loading the RNA library",
            read,
            lambda library: self.change_all(partial(edits.set_rna_library, library=library)),
        )

    def add_relatives(self, title: str, choose: Callable[[], Request]) -> None:
        """`choose` says which file is which. They replace the relatives of the records served."""
        if not (project := self._shown.project):
            return
        history = project.histories[self._shown.record_index]
        document = history.document

        def finish(relatives: Relatives | None) -> None:
            if history not in project.histories:
                return
            shown = project.histories.index(history)
            self._apply("Load relatives", with_relatives(project.documents, relatives, shown))

        self._relative_reader.submit(title, lambda _: relatives_for(document, choose()), finish)

    def _apply(self, name: str, documents: Sequence[Document]) -> None:
        assert self._shown.project
        self._shown.project.apply({n: Change(name, each) for n, each in enumerate(documents)})
        self._predictor.follow()

    def attach(self, hint_paths: Sequence[Path] = (), reference: Path | None = None) -> None:
        """Add hints or reads to the open records, or give them another reference."""
        self.load(Request(hint_paths=tuple(hint_paths), reference=reference))

    def load(self, request: Request) -> None:
        """The same, with the request's filters."""
        self.inputs += request.inputs
        self._loader.load(request)

    def _take_loaded(
        self, name: str, documents: Sequence[Document], subjects: Sequence[Subject]
    ) -> None:
        self._apply(name, documents)
        self.imported.emit(import_reports(subjects))

    def save(self, path: Path | None = None, *, overwrite: bool = False) -> None:
        """Raises a CristaeError, and keeps the work, if the file cannot be written."""
        assert self._shown.project
        self.saving.emit()
        self._shown.project.save(path, overwrite=overwrite)
        assert self._shown.project.path
        self.saved.emit(self._shown.project.path)

    def close(self, *, discard: bool) -> None:
        """Work that is neither saved nor discarded can be recovered."""
        if self._shown.project:
            with suppress(CristaeError):  # The last autosave stays, and no more can be done.
                self._shown.project.close(discard=discard)

    def _replace(
        self,
        title: str,
        read: Callable[[Progress], Opened],
        request: Request | None,
        view: Span | None = None,
    ) -> None:
        by_posterior, self._asked = self._shown.by_posterior, None
        given_up = self._shown.project.documents if self._shown.project else ()

        def work(progress: Progress) -> tuple[Opened, tuple[Study, Decoded]]:
            progress("Reading", 0.0)
            opened = read(progress)
            try:
                project = opened.project
                project.link()
                history, seen = project.histories[project.view.shown], view or project.view.span
                first, packed = history.document, project.predictions.get(history)
                seen = seen if seen and seen.start >= 0 and seen.end <= len(first.genome) else None
                return opened, studied(first, None, by_posterior, progress, seen, packed)
            except Exception:
                opened.project.release()
                raise

        def finish(result: tuple[Opened, tuple[Study, Decoded]]) -> None:
            # Nobody agreed to lose what was edited while the other project was being read.
            self.close(
                discard=bool(self._shown.project and self._shown.project.documents == given_up)
            )
            for reader in (self._reader, self._protein_reader, self._relative_reader):
                reader.cancel()
            self._loader.worker.cancel()
            project, origins, notes, imports, inputs, faults, news = result[0]
            self._shown.project, self.notes = project, (*project.losses, *notes)
            self._origins = dict(zip(project.histories, origins, strict=False))
            self.inputs = list(inputs)
            self._show(project.view.shown, result[1])
            self.replaced.emit()
            if news:
                self.explained.emit(news, request)
            if request:
                self.opened.emit(request)
            self.imported.emit(imports)
            if faults:
                cause = _listed(faults, len(project.histories), "opened")
                self._workers.failed.emit(title, CristaeError(cause))

        self._opener.submit(title, work, finish)

    def _show(self, index: int, result: tuple[Study, Decoded]) -> None:
        from cristae.curation.prediction import choices_of

        assert self._shown.project
        history = self._shown.project.histories[index]
        self._shown.project.choose(history, choices_of(result[0].analysis))
        self._shown.project.link()
        self._shown.record_index, self._asked = index, None
        self._predictor.adopt(result, fresh=True)

    def _autosave(self) -> None:
        if project := self._shown.project:
            if project.modified:
                self.saving.emit()
            self.autosaver.submit("Autosaving", lambda _: project.autosave(), self._reassure)

    def _reassure(self, _: None) -> None:
        self._warned = False

    def _warn(self, title: str, error: Exception) -> None:
        """Once, and not after every edit on a full disk."""
        if not self._warned:
            self._warned = True
            if isinstance(error, CristaeError):
                error = CristaeError(f"{error}. Your work is still here; save it to another place")
            self._workers.failed.emit(title, error)


def _names(paths: Sequence[Path]) -> str:
    if len(paths) > _MOST_LISTED:
        return counted(len(paths), "file")
    return ", ".join(path.name for path in paths)


def _listed(faults: Sequence[str], genomes: int, verb: str) -> str:
    lines = list(faults[:_MOST_LISTED])
    if more := len(faults) - len(lines):
        lines.append(f"And {more:,} more.")
    if genomes:
        lines.append(f"The rest was {verb}: {counted(genomes, 'genome')}.")
    return "\n".join(lines)
