"""Adding files of evidence to the open project."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count, filterfalse
from pathlib import Path

from cristae.curation import Document, edits
from cristae.errors import CristaeError, EditError
from cristae.formats.text import stem_of
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.request import Request, Subject, furnished
from cristae_workbench.shaping import HintForm, Shaping
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.shown import Shown

Loaded = Callable[[str, Sequence[Document], Sequence[Subject]], None]
"""Takes the name of the step, the project's documents after it, and what the files said."""


class EvidenceLoader:
    """Reads can take minutes, so a later request waits for its turn. Cancel drops them all."""

    def __init__(self, shown: Shown, workers: Workers, loaded: Loaded) -> None:
        self._shown, self._workers, self._loaded = shown, workers, loaded
        self.worker = workers.add(foremost=True)
        self._waiting: deque[Request] = deque()
        self.worker.failed.connect(lambda *_: self._go_on())

    def load(self, request: Request) -> None:
        if self.worker.activity:
            self._waiting.append(request)
            self._shown.told.emit(f"{_names(request)} will be loaded next")
        else:
            self._waiting = deque([request])
            self._go_on()

    def _go_on(self) -> None:
        if not (self._waiting and (project := self._shown.project)):
            return
        request, before = self._waiting.popleft(), project.documents
        names, add = _names(request), partial(_with_loaded, request)

        def read(progress: Progress) -> tuple[list[Subject], list[Document]]:
            # Placing many hints is slow, so the window does it only if there was an edit meanwhile.
            subjects = subjects_of(before, request, progress)
            return subjects, list(map(add, before, subjects))

        def finish(result: tuple[list[Subject], list[Document]]) -> None:
            subjects, documents = result
            pairs = list(zip(project.documents, subjects, strict=False))
            try:
                if any(d.genome.sequence != s.genome.sequence for d, s in pairs):
                    raise EditError("the sequence was changed meanwhile; load the file again")
                if project.documents != before:
                    documents = [add(*pair) for pair in pairs]
            except CristaeError as error:
                self._workers.failed.emit(f"Loading {names}", error)
            else:
                self._loaded(f"Load {names}", documents, subjects)
            self._go_on()

        self.worker.submit(f"Loading {names}", read, finish)


def _names(request: Request) -> str:
    return ", ".join(path.name for path in (*request.hint_paths, request.reference) if path)


def subjects_of(
    documents: Sequence[Document], request: Request, progress: Progress
) -> list[Subject]:
    """What the request's files of hints, reference and bonuses say of each document."""
    bare = [Subject(Path(d.genome.name), d.genome, "", (), d.reference, {}) for d in documents]
    subjects = furnished(bare, request, progress=progress)
    return [_shaped(each, request.shaping) for each in subjects] if request.shaping else subjects


def _shaped(subject: Subject, shaping: Shaping) -> Subject:
    """The last file's report tells what came of it, where that is not what was imported."""
    notes: list[str] = []
    hints = subject.shaped_hints(shaping, notes.append)
    if shaping.form is not HintForm.COMPLEX:
        notes.append(f"{subject.genome.name}: {counted(len(hints), 'hint')} in the chosen form")
    reports = [replace(each, notes=(*each.notes, *notes)) for each in subject.imports[-1:]]
    return replace(subject, hints=hints, imports=(*subject.imports[:-1], *reports))


def _with_loaded(request: Request, document: Document, subject: Subject) -> Document:
    """Filters could leave nothing out, if what the same files gave before stayed."""
    if request.shaping:
        groups = {hint.group for hint in _named_apart(document, subject).hints}
        groups |= {*request.replaced, *map(stem_of, request.hint_paths)}
        for group in groups.difference(each.name for each in document.reads):
            document = edits.remove_evidence(document, group).document
    return with_evidence(document, subject)


def with_evidence(document: Document, subject: Subject) -> Document:
    """A library that is loaded again replaces itself, or its reads would count twice."""
    subject = _named_apart(document, subject)
    if again := {each.name for each in document.reads} & {each.name for each in subject.reads}:
        document = replace(document, hints=tuple(h for h in document.hints if h.group not in again))
    document = edits.add_hints(document, subject.hints, subject.bonuses).document
    document = edits.add_signals(document, subject.tracks).document
    document = edits.add_reads(document, subject.reads).document
    document = edits.add_imported(document, subject.features).document
    return edits.set_reference(document, subject.reference).document


def _named_apart(document: Document, subject: Subject) -> Subject:
    """A library shares its name and its slider with nothing but itself, loaded again."""
    totals = {each.name: each.total for each in document.reads}
    groups = {*(hint.group for hint in subject.hints), *(each.name for each in subject.reads)}
    taken = {*totals, *(hint.group for hint in document.hints)}
    names = {group: f"{group}_hints" for group in groups.intersection(totals)}
    for reads in subject.reads:
        numbered = (f"{reads.name}_{number}" for number in count(2))
        choices = chain([reads.name], filterfalse(groups.__contains__, numbered))
        names[reads.name] = next(
            n for n in choices if n not in taken or totals.get(n) == reads.total
        )
    if not (names := {old: new for old, new in names.items() if old != new}):
        return subject

    def named(group: str) -> str:
        return names.get(group, group)

    return replace(
        subject,
        hints=tuple(replace(hint, group=named(hint.group)) for hint in subject.hints),
        bonuses={named(group): bonus for group, bonus in subject.bonuses.items()},
        tracks=tuple(replace(track, group=named(track.group)) for track in subject.tracks),
        reads=tuple(replace(each, name=named(each.name)) for each in subject.reads),
        features=tuple(
            replace(each, name=named(each.name), groups=tuple(map(named, each.groups)))
            for each in subject.features
        ),
    )
