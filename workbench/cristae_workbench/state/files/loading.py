"""Adding files of evidence to the open project."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from cristae.curation import Document, edits
from cristae.errors import CristaeError, EditError
from cristae.hints.reads import ReadSet
from cristae.progress import Progress
from cristae_workbench.request import Request, Subject, furnished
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
        names = _names(request)

        def read(progress: Progress) -> tuple[list[Subject], list[Document]]:
            # Placing many hints is slow, so the window does it only if there was an edit meanwhile.
            subjects = subjects_of(before, request, progress)
            return subjects, list(map(with_evidence, before, subjects))

        def finish(result: tuple[list[Subject], list[Document]]) -> None:
            subjects, documents = result
            pairs = list(zip(project.documents, subjects, strict=False))
            try:
                if any(d.genome.sequence != s.genome.sequence for d, s in pairs):
                    raise EditError("the sequence was changed meanwhile; load the file again")
                if project.documents != before:
                    documents = [with_evidence(*pair) for pair in pairs]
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
    return furnished(bare, request, progress=progress)


def with_evidence(document: Document, subject: Subject) -> Document:
    for reads in subject.reads:
        document, subject = _making_room(document, subject, reads)
    document = edits.add_hints(document, subject.hints, subject.bonuses).document
    document = edits.add_signals(document, subject.tracks).document
    document = edits.add_reads(document, subject.reads).document
    return edits.set_reference(document, subject.reference).document


def _making_room(document: Document, subject: Subject, reads: ReadSet) -> tuple[Document, Subject]:
    """A library that is loaded again replaces itself. Another of the same name gets a number."""
    totals = {each.name: each.total for each in document.reads}
    taken = {*totals, *(each.name for each in subject.reads)}
    names = (reads.name if n == 1 else f"{reads.name}_{n}" for n in count(1))
    name = next(
        each
        for each in names
        if totals.get(each) == reads.total
        or (each not in totals and (each == reads.name or each not in taken))
    )
    if name in totals:
        document = replace(document, hints=tuple(h for h in document.hints if h.group != name))
    if name == reads.name:
        return document, subject
    return document, replace(
        subject,
        hints=tuple(replace(h, group=name) if h.group == reads.name else h for h in subject.hints),
        bonuses={name if g == reads.name else g: bonus for g, bonus in subject.bonuses.items()},
        reads=tuple(replace(each, name=name) if each is reads else each for each in subject.reads),
    )
